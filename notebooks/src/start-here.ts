// %% [markdown]
// # Start here
//
// A finite element solution knows more about its gradient than it lets on. In five minutes you will solve a Poisson
// problem, measure how fast its gradient converges, and then gain a whole order without solving anything again.
//
// Run a cell with **Shift+Enter**, or all of them with **Run ▸ Run All Cells**. The code is TypeScript: **Tab**
// completes a name, and **Shift+Tab** shows its help.

// %%
import {
  convergence,
  gradientError,
  lagrange,
  manufactured,
  ppr,
  recoveryOperator,
  show,
  solveElliptic,
  squareMesh,
  zz,
} from "superconvergence";

// %% [markdown]
// ## 1. A problem with a known solution
//
// To measure an error we need the exact answer, so we choose it first. From a formula for $u$, `manufactured` works
// out the source $f$ and the boundary values $g$ of
//
// $$-\Delta u = f \text{ in } (0, 1)^2, \qquad u = g \text{ on the boundary.}$$
//
// We solve with continuous piecewise linear functions on 8 × 8 squares, each cut into two triangles.

// %%
const problem = manufactured("sin(pi*x) * sin(pi*y)");
const mesh = squareMesh(8, "chevron");
const uh = solveElliptic(lagrange(mesh, 1), problem);
show([mesh, uh], { titles: ["The chevron mesh", "The solution"] });

// %% [markdown]
// ## 2. A better gradient
//
// The gradient of $u_h$ is constant on each triangle and jumps between them. *Polynomial preserving recovery* (PPR)
// fits a quadratic to the values of $u_h$ round each vertex, and takes the gradient of that instead. The result
// $G_h u_h$ is continuous, and closer to $\nabla u$.

// %%
const recovered = ppr(uh);
show([
  { gradient: "of the solution", "L2 error": gradientError(uh, problem) },
  { gradient: "recovered", "L2 error": gradientError(recovered, problem) },
]);
show(recovered, { component: 0, edges: true, title: "The recovered x derivative" });

// %% [markdown]
// ## 3. Superconvergence
//
// Now refine the mesh. If an error behaves like $C h^p$, it is a line of slope $p$ on logarithmic axes. Linear elements
// promise $p = 1$ for the gradient. We also try the older recovery of Zienkiewicz and Zhu (ZZ), which fits the gradient
// itself.

// %%
const study = convergence([8, 16, 32, 64, 128], (n) => {
  const solution = solveElliptic(lagrange(squareMesh(n, "chevron"), 1), problem);
  return {
    raw: gradientError(solution, problem),
    zz: gradientError(zz(solution), problem),
    ppr: gradientError(ppr(solution), problem),
  };
});
show(study, { title: "L2 errors of the gradient" });

// %% [markdown]
// The raw gradient has order 1, and PPR has order 2. Converging faster than the elements can approximate is called
// **superconvergence**. ZZ starts well, but on this mesh it falls back towards order 1.
//
// ## 4. Why
//
// At a vertex, each recovery is a finite difference formula. PPR's is the central difference, which is exact for
// quadratics. ZZ's has two more weights, below the vertex, with nothing above to balance them.

// %%
const vertex = [3 / 8, 1 / 2];
const stencils = [recoveryOperator(uh.space, "ppr").stencil(vertex), recoveryOperator(uh.space, "zz").stencil(vertex)];
show(stencils, { titles: ["PPR", "ZZ"] });

// %% [markdown]
// ## Things to try
//
// - In the study, change `"chevron"` to `"regular"`. What happens to ZZ?
// - Change the degree from 1 to 2, on both patterns.
// - Choose your own solution and equation: `manufactured("exp(x) * cos(3*y)", { diffusion: "1 + x^2", reaction: 1 })`.
//
// Then open [the paper that introduced PPR](papers/01-ppr.ipynb), and rerun all of it.
