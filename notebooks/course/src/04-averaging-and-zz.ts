// %% [markdown]
// # Lesson 4: Averaging and ZZ
//
// The gradient of a linear finite element solution jumps from cell to cell, and smoothing the jumps away can gain a
// whole order. Here is a classical way to do so, on two meshes that have the same vertices.

// %% jupyter={"source_hidden":true}
// Run this cell first: it imports the library. Click to see the names.
import {
  cellMeasures,
  check,
  convergence,
  type Field,
  gradientError,
  gradientErrors,
  interpolate,
  lagrange,
  type Mesh,
  manufactured,
  type Pattern,
  plotLines,
  plotMesh,
  recoveryOperator,
  show,
  solveElliptic,
  squareMesh,
  weightedAverage,
  zz,
} from "superconvergence";

// %%
const hill = manufactured("sin(pi*x) * sin(pi*y)");
const solve = (n: number, pattern: Pattern, problem = hill) =>
  solveElliptic(lagrange(squareMesh(n, pattern), 1), problem);

function errorOfZz(pattern: Pattern): Field {
  const uh = solve(32, pattern);
  return zz(uh).minus(interpolate(uh.space, hill.gradient.slice(0, 2)));
}
show([errorOfZz("regular"), errorOfZz("chevron")], {
  title: "The error of the smoothed gradient, n = 32",
  titles: ["Regular pattern", "Chevron pattern"],
  range: [0, 0.05],
  width: 360,
});

// %% [markdown]
// Only the diagonals of every other column have been turned, and the error has grown stripes. We will find the term of
// a Taylor series that draws them.
//
// **Goals.** After this lesson you can
//
// - recover a gradient by averaging, and by the patch fit of Zienkiewicz and Zhu (ZZ);
// - explain why both gain an order on a patch that is symmetric about its vertex;
// - test a recovery on quadratics, and so predict a failure that coarse meshes hide.
//
// ## Two recoveries
//
// Let $u_h$ be continuous and piecewise linear. A **recovery** $G_h$ chooses a vector at each vertex $z$, and joins
// these into a continuous, piecewise linear field $G_h u_h$. It looks only at the **patch** of $z$: the triangles $T$
// that touch it.
//
// The **weighted average** takes the mean of their gradients, by area:
//
// $$G_h u_h(z) = \frac{\sum_T |T| \, \nabla u_h|_T}{\sum_T |T|}.$$
//
// **ZZ** (1992) places each gradient at the centroid $c_T$ of its triangle, fits a linear function to them, and reads
// it at $z$:
//
// $$G_h u_h(z) = g(z), \qquad g = \operatorname*{arg\,min}_{g \in (P_1)^2} \sum_T \bigl|g(c_T) - \nabla u_h|_T\bigr|^2.$$
//
// A boundary vertex has too few triangles for a good fit, so there we take the mean of the fits of its nearest interior
// vertices.

// %%
const coarse = solve(8, "regular");
const slopes = coarse.sampleCells([[1 / 3, 1 / 3]], "gradient").values.filter((_, i) => i % 2 === 0);
show([{ mesh: coarse.mesh, values: slopes }, zz(coarse).component(0)], {
  titles: ["∂u/∂x from the elements", "∂u/∂x from ZZ"],
  range: [-3.2, 3.2],
  colours: "diverging",
  edges: true,
  width: 360,
});

// %% [markdown]
// > **Predict.** Both recoveries use nothing but $\nabla u_h$, whose error has order 1. On the regular pattern, what
// > orders will they have in $L^2$? Will they be the same?

// %%
const onRegular = convergence([8, 16, 32, 64, 128], (n) => {
  const uh = solve(n, "regular");
  return gradientErrors({ unrecovered: uh, average: weightedAverage(uh), ZZ: zz(uh) }, hill);
});
show(onRegular, { title: "The regular pattern" });

// %% [markdown]
// ZZ reaches order 2, and the average tends to 3/2. Inside the square they are the very same operator on this mesh. But
// at the boundary the average is one-sided, and errs by $O(h)$ on a strip of area $O(h)$. In $L^2$ that is
// $h \cdot h^{1/2}$.
//
// ## Why it works
//
// Lesson 3 showed that on these meshes $u_h$ is superclose to the interpolant $u_I$: for smooth $u$,
// $\|\nabla(u_h - u_I)\|_{L^2} = O(h^2)$. An average of small gradients is small, so $G_h u_h$ is within $O(h^2)$ of
// $G_h u_I$. What is left to ask has no differential equation in it: **how well does $G_h$ differentiate an
// interpolant?**
//
// Near $z$, write $u = \ell + q + O(h^3)$, with $\ell$ linear and $q$ a quadratic form in $x - z$. Both recoveries are
// exact for $\ell$, and the remainder changes the gradients by $O(h^2)$. So all depends on $q$. Its true gradient at
// $z$ is zero, and that of its interpolant is $O(h)$ on each triangle.
//
// Suppose that the reflection $z + d \mapsto z - d$ maps the patch onto itself. As $q$ is even, opposite triangles have
// opposite gradients, and these cancel in the average. The centroids are then centred at $z$, so ZZ gives their plain
// mean, and they cancel there too. The next cell lists the slopes in $x$ on the six triangles of a patch, for $q = xy$
// and $h = 1$.

// %%
function slopesRound(pattern: Pattern) {
  const mesh = squareMesh(4, pattern, { x: [-2, 2] });
  const samples = interpolate(lagrange(mesh, 1), "x*y").sampleCells([[1 / 3, 1 / 3]], "gradient");
  const patch = mesh.cellsAt(mesh.nearestVertex([0, 0]));
  console.log(`${pattern}: ${patch.map((cell) => samples.values[2 * cell]).join(", ")}`);
  return { mesh, patch };
}
const patches = [slopesRound("regular"), slopesRound("chevron")];
show(
  patches.map(({ mesh, patch }) => plotMesh(mesh, { highlight: { patch }, points: { z: [[0, 0]] }, width: 340 })),
  { titles: ["Regular: symmetric about z", "Chevron: not symmetric"] },
);

// %% [markdown]
// ## The chevron mesh
//
// On the regular patch the six slopes sum to 0, and on the chevron patch to 2. But let us ignore that warning, and run
// the study that anybody would run.
//
// > **Predict.** The solution is $\sin 4\pi x \sin \pi y$, and the meshes have $n = 8$ to $64$. What order will ZZ
// > show?

// %%
const waves = manufactured("sin(4*pi*x) * sin(pi*y)");
const onChevron = convergence([8, 16, 32, 64, 128, 256], (n) => ({
  ZZ: gradientError(zz(solve(n, "chevron", waves)), waves),
}));
show(onChevron.slice(0, 4), { title: "The chevron pattern", slopes: [2] });

// %% [markdown]
// The order climbs towards 2, just as it did on the regular pattern. Now add two more meshes.

// %%
const orders = { x: onChevron.sizes.map((h) => 1 / h), y: onChevron.orders("ZZ") };
show(plotLines({ ZZ: orders }, { xLabel: "n = 1/h", xLog: true, yLabel: "observed order", yRange: [0.9, 2.2] }), {
  title: "The order of ZZ on the chevron pattern",
});

// %% [markdown]
// The order turns round, and is on its way to 1. This is the hidden term of lesson 1, and we can compute it. At a vertex,
// a recovery is a fixed combination of nodal values: a difference formula, or **stencil**. These are the stencils of
// $\partial/\partial x$ on the chevron patch.

// %%
const grid = lagrange(squareMesh(8, "chevron", { x: [-4, 4] }), 1);
const methods = ["weighted-average", "zz"] as const;
const stencils = methods.map((method) => recoveryOperator(grid, method).stencil([0, 0]));
show(stencils, { titles: ["Weighted average", "ZZ"] });

// %% [markdown]
// Apply them to $u = xy$, whose derivative at the centre is zero. Only the two upper corners count, and they give $h/3$
// and $h/7$. The same for $x^2$ and $y^2$, and for $\partial/\partial y$, gives ZZ's error for any smooth $u$:
//
// $$G_h u_I(z) - \nabla u(z) = \pm h \left(\frac{u_{xy}}{7}, \; -\frac{u_{yy}}{14}\right) + O(h^2).$$
//
// The next column has the same patch upside down, and the other sign. Added to a smooth error of order 2, that makes
// the stripes.
//
// > **Predict.** Will the hill $\sin \pi x \sin \pi y$ betray ZZ on coarser or on
// > finer meshes than $\sin 4\pi x \sin \pi y$ did? And a solution that depends on $x$ alone?

// %%
const others = { "sin πx sin πy": hill, "sin πx": manufactured("sin(pi*x)") };
const bySolution = convergence([8, 16, 32, 64, 128], (n) => {
  const errors = Object.entries(others).map(([name, u]) => [name, gradientError(zz(solve(n, "chevron", u)), u)]);
  return Object.fromEntries(errors);
});
show(bySolution, { title: "ZZ on the chevron pattern", only: "table" });

// %% [markdown]
// The hill gives it away sooner. Fast waves in $x$ make the $h^2$ term large, through $u_{xxx}$, and so it covers the
// $h$ term for longer. With $\sin \pi x$ the $h$ term is zero, and no mesh would ever tell.
//
// ZZ is still much more accurate than $\nabla u_h$ here, but by a factor and not by an order. The fault does not lie
// with $u_h$, which is superclose on the chevron mesh too. It lies in a recovery that is **not exact for quadratics**
// unless the patch helps it.
//
// ## Exercises
//
// ### Exercise 1: two unequal cells
//
// In one dimension, a node has a cell of length `a` on its left and one of length `b` on its right. The interpolant of
// $u$ has the slopes `left` and `right` on them. Return the combination of the two that is $u'$ at the node for every
// quadratic $u$.

// %% nbgrader={"grade":false,"grade_id":"slope-between-cells","locked":false,"schema_version":3,"solution":true,"task":false}
function slopeBetween(a: number, b: number, left: number, right: number): number {
  // BEGIN SOLUTION
  return (b * left + a * right) / (a + b);
  // END SOLUTION
}

// %% nbgrader={"grade":true,"grade_id":"slope-between-cells-check","locked":true,"points":1,"schema_version":3,"solution":false,"task":false}
check("slope-between-cells", slopeBetween);

// %% [markdown]
// Is your formula the weighted average, or ZZ? Why does its argument fail on triangles?

// %% [markdown] nbgrader={"grade":true,"grade_id":"slope-between-cells-why","locked":false,"points":0,"schema_version":3,"solution":true,"task":false}
// **Solution.** The slope of a chord of a parabola is the derivative at its midpoint. So we know the linear function
// $u'$ at $-a/2$ and $b/2$, and interpolate it at 0. That is ZZ, and it gives the *shorter* cell the larger weight,
// while the weighted average does the opposite. On a triangle the gradient of the interpolant is in general not
// $\nabla u$ at the centroid, even for a quadratic. ZZ then fits samples that are wrong by $O(h)$, and has to hope that
// their errors cancel.

// %% [markdown]
// ### Exercise 2: the weighted average
//
// Return the weighted average `[gx, gy]` of the linear field `uh` at the vertex with the number `vertex`. With
// `mesh = uh.mesh`,
//
// - `mesh.cellsAt(vertex)` lists the triangles of the patch, and `cellMeasures(mesh)[cell]` is the area of one;
// - `uh.sampleCells([[1 / 3, 1 / 3]], "gradient").values` holds the gradient of each triangle, at the indices
//   `2 * cell` and `2 * cell + 1`.

// %% nbgrader={"grade":false,"grade_id":"average-at-vertex","locked":false,"schema_version":3,"solution":true,"task":false}
function averageAt(uh: Field, vertex: number): number[] {
  // BEGIN SOLUTION
  const areas = cellMeasures(uh.mesh);
  const gradients = uh.sampleCells([[1 / 3, 1 / 3]], "gradient").values;
  let [gx, gy, total] = [0, 0, 0];
  for (const cell of uh.mesh.cellsAt(vertex)) {
    gx += areas[cell] * gradients[2 * cell];
    gy += areas[cell] * gradients[2 * cell + 1];
    total += areas[cell];
  }
  return [gx / total, gy / total];
  // END SOLUTION
}

// %% nbgrader={"grade":true,"grade_id":"average-at-vertex-check","locked":true,"points":1,"schema_version":3,"solution":false,"task":false}
check("average-at-vertex", averageAt);

// %% [markdown]
// At an interior vertex, how does the result depend on the value of $u_h$ at that vertex itself?

// %% [markdown] nbgrader={"grade":true,"grade_id":"average-at-vertex-why","locked":false,"points":0,"schema_version":3,"solution":true,"task":false}
// **Solution.** Not at all. The loop adds up $\int_\omega \nabla u_h$ over the patch $\omega$, and divides by its area.
// By the divergence theorem that integral is $\oint_{\partial\omega} u_h \, n \, ds$, which sees only the rim. The same
// formula shows what the average really approximates: the mean of $\nabla u$ over the patch, which belongs to the
// patch's centroid and not to $z$.

// %% [markdown]
// ### Exercise 3: a test that needs no fine mesh
//
// `recover` is a recovery such as `zz`. Apply it to the interpolants of $x^2$, $xy$ and $y^2$ on `mesh`, and return the
// largest length of the error at an **interior** vertex. You need `interpolate(lagrange(mesh, 1), "x*y")`,
// `mesh.vertexCount`, `mesh.onBoundary[v]`, `mesh.vertex(v)`, and `G.vectorAt(point)` for the value of a recovered
// gradient `G`.

// %% nbgrader={"grade":false,"grade_id":"quadratic-defect","locked":false,"schema_version":3,"solution":true,"task":false}
function quadraticDefect(recover: (uh: Field) => Field, mesh: Mesh): number {
  // BEGIN SOLUTION
  const [xx, xy, yy] = ["x^2", "x*y", "y^2"].map((u) => recover(interpolate(lagrange(mesh, 1), u)));
  let largest = 0;
  for (let v = 0; v < mesh.vertexCount; v++) {
    if (mesh.onBoundary[v]) continue;
    const [x, y] = mesh.vertex(v);
    const error = (G: Field, ux: number, uy: number) => {
      const [gx, gy] = G.vectorAt([x, y]);
      return Math.hypot(gx - ux, gy - uy);
    };
    largest = Math.max(largest, error(xx, 2 * x, 0), error(xy, y, x), error(yy, 0, 2 * y));
  }
  return largest;
  // END SOLUTION
}

// %% nbgrader={"grade":true,"grade_id":"quadratic-defect-check","locked":true,"points":1,"schema_version":3,"solution":false,"task":false}
check("quadratic-defect", quadraticDefect);

// %% [markdown]
// Try it on `zz` with `squareMesh(4, pattern)`, for `"regular"`, `"chevron"`, `"union-jack"` and `"criss-cross"`. Why
// is so coarse a mesh enough? Does a result of zero prove that $G_h u_h$ superconverges?

// %% [markdown] nbgrader={"grade":true,"grade_id":"quadratic-defect-why","locked":false,"points":0,"schema_version":3,"solution":true,"task":false}
// **Solution.** The result is $h/7 = 0.0357$ on the chevron pattern, and zero up to round-off on the other three, whose
// patches are symmetric. The three monomials span the quadratic forms, and a quadratic has no Taylor remainder. So the
// test sees the $h$ term alone, with no $h^2$ term to hide it. A zero shows only that $G_h u_I$ has order 2 at the
// interior vertices. Our argument for $G_h u_h$ also needs supercloseness, which the last two patterns lack, and a good
// rule at the boundary.

// %% [markdown]
// ## Read next
//
// - [Polynomial preserving recovery](../papers/01-ppr.ipynb) begins from this failure, and has the stencils of both
//   directions.
// - [Derivative patch interpolation](../papers/04-patch-interpolation.ipynb) works on rectangles, where there are good
//   points at which to sample the gradient.
//
// [Lesson 5](05-polynomial-preserving-recovery.ipynb) builds a recovery that passes the test of exercise 3 on every
// mesh.
