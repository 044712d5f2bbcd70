// %% [markdown]
// # Lesson 9: DG: Radau points, Fourier analysis, SIAC
//
// We carry a wave ten times round a periodic interval, with polynomials that need not even join up. Most of the error
// at the end turns out to be a ripple, with a far better solution underneath it.

// %% jupyter={"source_hidden":true}
// Run this cell first: it imports the library. Click to see the names.
import {
  advectionOperator,
  check,
  circulant,
  convergence,
  discontinuous,
  dispersion,
  intervalMesh,
  plotDispersionErrors,
  plotError,
  plotField,
  plotLines,
  radauPoints,
  show,
  siac,
  siacKernel,
  solveAdvection,
  valueError,
} from "superconvergence";

// %%
const wave = { exact: "sin(2*pi*(x - t))", periodic: true };
/** The wave at t = 0, and again after every whole turn. */
const sine = "sin(2*pi*x)";
/** DG of degree k on n equal cells of [0, 1], from the L2 projection of the wave. */
const solve = (n: number, k: number, time: number) =>
  solveAdvection(discontinuous(intervalMesh(n), k), wave, { time, projection: "l2" });

const { field } = solve(32, 2, 10);
show(
  plotError({ DG: field, filtered: siac(field) }, sine, {
    title: "The error of quadratics after ten turns",
    width: 760,
  }),
);

// %% [markdown]
// The filter knows nothing of the equation or of the exact solution. It is a weighted mean over a few cells, taken once
// at the end.
//
// **Goals.** After this lesson you can
//
// - write down the upwind discontinuous Galerkin (DG) method for advection;
// - split its error into a local ripple of order $k + 1$ and a travelling part of order $2k + 1$;
// - get past the ripple, at the Radau points or with a filter, and say what each way assumes.
//
// ## Upwind DG
//
// The equation $u_t + u_x = 0$ moves its initial data to the right with speed 1. On each cell $[x_L, x_R]$, let $u_h$
// be a polynomial of degree $k$, with no tie to its neighbours. Multiply the equation by such a polynomial $v$, and
// integrate by parts over the one cell. At each end $u_h$ has two values, and we take the one from the left, where the
// wave comes from:
//
// $$\int_{x_L}^{x_R} \partial_t u_h \, v = \int_{x_L}^{x_R} u_h \, v' - u_h(x_R^-) \, v(x_R) + u_h(x_L^-) \, v(x_L).$$
//
// This **upwind flux** is all that couples the cells. With $v = 1$, what leaves a cell enters the next, so $\int u_h$
// is conserved. With $v = u_h$, summed over the cells of a periodic mesh,
//
// $$\frac{d}{dt} \int u_h^2 = -\sum_{\text{nodes}} (\text{jump of } u_h)^2,$$
//
// so the method is stable, and it damps what jumps. For smooth $u$ its error is $O(h^{k+1})$. In the Legendre
// polynomials $P_m(s)$ of each cell, with $s \in [-1, 1]$, it is a system $c' = Lc$. We step that with so high an order
// that the error in time does not show.

// %%
const coarse = [0, 1].map((k) =>
  plotField(solve(8, k, 0.25).field, { exact: "-cos(2*pi*x)", edges: true, width: 430 }),
);
show(coarse, { title: "Eight cells, after a quarter of a turn", titles: ["k = 0", "k = 1"] });

// %% [markdown]
// ## The ripple, and the Radau points
//
// The right side of the scheme sees only two things in a cell: the moments of $u_h$ against polynomials of degree
// $k - 1$, and its value at the right end. The **Radau projection** $\Pi u$ is the polynomial of degree $k$ that shares
// these with $u$. The right side cannot tell it from $u$, so it plays the part that the interpolant had in lesson 3.
//
// As in lessons 2 and 7, we ask for the shape of $u - \Pi u$. Its leading term has degree $k + 1$ and no moments below degree
// $k$, so it combines $P_{k+1}$ and $P_k$. It vanishes at $s = 1$, where both are 1. So the shape is $P_{k+1} - P_k$,
// whose zeros are the right **Radau points**.
//
// > **Predict.** We start from the $L^2$ projection, whose error has another shape, $P_{k+1}$, and vanishes at the
// > Gauss points. Which shape will the error have after one turn?

// %%
const marks = { "Radau points": radauPoints(3) };
const shapes = [0, 1].map((time) =>
  plotError(solve(32, 2, time).field, sine, { marks, xRange: [0, 0.125], width: 430 }),
);
show(shapes, { title: "The error of quadratics in four of 32 cells", titles: ["At the start", "After one turn"] });

// %%
const orders = convergence([8, 16, 32, 64], (n) => {
  const solution = solve(n, 2, 1);
  return {
    everywhere: solution.error("value").rms,
    "inner Radau points": solution.error("interior-radau").rms,
    "right ends": solution.error("downwind").rms,
    "cell averages": solution.error("average").rms,
  };
});
show(orders, { title: "Quadratics after one turn: the root mean square of the error" });

// %% [markdown]
// The scheme forgets the shape that it was given, and takes its own. The order rises from $k + 1 = 3$ to $k + 2 = 4$ at
// the Radau points. Yang and Shu proved that on unequal cells too, for specially prepared initial data.
//
// Two things are left to explain: why the start was forgotten, and why the right ends and the averages have the order
// $5 = 2k + 1$.
//
// ## Fourier analysis
//
// On equal cells with periodic ends, give cell $j$ the vector of coefficients $c_j = \hat c \, e^{i j \theta}$: a wave
// whose phase grows by $\theta$ a cell. Each cell reads only itself, through a matrix $A_0$, and its left neighbour,
// through $A_1$. So the system shrinks to $k + 1$ equations,
//
// $$h \, \hat c' = (A_0 + A_1 e^{-i\theta}) \, \hat c.$$
//
// Write the eigenvalues of this matrix as $-i\Omega$, so that a mode goes like $e^{-i \Omega t / h}$. The true wave has
// $\Omega = \theta$. An error in the real part is a wrong speed, **dispersion**, and a negative imaginary part is
// damping, **dissipation**.
//
// For $k = 0$ the scheme is $h c_j' = c_{j-1} - c_j$, and
// $\Omega = \sin\theta - i (1 - \cos\theta) \approx \theta - i \theta^2 / 2$.
//
// > **Predict.** For $k = 2$ there are three modes, and only one true wave. What should a good scheme do with the other
// > two?

// %%
const unitCells = intervalMesh(8, { x: [0, 8] });
const [linear, quadratic] = [1, 2].map((degree) =>
  circulant(advectionOperator(discontinuous(unitCells, degree), { periodic: true }), { cells: 8 }),
);
const [{ physical, others }] = dispersion(quadratic, [0.5]);
show(
  [physical, ...others].map(({ re, im }, i) => ({
    mode: i === 0 ? "physical" : "other",
    "Re Ω": re.toFixed(7),
    "Im Ω": im.toFixed(7),
  })),
  { title: "The modes of quadratics for θ = 0.5" },
);
show(plotDispersionErrors({ "k = 1": linear, "k = 2": quadratic }));

// %% [markdown]
// It kills them. Here the slower one decays like $e^{-1.9\,t/h}$, within the time that the wave takes to cross a few
// cells. That is how the start was forgotten: what is left is the **physical mode**, whose eigenvector carries the
// Radau shape.
//
// Its frequency is very accurate: the dissipation has order $2k + 2$ in $\theta$, and the dispersion $2k + 3$. A fixed
// wave has $\theta \sim h$, and by the time $t$ it gathers $t/h$ times that error. So
//
// $$\text{error} \approx \underbrace{C_1 \, h^{k+1}}_{\text{ripple}} + \underbrace{C_2 \, t \, h^{2k+1}}_{\text{travelling part}}.$$
//
// For $k \ge 1$ the Radau shape has neither a mean nor a value at the right end. The eigenvector's further terms have
// none either, up to the order $2k + 1$, so those two measures see only the travelling part.
//
// > **Predict.** If you run ten times as long, is the error ten times as large?

// %%
const times = [1, 2, 5, 10, 20, 50, 100, 200, 500];
const { snapshots } = solveAdvection(discontinuous(intervalMesh(16), 2), wave, {
  projection: "l2",
  time: 500,
  snapshots: times,
});
const history = (measure: "value" | "average") => ({ x: times, y: snapshots.map((u) => u.error(measure).rms) });
show(
  plotLines(
    { everywhere: history("value"), "cell averages": history("average") },
    { title: "Quadratics on 16 cells", xLabel: "turns", yLabel: "error", xLog: true, yLog: true },
  ),
);

// %% [markdown]
// Not at first. The averages get worse in proportion to $t$, but the whole error hardly moves until they catch up with
// the ripple, at a time of order $h^{-k}$.
//
// ## Filtering the ripple away
//
// A ripple with mean zero in each cell should vanish under averaging. But a plain average also flattens the wave, by
// $O(h^2)$. The **SIAC filter** (smoothness-increasing, accuracy-conserving) is a convolution that does the first
// without the second:
//
// $$u_h^\star(x) = \int K(s) \, u_h(x - hs) \, ds, \qquad K(s) = \sum_{j=-k}^{k} w_j \, B(s - j).$$
//
// $B$ is the B-spline of order $k + 1$: the mean over a width of one cell, taken $k + 1$ times. Each such mean wipes
// out whatever repeats from cell to cell, and so takes one factor $h$ off a ripple whose size varies slowly. The
// weights $w_j$ make $K$ reproduce polynomials of degree $2k$, which spares the wave.

// %%
const s = Array.from({ length: 141 }, (_, i) => (i - 70) / 20);
const kernels = { "k = 1": { x: s, y: s.map(siacKernel(1)) }, "k = 2": { x: s, y: s.map(siacKernel(2)) } };
show(plotLines(kernels, { title: "The kernels", xLabel: "s, in cells", yLabel: "K", height: 220 }));

const filtering = convergence([16, 32, 64, 128], (n) => {
  const [u1, u2] = [1, 2].map((k) => solve(n, k, 1).field);
  return {
    "k = 1": valueError(u1, sine),
    "k = 1, filtered": valueError(siac(u1), sine),
    "k = 2": valueError(u2, sine),
    "k = 2, filtered": valueError(siac(u2), sine),
  };
});
show(filtering, { title: "The L2 error after one turn" });

// %% [markdown]
// The orders 2 and 3 become 3 and 5, over the whole interval. For $k = 2$ the order comes down to 5 from above, as the
// filter's own error, of order $2k + 2$, fades.
//
// Cockburn, Luskin, Shu and Süli proved the order $2k + 1$ for a smooth solution on equal cells, from the $L^2$
// projection. The kernel needs $(3k + 1)/2$ cells on each side, so it must be changed near a boundary, and it gains
// nothing near a jump of $u$. Nor can it bring back what the scheme has damped: the travelling part stays.
//
// ## Exercises
//
// ### Exercise 1: linear DG
//
// In cell $j$ of a periodic mesh of equal cells of width `h`, let $u_h = a_j + b_j s$. Put $v = 1$ and $v = s$ in the
// scheme. Given `cells[j] = [a, b]`, return the time derivatives $[a_j', b_j']$ of all cells in the same form.
// `cells.at(j - 1)` is the left neighbour, also for `j = 0`.

// %% nbgrader={"grade":false,"grade_id":"upwind-linear-dg","locked":false,"schema_version":3,"solution":true,"task":false}
function upwindRates(cells: number[][], h: number): number[][] {
  // BEGIN SOLUTION
  const rightEnds = cells.map(([a, b]) => a + b);
  return cells.map(([a], j) => {
    const [inflow, outflow] = [rightEnds[(j + cells.length - 1) % cells.length], rightEnds[j]];
    return [(inflow - outflow) / h, (3 * (2 * a - outflow - inflow)) / h];
  });
  // END SOLUTION
}

// %% nbgrader={"grade":true,"grade_id":"upwind-linear-dg-check","locked":true,"points":1,"schema_version":3,"solution":false,"task":false}
check("upwind-linear-dg", upwindRates);

// %% [markdown]
// Give all cells the same $a$ and $b$, which is the wave $\theta = 0$. What are the two modes, and how fast do they
// decay?

// %% [markdown] nbgrader={"grade":true,"grade_id":"upwind-linear-dg-why","locked":false,"points":0,"schema_version":3,"solution":true,"task":false}
// **Solution.** The masses are $\int 1 = h$ and $\int s^2 = h/3$, and $\int u_h \, v' = 2a$ for $v = s$. The flux at a
// node is $a + b$ of the cell on its left. If all cells hold the same pair, that gives $a' = 0$ and $b' = -6b/h$. The
// constant is the physical mode, and the sawtooth dies like $e^{-6t/h}$.

// %% [markdown]
// ### Exercise 2: the Radau projection
//
// On one cell, $u = \sum_m c_m P_m(s)$ has the given Legendre coefficients, more than $k + 1$ of them. Return the
// $k + 1$ Legendre coefficients of $\Pi u$.

// %% nbgrader={"grade":false,"grade_id":"radau-projection","locked":false,"schema_version":3,"solution":true,"task":false}
function radauProjection(coefficients: number[], k: number): number[] {
  // BEGIN SOLUTION
  return [...coefficients.slice(0, k), coefficients.slice(k).reduce((sum, c) => sum + c)];
  // END SOLUTION
}

// %% nbgrader={"grade":true,"grade_id":"radau-projection-check","locked":true,"points":1,"schema_version":3,"solution":false,"task":false}
check("radau-projection", radauProjection);

// %% [markdown]
// Write $u - \Pi u$ as a series. Why is the gain at the inner Radau points only one order? Where are the good points if
// the wave runs to the left?

// %% [markdown] nbgrader={"grade":true,"grade_id":"radau-projection-why","locked":false,"points":0,"schema_version":3,"solution":true,"task":false}
// **Solution.** The moments fix the coefficients below $k$. Since $P_m(1) = 1$, the end value makes the last one the
// sum of all the rest. So $u - \Pi u = \sum_{m > k} c_m (P_m - P_k)$, with $c_m = O(h^m)$ for smooth $u$. At an inner
// Radau point only the first term vanishes, and at $s = 1$ all do. For a wave to the left, the projection keeps the
// left end, and the points are mirrored.

// %% [markdown]
// ### Exercise 3: a kernel of your own
//
// The B-spline $B$ of order $m$ is even, with $\int B = 1$ and $\int s^2 B = m/12$. Return the weights
// $[w_{-1}, w_0, w_1]$ for which convolution with $K(s) = \sum_j w_j B(s - j)$ reproduces quadratics.

// %% nbgrader={"grade":false,"grade_id":"siac-weights","locked":false,"schema_version":3,"solution":true,"task":false}
function kernelWeights(m: number): number[] {
  // BEGIN SOLUTION
  return [-m / 24, 1 + m / 12, -m / 24];
  // END SOLUTION
}

// %% nbgrader={"grade":true,"grade_id":"siac-weights-check","locked":true,"points":1,"schema_version":3,"solution":false,"task":false}
check("siac-weights", kernelWeights);

// %% [markdown]
// Could a kernel that is nowhere negative do this? What follows for a solution with a jump?

// %% [markdown] nbgrader={"grade":true,"grade_id":"siac-weights-why","locked":false,"points":0,"schema_version":3,"solution":true,"task":false}
// **Solution.** We need $\int K = 1$ and $\int s K = \int s^2 K = 0$. That is $\sum w_j = 1$, $w_{-1} = w_1$ and
// $m/12 + 2 w_1 = 0$. A kernel that is nowhere negative has $\int s^2 K > 0$, so it cannot. The negative lobes make the
// filter overshoot at a jump, and it may turn a positive solution negative.

// %% [markdown]
// ## Read next
//
// - [Upwind DG at the Radau points](../papers/12-dg-radau.ipynb) has random meshes, prepared initial data and two
//   dimensions.
// - [Upwind DG with singular data](../papers/13-dg-singular-data.ipynb) shows how far a singularity spoils the orders.
// - [DG for the wave equation](../papers/14-wave-dg.ipynb) takes the method to second derivatives in time.
//
// [Lesson 10](10-mixed-and-nonconforming.ipynb) turns to elements that keep a part of their continuity.
