// %% [markdown]
// # Lesson 6: Ultraconvergence, boundaries and Hessians
//
// The gradient of quadratic elements has order 2, and PPR fits cubics, so lesson 5 leads us to hope for order 3. Here
// is what we get at the nodes of the regular pattern.

// %% jupyter={"source_hidden":true}
// Run this cell first: it imports the library. Click to see the names.
import {
  box,
  check,
  convergence,
  type Field,
  gradientError,
  hessianError,
  interpolate,
  lagrange,
  lagrangeWeights,
  manufactured,
  type Pattern,
  plotConvergence,
  plotField,
  ppr,
  recoverHessian,
  recoveryOperator,
  type Stencil,
  show,
  solveElliptic,
  squareMesh,
} from "superconvergence";

// %%
const wave = manufactured("exp(x) * sin(2*x + 3*y)");
const solve = (n: number, pattern: Pattern, k: number) => solveElliptic(lagrange(squareMesh(n, pattern), k), wave);
/** The largest error at the nodes of the middle of the square. */
const inside = { norm: "max", where: box([1 / 4, 3 / 4], [1 / 4, 3 / 4]) } as const;

const opening = convergence([8, 16, 32, 64], (n) => {
  const recovered = ppr(solve(n, "regular", 2));
  return {
    "all nodes": gradientError(recovered, wave, { norm: "max" }),
    inside: gradientError(recovered, wave, inside),
  };
});
const example = solve(32, "regular", 2);
const nodalError = ppr(example).minus(interpolate(example.space, wave.gradient.slice(0, 2)));
show([plotField(nodalError, { log: true, width: 420 }), plotConvergence(opening, { slopes: [3, 4], width: 430 })], {
  titles: ["The error of PPR at the nodes, n = 32", "Its largest value"],
});

// %% [markdown]
// Inside, the order is 4: two more than the elements have, and one more than the fit was built for. That is called
// **ultraconvergence**. It ends abruptly in a thin frame along the boundary.
//
// **Goals.** After this lesson you can
//
// - tell from the symmetry of a stencil which Taylor terms it cancels, and for which degrees that gains an order;
// - say what remains at the boundary and on a mesh without that symmetry;
// - recover a Hessian, and predict its order inside, at the boundary and in $L^2$.
//
// ## Symmetry cancels every other term
//
// Write a stencil for a first derivative as weights $w(d)$ at the offsets $d$. As in lesson 5, for smooth $u$,
//
// $$\frac1h \sum_d w(d) \, u(z + h d) \sim \sum_{m \ge 0} \frac{h^{m - 1}}{m!} \sum_d w(d) \, (d \cdot \nabla)^m u(z).$$
//
// Suppose that the reflection $z + d \mapsto z - d$ maps the sampled nodes onto themselves. The fit to the reflected
// values is then the reflected fit, whose gradient at $z$ has the other sign. So the weights are **odd**:
// $w(-d) = -w(d)$. For even $m$ the terms of $d$ and $-d$ cancel, and the error holds only even powers of $h$.
//
// The regular pattern has this symmetry about every vertex and every midpoint of an edge, and those are all the nodes
// of quadratic elements. (A midpoint takes the mean of the fits at its edge's ends, which the reflection exchanges.)
// Compare a vertex inside with one on the boundary.

// %%
const stencilAt = (z: number[], pattern: Pattern, k: number) =>
  recoveryOperator(lagrange(squareMesh(8, pattern, { x: [-4, 4] }), k), "ppr").stencil(z);
show([stencilAt([0, 0], "regular", 2), stencilAt([-4, 0], "regular", 2)], {
  titles: ["Inside: odd weights", "On the left side: no mirror image"],
});

// %% [markdown]
// For elements of degree $k$, preservation removes the errors with $m \le k + 1$. The first that may remain has
// $m = k + 2$, and is $O(h^{k+1})$.
//
// > **Predict.** For which of the degrees $k = 1, 2, 3, 4$ does the symmetry gain an order?

// %%
/** The largest Taylor coefficient in front of each power of h. */
function termsOf(stencil: Stencil) {
  const largest = (m: number) => Math.max(...stencil.taylor(m).map(Math.abs));
  const labels = ["h", "h²", "h³", "h⁴", "h⁵", "h⁶"];
  return Object.fromEntries(
    labels.map((label, i) => [label, largest(i + 2) < 1e-11 ? "0" : largest(i + 2).toExponential(1)]),
  );
}
show(
  [1, 2, 3, 4].map((k) => ({ k, ...termsOf(stencilAt([0, 0], "regular", k)) })),
  { title: "The terms of the error at an interior vertex of the regular pattern" },
);

// %% [markdown]
// Only for the even ones. The orders are 2, 4, 4 and 6: for odd $k$ the first term has an even power of $h$ already,
// and the symmetry leaves it alone.
//
// This proves order 4 for the *interpolant* of degree 2, at the nodes away from the boundary. For the solution we also
// need the stencil to make no more than $O(h^4)$ of the nodal errors of $u_h$. That is a finer property than the
// supercloseness of lesson 3. We observe it in the opening plot, and do not prove it here.
//
// ## Where the symmetry is lost
//
// It is lost at the boundary, and everywhere on the chevron pattern.

// %%
const places = {
  "regular, inside": stencilAt([0, 0], "regular", 2),
  "regular, on the boundary": stencilAt([-4, 0], "regular", 2),
  "chevron, inside": stencilAt([0, 0], "chevron", 2),
};
show(
  Object.entries(places).map(([vertex, stencil]) => ({ vertex, ...termsOf(stencil) })),
  { title: "The terms of the error for k = 2" },
);

// %% [markdown]
// The $h^3$ term is back, but nothing worse: preservation does not depend on symmetry. At the boundary its coefficient
// is large, since the fit is read at the edge of its patch. That is the frame in the first picture.
//
// > **Predict.** Take quadratic elements, inside the square. What is the order at the nodes of the chevron pattern, for
// > the interpolant and for the solution? And on the regular pattern, what is it in $L^2$, where the points between the
// > nodes count too?

// %%
const lost = convergence([8, 16, 32, 64], (n) => {
  const uh = solve(n, "chevron", 2);
  return {
    "chevron, interpolant": gradientError(ppr(interpolate(uh.space, wave.exact)), wave, inside),
    "chevron, solution": gradientError(ppr(uh), wave, inside),
    "regular, in L²": gradientError(ppr(solve(n, "regular", 2)), wave, { where: inside.where }),
  };
});
show(lost, { title: "PPR for quadratic elements, inside the square", only: "table" });

// %% [markdown]
// The interpolant has order 3, as its stencil says. The solution drifts down towards 2. By the argument of lesson 5
// only supercloseness can be to blame: quadratic elements lack it on the chevron pattern, although linear ones have it.
//
// In $L^2$ even the regular pattern gives only 3. The recovered gradient is piecewise quadratic, and no such field is
// closer to a general $\nabla u$ than $O(h^3)$. Ultraconvergence is a property of **points**.
//
// ## Hessians
//
// Linear elements have no second derivatives to speak of: inside each cell they are zero. But $G_h u_h$ is again a
// finite element field, so we can recover its gradient. `recoverHessian(uh)` is the symmetric part of $G_h G_h u_h$. It
// is exact for quadratics on any mesh, because their gradients are linear.
//
// > **Predict.** $G_h u_h$ has an error $O(h^2)$, and a stencil divides by $h$. What order will the Hessian have inside
// > the regular pattern? At the boundary? In $L^2$ over the whole square?

// %%
const hessians = convergence([8, 16, 32, 64, 128], (n) => {
  const H = recoverHessian(solve(n, "regular", 1));
  return {
    inside: hessianError(H, wave, inside),
    "all nodes": hessianError(H, wave, { norm: "max" }),
    "L²": hessianError(H, wave),
  };
});
show(hessians, { title: "The recovered Hessian of linear elements" });

// %% [markdown]
// The naive count gives 1, and that is right at the boundary. Inside, symmetry helps again. Every vertex has the same
// odd stencil, and one odd stencil after another is **even**. So now the terms with odd $m$ cancel. The stencil divides
// by $h^2$, the term $m = 3$ would be $O(h)$, and the first that survives is $O(h^2)$. (Again this proves the order for
// the interpolant, and we observe it for $u_h$.)
//
// The error of order 1 is confined to a strip a few cells wide, whose area is $O(h)$. So
//
// $$\|\text{error}\|_{L^2}^2 \approx \underbrace{(C_1 h^2)^2 \cdot 1}_{\text{inside}} + \underbrace{(C_2 h)^2 \cdot h}_{\text{strip}},$$
//
// and the order is 3/2. The weighted average of lesson 4 had that order for the same reason.
//
// ## Exercises
//
// ### Exercise 1: make a stencil odd
//
// A stencil for $\partial/\partial x$ has `weights[j]` at `offsets[j]`, which is a pair of whole numbers. With each
// offset its negative is in the list too, somewhere. Return new weights on the same offsets, which keep every Taylor
// term with odd $m$ and have none with even $m$. `offsets.findIndex(([x, y]) => ...)` gives the place of the first
// offset that meets a condition.

// %% nbgrader={"grade":false,"grade_id":"odd-stencil","locked":false,"schema_version":3,"solution":true,"task":false}
function oddStencil(offsets: number[][], weights: number[]): number[] {
  // BEGIN SOLUTION
  return offsets.map(([xi, eta], j) => {
    const opposite = offsets.findIndex(([x, y]) => x === -xi && y === -eta);
    return (weights[j] - weights[opposite]) / 2;
  });
  // END SOLUTION
}

// %% nbgrader={"grade":true,"grade_id":"odd-stencil-check","locked":true,"points":1,"schema_version":3,"solution":false,"task":false}
check("odd-stencil", oddStencil);

// %% [markdown]
// What does this make of the forward difference $(u(h) - u(0))/h$? And of $(-3u(0) + 4u(h) - u(2h))/(2h)$, which has
// order 2?

// %% [markdown] nbgrader={"grade":true,"grade_id":"odd-stencil-why","locked":false,"points":0,"schema_version":3,"solution":true,"task":false}
// **Solution.** The reflected stencil $-w(-d)$ has the same odd terms and the opposite even ones, so we take the mean
// of the two. The forward difference becomes the central one, and its order rises from 1 to 2. The second formula
// becomes $(u(-2h) - 4u(-h) + 4u(h) - u(2h))/(4h)$, and keeps its error $-h^2 u'''/3$. Symmetry gains an order only if
// the order was odd.

// %% [markdown]
// ### Exercise 2: buy the order back at the boundary
//
// At an end point the order must come from preservation alone. Return the $p + 1$ weights $w_0, \dots, w_p$ for which
// $\frac1h \sum_j w_j \, u(jh)$ is $u'(0) + O(h^p)$. You may derive them, or use
// `lagrangeWeights(nodes, x, { derivative: 1 })`: the weights that give the derivative at `x` of the polynomial through
// the values at `nodes`.

// %% nbgrader={"grade":false,"grade_id":"one-sided-stencil","locked":false,"schema_version":3,"solution":true,"task":false}
function oneSided(p: number): number[] {
  // BEGIN SOLUTION
  const nodes = Array.from({ length: p + 1 }, (_, j) => j);
  return [...lagrangeWeights(nodes, 0, { derivative: 1 })];
  // END SOLUTION
}

// %% nbgrader={"grade":true,"grade_id":"one-sided-stencil-check","locked":true,"points":1,"schema_version":3,"solution":false,"task":false}
check("one-sided-stencil", oneSided);

// %% [markdown]
// Compare $\sum_j |w_j|$ for $p = 4$ with that of the central formula of order 4, whose weights are
// $(1, -8, 0, 8, -1)/12$. Why does that sum matter for a finite element solution?

// %% [markdown] nbgrader={"grade":true,"grade_id":"one-sided-stencil-why","locked":false,"points":0,"schema_version":3,"solution":true,"task":false}
// **Solution.** The polynomial through $p + 1$ values is exact for degree $p$, so its derivative has order $p$. For
// $p = 4$ the weights are $(-25, 48, -36, 16, -3)/12$. Their sizes sum to $32/3$, against $3/2$: seven times as much.
// That sum is the constant in the boundedness of lesson 5, by which the nodal errors of $u_h$ may be amplified. The
// order can be bought back, but the small constant cannot.

// %% [markdown]
// ### Exercise 3: a mixed derivative
//
// Return a scalar field that approximates $u_{xy}$, from the linear field `uh`, without `recoverHessian`. It must not
// favour $x$ over $y$. You need `ppr(f)`, the component `G.component(i)` of a gradient for `i` = 0 or 1, and
// `f.plus(g)` and `f.scaled(factor)`.

// %% nbgrader={"grade":false,"grade_id":"mixed-derivative","locked":false,"schema_version":3,"solution":true,"task":false}
function mixedDerivative(uh: Field): Field {
  // BEGIN SOLUTION
  const gradient = ppr(uh);
  const xThenY = ppr(gradient.component(0)).component(1);
  const yThenX = ppr(gradient.component(1)).component(0);
  return xThenY.plus(yThenX).scaled(1 / 2);
  // END SOLUTION
}

// %% nbgrader={"grade":true,"grade_id":"mixed-derivative-check","locked":true,"points":1,"schema_version":3,"solution":false,"task":false}
check("mixed-derivative", mixedDerivative);

// %% [markdown]
// Where does it matter which derivative is taken first? And what order do you expect on a mesh that stays rough however
// fine it is?

// %% [markdown] nbgrader={"grade":true,"grade_id":"mixed-derivative-why","locked":false,"points":0,"schema_version":3,"solution":true,"task":false}
// **Solution.** Stencils that are the same at every vertex are convolutions, and commute. So the two ways agree inside
// the regular pattern, and differ near the boundary and on irregular meshes; we take their mean. On a rough mesh
// nothing cancels, and the interpolant gives order 1. For $u_h$ it is worse. Without supercloseness $G_h u_h$ has a
// rough error $O(h)$, the second stencil divides that by $h$, and the Hessian need not converge at all.

// %% [markdown]
// ## Read next
//
// - [Ultraconvergence of ZZ at symmetry points](../papers/03-zz-ultraconvergence.ipynb) has the same cancellation on
//   rectangles, up to order 6.
// - [PPR on the boundary](../papers/02-ppr-boundary.ipynb) compares rules for the boundary, and measures Hessians on
//   other meshes.
//
// [Lesson 7](07-natural-points.ipynb) looks for points at which no recovery is needed.
