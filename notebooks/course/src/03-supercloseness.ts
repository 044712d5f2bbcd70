// %% [markdown]
// # Lesson 3: Supercloseness, and what the mesh pattern does to it
//
// In one dimension, the linear finite element solution of $-u'' = f$ *is* the interpolant $u_I$, which has the values of $u$
// at the nodes. In the plane it is not, and how close it comes depends on something as slight as the direction of the
// diagonals.

// %% jupyter={"source_hidden":true}
// Run this cell first: it imports the library. Click to see the names.
import {
  check,
  convergence,
  discontinuous,
  explorer,
  Field,
  gradientError,
  interpolate,
  l2Projection,
  lagrange,
  type Mesh,
  manufactured,
  type Pattern,
  perturbMesh,
  plotField,
  show,
  solveElliptic,
  solvePoissonFft,
  squareMesh,
  submesh,
} from "superconvergence";

// %%
const problem = manufactured("exp(x + y) * sin(pi*x) * sin(pi*y)");
const solve = (mesh: Mesh, degree = 1) => solveElliptic(lagrange(mesh, degree), problem);
/** The difference between a solution and the interpolant of u. */
const difference = (uh: Field, { exact } = problem) => uh.minus(interpolate(uh.space, exact));
show([difference(solve(squareMesh(12, "regular"))), difference(solve(squareMesh(12, "union-jack")))], {
  title: "The solution minus the interpolant",
  titles: ["All diagonals alike", "Alternating diagonals"],
  edges: true,
  colours: "diverging",
  width: 380,
});

// %% [markdown]
// The two meshes have the same vertices and even the same stiffness matrix. On both, the difference is $O(h^2)$. But one is
// smooth, and the other is a checkerboard, whose *gradient* is large.
//
// **Goals.** After this lesson you can
//
// - define supercloseness, measure it, and say what it is good for;
// - prove it on the regular pattern, by cancellation on parallelograms;
// - tell which patterns and which perturbations of a mesh keep it.
//
// ## The distance to the interpolant
//
// We solve $-\Delta u = f$ on the unit square with Dirichlet data, by linear elements. Split the error in two:
//
// $$\nabla(u - u_h) = \nabla(u - u_I) + \nabla(u_I - u_h).$$
//
// The first part is $O(h)$ and no better. But it is local: Taylor's formula gives it in each cell. The second part is
// global, and the standard theory bounds it by $O(h)$ too. If it has a higher order, $u_h$ is **superclose** to $u_I$. Then
// whatever is superconvergent for the interpolant is so for $u_h$, and most proofs in this course go that way.

// %%
const patterns: Pattern[] = ["regular", "chevron", "union-jack", "criss-cross"];
show(
  patterns.map((pattern) => squareMesh(4, pattern)),
  { titles: patterns, columns: 4, width: 210 },
);

// %% [markdown]
// > **Predict.** On which of these four patterns has $\|\nabla(u_h - u_I)\|_{L^2}$ order 2? Does more symmetry help?

// %%
// The gradient is constant in each cell, so the simplest rule integrates it exactly.
const distance = (uh: Field, given = problem) => gradientError(difference(uh, given), 0, { quadratureDegree: 0 });
const byPattern = convergence([8, 16, 32, 64], (n) =>
  Object.fromEntries(patterns.map((pattern) => [pattern, distance(solve(squareMesh(n, pattern)))])),
);
show(byPattern, { title: "The gradient's distance from the interpolant", slopes: [1, 2] });

// %% [markdown]
// The regular and the chevron pattern have order 2. The two most symmetric ones have order 1.
//
// ## Cancellation on parallelograms
//
// Let $w = u - u_I$ and $v = u_h - u_I$, which vanishes on the boundary. Galerkin orthogonality gives
//
// $$\|\nabla v\|^2 = \int \nabla w \cdot \nabla v = \int w_x v_x + \int w_y v_y.$$
//
// Cauchy and Schwarz would now give $O(h)$. To do better on the regular pattern, take $\int w_x v_x$ in four steps.
//
// 1. Each triangle has one horizontal edge, and $v_x$ is the slope along it. So $v_x$ is **one constant on the two triangles
//    that share a horizontal edge**. If the edge is on the boundary, that constant is 0.
// 2. The two triangles form a parallelogram $Q$. A half turn about its centre swaps them.
// 3. The half turn changes a quadratic $u$ only by a linear function, which interpolation reproduces. So $w$ is even about the
//    centre, $w_x$ is odd, and $\int_Q w_x = 0$.
// 4. For any other $u \in H^3$, only the distance from a quadratic counts. By the Bramble–Hilbert lemma,
//    $|\int_Q w_x v_x| \le C h^2 \, |u|_{H^3(Q)} \, \|v_x\|_{L^2(Q)}$.
//
// Sum over the parallelograms, do the same for $y$ with the vertical edges, and divide by $\|\nabla v\|$:
//
// $$\|\nabla(u_h - u_I)\|_{L^2} \le C h^2 \, |u|_{H^3}.$$
//
// ### Where there are no parallelograms
//
// On the chevron pattern, the triangles at a vertical edge are mirror images, and step 2 fails. Yet the order was 2:
// parallelograms are sufficient, not necessary. A formal expansion shows what happens. On the first three patterns, the
// equation at an inner vertex $(ih, jh)$ with the hat function $\varphi_{ij}$ is the **five-point formula**
//
// $$4 u_{ij} - u_{i-1,j} - u_{i+1,j} - u_{i,j-1} - u_{i,j+1} = \int f \varphi_{ij}.$$
//
// The exact $u$ makes the left side $h^2 f + O(h^4)$. Only the right side knows the pattern:
//
// | pattern | triangles at a vertex | $\int f \varphi_{ij} - h^2 f$ | oscillation in $u_h - u_I$ | its gradient |
// | --- | --- | --- | --- | --- |
// | regular | 6, symmetric about it | $O(h^4)$ | none | |
// | chevron | 6, leaning up and down in turn | $\pm h^3 f_y / 6$ | $O(h^3)$ | $O(h^2)$ |
// | union-jack | 8 and 4 in turn | $(-1)^{i+j} \, h^2 f / 3$ | $O(h^2)$ | $O(h)$ |
//
// The last row is the checkerboard of the first picture. The criss-cross pattern has 8 and 4 triangles in turn too.
//
// ## The error inside one cell
//
// Where $u_h$ is superclose, its error looks like that of an interpolant. The explorer shows the error of $\partial u_h / \partial x$
// in one square of a 16 × 16 mesh, divided by $h^k$ for degree $k$. It is zero where the picture is white.
//
// > **Predict.** Along a horizontal edge, $u_I$ is a one-dimensional interpolant. For degree 1, where on the bottom edge will
// > lesson 2 put a white spot? On which patterns will $u_h$ have it there?

// %%
const ux = problem.gradient[0];
function inOneSquare(degree: number, pattern: Pattern) {
  const uh = solve(squareMesh(16, pattern), degree);
  const square = submesh(uh.mesh, "6 < 16*x < 7 and 10 < 16*y < 11");
  const error = (x: number, y: number) => (ux(x, y) - uh.gradientAt([x, y])[0]) * 16 ** degree;
  return plotField(l2Projection(discontinuous(square, degree + 1), error), {
    colours: "diverging",
    edges: true,
    width: 460,
    height: 220,
  });
}
show(
  explorer({ degree: [1, 2, 3], pattern: patterns }, ({ degree, pattern }) => inOneSquare(degree, pattern), {
    title: "The error of the x-derivative in one square",
  }),
);

// %% [markdown]
// For degree 1, a white line meets the bottom edge near its midpoint on the regular and the chevron pattern: the Gauss point
// of lesson 2. On the union-jack it misses. The criss-cross has it too, without being superclose: both ends of that
// edge are on the same colour of its checkerboard. For degree 2 on the regular pattern, look for the edge's two Gauss points.
// The white lines move when $u$ changes. Lesson 7 finds the points that stay white for every $u$.
//
// ## A perturbed mesh
//
// No mesh generator makes exact parallelograms. Let us move each inner vertex of the regular pattern at random, by up to
// $0.2 \, h^{1 + \alpha}$ in each coordinate. With $\alpha = 0$ the cells stay equally distorted however fine the mesh is.
//
// > **Predict.** What are the orders for $\alpha = 0$, $1/2$ and $1$?

// %%
const shaken = (n: number, alpha: number) => perturbMesh(squareMesh(n), 0.2 / n ** (1 + alpha));
const byShift = convergence([8, 16, 32, 64, 128], (n) =>
  Object.fromEntries([0, 0.5, 1].map((alpha) => [`α = ${alpha}`, distance(solve(shaken(n, alpha)))])),
);
show([shaken(16, 0), byShift], { titles: ["α = 0", "The distance from the interpolant"] });

// %% [markdown]
// The orders are about $1 + \alpha$. A pair of triangles that misses a parallelogram by a fraction $h^\alpha$ of its size
// leaves that fraction of the $O(h)$ term uncancelled. For $u \in W^{3,\infty}$, the bound $O(h^{1 + \min(\alpha, 1)})$ is
// proved on such meshes. The mesh on the left looks harmless, and has lost the whole extra order.
//
// ## A very fine grid
//
// The union-jack's checkerboard is proportional to $f$. So a test with a nearly harmonic $u$ may hide it, as lesson 1 warned,
// and only a very fine grid will tell. The five-point formula allows one: products of sines are its eigenvectors, so a fast
// Fourier transform solves it in $O(N \log N)$ steps. `solvePoissonFft` gives the same $u_h$ as `solveElliptic` in this way,
// here with up to a million unknowns.
//
// > **Predict.** Take $u = e^{3x} \sin 3y + x^2 / 4$ on the union-jack pattern, so that $f = -1/2$. What order will you see at
// > $n = 16$, and at $n = 1024$?

// %%
const nearlyHarmonic = manufactured("exp(3*x) * sin(3*y) + x^2 / 4");
const fine = convergence([8, 16, 32, 64, 128, 256, 512, 1024], (n) => {
  const space = lagrange(squareMesh(n, "union-jack"), 1);
  const uh = solvePoissonFft(space, { source: -1 / 2, dirichlet: nearlyHarmonic.exact });
  return { distance: distance(uh, nearlyHarmonic) };
});
show(fine, { title: "Union-jack, with a nearly harmonic solution", only: "table" });

// %% [markdown]
// The order starts near 2 and ends near 1. A study that stopped at $n = 64$ would have called this pattern superclose.
//
// ## Exercises
//
// ### Exercise 1: how far from a parallelogram?
//
// The triangles $abc$ and $abd$ share the edge $ab$. Each point is an array `[x, y]`. Return the distance that $d$ must move
// for the two to form a parallelogram, divided by the length of the shared edge.

// %% nbgrader={"grade":false,"grade_id":"parallelogram-defect","locked":false,"schema_version":3,"solution":true,"task":false}
function parallelogramDefect(a: number[], b: number[], c: number[], d: number[]): number {
  // BEGIN SOLUTION
  const [dx, dy] = [0, 1].map((i) => a[i] + b[i] - c[i] - d[i]);
  return Math.hypot(dx, dy) / Math.hypot(b[0] - a[0], b[1] - a[1]);
  // END SOLUTION
}

// %% nbgrader={"grade":true,"grade_id":"parallelogram-defect-check","locked":true,"points":1,"schema_version":3,"solution":false,"task":false}
check("parallelogram-defect", parallelogramDefect);

// %% [markdown]
// Bend the regular pattern by a fixed smooth map with a smooth inverse. How does the defect fall with $h$? Is $u_h$ superclose?

// %% [markdown] nbgrader={"grade":true,"grade_id":"parallelogram-defect-why","locked":false,"points":0,"schema_version":3,"solution":true,"task":false}
// **Solution.** The diagonals of a parallelogram bisect each other, so $d$ belongs at $a + b - c$. Under a smooth map $F$, the
// constant and linear terms of $F(a) + F(b) - F(c) - F(d)$ cancel, and $O(h^2)$ is left. The defect is $O(h)$, which is
// $\alpha = 1$: the order stays 2. A mesh may be strongly bent, as long as it is bent smoothly.

// %% [markdown]
// ### Exercise 2: the five-point formula on a wave
//
// Put $u_{ij} = \cos(i p + j q)$ into the left side of the five-point formula. The result is $\lambda \, u_{ij}$. Return $\lambda$.

// %% nbgrader={"grade":false,"grade_id":"five-point-factor","locked":false,"schema_version":3,"solution":true,"task":false}
function fivePointFactor(p: number, q: number): number {
  // BEGIN SOLUTION
  return 4 - 2 * Math.cos(p) - 2 * Math.cos(q);
  // END SOLUTION
}

// %% nbgrader={"grade":true,"grade_id":"five-point-factor-check","locked":true,"points":1,"schema_version":3,"solution":false,"task":false}
check("five-point-factor", fivePointFactor);

// %% [markdown]
// A smooth error of size $h^4$ in the load changes $u_h$ by $O(h^2)$. Why does the chevron's larger one, of size $h^3$, change
// it by only $O(h^3)$?

// %% [markdown] nbgrader={"grade":true,"grade_id":"five-point-factor-why","locked":false,"points":0,"schema_version":3,"solution":true,"task":false}
// **Solution.** Opposite neighbours add up to $2 \cos p$ or $2 \cos q$ times $u_{ij}$. To solve is to divide each wave of the
// load by its $\lambda$, which is all that the FFT solver does. A smooth wave has $p, q = O(h)$ and
// $\lambda \approx p^2 + q^2$, so it grows by $h^{-2}$. The chevron's alternates from column to column: $p = \pi$, $q \approx 0$
// and $\lambda \approx 4$, so it does not grow at all.

// %% [markdown]
// ### Exercise 3: repair the union-jack
//
// `uh` is the linear solution on `squareMesh(n, "union-jack")`, for a smooth source `f` that vanishes on the boundary. Use the
// lesson's table and exercise 2 to subtract the checkerboard, and return a field that is superclose to $u_I$. You need
// `uh.values`, the point `uh.mesh.vertex(v)` of the value with index `v`, and `new Field(uh.space, values)`.

// %% nbgrader={"grade":false,"grade_id":"remove-checkerboard","locked":false,"schema_version":3,"solution":true,"task":false}
function withoutCheckerboard(uh: Field, f: (x: number, y: number) => number, n: number): Field {
  // BEGIN SOLUTION
  const values = uh.values.map((value, v) => {
    const [x, y] = uh.mesh.vertex(v);
    const sign = (-1) ** Math.round(n * (x + y));
    return value - (sign * f(x, y)) / (24 * n ** 2);
  });
  return new Field(uh.space, values);
  // END SOLUTION
}

// %% nbgrader={"grade":true,"grade_id":"remove-checkerboard-check","locked":true,"points":1,"schema_version":3,"solution":false,"task":false}
check("remove-checkerboard", withoutCheckerboard);

// %% [markdown]
// How large is the gradient of the checkerboard, in $L^2$? Compare with the last row of the very fine study.

// %% [markdown] nbgrader={"grade":true,"grade_id":"remove-checkerboard-why","locked":false,"points":0,"schema_version":3,"solution":true,"task":false}
// **Solution.** The checkerboard has $p = q = \pi$ and $\lambda = 8$, so the load $\pm h^2 f / 3$ leaves $\pm h^2 f / 24$ in
// $u_h$. Neighbours then differ by $h^2 f / 12$ along both axes, and the gradient has the norm $\sqrt 2 \, h \, \|f\| / 12$.
// For $f = -1/2$ and $n = 1024$ that is $5.8 \cdot 10^{-5}$: nearly all of the distance that we measured.

// %% [markdown]
// ## Read next
//
// - [Polynomial preserving recovery](../papers/01-ppr.ipynb) turns supercloseness into a better gradient.
// - [Natural superconvergent points](../papers/17-natural-points.ipynb) studies these four patterns for higher degrees.
//
// [Lesson 4](04-averaging-and-zz.ipynb) tries to collect the extra order by averaging.
