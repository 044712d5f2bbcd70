// %% [markdown]
// # Polynomial preserving recovery on the boundary
//
// H. Guo, Z. Zhang, R. Zhao and Q. Zou, *Polynomial preserving recovery on boundary*, Journal of Computational and
// Applied Mathematics 307, 119–133, 2016.
//
// A boundary vertex has neighbours on one side only, and a quadratic fitted to those can give a very poor gradient. Two
// rules that borrow from the interior vertices nearby make polynomial preserving recovery (PPR) superconverge right up
// to the boundary.

// %% tags=["parameters"]
// "paper" adds the mesh of 303,041 vertices to example 2, and a finer mesh to our study of Hessians.
const scale = "quick" as "quick" | "paper";

// %%
import {
  adapt,
  type BoundaryRule,
  box,
  type Curve,
  cellsIn,
  convergence,
  delaunaySquareMesh,
  type EllipticProblem,
  errorIndicators,
  gradientError,
  hessianError,
  interpolate,
  lagrange,
  leastSquaresWeights,
  lShapeMesh,
  type Mesh,
  manufactured,
  type NormOptions,
  nodesIn,
  type Pattern,
  plotLines,
  plotMesh,
  ppr,
  published,
  recoverHessian,
  recoveryOperator,
  refine,
  type Stencil,
  type Study,
  show,
  solveElliptic,
  squareMesh,
  type Vector,
} from "superconvergence";

const paper = published("ppr-boundary");
const example1 = manufactured("sin(pi*x) * sin(pi*y)");
const coarse = delaunaySquareMesh(15, { freePoints: 262 });

// %%
const first = solveElliptic(lagrange(refine(coarse), 1), example1);
const along = ([x, y]: number[]) => (y === 0 ? x : x === 1 ? 1 + y : y === 1 ? 3 - x : 4 - y);
const rim = Array.from(nodesIn(first.space, "x * (1 - x) * y * (1 - y) == 0"), (v) => first.mesh.vertex(v));
rim.sort((p, q) => along(p) - along(q));
function errorsOnRim(boundary: BoundaryRule): Curve {
  const error = ppr(first, { boundary }).minus(interpolate(first.space, example1.gradient.slice(0, 2)));
  return { x: rim.map(along), y: rim.map((z) => Math.hypot(...error.vectorAt(z))), style: "line" };
}
const rules = {
  "No special rule": errorsOnRim("own"),
  "Strategy 1": errorsOnRim("average"),
  "Strategy 2": errorsOnRim("merge"),
};
show(plotLines(rules, { xLabel: "distance round the unit square", yLabel: "error", width: 720, height: 280 }), {
  title: "The error of the recovered gradient at the boundary vertices of a Delaunay mesh",
  name: "overview",
});

// %% [markdown]
// Treating a boundary vertex like any other works at most of them. But where its few samples barely determine a quadratic,
// the error leaps to $0.5$, which is worse than no recovery at all. Neither strategy has such an accident.
//
// ## The method
//
// Let $u_h$ be continuous and piecewise linear. The first **layer** of a vertex is the triangles that touch it, and each
// further layer adds the triangles that share an edge with the last. An interior vertex $w$ has as its patch $K_w$ the
// first layer whose vertices determine a quadratic. As in [the first paper](01-ppr.ipynb), $p_w$ is the quadratic that
// fits $u_h$ best at those vertices, and $G_h u_h(w) = \nabla p_w(w)$.
//
// For a boundary vertex $z$, let $T$ be its first layer that holds any interior vertices, and call them $w_1, \dots, w_m$.
//
// **Strategy 1** (`boundary: "average"`) makes no new fit. It evaluates their quadratics at $z$:
//
// $$G_h^1 u_h(z) = \frac{1}{m} \sum_{j=1}^m \nabla p_{w_j}(z).$$
//
// **Strategy 2** (`boundary: "merge"`) fits one quadratic $p_z$ on a larger patch, which also takes in the triangles at
// each boundary vertex $b$ of $T$:
//
// $$K_z = \bigcup_{j=1}^m K_{w_j} \;\cup\; \bigcup_b \{\text{triangles at } b\}, \qquad G_h^2 u_h(z) = \nabla p_z(z).$$
//
// Both are exact if $u_h$ interpolates a quadratic, on any connected mesh with an interior vertex.
// Here are their patches at a
// corner, and at vertices of a side with two and with three interior neighbours, on a mesh of ours.

// %%
const sample = delaunaySquareMesh(12);
const withTriangles = (side: string, count: number) =>
  nodesIn(lagrange(sample, 1), side).filter((v) => sample.cellsAt(v).length === count)[0];
const centres = [0, withTriangles("y == 0 and x > 0.6", 3), withTriangles("y == 1 and x > 0.5", 4)];

const sampledCells = (mesh: Mesh, z: number, boundary: "average" | "merge") =>
  recoveryOperator(lagrange(mesh, 1), "ppr", { boundary }).stencil(z).cells;
const layers = centres.flatMap((z) => sample.cellsAt(z));
const donors = layers.flatMap((cell) => sample.cellVertices(cell)).filter((v) => !sample.onBoundary[v]);
const points = { z: centres.map((v) => sample.vertex(v)), w: donors.map((v) => sample.vertex(v)) };
show(
  (["average", "merge"] as const).map((boundary) => {
    const sampled = centres.flatMap((z) => sampledCells(sample, z, boundary));
    return plotMesh(sample, { highlight: { sampled, T: layers }, points, width: 420 });
  }),
  { titles: ["Figure 3.1: strategy 1", "Figure 3.2: strategy 2"], name: "figures-3.1-3.2" },
);

// %% [markdown]
// A corner that lies in a single triangle has no interior neighbour, so $T$ is its second layer. Strategy 1 then uses the
// patch of the one interior vertex $w$, and never reads the value at $z$ itself. Strategy 2 adds the corner to that patch.

// %%
const grid = squareMesh(4, "regular");
const corner = grid.nearestVertex([1, 0]);
const stages = {
  "The first layer": grid.cellsAt(corner),
  "T, the second layer": cellsIn(grid, "x > 3/4 and y < 1/4"),
  "Strategy 1: the patch of w": sampledCells(grid, corner, "average"),
  "Strategy 2: the merged patch": sampledCells(grid, corner, "merge"),
};
const marks = { z: [[1, 0]], w: [[3 / 4, 1 / 4]] };
show(
  Object.values(stages).map((cells) => plotMesh(grid, { highlight: { cells }, points: marks, width: 320 })),
  { title: "Figures 3.3 and 3.4: an isolated corner", titles: Object.keys(stages), name: "figures-3.3-3.4" },
);

// %% [markdown]
// ## The stencils
//
// On a uniform mesh each strategy is a one-sided difference formula. Since it is exact for quadratics, its error starts
// with $h^2$ times the third derivatives $u_{xxx}, u_{xxy}, u_{xyy}, u_{yyy}$. For each formula we compare the weights and
// those four coefficients with the printed ones, scaled to whole numbers as the paper scales them.

// %%
type Printed = { nodes: number[][]; weights: number[]; taylor: number[] };
const offsets = (xs: number[], ys: number[]) => xs.map((x, j) => [x, ys[j]]);

/** Draws d/dx and d/dy of both strategies at z. `printed` has the paper's order of nodes, and its factors for x and y. */
function showStencils(title: string, pattern: Pattern, z: number[], printed: Printed[]): void {
  const stencils: Stencil[] = [];
  const values: Record<string, number[]> = {};
  (["average", "merge"] as const).forEach((boundary, s) => {
    const operator = recoveryOperator(lagrange(squareMesh(8, pattern), 1), "ppr", { boundary });
    const { nodes, weights, taylor } = printed[s];
    (["x", "y"] as const).forEach((axis, i) => {
      const stencil = operator.stencil(z, { axis });
      stencils.push(stencil);
      values[`${pattern}-strategy-${s + 1}-${axis}`] = nodes.map((at) => weights[i] * stencil.weightAt(at));
      values[`${pattern}-strategy-${s + 1}-taylor-${axis}`] = stencil.taylor(3).map((term) => taylor[i] * term);
    });
  });
  const titles = ["Strategy 1", "Strategy 1", "Strategy 2", "Strategy 2"];
  show(stencils, { title, titles, width: 350, name: `stencils-${pattern}` });
  show(paper.values(values));
}

// %% [markdown]
// **The isolated corner of the regular pattern.** Strategy 2 fits eight values. If $A$ holds $1, x, y, x^2, xy, y^2$ at
// their nodes, its weights are the rows for $x$ and $y$ of $(A^T A)^{-1} A^T$.

// %%
const hexagon = offsets([-1, 0, 0, -1, -2, -2, -1], [1, 1, 2, 2, 1, 0, 0]);
const eight = offsets([0, 0, 0, -1, -2, -1, -1, -2], [0, 1, 2, 1, 0, 0, 2, 1]);
const atCorner = [
  { nodes: hexagon, weights: [6, 6], taylor: [6, 6] },
  { nodes: eight, weights: [42, 42], taylor: [42, 42] },
];
showStencils("Figures 3.5 and 3.6: the regular pattern", "regular", [1, 0], atCorner);
const fit = leastSquaresWeights(eight, 2).flat();
show(paper.values({ "regular-strategy-2-fit": fit.map((weight) => 42 * weight) }, "The whole fit"));

// %% [markdown]
// **A side of the chevron pattern**, at a vertex with one interior neighbour. Along the side strategy 1 is the central
// difference, with the error $h^2 u_{xxx}/6$. Strategy 2 reaches twice as far, and its constant is $17/30$.

// %%
const seven = offsets([0, 1, 0, -1, -1, 0, 1], [1, 1, 2, 1, 0, 0, 0]);
const eleven = offsets([0, 1, 0, -1, -2, -2, -1, 0, 1, 2, 2], [1, 1, 2, 1, 1, 0, 0, 0, 0, 0, 1]);
const onChevron = [
  { nodes: seven, weights: [12, 12], taylor: [6, 12] },
  { nodes: eleven, weights: [140, 140], taylor: [30, 12] },
];
showStencils("Figures 3.7 and 3.8: the chevron pattern", "chevron", [5 / 8, 0], onChevron);

// %% [markdown]
// **A side of the union jack pattern**, at a vertex with three interior neighbours. The middle one has only four
// neighbours of its own, so its patch grows by a layer. The strategies read the same fifteen values and still differ:
// the mean of three fits is not the fit of their union.

// %%
const byFits = offsets(
  [-1, 0, 0, -1, -2, -2, -2, -1, 0, 1, 2, 2, 1, 1, 2],
  [1, 1, 2, 2, 2, 1, 0, 0, 0, 1, 1, 2, 2, 0, 0],
);
const byRows = offsets(
  [0, 1, 2, 2, 1, 0, -1, -2, -2, -1, -2, -1, 0, 1, 2],
  [1, 1, 1, 2, 2, 2, 2, 2, 1, 1, 0, 0, 0, 0, 0],
);
const onUnionJack = [
  { nodes: byFits, weights: [36, 36], taylor: [6, 3] },
  { nodes: byRows, weights: [60, 10], taylor: [30, 3] },
];
showStencils("Figures 3.9 and 3.10: the union jack pattern", "union-jack", [1 / 2, 0], onUnionJack);

// %% [markdown]
// ## The experiments on the square
//
// The paper's Delaunay mesh came from COMSOL and is not published. **Ours** has the same numbers of vertices and
// triangles, and is refined in the same way, by joining the midpoints of the edges. So we can compare orders, but not digits.
//
// A vertex is **inner** if it is farther than $0.1$ from the boundary, and a triangle is inner if its three vertices are.
// The rest is the boundary **layer**. Each example has four tables: the largest error at the vertices and the $L^2$ error, each
// inside and in the layer.

// %%
const isInner = (x: number, y: number) => Math.min(x, y, 1 - x, 1 - y) > 0.1;
const levels = (scale === "paper" ? [1, 2, 3, 4, 5] : [1, 2, 3, 4]).map((times) => {
  const mesh = refine(coarse, times);
  const inner = new Set(nodesIn(lagrange(mesh, 1), isInner));
  const isInnerCell = (cell: number) => mesh.cellVertices(cell).every((v) => inner.has(v));
  const layer = cellsIn(mesh).filter((cell) => !isInnerCell(cell));
  const norms: NormOptions[] = [
    { norm: "max", where: isInner },
    { norm: "max", where: (x, y) => !isInner(x, y) },
    { where: cellsIn(mesh).filter(isInnerCell) },
    { where: layer },
  ];
  return { mesh, layer, norms };
});
show(levels[0].mesh, { title: "Our first mesh: 1241 vertices", highlight: { layer: levels[0].layer }, name: "mesh" });

// %% [markdown]
// The columns keep the paper's names. `de` is $\nabla u - \nabla u_h$, and `de1` and `de2` are $\nabla u - G_h u_h$ for
// the two strategies. `de3` is COMSOL's own recovery, of which we can only show the printed numbers (the
// diamonds in the plots).
//
// **Orders are in the number of vertices** $N$, so $0.5$ means $O(h)$ and $1$ means $O(h^2)$.

// %%
/** Solves on each mesh, and shows the four tables that start with table 4.`from`. */
function showTables(from: number, problem: EllipticProblem, gradient: Vector, meshes: typeof levels): void {
  const solved = meshes.map(({ mesh, norms }) => {
    const uh = solveElliptic(lagrange(mesh, 1), problem);
    return { norms, uh, g1: ppr(uh, { boundary: "average" }), g2: ppr(uh, { boundary: "merge" }) };
  });
  for (let k = 0; k < 4; k++) {
    const study = convergence(solved, ({ norms, uh, g1, g2 }) => {
      const [de, de1, de2] = [uh, g1, g2].map((field) => gradientError(field, gradient, norms[k]));
      return { dofs: uh.space.dofCount, de, de1, de2 };
    });
    show(paper.table(`table-4.${from + k}`, study), { slopes: k < 2 ? [0.5] : [0.5, 1], height: 260 });
  }
}

// %% [markdown]
// ### Example 1: a smooth solution
//
// $-\Delta u = f$ with $u = \sin \pi x \sin \pi y$, which vanishes on the boundary.

// %%
showTables(1, example1, example1.gradient, levels.slice(0, 4));

// %% [markdown]
// In $L^2$ both strategies have an order close to 1 in the layer, as they have inside: this is the paper's claim. The
// largest error is another matter. Recovery makes it much smaller, but its order sinks towards $0.5$, even inside.
// A picture of the error shows why.

// %%
const third = solveElliptic(lagrange(levels[2].mesh, 1), example1);
show(ppr(third, { boundary: "average" }).minus(interpolate(third.space, example1.gradient.slice(0, 2))), {
  title: "The size of de1 on 19,121 vertices (our addition)",
  name: "error-map",
});

// %% [markdown]
// Refinement fills each coarse triangle with a uniform mesh, where every patch is symmetric about its centre and the error
// is $O(h^2)$. The peaks surround vertices of the coarse mesh, where patches stay lopsided however often we refine.
// They set the maximum, but cover so little area that the $L^2$ norm hardly feels them.
//
// ### Example 2: weak singularities at the corners
//
// $-\Delta u = 1$ with $u = 0$ on the boundary. At a corner these data contradict each other, since the boundary values
// give $\Delta u = 0$ there, and the second derivatives grow like $\ln r$. Separating variables gives
//
// $$\frac{\partial u}{\partial y} = \frac{4}{\pi^2} \sum_{n \text{ odd}}
// \frac{e^{-n\pi y} - e^{-n\pi(1 - y)}}{1 + e^{-n\pi}} \, \frac{\sin n\pi x}{n^2},$$
//
// and $\partial u/\partial x$ is the same with $x$ and $y$ exchanged. The paper writes the same solution with two series.

// %%
/** The series for du/dy. Each term's exponentials and sine follow from those before, which is much the fastest way. */
function slope(x: number, y: number): number {
  const [a, b, c] = [Math.exp(-Math.PI * y), Math.exp(-Math.PI * (1 - y)), Math.exp(-Math.PI)];
  const twiceCosine = 2 * Math.cos(2 * Math.PI * x);
  let sine = Math.sin(Math.PI * x);
  let before = -sine;
  let sum = 0;
  for (let n = 1, an = a, bn = b, cn = c; an + bn > 1e-9 * n * n; n += 2, an *= a * a, bn *= b * b, cn *= c * c) {
    sum += ((an - bn) * sine) / ((1 + cn) * n * n);
    const next = twiceCosine * sine - before;
    before = sine;
    sine = next;
  }
  return (4 / Math.PI ** 2) * sum;
}
showTables(5, { source: 1, dirichlet: 0 }, [(x, y) => slope(y, x), slope], levels.slice(1));

// %% [markdown]
// The corners hold the largest error in the layer to order $0.5$, for either strategy. In $L^2$ both still superconverge,
// and strategy 1 has about half the error of strategy 2 in the layer.
//
// ### Example 3: anisotropic diffusion
//
// $-100\,u_{xx} - u_{yy} = f$ with $u = \sin \pi x \sin 10 \pi y$, on the meshes of example 1, which know nothing of the
// anisotropy.

// %%
const example3 = manufactured("sin(pi*x) * sin(10*pi*y)", { diffusion: "[[100, 0], [0, 1]]" });
showTables(9, example3, example3.gradient, levels.slice(0, 4));

// %% [markdown]
// The first mesh has about six edges to a wave, and there recovery gains nothing in $L^2$. It pays once the waves are
// resolved, and the $L^2$ order climbs to about $0.9$.
//
// ## Example 4: adaptive refinement
//
// On $(-1, 1)^2$ without its lower right quarter, $u = r^{2/3} \sin \frac{2\theta}{3}$ is harmonic and its gradient is
// unbounded at the re-entrant corner. The recovered gradient gives each triangle $K$ the error indicator
//
// $$\eta_K = \|G_h u_h - \nabla u_h\|_{L^2(K)}.$$
//
// Each step refines the fewest triangles that hold $0.3$ of $\sum_K \eta_K^2$. The starting mesh, newest vertex bisection,
// and strategy 1 for the indicators are **our choices**. Once the cell has run, a slider goes through the meshes.

// %%
const example4 = manufactured(`
  theta = mod(atan2(y, x) + pi/4, 2*pi) - pi/4
  hypot(x, y)^(2/3) * sin(2*theta/3)`);
const run = adapt(
  lShapeMesh(4),
  (mesh) => {
    const solution = solveElliptic(lagrange(mesh, 1), { dirichlet: example4.exact });
    const [g1, g2] = [ppr(solution, { boundary: "average" }), ppr(solution, { boundary: "merge" })];
    const [de, de1, de2] = [solution, g1, g2].map((field) => gradientError(field, example4));
    return { solution, indicators: errorIndicators(solution, g1), errors: { de, de1, de2 } };
  },
  { fraction: 0.3, maxDofs: 18_000 },
);
show([run.steps[0].mesh, run.steps[20].mesh], {
  titles: ["Figure 4.1: our first mesh", "After 20 steps"],
  name: "figure-4.1",
});
show(run, { only: "meshes", title: "The whole run", name: "adaptive-meshes" });

// %%
const resolved = run.study.slice(run.study.sizes.findIndex((dofs) => dofs >= 1000));
show(paper.figure("figure-4.2", resolved.pick(["de", "de1", "de2"])), { only: "plot", slopes: [0.5, 1] });
const effectivity = run.effectivity("de");
const rows = run.steps.map(({ dofs, estimator }, step) => ({ step, dofs, estimator, effectivity: effectivity[step] }));
show(
  rows.filter(({ step }) => step % 6 === 0 || step === rows.length - 1),
  { title: "The estimator over the true error (our addition)", name: "effectivity" },
);

// %% [markdown]
// Adaptivity restores the best order that linear elements can have, $0.5$. The recovered gradients reach $0.86$ and $0.92$,
// a little short of the paper's 1. Because they converge faster than $\nabla u_h$, the estimator tends to the true error.
//
// ## Where we differ from the paper
//
// **To the printed digits:** all six stencils, their Taylor terms and the fit, with the corrections below. **In rate
// only:** tables 4.1 to 4.12 and figure 4.2, whose meshes are not published. Our errors are mostly larger than the
// printed ones, most of all in the layer of example 3.
//
// **Not reproduced:**
//
// - COMSOL's recovery, `de3`, and its order $0.9$ in example 4. The method is not described.
// - The order 1 of strategy 2 in the last step of table 4.2, where we find $0.63$. That column has order 1 only until it
//   comes down to the error at the layer's interior vertices, which strategy 1 shares and whose order tends to $0.5$. The
//   printed columns also meet in their last row.
//
// **Our corrections:**
//
// - On the chevron pattern, strategy 2's weight of $z$ in $\partial/\partial y$ is $-32$, not $-37$. On the union jack
//   pattern, strategy 1's first weight in $\partial/\partial y$ is $16$, not $-10$. Neither printed set sums to zero.
// - The terms in $u_{xxx}$ of (3.10) and (3.11) have a plus sign.
// - The denominator $6h$ in the caption of figure 3.6 is strategy 1's. Strategy 2 has $42h$.
// - Inside, `de1` and `de2` are the same numbers. Table 4.3 prints 1.80e-03 for 1.82e-03, and table 4.5 differs twice
//   in a last digit.
//
// **Our choices:**
//
// - All meshes, and the refinement in example 4. We read its marking parameter $0.3$ as a share of the squared estimator.
// - The paper does not say what $\nabla u_h$ is at a vertex. We take the triangle with the largest error there, and measure
//   every error by its Euclidean length.
//
// ## Things to try
//
// 1. Put `boundary: "own"` for strategy 2 in `showTables`, and run example 1 again. Is that better than no recovery in
//    table 4.2? Draw the stencil at the worst vertex, and look at the size of its weights.
// 2. Run example 1 on `squareMesh(n, "regular")`, where no interior patch is lopsided. What becomes of the orders in the
//    maximum norm?
// 3. Let the diffusion jump across $x = 1/2$ on a uniform mesh, so that the gradient jumps too. Compare PPR on the whole
//    square with PPR on each half (`submesh`), for which the interface is a boundary.
//
// ## Our addition: recovered Hessians
//
// This section is not in the paper. A recovered gradient is a finite element function, so it can be recovered again:
// $H_h u_h$ is the symmetric part of $G_h G_h u_h$. For elements of degree $k$ it is exact on polynomials of degree
// $k + 1$, so the Hessian of an *interpolant* has order $k$ or more on any mesh. For a *solution* there is no such promise,
// because two derivatives magnify any roughness in its error by $h^{-2}$.
//
// We solve $-\Delta u = f$ for $u = e^x \sin(2x + 3y)$, which has no symmetry to help. "Inside" is $[1/4, 3/4]^2$, the
// maximum is over the nodes, and the boundary rule is the library's default. **These orders are in $h$.**

// %%
const wave = manufactured("exp(x) * sin(2*x + 3*y)");
const where = box([1 / 4, 3 / 4], [1 / 4, 3 / 4]);
const families = ["regular", "chevron", "union-jack", "criss-cross", "Delaunay"] as const;

function hessianStudy(family: (typeof families)[number], degree: number): Study {
  const finest = (scale === "paper" ? 5 : 4) - degree;
  return convergence([finest - 2, finest - 1, finest], (times) => {
    const mesh = family === "Delaunay" ? refine(coarse, times) : squareMesh(16 * 2 ** times, family);
    const hessian = recoverHessian(solveElliptic(lagrange(mesh, degree), wave));
    return {
      h: mesh.h,
      "L² inside": hessianError(hessian, wave, { where }),
      "max inside": hessianError(hessian, wave, { norm: "max", where }),
      "L² everywhere": hessianError(hessian, wave),
      "max everywhere": hessianError(hessian, wave, { norm: "max" }),
    };
  });
}
const hessians = [1, 2].flatMap((k) => families.map((mesh) => ({ k, mesh, study: hessianStudy(mesh, k) })));

// %%
const ordersOf = (study: Study) =>
  Object.entries(study.orderOfEach()).map(([name, order]) => [name, Number(order.toFixed(2))]);
show(
  hessians.map(({ k, mesh, study }) => ({ elements: `P${k}`, mesh, ...Object.fromEntries(ordersOf(study)) })),
  { title: "The order of the recovered Hessian in the last step", name: "hessian-orders" },
);
const extremes = hessians.filter(({ mesh }) => mesh === "regular" || mesh === "Delaunay");
show(
  extremes.map(({ study }) => study),
  { titles: extremes.map(({ k, mesh }) => `P${k}, ${mesh}`), height: 260, name: "hessian-errors" },
);

// %% [markdown]
// - **Linear elements** give order 2 inside all four patterns, although $u_h$ has no second derivatives of its own. On
//   the Delaunay mesh the order is about 1 in $L^2$, and the largest error does not fall at all.
// - **The boundary** costs the Hessian more than it costs the gradient. On the regular and chevron patterns the largest
//   error has order 1. On the other two it all but stops falling.
// - **Quadratic elements** give order 4 at the nodes inside the regular pattern, and 2 up to its boundary. On the other
//   meshes count on order 1 only. A term of higher order with a large constant can hide that for a while: inside the
//   union jack pattern the maximum has order $1.99$ at the quick scale, and $1.07$ one mesh later.
//
// Try `interpolate(space, wave.exact)` in place of the solution: which of the low orders recover? Then try the two
// strategies, as in `recoverHessian(uh, "ppr", { boundary: "average" })`.
