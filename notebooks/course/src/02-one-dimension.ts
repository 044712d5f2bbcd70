// %% [markdown]
// # Lesson 2: One dimension: nodes, Gauss and Lobatto points
//
// Lesson 1 stumbled on points where the error is far smaller than elsewhere. On an interval we can say exactly where they
// are, for every degree, and prove it in a few lines.

// %% jupyter={"source_hidden":true}
// Run this cell first: it imports the library. Click to see the names.
import {
  assembleLoad,
  check,
  convergence,
  explorer,
  type Field,
  gaussPoints,
  gradientError,
  intervalMesh,
  lagrange,
  legendre,
  lobattoPoints,
  manufactured,
  plotError,
  plotField,
  plotLines,
  show,
  solveElliptic,
  valueError,
} from "superconvergence";

// %%
const poisson = manufactured("exp(x) * sin(9*x)");
const uneven = intervalMesh([0, 0.15, 0.45, 0.6, 0.9, 1]);
const crude = solveElliptic(lagrange(uneven, 1), poisson, { quadratureDegree: 25 });
const size = { width: 430, marks: { nodes: [-1, 1] } };
show([plotField(crude, { ...size, exact: poisson }), plotError(crude, poisson, size)], {
  titles: ["Five linear elements", "Their error"],
});
console.log("largest error at a node:", valueError(crude, poisson, { norm: "max", at: "vertices" }).toExponential(0));

// %% [markdown]
// The mesh is uneven and much too coarse, and the solution is poor. Yet at the nodes it is exact, to rounding. The solver
// was given only $f$ and the two end values.
//
// **Goals.** After this lesson you can
//
// - prove with a Green's function how small the error at the nodes is;
// - read off the superconvergent points inside a cell from a Legendre expansion;
// - say which assumptions each of these results needs.
//
// ## The nodes
//
// We solve $-(a u')' + c u = f$ on $(0, 1)$, with $u$ given at both ends, $a \ge a_0 > 0$ and $c \ge 0$. The space $V_h$
// holds the continuous piecewise polynomials of degree $k$. By *nodes* we mean the ends of the cells. If all integrals are
// exact, the error $e = u - u_h$ satisfies **Galerkin orthogonality**:
//
// $$B(e, v) = \int_0^1 a \, e' v' + c \, e v \, dx = 0 \qquad \text{for all } v \in V_h \text{ that vanish at both ends.}$$
//
// To learn about one value $e(z)$, write it in the same form. The **Green's function** $G_z$ is the response to a unit load
// at $z$: it vanishes at both ends, and $B(w, G_z) = w(z)$ for every $w \in H^1_0$. Hence, for any such $v$,
//
// $$e(z) = B(e, G_z) = B(e, G_z - v).$$
//
// The error at $z$ is small if $V_h$ can approximate $G_z$ well. For $-u'' = f$, the problem of the first picture,
//
// $$G_z(x) = \begin{cases} (1 - z) \, x, & x \le z, \\ z \, (1 - x), & x \ge z. \end{cases}$$

// %%
const green = (z: number) => ({ x: [0, z, 1], y: [0, z * (1 - z), 0], style: "line" as const });
const nodes = { x: uneven.points, y: uneven.points.map(() => 0), style: "markers" as const };
show(
  plotLines(
    { "z = 0.45, a node": green(0.45), "z = 0.75, inside a cell": green(0.75), nodes },
    { title: "Two Green's functions", xLabel: "x", height: 200, width: 560 },
  ),
);

// %% [markdown]
// If $z$ is a node, the kink lies where $V_h$ allows one. So $G_z \in V_h$, we may take $v = G_z$, and $e(z) = 0$: on any
// mesh and for any degree. The proof needs the load integrated exactly, which is why we asked for a very accurate rule.
//
// With variable coefficients $G_z$ is curved on both sides of its kink, and no longer lies in $V_h$.
//
// > **Predict.** With degree $k$ the error has order $k + 1$ in general. With $a = 1 + x^2$ and $c = 1 + x$, what order will
// > it have at the nodes for $k = 1, 2, 3$?

// %%
const coefficients = { diffusion: "1 + x^2", reaction: "1 + x" };
const variable = manufactured("exp(x) * sin(3*x)", coefficients);
const solve = (n: number, k: number, problem = variable) => solveElliptic(lagrange(intervalMesh(n), k), problem);
const atNodes = (n: number, k: number) => valueError(solve(n, k), variable, { norm: "max", at: "vertices" });
show(
  convergence([4, 8, 16, 32], (n) => ({ "k = 1": atNodes(n, 1), "k = 2": atNodes(n, 2), "k = 3": atNodes(n, 3) })),
  { title: "The largest error at the nodes" },
);

// %% [markdown]
// The orders are 2, 4 and 6: that is $2k$. If $a$ and $c$ are smooth, then $G_z$ is smooth *inside every cell*, and its
// interpolant $v$ approximates it to order $k$ in $H^1$. With $u \in H^{k+1}$, two small factors multiply:
//
// $$|e(z)| \le C \, \|e\|_{H^1} \, \|G_z - v\|_{H^1} \le C \, h^k \cdot h^k.$$
//
// This is a theorem of Douglas and Dupont. For $k = 1$ it gains nothing, since $2k = k + 1$.
//
// ## Inside a cell
//
// Return to $-u'' = f$. On a cell of length $h$ with midpoint $m$, write $x = m + s h / 2$ with $-1 \le s \le 1$. The
// **Legendre polynomials** $P_0 = 1$, $P_1 = s$, $P_2 = (3 s^2 - 1)/2$, ... are orthogonal on $[-1, 1]$. Expand in them:
//
// $$u' = \sum_{j \ge 0} c_j P_j(s), \qquad c_j = \frac{j!}{(2j)!} \, h^j \, u^{(j+1)}(m) + O(h^{j+2}) \quad \text{for smooth } u.$$
//
// The size of $c_j$ comes from Taylor's formula: $P_j$ is orthogonal to all powers of $s$ below the $j$th.
//
// Now $e'$ has mean zero on the cell, because $e$ vanishes at both its ends. And for $1 \le j < k$, the integral of $P_j$
// vanishes at both ends too, so it is a test function, and $e'$ is orthogonal to $P_j$. Thus $u_h'$, which has degree $k - 1$,
// is **the series cut off before $P_k$**. The error is the tail, and we can integrate it term by term:
//
// $$e' = c_k P_k(s) + O(h^{k+1}), \qquad e = \frac{h}{2} \, c_k \, \frac{P_{k+1}(s) - P_{k-1}(s)}{2k + 1} + O(h^{k+2}).$$
//
// Whatever $u$ is, the leading error has the same shape in every cell. Where that shape is zero, we gain an order:
//
// | error | vanishes to leading order at | order there | elsewhere |
// | --- | --- | --- | --- |
// | $e'$ | the $k$ **Gauss points**, the zeros of $P_k$ | $k + 1$ | $k$ |
// | $e$ | the $k + 1$ **Lobatto points**: the ends, and the zeros of $P_k'$ | $k + 2$ at least | $k + 1$ |
//
// The explorer tests this with *variable* coefficients, which the derivation did not cover. It shows the error in one cell,
// divided by the predicted factor, beside the predicted shape. Nothing is fitted.
//
// > **Predict.** As the cells shrink, will the curves meet for every degree, for the value and for the derivative?

// %%
const steep = manufactured("exp(3*x)", coefficients);
const s = Array.from({ length: 41 }, (_, i) => 0.9999 * (i / 20 - 1));
const P = (j: number, t: number) => legendre(j, t).value;
const factorial = (j: number): number => (j < 2 ? 1 : j * factorial(j - 1));

function inOneCell(k: number, n: number, isValue: boolean) {
  const [uh, h] = [solve(n, k, steep), 1 / n];
  const m = 0.5 + h / 2;
  const ck = (factorial(k) / factorial(2 * k)) * h ** k * 3 ** (k + 1) * Math.exp(3 * m);
  const error = (x: number) =>
    isValue ? (Math.exp(3 * x) - uh.valueAt([x])) / (h / 2) : 3 * Math.exp(3 * x) - uh.gradientAt([x])[0];
  const shape = (t: number) => (isValue ? (P(k + 1, t) - P(k - 1, t)) / (2 * k + 1) : P(k, t));
  const points = isValue ? lobattoPoints(k + 1) : gaussPoints(k);
  return plotLines(
    {
      computed: { x: s, y: s.map((t) => error(m + (t * h) / 2) / ck) },
      predicted: { x: s, y: s.map(shape), style: "dashed" },
      [isValue ? "Lobatto points" : "Gauss points"]: { x: points, y: points.map(() => 0), style: "markers" },
    },
    { xLabel: "s", yLabel: "scaled error", width: 640, height: 260 },
  );
}

// %%
show(
  explorer(
    { degree: [1, 2, 3, 4], cells: [2, 8, 32], error: ["derivative", "value"] },
    ({ degree, cells, error }) => inOneCell(degree, cells, error === "value"),
    { title: "The error in the cell to the right of x = 1/2", active: { degree: 3 } },
  ),
);

// %% [markdown]
// They meet in every case but one: the value for degree 1. That curve has the right shape, but is shifted.
//
// Here is why. Let $\Pi u$ be the function with the nodal values of $u$ and the cut-off series as its derivative. Then
// $e = (u - \Pi u) + (\Pi u - u_h)$. The first part is the tail above. The second was zero for $-u'' = f$. For smooth
// coefficients one can prove that its derivative is $O(h^{k+1})$, and that its value is $O(h^{k+2})$ **if $k \ge 2$**. For
// $k = 1$ it is $O(h^2)$, as we saw at the nodes, and so as large as the tail.
//
// > **Predict.** For cubic elements, write down five orders: of $e'$ everywhere and at the Gauss points, and of $e$
// > everywhere, at the Lobatto points and at the nodes.

// %%
/** The largest error at some points of [−1, 1] in every cell. The library's reference cell is [0, 1]. */
const largestAt = (points: number[]) => ({ norm: "max" as const, at: points.map((t) => [(t + 1) / 2]) });
const cubic = convergence([4, 8, 16, 32], (n) => {
  const uh = solve(n, 3);
  return {
    "e′ everywhere": gradientError(uh, variable, largestAt(s)),
    "e′ at Gauss": gradientError(uh, variable, largestAt(gaussPoints(3))),
    "e everywhere": valueError(uh, variable, largestAt(s)),
    "e at Lobatto": valueError(uh, variable, largestAt(lobattoPoints(4))),
    "e at nodes": valueError(uh, variable, largestAt([-1, 1])),
  };
});
show(cubic, { title: "One cubic solution, five errors", only: "table" });

// %% [markdown]
// They are 3 and 4 for the derivative, and 4, 5 and 6 for the value. Note that the nodes, the best place for the value, are
// the worst for the derivative: $|P_k|$ is largest at $s = \pm 1$.
//
// ## Exercises
//
// ### Exercise 1: two materials
//
// Take $-(a u')' = f$ on $(0, 1)$, with $a = 1$ for $x < 1/2$ and $a = 4$ for $x > 1/2$. Return $G_z(x)$, for any $z$ and $x$
// in $[0, 1]$. It is continuous and zero at both ends, and its flux $a G_z'$ is constant except for a drop of 1 at $z$.

// %% nbgrader={"grade":false,"grade_id":"two-material-green","locked":false,"schema_version":3,"solution":true,"task":false}
function layeredGreen(z: number, x: number): number {
  // BEGIN SOLUTION
  const R = (t: number) => (t < 0.5 ? t : 0.5 + (t - 0.5) / 4);
  return (R(Math.min(x, z)) * (R(1) - R(Math.max(x, z)))) / R(1);
  // END SOLUTION
}

// %% nbgrader={"grade":true,"grade_id":"two-material-green-check","locked":true,"points":1,"schema_version":3,"solution":false,"task":false}
check("two-material-green", layeredGreen);

// %% [markdown]
// On which meshes are linear elements exact at the nodes for this problem, whatever $f$ is?

// %% [markdown] nbgrader={"grade":true,"grade_id":"two-material-green-why","locked":false,"points":0,"schema_version":3,"solution":true,"task":false}
// **Solution.** In the coordinate $R(x) = \int_0^x dt / a$ the flux is the plain derivative, so $G_z$ is the tent of the
// lesson, on an interval of length $R(1)$. In $x$ it has two kinks, at $z$ and at $1/2$. It lies in $V_h$ if both are nodes.
// So every mesh with a node on the interface is exact at all its nodes. Without that node, exactness is in general lost at
// every inner node, not only near the interface.

// %% [markdown]
// ### Exercise 2: where to read a stress
//
// A bar is solved with elements of degree `k`. Return the $k$ points $x$ of the cell from `left` to `right` at which you would
// report $u_h'$. Choose between `gaussPoints(count)` and `lobattoPoints(count)`, which give arrays of points of $[-1, 1]$.

// %% nbgrader={"grade":false,"grade_id":"stress-points","locked":false,"schema_version":3,"solution":true,"task":false}
function stressPoints(left: number, right: number, k: number): number[] {
  // BEGIN SOLUTION
  return gaussPoints(k).map((t) => (left + right) / 2 + (t * (right - left)) / 2);
  // END SOLUTION
}

// %% nbgrader={"grade":true,"grade_id":"stress-points-check","locked":true,"points":1,"schema_version":3,"solution":false,"task":false}
check("stress-points", stressPoints);

// %% [markdown]
// A colleague passes a polynomial of degree $k - 1$ through your $k$ good values, to have a good derivative in the whole cell.
// What does that give?

// %% [markdown] nbgrader={"grade":true,"grade_id":"stress-points-why","locked":false,"points":0,"schema_version":3,"solution":true,"task":false}
// **Solution.** The points are the zeros of $P_k$, carried to the cell by $x = m + s h / 2$. The colleague gets $u_h'$ back,
// since that is a polynomial of degree $k - 1$ with those values. To gain an order everywhere one needs degree $k$, and so
// good points from more than one cell. That is the idea of recovery, in lesson 4.

// %% [markdown]
// ### Exercise 3: an exact derivative
//
// `uh` is the solution of $-u'' = f$ with linear elements, on some mesh of $[0, 1]$. Its slope in the first cell misses
// $u'(0)$ by $O(h)$. Return $u'(0)$ exactly, up to quadrature. Hint: multiply the equation by the hat function $\varphi_0$ of
// the node $x = 0$, and integrate by parts. `assembleLoad(uh.space, f)[0]` is $\int f \varphi_0$, and `uh.gradientAt([0])[0]`
// is the slope in the first cell.

// %% nbgrader={"grade":false,"grade_id":"exact-end-slope","locked":false,"schema_version":3,"solution":true,"task":false}
function endSlope(uh: Field, f: (x: number) => number): number {
  // BEGIN SOLUTION
  return uh.gradientAt([0])[0] + assembleLoad(uh.space, f)[0];
  // END SOLUTION
}

// %% nbgrader={"grade":true,"grade_id":"exact-end-slope-check","locked":true,"points":1,"schema_version":3,"solution":false,"task":false}
check("exact-end-slope", endSlope);

// %% [markdown]
// Which fact of this lesson makes the result exact?

// %% [markdown] nbgrader={"grade":true,"grade_id":"exact-end-slope-why","locked":false,"points":0,"schema_version":3,"solution":true,"task":false}
// **Solution.** Integration by parts gives $\int f \varphi_0 = u'(0) + \int u' \varphi_0'$. On the first cell $\varphi_0' = -1/h$,
// so the last integral is $-(u(h) - u(0))/h$. It holds only nodal values of $u$, and these are those of $u_h$. Hence
// $u'(0) = u_h'(0) + \int f \varphi_0$. A reaction force should be computed like this, from the weak form.

// %% [markdown]
// ## Read next
//
// - [Derivative patch interpolation](../papers/04-patch-interpolation.ipynb) joins the good points of neighbouring cells.
// - [C¹ Gauss collocation](../papers/15-c1-collocation.ipynb) finds other special points for smoother elements.
// - [Upwind DG at the Radau points](../papers/12-dg-radau.ipynb) uses the same expansion for a first-order equation.
//
// In the plane the Green's function is unbounded, and no node is exact in general. What survives is that $u_h$ is very close
// to an interpolant of $u$. [Lesson 3](03-supercloseness.ipynb) asks on which meshes.
