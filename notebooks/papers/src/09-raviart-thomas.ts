// %% [markdown]
// # Recovery of Raviart–Thomas fluxes
//
// R. E. Bank and Y. Li, *Superconvergent recovery of Raviart-Thomas mixed finite elements on triangular grids*, Journal
// of Scientific Computing 81, 2019.
//
// A mixed method of degree $r$ finds the flux with an error of order $r + 1$. Fit a vector polynomial of degree $r + 1$
// to the **unknowns** of that flux round each vertex: the result is continuous, converges faster, and so tells how large
// the error is.

// %% tags=["parameters"]
// Both scales compute every printed row. "paper" carries the adaptive run and our check of table 4 further.
const scale = "quick" as "quick" | "paper";

// %%
import {
  adapt,
  bisect,
  convergence,
  delaunayPolygonMesh,
  errorIndicators,
  type Field,
  integrate,
  interpolate,
  Mesh,
  manufactured,
  plotEffectivity,
  plotMesh,
  published,
  raviartThomas,
  recoverFlux,
  redGreenBlue,
  refine,
  type Study,
  show,
  solveMixed,
  submesh,
  valueError,
} from "superconvergence";

const paper = published("raviart-thomas");
const u = "exp(x + y) * sin(2*pi*x) * sin(pi*y)";
const poisson = manufactured(u);
const square = [0, 1, 1, 0].map((x, k) => [x, k < 2 ? 0 : 1]);
const first = delaunayPolygonMesh(square, 5, { freePoints: 34 });

const example = solveMixed(raviartThomas(refine(first, 3), 1), poisson).flux;
const errorOf = (field: Field) => interpolate(field.nodal.space, poisson.flux).minus(field.nodal);
show([errorOf(example), errorOf(recoverFlux(example))], {
  title: "The error of the flux: RT1 on 5504 triangles",
  titles: ["as computed", "recovered"],
  log: true,
  range: [1e-4, 3e-2],
  name: "overview",
});

// %% [markdown]
// On the left the error swings within every triangle, and the coarse mesh that was refined shows through. Recovery removes
// those swings. What is left lies mostly along the boundary and the edges of the coarse mesh.
//
// ## The method
//
// **The mixed method.** Write $-\operatorname{div}(a \nabla u + \mathbf d\,u) + c\,u = f$ as a system for $u$ and its flux
// $\mathbf p = a \nabla u + \mathbf d\,u$. On each triangle, $\mathbf p_h$ lies in $RT_r = [P_r]^2 + \mathbf x P_r$ and $u_h$
// in $P_r$. Only the normal component of $\mathbf p_h$ is continuous. For all such $\mathbf q$ and $v$,
//
// $$(a^{-1} (\mathbf p_h - \mathbf d\,u_h), \mathbf q) + (u_h, \operatorname{div} \mathbf q)
// = \int_{\partial\Omega} g \, \mathbf q \cdot \mathbf n, \qquad -(\operatorname{div} \mathbf p_h, v) + (c\,u_h, v) = (f, v).$$
//
// The boundary value $u = g$ enters through the right-hand side, and fixes no unknown.
//
// **The unknowns** $N(\mathbf q)$ are weighted means: $r + 1$ of $\mathbf q \cdot \mathbf n$ on each edge, and $r(r + 1)$ of
// the components of $\mathbf q$ on each triangle. For a polynomial of degree $r + 1$, those of an edge are the values of
// $\mathbf q \cdot \mathbf n$ at its Gauss points. The interpolant $\Pi_h \mathbf p$ is the member of $RT_r$ that has the
// same unknowns as $\mathbf p$.
//
// **The recovery.** At a vertex $z$, take all unknowns of the triangles that touch $z$, and find
//
// $$\mathbf q_z = \operatorname*{arg\,min}_{\mathbf q \in [P_{r+1}]^2} \sum_N \bigl(N(\mathbf q) - N(\mathbf p_h)\bigr)^2.$$
//
// A patch at the boundary is first widened to 8 triangles or more. The recovered flux is continuous and of degree $r + 1$.
// At a node $x$ with barycentric coordinates $\lambda_z(x)$ it is $R_h \mathbf p_h(x) = \sum_z \lambda_z(x)\,\mathbf q_z(x)$.

// %%
const patch = submesh(first, first.cellsAt(first.nearestVertex([0.5, 0.5])));
const unknowns = raviartThomas(patch, 1);
const sites = Array.from({ length: unknowns.dofCount }, (_, k) => unknowns.node(k));
const gauss = sites.slice(0, 2 * patch.edges.count);
const sketch = plotMesh(patch, {
  title: `In place of figures 1 and 2: the ${sites.length} data of an RT1 fit`,
  points: { "p · n at a Gauss point": gauss, "the means of both components": sites.slice(gauss.length) },
});
// A stroke through each Gauss point, along the normal of its edge. Point k ^ 1 is the other one on that edge.
const strokes = gauss.map(([x, y], k) => {
  const [nx, ny] = [0.11 * (gauss[k ^ 1][1] - y), 0.11 * (x - gauss[k ^ 1][0])];
  return { x: [x - nx, x + nx, null], y: [y - ny, y + ny, null] };
});
const normals = { x: strokes.flatMap(({ x }) => x), y: strokes.flatMap(({ y }) => y) };
sketch.data.push({ type: "scatter", mode: "lines", ...normals, line: { color: "black", width: 1 }, showlegend: false });
show(sketch, { name: "patch" });

// %% [markdown]
// These data determine the 12 coefficients of a quadratic vector field.
//
// **Why it works.** The fit sees only the unknowns, so it cannot tell $\mathbf p$ from $\Pi_h \mathbf p$, and
//
// $$\mathbf p - R_h \mathbf p_h = (\mathbf p - R_h \Pi_h \mathbf p) + R_h (\Pi_h \mathbf p - \mathbf p_h).$$
//
// The first term vanishes for polynomials of degree $r + 1$, so it has order $r + 2$ on any mesh. The second is small if
// $\mathbf p_h$ is *superclose* to the interpolant. The paper proves order 2.5 for that in $RT_1$, if nearly all pairs of
// neighbouring triangles form parallelograms.
//
// ## Tables 1 and 2: two ways to refine
//
// We solve $-\Delta u = f$ on the unit square, for $u = e^{x + y} \sin 2\pi x \, \sin \pi y$. The paper starts from a Delaunay
// mesh of 86 triangles that it only draws. Ours has as many, so the orders should agree, and the values roughly.

// %%
const regular = (level: number) => refine(first, level);
/** Each level halves every triangle, and then both halves. */
const bisected = (level: number): Mesh =>
  level === 0 ? first : bisect(bisected(level - 1), undefined, { cut: "all", start: "lowest-vertex" });

show(first, { title: "Figure 3: the first mesh", name: "figure-3" });
show([regular(3), bisected(3)], {
  title: "Figure 4: 5504 triangles",
  titles: ["regular refinement", "newest vertex bisection"],
  name: "figure-4",
});

// %% [markdown]
// Regular refinement fills each first triangle with parallelograms. Bisection makes hardly any. The tables have three $L^2$
// norms: the `error` $\mathbf p - \mathbf p_h$, the distance $\Pi_h \mathbf p - \mathbf p_h$ that may be `superclose`, and
// the `recovered` error $\mathbf p - R_h \mathbf p_h$. The rows have 86, 344, 1376, 5504 and 22016 triangles,
// and orders are in $h = (\text{number of triangles})^{-1/2}$.

// %%
function table(r: number, meshAt: (level: number) => Mesh, levels = [0, 1, 2, 3, 4], loadDegree = 5): Study {
  return convergence(levels, (level) => {
    const space = raviartThomas(meshAt(level), r);
    const { flux } = solveMixed(space, poisson, { loadDegree });
    return {
      h: space.mesh.cellCount ** -0.5,
      error: valueError(flux, poisson.flux),
      superclose: valueError(flux, interpolate(space, poisson.flux)),
      recovered: valueError(recoverFlux(flux), poisson.flux),
    };
  });
}
const table1 = table(1, regular);
show(paper.table("table-1", table1));

// %% [markdown]
// The distance to the interpolant has the order 2.5 of the theory. The recovered flux does better than the 2.5 that follows
// from it, with about 3.4. On the first mesh recovery makes the error *larger*, in the paper too: a patch there spans a
// good part of a wave of $u$.

// %%
const table2 = table(1, bisected);
show(paper.table("table-2", table2));

// %% [markdown]
// Without parallelograms nothing is superclose: both of the first two columns have order 2. Recovery still gains, but its
// order drops to 2.4 in the last row, so this table does not show that the gain lasts.
//
// ## Tables 3 and 4: higher degrees
//
// The theory of supercloseness stops at $RT_1$. Here are $RT_2$ and $RT_3$ under regular refinement. The last mesh has
// 617,088 unknowns in $RT_3$, and is the slowest step of this notebook.

// %%
const table3 = table(2, regular);
show(paper.table("table-3", table3));

// %%
const table4 = table(3, regular);
show(paper.table("table-4", table4));

// %% [markdown]
// Neither is superclose, and yet recovery gains about one order. The paper conjectures that the symmetry of most patches
// is the cause. Under each table it prints one order a column, a least squares slope:

// %%
const slopes = (study: Study) => Object.values(study.orderOfEach("all"));
show(
  paper.values({
    "table-1-orders": slopes(table1.slice(1)),
    "table-2-orders": slopes(table2.slice(1)),
    "table-3-orders": slopes(table3),
    "table-4-orders": slopes(table4),
  }),
);

// %% [markdown]
// ### The load shows in table 4
//
// The paper names no quadrature rule. We integrated $(f, v)$ with the 7-point rule of degree 5, because that gives the size
// of the printed table 4. Here is the same table with an accurate load.

// %%
const accurate = table(3, regular, scale === "paper" ? [0, 1, 2, 3, 4] : [0, 1, 2], 12);
show(accurate, { title: "Table 4 with a load rule of degree 12", name: "table-4-accurate-load" });

// %% [markdown]
// The error is halved, and the distance to the interpolant falls to about an eighth. So if the paper used the 7-point rule,
// its second column measures mostly the quadrature. The orders of both columns are still about 4.
//
// ## Figures 5 and 6: adaptivity
//
// Cut a notch of angle $\omega = \pi/24$ into $(-1, 1)^2$. With $k = \pi/(2\pi - \omega)$, the solution
// $u = \rho^k \sin k\theta - \rho^2/4$ has $f = 1$, and its flux grows like $\rho^{k - 1}$ at the tip. The indicator of a triangle
// is the norm of $R_h \mathbf p_h - \mathbf p_h$ on it. We mark the fewest triangles that hold 0.3 of the squared sum, split
// them into four, and bisect their neighbours to keep the mesh conforming.

// %%
// The angle jumps inside the notch, where no triangle lies.
const notched = manufactured(`w = pi/24; k = pi/(2*pi - w); rho = hypot(x, y); t = atan2(y, x)
  rho^k * sin(k * (t < -w/2 ? t + 2*pi : t)) - rho^2/4`);
const fan = new Mesh({
  points: [0, 0, 1, 0, 1, 1, 0, 1, -1, 1, -1, 0, -1, -1, 0, -1, 1, -1, 1, -Math.tan(Math.PI / 24)],
  cells: [1, 2, 3, 4, 5, 6, 7, 8].map((k) => [0, k, k + 1]),
});
const tip = { singularities: [[0, 0]] };

const run = adapt(
  refine(fan),
  (mesh) => {
    const { flux, potential } = solveMixed(raviartThomas(mesh, 1), { source: 1, dirichlet: notched.exact });
    const better = recoverFlux(flux);
    const errors = {
      dofs: flux.space.dofCount + potential.space.dofCount,
      error: valueError(flux, notched.flux, tip),
      recovered: valueError(better, notched.flux, tip),
    };
    return { solution: flux, indicators: errorIndicators(flux, better), errors };
  },
  { fraction: 0.3, refine: redGreenBlue, maxDofs: scale === "paper" ? 150_000 : 33_000 },
);

// %%
const meshes = run.steps.map(({ mesh }) => mesh);
const beyond = (cells: number) => meshes.findIndex((mesh) => mesh.cellCount > cells);
const drawn = [meshes[0], meshes[beyond(1900)]];
show(drawn, {
  title: "Figure 5: the first mesh and an adapted one",
  titles: drawn.map((mesh) => `${mesh.cellCount} triangles`),
  name: "figure-5",
});
show(run.study, { title: "Figure 6: the whole run", only: "plot", name: "figure-6-all" });
show(paper.figure("figure-6", run.study.slice(beyond(1000))), { only: "table" });

// %% [markdown]
// In spite of the singularity the error falls like $1/N$ in the number of unknowns, which is the best that $RT_1$ can do. The
// recovered error falls faster. By the triangle inequality, the ratio of the estimator to the error must then tend to 1.

// %%
show(plotEffectivity(run, "error"), { title: "The effectivity index", name: "effectivity" });
show(paper.values({ "effectivity-limit": run.effectivity("error").at(-1) ?? 0 }));

// %% [markdown]
// ## The theorems, with variable coefficients
//
// The paper proves its results for a general operator, and tests the Laplacian alone. This check is ours: the $u$ of table 1
// with $a = 1 + x^2 + y^2$, $\mathbf d = (y, -x)$ and $c = 1 + x$, under regular refinement. The reaction matters: for
// Poisson's equation $\operatorname{div}(\Pi_h \mathbf p - \mathbf p_h)$ is exactly zero.

// %%
const general = manufactured(u, { diffusion: "1 + x^2 + y^2", drift: ["y", "-x"], reaction: "1 + x" });

function divergenceNorm(q: Field): number {
  const [qx, qy] = [q.component(0), q.component(1)];
  return Math.sqrt(integrate(q.mesh, (at) => (at.gradient(qx)[0] + at.gradient(qy)[1]) ** 2));
}
function measure(mesh: Mesh, r: number) {
  const space = raviartThomas(mesh, r);
  const { flux } = solveMixed(space, general);
  const interpolant = interpolate(space, general.flux);
  return {
    [`divergence-rt${r}`]: divergenceNorm(interpolant.minus(flux)),
    [`superclose-rt${r}`]: valueError(flux, interpolant),
    [`interpolant-rt${r}`]: valueError(recoverFlux(interpolant), general.flux),
    [`recovered-rt${r}`]: valueError(recoverFlux(flux), general.flux),
  };
}
const theory = convergence([0, 1, 2, 3].map(regular), (mesh) => ({
  h: mesh.cellCount ** -0.5,
  ...measure(mesh, 0),
  ...measure(mesh, 1),
}));

// %%
const theorems = { "3.1": "divergence", "3.2": "superclose", "4.3": "interpolant", "4.4": "recovered" };
for (const [number, name] of Object.entries(theorems)) {
  show(paper.figure(`theorem-${number}`, theory.pick([`${name}-rt0`, `${name}-rt1`])), { only: "table" });
}
show(theory, {
  title: "Variable coefficients",
  only: "plot",
  groups: { RT0: "*-rt0", RT1: "*-rt1" },
  name: "theorems",
});

// %% [markdown]
// Every bound holds. Those on the divergence and on the supercloseness of $RT_1$ are sharp here, while the recovered fluxes
// beat theirs by half an order or more. The curves of $R_h \mathbf p_h$ and $R_h \Pi_h \mathbf p$ lie on top of each other: on these
// meshes the error of the fit itself is the larger of the two terms.
//
// ## Where we differ from the paper
//
// **In rate only:** all four tables and figure 6. Their first meshes are drawn and not listed, so nothing here can match
// to the printed digits.
//
// **Our corrections:**
//
// - Tables 1, 3 and 4 print 22106 triangles in the last row. It is $86 \cdot 4^4 = 22016$.
// - The orders under the tables are said to be fitted against the unknowns. They come from the numbers of triangles, without
//   the first row in tables 1 and 2, and with it in tables 3 and 4.
//
// **Our choices:**
//
// - The first meshes: smoothed Halton points on the square, and a fan, refined once, round the notch.
// - The load rule of degree 5, which we infer from the size of table 4.
// - The first newest vertex of a triangle in table 2 is the one of lowest number. The paper does not say. This arbitrary
//   choice comes within 2% of the first two printed columns on the finer meshes.
// - A boundary patch grows by all triangles that touch it. The paper asks only for 8 of them. This choice moves the size
//   of the recovered error, the column in which we are furthest from the print.
// - On the triangles at the tip, errors are integrated with a rule that is collapsed there.
//
// **Our additions:** table 4 with an accurate load, the effectivity plot, the threshold 1.25 for the recovered error in
// figure 6, and the runs with variable coefficients.
//
// ## Things to try
//
// 1. Run `table(3, regular, [0, 1, 2], 4)`, with a load rule of degree 4. Predict the order of each column first.
// 2. Shake the interior vertices of every mesh by a fifth of an edge, with `mapMesh`. Which of the two terms in
//    $\mathbf p - R_h \mathbf p_h$ keeps its order?
// 3. Start the bisection of table 2 from the longest edges. Do you get more parallelograms, and a higher order?
// 4. Four triangles meet in a cross. Find the linear field whose $RT_0$ unknowns all vanish on them. Hint: turn the gradient
//    of a quadratic that is zero at the five vertices. What does `recoverFlux` do at such a vertex?
// 5. Give `recoverFlux` the option `widen: "layers"` or `boundaryCells: 16`, and look at the first picture again.
