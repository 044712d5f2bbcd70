// %% [markdown]
// # Polynomial preserving recovery for PHT-splines
//
// Y. Cai, F. Chen, H. Guo, H. Kang and Z. Zhang, *Polynomial preserving recovery for PHT-splines*, preprint.
//
// PHT-splines are $C^1$ bicubics on rectangles that can be refined locally. Fitting a quartic round each vertex
// recovers a gradient in the same spline space, of order 4 where $\nabla u_h$ has order 3, and the gap between the two
// gradients tells an adaptive method where to refine.

// %% tags=["parameters"]
// Both scales compute all that the paper shows. "paper" adds a finer mesh to one check of our own.
const scale = "quick" as "quick" | "paper";

// %%
import {
  type Adaptation,
  adapt,
  box,
  cellsIn,
  convergence,
  discMap,
  effectivityIndex,
  errorIndicators,
  gradientError,
  gradientErrors,
  interpolate,
  type ManufacturedProblem,
  manufactured,
  phtSplines,
  plotConvergence,
  plotEffectivity,
  plotField,
  plotMesh,
  ppr,
  published,
  quarterAnnulusMap,
  type SplineSampling,
  show,
  solveElliptic,
  splinePatch,
  type TMesh,
  tMesh,
} from "superconvergence";

const paper = published("pht-splines");

// %%
const layer = manufactured("16 * x*(1 - x) * y*(1 - y) * atan(25*x - 100*y + 25)");
const first = adapt(
  tMesh(4),
  (mesh) => {
    const solution = solveElliptic(phtSplines(mesh), layer);
    return { solution, indicators: errorIndicators(solution, ppr(solution)) };
  },
  { fraction: 0.5, maxDofs: 1500 },
).last;
show([plotField(first.solution), plotMesh(first.mesh)], {
  titles: ["A spline with a steep layer", "The mesh that its recovered gradient chose"],
  name: "overview",
});

// %% [markdown]
// ## T-meshes and their splines
//
// A **hierarchical T-mesh** starts as a grid. Refining a cell cuts it into four and leaves its neighbours alone, so
// their sizes may differ by several levels. A vertex on the boundary, or one where four cells meet, is a **basis
// vertex**. Any other is a **T-junction**: it lies inside the side of a larger cell.
//
// The space $V_h$ holds the $C^1$ functions that are bicubic on each cell. Such a function is fixed by the four numbers
//
// $$\mathcal G v = (v, \; v_x, \; v_y, \; v_{xy})$$
//
// at each basis vertex. At a T-junction those numbers are not free: the larger cell's bicubic dictates them.

// %%
const level0 = tMesh(4);
const level1 = level0.split(box([0.25, 0.75], [0.25, 0.75])).split("x > 3/4 and y > 3/4");
const level2 = level1.split(box([0.25, 0.5], [0.375, 0.625]));
const placesOf = (mesh: TMesh, vertices: Int32Array) => Array.from(vertices, (vertex) => mesh.vertex(vertex));
const withVertices = (mesh: TMesh) =>
  plotMesh(mesh, {
    points: { "basis vertex": placesOf(mesh, mesh.basisVertices), "T-junction": placesOf(mesh, mesh.tJunctions) },
  });
const levels = [level0, level1, level2];
show(levels.map(withVertices), {
  title: "Figures 1 and 2: a hierarchical T-mesh",
  titles: levels.map((mesh, level) => `Level ${level}: dimension ${phtSplines(mesh).dofCount}`),
  columns: 3,
  name: "figures-1-2",
});

// %% [markdown]
// ## The recovery
//
// Round a basis vertex $z$, the first layer is the cells that hold $z$, and each further layer adds the cells that touch
// the last. Take the fewest layers whose samples $x_j$ determine a polynomial of total degree 4, and fit it:
//
// $$p_z = \operatorname*{arg\,min}_{p \in P_4} \sum_j \bigl(p(x_j) - u_h(x_j)\bigr)^2.$$
//
// Both components of $G_h u_h$ lie in $V_h$, with the data $\mathcal G(\partial_x p_z)$ and $\mathcal G(\partial_y p_z)$
// at $z$. The paper has two ways to sample. Its theory takes the basis **vertices** of the patch. Its experiments take
// an **enriched** set, which adds the centre and four Gauss points of each cell.

// %%
function plotPatch(mesh: TMesh, z: number[], sampling: SplineSampling) {
  const { cells, points } = splinePatch(mesh, mesh.nearestVertex(z), { sampling });
  return plotMesh(mesh, { highlight: { patch: cells }, points: { [`${points.length} samples`]: points, z: [z] } });
}
show(
  [
    plotPatch(level0, [0.5, 0.5], "enriched"),
    plotPatch(level0, [0.5, 0], "enriched"),
    plotPatch(level2, [0.5, 0.5], "vertices"),
  ],
  {
    title: "Figure 3: patches and their samples",
    titles: ["Enriched", "Enriched, on the boundary", "Vertices, on a T-mesh"],
    columns: 3,
    name: "figure-3",
  },
);

// %% [markdown]
// A quartic has 15 coefficients, but counting samples is not enough. The first layer of the boundary vertex has 16, yet
// a quartic that is not zero vanishes at all of them. The library tests the rank of the fit, and so takes a second layer.
//
// ## Tests 1 and 2: the unit square
//
// All tests solve $-\Delta u = f$ with Dirichlet data, by Galerkin's method in $V_h$. On uniform $n \times n$ meshes we
// measure $\nabla u - \nabla u_h$ in $L^2$ over the domain, and $\nabla u - G_h u_h$ over the cells inside
// $[1/8, 7/8]^2$. The paper gives its results as plots, so what we compare with are the orders that it states.

// %%
const rule = { quadratureDegree: 11 }; // 6 x 6 Gauss points
const solve = (mesh: TMesh, problem: ManufacturedProblem) => solveElliptic(phtSplines(mesh), problem, rule);
const innerCells = (mesh: TMesh) => cellsIn(mesh.parametric, box([1 / 8, 7 / 8], [1 / 8, 7 / 8]));

const uniformStudy = (problem: ManufacturedProblem, map?: string) =>
  convergence([8, 16, 32, 64], (n) => {
    const mesh = tMesh(n, { map });
    const uh = solve(mesh, problem);
    return {
      gradient: gradientError(uh, problem, rule),
      "recovered-inner": gradientError(ppr(uh), problem, { ...rule, where: innerCells(mesh) }),
    };
  });
const [sines, powers] = [manufactured("sin(pi*x) * sin(pi*y)"), manufactured("x^7 * y^5")];
show(paper.figure("figure-4", uniformStudy(sines)), { slopes: [3, 4] });
show(paper.figure("figure-5", uniformStudy(powers)), { slopes: [3, 4] });

// %% [markdown]
// The orders are 3 and 4. But the recovered gradient starts out **worse** than $\nabla u_h$, and draws level only near
// $n = 16$: a bicubic's gradient is already very accurate, and a fit over several cells has a larger constant.
//
// ## Tests 3 and 4: curved domains
//
// A map $F$ takes the unit square to the domain, and the functions are $\hat v \circ F^{-1}$ with $\hat v \in V_h$. The
// fits are made in the square, and the result is multiplied by $J^{-T}$, where $J$ is the Jacobian of $F$. Test 3 has
// $u = (r^2 - 1/4)(r^2 - 1) \sin x \sin y$ on a quarter of the annulus $1/2 < r < 1$. Test 4 has $u = x^7 y^5$ on the disc.
// The paper does not give its maps; **ours** are the usual quadratic NURBS.

// %%
const maps = [quarterAnnulusMap(), discMap()];
show(
  maps
    .map((map) => tMesh(16, { map }))
    .map((mesh) => plotMesh(mesh, { highlight: { "inner cells": innerCells(mesh) } })),
  { titles: ["Figure 6: the mesh of test 3", "Figure 7: the mesh of test 4"], name: "figures-6-7-meshes" },
);

const ring = manufactured("r2 = x^2 + y^2; (r2 - 1/4) * (r2 - 1) * sin(x) * sin(y)");
show(paper.figure("figure-6", uniformStudy(ring, quarterAnnulusMap())), { slopes: [3, 4] });
show(paper.figure("figure-7", uniformStudy(powers, discMap())), { slopes: [3, 4] });

// %% [markdown]
// The orders survive the maps, even though the disc's $J$ is singular at the images of the square's four corners.
//
// ## Test 5: a peak
//
// The indicator of a cell is $\eta_K = \|G_h u_h - \nabla u_h\|_{L^2(K)}$, and the **effectivity index** is
// $(\sum_K \eta_K^2)^{1/2}$ over the true error. From $4 \times 4$ cells, each step splits the fewest cells that hold half
// of $\sum_K \eta_K^2$, and any that tie with them. With $N$ unknowns, $h^3$ corresponds to $N^{-1.5}$ and $h^4$ to $N^{-2}$.
// Both errors are now over the whole square, and we fit their slopes from $N = 2000$ on. In test 5,
//
// $$u = \frac{1}{(x - 1/2)^2 + (y - 1/2)^2 + 0.02}.$$

// %%
const adaptiveRun = (problem: ManufacturedProblem, maxDofs: number) =>
  adapt(
    tMesh(4),
    (mesh) => {
      const solution = solve(mesh, problem);
      const recovered = ppr(solution);
      const errors = gradientErrors({ gradient: solution, recovered }, problem, rule);
      return { solution, indicators: errorIndicators(solution, recovered), errors };
    },
    { fraction: 0.5, ties: 1e-6, maxDofs },
  );
const peakRun = adaptiveRun(manufactured("1 / ((x - 1/2)^2 + (y - 1/2)^2 + 0.02)"), 15_000);

// %%
function report(run: Adaptation<TMesh>, test: number, meshFigure: number) {
  const errors = run.study.pick(["gradient", "recovered"]);
  const effectivity = run.effectivity("gradient");
  const { mesh, dofs } = run.steps.filter((step) => step.dofs < 6000).at(-1) ?? run.last;
  show(mesh, { title: `Figure ${meshFigure}: the mesh with ${dofs} unknowns`, name: `figure-${meshFigure}` });

  show([plotConvergence(errors, { slopes: [1.5, 2] }), plotEffectivity(run, "gradient")], {
    title: `Figure ${meshFigure + 1}: the whole run`,
    name: `figure-${meshFigure + 1}-run`,
  });
  const resolved = errors.slice(errors.sizes.findIndex((size) => size >= 2000));
  show(paper.figure(`figure-${meshFigure + 1}`, resolved), { only: "table" });
  show(paper.values({ [`effectivity-test-${test}`]: effectivity.at(-1) ?? 0 }));
}
report(peakRun, 5, 8);

// %% [markdown]
// The slopes are $1.59$ and $2.00$. While the recovered gradient is the worse of the two, the estimator mostly measures the
// error of $G_h u_h$ itself, and the index rises to almost 12. The curves cross near 4000 unknowns, and the index ends at $1.08$.
// The same effect refines the cells along the boundary, where the fits are one-sided and least accurate.
//
// ## Test 6: an interior layer
//
// $u = 16\,x(1 - x)\,y(1 - y) \arctan(25x - 100y + 25)$ is the function of the first picture. Its layer runs at a slant
// to the mesh, so it takes many more cells.

// %%
report(adaptiveRun(layer, 50_000), 6, 10);

// %% [markdown]
// The slopes are $1.37$ and $1.84$. The curves cross only beyond 20 000 unknowns, and the index falls from 3 to $1.17$.
//
// ## The two ways of sampling (our addition)
//
// The paper treats the choice of samples as free, but it decides which polynomials are preserved. The spline
// interpolant $I_h u$ of $x^4$ equals $x^4$ on the vertical mesh lines only, so samples inside the cells see another function.

// %%
const samplings = ["vertices", "enriched"] as const;
const splines = phtSplines(tMesh(8));
const preservation = ["x^3 * y", "x^2 * y^2", "x^4"].map((u) => {
  const errors = samplings.map((sampling) => gradientError(ppr(interpolate(splines, u), { sampling }), u));
  const [vertices, enriched] = errors.map((error) => (error < 1e-12 ? "round-off" : error.toExponential(3)));
  return { u, vertices, enriched };
});
show(preservation, { title: "The error of the gradient recovered from an interpolant, n = 8", name: "preservation" });

// %% [markdown]
// So enriched sampling leaves a small term of order 3. Here is what that does in test 1.

// %%
const indices: Record<string, number>[] = [];
const samplingStudy = convergence(scale === "paper" ? [8, 16, 32, 64, 128] : [8, 16, 32, 64], (n) => {
  const mesh = tMesh(n);
  const uh = solve(mesh, sines);
  const [vertices, enriched] = samplings.map((sampling) => ppr(uh, { sampling }));
  indices.push({ n, vertices: effectivityIndex(uh, vertices, sines), enriched: effectivityIndex(uh, enriched, sines) });
  return gradientErrors({ "not recovered": uh, vertices, enriched }, sines, { ...rule, where: innerCells(mesh) });
});
show(samplingStudy, { title: "Test 1 on the inner cells", slopes: [3, 4], name: "sampling" });
show(indices, { title: "The effectivity index in test 1", name: "sampling-effectivity" });

// %% [markdown]
// Vertex sampling has a true order 4, but its error is about 15 times as large, and at $n = 64$ it has still not caught up
// with $\nabla u_h$. Enriched sampling is far more useful on these meshes, although its order is already slipping. At
// the scale `"paper"`, $n = 128$ gives the order $3.74$, and an index of $0.91$: it passes through 1 and does not stay there.
//
// ## Where we differ from the paper
//
// **In rate only:** all six tests, for which the paper prints no numbers. The orders of figures 4 to 7, 9 and 11 are met,
// and both effectivity indices come near 1.
//
// **Not reproduced:**
//
// - Enriched sampling does not preserve $x^4$ or $y^4$. Its order 4 holds on the meshes of the tests but not in the limit,
//   and on uniform meshes its estimator is close to the error without being asymptotically exact.
// - The paper says that its indices approach 1 rapidly. Ours take thousands of unknowns in test 5, and tens of thousands
//   in test 6.
//
// **Our correction:** test 5 calls the recovered gradient superconvergent, but writes its rate as $O(h^3)$, which is that
// of $\nabla u_h$. We find $N^{-2}$, that is $h^4$. The comparison asks only for the printed rate or better.
//
// **Our choices:**
//
// - The sizes of the meshes, the two maps, the first mesh and the marking rule, and the meshes of figures 1 to 3.
// - Dirichlet data fix the value and the derivative along the boundary at each boundary vertex.
// - The four Gauss points of a cell are those of the $2 \times 2$ rule. In tests 3 and 4 the distance $1/8$ from the boundary
//   is measured in the square.
// - The unknowns are the data $\mathcal G v$. The paper's B-spline basis spans the same space, and gives the same $u_h$
//   and $G_h u_h$.
// - The library interpolates a map by polynomials of degree 6 on each cell, and does not divide the functions by its weight.
//
// ## Things to try
//
// 1. Apply `ppr` to the interpolant of $x^4$ on finer and finer meshes, with each way of sampling. Measure the order on the
//    inner cells, and explain it.
// 2. Solve test 6 on uniform meshes. How many unknowns match the error that adaptivity reaches with 10 000?
// 3. Split cells one at a time with `mesh.split([cell])`, and watch `mesh.basisVertices.length`. When does a split add
//    one basis vertex, and when more?
// 4. Run test 5 with `{ sampling: "vertices" }`. What becomes of the effectivity index?
