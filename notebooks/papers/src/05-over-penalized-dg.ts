// %% [markdown]
// # Recovery for an over-penalized DG method
//
// L. Song and Z. Zhang, *Polynomial preserving recovery of an over-penalized symmetric interior penalty Galerkin method
// for elliptic problems*, Discrete and Continuous Dynamical Systems, Series B 20, 2015.
//
// A discontinuous Galerkin (DG) solution is nearly continuous if its jumps are penalized much harder than stability
// needs. Polynomial preserving recovery (PPR), given every triangle's own nodal values, then gains an order as it does
// for continuous elements.

// %% tags=["parameters"]
// The paper gives no mesh sizes. "paper" adds one finer mesh to the studies on the square.
const scale = "quick" as "quick" | "paper";

// %%
import {
  assembleInteriorPenalty,
  box,
  cellsIn,
  conditionNumber,
  convergence,
  discontinuous,
  effectivityIndex,
  type Field,
  gradientError,
  interpolate,
  lagrange,
  leastSquaresWeights,
  manufactured,
  mapMesh,
  type Pattern,
  plotLines,
  plotMesh,
  ppr,
  published,
  recoveryOperator,
  type Stencil,
  Study,
  show,
  solveInteriorPenalty,
  squareMesh,
  submesh,
} from "superconvergence";

const paper = published("over-penalized-dg");
const case1 = manufactured("x*(1 - x) * y*(1 - y)");
const case2 = manufactured("2 * sin(pi*x) * sin(pi*y)");
const overPenalized = { penalty: 1, exponent: 3 };

const quadratics = discontinuous(squareMesh(16), 2);
const exactGradient = interpolate(lagrange(quadratics.mesh, 2), case2.gradient.slice(0, 2));
const recoveryError = (penalty: number, exponent: number) =>
  ppr(solveInteriorPenalty(quadratics, case2, { penalty, exponent }), { boundary: "nearest" }).minus(exactGradient);
show([recoveryError(20, 1), recoveryError(1, 3)], {
  title: "The error of the recovered gradient for discontinuous quadratics",
  titles: ["Usual penalty, 20 / |e|", "Over-penalized, 1 / |e|³"],
  range: [0, 0.004],
  name: "overview",
});

// %% [markdown]
// With the usual penalty the error inside follows the mesh. With the larger one it is smooth and small. (The colours
// stop short of the errors at the boundary.)
//
// ## The method
//
// We solve $-\Delta u = f$ with $u = g$ on the boundary, by polynomials of degree $r$ that need not agree across edges.
// Write $[v]$ for the jump of $v$ across an edge $e$, and $\{v\}$ for the mean of its two sides; on the boundary both
// are the trace. The symmetric interior penalty solution satisfies, for every $v$,
//
// $$\sum_T \int_T \nabla u_h \cdot \nabla v - \sum_e \int_e \Bigl( \{\partial_n u_h\} [v] + \{\partial_n v\} [u_h] \Bigr)
// + \sum_e \frac{\sigma}{|e|^\beta} \int_e [u_h] [v] = \int_\Omega f v + \sum_{e \subset \partial\Omega} \int_e
// \Bigl( \frac{\sigma}{|e|^\beta} v - \partial_n v \Bigr) g.$$
//
// The usual exponent is $\beta = 1$. With $\beta > 1$ the method is **over-penalized**.
//
// To recover the gradient at a vertex $z$, let each triangle at $z$ give **its own** values at its nodes. A point then
// counts once for every triangle of the patch that holds it. Fit a polynomial $p_z$ of degree $r + 1$ to all these
// samples by least squares, and put $G_h u_h(z) = \nabla p_z(z)$. A boundary vertex also takes the patch of the nearest
// interior vertex. On uniform meshes the paper proves
//
// $$\|\nabla u - G_h u_h\| \lesssim h^{r + 1/2} + h^{r + (\beta - 1)/2},$$
//
// with $h^3$ as the first term for $r = 2$. This promises a gain for $\beta > 1$, and the whole gain for $\beta = 3$.
//
// ## The weights of linear elements
//
// Each weight below belongs to one triangle's copy of a node, and is written inside that triangle.

// %%
/** The stencils of d/dx and d/dy at a vertex, on squares of side h = 1. */
function stencils(pattern: Pattern, degree: number, vertex: number[]): Stencil[] {
  const operator = recoveryOperator(discontinuous(squareMesh(8, pattern, { x: [-4, 4] }), degree), "ppr");
  return [operator.stencil(vertex, { axis: "x" }), operator.stencil(vertex, { axis: "y" })];
}
const regular = stencils("regular-falling", 1, [0, 0]);
const unionJack = stencils("union-jack", 1, [0, 0]);
const chevron = stencils("chevron", 1, [1, 0]);
const patterns = ["Regular", "Union jack", "Chevron"];
show(
  [0, 1].flatMap((axis) => [regular[axis], unionJack[axis], chevron[axis]]),
  { title: "Figures 1 to 3: linear elements", titles: [...patterns, ...patterns], columns: 3, name: "figures-1-3" },
);

// %% [markdown]
// The six copies of the centre have no weight on the regular pattern, so it does not matter how much they disagree.
// The paper lists the weights node by node, and for the regular pattern it prints the whole fit: the rows of
// $(A^T A)^{-1} A^T$, where $A$ holds $1, x, y, x^2, xy, y^2$ at the 18 samples.

// %%
const points = (xs: number[], ys: number[]) => xs.map((x, j) => [x, ys[j]]);
const regularNodes = points([0, 1, 0, -1, -1, 0, 1], [0, 0, 1, 1, 0, -1, -1]);
const unionJackNodes = points([0, 1, 1, 0, -1, -1, -1, 0, 1], [0, 0, 1, 1, 1, 0, -1, -1, -1]);
/** Which entries of a stencil are the first copies of these nodes. */
const firstCopies = ({ entries }: Stencil, nodes: number[][]) =>
  nodes.map(([x, y]) => entries.findIndex(({ offset }) => offset[0] === x && offset[1] === y));
const weightsOf = (stencil: Stencil, nodes: number[][], times: number) =>
  firstCopies(stencil, nodes).map((k) => times * stencil.entries[k].weight);

const samples = regular[0].entries.map(({ offset }) => offset);
const fit = leastSquaresWeights(samples, 2).map((row) => firstCopies(regular[0], regularNodes).map((k) => 12 * row[k]));
show(
  paper.values({
    "p1-regular-x": weightsOf(regular[0], regularNodes, 12),
    "p1-regular-y": weightsOf(regular[1], regularNodes, 12),
    "p1-regular-constant": fit[0],
    "p1-regular-xx": fit[3],
    "p1-regular-xy": fit[4],
    "p1-regular-yy": fit[5],
    "p1-union-jack-x": weightsOf(unionJack[0], unionJackNodes, 12),
    "p1-union-jack-y": weightsOf(unionJack[1], unionJackNodes, 12),
  }),
);

// %% [markdown]
// ## The weights of quadratic elements
//
// Six triangles now give 36 samples to a cubic. The lists run over the centre, its neighbours, the midpoints of the
// spokes and the midpoints of the rim.

// %%
const regular2 = stencils("regular-falling", 2, [0, 0]);
const chevron2 = stencils("chevron", 2, [1, 0]);
show([regular2[0], chevron2[0]], {
  titles: ["Figure 4: the regular pattern", "Figure 5: the chevron pattern"],
  name: "figures-4-5",
});

const midpoint = (a: number[], b: number[]) => [(a[0] + b[0]) / 2, (a[1] + b[1]) / 2];
const withMidpoints = ([centre, ...ring]: number[][]) => [
  centre,
  ...ring,
  ...ring.map((node) => midpoint(centre, node)),
  ...ring.map((node, j) => midpoint(node, ring[(j + 1) % 6])),
];
const chevronNodes = points([0, 1, 0, -1, -1, 0, 1], [0, 0, 1, 0, -1, -1, -1]);
show(
  paper.values({
    "p2-regular-x": weightsOf(regular2[0], withMidpoints(regularNodes), 96),
    "p2-regular-y": weightsOf(regular2[1], withMidpoints(regularNodes), 96),
    "p2-chevron-x": weightsOf(chevron2[0], withMidpoints(chevronNodes), 3054),
    "p2-chevron-y": weightsOf(chevron2[1], withMidpoints(chevronNodes), 1),
  }),
);

// %% [markdown]
// ## Smooth solutions on the square
//
// **Case 1** is $u = x(1-x)\,y(1-y)$, and **case 2** is $u = 2 \sin \pi x \sin \pi y$. We measure relative $L^2$ errors on
// $[0.1, 0.9]^2$: of $\nabla u_h$ ("raw") and of $G_h u_h$ ("recovered"). The paper gives only plots and their orders.
// **The mesh sizes, $\sigma = 1$ and $\beta = 3$ are our choice.**

// %%
const inner = box([0.1, 0.9], [0.1, 0.9]);
const meshOf = (pattern: Pattern) => {
  const mesh = squareMesh(10, pattern);
  return plotMesh(mesh, { highlight: { "where errors are measured": cellsIn(mesh, inner) }, width: 420 });
};
show([meshOf("regular"), meshOf("chevron")], {
  titles: ["Figure 6: the regular pattern", "Figure 7: the chevron pattern"],
  name: "figures-6-7",
});

// %%
const sizes = scale === "paper" ? [10, 20, 40, 80, 160] : [10, 20, 40, 80];

/** The solutions of both cases on every mesh. */
const solveAll = (pattern: Pattern, degree: number) =>
  [case1, case2].map((problem) => ({
    problem,
    solutions: sizes.map((n) =>
      solveInteriorPenalty(discontinuous(squareMesh(n, pattern), degree), problem, overPenalized),
    ),
  }));

/** Their errors, with patches of so many rings of triangles. */
const studies = (cases: ReturnType<typeof solveAll>, rings: number) =>
  cases.map(({ problem, solutions }) =>
    convergence(sizes, (n) => {
      const uh = solutions[sizes.indexOf(n)];
      const error = (field: Field) => gradientError(field, problem, { where: inner, relative: true });
      return { raw: error(uh), recovered: error(ppr(uh, { boundary: "nearest", rings })) };
    }),
  );

/** Compares studies with the paper's figures from the number `first` on. */
const compare = (first: number, results: Study[]) =>
  results.map((study, k) => paper.figure(`figure-${first + k}`, study));

// %% [markdown]
// ### Linear elements
//
// The paper tries the usual patch, and one of diameter $4h$, which has a second ring of triangles.

// %%
const onRegular = solveAll("regular", 1);
show(compare(8, [...studies(onRegular, 1), ...studies(onRegular, 2)]), { slopes: [1, 2], name: "figures-8-11" });

// %%
const onChevron = solveAll("chevron", 1);
show(compare(12, [...studies(onChevron, 1), ...studies(onChevron, 2)]), { slopes: [1, 2], name: "figures-12-15" });

// %% [markdown]
// Recovery raises the order from 1 to 2 on both patterns. The second ring keeps that order, and about doubles the error.
//
// ### Quadratic elements

// %%
const quadraticStudies = [...studies(solveAll("regular", 2), 1), ...studies(solveAll("chevron", 2), 1)];
show(compare(16, quadraticStudies), { name: "figures-16-19" });
show(quadraticStudies[3], { title: "The numbers of figure 19", only: "table", name: "figure-19" });

// %% [markdown]
// On the regular pattern the order rises from 2 to 3. **On the chevron pattern it does not**, although the paper's
// section 5 calls this case superconvergent too. The recovered error is far smaller than the raw one, but its order
// sinks towards 2. The paper's theorem does not cover this mesh, so there is no conflict with it.
//
// ## A corner singularity
//
// **Case 3** is the unit square without its upper right quarter. In polar coordinates about the re-entrant corner,
// $u = \rho^{2/3} \sin\frac{2\theta - \pi}{3}$ with $\pi/2 \le \theta \le 2\pi$. Here the paper names its penalty:
// $\sigma = 1/19$ and $\beta = 3$, with linear elements. Its graded meshes are not published, so **these are ours**: a
// regular mesh whose vertices are drawn towards the corner, so that their distance from it is squared.

// %%
const case3 = manufactured(`
  rho = hypot(x - 1/2, y - 1/2)
  theta = mod(atan2(y - 1/2, x - 1/2) - pi/4, 2*pi) + pi/4
  rho^(2/3) * sin((2*theta - pi) / 3)`);
const gradedMesh = (n: number) =>
  mapMesh(submesh(squareMesh(n), "x < 1/2 or y < 1/2"), (x, y) => {
    const factor = 2 * Math.max(Math.abs(x - 0.5), Math.abs(y - 0.5));
    return [0.5 + factor * (x - 0.5), 0.5 + factor * (y - 0.5)];
  });
const inside = "min(x, y) >= 0.08 and max(x, y) <= 0.92 and min(x, y) <= 0.42";
const coarsest = gradedMesh(32);
show(coarsest, {
  title: "Figure 20: our coarsest mesh for case 3",
  highlight: { "where errors are measured": cellsIn(coarsest, inside) },
  name: "figure-20",
});

// %% [markdown]
// The errors are now absolute. The recovery also estimates the error, as $\|G_h u_h - \nabla u_h\|$. The series
// "effectivity" is the distance from 1 of this estimate over the true error. With $N$ unknowns we put $h = N^{-1/2}$.

// %%
const indices: number[] = [];
const corner = convergence([32, 64, 128], (n) => {
  const uh = solveInteriorPenalty(discontinuous(gradedMesh(n), 1), case3, { penalty: 1 / 19, exponent: 3 });
  const recovered = ppr(uh, { boundary: "nearest" });
  const index = effectivityIndex(uh, recovered, case3, { where: inside });
  indices.push(index);
  return {
    h: uh.space.dofCount ** -0.5,
    raw: gradientError(uh, case3, { where: inside }),
    recovered: gradientError(recovered, case3, { where: inside }),
    effectivity: Math.abs(index - 1),
  };
});
show(paper.figure("figure-21", corner));
const unknowns = corner.sizes.map((h) => Math.round(h ** -2));
show(new Study({ ...corner, sizeName: "dofs", sizes: unknowns }), {
  title: "The same errors against the number of unknowns",
  name: "figure-21-unknowns",
});
show(paper.values({ "effectivity-limit": indices[indices.length - 1] }));

// %% [markdown]
// The paper prints the rates $N^{-2/3}$, $N^{-1.46}$ and $N^{-2.19}$. Linear elements cannot beat $N^{-1/2}$ in the raw
// error, and our last step gives 0.48, 0.96 and 1.09 in $N$. We therefore read the printed exponents as powers of $h$,
// and as lower bounds. The order of the effectivity is uneven, 1.26 and then 2.18, so its closeness to 2.19 is chance.
//
// ## What over-penalizing buys, and what it costs
//
// This experiment is **our addition**. It takes linear elements in case 2, and measures the largest gap between two
// triangles' values at a vertex, and the condition number of the matrix.

// %%
function largestJump({ mesh, values }: Field): number {
  const [low, high] = [Infinity, -Infinity].map((start) => new Float64Array(mesh.vertexCount).fill(start));
  // A discontinuous linear field has one value for each entry of mesh.cells.
  mesh.cells.forEach((vertex, k) => {
    low[vertex] = Math.min(low[vertex], values[k]);
    high[vertex] = Math.max(high[vertex], values[k]);
  });
  return Math.max(...high.map((value, vertex) => value - low[vertex]));
}
const levels = [4, 8, 16, 32];
const h = levels.map((n) => 1 / n);
const runs = [1, 2, 3].map((exponent) => {
  const systems = levels.map((n) =>
    assembleInteriorPenalty(discontinuous(squareMesh(n), 1), case2, { penalty: 10, exponent }),
  );
  const jumps = systems.map((system) => largestJump(system.solve()));
  return { name: `β = ${exponent}`, jumps, conditions: systems.map(({ matrix }) => conditionNumber(matrix)) };
});

// %%
const plotOf = (key: "jumps" | "conditions", yLabel: string) => {
  const curves = Object.fromEntries(runs.map((run) => [run.name, { x: h, y: run[key] }]));
  return plotLines(curves, { xLabel: "h", yLabel, xLog: true, yLog: true, width: 430 });
};
show([plotOf("jumps", "largest jump"), plotOf("conditions", "condition number")], {
  title: "Linear elements with σ = 10 (our addition)",
  name: "jumps-and-conditioning",
});
const lastOrder = (values: number[]) => Math.log2(values[2] / values[3]).toFixed(2);
show(
  runs.map(({ name, jumps, conditions }) => ({
    exponent: name,
    "power of h in the jump": lastOrder(jumps),
    "power of h in the condition number": lastOrder(conditions),
  })),
  { name: "jumps-and-conditioning-orders" },
);

// %% [markdown]
// The jumps fall like $h^{\beta + 1}$, and the condition number grows like $h^{-\beta - 1}$: each order gained in one is
// paid for in the other. Plain conjugate gradients would suffer from that. The library's multigrid does not, because
// its first coarse level is the continuous functions, which the penalty does not see.
//
// ## Where we differ from the paper
//
// **To the printed digits:** the weights of examples 1 and 2, with the corrections below. The $y$-weights of quadratics
// on the chevron pattern are printed as fractions, but those are rounded. **In rate only:** figures 8 to 17 and 21, for
// which the paper prints no errors. The weights of figure 3 are not in the paper's text, so we do not compare them.
//
// **Not reproduced:** superconvergence of quadratics on the chevron pattern (figures 18 and 19), where we check only
// that recovery loses no order; and the rates of figure 21 as powers of $N$.
//
// **Our corrections:**
//
// - In the $y^2$ coefficient of example 1, the sum $u_9 + u_{10} + u_{15} + u_{16}$ needs a factor 3.
// - In the $x$-weights of quadratics on the regular pattern, $14(u_{31} - u_{32})$ should be $14(u_{31} - u_{33})$.
// - The union jack patch has 24 samples, not 18.
// - In case 3 it is $\nabla u$ that has just under $2/3$ of a derivative in $L^2$, and $u$ has one more.
//
// **Our choices:**
//
// - The meshes, and the penalty of cases 1 and 2. We do not borrow $\sigma = 1/19$ from case 3, since it is too small for
//   stability on coarse meshes.
// - The paper has no rule for the midpoint of an edge. We take the mean of the gradients there of its two ends' fits.
//
// ## Things to try
//
// 1. Is over-penalizing needed? For quadratics in case 2, compare the recovered orders with $(\sigma, \beta) = (20, 1)$,
//    $(6, 2)$ and $(1, 3)$. Then try linear elements with $(10, 1)$.
// 2. Solve case 3 on `gradedMesh(16)`, and read the error. Then find by bisection the least $\sigma$ for which
//    `isPositiveDefinite(assembleInteriorPenalty(...).matrix)` holds. Why does it scale like $h^{\beta - 1}$? How sharp
//    are the paper's bounds (9) and (10)?
// 3. Recover the gradient of the quadratic interpolant of $u$ on the chevron pattern. Is it the recovery or the solution
//    that loses the third order?
// 4. Compare the chevron stencils of figure 3 with those of continuous elements, `lagrange(mesh, 1)`. Why does counting
//    the copies change the weights there, but not their sums on the regular pattern?
