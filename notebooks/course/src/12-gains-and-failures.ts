// %% [markdown]
// # Lesson 12: What else it buys, and when it fails
//
// An error that has a known form can be computed and taken away. This last lesson does so for eigenvalues, in two ways, and
// then breaks the form on purpose.

// %% jupyter={"source_hidden":true}
// Run this cell first: it imports the library. Click to see the names.
import {
  box,
  check,
  convergence,
  eigenmodes,
  type Field,
  gradientError,
  integrate,
  interpolate,
  intervalMesh,
  lagrange,
  lShapeMesh,
  type Mesh,
  manufactured,
  perturbMesh,
  plotConvergence,
  ppr,
  randomNumbers,
  show,
  solveElliptic,
  squareMesh,
} from "superconvergence";

// %%
/** The lowest eigenvalue of −Δ with linear elements, and the same less its estimated error. */
function lowest(mesh: Mesh) {
  const { values, modes } = eigenmodes(lagrange(mesh, 1), { count: 1, dirichlet: 0 });
  return { raw: values[0], corrected: values[0] - gradientError(modes[0], ppr(modes[0])) ** 2 };
}
const sizes = [4, 8, 16, 32, 64];
/** The errors of both, from one result for each size. */
const errorsOf = (results: ReturnType<typeof lowest>[], exact: number) =>
  convergence(sizes, (_, row) => ({
    raw: results[row].raw - exact,
    corrected: Math.abs(results[row].corrected - exact),
  }));

const [squareValue, lShapeValue] = [2 * Math.PI ** 2, 9.639723844];
const [onSquare, onLShape] = [squareMesh, lShapeMesh].map((mesh) => sizes.map((n) => lowest(mesh(n))));
const axes = { width: 430, yLabel: "error of the eigenvalue" };
show(
  [
    plotConvergence(errorsOf(onSquare, squareValue), { ...axes, slopes: [2, 4] }),
    plotConvergence(errorsOf(onLShape, lShapeValue), { ...axes, slopes: [4 / 3] }),
  ],
  { titles: ["A square drum", "An L-shaped drum"] },
);

// %% [markdown]
// On the square, one subtraction takes linear elements from order 2 to order 4, and divides the last error by nearly 800.
// On the L-shape the same code divides it by less than 4, and gains no order.
//
// **Goals.** After this lesson you can
//
// - improve an eigenvalue with a recovered gradient, and by Richardson extrapolation;
// - name the expansion of the error on which each gain rests;
// - recognize a corner, pollution, a rough mesh and round-off from a table of errors.
//
// ## Eigenvalues from the recovered gradient
//
// We seek $-\Delta u = \lambda u$ with $u = 0$ on the boundary, and scale $\|u\| = \|u_h\| = 1$ in $L^2$. Then
// $\|\nabla u\|^2 = \lambda$ and $\|\nabla u_h\|^2 = \lambda_h$. For a conforming space,
// $(\nabla u, \nabla u_h) = \lambda (u, u_h)$. Expand the two squares on the right below, and you have the identity
//
// $$\lambda_h - \lambda = \|\nabla(u - u_h)\|^2 - \lambda \|u - u_h\|^2.$$
//
// For smooth $u$ the first term has order 2 and the second has order 4. And lesson 8 has shown how to compute the first!
// With the recovered gradient $G_h u_h$ in place of $\nabla u$, we get the correction of Naga, Zhang and Zhou:
//
// $$\lambda_h^* = \lambda_h - \|G_h u_h - \nabla u_h\|^2.$$
//
// If $\|\nabla u - G_h u_h\| = O(h^{1 + \rho})$, the two squared norms differ by $O(h^{2 + \rho})$, by Cauchy–Schwarz. This
// argument promises order 3 at most. The order 4 in the picture needs more cancellation, which we only observe here.
//
// ## Richardson extrapolation
//
// The second way needs no gradient. Suppose that a computed number has an **expansion**
//
// $$\lambda_h = \lambda + C h^2 + O(h^4), \qquad \text{with the same } C \text{ on every mesh}.$$
//
// That is much more than the bound $|\lambda_h - \lambda| \le C h^2$. It holds for our smooth eigenfunction on uniform meshes.
// Two meshes then suffice to eliminate $C$:
//
// $$\frac{4 \lambda_h - \lambda_{2h}}{3} = \lambda + O(h^4).$$
//
// > **Predict.** The raw error on the $64 \times 64$ mesh is 0.012. How fine a mesh does extrapolation need to beat that?

// %%
/** The error after each mesh is combined with the one before it, on the assumption of this order. */
const extrapolatedError = (results: { raw: number }[], row: number, exact: number, order: number) =>
  row === 0 ? null : Math.abs((2 ** order * results[row].raw - results[row - 1].raw) / (2 ** order - 1) - exact);

const gains = convergence(sizes, (_, row) => ({
  raw: onSquare[row].raw - squareValue,
  corrected: Math.abs(onSquare[row].corrected - squareValue),
  extrapolated: extrapolatedError(onSquare, row, squareValue, 2),
}));
show(gains, { title: "The square", only: "table" });

// %% [markdown]
// The meshes with $n = 8$ and $16$ beat it ninefold. Both gains come from knowing the leading term of the error: one
// computes it, and the other cancels it. Now we take that knowledge away.
//
// ## Four ways to fail
//
// ### 1. A corner changes the exponent
//
// At a re-entrant corner of angle $\omega$, a solution generally has a term $r^{\pi/\omega} \sin(\pi\theta/\omega)$. The L-shape has
// $\omega = 3\pi/2$, so the gradient's error has order 2/3. By the identity above, the eigenvalue's has order 4/3:
//
// $$\lambda_h = \lambda + C_1 h^{4/3} + C_2 h^2 + \dots$$
//
// No polynomial fits $r^{2/3}$, so the recovered gradient is wrong at the corner by a fixed share, however small $h$ is. That
// explains the first picture. The exact $\lambda$ has no closed form; we use its known value to ten digits.
//
// > **Predict.** Which order does extrapolation give if it still assumes $h^2$? And if it assumes $h^{4/3}$?

// %%
const corner = convergence(sizes, (_, row) => ({
  raw: onLShape[row].raw - lShapeValue,
  "assuming 2": extrapolatedError(onLShape, row, lShapeValue, 2),
  "assuming 4/3": extrapolatedError(onLShape, row, lShapeValue, 4 / 3),
}));
show(corner, { title: "The L-shape", only: "table" });

// %% [markdown]
// The wrong exponent removes the wrong term, and leaves order 4/3. The right one leaves order 2. The expansion was changed,
// not destroyed. Notice that the raw order, still 1.49, would not have told you the exponent.
//
// ### 2. Far from the corner
//
// Now we solve $\Delta u = 0$ for $u = r^{2/3} \sin(2\theta/3)$, and measure only outside the square $(-1/2, 1/2)^2$. There $u$ is
// smooth and the mesh is uniform.
//
// > **Predict.** Does PPR have order 2 out there?

// %%
const singular = manufactured("theta = mod(atan2(y, x) + pi/4, 2*pi) - pi/4; hypot(x, y)^(2/3) * sin(2*theta/3)");
const solutions = sizes.map((n) => solveElliptic(lagrange(lShapeMesh(n), 1), { dirichlet: singular.exact }));
const exactAtNodes = (uh: Field) => interpolate(uh.space, singular.exact);
const far = { where: "max(abs(x), abs(y)) > 0.5" };
const polluted = convergence(sizes, (_, row) => ({
  "PPR of the interpolant": gradientError(ppr(exactAtNodes(solutions[row])), singular, far),
  "PPR of the solution": gradientError(ppr(solutions[row]), singular, far),
}));
show(polluted, { title: "Far from the corner", only: "table" });
show(exactAtNodes(solutions[3]).minus(solutions[3]), {
  title: "The error at the nodes, for n = 32",
  log: true,
  range: [1e-5, 1e-2],
});

// %% [markdown]
// From exact values it has. From the solution its order is about 4/3. The error made at the corner spreads through the
// domain, roughly as $h^{4/3} r^{-2/3} \sin(2\theta/3)$. This **pollution** is smooth, so a local fit takes it for part of the
// solution. The cure lies at the corner: refine there, as in lesson 8.
//
// ### 3. A rough mesh
//
// Back on the square, we move each interior vertex at random, by up to $h/4$ along each axis.
//
// > **Predict.** Which suffers more, the correction or the extrapolation?

// %%
const random = randomNumbers(1);
const onRough = sizes.map((n) => lowest(perturbMesh(squareMesh(n), 0.25 / n, { random })));
const rough = convergence(sizes, (_, row) => ({
  raw: onRough[row].raw - squareValue,
  corrected: Math.abs(onRough[row].corrected - squareValue),
  extrapolated: extrapolatedError(onRough, row, squareValue, 2),
}));
show(rough, { title: "Shaken meshes of the square", only: "table" });

// %% [markdown]
// The raw error keeps order 2, since the bound still holds. But each mesh now has its own $C$, so extrapolation cancels the
// leading term only in part, and its orders jump about. The correction reads the error from the mesh at hand, and keeps a
// steady gain here. But it has lost its guarantee too, as supercloseness is gone.
// Try other seeds before you believe any one order.
//
// ### 4. Round-off is not in the expansion
//
// The condition number of a stiffness matrix grows like $h^{-2}$. With the machine precision
// $\varepsilon \approx 10^{-16}$, a computed error therefore behaves at worst like $C h^p + c\,\varepsilon h^{-2}$. Here are
// quadratic elements in one dimension, where PPR has order 4 at the interior vertices.

// %%
const curve = manufactured("exp(x) * sin(3*x)");
const inside = { norm: "max", at: "vertices", where: box([0.25, 0.75]) } as const;
const rounded = convergence([8, 32, 128, 512, 2048, 8192, 32768], (n) => {
  const uh = solveElliptic(lagrange(intervalMesh(n), 2), curve);
  return { raw: gradientError(uh, curve, inside), recovered: gradientError(ppr(uh), curve, inside) };
});
show(rounded, { title: "The largest error of the derivative", only: "plot", slopes: [], width: 700 });

// %% [markdown]
// The recovered derivative is best near $n = 512$, with an error of about $10^{-10}$. Beyond that, refining does harm, and in
// the end recovery gains nothing. The higher the order, the sooner you meet round-off.
//
// | What you see                              | Suspect      | Try                                         |
// | ----------------------------------------- | ------------ | ------------------------------------------- |
// | A steady order, but a fractional one      | A corner     | Its true exponent, or a graded mesh         |
// | The same where the solution is smooth     | Pollution    | Refining at the corner                      |
// | Orders that jump about                    | A rough mesh | Regular refinement of one coarse mesh       |
// | A tiny error that grows under refinement  | Round-off    | A higher degree on fewer cells; more digits |
//
// ## Exercises
//
// ### Exercise 1: a drum of varying tension
//
// Carry the identity over to $-\operatorname{div}(a \nabla u) = \lambda u$, and return the corrected eigenvalue, with `ppr`. Here
// `uh` is an eigenfunction of linear elements for `lambda`, whose norm need not be 1, and `a` is a formula.
//
// `integrate(uh.mesh, (at) => ...)` integrates over the mesh. Inside it you have the numbers `at.value(a)` and `at.value(uh)`,
// and the vectors `at.gradient(uh)` and, for a recovered gradient `G`, `at.vector(G)`.

// %% nbgrader={"grade":false,"grade_id":"corrected-eigenvalue","locked":false,"schema_version":3,"solution":true,"task":false}
function correctedEigenvalue(lambda: number, uh: Field, a: string): number {
  // BEGIN SOLUTION
  const G = ppr(uh);
  const energy = integrate(uh.mesh, (at) => {
    const [recovered, raw] = [at.vector(G), at.gradient(uh)];
    return at.value(a) * ((recovered[0] - raw[0]) ** 2 + (recovered[1] - raw[1]) ** 2);
  });
  return lambda - energy / integrate(uh.mesh, (at) => at.value(uh) ** 2);
  // END SOLUTION
}

// %% nbgrader={"grade":true,"grade_id":"corrected-eigenvalue-check","locked":true,"points":1,"schema_version":3,"solution":false,"task":false}
check("corrected-eigenvalue", correctedEigenvalue);

// %% [markdown]
// With exact integrals, the raw $\lambda_h$ is an upper bound of $\lambda$. Is the corrected one?

// %% [markdown] nbgrader={"grade":true,"grade_id":"corrected-eigenvalue-why","locked":false,"points":0,"schema_version":3,"solution":true,"task":false}
// **Solution.** The identity holds with the energy $\int a\,|\nabla(u - u_h)|^2$ as its first term. The code estimates that, and
// divides by $\|u_h\|^2$ to scale $u_h$ to norm 1. The bound is lost: $\lambda_h$ is the minimum of the Rayleigh
// quotient over a subspace, and $\lambda_h^*$ is no such thing. On the uniform meshes of this lesson it lies below
// $\lambda$, but we have not shown that it must. We have traded a guarantee for accuracy.

// %% [markdown]
// ### Exercise 2: several terms
//
// Suppose that $Q_h = Q + C_1 h^{p_1} + \dots + C_m h^{p_m}$. You have the $m$ `exponents`, and $m + 1$ `values` for the sizes
// $h, h/2, h/4, \dots$ in that order. Return $Q$.

// %% nbgrader={"grade":false,"grade_id":"repeated-extrapolation","locked":false,"schema_version":3,"solution":true,"task":false}
function extrapolate(values: number[], exponents: number[]): number {
  // BEGIN SOLUTION
  let column = values;
  for (const p of exponents) {
    const before = column;
    column = before.slice(1).map((fine, i) => fine + (fine - before[i]) / (2 ** p - 1));
  }
  return column[0];
  // END SOLUTION
}

// %% nbgrader={"grade":true,"grade_id":"repeated-extrapolation-check","locked":true,"points":1,"schema_version":3,"solution":false,"task":false}
check("repeated-extrapolation", extrapolate);

// %% [markdown]
// Try it on the last three raw values of `onLShape`, with the exponents 4/3 and 2. If each value has noise of size $\delta$,
// how much can the result have?

// %% [markdown] nbgrader={"grade":true,"grade_id":"repeated-extrapolation-why","locked":false,"points":0,"schema_version":3,"solution":true,"task":false}
// **Solution.** Each pass removes one power, and only changes the constants of the others. On the L-shape the error falls
// from $10^{-2}$ to about $5 \cdot 10^{-5}$. A pass can multiply noise by $(2^p + 1)/(2^p - 1)$, so these two give up to
// $2.32 \cdot 1.67\,\delta = 3.9\,\delta$. What is not in the expansion is amplified.

// %% [markdown]
// ### Exercise 3: extrapolate only if you may
//
// You have four `values` for the sizes $h, h/2, h/4, h/8$, and no theory. The first three give an observed order, as in
// lesson 1, and so do the last three. If both orders are positive and differ by at most 0.1, extrapolate the last two values
// with the later order. In every other case return the finest value as it is.

// %% nbgrader={"grade":false,"grade_id":"guarded-extrapolation","locked":false,"schema_version":3,"solution":true,"task":false}
function guardedExtrapolation(values: number[]): number {
  // BEGIN SOLUTION
  const steps = values.slice(1).map((value, i) => value - values[i]);
  const [early, late] = [0, 1].map((i) => Math.log2(steps[i] / steps[i + 1]));
  const settled = early > 0 && late > 0 && Math.abs(early - late) <= 0.1;
  return settled ? values[3] + steps[2] / (2 ** late - 1) : values[3];
  // END SOLUTION
}

// %% nbgrader={"grade":true,"grade_id":"guarded-extrapolation-check","locked":true,"points":1,"schema_version":3,"solution":false,"task":false}
check("guarded-extrapolation", guardedExtrapolation);

// %% [markdown]
// Can values pass this test, and yet be extrapolated to a wrong limit?

// %% [markdown] nbgrader={"grade":true,"grade_id":"guarded-extrapolation-why","locked":false,"points":0,"schema_version":3,"solution":true,"task":false}
// **Solution.** Yes. The code tests whether one power dominates *on these meshes*; steps of opposite sign give `NaN`, which
// fails every comparison. A slower term with a small constant passes unseen, and stays in the result. Numbers can refute an
// expansion, but only analysis can establish one.

// %% [markdown]
// ## Read next
//
// Every gain in this course had the same source. The leading term of the error had a known form, so we could sample where
// it vanishes, let it cancel, or subtract it. Before you trust such a gain, ask which expansion it rests on, and whether
// your solution, your mesh and your arithmetic allow it.
//
// - [Which recovery?](../which-recovery.ipynb) compares the methods on the same problems and meshes.
// - [Your own mesh](../your-own-mesh.ipynb) puts them to work on yours.
// - [Polynomial preserving recovery](../papers/01-ppr.ipynb) is the paper notebook to start with.
// - [Upwind DG with singular data](../papers/13-dg-singular-data.ipynb) meets both pollution and round-off.
