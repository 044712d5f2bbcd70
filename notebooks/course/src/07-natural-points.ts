// %% [markdown]
// # Lesson 7: Natural points, and C¹ spaces
//
// Recovery makes a better gradient by combining values from several cells. But a triangle, like an interval, has points
// at which the raw solution is already better, and they can be found before any problem is solved.

// %% jupyter={"source_hidden":true}
// Run this cell first: it imports the library. Click to see the names.
import {
  box,
  c1Splines,
  cellsIn,
  check,
  convergence,
  errorFunctions,
  explorer,
  type Field,
  gaussPoints,
  gradientError,
  interpolate,
  intervalMesh,
  jacobiPoints,
  lagrange,
  lagrangeWeights,
  legendre,
  lobattoPoints,
  manufactured,
  naturalPoints,
  periodicCell,
  plotError,
  plotField,
  plotNaturalPoints,
  show,
  solveCollocation,
  solveElliptic,
  squareMesh,
  submesh,
  valueError,
} from "superconvergence";

// %%
const regular = periodicCell("regular");
const mesh = squareMesh(16, "regular");
const [from, to] = [8 / 16, 9 / 16];
const oneSquare = submesh(mesh, box([from, to], [from, to]));
const predicted = [0, 1]
  .flatMap((triangle) => naturalPoints(regular, 4, { triangle }))
  .map((point) => point.map((c) => from + ((c + 1) / 2) * (to - from)));

const harmonic = ["exp(3*x) * sin(3*y)", "log(hypot(x + 0.2, y + 0.5))"];
const closeUps = harmonic.map((u) => {
  const problem = manufactured(u);
  const uh = solveElliptic(lagrange(mesh, 4), problem);
  const error = interpolate(lagrange(oneSquare, 8), (x, y) => problem.exact(x, y) - uh.valueAt([x, y]));
  const relative = error.scaled(1 / valueError(error, 0, { norm: "max" }));
  return plotField(relative, { log: true, range: [0.003, 1], points: { predicted }, width: 430 });
});
show(closeUps, { title: "The error of quartic elements in one square, over its largest value", titles: harmonic });

// %% [markdown]
// Two solutions of Laplace's equation have two different errors, which vanish along different dark curves. Yet in both
// pictures the curves pass through the marked points, and these were computed from the mesh pattern alone.
//
// **Goals.** After this lesson you can
//
// - write the leading term of the error as a combination of a few fixed shapes;
// - find the good points as the common zeros of those shapes, and say what they depend on;
// - derive the shape, and so the good points, for a method that is new to you.
//
// ## The error has a shape
//
// In lesson 2 the error on an interval was nearly one polynomial, times $u^{(k+1)} h^{k+1}$. The solution chose the
// factor, and the method chose the shape. To do the same in the plane, take elements of degree $k$ for $-\Delta u = f$,
// on a mesh that repeats one **periodic cell**. Near a point, which we take as the origin, Taylor's theorem gives
//
// $$u = (\text{degree} \le k) + \sum_{j=0}^{k+1} c_j \, x^{k+1-j} y^j + O(h^{k+2}).$$
//
// The elements reproduce the first part. A shift changes a monomial of the sum only by terms of lower degree, so its
// interpolation error $\rho_j$ is the same in every cell. The Galerkin error is orthogonal in energy to the elements,
// so we subtract the periodic finite element function $z_j$ with
//
// $$\int_{\text{cell}} \nabla(\rho_j - z_j) \cdot \nabla v = 0 \quad \text{for all periodic elements } v,$$
//
// and fix its constant so that $\psi_j = \rho_j - z_j$ has mean zero. These are the **error functions**. With the cell
// scaled by $h$,
//
// $$(u - u_h)(x, y) = h^{k+1} \sum_j c_j \, \psi_j(x/h, y/h) + \text{a remainder}.$$
//
// The remainder is of higher order if $u$ is smooth, the point is well inside the domain, and **no error as large comes
// in from afar**. That is a theorem of Babuška, Strouboulis, Upadhyay and Gangaraj; we have only made it plausible.
//
// Each $\psi_j$ takes one small linear system. Here are those of $x^3$, $x^2 y$, $x y^2$ and $y^3$ for quadratics, on
// the lower triangle of the cell $[-1, 1]^2$, whose lower edge is $y = -1$.

// %%
for (const psi of errorFunctions(regular, 2).monomials) show(psi[0]);

// %% [markdown]
// All four vanish at the vertices and at the midpoints of the edges, such as $(0, -1)$.
//
// ## The good points are common zeros
//
// The $c_j$ are derivatives of $u$, which we do not know. A **natural superconvergent point** must serve them all, so
// every $\psi_j$ must vanish there. For $\partial u_h / \partial x$, every $\partial \psi_j / \partial x$ must.
//
// > **Predict.** That makes $k + 2$ equations for two coordinates. If $u$ is harmonic, so is each homogeneous part of
// > its Taylor series. How many equations are left then? Will there be more points or fewer as $k$ grows?

// %%
const count = (k: number, equation: "poisson" | "laplace", quantity: "value" | "dx") =>
  naturalPoints(regular, k, { equation, quantity }).length;
show(
  [2, 3, 4, 5].map((k) => ({
    k,
    "value, any f": count(k, "poisson", "value"),
    "value, f = 0": count(k, "laplace", "value"),
    "∂/∂x, any f": count(k, "poisson", "dx"),
    "∂/∂x, f = 0": count(k, "laplace", "dx"),
  })),
  { title: "The number of natural points in one closed triangle" },
);

// %% [markdown]
// Two equations are left, whatever the degree: a homogeneous harmonic polynomial is a combination of the real and
// imaginary parts of $(x + iy)^{k+1}$. Two curves in the plane cross as a matter of course, and on the whole more often
// as their degree grows. For a general $f$, four or more curves must meet, and few points survive.
//
// The explorer draws the two curves for Laplace's equation. See how the points move with the pattern.

// %%
const range = [-1.05, 1.05] as const;
const cells = { regular, "criss-cross": periodicCell("criss-cross") };
show(
  explorer({ degree: [2, 3, 4], pattern: ["regular", "criss-cross"], quantity: ["value", "dx"] }, (choice) =>
    plotNaturalPoints(cells[choice.pattern], choice.degree, {
      quantity: choice.quantity,
      width: 480,
      xRange: range,
      yRange: range,
    }),
  ),
);

// %% [markdown]
// ## A test on real solutions
//
// For quadratics and $\partial / \partial x$, the points for any $f$ are the two Gauss points of each horizontal edge.
// Laplace's equation has others besides. We measure at both kinds, in the middle of the unit square.
//
// > **Predict.** The gradient of quadratics has order 2. Which of the four curves will have order 3?

// %%
const pointsFor = (equation: "poisson" | "laplace") =>
  naturalPoints(regular, 2, { equation, quantity: "dx", coordinates: "reference" });
const kinds = { "points for any f": pointsFor("poisson"), "points for f = 0": pointsFor("laplace") };

const studies = ["exp(x) * sin(y)", "exp(x) * sin(2*y)"].map((u) =>
  convergence([4, 8, 16, 32], (n) => {
    const problem = manufactured(u);
    const uh = solveElliptic(lagrange(squareMesh(n, "regular"), 2), problem);
    // The cells of even number are the lower triangles.
    const where = cellsIn(uh.mesh, box([0.25, 0.75], [0.25, 0.75])).filter((cell) => cell % 2 === 0);
    const error = (at: number[][]) => gradientError(uh, problem, { norm: "max", component: 0, where, at });
    return Object.fromEntries(Object.entries(kinds).map(([name, at]) => [name, error(at)]));
  }),
);
show(studies, { titles: ["exp(x) sin(y), which is harmonic", "exp(x) sin(2y), which is not"] });

// %% [markdown]
// All but one. A natural point belongs to an element, a pattern, a quantity **and a class of solutions**. That is why
// programs use recovery, which asks for much less.
//
// The assumption about errors from afar matters too. The **values** of linear elements gain nothing even where their
// shapes vanish: the smooth part of the error, which the whole domain determines, is $O(h^2)$ like the local part.
//
// ## A smoother space, another shape
//
// Now try the idea on a new method. Take piecewise polynomials of degree $k \ge 3$ with a **continuous derivative**.
// They have second derivatives in each cell, and $k - 1$ unknowns a cell, so we can skip the weak form and demand
// $-u_h'' = f$ at the $k - 1$ Gauss points of each cell. This is **Gauss collocation**.
//
// In a cell, $u_h''$ has degree $k - 2$ and equals $u''$ at the zeros of the Legendre polynomial $P_{k-1}$. So the
// error $e = u - u_h$ has $e'' \approx c \, P_{k-1}(s)$, in the cell's coordinate $s \in [-1, 1]$. Integrate twice:
//
// $$e \approx C \, h^{k+1} u^{(k+1)} \, J(s), \qquad J'' = P_{k-1}, \quad J(-1) = J'(-1) = 0.$$
//
// Since $P_{k-1}$ is orthogonal to $1$ and $s$, also $J(1) = J'(1) = 0$. So these shapes join up to a $C^1$ function,
// and hand nothing on to the next cell. What is handed on is the error of the Gauss rule, of order $2k - 2$ in all, as
// de Boor and Swartz proved.
//
// > **Predict.** $J$ has degree $k + 1$, and a double zero at each end. How many zeros are left inside a cell for
// > $k = 4$? And for $k = 3$?

// %%
const curve = manufactured("exp(2*x)");
const collocate = (n: number, k: number) => solveCollocation(c1Splines(intervalMesh(n), k), curve);
const zeros = (k: number) => [-1, ...jacobiPoints(k - 3), 1];
const shapes = [3, 4, 5].map((k) =>
  plotError(collocate(4, k), curve, { marks: { "zeros of J": zeros(k) }, width: 286 }),
);
show(shapes, { title: "The error of collocation on four cells", titles: ["k = 3", "k = 4", "k = 5"] });

// %% [markdown]
// There are $k - 3$, the **Jacobi points**. Cubics have none. Their nodes gain no order either, since $2k - 2 = k + 1$:
// the error that is handed on has the order of the shape, and lifts the first curve off zero.
//
// The zeros of $J'$ are the $k$ Lobatto points. For $k = 4$, the norms of $e$ and $e'$ have the orders 5 and 4, and each
// should gain one at its own points.

// %%
const at = (points: number[]) => ({ norm: "max", at: points.map((s) => [(s + 1) / 2]) }) as const;
const splines = convergence([2, 4, 8, 16], (n) => {
  const uh = collocate(n, 4);
  return {
    "e, L2": valueError(uh, curve),
    "e, Jacobi": valueError(uh, curve, at(jacobiPoints(1))),
    "e′, L2": gradientError(uh, curve),
    "e′, Lobatto": gradientError(uh, curve, at(lobattoPoints(4))),
    "e′, nodes": gradientError(uh, curve, at([-1, 1])),
  };
});
show(splines, { title: "Collocation with k = 4", only: "table" });

// %% [markdown]
// They do, and at the nodes the derivative has the order $2k - 2 = 6$. Lagrange elements have nothing like that: their
// nodes are good for the value, but their derivative jumps there. The recipe was the same as before: find the shape,
// and read off its zeros.
//
// ## Exercises
//
// ### Exercise 1: a shape by hand
//
// Let $u$ be a quadratic with the second derivatives `[uxx, uxy, uyy]`, and $u_I$ its linear interpolant on the
// triangle $(0, 0)$, $(h, 0)$, $(h, h)$. Return $\partial (u - u_I) / \partial x$ at the point `[x, y]`.

// %% nbgrader={"grade":false,"grade_id":"linear-error-shape","locked":false,"schema_version":3,"solution":true,"task":false}
function slopeError(second: number[], h: number, point: number[]): number {
  // BEGIN SOLUTION
  const [[uxx, uxy], [x, y]] = [second, point];
  return uxx * (x - h / 2) + uxy * y;
  // END SOLUTION
}

// %% nbgrader={"grade":true,"grade_id":"linear-error-shape-check","locked":true,"points":1,"schema_version":3,"solution":false,"task":false}
check("linear-error-shape", slopeError);

// %% [markdown]
// Where does this vanish for every $u$? Is there a point at which the whole gradient is good?

// %% [markdown] nbgrader={"grade":true,"grade_id":"linear-error-shape-why","locked":false,"points":0,"schema_version":3,"solution":true,"task":false}
// **Solution.** The slope of $u_I$ in $x$ is the difference quotient along the lower edge, which for a quadratic is
// $u_x$ at $(h/2, 0)$. So the error is $u_x(x, y) - u_x(h/2, 0)$, and its two shapes $x - h/2$ and $y$ vanish together
// only at that midpoint. In the same way $u_y$ is good only at $(h, h/2)$. No point serves both, and the centroid
// serves neither.

// %% [markdown]
// ### Exercise 2: from the good points to a vertex
//
// `uh` is a quadratic solution on a regular mesh of squares of side `h`, and `[x, y]` is a vertex well inside it.
// Return $\partial u / \partial x$ there, to order 3 at least for any smooth $f$. `uh.gradientAt([x, y])[0]` reads the
// raw derivative at a point, `gaussPoints(2)` lie in $[-1, 1]$, and `lagrangeWeights(nodes, x)` gives the weights of
// interpolation at `x`.

// %% nbgrader={"grade":false,"grade_id":"slope-from-natural-points","locked":false,"schema_version":3,"solution":true,"task":false}
function slopeAtVertex(uh: Field, h: number, vertex: number[]): number {
  // BEGIN SOLUTION
  const [x, y] = vertex;
  const nodes = [x - h / 2, x + h / 2].flatMap((middle) => gaussPoints(2).map((s) => middle + (s * h) / 2));
  const weights = lagrangeWeights(nodes, x);
  return nodes.reduce((sum, node, i) => sum + weights[i] * uh.gradientAt([node, y])[0], 0);
  // END SOLUTION
}

// %% nbgrader={"grade":true,"grade_id":"slope-from-natural-points-check","locked":true,"points":1,"schema_version":3,"solution":false,"task":false}
check("slope-from-natural-points", slopeAtVertex);

// %% [markdown]
// The gradient of `uh` jumps across edges. Why does it not matter from which triangle your samples are read? And why is
// the mean of the two nearest good points not enough?

// %% [markdown] nbgrader={"grade":true,"grade_id":"slope-from-natural-points-why","locked":false,"points":0,"schema_version":3,"solution":true,"task":false}
// **Solution.** The code interpolates a cubic through the four Gauss points of the two horizontal edges at the vertex.
// Along such an edge $\partial u_h / \partial x$ is the tangential derivative of a continuous function, so both
// triangles agree. The mean of two samples is linear interpolation, which adds an error of order 2 to data of order 3.
// Good samples and a fit of high enough degree: this is the idea of ZZ in lesson 4.

// %% [markdown]
// ### Exercise 3: the shape for splines
//
// Return $J(s)$ for any degree $k \ge 3$, where $J'' = P_{k-1}$ and $J(-1) = J'(-1) = 0$. `legendre(n, s).value` is
// $P_n(s)$, and $(2n + 1) P_n = P_{n+1}' - P_{n-1}'$.

// %% nbgrader={"grade":false,"grade_id":"spline-error-shape","locked":false,"schema_version":3,"solution":true,"task":false}
function splineShape(k: number, s: number): number {
  // BEGIN SOLUTION
  const integral = (n: number) => (legendre(n + 1, s).value - legendre(n - 1, s).value) / (2 * n + 1);
  return (integral(k) - integral(k - 2)) / (2 * k - 1);
  // END SOLUTION
}

// %% nbgrader={"grade":true,"grade_id":"spline-error-shape-check","locked":true,"points":1,"schema_version":3,"solution":false,"task":false}
check("spline-error-shape", splineShape);

// %% [markdown]
// Suppose that cubics are collocated at $s = \pm 1/2$ in place of the Gauss points. What becomes of the argument?

// %% [markdown] nbgrader={"grade":true,"grade_id":"spline-error-shape-why","locked":false,"points":0,"schema_version":3,"solution":true,"task":false}
// **Solution.** The integral of $P_n$ from $-1$ is $(P_{n+1} - P_{n-1}) / (2n + 1)$ for $n \ge 1$, and the code applies
// that twice. With the other points, $e''$ has the shape $h^2 (s^2 - 1/4)$, whose mean is not zero. Each cell then adds
// $O(h^3)$ to $e'$, and $1/h$ cells add up to a smooth error of order 2. It hides the local shape, which has order 4.

// %% [markdown]
// ## Read next
//
// - [Natural superconvergent points](../papers/17-natural-points.ipynb) lists the points of four patterns up to
//   degree 8.
// - [C¹ Gauss collocation](../papers/15-c1-collocation.ipynb) takes the splines to rectangles and variable
//   coefficients.
// - [PHT-splines](../papers/16-pht-splines.ipynb) are $C^1$ on locally refined meshes.
//
// [Lesson 8](08-adaptivity.ipynb) puts the recovered gradient to work.
