// %% [markdown]
// # Superconvergence of mixed and nonconforming elements
//
// Y. Li, *Some superconvergence estimates of mixed and nonconforming finite element methods*, PhD thesis, University of
// California San Diego, 2019.
//
// On a mesh whose neighbouring triangles mostly form parallelograms, the flux or the bending moment of a mixed method
// is much closer to its interpolant than to the truth, so a local fit or average gains up to one order. Nonconforming
// elements inherit this, because each is a mixed method in disguise.

// %% tags=["parameters"]
// Both scales compute every printed row. "paper" adds a finer mesh to our own tests of chapter 4.
const scale = "quick" as "quick" | "paper";

// %%
import {
  type Adaptation,
  adapt,
  assembleLoad,
  assembleMatrix,
  type BilinearForm,
  bisectLongestEdges,
  brezziDouglasMarini,
  convergence,
  correctedFlux,
  crouzeixRaviart,
  delaunayPolygonMesh,
  discontinuous,
  dot,
  edgeAverage,
  errorIndicators,
  type Field,
  type FormPoint,
  formula,
  gridMesh,
  hellanHerrmannJohnson,
  integrate,
  interpolate,
  jump,
  l2Projection,
  lagrange,
  type Measurements,
  Mesh,
  manufactured,
  manufacturedPlate,
  matrixDot,
  mean,
  morley,
  plotLines,
  published,
  rannacherTurek,
  raviartThomas,
  recoverFlux,
  redGreenBlue,
  refine,
  SparseMatrix,
  type Study,
  show,
  solveElliptic,
  solveLinear,
  solveMixed,
  solvePlate,
  squareMesh,
  valueError,
  vertexAverage,
} from "superconvergence";

const paper = published("mixed-nonconforming");
const nu = 0.3;
const material = { poissonRatio: nu, rigidity: 1 / (1 - nu ** 2) };
const plate = manufacturedPlate("exp(x + y) * x^2 * (x - 1)^2 * sin(pi*y)^2", material);

const example = solvePlate(hellanHerrmannJohnson(squareMesh(32)), plate).moments;
const errorByCell = (field: Field) => ({
  mesh: field.mesh,
  values: errorIndicators(field, interpolate(lagrange(field.mesh, 3), plate.moments)),
});
show([example, recoverFlux(example)].map(errorByCell), {
  title: "A clamped plate: the error of the bending moments on each triangle",
  titles: ["As computed", "Recovered"],
  log: true,
  range: [1e-4, 1e-1],
  width: 300,
  name: "overview",
});

// %% [markdown]
// Recovery needs no further solve, yet it divides the error on this mesh by more than six, and by more on finer ones.
//
// ## Chapter 2: fluxes
//
// The mixed method for $-\Delta u + cu = f$ seeks the flux $p = \nabla u$ in the Raviart–Thomas space $RT_r$, and $u$
// among discontinuous polynomials of degree $r$. The unknowns $N(p)$ of a flux are moments of $p \cdot n$ on the edges,
// and of $p$ on the triangles. The interpolant $\Pi_h p$ has the same ones as $p$. There are two recoveries:
//
// - **The fit $R_h$.** At each vertex $z$, find the vector polynomial $q_z$ of degree $r + 1$ that minimises
//   $\sum_N \bigl(N(q_z) - N(p_h)\bigr)^2$ over the unknowns of the triangles round $z$, and blend these by the hat
//   functions. A patch at the boundary grows to at least 8 triangles. The notebook `raviart-thomas` has the details.
// - **The edge average $K_h$.** An interior midpoint gets the mean of its two values. A midpoint $m$ on the boundary is
//   extrapolated along a line of interior ones: $K_h(m) = 2K_h(m') - K_h(m'')$.
//
// Either turns **supercloseness**, a small $\|\Pi_h p - p_h\|$, into a small error. All norms are in $L^2$.
//
// The first problem has $c = 1$ and $u = e^{x+y}$ on a triangle. The thesis only draws its Delaunay mesh, so **this one
// is ours**, with 150 triangles too. It is refined regularly, or by cutting every triangle's longest edge.

// %%
const corners = [0, 1, 2].map((i) => [[-1, 1, 0][i], [-1, -1, 1][i]]);
const delaunay = delaunayPolygonMesh(corners, [10, 12, 12], { freePoints: 59 });
const regularMeshes = (start: Mesh) => [0, 1, 2, 3, 4].map((times) => refine(start, times));
const cutMeshes = [delaunay];
while (cutMeshes.length < 6) cutMeshes.push(redGreenBlue(cutMeshes[cutMeshes.length - 1], undefined, { cut: "one" }));
show([delaunay, refine(delaunay), cutMeshes[2]], {
  titles: ["Figure 2.2: our first mesh", "Figure 2.3: refined regularly", "Longest edges cut twice"],
  name: "figures-2.2-2.3",
});

// %% [markdown]
// A table's `level` is its number of triangles, and $h = (\text{triangles})^{-1/2}$. Under each table the thesis prints
// least squares orders, in this chapter against $(\text{unknowns})^{-1/2}$. We compare those after the last table.

// %%
/** A study against h with a row for each mesh, and its least squares orders from one row on. */
function tabulate(meshes: Mesh[], measure: (mesh: Mesh, row: number) => Measurements) {
  const rows = meshes.map((mesh, row) => ({ h: mesh.cellCount ** -0.5, ...measure(mesh, row) }));
  const triangles = meshes.map((mesh) => mesh.cellCount);
  const studyAgainst = (against: "h" | "dofs") => convergence(triangles, (_, row) => rows[row], { against });
  const orders = (against: "h" | "dofs", from: number) => {
    const fitted = studyAgainst(against).slice(from).orderOfEach("all");
    return Object.values(fitted).map((order) => order * (against === "h" ? 1 : 2));
  };
  return { study: studyAgainst("h"), orders };
}

// %%
const reactive = manufactured("exp(x + y)", { reaction: 1 });
const fluxTable = (meshes: Mesh[], r: number) =>
  tabulate(meshes, (mesh) => {
    const { flux, potential } = solveMixed(raviartThomas(mesh, r), reactive);
    return {
      dofs: flux.space.dofCount + potential.space.dofCount,
      error: valueError(flux, reactive.flux),
      superclose: valueError(flux, interpolate(flux.space, reactive.flux)),
      recovered: valueError(recoverFlux(flux), reactive.flux),
      ...(r === 0 && { averaged: valueError(edgeAverage(flux), reactive.flux) }),
    };
  });
const [table21, table22] = [0, 1].map((r) => fluxTable(regularMeshes(delaunay), r));
show(paper.table("table-2.1", table21.study), { slopes: [1, 1.5, 2] });
show(paper.table("table-2.2", table22.study), { slopes: [2, 2.5] });

// %% [markdown]
// Regular refinement makes parallelograms everywhere but along the edges of the first mesh. So $RT_0$ is superclose by
// nearly one order and $RT_1$ by half of one, and the fit follows. The edge average gains only half an order: it is
// exact for linear fields only where the two triangles do form a parallelogram.
//
// Cutting longest edges leaves almost no parallelograms.

// %%
const [table23, table24] = [0, 1].map((r) => fluxTable(cutMeshes, r));
show(paper.table("table-2.3", table23.study), { slopes: [1] });
show(paper.table("table-2.4", table24.study), { slopes: [2] });

// %% [markdown]
// Supercloseness is gone, and with it the gain of $K_h$. The fit still gains about half an order on these meshes, which
// no theorem of the thesis explains.
//
// ### A negative result: Brezzi–Douglas–Marini
//
// $BDM_1$ has all linear fluxes, and the edge unknowns of $RT_1$ alone. Here $c = 0$, and the mesh is the same triangle,
// refined 3 to 7 times. The printed digits need another patch at the boundary: a vertex's own triangles, with those of
// the nearest interior vertex of lowest number. That number counts each refinement's midpoints in the order of their
// edges' ends, as `numbers` does.

// %%
let uniform = { mesh: new Mesh({ points: corners, cells: [[0, 1, 2]] }), numbers: [0, 2, 1] };
const uniforms = Array.from({ length: 7 }, () => {
  const { mesh, numbers } = uniform;
  const keys = Array.from({ length: mesh.edges.count }, (_, edge) => {
    const [a, b] = [0, 1].map((end) => numbers[mesh.edges.vertices[2 * edge + end]]);
    return Math.min(a, b) * mesh.vertexCount + Math.max(a, b);
  });
  const place = new Map([...keys].sort((a, b) => a - b).map((key, k) => [key, mesh.vertexCount + k]));
  uniform = { mesh: refine(mesh), numbers: [...numbers, ...keys.map((key) => place.get(key) as number)] };
  return uniform;
}).slice(2);

const borrowedPatch = (mesh: Mesh, numbers: number[]) => (vertex: number) => {
  let near = [vertex];
  while (near.every((v) => mesh.onBoundary[v]))
    near = near.flatMap((v) => mesh.cellsAt(v).flatMap((cell) => mesh.cellVertices(cell)));
  const [lender] = near.filter((v) => !mesh.onBoundary[v]).sort((a, b) => numbers[a] - numbers[b]);
  return [...new Set([...mesh.cellsAt(vertex), ...mesh.cellsAt(lender)])];
};

// %%
const poisson = manufactured("exp(x + y)");
const table25 = tabulate(
  uniforms.map(({ mesh }) => mesh),
  (mesh, row) => {
    const { flux, potential } = solveMixed(brezziDouglasMarini(mesh), poisson, { boundaryDegree: 3 });
    const interpolant = interpolate(flux.space, poisson.flux);
    const patch = borrowedPatch(mesh, uniforms[row].numbers);
    const norm = { quadratureDegree: 5 };
    return {
      dofs: flux.space.dofCount + potential.space.dofCount,
      error: valueError(flux, poisson.flux, norm),
      superclose: valueError(flux, interpolant, norm),
      "recovered-interpolant": valueError(recoverFlux(interpolant, { patch }), poisson.flux, norm),
      recovered: valueError(recoverFlux(flux, { patch }), poisson.flux, norm),
    };
  },
);
show(paper.table("table-2.5", table25.study), { slopes: [2, 3.5] });

// %% [markdown]
// The fit recovers the interpolant with order 3.4. But $p_h$ is no closer to the interpolant than to $p$, so recovery
// gains nothing. These are the orders printed under the five tables, column by column:

// %%
show(
  paper.values({
    "table-2.1-orders": table21.orders("dofs", 1),
    "table-2.2-orders": table22.orders("dofs", 0),
    "table-2.3-orders": table23.orders("dofs", 1),
    "table-2.4-orders": table24.orders("dofs", 1),
    "table-2.5-orders": table25.orders("dofs", 0),
  }),
);

// %% [markdown]
// ### Adaptivity at a notch
//
// Cut a wedge of angle $\omega = \pi/24$ out of $(-1, 1)^2$. With $k = \pi/(2\pi - \omega)$, the solution of
// $-\Delta u = 1$ is $u = \rho^k \sin k\theta - \rho^2/4$, and its flux is unbounded at the tip. The indicator is
// $\|R_h p_h - p_h\|$ on each triangle. The first mesh, the marking (0.3 of the squared sum) and the red-green-blue
// refinement are **our choices**.

// %%
const notch = manufactured(`
  w = pi/24; k = pi / (2*pi - w); rho = hypot(x, y)
  theta = mod(atan2(y, x) + w/2, 2*pi) - w/2
  rho^k * sin(k*theta) - rho^2/4`);
const rim = [1, 1, 0, -1, -1, -1, 0, 1].map((x, i) => [x, [0, 1, 1, 1, 0, -1, -1, -1][i]]);
const fan = (points: number[][]) =>
  new Mesh({ points: [[0, 0], ...points], cells: points.slice(1).map((_, i) => [0, i + 1, i + 2]) });
const notched = refine(fan([...rim, [1, -Math.tan(Math.PI / 24)]]));
const atCorner = { singularities: [[0, 0]] };

const notchRun = (r: number, maxDofs: number) =>
  adapt(
    notched,
    (mesh) => {
      const { flux, potential } = solveMixed(raviartThomas(mesh, r), { source: 1, dirichlet: notch.exact });
      const fitted = recoverFlux(flux);
      const [error, recovered] = [flux, fitted].map((field) => valueError(field, notch.flux, atCorner));
      const dofs = flux.space.dofCount + potential.space.dofCount;
      return { solution: flux, indicators: errorIndicators(flux, fitted), errors: { dofs, error, recovered } };
    },
    { fraction: 0.3, refine: redGreenBlue, maxDofs },
  );

// %%
const [rt0, rt1] = [notchRun(0, 20_000), notchRun(1, 35_000)];
const meshWith = (run: Adaptation, triangles: number) =>
  (run.steps.find(({ mesh }) => mesh.cellCount >= triangles) ?? run.last).mesh;
show([uniforms[0].mesh, notched, meshWith(rt0, 500), meshWith(rt1, 500)], {
  titles: ["Figure 2.4: the mesh for BDM1", "Our first notched mesh", "Figure 2.7: graded for RT0", "Graded for RT1"],
  name: "figures-2.4-2.7",
});
show(paper.figure("figure-2.5", rt0.study), { only: "plot", slopes: [0.5] });
show(paper.figure("figure-2.6", rt1.study), { only: "plot", slopes: [1] });

// %% [markdown]
// The errors fall at the best rates that the elements allow, $N^{-1/2}$ and $N^{-1}$, and the recovered flux faster.
// That is why the estimator's curve merges with the error's.
//
// ## Chapter 3: plates
//
// A clamped plate under the load $f$ has the deflection $u$ and the moments $\sigma$, with
//
// $$\sigma = \mathcal{A}\nabla^2 u, \qquad \operatorname{div}\operatorname{div}\sigma = f, \qquad
// \mathcal{A}\tau = \frac{(1 - \nu)\tau + \nu \operatorname{tr}(\tau) I}{1 - \nu^2}, \qquad \nu = 0.3.$$
//
// The Hellan–Herrmann–Johnson (HHJ) method takes $\sigma_h$ constant on each triangle, with one unknown $n \cdot \sigma n$
// on each edge, and $u_h$ continuous and linear. With $b(\tau, v) = \sum_T \int_{\partial T} (n \cdot \tau n)\, \partial_n v$,
//
// $$(\mathcal{A}^{-1}\sigma_h, \tau) + b(\tau, u_h) = 0, \qquad b(\sigma_h, v) = -(f, v).$$
//
// The interpolant $\pi_h \sigma$ has the edge means of $n \cdot \sigma n$. **$R_h$** fits a symmetric linear tensor to the
// unknowns of each vertex's patch. **$G_h$** is the $L^2$ projection onto continuous linear tensors. The norm is
// Frobenius's, and $u = e^{x+y} x^2 (x-1)^2 \sin^2 \pi y$.

// %%
const project = (moments: Field) => l2Projection(lagrange(moments.mesh, 1), moments, { quadratureDegree: 1 });
const momentTable = (meshes: Mesh[]) =>
  tabulate(meshes, (mesh) => {
    const { moments } = solvePlate(hellanHerrmannJohnson(mesh), plate);
    const error = (field: Field) => valueError(field, plate.moments, { quadratureDegree: 5 });
    return {
      error: error(moments),
      projected: error(project(moments)),
      recovered: error(recoverFlux(moments)),
      superclose: valueError(moments, interpolate(moments.space, plate.moments)),
    };
  });
const square = [0, 1, 1, 0].map((x, i) => [x, [0, 0, 1, 1][i]]);
const unstructured = delaunayPolygonMesh(square, 7, { freePoints: 61 });
const lShape = refine(fan(rim.slice(0, 7)), 2);
show([squareMesh(8), unstructured, lShape], {
  titles: ["Figure 3.1: uniform", "Our Delaunay mesh", "Our first L-shaped mesh"],
  name: "figure-3.1",
});

// %%
const table31 = momentTable([8, 16, 32, 64, 128].map((n) => squareMesh(n)));
const table32 = momentTable(regularMeshes(unstructured));
show(paper.table("table-3.1", table31.study), { slopes: [1, 1.5, 2] });
show(paper.table("table-3.2", table32.study), { slopes: [1, 1.5, 2] });
show(paper.values({ "table-3.1-orders": table31.orders("h", 1), "table-3.2-orders": table32.orders("h", 1) }));

// %% [markdown]
// The moments are superclose by nearly a whole order, and the fit keeps it. The projection is better on coarse meshes, but its
// order sinks towards 1.5.
//
// The text defines $G_h$ as the mean round each vertex, weighted by area. That does not give the printed column, whose
// first entry is 0.5792, while the projection does. The next table shows both. It also tests theorem 3.3.2, that the
// fit recovers $\sigma$ from its interpolant with order 2.

// %%
const readings = convergence([8, 16, 32], (n) => {
  const { moments } = solvePlate(hellanHerrmannJohnson(squareMesh(n)), plate);
  return {
    projected: valueError(project(moments), plate.moments),
    "vertex-average": valueError(vertexAverage(moments), plate.moments),
    "recovered-interpolant": valueError(recoverFlux(interpolate(moments.space, plate.moments)), plate.moments),
  };
});
show(paper.figure("theorem-3.3.2", readings), { only: "table" });

// %% [markdown]
// ### Adaptivity on an L-shaped plate
//
// At a clamped corner of angle $\omega = 3\pi/2$ the deflection behaves like $\rho^{1+\gamma}$, where
// $\sin \gamma\omega = \gamma$; Newton's method finds that root. On $(-1, 1)^2$ without its lower right quarter, take
//
// $$u = (x^2 - 1)^2 (y^2 - 1)^2 \rho^{1+\gamma} \bigl(S(\omega) D(\theta) - S(\theta) D(\omega)\bigr),$$
//
// $$S(t) = \frac{\sin(\gamma - 1)t}{\gamma - 1} - \frac{\sin(\gamma + 1)t}{\gamma + 1}, \qquad
// D(t) = \cos(\gamma - 1)t - \cos(\gamma + 1)t.$$

// %%
const equation = formula("sin(3*pi*x/2) - x");
let gamma = 0.5;
for (let step = 0; step < 6; step++) gamma -= equation(gamma) / equation.derivative("x")(gamma);

const S = (t: string) => `(sin((k - 1)*${t}) / (k - 1) - sin((k + 1)*${t}) / (k + 1))`;
const D = (t: string) => `(cos((k - 1)*${t}) - cos((k + 1)*${t}))`;
const cornerPlate = manufacturedPlate(
  `k = ${gamma}; w = 3*pi/2; theta = mod(atan2(y, x) + pi/4, 2*pi) - pi/4
  (x^2 - 1)^2 * (y^2 - 1)^2 * hypot(x, y)^(1 + k) * (${S("w")} * ${D("theta")} - ${S("theta")} * ${D("w")})`,
  material,
);

// %% [markdown]
// The indicator is the distance from $\sigma_h$ to its recovery. Each step marks 0.49 of the squared sum, and bisects
// longest edges. The interior error leaves out the triangles whose centres lie within 0.2 of the corner.

// %%
const cornerRun = (name: string, recover: (moments: Field) => Field) =>
  adapt(
    lShape,
    (mesh) => {
      const { moments } = solvePlate(hellanHerrmannJohnson(mesh), { ...cornerPlate, clampedTo: 0 }, atCorner);
      const recovered = recover(moments);
      const errors = {
        dofs: mesh.edges.count + mesh.vertexCount,
        [`${name}-error`]: valueError(moments, cornerPlate.moments, atCorner),
        [`${name}-superclose`]: valueError(moments, interpolate(moments.space, cornerPlate.moments)),
        [`${name}-recovered`]: valueError(recovered, cornerPlate.moments, atCorner),
        [`${name}-interior`]: valueError(recovered, cornerPlate.moments, { where: "hypot(x, y) > 0.2" }),
      };
      return { solution: moments, indicators: errorIndicators(moments, recovered), errors };
    },
    { fraction: 0.49, refine: bisectLongestEdges, maxDofs: 20_000 },
  );
const [byFit, byProjection] = [cornerRun("r", recoverFlux), cornerRun("g", project)];

// %%
const steps = [...byFit.steps, ...byProjection.steps].sort((a, b) => a.dofs - b.dofs);
const bothRuns = convergence(steps, ({ errors }) => errors ?? {});
const seriesOf = (study: Study) => Object.keys(study.series).filter((name) => name !== "estimator");
const curves = { only: "plot", slopes: [0.5] } as const;
show(byFit.study, {
  ...curves,
  series: seriesOf(byFit.study),
  title: "Figure 3.2: driven by the fit",
  name: "figure-3.2-fit",
});
show(paper.figure("figure-3.2", bothRuns), {
  ...curves,
  series: seriesOf(byProjection.study),
  title: "Figure 3.2: driven by the projection",
});

// %%
const fit = { x: byFit.study.sizes, y: byFit.effectivity("r-error") };
const projection = { x: byProjection.study.sizes, y: byProjection.effectivity("g-error") };
show(
  plotLines(
    { fit, projection },
    { title: "Figure 3.3: estimator over error", xLabel: "unknowns", yLabel: "effectivity", xLog: true },
  ),
  { name: "figure-3.3" },
);
show([meshWith(byFit, 1000), meshWith(byProjection, 1000)], {
  titles: ["Figure 3.4: graded by the fit", "Graded by the projection"],
  name: "figure-3.4",
});
show(
  paper.values({
    "singular-exponent": gamma,
    "effectivity-r": fit.y.at(-1) as number,
    "effectivity-g": projection.y.at(-1) as number,
  }),
);

// %% [markdown]
// Bisection destroys supercloseness: $\|\pi_h\sigma - \sigma_h\|$ falls like the error itself, as $N^{-1/2}$. Both
// recoveries converge faster all the same, so both estimators approach the true error; the fit's is the sharper. The
// meshes are graded towards the corner, and also along the two outer sides where the plate bends most.
//
// ## Chapter 4: nonconforming elements
//
// The chapter has theorems and no experiments, so **these tests are ours**. The problem is
// $-\operatorname{div}(a\nabla u) + b \cdot \nabla u + cu = f$ on the unit square, with the flux $p = a\nabla u$.
//
// The flux $a\nabla u_h$ of a nonconforming solution is not superclose to $\Pi_h p$, because it lacks the divergence of
// $p$. Give it that. On each cell, `correctedFlux` finds the field $p_h$ of $RT_0$ with
//
// $$(p_h, \nabla v) = (a\nabla u_h, \nabla v) \text{ for the element's functions } v, \qquad
// -\operatorname{div} p_h = s := \text{the mean of } f - b \cdot \nabla u_h - cu_h.$$
//
// ### Rannacher–Turek
//
// On a rectangle with sides $l_1, l_2$ and centred coordinates $X, Y$, the element spans $1, X, Y, X^2 - Y^2$. If $Q$
// projects onto its gradients, then $p_h = Q(a\nabla u_h) - s\,(l_2^2 X,\; l_1^2 Y)/(l_1^2 + l_2^2)$. The recovery
// **$A_h$** averages at the midpoints as $K_h$ does, but weights each side by the area of the *other*, which is linear
// interpolation between the two centres. So the rectangles may be as uneven as they like.

// %%
const [a, b, c] = ["1 + x^2 + y^2", "[y, -x]", "1 + x"];
const general = manufactured("exp(x + y) * sin(pi*x) * cos(pi*y)", { diffusion: a, convection: b, reaction: c });
const rawFlux = (uh: Field) => (at: FormPoint) => at.gradient(uh).map((slope) => at.value(a) * slope);
const rectangles = gridMesh([0, 0.4, 0.8, 1], [0, 0.1, 0.3, 0.7, 1], "quadrilateral");
const levels = scale === "paper" ? [1, 2, 3, 4, 5] : [1, 2, 3, 4];

const rotated = tabulate(
  levels.map((times) => refine(rectangles, times)),
  (mesh) => {
    const uh = solveElliptic(rannacherTurek(mesh), general);
    const [ph, interpolant] = [correctedFlux(uh, general), interpolate(raviartThomas(mesh), general.flux)];
    return {
      error: valueError(l2Projection(discontinuous(mesh, 3), rawFlux(uh)), general.flux),
      superclose: valueError(ph, interpolant),
      "recovered-interpolant": valueError(edgeAverage(interpolant), general.flux),
      recovered: valueError(edgeAverage(ph), general.flux),
    };
  },
);
show(paper.figure("section-4.1", rotated.study), { slopes: [1, 2] });

// %% [markdown]
// ### Crouzeix–Raviart
//
// On a triangle with centroid $x_T$ the same rule gives $p_h = \bar a \nabla u_h - s\,(x - x_T)/2$, where $\bar a$ is the
// mean of $a$. On a uniform mesh the corrections of two neighbours nearly cancel at their common midpoint, so $K_h$ can be
// applied to $\bar a \nabla u_h$ as it is.

// %%
const sizes = levels.map((level) => 4 * 2 ** level);
const linear = convergence(sizes, (n) => {
  const mesh = squareMesh(n);
  const uh = solveElliptic(crouzeixRaviart(mesh), general);
  return {
    error: valueError(l2Projection(discontinuous(mesh, 2), rawFlux(uh)), general.flux),
    superclose: valueError(correctedFlux(uh, general), interpolate(raviartThomas(mesh), general.flux)),
    recovered: valueError(edgeAverage(l2Projection(discontinuous(mesh, 0), rawFlux(uh))), general.flux),
  };
});
show(paper.figure("section-4.1.3", linear), { slopes: [1, 2] });

// %% [markdown]
// The last two orders are still rising towards 2. The theorems allow a factor $|\log h|^{1/2}$.
//
// ### Morley
//
// Morley's element has quadratics, joined by their values at the vertices and their normal slopes at the midpoints.
// It solves $\sum_T (\mathcal{A}\nabla^2 u_h, \nabla^2 v)_T = (f, v)$, and its moments are $\sigma_M = \mathcal{A}\nabla^2 u_h$.
// Replace $v$ on the right by its linear interpolant, and theorem 4.2.1 says that they become exactly those of HHJ. That
// change is of order 2, so $\sigma_M$ can be recovered as $\sigma_h$ can.

// %%
const quadratic = convergence(sizes, (n) => {
  const mesh = squareMesh(n);
  const [sigmaM, sigmaH] = [morley, hellanHerrmannJohnson].map((space) => solvePlate(space(mesh), plate).moments);
  return {
    "modified-load": valueError(sigmaM, sigmaH),
    "vertex-average": valueError(vertexAverage(sigmaM), plate.moments),
    "edge-average": valueError(edgeAverage(sigmaM), plate.moments),
  };
});
show(paper.figure("section-4.2", quadratic), { slopes: [1.5, 2] });

// %% [markdown]
// ### Two identities
//
// `solvePlate` relies on theorem 4.2.1, since Morley's matrix is positive definite. To check it, we solve the saddle
// point equations of chapter 3 as they stand, on the Delaunay mesh.

// %%
const [tensors, hats] = [hellanHerrmannJohnson(unstructured), lagrange(unstructured, 1)];
const compliance: BilinearForm = ({ vector: s }, { vector: t }) =>
  (1 + nu) * dot(s, t) - nu * (s[0] + s[3]) * (t[0] + t[3]);
const bending: BilinearForm = (tau, v, { normal }) =>
  mean(tau, matrixDot(tau.vector, normal, normal)) * jump(v, dot(v.grad, normal));
const inside = (_: unknown, vertex: number) => !unstructured.onBoundary[vertex];

const M = assembleMatrix(tensors, compliance).toDense();
const B = assembleMatrix(tensors, bending, { testSpace: hats, over: "facets" }).toDense().filter(inside);
const saddle = [
  ...M.map((row, i) => [...row, ...B.map((other) => other[i])]),
  ...B.map((row) => [...row, ...B.map(() => 0)]),
];
const load = [
  ...M.map(() => 0),
  ...assembleLoad(hats, plate.source)
    .filter(inside)
    .map((f) => -f),
];
const direct = solveLinear(SparseMatrix.fromDense(saddle), load);
const gaps = solvePlate(tensors, plate).moments.values.map((moment, edge) => Math.abs(moment - direct[edge]));

// %% [markdown]
// Lemma 4.1.1 is its counterpart for Rannacher–Turek. For Poisson's equation with a constant load, the corrected flux lies in
// $RT_0$: its normal component, which is constant on each edge, does not jump.

// %%
const constantLoad = { source: 1, dirichlet: 0 };
const uneven = refine(rectangles);
const balanced = correctedFlux(solveElliptic(rannacherTurek(uneven), constantLoad), constantLoad);
const normalJump = (at: FormPoint) => dot(at.vector(balanced, 0), at.normal) - dot(at.vector(balanced, 1), at.normal);
const jumps = Array.from(uneven.twins.keys())
  .filter((facet) => uneven.twins[facet] > facet)
  .map((facet) => integrate(uneven, (at) => Math.abs(normalJump(at)) / at.h, { over: "facets", where: [facet] }));
show(paper.values({ "morley-hhj-gap": Math.max(...gaps), "flux-jump": Math.max(...jumps) }, "Two identities"));

// %% [markdown]
// ## Where we differ from the thesis
//
// **To the printed digits:** tables 2.5 and 3.1, within the fractions of a percent that their verdicts give, and the
// exponent $\gamma$. **In rate only:** tables 2.1 to 2.4 and 3.2, whose first meshes are only drawn, and the adaptive
// runs, which are only plotted. The thesis names no rates for the recovered errors there; those thresholds are ours.
//
// **Not reproduced:** the order 3 that the text reads from table 2.2. It is a fit over all rows. Step by step the order
// sinks, in the printed column as in ours, towards the 2.5 that the theory gives.
//
// **Our corrections:**
//
// - In table 2.1, 2.296e-3 is 3.296e-3. In table 2.3, 5.099e-1 is 5.099e-2, and 9.894-3 is 9.894e-3.
// - $G_h$ in chapter 3 is the $L^2$ projection, not the vertex average.
// - The orders under table 2.2 include its first row, and those of chapter 3 are against the triangles. The text says
//   otherwise of both.
//
// **Our choices:**
//
// - Table 2.5 names no domain, quadrature or boundary patches. The triangle, two Gauss points an edge for the boundary
//   data, a rule of degree 5 for the norms and the borrowed patches are what gives its digits.
// - A boundary edge can have two lines along which $K_h$ extrapolates. We take their mean.
// - All first meshes but the uniform ones, the marking and refinement at the notch, and the experiments of chapter 4.
//
// ## Things to try
//
// 1. Add the projection, the vertex average and the edge average to the first picture, and refine its mesh. Two of the
//    four recoveries lose half an order: where?
// 2. Run the Rannacher–Turek study on widths that alternate 1 : 2, and recover with `vertexAverage` too. Then work out
//    what the weights 1/2, or the two weights swapped, would do to $A_h$ there and on a uniform mesh.
// 3. $BDM_1$ and $RT_1$ have the same unknowns on the edges. Explain from the `superclose` columns of tables 2.2 and 2.5
//    why only one of them gains from the fit.
// 4. Drop `{ patch }` from table 2.5. Which columns move, and do their orders?
