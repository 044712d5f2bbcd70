// %% [markdown]
// # Energy-based DG for the wave equation
//
// Y. Du, L. Zhang and Z. Zhang, *Convergence analysis of a discontinuous Galerkin method for wave equations in
// second-order form*, SIAM Journal on Numerical Analysis 57(1), 2019.
//
// With a strong enough penalty on its jumps, the energy-based DG solution of the wave equation has the optimal order $k$
// in the energy norm, and on meshes close to parallelograms it lies closer still to an interpolant. Polynomial preserving
// recovery (PPR) turns that closeness into a gradient of higher order, about $k + 1$ in the experiments.

// %% tags=["parameters"]
// "quick" fits the rates of tables 1 and 2 to our two coarsest meshes, and "paper" to all three.
const scale = "quick" as "quick" | "paper";

// %%
import {
  animate,
  continuousAverage,
  convergence,
  discontinuous,
  gradientError,
  interpolate,
  l2Projection,
  lagrange,
  type Mesh,
  type PointFunction,
  perturbMesh,
  plotLines,
  ppr,
  projectionInterpolant,
  published,
  randomNumbers,
  type Space,
  Study,
  show,
  solveWave,
  squareMesh,
  valueError,
  waveEnergy,
} from "superconvergence";

const paper = published("wave-dg");
const squares = (n: number) => squareMesh(n, "quadrilateral", { x: [-6, 6] });
const lobatto = { nodes: "lobatto" } as const;

// The exact solution is u = w sin(1 + t), with a Gaussian w.
const w = "exp(-x^2 - y^2)";
const source = { amplitude: `(3 - 4*x^2 - 4*y^2) * ${w}`, frequency: 1, phase: 1 };

const { u: example } = solveWave(
  discontinuous(squares(64), 2),
  { initial: `sin(1) * ${w}`, initialVelocity: `cos(1) * ${w}`, source, boundary: "periodic" },
  { time: 1, velocityPenalty: 12, displacementPenalty: 12 },
);
const recovered = ppr(continuousAverage(example)).component(0);
const slopeError = (slope: PointFunction) =>
  l2Projection(example.space, slope).minus(interpolate(example.space, `-2*x * sin(2) * ${w}`));
show([slopeError((at) => at.gradient(example)[0]), slopeError((at) => at.value(recovered))], {
  title: "The error in ∂u/∂x at t = 1: Q2 on 64 × 64 squares",
  titles: ["DG solution", "Recovered"],
  xRange: [-3, 3],
  yRange: [-3, 3],
  range: [-0.012, 0.012],
  colours: "diverging",
  name: "overview",
});

// %% [markdown]
// The gradient of the DG solution has an error that changes sign inside every cell. Recovery removes that part, and
// leaves a smaller, smooth one.
//
// ## The method
//
// Write $u_{tt} - \Delta u = f$ as a system for $u$ and $v = u_t$. Both $u_h$ and $v_h$ are discontinuous, and of degree
// $k$ in each reference variable of a quadrilateral. The equation $u_t = v$ is tested in the *energy* inner product, which
// gives the method its name. With jumps $[\cdot]$ and means $\{\cdot\}$, both the trace on the boundary, and sums over all
// cells $K$ and edges $e$,
//
// $$a(\partial_t u_h - v_h, \varphi) = -\sum_e \int_e \bigl(\{\partial_n \varphi\} [v_h] + \gamma\, [u_h] [\varphi]\bigr),$$
//
// $$(\partial_t v_h, \psi) + \sum_K (\nabla u_h, \nabla \psi)_K
//   = (f, \psi) + \sum_e \int_e \bigl(\{\partial_n u_h\} [\psi] - \beta\, [v_h] [\psi]\bigr).$$
//
// Here $a(w, \varphi) = \sum_K (\nabla w, \nabla \varphi)_K + |K|\, \bar w_K \bar\varphi_K$. Gradients do not see the mean
// $\bar w_K$ of a cell, so the second term supplies it. The left sides couple no cells, and the method is explicit.
// The paper's penalties are $\beta = \gamma = h^{-(1 + \varepsilon)}$.
//
// For $f = 0$ and $\gamma = 0$, take $\varphi = u_h$ less its means, and $\psi = v_h$. The means on the edges cancel, and
// the energy $E = \frac12 \|\nabla u_h\|^2 + \frac12 \|v_h\|^2$ obeys
//
// $$\frac{dE}{dt} = -\beta \sum_e \int_e [v_h]^2.$$
//
// **Recovery.** Average the values of $u_h$ at the Lobatto points of the cells. Round each interior vertex, fit a
// polynomial of degree $k + 1$ to the $(2k + 1)^2$ averages of its four cells. $G_h u_h$ blends the gradients of these fits.
//
// ## The meshes
//
// The domain is $[-6, 6]^2$, cut into $n \times n$ squares of side $h$. A perturbed mesh moves each coordinate of each
// interior vertex at random by up to $h^{1 + \alpha}/4$. The larger $\alpha$, the faster its cells become parallelograms.

// %%
function perturbed(n: number, alpha: number): Mesh {
  const random = randomNumbers(1, { generator: "lehmer" });
  return perturbMesh(squares(n), (12 / n) ** (1 + alpha) / 4, { random });
}
const alphas = [0, 0.5, 1, 2];
show(
  alphas.map((alpha) => perturbed(24, alpha)),
  { title: "Perturbed meshes, n = 24", titles: alphas.map((alpha) => `α = ${alpha}`), name: "meshes" },
);

// %% [markdown]
// ## A wave, and its energy
//
// First an experiment of our own. A bump is let go off the centre of a rough mesh, with no source. It spreads as a ring
// and comes back from the walls, where $u = 0$, with the opposite sign.

// %%
const pond = discontinuous(perturbed(16, 0), 2);
const release = (beta: number) =>
  solveWave(
    pond,
    { initial: "exp(-(x - 2)^2 - (y - 1)^2)" },
    { time: 12, velocityPenalty: beta, snapshots: 17, step: 0.01 },
  );
const waves = { "β = 0": release(0), "β = 0.1": release(0.1), "β = 1": release(1) };
const frames = waves["β = 1"].snapshots.map(({ u }) => u);
const times = waves["β = 1"].snapshots.map(({ time }) => time);
show(animate(frames, { times, range: [-0.25, 0.25], colours: "diverging", width: 420, active: 6 }), { name: "wave" });

const energies = Object.entries(waves).map(([name, { snapshots }]) => [
  name,
  { x: snapshots.map(({ time }) => time), y: snapshots.map((state) => waveEnergy(state) / waveEnergy(snapshots[0])) },
]);
show(plotLines(Object.fromEntries(energies), { xLabel: "t", yLabel: "E(t) / E(0)" }), { name: "energy" });

// %% [markdown]
// The central flux, $\beta = 0$, keeps the energy. A penalty drains it through the jumps of $v_h$. A large penalty
// keeps those jumps small, so $\beta = 1$ loses less than $\beta = 0.1$.
//
// ## The paper's experiment
//
// The exact solution is $u = e^{-x^2 - y^2} \sin(1 + t)$, and both fields start from its interpolant $I_h$. On squares
// that takes the values at the Lobatto points; on other meshes it matches values at vertices, and moments on edges and cells.
//
// | series | error at the final time $T$ |
// | --- | --- |
// | `v-l2` | $\lVert v - v_h \rVert$ in $L^2$ |
// | `u-h1` | $\lvert u - u_h \rvert_1$, the $H^1$ seminorm taken cell by cell |
// | `superclose` | $\lvert I_h u - u_h \rvert_1$ |
// | `recovered` | $\lVert \nabla u - G_h u_h \rVert$ in $L^2$ |
//
// The penalty makes the system stiff: on squares its spectral radius is just under $4 (k+1)(k+2) \beta / h$, so for
// $\varepsilon = 1$ a step of RK4 is $O(h^3)$. Squares need no steps, though. The solution is below $10^{-15}$ on the
// boundary, so we may take it as periodic, and evolve each Fourier mode exactly.

// %%
function errors(space: Space, epsilon: number, time: number, boundary: "periodic" | "dirichlet") {
  const { mesh } = space;
  const k = space.element.degree;
  const h = 12 / Math.sqrt(mesh.cellCount);
  const beta = h ** -(1 + epsilon);
  const onSquares = boundary === "periodic";
  const Iw = onSquares ? interpolate(space, w) : projectionInterpolant(lagrange(mesh, k), w);
  const degree = 2 * k + 5;
  const radius = (4 * (k + 1) * (k + 2) * beta) / mesh.shortestEdge;
  // RK4 is stable up to 2.78 / radius. With that bound known, the solver need not estimate it again.
  const stepping = onSquares ? {} : { step: Math.min(h / 50, 2.7 / radius), checkStability: false };
  const { u, v } = solveWave(
    space,
    { initial: Iw.scaled(Math.sin(1)), initialVelocity: Iw.scaled(Math.cos(1)), source, boundary },
    { time, ...stepping, velocityPenalty: beta, displacementPenalty: beta, quadratureDegree: degree },
  );
  const exact = `sin(1 + ${time}) * ${w}`;
  return {
    h,
    "v-l2": valueError(v, `cos(1 + ${time}) * ${w}`, { quadratureDegree: degree }),
    "u-h1": gradientError(u, exact, { quadratureDegree: degree }),
    superclose: gradientError(u, Iw.scaled(Math.sin(1 + time))),
    recovered: gradientError(ppr(continuousAverage(u), { boundary: "borrow" }), exact, { quadratureDegree: degree }),
  };
}

// %% [markdown]
// The paper prints no errors and no mesh sizes, only rates: the slopes of least squares lines through log error against
// $\log h$. So each entry of a table is a convergence study, and **the mesh sizes are ours**.

// %%
const fitted = scale === "paper" ? 3 : 2;
const quantities = ["v-l2", "u-h1", "superclose", "recovered"];

/** For k = 1, 2, 3, the spaces on a sequence of meshes. */
const spacesOn = (meshOf: (n: number) => Mesh, sizes: number[][]) =>
  sizes.map((row, i) => row.map((n) => discontinuous(meshOf(n), i + 1, lobatto)));

/** For k = 1, 2, 3, the errors on the first `count` meshes. */
const studies = (spaces: Space[][], count: number, measure: (space: Space) => ReturnType<typeof errors>) =>
  spaces.map((row) => convergence(row.slice(0, count), measure));

/** The columns of a table, from the studies for each value of its parameter. */
function rates(parameter: string, byValue: Study[][], meshes = fitted) {
  const columns = quantities.flatMap((name) =>
    [0, 0.5, 1].map((value, i) => [
      `${name}-${parameter}-${value}`,
      byValue[i].map((study) => study.slice(0, meshes).order(name, "all")),
    ]),
  );
  return Object.fromEntries(columns);
}

// %%
/** The three degrees in one study, with series such as q2-recovered. */
function joined(byDegree: Study[]): Study {
  const sizes = [...new Set(byDegree.flatMap((study) => study.sizes))].sort((a, b) => b - a);
  const series = byDegree.flatMap((study, i) =>
    quantities.map((name) => [
      `q${i + 1}-${name}`,
      sizes.map((h) => study.errors(name)[study.sizes.indexOf(h)] ?? null),
    ]),
  );
  return new Study({ sizes, series: Object.fromEntries(series) });
}
const ofDegrees = (name: string) => [1, 2, 3].map((k) => `q${k}-${name}`);

/** The three errors that should have order k + 1, and then the one of order k with the verdicts on all four. */
function showFigure(id: string, study: Study): void {
  const groups = { "v-l2": "*-v-l2", superclose: "*-superclose", recovered: "*-recovered" };
  show(study, { only: "plot", groups, slopes: [2, 3, 4], name: `${id}-panels` });
  show(paper.figure(id, study), { series: ofDegrees("u-h1"), slopes: [1, 2, 3], only: "plot" });
}

// %% [markdown]
// ## Squares: table 1 and figure 2
//
// The theory gives `superclose` and `recovered` the order $k + \min(1, \varepsilon/2)$.

// %%
const cartesian = spacesOn(squares, [
  [32, 64, 128],
  [32, 64, 128],
  [32, 64],
]);
const table1 = [0, 0.5, 1].map((epsilon) =>
  studies(cartesian, epsilon === 0.5 ? 3 : fitted, (space) => errors(space, epsilon, 1, "periodic")),
);
show(table1[1][1], { title: "The errors behind one entry: k = 2, ε = 0.5", only: "table", name: "errors" });
show(paper.columns("table-1", rates("eps", table1)), { only: "table" });
showFigure("figure-2", joined(table1[1]));

// %% [markdown]
// The $H^1$ error has order $k$, as printed. The other three gain about one order for every $\varepsilon$, even for
// $\varepsilon = 0$, where the theory promises nothing. For $k = 2$ and $3$ many of our rates lie above the printed ones:
// a few cells span the Gaussian, and terms of higher order still count.
//
// ## Nearly parallelograms: table 2 and figure 3
//
// Now $\alpha = 2$, with $u = 0$ on the boundary, RK4, and $T = 0.1$.

// %%
const sizes = [
  [40, 60, 80],
  [24, 36, 48],
  [20, 30, 40],
];
const nearlySquare = spacesOn((n) => perturbed(n, 2), sizes);
const table2 = [0, 0.5, 1].map((epsilon) =>
  studies(nearlySquare, epsilon === 0.5 ? 3 : fitted, (space) => errors(space, epsilon, 0.1, "dirichlet")),
);
show(paper.columns("table-2", rates("eps", table2)), { only: "table" });
showFigure("figure-3", joined(table2[1]));

// %% [markdown]
// The picture is that of the squares: order $k$ in $H^1$, and about $k + 1$ or more for the other three.
//
// ## Rougher meshes: table 3
//
// With $\varepsilon = 1$, the proved gain over order $k$ is $\min(\alpha, 1/2)$. For $\alpha = 0$ there is none, but
// corollary 4.5 still promises order $k$. A rate from two rough meshes scatters, so both scales use all three here.

// %%
const table3 = [0, 0.5, 1].map((alpha) =>
  studies(
    spacesOn((n) => perturbed(n, alpha), sizes),
    3,
    (space) => errors(space, 1, 0.1, "dirichlet"),
  ),
);
show(paper.columns("table-3", rates("alpha", table3, 3)), { only: "table" });
show(paper.figure("corollary-4.5", joined(table3[0])), { series: ofDegrees("u-h1"), slopes: [1, 2, 3], only: "plot" });

// %% [markdown]
// Order $k$ holds on all these meshes, and the recovered gradient still gains about one order. But **the printed rates
// of `superclose` are not reproduced**: most of ours are far lower, and for $k = 1$ and $\alpha = 0$ the error hardly depends on
// $h$ or even grows. It starts from zero, and by $T = 0.1$ a wave has not crossed one cell. So the finer the mesh, the
// more of its final size the error has reached. At $T = 1$ it has settled, and the rates are at least the proved ones.

// %%
const later = convergence([24, 36, 48].slice(0, fitted), (n) => {
  const [rough, smoother] = [0, 1].map((alpha) => errors(discontinuous(perturbed(n, alpha), 1), 1, 1, "dirichlet"));
  return { h: rough.h, "α = 0": rough.superclose, "α = 1": smoother.superclose };
});
show(later, { title: "The distance to the interpolant at T = 1, k = 1 (our addition)", slopes: [1, 2], name: "later" });

// %% [markdown]
// ## Where we differ from the paper
//
// **Within a margin:** the nine columns of `u-h1`, and the orders stated for figures 2 and 3 and in corollary 4.5. No
// result can be matched digit for digit, since the paper gives neither errors nor meshes. Its other rates stand beside
// ours without a verdict.
//
// **Not reproduced:** the rates of `superclose` in table 3, and those of `v-l2` there for $\alpha = 0$.
//
// **Our corrections:**
//
// - The paper calls the method energy conserving. With $\beta > 0$ it dissipates, as the plot of the energy shows.
// - Its step $h/500$ becomes unstable on fine meshes for $\varepsilon = 1$. We take the smaller of $h/50$ and 2.7 over the
//   spectral radius.
// - With the penalty on $u$, a constant $\varphi$ gives each cell one equation more than it has unknowns. We join that
//   equation to the one for the mean, which keeps an energy law.
//
// **Our choices:**
//
// - The mesh sizes, the random numbers, and Fourier's method on squares.
// - $\gamma = \beta$ in table 1 too, since the theorem on recovery needs it.
// - Equal weights in the average. A boundary vertex borrows the fit of the nearest interior vertex.
// - The text calls the middle panel of figure 3 the $H^1$ error. We draw both `superclose` and `u-h1`.
//
// ## Things to try
//
// 1. Set both penalties to 0 in `errors`, with the step $h/50$. Which of the four rates suffer, and for which $k$?
// 2. `periodicWaveOperator(space, { velocityPenalty }).eigenvaluesAt([Math.PI, Math.PI])` gives eigenvalues of the method.
//    Find the step limit of RK4 for several $\varepsilon$. Is a larger $\varepsilon$ worth its cost?
// 3. For $\alpha = 1$ and three meshes, ask for `snapshots` and plot `superclose` against time up to $T = 1$. From what
//    time on do the ratios show the proved rate?
// 4. Give the bump `boundary: "neumann"`. With which sign does it come back?
