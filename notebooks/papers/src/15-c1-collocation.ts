// %% [markdown]
// # C¹ Gauss collocation
//
// W. Cao, L. Jia and Z. Zhang, *A C¹-conforming Gauss collocation method for elliptic equations and superconvergence
// analysis over rectangular meshes*, CSIAM Transactions on Applied Mathematics, 2024.
//
// Ask a smooth piecewise polynomial of degree $k$ to satisfy the equation at the Gauss points, and integrate nothing. Its
// error has order $k + 1$, but at the vertices both the value and the gradient have order $2k - 2$, and there are points
// and lines inside each cell where one order is gained.

// %% tags=["parameters"]
// Both scales compute every printed row. "paper" adds a finer mesh to our own experiment with rough grids.
const scale = "quick" as "quick" | "paper";

// %%
import {
  type C1Errors,
  c1Errors,
  c1Splines,
  convergence,
  errorNorms,
  Field,
  gaussPoints,
  gridMesh,
  gridPoints,
  hessianError,
  intervalMesh,
  jacobiPoints,
  jacobiProjection,
  linspace,
  lobattoPoints,
  type ManufacturedProblem,
  manufactured,
  plotLines,
  published,
  randomNumbers,
  type Study,
  show,
  solveCollocation,
  squareMesh,
} from "superconvergence";

const paper = published("c1-collocation");
const square = (M: number) => squareMesh(M, "quadrilateral");
const first = manufactured("x*y*(1 - x)*(1 - y) * exp(x + y)", { convection: "[1, 1]", reaction: 1 });

// %%
const coarse = solveCollocation(c1Splines(square(4), 4), first);

/** The derivative of `order` in x of u − u_h along the line y = 5/8, with the points of [−1, 1] in `marked`. */
function cut(order: 0 | 1 | 2, name: string, marked: number[]) {
  const exact = first.exact.derivative(...Array<"x">(order).fill("x"));
  const errorAt = (line: number[]) => {
    const quantity = (["value", "gradient", "hessian"] as const)[order];
    const { points, values } = coarse.sampleCells(
      line.map((s) => [(1 + s) / 2, 0.5]),
      quantity,
    );
    const third = Array.from({ length: 4 * line.length }, (_, i) => 8 * line.length + i); // the third row of cells
    const x = third.map((p) => points[2 * p]);
    return { x, y: third.map((p, i) => exact(x[i], 5 / 8) - values[2 ** order * p]) };
  };
  const error = errorAt(linspace(-1, 1, 41));
  return plotLines({ error, [name]: { ...errorAt(marked), style: "markers" } }, { xLabel: "x", width: 286 });
}
const cuts = [
  cut(0, "Jacobi points, mesh lines", [-1, ...jacobiPoints(1), 1]),
  cut(1, "Lobatto lines", lobattoPoints(4)),
  cut(2, "Gauss lines", gaussPoints(3)),
];
show(cuts, {
  title: "The error e along y = 5/8, for k = 4 on 4 × 4 cells",
  titles: ["e", "∂e/∂x", "∂²e/∂x²"],
  name: "overview",
});

// %% [markdown]
// The marks are placed by the theory, not by looking at the curves, and they sit close to the zeros. At the mesh lines
// $x = 0, 1/4, \dots$ the error and its slope nearly vanish together, and the second derivative jumps.
//
// ## The method
//
// The problem is $-\nabla \cdot (\alpha \nabla u) + \beta \cdot \nabla u + \gamma u = f$ on the unit square, with $u = 0$
// on the boundary. The mesh is a grid of $M \times M$ rectangles.
//
// **The space.** On an interval with the coordinate $s \in [-1, 1]$, take Hermite's four cubics, which carry the value and
// the slope at each end. Add the bubbles $J_4, \dots, J_k$, defined by the Legendre polynomials $L_n$:
//
// $$J_p'' = L_{p-2}, \qquad J_p(\pm 1) = J_p'(\pm 1) = 0.$$
//
// Neighbours share values and slopes, so the functions are $C^1$. `c1Splines(mesh, k)` is the product of two such spaces.

// %%
const cell = c1Splines(intervalMesh([-1, 1]), 5);
const s = linspace(-1, 1, 81);
const shapes = (names: Record<string, number>) =>
  Object.entries(names).map(([name, i]) => {
    const shape = new Field(cell, new Float64Array(cell.dofCount).fill(1, i, i + 1));
    return [name, { x: s, y: s.map((x) => shape.valueAt([x])) }];
  });
const groups: Record<string, number>[] = [
  { "left value": 0, "left slope": 1, "right value": 4, "right slope": 5 },
  { "J₄": 2, "J₅": 3 },
];
show(
  groups.map((names) => plotLines(Object.fromEntries(shapes(names)), { xLabel: "s", width: 430 })),
  { title: "The shape functions for k = 5", titles: ["Hermite's cubics", "The bubbles"], name: "shape-functions" },
);

// %% [markdown]
// **The equations.** Without the boundary values, $M^2 (k - 1)^2$ unknowns remain: $(k - 1)^2$ for each cell. That is
// the number of its Gauss points, the grid of the zeros of $L_{k-1}$. At each of them `solveCollocation` requires
//
// $$-\alpha \, \Delta u_h + (\beta - \nabla \alpha) \cdot \nabla u_h + \gamma u_h = f.$$
//
// **Where the error is small.** The **Jacobi projection** $P_h u$ keeps the value and the slope of $u$ at the ends of each
// interval, and cuts off the Legendre series of $u''$ after degree $k - 2$; in the plane it does so in $x$ and then in $y$.
// So $u - P_h u$ begins with $J_{k+1}$. The paper proves that $u_h$ is closer to $P_h u$ than to $u$. Hence
// $e = u - u_h$ is small where $J_{k+1}$ or a derivative of it vanishes:
//
// | quantity | where | order | elsewhere |
// | --- | --- | --- | --- |
// | $e$ and $\nabla e$ | the vertices | $2k - 2$ | $k + 1$ and $k$ |
// | $e$, for $k \ge 4$ | the **Jacobi points**: the grid of the inner zeros of $J_{k+1}$ | $k + 2$ | $k + 1$ |
// | $e_x$ | the **Lobatto lines** $x = $ a zero of $J_{k+1}'$ | $k + 1$ | $k$ |
// | $e_{xx}$ | the **Gauss lines** $x = $ a zero of $J_{k+1}'' = L_{k-1}$ | $k$ | $k - 1$ |
//
// The same holds in $y$.

// %%
const dots = (line: number[]) =>
  ({ x: gridPoints(line).map(([x]) => x), y: gridPoints(line).map(([, y]) => y), style: "markers" }) as const;
const lattice = (line: number[], style: "line" | "dashed") => ({
  x: line.flatMap((c) => [c, c, null, -1, 1, null]),
  y: line.flatMap((c) => [-1, 1, null, c, c, null]),
  style,
});
const special = {
  "Lobatto lines": lattice(lobattoPoints(5), "line"),
  "Gauss lines": lattice(gaussPoints(4), "dashed"),
  "Jacobi points": dots(jacobiPoints(2)),
  vertices: dots([-1, 1]),
};
show(plotLines(special, { title: "One cell, for k = 5", width: 440, height: 370 }), { name: "one-cell" });

// %% [markdown]
// ## Example 6.1: constant coefficients
//
// Here $\alpha = \gamma = 1$, $\beta = (1, 1)$ and $u = xy(1 - x)(1 - y) \, e^{x + y}$. The paper moves each mesh line at
// random, by about a thousandth of a cell. That cannot be repeated, so **we use the uniform mesh**.
//
// `c1Errors` gives the five errors as root mean squares: over the interior vertices, over all Jacobi points, and over 11
// equally spaced points on each line in each cell. The paper does not say which points it takes on the lines, so for the
// last two columns only the orders can be compared.

// %%
const degrees = [3, 4, 5];
type Measure = (uh: Field, problem: ManufacturedProblem) => Record<string, number | null>;

/** Solves for each k and M. The result makes a study of any measure, with series named like "k4-jacobi". */
function experiment(problemFor: (M: number) => ManufacturedProblem) {
  const runs = new Map(
    [2, 4, 8, 16].map((M) => {
      const problem = problemFor(M);
      return [M, degrees.map((k) => ({ k, problem, uh: solveCollocation(c1Splines(square(M), k), problem) }))];
    }),
  );
  return (measure: Measure): Study =>
    convergence([...runs.keys()], (M) => {
      const columns = (runs.get(M) ?? []).flatMap(({ k, problem, uh }) =>
        Object.entries(measure(uh, problem)).map(([name, error]) => [`k${k}-${name}`, error]),
      );
      return Object.fromEntries(columns.filter(([, error]) => error !== null));
    });
}
const columnsOf = ({ nodeValue, nodeGradient, ...others }: C1Errors) => ({
  "node-value": nodeValue,
  "node-gradient": nodeGradient,
  ...others,
});
const means: Measure = (uh, problem) => columnsOf(c1Errors(uh, problem));

// %%
/** Shows a table beside the printed one, and a plot for each k. */
function report(id: string, study: Study): void {
  const groups = { "k = 3": "k3-*", "k = 4": "k4-*", "k = 5": "k5-*" };
  show(paper.table(id, study), { groups, height: 330 });
}
const constant = experiment(() => first);
report("table-1", constant(means));

// %% [markdown]
// For $k = 5$ the error at the vertices falls by a factor of 256 with each halving, and reaches round-off with 16 × 16
// cells.
//
// ### How close $u_h$ is to $P_h u$
//
// Theorem 5.2 gives $u_h - P_h u$ the orders $\min(k + 2, 2k - 2)$, $k + 1$ and $k$ in $L^2$, $H^1$ and $H^2$. These are
// the true norms, with the mixed derivative counted once:

// %%
function norms(v: Field) {
  const { l2, h1 } = errorNorms(v, 0);
  const second = [0, 1, 3].map((component) => hessianError(v, 0, { component })); // xx, xy and yy
  return { l2, h1: Math.hypot(l2, h1), h2: Math.hypot(l2, h1, ...second) };
}
const gap = (uh: Field, { exact }: ManufacturedProblem) => uh.minus(jacobiProjection(uh.space, exact));
const trueNorms: Measure = (uh, problem) => norms(gap(uh, problem));

const closeness = constant(trueNorms);
const orders = Object.entries(closeness.orderOfEach()).map(([name, order]) => [`order-${name}`, order]);
show(closeness, { title: "The true norms of u_h − P_h u, example 6.1", only: "table", name: "true-norms" });
show(paper.values(Object.fromEntries(orders), "The orders of theorem 5.2, from M = 8 to 16"));

// %% [markdown]
// The theorem holds. But **Table 2 does not print these numbers**. Its digits appear when we take the absolute value of
// each coefficient of $u_h - P_h u$, in the basis drawn above, and then the norms of that other spline. This is our
// reading; the paper does not mention it.

// %%
const absoluteNorms: Measure = (uh, problem) => norms(new Field(uh.space, gap(uh, problem).values.map(Math.abs)));
const absolute = constant(absoluteNorms);
const table2 = paper.table("table-2", absolute);
show(table2, { only: "table" });

const readings = ["l2", "h1", "h2"].map((norm) => {
  const printed = table2.printed?.series.filter(({ id }) => id.endsWith(norm)) ?? [];
  const x = printed.flatMap(() => [...closeness.sizes, null]);
  const curves = {
    true: { x, y: printed.flatMap(({ id }) => [...closeness.errors(id), null]), style: "line" },
    "absolute coefficients": { x, y: printed.flatMap(({ id }) => [...absolute.errors(id), null]), style: "dashed" },
    printed: { x, y: printed.flatMap(({ values }) => [...values.map(Number), null]), style: "markers" },
  } as const;
  return plotLines(curves, { xLabel: "h", xLog: true, yLog: true, width: 286, height: 330 });
});
show(readings, {
  title: "Table 2: two readings of ‖u_h − P_h u‖, for k = 3, 4, 5 from the top",
  titles: ["L²", "H¹", "H²"],
  name: "two-readings",
});

// %% [markdown]
// The printed marks follow the dashed lines. Both readings have the orders of the theorem, and differ in the constant:
// most for $k = 3$ in $H^2$, where the printed value is over six times the true one at $M = 16$.
//
// ## Example 6.2: variable coefficients
//
// Now $u = \sin \pi x \sin \pi y$, $\beta = (x^2 y, x y^2)$ and $\gamma = 2xy$. In the first case $\alpha = e^{xy}$.

// %%
const second = (diffusion: string) =>
  manufactured("sin(pi*x) * sin(pi*y)", { diffusion, convection: "[x^2*y, x*y^2]", reaction: "2*x*y" });
const smooth = experiment(() => second("exp(x*y)"));
report("table-3", smooth(means));

// %%
show(paper.table("table-5", smooth(absoluteNorms)), { only: "table" });
show(smooth(trueNorms), { title: "The true norms for Table 5", only: "table", name: "true-norms-5" });

// %% [markdown]
// ### A coefficient that jumps
//
// In the second case $\alpha$ is 1 left of $x = 0.3$ and 4 right of it. The printed digits need three readings that the
// paper does not state.
//
// - Each cell takes the $\alpha$ of its right end. So the jump moves to the last mesh line before 0.3.
// - The Jacobi column of Table 4 is a maximum, not a mean.
// - Its last two columns behave as the maxima of $|e_x| + |e_y|$ at the Lobatto points and of
//   $|e_{xx}| + |e_{xy}| + |e_{yy}|$ at the Gauss points. We compare their orders only.
//
// The source is formed with the same $\alpha$ and with $\nabla \alpha = 0$. The flux of this $u$ jumps, so the example is
// an equation in non-divergence form with a rough coefficient, and not an interface problem.

// %%
/** The largest sum of the absolute errors in some derivatives, on the grid `line` × `line` of each cell. */
function largest(uh: Field, { exact }: ManufacturedProblem, line: number[], order: 1 | 2): number {
  const { points, values } = uh.sampleCells(
    gridPoints(line.map((s) => (1 + s) / 2)),
    order === 1 ? "gradient" : "hessian",
  );
  const [ux, uy] = [exact.derivative("x"), exact.derivative("y")];
  const entries =
    order === 1 ? { 0: ux, 1: uy } : { 0: ux.derivative("x"), 1: ux.derivative("y"), 3: uy.derivative("y") };
  const sumAt = (p: number) =>
    Object.entries(entries).reduce(
      (sum, [i, u]) => sum + Math.abs(u(points[2 * p], points[2 * p + 1]) - values[2 ** order * p + +i]),
      0,
    );
  return Math.max(...Array.from({ length: points.length / 2 }, (_, p) => sumAt(p)));
}
const maxima: Measure = (uh, problem) => ({
  ...means(uh, problem),
  jacobi: c1Errors(uh, problem, { norm: "max" }).jacobi,
  lobatto: largest(uh, problem, lobattoPoints(uh.space.element.degree), 1),
  gauss: largest(uh, problem, gaussPoints(uh.space.element.degree - 1), 2),
});
const jumping = experiment((M) => second(`x < ${Math.floor(0.3 * M) / M} ? 1 : 4`));
report("table-4", jumping(maxima));

// %%
show(paper.table("table-6", jumping(absoluteNorms)), { only: "table" });
show(jumping(trueNorms), { title: "The true norms for Table 6", only: "table", name: "true-norms-6" });

// %% [markdown]
// ## Rough grids (our addition)
//
// The paper's meshes are all but uniform, so its tables cannot show that the theory needs no symmetry. Here every line is
// moved by up to 30% of a cell, anew for each $M$.

// %%
const random = randomNumbers(15);
const roughLines = (M: number) => Array.from({ length: M + 1 }, (_, i) => (i + (i % M ? 0.6 * random() - 0.3 : 0)) / M);
const roughMesh = (M: number) => gridMesh(roughLines(M), roughLines(M), "quadrilateral");
const problem = second("exp(x*y)");
const rough = convergence(scale === "paper" ? [4, 8, 16, 32, 64] : [4, 8, 16, 32], (M) => {
  const uh = solveCollocation(c1Splines(roughMesh(M), 4), problem);
  return { ...means(uh, problem), "L² norm": errorNorms(uh, problem).l2 };
});
show([roughMesh(8), rough], { titles: ["A rough grid, M = 8", "k = 4 on rough grids"], name: "rough-grids" });
show(
  Object.keys(rough.series).map((error) => ({ error, order: rough.order(error, "all") })),
  { title: "Orders fitted to all rough grids", name: "rough-orders" },
);

// %% [markdown]
// With some scatter from the random grids, the orders are still 6, 6, 6, 5 and 4, beside 5 for the error in $L^2$.
//
// ## Where we differ from the paper
//
// **Printed digits.** The errors at vertices and Jacobi points in Tables 1, 3 and 4, and all of Tables 2, 5 and 6, agree
// within 1 to 3%, on the uniform mesh and with the readings below. These entries are shown but not compared:
//
// - Four gradients for $M = 2$ in Tables 3 and 4. The error nearly cancels at the one interior vertex, so it follows the
//   paper's random mesh. That is why some printed orders are negative.
// - Thirteen entries for $M = 2$ and $k = 4, 5$ in Tables 2, 5 and 6. Our reading misses them by up to 19%, and we have
//   not found the reason.
// - The value at the vertices for $k = 5$, $M = 16$ in Table 1, which is of the size of round-off.
//
// **Rate only.** The Lobatto and Gauss columns, since the paper does not give its points.
//
// **Our readings and corrections:**
//
// - The means are over the $(M - 1)^2$ interior vertices and over all $M^2 (k - 3)^2$ Jacobi points. The paper's formulas
//   divide both sums by $M^2$, which does not give its numbers.
// - Tables 2, 5 and 6 hold the norms of a spline with absolute coefficients. The true norms stand beside them.
// - Table 4 has maxima in three columns, and one $\alpha$ for each cell.
// - The paper's slope functions lack the factor $h/2$, without which the space is not $C^1$ on unequal cells.
//
// **Our additions:** all figures, and the rough grids.
//
// ## Things to try
//
// 1. For $k = 3$, collocate at equally spaced points: `solveCollocation(space, problem, { points: [-1 / 3, 1 / 3] })`.
//    Which orders survive?
// 2. Take $\alpha$ as stated, `second("x < 0.3 ? 1 : 4")`, so that the jump cuts a column of cells. Watch the order at the
//    vertices for $k = 5$, and explain it by the accuracy of Gauss quadrature on those cells.
// 3. `solveElliptic` takes the same space and gives Galerkin's solution. Compare its `c1Errors` with collocation's.
