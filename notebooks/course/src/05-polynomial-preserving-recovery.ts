// %% [markdown]
// # Lesson 5: Polynomial preserving recovery
//
// ZZ fits a linear function to the gradients of $u_h$, and loses its extra order on the chevron mesh. Fit a quadratic
// to the *values* of $u_h$ instead, on the same patch, and differentiate that.

// %% jupyter={"source_hidden":true}
// Run this cell first: it imports the library. Click to see the names.
import {
  check,
  convergence,
  dot,
  explorer,
  Field,
  gradientError,
  gradientErrors,
  interpolate,
  lagrange,
  leastSquaresWeights,
  type Mesh,
  manufactured,
  mapMesh,
  panels,
  perturbMesh,
  plotField,
  plotLines,
  plotMesh,
  ppr,
  recoveryOperator,
  show,
  solveElliptic,
  squareMesh,
  submesh,
  zz,
} from "superconvergence";

// %%
const hill = manufactured("sin(pi*x) * sin(pi*y)");
const chevron = convergence([8, 16, 32, 64, 128], (n) => {
  const uh = solveElliptic(lagrange(squareMesh(n, "chevron"), 1), hill);
  return gradientErrors({ unrecovered: uh, "fit the gradients (ZZ)": zz(uh), "fit the values (PPR)": ppr(uh) }, hill);
});
show(chevron, { title: "The error of the gradient on the chevron mesh", only: "plot", slopes: [1, 2], width: 640 });

// %% [markdown]
// The same data give a whole order more. This is the polynomial preserving recovery (PPR) of Zhang and Naga (2005), and
// by the end of the class you will have written it.
//
// **Goals.** After this lesson you can
//
// - build PPR from a least squares fit, on a whole mesh with its boundary;
// - read the order of a stencil from its Taylor expansion;
// - derive superconvergence from preservation, boundedness and supercloseness, and say which of them a rough mesh takes
//   away.
//
// ## A patch and its fit
//
// Let $u_h$ be continuous and piecewise linear, and let $x_1, \dots, x_m$ be the vertices of the patch of $z$, with $z$
// among them. Then
//
// $$p_z = \operatorname*{arg\,min}_{p \in P_2} \sum_j \bigl(p(x_j) - u_h(x_j)\bigr)^2, \qquad G_h u_h(z) = \nabla p_z(z).$$
//
// If row $j$ of the matrix $A$ holds $1, x, y, x^2, xy, y^2$ at $x_j$, the coefficients of $p_z$ are $(A^T A)^{-1} A^T$
// times the values. `leastSquaresWeights(points, 2)` is that matrix. It exists if $A$ has rank 6, which means that no
// conic passes through all the points. Where one does, as it must with five points or fewer, the patch is widened. Here
// are five patches, with $z = 0$ and $h = 1$.

// %%
const regular = squareMesh(6, "regular", { x: [-3, 3] });
const meshes: Record<string, Mesh> = {
  chevron: squareMesh(8, "chevron", { x: [-4, 4] }),
  regular,
  distorted: mapMesh(regular, "[x + 0.3 * sin(2*y + x*y), y + 0.25 * sin(2*x + y^2)]"),
  "four neighbours": squareMesh(6, "union-jack", { x: [-3, 3], y: [-2, 4] }),
  boundary: squareMesh(6, "regular", { x: [-3, 3], y: [0, 6] }),
};

// %% [markdown]
// > **Predict.** A patch has more points than a quadratic has coefficients. On which of the five will the fit to
// > $u = x^2 + xy$ be exact? And on which will the fit to $u = x^3$ have the right gradient at $z$?

// %%
function patchAndFit(mesh: Mesh, u: string) {
  const { cells, entries } = recoveryOperator(lagrange(mesh, 1), "ppr").stencil([0, 0]);
  const samples = entries.map(({ point }) => [...point]);
  const exact = interpolate(lagrange(submesh(mesh, [...cells]), 3), u);
  const c = leastSquaresWeights(samples, 2).map((row) =>
    dot(
      row,
      samples.map((point) => exact.valueAt(point)),
    ),
  );
  const fit = interpolate(exact.space, (x, y) => dot(c, [1, x, y, x * x, x * y, y * y]));
  const error = Math.hypot(...exact.minus(fit).gradientAt([0, 0])).toFixed(3);
  const view = { xRange: [-2.2, 2.2], yRange: [-2.2, 2.2] } as const;
  const left = plotMesh(mesh, {
    ...view,
    width: 345,
    highlight: { patch: [...cells] },
    points: { samples, z: [[0, 0]] },
  });
  const right = plotField(exact.minus(fit), { ...view, width: 420, range: [-1, 1], colours: "diverging", edges: true });
  return panels([left, right], { title: `The patch, and u − p on it. The gradient at z is wrong by ${error}.` });
}
const choices = { patch: Object.keys(meshes), u: ["x^3", "x^2*y", "x^2 + x*y"] };
show(explorer(choices, ({ patch, u }) => patchAndFit(meshes[patch], u)));

// %% [markdown]
// The quadratic is fitted exactly on all five. It has the residual zero, and the minimizer is unique, so $p_z = u$. No
// symmetry is needed: PPR **preserves polynomials** of degree 2 on every mesh. The cubic $x^3$ gets a wrong gradient on
// all five, and that will be the leading error.
//
// For elements of degree $k$ the fit has degree $k + 1$. A node that is no vertex blends the fits of the vertices round
// it.
//
// ## Stencils and their Taylor expansions
//
// The fit is linear in the values, so the recovered derivative is a difference formula, with weights $w_j$ at the
// offsets $(\xi_j, \eta_j) = (x_j - z)/h$. Insert Taylor's formula for a smooth $u$ at $z$:
//
// $$\frac1h \sum_j w_j \, u(x_j) \sim \sum_{a, b \ge 0} h^{a + b - 1} \, c_{ab} \, \partial_x^a \partial_y^b u(z), \qquad
// c_{ab} = \sum_j \frac{w_j \, \xi_j^a \, \eta_j^b}{a! \, b!}.$$
//
// A formula for $\partial/\partial y$ must have $c_{01} = 1$ and $c_{00} = c_{10} = 0$. It has order 2 if the three
// coefficients with $a + b = 2$ vanish as well, which is to say that it is exact for quadratics.

// %%
const space = lagrange(squareMesh(8, "chevron", { x: [-4, 4] }), 1);
const stencils = (["zz", "ppr"] as const).map((method) =>
  recoveryOperator(space, method).stencil([0, 0], { axis: "y" }),
);
const names = ["ZZ", "PPR"];
show(stencils, { titles: names });
show(
  stencils.map((stencil, i) => {
    const terms = [...stencil.taylor(2), ...stencil.taylor(3)].map((c) => (Math.abs(c) < 1e-12 ? "0" : c.toFixed(4)));
    const labels = ["h u_xx", "h u_xy", "h u_yy", "h² u_xxx", "h² u_xxy", "h² u_xyy", "h² u_yyy"];
    return { recovery: names[i], ...Object.fromEntries(labels.map((label, j) => [label, terms[j]])) };
  }),
  { title: "The coefficients in the error of ∂/∂y" },
);

// %% [markdown]
// The seven points are the same. ZZ's weights leave the term $-h \, u_{yy}/14$ of lesson 4, and PPR's error begins with
// $h^2 (u_{xxy}/12 + u_{yyy}/6)$.
//
// ## From the interpolant to the solution
//
// A stencil says what $G_h$ does to exact nodal values, but we have those of $u_h$. Write $u_I$ for the interpolant of
// $u$, and $(\nabla u)_I$ for that of its gradient. The error splits into three terms:
//
// $$\nabla u - G_h u_h = \bigl(\nabla u - (\nabla u)_I\bigr) + \bigl((\nabla u)_I - G_h u_I\bigr) + G_h (u_I - u_h).$$
//
// Assume that $u \in W^{3,\infty}$, that the meshes are shape regular, and that the patches have boundedly many cells
// and stay away from degeneracy, so that $\sum_j |w_j| \le C$. The first term is an error of linear interpolation, and
// is $O(h^2)$. The others need three facts.
//
// 1. **Preservation.** $G_h$ is exact for the quadratic Taylor polynomial at $z$. The remainder is $O(h^3)$ on the
//    patch, and the stencil divides by $h$. So the second term is $O(h^2)$.
// 2. **Boundedness.** The weights sum to zero, so a stencil reads only differences $v(x_j) - v(z)$, which are at most
//    $Ch$ times the largest gradient on the patch. Squaring and summing gives
//    $\|G_h v\|_{L^2} \le C \|\nabla v\|_{L^2}$ for every finite element function $v$.
// 3. **Supercloseness.** Suppose that $\|\nabla(u_I - u_h)\|_{L^2} \le C h^{1 + \rho}$, as in lesson 3. By boundedness
//    the third term is no larger.
//
// Together they prove
//
// $$\|\nabla u - G_h u_h\|_{L^2} \le C h^{1 + \min(\rho, 1)}.$$
//
// The first two facts belong to the recovery. The third belongs to the mesh and the equation. It is sufficient, but not
// necessary: on the union jack pattern the fit cancels the oscillating error of $u_h$, and the paper notebook below
// finds order 2 inside without it.
//
// ## Distorting the mesh
//
// Move each interior vertex of the chevron mesh at random, by up to a constant times $h^{1 + \alpha}$. For $\alpha = 0$
// the mesh stays equally rough however fine it is; for $\alpha > 0$ it comes ever closer to its pattern.

// %%
function distortedMesh(n: number, alpha: number): Mesh {
  return perturbMesh(squareMesh(n, "chevron"), (0.2 / n) * (8 / n) ** alpha);
}

// %% [markdown]
// > **Predict.** We measure PPR of the interpolant, the distance $\|\nabla(u_I - u_h)\|$, and PPR of the solution.
// > Which of the three keep order 2 when $\alpha = 0$?

// %%
function ordersFor(alpha: number) {
  const sizes = [8, 16, 32, 64, 128];
  const study = convergence(sizes, (n) => {
    const uh = solveElliptic(lagrange(distortedMesh(n, alpha), 1), hill);
    const uI = interpolate(uh.space, hill.exact);
    const recovered = gradientErrors({ "PPR of the interpolant": ppr(uI), "PPR of the solution": ppr(uh) }, hill);
    return { ...recovered, supercloseness: gradientError(uI.minus(uh), [0, 0]) };
  });
  const curves = Object.keys(study.series).map((name) => [name, { x: sizes, y: study.orders(name) }]);
  const axes = { xLabel: "n", xLog: true, yLabel: "observed order", yRange: [0, 2.2] } as const;
  return panels([
    plotMesh(distortedMesh(16, alpha), { width: 380, title: "The mesh for n = 16" }),
    plotLines(Object.fromEntries(curves), { ...axes, width: 430, title: "The orders of the three errors" }),
  ]);
}
show(explorer({ α: [0, 0.25, 0.5, 1] }, ({ α }) => ordersFor(α)));

// %% [markdown]
// PPR of the interpolant keeps order 2 whatever the mesh: that is preservation. Supercloseness has an order near
// $1 + \alpha$. For $\alpha = 0$ it is gone, and PPR of the solution follows it down, to 1.24 in the last step.
//
// For $\alpha = 1/2$ the bound promises 3/2, and we still observe more than 1.9. On these meshes the third term has not
// yet outgrown the two of order 2. But the order is drifting down, and lesson 1 tells us what to
// make of that.
//
// ## Exercises
//
// The library's `ppr`, `recoveryOperator` and `taylor` would do all of these for you. Write them without.
//
// ### Exercise 1: the fit at a vertex
//
// `points` is a list of `[x, y]` that determine a quadratic, and `values` holds a number for each. Return the gradient
// `[gx, gy]` of their least squares quadratic at the point `z`, which need not be the origin. Use
// `leastSquaresWeights(points, 2)`, whose six rows belong to $1, x, y, x^2, xy, y^2$, and `dot(a, b)` for the scalar
// product of two lists.

// %% nbgrader={"grade":false,"grade_id":"fitted-gradient","locked":false,"schema_version":3,"solution":true,"task":false}
function fittedGradient(points: number[][], values: number[], z: number[]): number[] {
  // BEGIN SOLUTION
  const offsets = points.map(([x, y]) => [x - z[0], y - z[1]]);
  const rows = leastSquaresWeights(offsets, 2);
  return [dot(rows[1], values), dot(rows[2], values)];
  // END SOLUTION
}

// %% nbgrader={"grade":true,"grade_id":"fitted-gradient-check","locked":true,"points":1,"schema_version":3,"solution":false,"task":false}
check("fitted-gradient", fittedGradient);

// %% [markdown]
// One can fit in $x$ and $y$, or in the offsets from $z$. Do the results differ? Which is better on a fine mesh?

// %% [markdown] nbgrader={"grade":true,"grade_id":"fitted-gradient-why","locked":false,"points":0,"schema_version":3,"solution":true,"task":false}
// **Solution.** A shift maps $P_2$ onto itself, so in exact arithmetic the fit is the same. In the offsets, its
// gradient at $z$ is just the coefficients of the two linear terms. Round-off prefers them too. On a patch of size $h$
// at the distance 1 from the origin, the column $x^2$ is within $O(h^2)$ of a combination of $1$ and $x$, so $A$ has a
// condition number like $h^{-2}$ even with its columns scaled.

// %% [markdown]
// ### Exercise 2: a stencil's Taylor expansion
//
// A stencil has `weights[j]` at `offsets[j]`, which is $[\xi_j, \eta_j]$. Return its coefficient $c_{ab}$, for whole
// numbers $a, b \ge 0$. In TypeScript, $\xi^a$ is `xi ** a`.

// %% nbgrader={"grade":false,"grade_id":"taylor-coefficient","locked":false,"schema_version":3,"solution":true,"task":false}
function taylorCoefficient(offsets: number[][], weights: number[], a: number, b: number): number {
  // BEGIN SOLUTION
  const factorial = (n: number): number => (n <= 1 ? 1 : n * factorial(n - 1));
  const monomial = offsets.map(([xi, eta]) => xi ** a * eta ** b);
  return dot(weights, monomial) / (factorial(a) * factorial(b));
  // END SOLUTION
}

// %% nbgrader={"grade":true,"grade_id":"taylor-coefficient-check","locked":true,"points":1,"schema_version":3,"solution":false,"task":false}
check("taylor-coefficient", taylorCoefficient);

// %% [markdown]
// Could other weights on the seven points of the chevron patch give $\partial/\partial x$ to order 3?

// %% [markdown] nbgrader={"grade":true,"grade_id":"taylor-coefficient-why","locked":false,"points":0,"schema_version":3,"solution":true,"task":false}
// **Solution.** No. The coefficient $c_{ab}$ is the stencil applied to $\xi^a \eta^b / (a! \, b!)$, which is what the
// code computes. On this patch every $\xi_j$ is $-1$, $0$ or $1$, so $\xi_j^3 = \xi_j$, and $c_{30} = c_{10}/6 = 1/6$
// whatever the weights. The points cannot tell $x^3$ from $x$. A higher order needs a wider patch.

// %% [markdown]
// ### Exercise 3: the whole recovery
//
// Return the recovered gradient of the linear field `uh`. It must be exact for quadratics at **every** vertex, also on
// the boundary and where a vertex has only four neighbours. How you widen those patches is up to you. With
// `mesh = uh.mesh`,
//
// - the vertices are numbered from 0 to `mesh.vertexCount - 1`, and `v` has the position `mesh.vertex(v)` and the value
//   `uh.values[v]`;
// - `mesh.cellsAt(v)` lists the triangles at `v`, `mesh.cellVertices(cell)` the corners of one, and
//   `mesh.onBoundary[v]` is 1 or 0;
// - `[...new Set(list)]` is a list without its repeats;
// - `new Field(uh.space, numbers, [2])` makes the result from `[gx0, gy0, gx1, gy1, ...]`.
//
// Each answer is marked alone, so copy what you need from exercise 1 into this function.

// %% nbgrader={"grade":false,"grade_id":"whole-recovery","locked":false,"schema_version":3,"solution":true,"task":false}
function myRecovery(uh: Field): Field {
  // BEGIN SOLUTION
  const { mesh } = uh;
  const widen = (vertices: number[]) => {
    const cells = vertices.flatMap((v) => mesh.cellsAt(v));
    return [...new Set(cells.flatMap((cell) => mesh.cellVertices(cell)))];
  };
  const numbers: number[] = [];
  for (let z = 0; z < mesh.vertexCount; z++) {
    let patch = widen([z]);
    if (mesh.onBoundary[z] || patch.length < 7) patch = widen(patch);
    const offsets = patch.map((v) => mesh.vertex(v).map((x, i) => x - mesh.vertex(z)[i]));
    const values = patch.map((v) => uh.values[v]);
    const rows = leastSquaresWeights(offsets, 2);
    numbers.push(dot(rows[1], values), dot(rows[2], values));
  }
  return new Field(uh.space, numbers, [2]);
  // END SOLUTION
}

// %% nbgrader={"grade":true,"grade_id":"whole-recovery-check","locked":true,"points":1,"schema_version":3,"solution":false,"task":false}
check("whole-recovery", myRecovery);

// %% [markdown]
// A vertex on a straight side may have six points in its own patch. Why is it unwise to rely on them? And why not be
// safe, and fit every vertex to the whole mesh?

// %% [markdown] nbgrader={"grade":true,"grade_id":"whole-recovery-why","locked":false,"points":0,"schema_version":3,"solution":true,"task":false}
// **Solution.** Three of those points lie on the side, and the others often near a parallel line. Two lines are a
// conic, so the fit is singular or nearly so, and its weights are huge: boundedness fails. The code therefore adds a
// second ring there, and wherever a patch has fewer than seven points. That is enough on ordinary meshes; the library
// also tests the rank. A fit to the whole mesh preserves quadratics too, but its patch does not shrink. The Taylor
// remainder is then $O(1)$, and the recovery does not converge at all.

// %% [markdown]
// ## Read next
//
// - [Polynomial preserving recovery](../papers/01-ppr.ipynb) is the original, with quadratic elements and unstructured
//   meshes.
// - [Recovery for an over-penalized DG method](../papers/05-over-penalized-dg.ipynb) applies the same fit to a
//   discontinuous solution.
//
// [Lesson 6](06-ultraconvergence.ipynb) finds one more order in a symmetric stencil.
