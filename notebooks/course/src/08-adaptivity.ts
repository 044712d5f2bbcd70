// %% [markdown]
// # Lesson 8: Error estimation and adaptivity
//
// So far we have measured errors against a solution that we knew. A recovered gradient is so much better than the raw
// one that it can take the place of that solution.

// %% jupyter={"source_hidden":true}
// Run this cell first: it imports the library. Click to see the names.
import {
  adapt,
  bisect,
  bulkMarking,
  check,
  convergence,
  delaunaySquareMesh,
  type EllipticProblem,
  effectivityIndex,
  errorIndicators,
  gradientError,
  interpolate,
  lagrange,
  lShapeMesh,
  type Mesh,
  manufactured,
  plotLines,
  plotMesh,
  ppr,
  refine,
  show,
  solveElliptic,
  squareMesh,
  valueError,
} from "superconvergence";

// %%
const solve = (mesh: Mesh, problem: EllipticProblem) => solveElliptic(lagrange(mesh, 1), problem);

const wavy = manufactured("sin(5*x*y) + exp(-30 * ((x - 0.3)^2 + (y - 0.35)^2)) / 2");
const mesh = delaunaySquareMesh(24);
const uh = solve(mesh, wavy);
const exactGradient = interpolate(lagrange(mesh, 4), wavy.gradient.slice(0, 2));
const maps = [exactGradient, ppr(uh)].map((gradient) => ({ mesh, values: errorIndicators(uh, gradient) }));
show(maps, {
  titles: ["The error of the gradient in each cell", "Its estimate, from the computed solution alone"],
  range: [0, Math.max(...maps[0].values)],
});
console.log(`Error ${gradientError(uh, wavy).toFixed(4)}, estimate ${Math.hypot(...maps[1].values).toFixed(4)}`);

// %% [markdown]
// The left picture needs the exact solution. The right one does not, and it gets both the place and the size of the
// error.
//
// **Goals.** After this lesson you can
//
// - estimate the error by recovery, and state what makes the estimate asymptotically exact;
// - run the loop of solving, estimating, marking and refining, and judge its rate;
// - build a problem that fools the estimator, and guard against it.
//
// ## The estimator
//
// We solve $-\Delta u = f$ with linear elements, and all norms are those of $L^2$. In the error
// $\|\nabla u - \nabla u_h\|$, replace $\nabla u$ by the recovered gradient $G_h u_h$, as Zienkiewicz and Zhu proposed.
// That gives an **indicator** for each triangle $T$, and an **estimator** for the mesh:
//
// $$\eta_T = \|G_h u_h - \nabla u_h\|_T, \qquad \eta^2 = \sum_T \eta_T^2.$$
//
// The **effectivity index** $\kappa$ is $\eta$ over the true error. By the triangle inequality,
//
// $$|\kappa - 1| \le \rho, \qquad \rho = \frac{\|\nabla u - G_h u_h\|}{\|\nabla u - \nabla u_h\|}.$$
//
// So $\kappa \to 1$, and the estimator is **asymptotically exact**, under two assumptions:
//
// 1. The recovery superconverges: the numerator is $O(h^{1 + \alpha})$ with $\alpha > 0$. For PPR that is proved when
//    $u$ is smooth and $u_h$ is superclose to its interpolant, which is a demand on the mesh (lessons 3 and 5).
// 2. The raw gradient does not: the denominator is at least $c\,h$. On quasi-uniform meshes that holds for every smooth
//    $u$ that is not linear.
//
// > **Predict.** We take an unstructured mesh and refine it by midpoints. PPR then has an order near 2, and the raw
// > gradient order 1. How fast will $|\kappa - 1|$ fall?

// %%
const coarse = delaunaySquareMesh(8);
const exactness = convergence([8, 16, 32, 64], (_, level) => {
  const uh = solve(refine(coarse, level), wavy);
  const G = ppr(uh);
  return {
    ρ: gradientError(G, wavy) / gradientError(uh, wavy),
    "|κ − 1|": Math.abs(effectivityIndex(uh, G, wavy) - 1),
  };
});
show(exactness, { title: "The effectivity index, and its bound", only: "table" });

// %% [markdown]
// The bound has order 1, as expected, but $|\kappa - 1|$ has order 2. The triangle inequality allows for the worst
// case, in which the two errors are parallel. If they are orthogonal, then $\kappa^2 = 1 + \rho^2$. Here they nearly
// are, since the raw error oscillates from cell to cell and the recovered one hardly does. That is an observation on
// these meshes, and no theorem.
//
// ## Mark and refine
//
// An adaptive method repeats four steps: **solve, estimate, mark, refine**. We have the first two.
//
// **Bulk marking**, due to Dörfler, takes the fewest triangles that hold a share $\theta$ of the squared estimate:
// $\sum_{\text{marked}} \eta_T^2 \ge \theta \, \eta^2$.
//
// **Newest vertex bisection** cuts a triangle from its newest vertex to the midpoint of the opposite edge, and that
// midpoint is the newest vertex of both halves. Neighbours are cut too, until no vertex hangs on an edge. The
// descendants of a triangle have at most four shapes, so the angles stay away from zero.
//
// The test is the L-shaped domain. In polar coordinates at its inner corner, $u = r^{2/3} \sin(2\varphi/3)$ is
// harmonic, and its gradient is unbounded.

// %%
const corner = manufactured("phi = 3*pi/4 + atan2(-x - y, y - x); hypot(x, y)^(2/3) * sin(2*phi/3)");
const laplace = { dirichlet: corner.exact };

let current = lShapeMesh(2);
const steps = [1, 2, 3].map((step) => {
  const marked = bulkMarking(errorIndicators(solve(current, laplace)), 0.3);
  const figure = plotMesh(current, { highlight: { marked }, title: `Step ${step}`, width: 286 });
  current = bisect(current, marked);
  return figure;
});
show(steps);

// %% [markdown]
// ## The rate at a corner
//
// With $N$ unknowns, a smooth solution has the error $O(h) = O(N^{-1/2})$. The corner cuts that to
// $O(h^{2/3}) = O(N^{-1/3})$ on uniform meshes. `adapt` runs the loop; the exact solution gives only the boundary
// values and our measurement.
//
// > **Predict.** Will adaptivity improve the constant, or the rate? And will $\kappa$ tend to 1, although $u$ is not
// > smooth?

// %%
function estimate(mesh: Mesh) {
  const solution = solve(mesh, laplace);
  const error = gradientError(solution, corner, { singularities: [[0, 0]] });
  return { solution, indicators: errorIndicators(solution), errors: { error } };
}
const adaptive = adapt(lShapeMesh(2), estimate, { fraction: 0.3, maxDofs: 3000 });
const uniform = adapt(lShapeMesh(2), estimate, { refine: (mesh) => refine(mesh), maxDofs: 3000 });
show(adaptive, { only: "meshes", maxFrames: 10 });

// %%
const against = (values: (run: typeof adaptive) => readonly (number | null)[]) => ({
  uniform: { x: uniform.study.sizes, y: values(uniform) },
  adaptive: { x: adaptive.study.sizes, y: values(adaptive) },
});
const axes = { xLabel: "unknowns", xLog: true, width: 430 };
show([
  plotLines(
    against((run) => run.study.errors("error")),
    { ...axes, yLog: true, title: "The error" },
  ),
  plotLines(
    against((run) => run.effectivity("error")),
    { ...axes, title: "The effectivity index κ" },
  ),
]);
show(
  Object.entries({ uniform, adaptive }).map(([meshes, run]) => ({
    meshes,
    unknowns: run.last.dofs,
    error: run.study.errors("error").at(-1),
    "order in N": run.study.order("error", run === uniform ? 2 : 8).toFixed(2),
    κ: run.effectivity("error").at(-1)?.toFixed(3),
  })),
);

// %% [markdown]
// Adaptivity restores the rate $N^{-1/2}$, the best that linear elements can have. Here is why such meshes exist. A
// triangle of size $h_T$ at the distance $r$ has a squared error of about $h_T^4 \, |D^2 u|^2 \sim h_T^4 \, r^{-8/3}$.
// Marking tends to make these equal, so $h_T = \delta \, r^{2/3}$. Then
// $N \sim \int h_T^{-2} \, r \, dr \sim \delta^{-2}$, because $r^{-1/3}$ is integrable, and the squared error is
// $N \delta^4 \sim 1/N$.
//
// That the loop finds this rate is a theorem for residual estimators and small enough $\theta$. For our estimator we
// have only observed it.
//
// On the uniform meshes $\kappa$ settles at the wrong value. Most of the error sits in the few cells at the corner,
// which look the same at every scale, so the first assumption fails. On the adaptive meshes their share vanishes, and
// $\kappa$ approaches 1.
//
// ## Fooling the estimator
//
// The estimator looks at $u_h$ and at nothing else. Add ripples $\sin(8 \pi x) / 2$ to a smooth hill, and solve on
// $8 \times 8$ squares.
//
// > **Predict.** The ripples make the true error many times larger. What do they do to the estimate?

// %%
const hill = manufactured("sin(pi*x) * sin(pi*y)");
const rippled = manufactured("sin(pi*x) * sin(pi*y) + sin(8*pi*x) / 2");
const grid = squareMesh(8);
show([interpolate(lagrange(squareMesh(32), 3), rippled.exact), solve(grid, rippled)], {
  titles: ["The solution with ripples", "What is computed"],
  range: [-0.5, 1.5],
});
show(
  Object.entries({ hill, rippled }).map(([name, problem]) => {
    const uh = solve(grid, problem);
    // The interpolant of f stands for what the mesh can see of it.
    const unseen = valueError(interpolate(uh.space, problem.source), problem.source, { quadratureDegree: 12 });
    const error = gradientError(uh, problem, { quadratureDegree: 12 });
    return { u: name, error, η: Math.hypot(...errorIndicators(uh)), "h ‖f − I f‖": grid.h * unseen };
  }),
);

// %% [markdown]
// Nothing. The ripples vanish at every vertex, and their source is odd about each vertex while its hat function is
// even. So they change neither the boundary values nor the load vector, and $u_h$ is that of the hill. A loop with the
// tolerance 0.5 would stop here, and report success.
//
// Asymptotic exactness is a statement about a limit, and **no bound on a given mesh**. A bound must look at the data
// too. The last column does: it measures the part of $f$ that the mesh does not resolve, and is of higher order once
// $f$ is resolved. Trust $\eta$ only when such a term, called the **data oscillation**, is small beside it.
//
// ## Exercises
//
// ### Exercise 1: from an estimate to a bracket
//
// Suppose that you know $\eta$, and that the ratio $\rho$ of the first section is at most `rho`, which is below 1.
// Return `[lower, upper]`, the sharpest bounds on the true error that follow.

// %% nbgrader={"grade":false,"grade_id":"error-bracket","locked":false,"schema_version":3,"solution":true,"task":false}
function errorBracket(eta: number, rho: number): number[] {
  // BEGIN SOLUTION
  return [eta / (1 + rho), eta / (1 - rho)];
  // END SOLUTION
}

// %% nbgrader={"grade":true,"grade_id":"error-bracket-check","locked":true,"points":1,"schema_version":3,"solution":false,"task":false}
check("error-bracket", errorBracket);

// %% [markdown]
// What is $\rho$, roughly, for the ripples on $8 \times 8$ squares? Which of your bounds survives?

// %% [markdown] nbgrader={"grade":true,"grade_id":"error-bracket-why","locked":false,"points":0,"schema_version":3,"solution":true,"task":false}
// **Solution.** With $e$ the true error, $|\eta - e| \le \rho e$ gives $(1 - \rho) e \le \eta \le (1 + \rho) e$;
// divide. Both gradients miss the ripples altogether, so $\rho$ is close to 1. The lower bound, about $\eta / 2$,
// survives and the upper one is lost: the estimator fails on the dangerous side.

// %% [markdown]
// ### Exercise 2: bulk marking
//
// `indicators[c]` is $\eta_T$ for cell `c`. Without `bulkMarking`, return the numbers of the fewest cells whose squares
// add up to at least `theta` times $\eta^2$, in any order. To sort numbers downwards, write
// `list.sort((a, b) => b - a)`.

// %% nbgrader={"grade":false,"grade_id":"bulk-marking","locked":false,"schema_version":3,"solution":true,"task":false}
function markCells(indicators: number[], theta: number): number[] {
  // BEGIN SOLUTION
  const largestFirst = [...indicators.keys()].sort((a, b) => indicators[b] - indicators[a]);
  let missing = theta * indicators.reduce((sum, eta) => sum + eta ** 2, 0);
  const marked: number[] = [];
  for (const cell of largestFirst) {
    if (missing <= 0) break;
    marked.push(cell);
    missing -= indicators[cell] ** 2;
  }
  return marked;
  // END SOLUTION
}

// %% nbgrader={"grade":true,"grade_id":"bulk-marking-check","locked":true,"points":1,"schema_version":3,"solution":false,"task":false}
check("bulk-marking", markCells);

// %% [markdown]
// What goes wrong if $\theta$ is 1? And if it is very small?

// %% [markdown] nbgrader={"grade":true,"grade_id":"bulk-marking-why","locked":false,"points":0,"schema_version":3,"solution":true,"task":false}
// **Solution.** The code sorts the cells' numbers by their indicators, and takes the largest until the share is
// reached. With $\theta = 1$ every cell with any error is marked, so the refinement is uniform and the rate is
// $N^{-1/3}$ again. A tiny $\theta$ makes good meshes, but pays a whole solve for each few new cells.

// %% [markdown]
// ### Exercise 3: solve to a tolerance
//
// Write the loop yourself. Starting from `mesh`, return the first mesh on which linear elements for `problem` have
// $\eta \le$ `tolerance`. You need `solveElliptic`, `lagrange`, `errorIndicators`, `bulkMarking` (take $\theta = 0.3$)
// and `bisect`, but no exact solution.

// %% nbgrader={"grade":false,"grade_id":"adaptive-loop","locked":false,"schema_version":3,"solution":true,"task":false}
function meshFor(mesh: Mesh, problem: EllipticProblem, tolerance: number): Mesh {
  // BEGIN SOLUTION
  const indicators = errorIndicators(solveElliptic(lagrange(mesh, 1), problem));
  const eta = Math.sqrt(indicators.reduce((sum, value) => sum + value ** 2, 0));
  return eta <= tolerance ? mesh : meshFor(bisect(mesh, bulkMarking(indicators, 0.3)), problem, tolerance);
  // END SOLUTION
}

// %% nbgrader={"grade":true,"grade_id":"adaptive-loop-check","locked":true,"points":1,"schema_version":3,"solution":false,"task":false}
check("adaptive-loop", meshFor);

// %% [markdown]
// On the L-shaped domain, how many times more unknowns does one more digit of accuracy cost, with your loop and with
// uniform meshes?

// %% [markdown] nbgrader={"grade":true,"grade_id":"adaptive-loop-why","locked":false,"points":0,"schema_version":3,"solution":true,"task":false}
// **Solution.** The function returns the mesh if its estimate is small enough, and otherwise calls itself on the
// refined one. With the error $N^{-1/2}$ a digit costs a factor of 100, and with $N^{-1/3}$ a factor of 1000.

// %% [markdown]
// ## Read next
//
// - [PPR on the boundary](../papers/02-ppr-boundary.ipynb) drives an adaptive run with this estimator.
// - [PHT-splines](../papers/16-pht-splines.ipynb) adapt with the $C^1$ cubics of lesson 7, on rectangles.
//
// [Lesson 9](09-discontinuous-galerkin.ipynb) gives up continuity, and adds time.
