// %% [markdown]
// # Lesson 10: Mixed and nonconforming elements
//
// For Lagrange elements, supercloseness means that a solution nearly has the right values at the nodes. Some elements have no
// such values among their unknowns, so we must ask again what it is that they get right.

// %% jupyter={"source_hidden":true}
// Run this cell first: it imports the library. Click to see the names.
import {
  check,
  convergence,
  correctedFlux,
  crouzeixRaviart,
  discontinuous,
  edgeAverage,
  Field,
  gradientError,
  interpolate,
  l2Projection,
  manufactured,
  perturbMesh,
  randomNumbers,
  raviartThomas,
  recoverFlux,
  SparseMatrix,
  show,
  solveElliptic,
  solveLinear,
  solveMixed,
  squareMesh,
  valueError,
  vertexAverage,
} from "superconvergence";

// %%
const problem = manufactured("exp(x) * sin(pi*x) * sin(pi*y)");
const p = problem.flux; // p = ∇u

const sample = solveMixed(raviartThomas(squareMesh(16), 0), problem).flux;
const cubics = discontinuous(sample.mesh, 3);
show([interpolate(cubics, p).minus(l2Projection(cubics, sample)), interpolate(sample.space, p).minus(sample)], {
  title: "How far is the computed flux",
  titles: ["from the exact flux?", "from its interpolant?"],
  range: [0, 0.8],
});

// %% [markdown]
// The two pictures have the same colour scale. The computed flux is wrong within every triangle, and yet it is almost exactly a
// certain interpolant of the true one. That interpolant reads no value at any vertex.
//
// **Goals.** After this lesson you can
//
// - name the unknowns of the Raviart–Thomas and Crouzeix–Raviart elements, and their canonical interpolants;
// - test a method for supercloseness, and find the quantity that has it;
// - build a recovery from an element's own unknowns.
//
// ## The Raviart–Thomas element
//
// In a flow through porous rock, the flux $p = \nabla u$ matters more than the potential $u$. A **mixed method** makes it
// an unknown of its own, and writes $-\Delta u = f$ as the pair $p = \nabla u$, $-\operatorname{div} p = f$.
//
// The lowest Raviart–Thomas space, $RT_0$, has the fields $q(x) = a + b\,x$ on each triangle, with a vector $a$ and a
// *number* $b$. Along a straight edge $x \cdot n$ is constant, and so is $q \cdot n$. These three constants are the
// unknowns. Neighbours share them, so what leaves one triangle enters the next. The tangential component may jump.
//
// Here is the basis function of the edge from $(1/2, 0)$ to $(1/2, 1/2)$.

// %%
const small = raviartThomas(squareMesh(2), 0);
const onEdge = Array.from({ length: small.dofCount }, (_, k) => Number(`${small.node(k)}` === "0.5,0.25"));
const basis = new Field(small, onEdge);
show([basis.component(0), basis.component(1)], {
  titles: ["Along x: continuous across that edge", "Along y: it jumps there"],
  edges: true,
  range: [-1, 1],
  colours: "diverging",
});

// %% [markdown]
// With $u = 0$ on the boundary, the method finds $p_h$ in $RT_0$ and a piecewise constant $u_h$ such that
//
// $$(p_h, q) + (u_h, \operatorname{div} q) = 0, \qquad -(\operatorname{div} p_h, v) = (f, v)$$
//
// for all $q$ and $v$ of the same kinds. The second equation balances the outflow of every triangle against its source.
//
// ## The canonical interpolant
//
// Every element has a **canonical interpolant**: the member of its space with the same unknowns as a given function. For
// Lagrange elements that is $u_I$. For $RT_0$ it is the field $\Pi_h p$ with
//
// $$\int_e \Pi_h p \cdot n = \int_e p \cdot n \quad \text{on every edge } e.$$
//
// > **Predict.** The error $\|p - p_h\|$ has order 1. The first picture compared $p_h$ with $\Pi_h p$. The mean of $p$ on
// > each triangle is a simpler approximation of order 1. Is $p_h$ superclose to that too?

// %%
const sizes = [8, 16, 32, 64];
const fluxes = sizes.map((n) => solveMixed(raviartThomas(squareMesh(n), 0), problem).flux);
const distances = convergence(sizes, (_, row) => {
  const ph = fluxes[row];
  return {
    "to p": valueError(ph, p),
    "to its cell means": valueError(ph, l2Projection(discontinuous(ph.mesh, 0), p)),
    "to Πp": valueError(ph, interpolate(ph.space, p)),
  };
});
show(distances, { title: "The distance from the computed flux", only: "table" });

// %% [markdown]
// No, only to $\Pi_h p$, with order 2. Had we compared with the cell means, we would have seen no superconvergence at all.
// (That the first two distances nearly agree is an accident of this problem.)
//
// **Why this one?** By the divergence theorem, the fluxes through the edges fix the mean divergence on each triangle. So
// $\operatorname{div} \Pi_h p$ is the mean of $-f$ there, just as $\operatorname{div} p_h$ is, and $\xi = \Pi_h p - p_h$ has
// no divergence. Take $q = \xi$ in the first equation, which $p$ and $u$ also satisfy. The potential drops out, which leaves
// $(p - p_h, \xi) = 0$, and so
//
// $$\|\xi\|^2 = (\Pi_h p - p, \xi).$$
//
// This holds on any mesh, and Cauchy–Schwarz gives order 1. The rest is as in lesson 3. A field of $RT_0$ with no divergence
// is constant on each triangle, and the leading terms on the right cancel between two triangles that form a parallelogram.
// For smooth $u$ on a uniform mesh, Brandts proved order 3/2 in this way. Later work treats the boundary more sharply, and
// reaches 2 up to a logarithm.
//
// ## Recovery from the unknowns
//
// What $p_h$ knows well is its fluxes through the edges, so a recovery should read those. The recovery $R_h$ of Bank and Li
// takes the edges of the triangles round a vertex, and finds the *linear* vector field whose mean normal components are
// nearest to those of $p_h$, in least squares. Its value at the vertex is the recovered flux. It is PPR with other data.
// We write $R_h$ and not $G_h$, because it takes no derivative.
//
// Since $R_h$ reads only the unknowns, it cannot tell $p$ from $\Pi_h p$, and
//
// $$p - R_h p_h = (p - R_h \Pi_h p) + R_h (\Pi_h p - p_h).$$
//
// The first term vanishes for linear $p$, so it has order 2 on any mesh where the fits are stable. The second is bounded by
// the supercloseness. We compare it with the mean of the values of $p_h$ round each vertex.

// %%
const recoveries = convergence(sizes, (_, row) => ({
  raw: valueError(fluxes[row], p),
  "mean at vertices": valueError(vertexAverage(fluxes[row]), p),
  "fit to unknowns": valueError(recoverFlux(fluxes[row]), p),
}));
show(recoveries, { title: "The error of the flux", slopes: [1, 1.5, 2] });

// %% [markdown]
// The fit has order 2. The mean has 1.5: it relies on symmetric patches, and those at the boundary are not.
//
// > **Predict.** Move each interior vertex at random, by up to $h/4$ along each axis. What order is left for
// > $\Pi_h p - p_h$, and what order will the recovered flux show?

// %%
const random = randomNumbers(1);
const shaken = convergence(sizes, (n) => {
  const mesh = perturbMesh(squareMesh(n), 0.25 / n, { random });
  const ph = solveMixed(raviartThomas(mesh, 0), problem).flux;
  const interpolant = interpolate(ph.space, p);
  return {
    "p − RΠp": valueError(recoverFlux(interpolant), p),
    "Πp − ph": valueError(ph, interpolant),
    "p − R ph": valueError(recoverFlux(ph), p),
  };
});
show(shaken, { title: "On shaken meshes", only: "table" });

// %% [markdown]
// The parallelograms are gone, and supercloseness with them. The first term does not mind. The recovered flux still
// shows nearly order 2, since $\Pi_h p - p_h$ catches up with the first term only on the last mesh, and the fit
// smooths much of it away. But the bound now promises only order 1, and lesson 1 has warned you of slow terms that hide.
//
// ## The Crouzeix–Raviart element
//
// This element is linear on each triangle, and its unknowns are the **means of $u$ over the edges**. Neighbours therefore
// agree only at the midpoint of their edge. The space is not in $H^1$, which is what *nonconforming* means, and the usual
// weak form is summed triangle by triangle. Its canonical interpolant, which we again call $u_I$, has the edge means of $u$.

// %%
const torn = solveElliptic(crouzeixRaviart(squareMesh(2)), problem);
show(torn, { title: "A Crouzeix–Raviart solution: continuous only at the midpoints", edges: true });

// %% [markdown]
// > **Predict.** On our uniform meshes, is $\nabla u_h$ superclose to $\nabla u_I$?

// %%
const nonconforming = convergence(sizes, (n) => {
  const uh = solveElliptic(crouzeixRaviart(squareMesh(n)), problem);
  const corrected = correctedFlux(uh, problem);
  return {
    "∇uh to ∇uI": gradientError(uh, interpolate(uh.space, problem.exact)),
    "corrected to Πp": valueError(corrected, interpolate(raviartThomas(uh.mesh, 0), p)),
    "averaged to p": valueError(edgeAverage(corrected), p),
  };
});
show(nonconforming, { title: "Crouzeix–Raviart", only: "table" });

// %% [markdown]
// No: the first column has order 1. The jumps add a *consistency error* of that order, which does not cancel. The canonical
// interpolant is the first thing to try, and no guarantee.
//
// But this method is a mixed method in disguise. Let $f_T$ be the mean of $f$ on the triangle $T$, and $x_T$ its centroid.
// Marini showed that if $f$ is constant on each triangle, then the **corrected flux**
//
// $$\nabla u_h - \tfrac12 f_T \, (x - x_T)$$
//
// is exactly the Raviart–Thomas solution. For smooth $f$ they differ by $O(h^2)$. So the corrected flux is superclose to
// $\Pi_h p$, as the second column shows. The third averages its two values at each midpoint, extrapolates to those on the
// boundary, and has order 2.
//
// ## Exercises
//
// Points and vectors are arrays `[x, y]`.
//
// ### Exercise 1: an unknown
//
// Return the mean of $q \cdot n$ over the edge from `a` to `b`, where `q(x, y)` gives a vector. The unit normal $n$ points to
// the right as you walk from `a` to `b`. Your result must be exact if $q$ is a cubic.

// %% nbgrader={"grade":false,"grade_id":"mean-normal-flux","locked":false,"schema_version":3,"solution":true,"task":false}
function meanNormalFlux(q: (x: number, y: number) => number[], a: number[], b: number[]): number {
  // BEGIN SOLUTION
  const [dx, dy] = [b[0] - a[0], b[1] - a[1]];
  const normalPart = (t: number) => {
    const [qx, qy] = q(a[0] + t * dx, a[1] + t * dy);
    return (qx * dy - qy * dx) / Math.hypot(dx, dy);
  };
  const offset = 0.5 / Math.sqrt(3);
  return (normalPart(0.5 - offset) + normalPart(0.5 + offset)) / 2;
  // END SOLUTION
}

// %% nbgrader={"grade":true,"grade_id":"mean-normal-flux-check","locked":true,"points":1,"schema_version":3,"solution":false,"task":false}
check("mean-normal-flux", meanNormalFlux);

// %% [markdown]
// Suppose that we defined an interpolant by $p \cdot n$ at the midpoints. Which step of the derivation would fail? Would
// $p_h$ still be superclose to it?

// %% [markdown] nbgrader={"grade":true,"grade_id":"mean-normal-flux-why","locked":false,"points":0,"schema_version":3,"solution":true,"task":false}
// **Solution.** The code turns the tangent clockwise and uses the two-point Gauss rule. With midpoint values the divergence
// of $\xi$ is no longer zero, so the potential does not drop out. But a midpoint value differs from the mean by $O(h^2)$,
// so the two interpolants do too, and $p_h$ is superclose to both. The canonical one is the one with the short proof.

// %% [markdown]
// ### Exercise 2: Marini's correction
//
// A Crouzeix–Raviart solution has the constant `gradient` on the triangle with these three `corners`, where the source is
// the number `f`. Return the outflow $\int_e p_h \cdot n$ of the corrected flux through the three edges, with $n$ pointing
// outwards. Edge $i$ lies opposite corner $i$, and the corners run anticlockwise.

// %% nbgrader={"grade":false,"grade_id":"corrected-outflows","locked":false,"schema_version":3,"solution":true,"task":false}
function correctedOutflows(corners: number[][], gradient: number[], f: number): number[] {
  // BEGIN SOLUTION
  const centroid = [0, 1].map((k) => (corners[0][k] + corners[1][k] + corners[2][k]) / 3);
  return [0, 1, 2].map((i) => {
    const [a, b] = [corners[(i + 1) % 3], corners[(i + 2) % 3]];
    const [px, py] = [0, 1].map((k) => gradient[k] - (f / 2) * ((a[k] + b[k]) / 2 - centroid[k]));
    return px * (b[1] - a[1]) - py * (b[0] - a[0]);
  });
  // END SOLUTION
}

// %% nbgrader={"grade":true,"grade_id":"corrected-outflows-check","locked":true,"points":1,"schema_version":3,"solution":false,"task":false}
check("corrected-outflows", correctedOutflows);

// %% [markdown]
// What is the sum of the three? Why could $\nabla u_h$ alone not be the flux of the mixed method?

// %% [markdown] nbgrader={"grade":true,"grade_id":"corrected-outflows-why","locked":false,"points":0,"schema_version":3,"solution":true,"task":false}
// **Solution.** The normal component is constant on an edge, so the code takes it at the midpoint, times the length. The
// field $x - x_T$ has divergence 2, so the sum is $-f\,|T|$, a third of it from the correction on each edge. A constant
// gradient has no net outflow, and cannot balance a source.

// %% [markdown]
// ### Exercise 3: the fit
//
// A patch lies round the origin. Its edge `i` has the midpoint `midpoints[i]`, the unit normal `normals[i]` and the unknown
// `means[i]`. Find the linear vector field whose unknowns are nearest to these in least squares, and return its value at
// the origin. `solveLinear(SparseMatrix.fromDense(rows), b)` solves a square system that is given by its rows.

// %% nbgrader={"grade":false,"grade_id":"flux-fit","locked":false,"schema_version":3,"solution":true,"task":false}
function fitFlux(midpoints: number[][], normals: number[][], means: number[]): number[] {
  // BEGIN SOLUTION
  // The field is (c0 + c1 x + c2 y, c3 + c4 x + c5 y), and each edge gives one row of A.
  const A = midpoints.map(([x, y], i) => normals[i].flatMap((n) => [n, n * x, n * y]));
  const columns = A[0].map((_, j) => A.map((row) => row[j]));
  const inner = (a: number[], b: number[]) => a.reduce((sum, entry, i) => sum + entry * b[i], 0);
  const gram = columns.map((a) => columns.map((b) => inner(a, b)));
  const load = columns.map((a) => inner(a, means));
  const c = solveLinear(SparseMatrix.fromDense(gram), load);
  return [c[0], c[3]];
  // END SOLUTION
}

// %% nbgrader={"grade":true,"grade_id":"flux-fit-check","locked":true,"points":1,"schema_version":3,"solution":false,"task":false}
check("flux-fit", fitFlux);

// %% [markdown]
// Six triangles meet at a vertex. Would the six edges that end there be enough, without the six on the rim?

// %% [markdown] nbgrader={"grade":true,"grade_id":"flux-fit-why","locked":false,"points":0,"schema_version":3,"solution":true,"task":false}
// **Solution.** The mean of a linear function over an edge is its midpoint value, so each edge gives one linear equation
// for six coefficients, and the code solves the normal equations. The six inner edges are never enough. The field
// $q = (x, y)$ runs along every one of them, so its unknowns there are all zero, and the matrix is singular. Only the rim
// sees the divergence.

// %% [markdown]
// ## Read next
//
// - [Recovery of Raviart–Thomas fluxes](../papers/09-raviart-thomas.ipynb) has the fit for higher degrees, and adapts with it.
// - [Mixed and nonconforming elements](../papers/10-mixed-nonconforming.ipynb) adds plates, and an element that is not
//   superclose and gains nothing from recovery.
//
// [Lesson 11](11-surfaces.ipynb) leaves the plane.
