// %% [markdown]
// # Parametric polynomial preserving recovery on surfaces
//
// G. Dong and H. Guo, *Parametric polynomial preserving recovery on manifolds*, SIAM Journal on Scientific Computing
// 42(3), A1885–A1912, 2020.
//
// A triangulated surface does not know its own tangent planes, and a gradient recovered in the wrong plane is wrong.
// Parametric polynomial preserving recovery (PPPR) fits the **surface** as well as the solution, and so reaches order
// $h^2$ with no exact normals and no symmetry of the mesh.

// %% tags=["parameters"]
// "quick" goes to 51,200 unknowns on the torus and 73,666 on the second surface; "paper" to 3,276,800 and 1,178,626.
const scale = "quick" as "quick" | "paper";

// %%
import {
  type Adaptation,
  adapt,
  convergence,
  errorIndicators,
  type Field,
  fibonacciSphereMesh,
  gradientError,
  gradientErrors,
  icosphereMesh,
  interpolate,
  lagrange,
  levelSet,
  type ManufacturedProblem,
  type Mesh,
  manufactured,
  parametricMesh,
  plotConvergence,
  plotEffectivity,
  pppr,
  ppr,
  published,
  refine,
  type Surface,
  show,
  simpleAverage,
  solveElliptic,
  sphere,
  torus,
  torusMesh,
  valueError,
  weightedAverage,
  zz,
} from "superconvergence";

const paper = published("pppr-manifolds");
const doughnut = torus(4, 1);
const example1 = manufactured("x - y", { surface: doughnut, mean: 0 });

const sample = solveElliptic(lagrange(torusMesh(160, 80, "chevron"), 1), example1);
const exactGradient = interpolate(sample.space, example1.gradient);
show([ppr(sample).minus(exactGradient), pppr(sample).minus(exactGradient)], {
  title: "The error of the recovered gradient on a torus, from the mesh alone",
  titles: ["PPR in an averaged tangent plane", "PPPR"],
  range: [0, 0.012],
  maxTriangles: 0,
  name: "overview",
});

// %% [markdown]
// Both pictures come from one solution and use the same approximate normals. On the left, the error of those normals
// goes straight into the gradient. On the right it has been fitted away.
//
// ## The method
//
// We solve $-\Delta_\Gamma u + c\,u = f$ on a closed surface $\Gamma$, with continuous linear elements on flat triangles.
// At a vertex $x_i$, average the normals $n_T$ of its triangles, $\varphi_3 \parallel \sum_T |T|^2 n_T$, and complete an
// orthonormal frame. Each neighbour then has two coordinates and a height:
//
// $$x_j - x_i = \xi_j \varphi_1 + \eta_j \varphi_2 + \zeta_j \varphi_3.$$
//
// Fit two quadratics in $(\xi, \eta)$ by least squares, one to the heights $\zeta_j$ and one to the differences
// $u_h(x_j) - u_h(x_i)$. Both are **anchored**: they have no constant term, so they pass through the vertex. Call their
// gradients at the origin $s$ and $p$, as vectors in the plane of $\varphi_1$ and $\varphi_2$. The fitted surface has the
// normal $\varphi_3 - s$, and the gradient of the fitted function on it is $p$ less its part along that normal:
//
// $$G_h u_h(x_i) = p + \frac{p \cdot s}{1 + s \cdot s} \, (\varphi_3 - s).$$
//
// A surface gradient does not depend on the parametrization. So $\varphi_3$ may be off by $O(h)$: the slope $s$ measures
// that tilt and takes it out. Between the vertices $G_h u_h$ is linear.

// %%
const coarse = torusMesh(20, 10, "chevron");
const centre = coarse.nearestVertex([0, -4.8, 0.6]);
const neighbours = coarse.cellsAt(centre).flatMap((cell) => coarse.cellVertices(cell));
show(coarse, {
  title: "A patch of the chevron mesh is not symmetric",
  highlight: { patch: coarse.cellsAt(centre) },
  points: { samples: [...new Set(neighbours)].map((vertex) => coarse.vertex(vertex)) },
  name: "patch",
});

// %% [markdown]
// The paper compares PPPR with five recoveries. Its symbols are in brackets.
//
// - **PPR** stops at $G_h u_h = p$. It uses either the exact normal (r1), or the averaged one (r3). PPPR is r2.
// - The **simple** and the **weighted average** (SA, WA) are means of the triangles' gradients, the second by area.
// - **ZZ** fits a linear function of $(\xi, \eta)$ to those gradients at the centroids, and drops its part along $\varphi_3$.
//
// Errors are $L^2$ norms over the flat triangles, against the exact gradient at the point's projection onto $\Gamma$.
// `gradient` is the error of $\nabla u_h$ itself, and `supercloseness` is $\|\nabla (u_I - u_h)\|$ for the interpolant
// $u_I$. Orders are in $h = N^{-1/2}$, for $N$ vertices; in the tables $N$ is called the level.

// %%
const recoveries = (uh: Field, surface: Surface) => ({
  "ppr-exact-normal": ppr(uh, { normal: surface }),
  pppr: pppr(uh),
  "ppr-averaged-normal": ppr(uh, { anchored: true }),
  "simple-average": simpleAverage(uh),
  "weighted-average": weightedAverage(uh),
  zz: zz(uh),
});

/** The load is the mass matrix times the values of f at the vertices. */
function solveWithNodalSource(mesh: Mesh, problem: ManufacturedProblem): Field {
  const space = lagrange(mesh, 1);
  return solveElliptic(space, { ...problem, source: interpolate(space, problem.source) });
}
const supercloseness = (uh: Field, problem: ManufacturedProblem) =>
  gradientError(uh, interpolate(uh.space, problem.exact), { quadratureDegree: 0 });

// %% [markdown]
// ## Example 1: a torus
//
// The radii are 4 and 1, $c = 0$, and $u = x - y$; the mean of $u_h$ is set to zero. The mesh is a grid of
// $2n \times n$ cells in the two angles, whose diagonals change direction from one column to the next.

// %%
function torusSolution(vertices: number): Field {
  const n = Math.sqrt(vertices / 2);
  return solveWithNodalSource(torusMesh(2 * n, n, "chevron"), example1);
}
const onTorus = torusSolution(800);
show([onTorus.mesh, onTorus], { titles: ["Figure 2: the mesh of 800 vertices", "The solution"], name: "figure-2" });

// %%
const torusSizes = Array.from({ length: scale === "paper" ? 8 : 5 }, (_, k) => 200 * 4 ** k);
const table3 = convergence(torusSizes, (vertices) => {
  const uh = torusSolution(vertices);
  return {
    h: uh.space.dofCount ** -0.5,
    supercloseness: supercloseness(uh, example1),
    ...gradientErrors({ gradient: uh, ...recoveries(uh, doughnut) }, example1, { quadratureDegree: 6 }),
  };
});
show(paper.table("table-3", table3), { slopes: [1, 2] });

// %% [markdown]
// The solution is superclose to the interpolant, so a good recovery can have order 2. PPR gets it with the exact
// normals, and PPPR without them, for an error that is 6% larger. The other four start well and fall back to order 1.
//
// ### What the normal is worth (our addition)
//
// The paper's text gives ZZ the exact normals, but its column is that of the averaged ones. Here are both. We also try
// the plain mean of the triangles' normals in place of the weights $|T|^2$.

// %%
const normalStudy = convergence(torusSizes.slice(0, 5), (vertices) => {
  const uh = torusSolution(vertices);
  const variants = {
    "ZZ, averaged": zz(uh),
    "ZZ, exact": zz(uh, { normal: doughnut }),
    "PPR, plain mean": ppr(uh, { anchored: true, areaPower: 0 }),
    "PPPR, plain mean": pppr(uh, { areaPower: 0 }),
  };
  return { h: uh.space.dofCount ** -0.5, ...gradientErrors(variants, example1, { quadratureDegree: 6 }) };
});
show(normalStudy, { title: "Other normals on the torus", only: "table", name: "normals" });

// %% [markdown]
// With exact normals ZZ's error at 51,200 vertices is less than half of the printed one, so table 3 is a little unfair to it. Its
// order is falling all the same, because the patch is not symmetric. Other weights do not rescue PPR, and PPPR hardly
// notices them.
//
// ## Example 2: a surface with a sharp rim
//
// $$\frac{x^2}{4} + y^2 + \frac{4 z^2}{(1 + \frac12 \sin \pi x)^2} = 1, \qquad u = xy, \qquad c = 0.$$
//
// The paper's meshes are not published, so **these are ours**, and only the orders can be compared. We triangulate a
// spiral of 1153 points on the unit sphere, refine it there, and map it onto the surface. That gives the printed numbers
// of vertices.

// %%
const wavy = levelSet("x^2/4 + y^2 + 4*z^2 / (1 + sin(pi*x)/2)^2 - 1");
const example2 = manufactured("x*y", { surface: wavy, mean: 0 });
const wavyMesh = parametricMesh(fibonacciSphereMesh(1153), "[2*x, y, z * (1 + sin(2*pi*x)/2) / 2]");

const onWavy = solveWithNodalSource(refine(wavyMesh), example2);
show([onWavy.mesh, onWavy, pppr(onWavy).minus(interpolate(onWavy.space, example2.gradient))], {
  titles: ["Figure 3: our mesh of 4606 vertices", "The solution", "The error of PPPR"],
  columns: 2,
  maxTriangles: 0,
  name: "figure-3",
});

// %%
// A refinement turns N vertices into 4N - 6.
const wavySizes = Array.from({ length: scale === "paper" ? 6 : 4 }, (_, k) => 2 + (wavyMesh.vertexCount - 2) * 4 ** k);
const atVertices: Record<string, number>[] = [];
const table4 = convergence(wavySizes, (_, times) => {
  const uh = solveWithNodalSource(refine(wavyMesh, times), example2);
  const [h, recovered] = [uh.space.dofCount ** -0.5, recoveries(uh, wavy)];
  atVertices.push({ h, ...gradientErrors(recovered, interpolate(uh.space, example2.gradient), { norm: "max" }) });
  return {
    h,
    supercloseness: supercloseness(uh, example2),
    ...gradientErrors({ gradient: uh, ...recovered }, example2, { quadratureDegree: 4 }),
  };
});
show(paper.table("table-4", table4), { slopes: [1, 2] });

// %% [markdown]
// A mesh that is refined by midpoints is nearly symmetric at most vertices, so in $L^2$ all six recoveries superconverge.
// Our errors lie below the printed ones, as our map crowds the vertices at the rim. The vertices where the symmetry fails
// show in the largest error.

// %%
const table5 = convergence(wavySizes, (_, row) => atVertices[row]);
show(paper.table("table-5", table5), { slopes: [1, 2] });

// %% [markdown]
// PPPR and PPR with exact normals end with less than half the error of the other four, which soon have order 1. But
// their own order drops too: at the paper's scale it is 1.03 and 1.02 in the last step, where **the paper has 1.7**. To
// see whether the recovery is at fault, we give it the exact values at the vertices in place of $u_h$.

// %%
const fromExactValues = convergence(wavySizes, (_, times) => {
  const space = lagrange(refine(wavyMesh, times), 1);
  const error = pppr(interpolate(space, example2.exact)).minus(interpolate(space, example2.gradient));
  return {
    h: space.dofCount ** -0.5,
    "from u_I": valueError(error, 0, { norm: "max" }),
    "from u_h": atVertices[times].pppr,
  };
});
show(fromExactValues, { title: "The largest error of PPPR (our addition)", only: "table", name: "exact-values" });

// %% [markdown]
// From exact values PPPR has order 2 at every vertex. So the loss lies in $u_h$: on our meshes it is superclose to the
// interpolant in $L^2$, but not at every point.
//
// ## Example 3: adaptivity at two singular points
//
// On the unit sphere, with the polar angle $\theta$ and the longitude $\psi$, the gradient of
// $u = \sin^\lambda \theta \, \sin \psi$ is unbounded at the poles. The paper does not give $\lambda$; we take 0.6.
//
// The indicator of a triangle is $\eta_T = \|G_h u_h - \nabla u_h\|_T$, with PPPR. Each step marks the fewest triangles
// that hold 30% of $\sum \eta_T^2$, bisects them, and puts the new vertices on the surface. The effectivity index
// $\kappa$ is $(\sum \eta_T^2)^{1/2}$ over the true error. Here the load is integrated by a rule of degree 4, since $f$ is
// infinite at two vertices.

// %%
function adaptive(start: Mesh, problem: ManufacturedProblem): Adaptation {
  const estimate = (mesh: Mesh) => {
    const solution = solveElliptic(lagrange(mesh, 1), problem, { quadratureDegree: 4 });
    const G = pppr(solution);
    const errors = gradientErrors({ gradient: solution, pppr: G }, problem, { quadratureDegree: 4 });
    return { solution, indicators: errorIndicators(solution, G, { quadratureDegree: 2 }), errors };
  };
  return adapt(start, estimate, { fraction: 0.3, maxDofs: 30_000 });
}

const example3 = manufactured("lambda = 0.6; y * (x^2 + y^2)^((lambda - 1)/2)", { surface: sphere(), mean: 0 });
const onSphere = adaptive(icosphereMesh(2), example3);
show([onSphere.steps[0].mesh, onSphere.steps[18].mesh], {
  titles: ["Figure 4: the first mesh", "After 18 steps"],
  view: [1, -1, 2],
  name: "figure-4",
});

// %%
function showRates(id: string, run: Adaptation, limit: string): void {
  const errors = run.study.pick(["gradient", "pppr"]);
  const plots = [
    plotConvergence(errors, { slopes: [0.5, 1], width: 460 }),
    plotEffectivity(run, "gradient", { yLabel: "κ", width: 400 }),
  ];
  show(plots, {
    titles: [`${id.replace("figure-", "Figure ")}: the errors`, "The effectivity index"],
    name: `${id}-curves`,
  });
  const lastDecade = errors.slice(errors.sizes.findIndex((dofs) => 10 * dofs >= run.last.dofs));
  show(paper.figure(id, lastDecade.againstH(2)), { only: "table" });
  show(paper.values({ [limit]: run.last.estimator / (run.last.errors?.gradient ?? NaN) }, "The limit of κ"));
}
showRates("figure-5", onSphere, "effectivity-sphere");

// %% [markdown]
// In spite of the poles, the error falls like $N^{-1/2}$, the best that linear elements can do. The recovered gradient
// converges faster, and that is why $\kappa$ tends to 1. Over the last decade of $N$ its order in $h$ is 1.8, **below the 2
// that the paper states**.
//
// ## Example 4: adaptivity on Dziuk's surface
//
// $$(x - z^2)^2 + y^2 + z^2 = 1, \qquad u = \exp\Bigl(\frac{1}{1.85 - (x - 0.2)^2}\Bigr) \sin y, \qquad c = 1.$$
//
// The surface is a sheared sphere. We bisect on the sphere, and shear the new vertices.

// %%
const dziuk = levelSet("(x - z^2)^2 + y^2 + z^2 - 1");
const example4 = manufactured("exp(1 / (1.85 - (x - 0.2)^2)) * sin(y)", { surface: dziuk, reaction: 1 });
const onDziuk = adaptive(parametricMesh(fibonacciSphereMesh(243), "[x + z^2, y, z]"), example4);
show([onDziuk.steps[0].mesh, onDziuk.steps[12].mesh], {
  titles: ["Figure 6: our first mesh", "After 12 steps"],
  view: [0.3, -1, 0.3],
  name: "figure-6",
});
showRates("figure-7", onDziuk, "effectivity-dziuk");

// %% [markdown]
// The mesh is refined most near $x = -1$, where $u$ is steep, and at the two tips, where the surface bends sharply.
// Again the recovered gradient superconverges, and $\kappa$ tends to 1.
//
// ## Where we differ from the paper
//
// **To the printed digits:** table 3. **In rate only:** tables 4 and 5 and figures 5 and 7, whose meshes are not published.
// On our mesh the recovered errors of tables 4 and 5 are several times smaller than the printed ones.
//
// **Not reproduced:**
//
// - The order 1.7 of PPPR and of PPR with exact normals in the last two rows of table 5. At the paper's scale their checks
//   pass only by the slope over all six rows.
// - The order 2 of the recovered gradient in figure 5. Its check passes only because it accepts any order from 1.6 up.
//
// **Table 3 needs these readings,** which the text leaves out or contradicts:
//
// - The load is the mass matrix times the values of $f$ at the vertices.
// - The diagonals alternate along the large circle, which has twice as many cells as the small one.
// - The patch is the ring of triangles at the vertex. The text has a ball whose radius is the longest edge there.
// - The normals are weighted by the square of the area, where the text suggests the area.
// - PPR is anchored with the averaged normal, and free with the exact one.
// - ZZ uses the averaged normal, where the text has the exact one.
// - The errors are integrated by a rule of degree 6.
//
// **Our choices:**
//
// - The first meshes of examples 2 to 4, the exponent $\lambda$, and the end of the adaptive runs at 30,000 unknowns.
// - Our vertices lie on the surface. In example 2 the paper's are slightly off it, which it gives as the reason that
//   PPPR beats the exact normals there.
//
// ## Things to try
//
// 1. On the torus, use the pattern `"regular"`. Which recoveries regain order 2, and which symmetry gives it to them?
// 2. Recover the position itself: `pppr(interpolate(space, "[x, y, z]"))`. Show that the result is a projector at every
//    vertex, and read a normal off it. What is that normal's order of accuracy?
// 3. With `mapMesh`, move the torus's vertices along the normal by $h^2$ times a smooth function, and then by $\pm h^2$ at
//    random. Which of the two costs PPPR its order?
// 4. Drive example 3 with `zz` in place of `pppr`. Does $\kappa$ still tend to 1?
