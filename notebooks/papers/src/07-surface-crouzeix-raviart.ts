// %% [markdown]
// # The Crouzeix–Raviart element on a surface
//
// H. Guo, *Surface Crouzeix–Raviart element for the Laplace–Beltrami equation*, Numerische Mathematik 144(3), 527–551,
// 2020.
//
// The nonconforming linear element keeps its orders, 1 for the gradient and 2 for the value, on flat triangles that only
// approximate a surface. Two quadratic fits at each edge midpoint, one to the surface and one to the solution, recover a
// gradient that converges faster, and so give an error estimator that tends to the true error.

// %% tags=["parameters"]
// "paper" computes every row of tables 1 and 2. The last has 14 million unknowns, and needs some minutes and about 6 GB.
const scale = "quick" as "quick" | "paper";

// %%
import {
  type Adaptation,
  adapt,
  type Curve,
  convergence,
  crouzeixRaviart,
  errorIndicators,
  fibonacciSphereMesh,
  gradientError,
  gradientErrors,
  icosphereMesh,
  interpolate,
  leastSquaresWeights,
  levelSet,
  levelSetMesh,
  type ManufacturedProblem,
  type Mesh,
  manufactured,
  mapMesh,
  parametricMesh,
  plotEffectivity,
  plotLines,
  pppr,
  published,
  radialMap,
  recoveryOperator,
  refine,
  type Study,
  show,
  solveElliptic,
  sphere,
  squareMesh,
  submesh,
  valueError,
} from "superconvergence";

const paper = published("surface-crouzeix-raviart");
const dziuk = levelSet("(x - z^2)^2 + y^2 + z^2 - 1");
const ontoDziuk = "[x + z^2, y, z]";
const example1 = manufactured("x*y", { surface: dziuk, reaction: 1 });

const sample = solveElliptic(crouzeixRaviart(parametricMesh(icosphereMesh(4), ontoDziuk)), example1);
show([sample, pppr(sample)], {
  title: "u = xy on Dziuk's surface",
  titles: ["The solution", "The length of its recovered gradient"],
  name: "overview",
});

// %% [markdown]
// ## The method
//
// We solve $-\Delta_\Gamma u + u = f$ on a closed surface $\Gamma$, which is replaced by flat triangles $T$ with their
// vertices on it. The functions of $V_h$ are linear on each triangle, and continuous only at the midpoints of the edges,
// where the unknowns sit. With $p$ the projection onto $\Gamma$, the solution $u_h \in V_h$ satisfies
//
// $$\sum_T \int_T \nabla_T u_h \cdot \nabla_T v + u_h v = \sum_T \int_T (f \circ p) \, v \qquad \text{for all } v \in V_h.$$
//
// Nothing is integrated over the edges, and there is no penalty. The interpolant $\Pi_h u$ has the same **mean** over
// each edge as $u \circ p$.
//
// **The recovery** works at one midpoint $m$ at a time, and knows nothing of $\Gamma$:
//
// 1. The sum of the unit normals of the edge's two triangles gives a direction $\phi_3$. Complete it to an orthonormal
//    frame $\phi_1, \phi_2, \phi_3$, with coordinates $\xi, \eta, \zeta$ about $m$.
// 2. Take those two triangles and their neighbours across edges. As a rule they have 13 midpoints.
// 3. By least squares, fit one quadratic in $(\xi, \eta)$ to the heights $\zeta$ of these midpoints, and another to the
//    values of $u_h$. Call their gradients at the origin $s$ and $q$.
// 4. The surface gradient of the second fit on the graph of the first is
//
// $$G_h u_h(m) = (q_1 - t s_1) \, \phi_1 + (q_2 - t s_2) \, \phi_2 + t \, \phi_3, \qquad t = \frac{q \cdot s}{1 + s \cdot s}.$$
//
// These values define a field in $V_h^3$, which is `pppr(uh)`. Here is one patch, placed so that its frame is $x, y, z$.

// %%
const cap = mapMesh(squareMesh(3, "regular", { x: [-1.5, 1.5] }), "[x, y, cos(0.8*x) * cos(0.6*y)]");
const capSpace = crouzeixRaviart(cap);
const patch = recoveryOperator(capSpace, "pppr").stencil(capSpace.node(capSpace.nearestNode([0, 0, 1])));
const midpoints = patch.entries.map(({ point }) => [...point]);
const weights = leastSquaresWeights(
  midpoints.map(([x, y]) => [x, y]),
  2,
);
const c = weights.map((row) => row.reduce((sum, weight, j) => sum + weight * midpoints[j][2], 0));
const height = (x: number, y: number) => c[0] + c[1] * x + c[2] * y + c[3] * x * x + c[4] * x * y + c[5] * y * y;
const graph = mapMesh(squareMesh(12, "quadrilateral", { x: [-1.1, 1.1] }), (x, y) => [x, y, height(x, y)]);
show([submesh(cap, patch.cells), graph], {
  title: "In place of figure 1: the patch of an edge",
  titles: [`Its ${midpoints.length} midpoints`, "The quadratic surface fitted to them"],
  points: { midpoints },
  view: [1, -2, 2.5],
  name: "figure-1",
});

// %% [markdown]
// ## Example 1: Dziuk's surface
//
// The surface is $(x - z^2)^2 + y^2 + z^2 = 1$, and $u = xy$. Four errors are measured in $L^2$ over the flat triangles,
// with exact values taken at $p(x)$:
//
// | series | the paper's symbol | the norm of |
// | --- | --- | --- |
// | `l2` | $e$ | $u - u_h$ |
// | `gradient` | $De$ | $\nabla_\Gamma u - \nabla_T u_h$ |
// | `interpolant` | $D_i e$ | $\nabla_T (\Pi_h u - u_h)$ |
// | `recovered` | $D_r e$ | $\nabla_\Gamma u - G_h u_h$ |
//
// The paper's meshes are not published, so **all meshes here are ours, and only the orders can be compared**. We refine a
// mesh of the sphere and map it onto the surface. Starting from 243 vertices, every level has as many as the paper's.

// %%
const rule = { quadratureDegree: 4 };
const solve = (mesh: Mesh, problem: ManufacturedProblem) => solveElliptic(crouzeixRaviart(mesh), problem, rule);

function uniformStudy(start: Mesh, problem: ManufacturedProblem, rows: number): Study {
  const levels = Array.from({ length: rows }, (_, level) => level);
  return convergence(levels, (level) => {
    const uh = solve(refine(start, level), problem);
    const { gradient, recovered } = gradientErrors({ gradient: uh, recovered: pppr(uh) }, problem, rule);
    const interpolant = gradientError(uh, interpolate(uh.space, problem.exact, { quadratureDegree: 3 }), {
      quadratureDegree: 0,
    });
    return { h: uh.mesh.vertexCount ** -0.5, l2: valueError(uh, problem, rule), gradient, interpolant, recovered };
  });
}

const mesh1 = parametricMesh(fibonacciSphereMesh(243), ontoDziuk);
show([mesh1, solve(mesh1, example1)], {
  titles: ["Figure 2: our first mesh", "The solution on it, which jumps across edges"],
  name: "figure-2",
});
show(paper.table("table-1", uniformStudy(mesh1, example1, scale === "paper" ? 6 : 5)));

// %% [markdown]
// The orders 2 and 1 are those of the paper's theorems. The distance from the interpolant has order 1 only: $u_h$ is
// **not superclose** to $\Pi_h u$, which is how superconvergence is usually proved. Yet the recovered gradient converges
// faster than $\nabla_T u_h$.
//
// Over five rows its order falls from 1.75 to 1.56, short of the printed 1.9. That depends on the mesh. Inside a triangle of the first
// mesh, any two neighbouring cells nearly form a parallelogram. Along its edges they do not, and an error $O(h)$ in
// strips of width $h$ is $O(h^{3/2})$ in $L^2$. The icosphere has far fewer such seams, and gives the printed order on the
// meshes below. **This run is our addition.**

// %%
const regular = uniformStudy(parametricMesh(icosphereMesh(2), ontoDziuk), example1, 4);
show(regular.pick(["gradient", "recovered"]), { title: "Example 1 from an icosphere", name: "icosphere" });

// %% [markdown]
// ## Example 2: a surface with a sharp rim
//
// Again $u = xy$, now on
//
// $$\frac{x^2}{4} + y^2 + \frac{4 z^2}{\left(1 + \frac12 \sin \pi x\right)^2} = 1.$$

// %%
const rimmed = levelSet("x^2/4 + y^2 + 4*z^2 / (1 + sin(pi*x)/2)^2 - 1");
const example2 = manufactured("x*y", { surface: rimmed, reaction: 1 });
const mesh2 = parametricMesh(fibonacciSphereMesh(1153), "[2*x, y, z * (1 + sin(2*pi*x)/2) / 2]");
show(mesh2, { title: "Figure 3: our first mesh", view: [0.5, -2, 1.2], name: "figure-3" });
show(paper.table("table-2", uniformStudy(mesh2, example2, scale === "paper" ? 7 : 4)));

// %% [markdown]
// The high curvature costs no order. The recovered gradient again has an order of about 1.6 on our mesh,
// which falls to 1.51 by the last row of the paper's scale.
//
// ## Example 3: a singular solution
//
// Since $G_h u_h$ is much nearer to the true gradient than $\nabla_T u_h$ is, their difference estimates the error:
//
// $$\eta_T = \| G_h u_h - \nabla_T u_h \|_{L^2(T)}, \qquad \kappa = \frac{\bigl(\sum_T \eta_T^2\bigr)^{1/2}}{De}.$$
//
// Each step bisects the fewest triangles that hold 30% of $\sum \eta_T^2$, until there are over 20,000 unknowns. On the unit
// sphere, $u = \sin^\lambda \theta \, \sin \varphi$ has an unbounded gradient at both poles. We take $\lambda = 0.6$.

// %%
const adaptiveRun = (start: Mesh, problem: ManufacturedProblem) =>
  adapt(
    start,
    (mesh) => {
      const solution = solve(mesh, problem);
      const recovered = pppr(solution);
      const gradients = gradientErrors({ gradient: solution, recovered }, problem, rule);
      const errors = { l2: valueError(solution, problem, rule), ...gradients };
      return { solution, indicators: errorIndicators(solution, recovered, rule), errors };
    },
    { fraction: 0.3, maxDofs: 20_000 },
  );

const example3 = manufactured("y * (x^2 + y^2)^((0.6 - 1) / 2)", { surface: sphere(), reaction: 1 });
const run3 = adaptiveRun(icosphereMesh(2), example3);
show([run3.steps[0].mesh, run3.steps[14].mesh], {
  title: "Figure 4: adaptive meshes of the sphere",
  titles: ["The first", "After 14 steps"],
  view: [1, -1, 2],
  name: "figure-4",
});

// %%
/** A series of a study against the unknowns N, and a dashed line of the given order just under its end. */
function withSlope(study: Study, name: string, order: number): Record<string, Curve> {
  const [x, y] = [study.sizes, study.errors(name)];
  const [lastN, lastError] = [x[x.length - 1], y[y.length - 1] ?? 0];
  const line = { x: [lastN / 5, lastN], y: [5 ** order, 1].map((factor) => 0.75 * factor * lastError) };
  return { [name]: { x, y }, [`slope −${order}`]: { ...line, style: "dashed" } };
}

// %%
/** Shows the errors and the effectivity index of a run, and compares the orders over its last decade of unknowns. */
function report(run: Adaptation, figure: number, surface: string): void {
  const study = run.study.pick(["l2", "gradient", "recovered"]);
  const kappa = run.effectivity("gradient");
  const curves = {
    ...withSlope(study, "gradient", 0.5),
    ...withSlope(study, "recovered", 0.75),
    ...withSlope(study, "l2", 1),
  };
  const plots = [
    plotLines(curves, { xLabel: "unknowns", yLabel: "error", xLog: true, yLog: true, width: 500, height: 320 }),
    plotEffectivity(run, "gradient", { yLabel: "κ", width: 360, height: 320 }),
  ];
  show(plots, { titles: [`Figure ${figure}: the errors`, "The effectivity index"], name: `figure-${figure}-plots` });
  const decade = study.slice(study.sizes.findIndex((dofs) => dofs >= run.last.dofs / 10));
  show(paper.figure(`figure-${figure}`, decade.againstH(2)), { only: "table" });
  show(paper.values({ [`effectivity-${surface}`]: kappa[kappa.length - 1] ?? Number.NaN }, "The estimator"));
}
report(run3, 5, "sphere");

// %% [markdown]
// The mesh closes in on the poles, and the errors fall as they would for a smooth solution: with $N$ unknowns, $e$ like
// $N^{-1}$ and $De$ like $N^{-1/2}$. The recovered gradient is near $N^{-3/4}$, so $\kappa$ tends to 1.
//
// ## Example 4: a star
//
// Here the difficulty lies in the surface,
//
// $$400 \, (x^2 y^2 + y^2 z^2 + x^2 z^2) - (1 - x^2 - y^2 - z^2)^3 = 40.$$
//
// Each ray from the origin meets it once, so we bisect a mesh of the sphere and move its vertices along their rays. The paper
// names no solution; we take $u = xy$.

// %%
const star = levelSet("400*(x^2*y^2 + y^2*z^2 + x^2*z^2) - (1 - x^2 - y^2 - z^2)^3 - 40");
const example4 = manufactured("x*y", { surface: star, reaction: 1 });
const run4 = adaptiveRun(parametricMesh(icosphereMesh(3), radialMap(star)), example4);
show([run4.steps[0].mesh, run4.steps[12].mesh], {
  title: "Figure 6: adaptive meshes of the star",
  titles: ["The first", "After 12 steps"],
  name: "figure-6",
});
report(run4, 7, "star");

// %% [markdown]
// Refinement goes to the four spikes in the plane $z = 0$, where $u$ varies most, and $\kappa$ stays near 1.03.
//
// **Over the last decade the order of $De$ misses, by being too high;** the check holds only in the last steps.
// The run starts with 1920 unknowns, so its last
// decade still holds meshes that are only finding the shape of the spikes. Those steps gain much from few new unknowns, and
// raise all three fits. The last four steps show the order that remains: 1.0 for $De$, as the paper says. There the
// recovered gradient has orders between 1.3 and 1.7.
//
// ## A surface of your own (our addition)
//
// So far every mesh was the image of a sphere. `levelSetMesh` needs only the formula: it finds the surface, whatever its
// topology, and makes the edges shorter where it bends. Compare its star with the stretched triangles of figure 6.

// %%
const pretzel = levelSet("(x^2 * (1 - x^2) - y^2)^2 + z^2 - 0.02");
const meshed = [levelSetMesh(star, { size: 0.2 }), levelSetMesh(pretzel, { size: 0.1 })];
const genus = (mesh: Mesh) => 1 - (mesh.vertexCount - mesh.edges.count + mesh.cellCount) / 2;
show(meshed, {
  titles: meshed.map((mesh) => `Genus ${genus(mesh)}, with ${mesh.vertexCount} vertices`),
  name: "level-set-meshes",
});
const own = uniformStudy(meshed[1], manufactured("x*y + z", { surface: pretzel, reaction: 1 }), 3);
show(own, { title: "u = xy + z on the surface of genus 2", only: "table", name: "genus-2" });

// %% [markdown]
// ## Where we differ from the paper
//
// **To the printed digits:** nothing, as no mesh is published. **In rate only:** tables 1 and 2, and figures 5 and 7.
//
// **Not reproduced on the meshes of our tables:** the order 1.9 of the recovered gradient. We get 1.5 to 1.75 there, and
// the comparison accepts any order from 1.45. The run from an icosphere does reach 1.9.
//
// **Met in part:** the order of $De$ on the star, which is 1.30 over the last decade of unknowns, and 1 only in its later steps.
//
// **Our corrections:**
//
// - The column headed "Dof" counts vertices: it grows as $V \to 4V - 6$. There are $3V - 6$ unknowns.
// - The source of example 3 is printed with the factor $2 + \lambda + \lambda^2$. Its solution needs $1 + \lambda + \lambda^2$;
//   here the source is derived from $u$.
// - The mean of two unit normals is not a unit vector, so we normalise it.
// - The numerator of $\kappa$ in (6.1) must be the estimator.
//
// **Our choices:**
//
// - The formulas of the first two surfaces are not printed. They are those of Dong and Guo's paper on
//   [recovery on manifolds](06-pppr-manifolds.ipynb).
// - The paper projects new vertices onto the surface. We refine on the sphere and map them.
// - $De$ compares with $\nabla_\Gamma u$ at $p(x)$, as $D_r e$ does. The paper writes the gradient of $u \circ p$ within the
//   triangle, which changes the constant but not the order.
// - Both fits include the midpoint $m$ itself, and have a free constant term.
// - $\lambda$, the marked share of 30%, where the adaptive runs stop, the solution on the star, and the quadrature rules.
//
// ## Things to try
//
// 1. In example 1, recover from the exact values at the midpoints,
//    `interpolate(uh.space, problem.exact, { quadratureDegree: 1 })`. Is it the recovery or $u_h$ that loses the order?
// 2. Put `lagrange` in place of `crouzeixRaviart`. Which element is superclose to its interpolant, and which has the smaller
//    recovered error for the same number of unknowns?
// 3. Predict the order of $De$ in example 3 under uniform refinement, for a few $\lambda$. Check it with `uniformStudy`.
// 4. Continue example 4 to 60,000 unknowns, or start it from `meshed[0]`. Which orders settle, and which does not?
