// %% [markdown]
// # Ultraconvergence of ZZ recovery at symmetry points
//
// Z. Zhang and R. Lin, *Ultraconvergence of ZZ patch recovery at mesh symmetry points*, Numerische Mathematik 95(4),
// 781–801, 2003.
//
// The gradient of a quadratic element has an error of $O(h^2)$. On a uniform mesh of rectangles the Zienkiewicz–Zhu (ZZ)
// recovery turns that into $O(h^4)$ at the vertices, the edge centres and the cell centres: two orders more, where
// superconvergence would be one.

// %% tags=["parameters"]
// Both scales compute all that the paper shows. "paper" adds a finer mesh to one check of our own.
const scale = "quick" as "quick" | "paper";

// %%
import {
  box,
  convergence,
  type Field,
  gaussPoints,
  gradientError,
  lagrange,
  type ManufacturedProblem,
  type Mesh,
  manufactured,
  plotLines,
  plotMesh,
  projectionInterpolant,
  published,
  recoveryOperator,
  type Space,
  type Stencil,
  serendipity,
  show,
  slider,
  solveElliptic,
  squareMesh,
  valueError,
  type ZzOptions,
  zz,
} from "superconvergence";

const paper = published("zz-ultraconvergence");
const example1 = manufactured("sin(pi*x) * sin(pi*y)");
const squares = (n: number) => squareMesh(n, "quadrilateral");

// %%
function errorsAlongLine(n: number) {
  const uh = solveElliptic(serendipity(squares(n), 2), example1);
  const recovered = zz(uh);
  const exact = (x: number) => example1.gradient[0](x, 1 / 4);
  const curve = (derivative: (point: number[]) => number[], x: number[]) => ({
    x,
    y: x.map((at) => Math.abs(derivative([at, 1 / 4])[0] - exact(at))),
  });
  const between = Array.from({ length: 12 * n }, (_, i) => (i + 0.5) / (24 * n));
  const nodes = Array.from({ length: n }, (_, i) => i / (2 * n));
  const curves = {
    unrecovered: curve((point) => uh.gradientAt(point), between),
    ZZ: curve((point) => recovered.vectorAt(point), between),
    "ZZ at vertices and edge centres": { ...curve((point) => recovered.vectorAt(point), nodes), style: "markers" },
  } as const;
  return plotLines(curves, {
    xLabel: "x",
    yLabel: "error",
    yLog: true,
    xRange: [0, 0.5],
    yRange: [1e-7, 1],
    width: 640,
  });
}
const sizes = [4, 8, 16, 32];
show(slider(sizes.map(errorsAlongLine), { labels: sizes, prefix: "h = 1/", active: 2 }), {
  title: "The error of ∂u/∂x along the mesh line y = 1/4, for u = sin πx sin πy",
  name: "overview",
});

// %% [markdown]
// Move the slider: each halving of $h$ divides the unrecovered error by about 4, and that at the inner
// markers by about 16.
//
// ## The method
//
// There are two quadratic elements on rectangles. **Q9** holds all of $Q_2$, the products of quadratics in $x$ and in $y$.
// The serendipity element **Q8** leaves out $x^2 y^2$, and the node at the cell's centre with it.
//
// The patch of an interior vertex $z$ is its four cells. Each cell has $2 \times 2$ Gauss points $g_j$, at which the
// gradient of $u_h$ is better than elsewhere. ZZ fits a polynomial to each component of these 16 samples:
//
// $$p_z = \operatorname*{arg\,min}_{p \in V^2} \sum_{j=1}^{16} \bigl|p(g_j) - \nabla u_h(g_j)\bigr|^2.$$
//
// The space $V$ can be $P_2$ (`fit: "complete"`, the default), that of Q8 (`"serendipity"`) or that of Q9 (`"tensor"`),
// whichever the element is. The recovered gradient $G_h u_h$ is $p_z(z)$ at a vertex. At an edge centre it is the mean
// of the polynomials of the edge's two ends, and at a cell centre the mean of those of the four corners. These nine
// values a cell make a continuous Q9 field.

// %%
const patchMesh = squareMesh(2, "quadrilateral", { x: [-1, 1] });
const cell = serendipity(squares(1), 2);
const nodes = Array.from({ length: cell.dofCount }, (_, node) => cell.node(node));
const abscissae = [-1 / 2, 1 / 2].flatMap((middle) => gaussPoints(2).map((point) => middle + point / 2));
const samples = abscissae.flatMap((x) => abscissae.map((y) => [x, y]));
show(
  [
    plotMesh(cell.mesh, { points: { "Q8 and Q9": nodes, "Q9 only": [[1 / 2, 1 / 2]] }, width: 360 }),
    plotMesh(patchMesh, { points: { "Gauss points": samples, z: [[0, 0]] }, width: 360 }),
  ],
  { titles: ["Figure 5: the nodes of a cell", "The samples of a patch"], name: "figure-5" },
);

// %% [markdown]
// ## The recovery as a difference formula
//
// Each sample is a combination of nodal values, so the recovered derivative is one too:
//
// $$G_h^x u(z) = \frac1h \sum_j c_j \, u\bigl(z + h (\alpha_j, \beta_j)\bigr).$$
//
// This is also what $G_h u$ means for a smooth $u$: it is interpolated first. Here are the weights $c_j$ for Q8 with the
// fit in $P_2$, at the four kinds of point.

// %%
const grid = squareMesh(8, "quadrilateral", { x: [-4, 4] });
const kinds = { Vertex: [0, 0], "Horizontal edge": [0.5, 0], "Vertical edge": [0, 0.5], "Cell centre": [0.5, 0.5] };
function stencilsOf(space: Space, options: ZzOptions = {}): Stencil[] {
  const operator = recoveryOperator(space, "zz", options);
  return Object.values(kinds).map((point) => operator.stencil(point));
}
const [q8, q9] = [stencilsOf(serendipity(grid, 2)), stencilsOf(lagrange(grid, 2))];
show(q8, { title: "Figures 1 to 4: Q8 with the fit in P₂", titles: Object.keys(kinds), name: "figures-1-4" });
show(
  paper.values({
    "q8-p2-nonzero-weights": q8.map(({ entries }) => entries.filter(({ weight }) => Math.abs(weight) > 1e-10).length),
    "q8-patch-nodes": q8.map(({ entries }) => entries.length),
    "q9-patch-nodes": q9.map(({ entries }) => entries.length),
  }),
);

// %% [markdown]
// Every stencil is odd in $x$ and even in $y$. At an edge centre or a cell centre that takes the averaging. To
// see what one patch contributes, recover on a mesh of $2 \times 2$ cells: it has one interior vertex, whose polynomial
// serves every node. Where the patches overlap, their whole numbers add up to those above.

// %%
const onePatch = recoveryOperator(serendipity(patchMesh, 2), "zz");
const shares = {
  "Horizontal edge: left patch": [0.5, 0],
  "Horizontal edge: right patch": [-0.5, 0],
  "Vertical edge: lower patch": [0, 0.5],
  "Vertical edge: upper patch": [0, -0.5],
  "Cell centre: lower left patch": [0.5, 0.5],
  "Cell centre: lower right patch": [-0.5, 0.5],
  "Cell centre: upper left patch": [0.5, -0.5],
  "Cell centre: upper right patch": [-0.5, -0.5],
};
show(
  Object.values(shares).map((point) => onePatch.stencil(point)),
  {
    title: "The patches that figures 2 to 4 are the means of",
    titles: Object.keys(shares),
    width: 320,
    name: "shares",
  },
);

// %% [markdown]
// ## Why the order is four
//
// By Taylor's formula the stencil gives $\partial_x^a \partial_y^b u$ the coefficient
// $h^{a + b - 1} \sum_j c_j \alpha_j^a \beta_j^b / (a! \, b!)$. Its symmetry removes every term with $a + b$ even. If
// the third moments vanish too, the first error has $a + b = 5$, and is $O(h^4)$. The paper checks this on the right half
// of the vertex stencil.

// %%
const alphas = [1 / 2, 1, 1, 1 / 2, 1, 1, 1 / 2, 1];
const betas = [-1, -1, -1 / 2, 0, 0, 1 / 2, 1, 1];
const half = alphas.map((alpha, j) => q8[0].weightAt([alpha, betas[j]]));
const moment = (a: number, b: number) => half.reduce((sum, c, j) => sum + c * alphas[j] ** a * betas[j] ** b, 0);
show(
  paper.values({
    "q8-p2-vertex": half.map((weight) => 24 * weight),
    "q8-p2-vertex-moments": [2 * moment(1, 0), moment(0, 1), moment(3, 0), moment(2, 1), moment(1, 2), moment(0, 3)],
  }),
);
show(
  q8.map((stencil, i) => {
    const [u_xxxxx, , u_xxxyy, , u_xyyyy] = stencil.taylor(5).map((term) => 960 * term);
    return { point: Object.keys(kinds)[i], u_xxxxx, u_xxxyy, u_xyyyy };
  }),
  { title: "The first term of Gu − u_x, in units of h⁴/960 (our addition)", name: "taylor" },
);

// %% [markdown]
// **Theorem 2.1** says the same of two elements, three fits and four kinds of point: all 24 stencils differentiate every
// quartic exactly. We test their Taylor terms, and count how many of them differ.

// %%
const fits = ["complete", "serendipity", "tensor"] as const;
const all = [serendipity(grid, 2), lagrange(grid, 2)].flatMap((space) =>
  fits.flatMap((fit) => stencilsOf(space, { fit })),
);
const isExact = (stencil: Stencil) =>
  [0, 1, 2, 3, 4].every((order) =>
    stencil.taylor(order).every((term, i) => Math.abs(term - (order === 1 && i === 0 ? 1 : 0)) < 1e-11),
  );
show(
  paper.values({
    "quartic-exact-stencils": all.filter(isExact).length,
    "distinct-stencils": new Set(all.map(String)).size,
  }),
);

// %% [markdown]
// For each element two stencils coincide. The serendipity fit adds $x^2 y$ and $x y^2$ to $P_2$. On the symmetric samples
// these odd terms cannot change the constant term of the fit, which is its value at the vertex.
//
// ## From the interpolant to the solution
//
// So far $G_h$ has acted on the nodal interpolant. The finite element solution is closer to the interpolant of
// *projection type*, which agrees with $u$ at the vertices and has the mean of $u$ on each edge. **Theorem 3.2** says
// that the two interpolants differ little. By the error of Simpson's rule, the new value at the centre $m$ of a
// horizontal edge is
//
// $$\bar u(m) = u(m) - \frac{h^4}{1920} \, u_{xxxx}(m) + O(h^5).$$
//
// For $u = x^4$ there is no remainder.

// %%
const [h, middle] = [1 / 4, [3 / 8, 1 / 4]];
const gap = projectionInterpolant(lagrange(squares(1 / h), 2), "x^4").valueAt(middle) - middle[0] ** 4;
show(paper.values({ "edge-value-constant": (h ** 4 * 24) / gap }));

// %% [markdown]
// ## The experiments
//
// Solve $-\Delta u = f$ on the unit square, with $u = 0$ on its boundary, by Q8. The error is $|G_h^x u_h - u_x|$ at one
// point of each kind. Each mesh divides the last by three, so that every point stays of its kind. The paper gives its
// results as plots, so what we compare with are the orders that it states, in the step from $h = 1/12$ to $1/36$.

// %%
const points = { vertex: [1 / 4, 1 / 4], horizontal: [3 / 8, 1 / 4], vertical: [1 / 4, 3 / 8], centre: [3 / 8, 3 / 8] };
const marks = Object.fromEntries(Object.entries(points).map(([kind, point]) => [kind, [point]]));
show([squares(4), squares(12)], { points: marks, titles: ["h = 1/4", "h = 1/12"], name: "test-points" });

const Q8 = (mesh: Mesh) => serendipity(mesh, 2);
function errorsAtPoints(uh: Field, problem: ManufacturedProblem, options?: ZzOptions) {
  const recovered = zz(uh, options);
  const error = ([derivative]: number[], [x, y]: number[]) => Math.abs(derivative - problem.gradient[0](x, y));
  const errors = Object.entries(points).map(([kind, point]) => [kind, error(recovered.vectorAt(point), point)]);
  return { ...Object.fromEntries(errors), unrecovered: error(uh.gradientAt(points.centre), points.centre) };
}
const pointStudy = (problem: ManufacturedProblem, spaceOn: (mesh: Mesh) => Space, options?: ZzOptions) =>
  convergence([4, 12, 36], (n) => errorsAtPoints(solveElliptic(spaceOn(squares(n)), problem), problem, options));

// %% [markdown]
// **Example 1** is $u = \sin \pi x \sin \pi y$. **Example 2** is the polynomial
// $u = x(1-x)\,y(1-y)\,(1 + 2x + 7y + 23xy)$. For contrast we add the error of $\partial_x u_h$ itself at the cell centre.

// %%
const example2 = manufactured("x*(1 - x) * y*(1 - y) * (1 + 2*x + 7*y + 23*x*y)");
show(paper.figure("figure-6", pointStudy(example1, Q8)), { slopes: [2, 4] });
show(paper.figure("figure-7", pointStudy(example2, Q8)), { slopes: [2, 4] });

const biquadratic = solveElliptic(lagrange(squares(4), 2), example2);
show(paper.values({ "example-2-q9-nodal-error": valueError(biquadratic, example2, { norm: "max" }) }));

// %% [markdown]
// The order is 4 at all four points. Example 2 is special for Q9: the solution is not in the space, and yet $u_h$ is exact
// at every node.
//
// **Example 3** is $u = x(1-x)\,y(1-y)$. The stencils are exact for this quartic, so their $h^4$ term is absent, and all
// that is left is the recovery of the nodal error of $u_h$.

// %%
const example3 = manufactured("x*(1 - x) * y*(1 - y)");
show(paper.figure("figure-8", pointStudy(example3, Q8)), { slopes: [6] });

// %% [markdown]
// The last step has orders near 6, and the first step is erratic. The smallest errors are not far above round-off, so
// an iterative solver that stopped at $10^{-10}$ would hide them. This order belongs to Q8 alone: Q9 contains $u$.
//
// Here, unlike before, the unrecovered derivative at the cell centre is as good in the end. All that Q8 lacks of this $u$
// is a multiple of each cell's bubble, and a bubble is flat at its centre. So the order 6 is owed to the example as much
// as to the recovery.
//
// ## Every even degree
//
// **Theorem 4.2** gives the order $2k + 2$ at the symmetry points for elements of degree $2k$, sampled at
// $2k \times 2k$ Gauss points and fitted in $P_{2k}$ at least. It covers Q9, but not Q8, for which the paper has only a
// heuristic argument. The paper does not test the theorem; we do, on example 1, for $k = 1$ and $k = 2$.

// %%
const ofDegree = (degree: number) => pointStudy(example1, (mesh) => lagrange(mesh, degree));
show(paper.figure("theorem-4.2-q9", ofDegree(2)), { title: "Theorem 4.2: Q9", slopes: [2, 4] });
show(paper.figure("theorem-4.2-q25", ofDegree(4)), { title: "Theorem 4.2: degree 4", slopes: [4, 6] });

// %% [markdown]
// ## Two checks of our own
//
// The paper does not say which fit its experiments use. Here is example 2 with the other two.

// %%
for (const fit of ["serendipity", "tensor"] as const) {
  const study = pointStudy(example2, Q8, { fit }).pick(Object.keys(points));
  show(study, { title: `Example 2 with the ${fit} fit`, name: `${fit}-fit`, only: "table" });
}

// %% [markdown]
// The serendipity fit has order 4, as $P_2$ has. The tensor fit does not give the clean order 4 that the paper reports.
//
// The order 4 belongs to the interior symmetry points. Between them $G_h u_h$ is a piecewise quadratic, which cannot
// be closer to $\nabla u$ than $O(h^3)$, and at the boundary there is no symmetry. In example 1 the order
// tends to 3 in both cases.

// %%
const inner = box([1 / 4, 3 / 4], [1 / 4, 3 / 4]);
const wholeField = convergence(scale === "paper" ? [4, 12, 36, 108] : [4, 12, 36], (n) => {
  const recovered = zz(solveElliptic(Q8(squares(n)), example1));
  return {
    "largest at the nodes in [1/4, 3/4]²": gradientError(recovered, example1, { norm: "max", where: inner }),
    "L² norm on [1/4, 3/4]²": gradientError(recovered, example1, { where: inner }),
    "largest at all nodes": gradientError(recovered, example1, { norm: "max" }),
  };
});
show(wholeField, { title: "The error of the whole recovered gradient", name: "whole-field", only: "table" });

// %% [markdown]
// ## Where we differ from the paper
//
// **To the printed digits:** the vertex stencil and its moments, the counts of nodes and weights, and the constant of
// theorem 3.2. **In rate only:** figures 6 to 8, for which the paper prints no numbers. The weights of figures 2 to 4 are
// not in the text, so those three stencils are compared with it by their counts alone.
//
// **Our corrections:**
//
// - The formula after (2.7) has the factor $1/(48h)$ and the weight $+2$ at $(1, 0)$, and gives $2/3$ for $u = x$. The
//   short program later in that section has $1/(24h)$ and $-2$, as we do.
// - That program takes the moment of $\beta^3$ twice and that of $\alpha^3$ never. Both vanish.
// - The 24 stencils are said to be all different. There are 22.
// - The difference formula of remark 2.4 should read $[u(-h) - 8u(-h/2) + 8u(h/2) - u(h)]/(6h)$.
//
// **Our choices:**
//
// - The experiments use the fit in $P_2$, the one that figures 1 to 4 show.
// - The paper has no rule for the boundary, and its test points need none. A boundary vertex here takes the mean of the
//   nearest interior vertices' polynomials.
//
// ## Things to try
//
// 1. Print `taylor(5)` of the vertex stencil for all six pairs of element and fit. Which has no $u_{xxxyy}$ term? Which
//    is the most accurate in example 1?
// 2. Print `onePatch.stencil([0.5, 0.5]).taylor(4)`. What order does one patch have at a cell centre, and why does the
//    mean of four do better?
// 3. With `gridMesh`, let the widths of the cells alternate between $2h/3$ and $4h/3$. What is left of the order at the
//    vertices?
// 4. Run `ofDegree(3)`. How many orders does ZZ gain for an odd degree?
