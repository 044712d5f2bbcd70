// %% [markdown]
// # Lesson 1: Measuring convergence
//
// Superconvergence is a claim about an exponent: some error falls like $h^2$ where theory promised $h$. Before we hunt
// for such exponents, we should know how to measure one, and how the measurement can lie.
//
// Run each cell with **Shift+Enter**. The code is TypeScript; **Shift+Tab** on a name shows its help.

// %% jupyter={"source_hidden":true}
// Run this cell first: it imports the library. Click to see the names.
import {
  check,
  convergence,
  gradientError,
  intervalMesh,
  lagrange,
  manufactured,
  plotLines,
  type Study,
  show,
  solveElliptic,
  squareMesh,
  valueError,
} from "superconvergence";

// %%
/** Linear elements on n × n squares, each cut into two triangles. */
const solve = (n: number, problem: ReturnType<typeof manufactured>) =>
  solveElliptic(lagrange(squareMesh(n), 1), problem);
/** The order of each step of a study, as a curve against n. */
const ordersOf = (study: Study, name: string) => ({ x: study.sizes.map((h) => 1 / h), y: study.orders(name) });

const solutions = {
  "a hill": manufactured("sin(pi*x) * sin(pi*y)"),
  ripples: manufactured("sin(10*pi*x) * sin(10*pi*y)"),
  "a hill and a faint corner": manufactured("sin(pi*x) * sin(pi*y) + 0.3 * hypot(x, y)^0.25"),
};
const levels = [4, 8, 16, 32, 64, 128, 256];
const three = convergence(levels, (n) =>
  Object.fromEntries(
    Object.entries(solutions).map(([name, problem]) => [name, gradientError(solve(n, problem), problem)]),
  ),
);
const curves = Object.fromEntries(Object.keys(solutions).map((name) => [name, ordersOf(three, name)]));
show(
  plotLines(curves, {
    title: "One method, three measured orders",
    xLabel: "n = 1/h",
    xLog: true,
    yLabel: "order",
    width: 640,
  }),
);

// %% [markdown]
// The same correct program, on the same meshes, shows almost any order between 0 and 1. One curve starts wrong and ends
// right. Another starts right, and is on its way to something else.
//
// **Goals.** After this lesson you can
//
// - set up a convergence study with a manufactured solution, and read its table and its plot;
// - convert between orders in $h$ and in the number of unknowns;
// - name three ways in which a measured order misleads, and test for each.
//
// ## The order of an error
//
// We solve $-\Delta u = f$ on the unit square, with $u$ given on the boundary. To know the error we choose $u$ first, and
// let `manufactured` work out $f$. For $u \in H^{k+1}$, elements of degree $k$ on shape-regular meshes of size $h$ satisfy
//
// $$\|\nabla(u - u_h)\|_{L^2} \le C h^k \, |u|_{H^{k+1}}, \qquad \|u - u_h\|_{L^2} \le C h^{k+1} \, |u|_{H^{k+1}}.$$
//
// The second bound also needs the dual problem to have solutions in $H^2$, which holds on a convex polygon.
//
// If an error is exactly $e = C h^p$, then $\log e = \log C + p \log h$: a line of slope $p$ on logarithmic axes. Two
// meshes give the **observed order**
//
// $$p = \frac{\log(e_1 / e_2)}{\log(h_1 / h_2)}.$$

// %%
const hill = solutions["a hill"];
const study = convergence([4, 8, 16, 32, 64], (n) => {
  const uh = solve(n, hill);
  return { value: valueError(uh, hill), gradient: gradientError(uh, hill) };
});
show(study, { title: "The hill, with linear elements" });

// %% [markdown]
// The orders settle at 2 and 1. That they *settle* is the evidence; one number alone would be none.
//
// > **Predict.** Many papers plot against the number of unknowns $N$, since an adaptive mesh has no single $h$. What slopes
// > will the same two errors have against $N$? Decide before you run the next cell.

// %%
const inUnknowns = convergence([4, 8, 16, 32, 64], (n) => {
  const uh = solve(n, hill);
  return { dofs: uh.space.dofCount, value: valueError(uh, hill), gradient: gradientError(uh, hill) };
});
show(inUnknowns, { only: "table" });

// %% [markdown]
// In $d$ dimensions $N \approx c \, h^{-d}$, so $h^p$ is $N^{-p/d}$: here 1 and 1/2. The table comes to them slowly, because
// $N = (n + 1)^2$ is not quite $n^2$. Always ask what an order is measured against.
//
// ## Three ways to be misled
//
// ### 1. The mesh does not resolve the solution yet
//
// The bound holds for every $h$, but says nothing while it exceeds $\|\nabla u\|$ itself. The ripples have a wavelength of
// 1/5, and the order appears only when several cells fit into one.

// %%
const ripples = solutions.ripples;
show([solve(8, ripples), solve(64, ripples)], {
  titles: ["n = 8: another function", "n = 64: the ripples"],
  range: [-1, 1],
});

// %% [markdown]
// ### 2. A slower term is hiding
//
// An error is usually a sum of several powers, $e^2 \approx A^2 h^{2p} + B^2 h^{2q}$ with $q < p$. If $B$ is small, the
// coarse meshes show $p$ and only the fine ones show $q$. Our third solution has the term $0.3 \, r^{1/4}$, where $r$ is
// the distance from a corner. It is not in $H^2$, and limits the gradient to $q = 1/4$.
//
// This trap is the one to remember. In lesson 4, a recovery will look superconvergent on every mesh that one would
// casually try, and not be.
//
// > **Predict.** Take the model $e = \sqrt{h^4 + (h/100)^2}$. Its true order is 1. At which $n$ does the observed order
// > fall below 1.5?

// %%
const model = convergence([4, 8, 16, 32, 64, 128, 256, 512, 1024], (n) => ({ error: Math.hypot(n ** -2, 0.01 / n) }));
show(
  [model, plotLines({ error: ordersOf(model, "error") }, { xLabel: "n", xLog: true, yLabel: "order", width: 430 })],
  {
    titles: ["The error bends gently", "Its observed order is halved"],
    slopes: [1, 2],
  },
);

// %% [markdown]
// The two terms are equal at $n = 100$. Up to $n = 64$ the plot looks straight, but the orders give warning: **an order
// that drifts steadily has not arrived**, however close it is to the one you hoped for.
//
// ### 3. The error is measured at lucky points
//
// To find a norm, a program samples the error at some points of each cell. Here we take the largest error of $u_h'$ in one
// dimension, once over the whole of each cell and once at its midpoint alone.
//
// > **Predict.** Will the two differ by a constant factor?

// %%
const curve = manufactured("exp(x) * sin(3*x)");
const everywhere = Array.from({ length: 11 }, (_, i) => [i / 10]);
const sampled = convergence([8, 16, 32, 64, 128], (n) => {
  const uh = solveElliptic(lagrange(intervalMesh(n), 1), curve);
  return {
    everywhere: gradientError(uh, curve, { norm: "max", at: everywhere }),
    midpoints: gradientError(uh, curve, { norm: "max", at: [[0.5]] }),
  };
});
show(sampled, { title: "The largest error of the derivative", only: "plot" });

// %% [markdown]
// They differ by a whole order. As a measurement of the norm, the second is simply wrong. But as a fact it is a gift: the
// solution is far better at certain points than the theory says. That is **superconvergence**, and the rest of the course
// is about where it happens and how to use it.
//
// ## Exercises
//
// Each exercise asks for a function. The `check` below it tries your function on cases of its own, and tells you what it
// finds.
//
// ### Exercise 1: the observed order
//
// Each argument is a pair `[h, error]`. Return the observed order. The sizes need not differ by a factor of 2.

// %% nbgrader={"grade":false,"grade_id":"observed-order","locked":false,"schema_version":3,"solution":true,"task":false}
function observedOrder(coarse: number[], fine: number[]): number {
  // BEGIN SOLUTION
  return Math.log(coarse[1] / fine[1]) / Math.log(coarse[0] / fine[0]);
  // END SOLUTION
}

// %% nbgrader={"grade":true,"grade_id":"observed-order-check","locked":true,"points":1,"schema_version":3,"solution":false,"task":false}
check("observed-order", observedOrder);

// %% [markdown]
// Suppose that each error is uncertain by 1%. How uncertain is the order if $h$ is halved? And if it shrinks by a tenth?

// %% [markdown] nbgrader={"grade":true,"grade_id":"observed-order-why","locked":false,"points":0,"schema_version":3,"solution":true,"task":false}
// **Solution.** The ratio of the errors is uncertain by up to 2%, so its logarithm by 0.02. Divided by $\log 2$ that is
// 0.03, and divided by $\log(1/0.9)$ it is 0.19. Small steps, such as those of an adaptive run, give noisy orders.

// %% [markdown]
// ### Exercise 2: a fitted order
//
// On unstructured meshes the constant $C$ changes a little from mesh to mesh, and the orders jump about. Return the slope
// of the least squares line through all the points $(\log h_i, \log e_i)$.

// %% nbgrader={"grade":false,"grade_id":"fitted-order","locked":false,"schema_version":3,"solution":true,"task":false}
function fittedOrder(sizes: number[], errors: number[]): number {
  // BEGIN SOLUTION
  const [x, y] = [sizes.map(Math.log), errors.map(Math.log)];
  const sum = (terms: number[]) => terms.reduce((a, b) => a + b);
  const centred = x.map((value) => value - sum(x) / x.length);
  return sum(centred.map((value, i) => value * y[i])) / sum(centred.map((value) => value ** 2));
  // END SOLUTION
}

// %% nbgrader={"grade":true,"grade_id":"fitted-order-check","locked":true,"points":1,"schema_version":3,"solution":false,"task":false}
check("fitted-order", fittedOrder);

// %% [markdown]
// Would you use this fit on the model with the hidden term?

// %% [markdown] nbgrader={"grade":true,"grade_id":"fitted-order-why","locked":false,"points":0,"schema_version":3,"solution":true,"task":false}
// **Solution.** No. The slope is $\sum (x_i - \bar x) y_i / \sum (x_i - \bar x)^2$, an average of the orders of the steps
// with positive weights. It is right for noise, but it turns a drift from 2 to 1 into a confident number in between, which
// is the order of nothing. Look at the single steps first.

// %% [markdown]
// ### Exercise 3: no exact solution
//
// In practice $u$ is unknown. Suppose that some computed number behaves like $Q_h = Q + C h^p$, and that you have it for
// the sizes $h$, $h/2$ and $h/4$. Return $p$.

// %% nbgrader={"grade":false,"grade_id":"order-without-solution","locked":false,"schema_version":3,"solution":true,"task":false}
function orderWithoutSolution(coarse: number, middle: number, fine: number): number {
  // BEGIN SOLUTION
  return Math.log2((coarse - middle) / (middle - fine));
  // END SOLUTION
}

// %% nbgrader={"grade":true,"grade_id":"order-without-solution-check","locked":true,"points":1,"schema_version":3,"solution":false,"task":false}
check("order-without-solution", orderWithoutSolution);

// %% [markdown]
// It is tempting to take the finest value for the exact one, and to use exercise 1. What order would that give for $p = 1$?

// %% [markdown] nbgrader={"grade":true,"grade_id":"order-without-solution-why","locked":false,"points":0,"schema_version":3,"solution":true,"task":false}
// **Solution.** The differences are $Q_h - Q_{h/2} = C h^p (1 - 2^{-p})$ and $2^{-p}$ times that, so their ratio is $2^p$.
// With the finest value as the truth, the ratio is $(1 - 4^{-p}) / (2^{-p} - 4^{-p}) = 2^p + 1$. For $p = 1$ that gives the
// order $\log_2 3 = 1.58$: superconvergence that is not there.

// %% [markdown]
// ## Read next
//
// - [Polynomial preserving recovery](../papers/01-ppr.ipynb) has convergence studies as a paper prints them.
// - [Upwind DG with singular data](../papers/13-dg-singular-data.ipynb) measures an order only away from a singularity,
//   and needs 32 digits to do so.
//
// [Lesson 2](02-one-dimension.ipynb) explains the lucky points.
