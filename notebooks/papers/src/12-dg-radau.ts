// %% [markdown]
// # Upwind DG at the Radau points
//
// Y. Yang and C.-W. Shu, *Analysis of optimal superconvergence of discontinuous Galerkin method for linear hyperbolic
// equations*, SIAM Journal on Numerical Analysis 50(6), 3110–3133, 2012.
//
// The upwind discontinuous Galerkin (DG) solution of $u_t + u_x = 0$ with polynomials of degree $k$ has an error of order
// $k + 1$. At the $k + 1$ right Radau points of each cell the order is $k + 2$, even on a random mesh, and with the right
// initial data the experiments find $2k + 1$ at the downwind ends and for the cell averages.

// %% tags=["parameters"]
// Both scales compute all that the paper prints. "quick" takes longer time steps than the paper does.
const scale = "quick" as "quick" | "paper";

// %%
import {
  type AdvectionOptions,
  type AdvectionProblem,
  type AdvectionSolution,
  advectionOperator,
  animate,
  type Comparison,
  circulant,
  convergence,
  discontinuous,
  dispersion,
  gridMesh,
  intervalMesh,
  l2Projection,
  linspace,
  type Mesh,
  panels,
  plotDispersion,
  plotDispersionErrors,
  plotError,
  plotField,
  plotLines,
  plotSpectrum,
  published,
  radauPoints,
  randomNumbers,
  type Study,
  show,
  siac,
  siacKernel,
  solveAdvection,
  valueError,
} from "superconvergence";

const paper = published("dg-radau");
const x = [0, 2 * Math.PI] as const;
const example1 = { exact: "exp(sin(x - t))", periodic: true };
const exactAt = (t: number) => (x: number) => Math.exp(Math.sin(x - t));

/** Meshes from one stream of random numbers: each inner node of n equal cells moves by up to 40% of a cell. */
function randomMeshes(): (n: number) => Mesh {
  const random = randomNumbers(1, { generator: "lehmer" });
  const moved = (j: number, n: number) => (j === 0 || j === n ? j : j + 0.8 * (random() - 0.5));
  return (n) => intervalMesh(Array.from({ length: n + 1 }, (_, j) => (2 * Math.PI * moved(j, n)) / n));
}
const meshes = [50, 100, 200, 400].map(randomMeshes());

const closeUps = [1, 2].map((k) => {
  const { field } = solveAdvection(discontinuous(meshes[2], k), example1, { corrections: 1, time: 1 });
  const marks = { "right Radau points": radauPoints(k + 1) };
  return plotError(field, exactAt(1), { marks, xRange: [1.9, 2.1], title: `k = ${k}`, width: 430 });
});
show(closeUps, { title: "The error inside a few of 200 random cells, at t = 1", name: "overview" });

// %% [markdown]
// In every cell, wide or narrow, the error has the same shape, and it passes close to zero at the marked points.
//
// ## The method
//
// On each cell $I_j = (x_{j-1/2}, x_{j+1/2})$ the solution $u_h$ is a polynomial of degree $k$. The wind blows to the right,
// so at a node the scheme takes the value $u_h^-$ from the left. For all polynomials $v$ of degree $k$,
//
// $$\int_{I_j} \partial_t u_h \, v = \int_{I_j} u_h \, v' - (u_h^- v^-)_{j+1/2} + (u_h^- v^+)_{j-1/2}.$$
//
// The right side sees only the moments of $u_h$ below degree $k$, and its value at the right end of each cell. The
// **Gauss-Radau projection** $P_- u$ has the same moments and end values as $u$, so the right side cannot tell them apart.
// That is why $u_h$ follows $P_- u$ more closely than it follows $u$. The paper proves that
//
// $$\xi = u_h - P_- u = O(h^{k+2}).$$
//
// What is left of the error is $u - P_- u$. With the Legendre polynomials $L_m$ on $[-1, 1]$, its leading term is a multiple of
// $L_{k+1} - L_k$, and the zeros of that polynomial are the **right Radau points**. The last is the downwind end.
//
// The proof needs **special initial data**, for which $\partial_t u_h = P_- u_t$ at $t = 0$. They are $P_- u_0$ plus a
// multiple of $L_k - L_{k-1}$ in each cell, of size $h^{k+2}$, and on a periodic mesh a constant that restores the mass.
// The option `corrections: 1` gives them.

// %%
show(paper.values({ "radau-points-p1": radauPoints(2), "radau-points-p2": radauPoints(3) }, "The Radau points"));

const coarse = randomMeshes()(16);
const { snapshots } = solveAdvection(discontinuous(coarse, 1), example1, {
  projection: "l2",
  time: 1.2,
  snapshots: 13,
});
const frames = snapshots.map(({ field, time }) =>
  panels([
    plotField(field, { exact: exactAt(time), edges: true, yLabel: "u", width: 430 }),
    plotError(field, exactAt(time), { marks: { "right Radau points": radauPoints(2) }, width: 430 }),
  ]),
);
const times = snapshots.map(({ time }) => time);
show(animate(frames, { times, title: "Linear DG on 16 random cells, from the L2 projection" }), { name: "animation" });

// %% [markdown]
// Press Play. This run starts from the $L^2$ projection, whose error is symmetric in each cell and is at its largest at the
// ends. Within the time that the wave takes to cross a cell, the scheme has moved the error to the upwind ends, and the
// marked values have shrunk. It finds this shape by itself, and keeps it as the wave moves on.
//
// ## Example 1: periodic ends
//
// The solution is $u = e^{\sin(x - t)}$ on $[0, 2\pi]$, and errors are taken at $t = 1$. A time step is the Taylor
// polynomial of degree 9, which leaves no visible error in time. Each mesh is solved for $k = 1, 2$ and for three kinds of
// initial data. An error at a Radau point is the root mean square over the cells; the others are $L^2$ norms.

// %%
function studyOf(problem: AdvectionProblem): Study {
  return convergence([50, 100, 200, 400], (_, row) => {
    const mesh = meshes[row];
    const errors: Record<string, number> = { h: mesh.h };
    const step = (scale === "paper" ? 0.05 : 0.4) * mesh.shortestEdge;
    for (const k of [1, 2]) {
      const solve = (start: AdvectionOptions) =>
        solveAdvection(discontinuous(mesh, k), problem, { time: 1, step, order: 9, ...start });
      const special = solve({ corrections: 1 });
      for (let i = 0; i < k; i++) errors[`p${k}-radau-${i + 1}`] = special.error("radau").point(i).rms;
      errors[`p${k}-downwind`] = special.error("downwind").rms;
      errors[`p${k}-xi`] = special.error("projection").l2;
      errors[`p${k}-average-special`] = special.error("average").l2;
      errors[`p${k}-average-l2`] = solve({ projection: "l2" }).error("average").l2;
      errors[`p${k}-average-radau`] = solve({ projection: "radau" }).error("average").l2;
    }
    return errors;
  });
}
const periodic = studyOf(example1);

// %% [markdown]
// The paper's meshes are random too, and it gives only their widest cell $h$ and the ratio $\lambda$ of the widest to the
// narrowest. Ours are another draw of the same kind, so we can meet its orders and its sizes, but not its digits. In the plots
// each printed error stands at the printed $h$, and misprints are left out.

// %%
/** The printed columns of a table as numbers, without the misprints. */
function printedColumns({ printed }: Comparison): Record<string, (number | null)[]> {
  const columns = (printed?.series ?? []).map(({ id, values, skip }) => [
    id,
    values.map((text, row) => (skip?.includes(row) ? null : Number(text))),
  ]);
  return Object.fromEntries(columns);
}

function showTable(id: string, study: Study, slopes: number[]): void {
  const comparison = paper.table(id, study);
  const { "h-max": h, lambda: _, ...series } = printedColumns(comparison);
  show(comparison, { series: Object.keys(series), printed: { series, sizes: h.map(Number) }, slopes, width: 560 });
}

// %%
/** Our meshes, each by its lines along every axis, beside those of a printed table. */
function showMeshes(comparison: Comparison, axes: Mesh[][]): void {
  const printed = printedColumns(comparison);
  const rows = axes.map((lines, row) => {
    const h = Math.max(...lines.map((line) => line.h));
    const lambda = h / Math.min(...lines.map((line) => line.shortestEdge));
    return {
      N: lines[0].cellCount,
      h,
      "h, printed": printed["h-max"][row],
      λ: lambda,
      "λ, printed": printed.lambda[row],
    };
  });
  show(rows, { title: "Our random meshes and the paper's", name: `${comparison.id}-meshes` });
}

// %%
show(meshes[0], { title: "The coarsest mesh", width: 860, name: "mesh" });
showMeshes(
  paper.table("table-5.1", periodic),
  meshes.map((mesh) => [mesh]),
);
showTable("table-5.1", periodic, [3, 4, 5]);

// %% [markdown]
// The inner Radau points have order $k + 2$, as the theorem says. The downwind end has $2k + 1$: the same for $k = 1$, and one
// more for $k = 2$. The next table measures $\xi$ itself.

// %%
showTable("table-5.2", periodic, [3, 4]);

// %% [markdown]
// So $k + 2$ is the true order of $\xi$, and the theorem cannot be improved. The cell averages do better, but only from
// the right start.

// %%
showTable("table-5.3", periodic, [3, 4, 5]);

// %% [markdown]
// For $k = 2$ the three starts differ only by terms of size $h^3$ at most, yet on the finest mesh the averages from the special
// data are 6 times more accurate than those from $P_- u_0$, and over 200 times more than those from the $L^2$ projection.
//
// ## Example 2: an inflow boundary
//
// Now $u = \sin(x - t)$, and the value $\sin(-t)$ flows in at $x = 0$. The meshes are the same.

// %%
const inflow = studyOf({ exact: "sin(x - t)" });
showTable("table-5.4", inflow, [3, 4, 5]);
showTable("table-5.5", inflow, [3, 4]);
showTable("table-5.6", inflow, [3, 4, 5]);

// %% [markdown]
// The boundary costs nothing: the orders are those of the periodic problem.
//
// ## Example 3: two dimensions
//
// The equation is $u_t + u_x + u_y = 0$ with $u = \sin(x + y - 2t)$, periodic on $[0, 2\pi]^2$. The elements are $Q_k$ on a grid of
// random lines, and the start is the tensor product of the Gauss-Radau projections, with no correction. At the Radau points
// and the downwind corners the table gives the largest error.

// %%
const draw = randomMeshes();
const lines = [10, 20, 40, 80].map((n) => [draw(n), draw(n)]);
const grids = lines.map(([across, up]) => gridMesh(across.points, up.points, "quadrilateral"));
const example3 = { exact: "sin(x + y - 2*t)", periodic: true };

const plane = convergence([10, 20, 40, 80], (_, row) => {
  const errors: Record<string, number> = { h: Math.max(...lines[row].map((line) => line.h)) };
  const step = (scale === "paper" ? 0.1 : 0.4) * Math.min(...lines[row].map((line) => line.shortestEdge));
  for (const k of [1, 2]) {
    const solution = solveAdvection(discontinuous(grids[row], k), example3, { time: 1, step, order: 9 });
    errors[`q${k}-xi`] = solution.error("projection").l2;
    errors[`q${k}-average`] = solution.error("average").l2;
    errors[`q${k}-radau`] = solution.error("radau").max;
    errors[`q${k}-downwind`] = solution.error("downwind").max;
  }
  return errors;
});
show(grids[0], { title: "The coarsest grid", width: 340, name: "grid" });
showMeshes(paper.table("table-5.7", plane), lines);
showTable("table-5.7", plane, [3, 4]);

// %% [markdown]
// All four measures tend to order $k + 2$. Our norms of $\xi$ are twice the printed ones, while the other columns agree in size.
// We believe ours: the cell averages of $\xi$ are those of the error, so its norm cannot be below theirs, and for $Q_1$ the printed
// one is.
//
// ## An error indicator
//
// The cell average $\bar v_j$ of $u_h$ is very accurate. The average $\tilde v_j$, over the same cell, of the right neighbour's
// polynomial is not. So their difference, which needs no exact solution, is almost exactly the error of $\tilde v_j$. The paper
// measures how nearly, for Example 1 with $k = 2$ on 100 equal cells:
//
// $$S = \max_j \left| \frac{\tilde v_j - \bar v_j}{\tilde v_j - \bar u_j} - 1 \right|.$$

// %%
const uniform = intervalMesh(100, { x });
const quadratics = discontinuous(uniform, 2);
const settings = { corrections: 1, step: 0.05 * uniform.h, order: 9 };
const stepped = solveAdvection(quadratics, example1, { ...settings, steps: 319 });
const landed = solveAdvection(quadratics, example1, { ...settings, time: 1 });

function deviation(solution: AdvectionSolution): number {
  const errors = solution.error("extension").values;
  return Math.max(...solution.indicator().values.map((estimate, j) => Math.abs(estimate / errors[j] - 1)));
}
show(paper.values({ "indicator-deviation": deviation(stepped) }, "The indicator"));
show(
  [stepped, landed].map((solution) => ({ t: solution.time, S: deviation(solution) })),
  { name: "indicator-times" },
);

const [middle, indicator] = [stepped.error([0]), stepped.indicator()];
const profiles = {
  "error at the midpoints": { x: middle.x, y: middle.values.map(Math.abs), style: "line" },
  indicator: { x: indicator.x, y: indicator.values.map(Math.abs), style: "dashed" },
} as const;
show(plotLines(profiles, { title: "Figure 5.1: the indicator and the error", xLabel: "x", yLog: true }), {
  name: "figure-5.1",
});
console.log(`The peaks are ${indicator.max.toExponential(2)} and ${middle.max.toExponential(2)}.`);

// %% [markdown]
// The printed $7.90 \times 10^{-4}$ appears when the last step is not shortened, so that the run ends just after $t = 1$.
// The two curves have the same shape, but the indicator is 56 times higher: it estimates the error of the extended polynomial,
// not that of $u_h$. It tells where to refine, and not how large the error is.
//
// ## Our addition: what Fourier analysis says
//
// On a uniform periodic mesh, a wave whose phase advances by $\theta$ from cell to cell keeps that form. Its $k + 1$ coefficients
// in one cell obey $c' = A(\theta)\,c / h$, with a small matrix $A$, the **symbol**. We write its eigenvalues as $-i\Omega$. The
// equation itself has the one frequency $\Omega = \theta$; an error in the real part is dispersion, and a negative imaginary
// part is dissipation.

// %%
const unitCells = intervalMesh(24, { x: [0, 24] });
const [P1, P2, P3] = [1, 2, 3].map((degree) =>
  circulant(advectionOperator(discontinuous(unitCells, degree), { periodic: true }), { cells: 24 }),
);
show(plotDispersion(P2, { title: "The three modes for k = 2" }), { name: "dispersion" });
show(plotDispersionErrors({ P1, P2, P3 }), { name: "dispersion-errors" });

// %% [markdown]
// One mode, the physical one, follows the true wave. Its error in $\Omega$ has order $2k + 3$ in dispersion and $2k + 2$ in
// dissipation. Up to a fixed time the wave crosses $O(1/h)$ cells, so one order is lost, and that is the $2k + 1$ of the tables.
// The other $k$ modes are damped however long the wave is:

// %%
show(plotSpectrum({ P1, P2, P3 }, { title: "The eigenvalues of the scheme, for h = 1" }), { name: "spectrum" });
show(
  [P1, P2, P3].map((L, i) => {
    const [{ others }] = dispersion(L, [0]);
    return { k: i + 1, "slowest decay of the other modes at θ = 0, times h": Math.min(...others.map(({ im }) => -im)) };
  }),
  { name: "decay" },
);

// %% [markdown]
// They die like $e^{-ct/h}$, which is the quick change of shape at the start of the animation. On a uniform mesh, then, the part
// of the initial data that lies in them is soon gone, and what matters is how much was put into the physical mode. On a random
// mesh the modes are coupled, and tables 5.3 and 5.6 show that a careless start leaves a lasting error. The decay weakens as $k$
// grows, so a high degree remembers its start for longer.
//
// ## Our addition: order 2k + 1 everywhere
//
// The error oscillates from cell to cell, and its local means are of order $2k + 1$. On a uniform periodic mesh a convolution
// can therefore remove it. The **SIAC filter** (smoothness-increasing, accuracy-conserving) takes
//
// $$u_h^\star(x) = \frac1h \int K\Bigl(\frac{x - y}{h}\Bigr) u_h(y) \, dy, \qquad K(s) = \sum_{\gamma = -k}^{k} c_\gamma \, \psi(s - \gamma),$$
//
// where $\psi$ is the B-spline of order $k + 1$, and the $c_\gamma$ are chosen to reproduce polynomials of degree $2k$. It is
// applied once, at the final time, and it needs no special initial data: these runs start from the $L^2$ projection.

// %%
const s = linspace(-5, 5, 81);
const kernels = [1, 2, 3].map((k) => [`k = ${k}`, { x: s, y: s.map(siacKernel(k)) }]);
const solveUniform = (n: number, degree: number) =>
  solveAdvection(discontinuous(intervalMesh(n, { x }), degree), example1, { projection: "l2", time: 1, step: 0.2 / n })
    .field;
const rough = solveUniform(40, 2);
show(
  [
    plotLines(Object.fromEntries(kernels), { title: "The kernels", xLabel: "s", yLabel: "K", width: 430 }),
    plotError({ DG: rough, filtered: siac(rough) }, exactAt(1), {
      title: "k = 2, on half of 40 cells",
      xRange: [1, 4],
      width: 430,
    }),
  ],
  { name: "siac" },
);

// %%
const everywhere = { norm: "max", at: linspace(0, 1, 21).map((t) => [t]) } as const;
const filtering = convergence([20, 40, 80, 160], (n) => {
  const errors: Record<string, number> = { h: (2 * Math.PI) / n };
  for (const k of [1, 2, 3]) {
    const uh = solveUniform(n, k);
    errors[`DG, k = ${k}`] = valueError(uh, exactAt(1), everywhere);
    errors[`filtered, k = ${k}`] = valueError(siac(uh), exactAt(1), everywhere);
  }
  return errors;
});
show(filtering, {
  title: "The largest error, before and after the filter",
  slopes: [3, 5, 7],
  width: 560,
  name: "siac-orders",
});

// %% [markdown]
// The filter lifts the orders 2, 3 and 4 to at least 3, 5 and 7, at every point. For $k = 2, 3$ they even come out higher. The
// reason is that the error has two parts. One is the filter's own, which it makes on the $L^2$ projection of the exact solution
// too; it has order $2k + 2$, but a large constant. The other is the filtered difference between $u_h$ and that projection:

// %%
const parts = convergence([20, 40, 80, 160], (n) => {
  const errors: Record<string, number> = { h: (2 * Math.PI) / n };
  for (const k of [1, 2, 3]) {
    const uh = solveUniform(n, k);
    const projected = l2Projection(uh.space, (at) => exactAt(1)(at.x), { quadratureDegree: 19 });
    errors[`filter's, k = ${k}`] = valueError(siac(projected), exactAt(1), everywhere);
    errors[`scheme's, k = ${k}`] = valueError(siac(uh.minus(projected)), 0, everywhere);
  }
  return errors;
});
show(parts, { title: "The two parts of the filtered error", only: "table", name: "siac-parts" });

// %% [markdown]
// The scheme's part has order $2k + 1$. It grows with time and the filter's does not, so it leads on finer meshes and in longer runs.
//
// ## Where we differ from the paper
//
// **To the printed digits:** the deviation $7.90 \times 10^{-4}$ of the indicator, the one result on a uniform mesh.
//
// **In rate only:** all seven tables, because their random meshes are not given. The order of a single step depends on the draw.
//
// **Our corrections:**
//
// - Table 5.2 ends with 1.29e-19 for 1.29e-9, and table 5.7 has 1.49e-7 for 1.49e-6. The printed orders show both.
// - In table 5.4 the last error at the first Radau point of $P_2$ is below that at the second. In every other row, printed or
//   ours, it is about a third above.
// - The norms of $\xi$ in table 5.7 are half of what we find.
// - The indicator's deviation is that of $t = 1.002$. At $t = 1$ it is $7.20 \times 10^{-4}$.
// - The paper's formula for the indicator selects the left neighbour, and its words the right one. The right one gives its number.
//
// **Our choices:**
//
// - The meshes, which come from Lehmer's generator, and the final time 1 in Examples 2 and 3, where none is stated.
// - The paper's Runge-Kutta method of order 9 is, for a linear problem, the Taylor polynomial that we use. For Example 2 it
//   takes a method of order 3 with the step $0.1\,h_{\min}^2$; we keep the Taylor method, and expand the inflow too.
// - At quick scale a step is $0.4\,h_{\min}$. At paper scale it is the paper's: $0.05\,h_{\min}$, and $0.1\,h_{\min}$ in the plane.
// - Figure 5.1 has a logarithmic axis here, so that both curves can be read.
//
// **Our additions:** the close-ups, the animation, the Fourier analysis and the filter.
//
// ## Things to try
//
// 1. Make the meshes uniform and repeat table 5.3. Which of the three starts change their order? The spectrum says why.
// 2. Take $k = 3$. Is one correction still enough for order $2k + 1$ at the downwind ends? Compare `corrections: 1` with 2 and 3.
// 3. Give the problem `velocity: -1` and the solution `"exp(sin(x + t))"`. Which points must `plotError` mark now?
// 4. Change the seed of the meshes. How far do the orders of the last step move, and which columns move most?
// 5. Filter with `siac(uh, { splines: 3 })` for $k = 2$. Predict the order first, from the polynomials that this kernel keeps.
