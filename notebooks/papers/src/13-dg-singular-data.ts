// %% [markdown]
// # DG superconvergence away from a singularity
//
// L. Guo and Y. Yang, *Superconvergence of discontinuous Galerkin methods for linear hyperbolic equations with singular
// initial data*, International Journal of Numerical Analysis and Modeling 14(3), 342–354, 2017.
//
// The upwind discontinuous Galerkin (DG) method smears a delta in the initial data over a **pollution region** of width
// $O(\sqrt h \log(1/h))$. Outside it the method is as good as for smooth data: polynomials of degree $k$ give order
// $2k + 1$ at the downwind ends of the cells and in the cell averages.

// %% tags=["parameters"]
// Both scales compute the whole printed table. "paper" adds a finer mesh to our check of the time step.
const scale = "quick" as "quick" | "paper";

// %%
import {
  type AdvectionMeasure,
  type AdvectionOptions,
  type AdvectionSolution,
  convergence,
  discontinuous,
  fieldCurve,
  intervalMesh,
  plotLines,
  published,
  show,
  solveAdvection,
} from "superconvergence";

const paper = published("dg-singular-data");
const T = 0.1;
const smooth = { exact: "sin(x - t)" };
const singular = { ...smooth, pointMasses: [{ at: 1.2 }] };
const meshOf = (n: number) => intervalMesh(n, { x: [0, 2 * Math.PI] });

/** Cubics with three corrections, in 32 digits, with steps that leave no time error to speak of. */
function solve(n: number, changes: AdvectionOptions = {}, problem: typeof smooth = singular): AdvectionSolution {
  const mesh = meshOf(n);
  const settings = { corrections: 3, time: T, step: mesh.h / 16, order: 14 };
  return solveAdvection(discontinuous(mesh, 3), problem, { ...settings, precision: "double-double", ...changes });
}

const sizes = [200, 400, 800, 1600];
const solutions = new Map(sizes.map((n) => [n, solve(n)]));
const solutionOn = (n: number) => solutions.get(n) as AdvectionSolution;

// %%
const profiles = sizes.map((n) => {
  const { x, values } = solutionOn(n).error("downwind").within("x < 3");
  return [`n = ${n}`, { x, y: values.map(Math.abs) }];
});
show(
  plotLines(Object.fromEntries(profiles), {
    title: "The error at the downwind ends, with a delta at x = 1.3",
    xLabel: "x",
    yLabel: "|u − uₕ|",
    yLog: true,
    shaded: { "left out of the table": [0.6, 2] },
    width: 760,
  }),
  { name: "overview" },
);

// %% [markdown]
// As the number of cells $n$ doubles, the flanks of the pollution region close in on the delta, and the floor outside
// drops by a factor of $2^7$. Outside the spike, $u$ is a sine, and the dip at $x = 0.1$ lies at its zero.
//
// ## The method
//
// We solve $u_t + u_x = 0$ on $[0, 2\pi]$ with the inflow $u(0, t) = g(t)$. On each cell $I_j = (x_{j-1/2}, x_{j+1/2})$
// the solution $u_h$ is a polynomial of degree $k$, and for every such polynomial $v$
//
// $$\int_{I_j} \partial_t u_h \, v = \int_{I_j} u_h \, v_x - u_h(x_{j+1/2}^-) \, v(x_{j+1/2}^-) + u_h(x_{j-1/2}^-) \, v(x_{j-1/2}^+).$$
//
// Values at the ends come from the left, where the wind comes from, and in the first cell from $g$.
//
// **The start matters.** The Gauss–Radau projection $P_- u$ has the moments of $u$ below degree $k$, and its value at
// the right end of the cell. The DG solution stays within $h^{k+2}$ of it, but within $h^{2k+1}$ of the corrected
// interpolant
//
// $$u_I = P_- u + \sum_{i=1}^{k} \Bigl(\frac h2\Bigr)^i \, b_j(\partial_x^i u) \, (P_- D)^i L_k .$$
//
// Here $L_k$ is the Legendre polynomial in the cell's coordinate $s \in [-1, 1]$, $D$ integrates from $s = -1$, and
// $b_j(f)$ is the coefficient of $L_k$ in $P_- f$ less that in the $L^2$ projection of $f$. Every correction vanishes at
// the downwind end, and all but the last have mean zero. That is why those two quantities gain most. We start from
// $u_I$ for the smooth part of the data, and add the $L^2$ projection of the delta.
//
// **The paper's argument** is an energy estimate with a weight that is about 1 away from the singularity and decays
// exponentially towards it, on the scale $\sqrt h$. After a distance $\sqrt h \log(1/h)$ the weight is a high power of
// $h$, which hides the singularity from the estimate.
//
// ## The experiment
//
// The data are $u_0 = \sin x + \delta(x - 1.2)$ and $g = \sin(-t)$, with $k = 3$ on $n$ equal cells. At $T = 0.1$ the
// solution is $\sin(x - T)$, with the delta at $x = 1.3$.

// %%
const spike = { uₕ: fieldCurve(solutionOn(200).field) };
show(
  [
    plotLines(spike, { title: "The whole spike", xLabel: "x", xRange: [1, 1.6], width: 420 }),
    plotLines(spike, { title: "The sine under it", xLabel: "x", yRange: [-1.5, 2.5], width: 420 }),
  ],
  { title: "The solution at T = 0.1 on 200 cells", name: "solution" },
);

// %% [markdown]
// The errors are taken over the cells that lie wholly in $[0, 0.6]$ or $[2, 2\pi]$. Table 1 has the largest error
//
// - $e_c$ of a cell average, and $e_f$ at a downwind end;
// - $e_r$ at the three interior right Radau points, the zeros of $L_4 - L_3$;
// - $e_d$ of the derivative at the three interior left Radau points, their mirror images.

// %%
function away(solution: AdvectionSolution, measure: AdvectionMeasure) {
  const { h } = solution.mesh;
  return solution.error(measure).within((x) => x + h / 2 <= 0.6 || x - h / 2 >= 2);
}

const study = convergence(sizes, (n) => {
  const solution = solutionOn(n);
  const averages = away(solution, "average");
  return {
    h: solution.mesh.h,
    "cell-average": averages.max,
    downwind: away(solution, "downwind").max,
    radau: away(solution, "interior-radau").max,
    derivative: away(solution, "derivative").max,
    rms: averages.rms,
    superclose: away(solution, "projection").l2,
  };
});
const columns = ["cell-average", "downwind", "radau", "derivative"];
show(paper.table("table-1", study.pick(columns)), { slopes: [7, 5, 4] });

// %% [markdown]
// From 200 to 400 cells, $e_c$ and $e_f$ fall far faster than order 7, in the paper too. The first figure shows why: on
// 200 cells the tail of the delta still reaches $x = 2$.
//
// The theorem behind the table bounds the cell averages in the root mean square, and also the distance from $P_- u$ in
// $L^2$. These are its five orders, from the two finest meshes.

// %%
const theorem = study.pick({
  downwind: "downwind",
  "cell-average": "rms",
  radau: "radau",
  superclose: "superclose",
  derivative: "derivative",
});
show(paper.figure("theorem-9", theorem), { only: "table" });

// %% [markdown]
// ## Four checks of our own
//
// **Doubles are not enough.** A double has 16 digits, so no error much under $10^{-16}$ can be seen in a solution of
// size 1. Everything above is computed in double-double arithmetic, where a number is the sum of two doubles. Here is
// the same scheme in plain doubles.

// %%
const inDoubles = convergence(sizes, (n) => {
  const [plain, long] = [solve(n, { precision: "double" }), solutionOn(n)];
  return {
    h: plain.mesh.h,
    "e_f, double": away(plain, "downwind").max,
    "e_f, double-double": away(long, "downwind").max,
    "e_r, double": away(plain, "interior-radau").max,
    "e_r, double-double": away(long, "interior-radau").max,
  };
});
show(inDoubles, { title: "Round-off hides the orders", slopes: [], name: "precision" });

// %% [markdown]
// **How many corrections?** We leave out the delta, so that coarse meshes will do, and vary the number of terms in $u_I$.

// %%
const corrected = convergence([100, 200, 400], (n) => {
  const errors = [0, 1, 2, 3].map((corrections) => {
    const solution = solve(n, { corrections }, smooth);
    return [`${corrections} of 3`, away(solution, "downwind").max];
  });
  return { h: meshOf(n).h, ...Object.fromEntries(errors) };
});
show(corrected, { title: "The downwind error by the number of corrections", slopes: [7], name: "corrections" });

// %% [markdown]
// On 400 cells each term gains a factor of more than ten. With fewer than three the orders wander, because the scheme
// is still damping what the start left out. With all three the order is 7 from the coarsest mesh on.
//
// **The paper's time step.** It names the third-order SSP Runge–Kutta method with $\Delta t = 0.1 \, h^{7/3}$. That
// method damps a sine by $T \Delta t^3 / 24$, which is itself of order 7. Its stages can read $g$ at their own times, or
// take values consistent with the scheme, which makes it the Taylor method of order 3. Again we leave out the delta.

// %%
const stepped = convergence(scale === "paper" ? [50, 100, 200, 400] : [50, 100, 200], (n) => {
  const { h } = meshOf(n);
  const step = 0.1 * h ** (7 / 3);
  const downwind = (changes: AdvectionOptions) => away(solve(n, changes, smooth), "downwind").max;
  return {
    h,
    "g at the stage times": downwind({ step, order: 3, method: "ssp-rk3" }),
    "consistent stages": downwind({ step, order: 3 }),
    "T Δt³ / 24": (T * step ** 3) / 24,
    "no time error": downwind({}),
  };
});
show(stepped, { title: "The downwind error with the stated time step", slopes: [6, 7], name: "time-step" });

// %% [markdown]
// Reading $g$ at the stage times costs an order. With consistent stages the error is almost all damping, about 60 times
// that of the scheme in space. At order 7, the 1.28e-16 on 200 cells becomes 1.0e-18 on 400, where the paper prints
// 3.81e-19. So the stated step cannot give the printed $e_f$.
//
// **The width of the pollution region.** We carry the delta alone, for which doubles suffice, and measure the interval
// in which a cell average exceeds $10^{-8}$.

// %%
const widths = sizes.map((n) => {
  const delta = solve(n, { precision: "double", corrections: 0, order: 8 }, { ...singular, exact: "0" });
  const { x, values } = delta.error("average");
  const polluted = x.filter((_, cell) => Math.abs(values[cell]) > 1e-8);
  const { h } = delta.mesh;
  const [from, to] = [polluted[0] - h / 2, polluted[polluted.length - 1] + h / 2];
  return { n, from, to, width: to - from, "width / (√h log(1/h))": (to - from) / (Math.sqrt(h) * Math.log(1 / h)) };
});
show(widths, { name: "pollution-width" });

// %% [markdown]
// The last column falls, so the theorem's width holds with room to spare on these meshes.
//
// ## Where we differ from the paper
//
// **To the printed digits:** $e_r$, but for one misprint, and $e_d$.
// **Within 2%:** $e_c$ from 400 cells on. **In rate only:** $e_f$. Its printed values are 21 to 23 times ours from 400
// cells on, and we know no reading that gives them.
//
// **Not reproduced:** $e_c$ and $e_f$ on 200 cells. There they measure the tail of the delta, which depends on how the
// delta is discretised, and the paper does not say. Ours are between two and three times the printed ones.
//
// **Our corrections:**
//
// - $e_c$ is defined as a root mean square, which is 24% under the printed values from 400 cells on. The maximum agrees
//   with them, so the table has the maximum. The check of the theorem has the root mean square.
// - The last $e_r$ is printed as 4.59e-17. The printed order 5.00 and our computation both give 4.50e-17.
// - The formula for $e_f$ names the left node of each cell, and the theorem the right one. We take the right one.
//
// **Our choices:**
//
// - Equal cells, and the $L^2$ projection of the delta. The inflow enters the flux as it is.
// - The Taylor method of order 14 with $\Delta t \le h/16$, since the stated step cannot give the printed $e_f$.
// - Double-double arithmetic, and all the figures: the paper has none.
//
// ## Things to try
//
// 1. In the study of the corrections, measure `"interior-radau"` in place of `"downwind"`. Why does it hardly change?
// 2. In the first figure the left flank is a cliff, which ends near $x = 1.2$. Which property of the upwind flux keeps
//    the delta out of every cell to the left of its own?
// 3. Replace the delta by a jump, with `exact: "sin(x - t) + (x - t > 1.2)"`, degree 1 or 2 and doubles. Compare the
//    orders on the whole interval with those away from the jump.
// 4. Ask `solve` for `snapshots: 11`, and play the `field` of each snapshot with `slider`. How does the height of the
//    spike fall with time?
