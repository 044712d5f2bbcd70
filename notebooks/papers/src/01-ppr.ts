// %% [markdown]
// # Polynomial preserving recovery
//
// Z. Zhang and A. Naga, *A new finite element gradient recovery method: superconvergence property*, SIAM Journal on
// Scientific Computing 26(4), 1192–1213, 2005.
//
// Fit a polynomial of one degree more to the **values** of a finite element solution round each vertex, and
// differentiate the fit. The gradient recovered in this way is exact for polynomials of degree $k + 1$ on every mesh,
// and it superconverges on meshes where the Zienkiewicz–Zhu (ZZ) recovery does not.

// %% tags=["parameters"]
// Both scales compute all that the paper shows. "paper" adds a finer mesh to one check of our own.
const scale = "quick" as "quick" | "paper";

// %%
import {
  bisect,
  box,
  cellsIn,
  commonDenominator,
  convergence,
  delaunayMesh,
  delaunaySquareMesh,
  gradientError,
  interpolate,
  lagrange,
  leastSquaresWeights,
  type ManufacturedProblem,
  type Mesh,
  manufactured,
  mapMesh,
  type Pattern,
  plotLines,
  plotMesh,
  ppr,
  published,
  recoveryOperator,
  refine,
  type Stencil,
  show,
  solveElliptic,
  squareMesh,
  submesh,
  zz,
} from "superconvergence";

const paper = published("ppr");
const case1 = manufactured("x*(1 - x) * y*(1 - y)");
const case2 = manufactured("sin(pi*x) * sin(pi*y)");

const example = solveElliptic(lagrange(squareMesh(16, "chevron"), 1), case2);
const exactGradient = interpolate(example.space, case2.gradient.slice(0, 2));
show([zz(example).minus(exactGradient), ppr(example).minus(exactGradient)], {
  title: "The error of the recovered gradient: linear elements on a chevron mesh",
  titles: ["ZZ", "PPR"],
  range: [0, 0.12],
  name: "overview",
});

// %% [markdown]
// ZZ's error comes in stripes that follow the columns of the mesh. Away from the boundary PPR's is smooth, and
// we will see that it has twice the order.
//
// ## The method
//
// Let $u_h$ be continuous and piecewise of degree $k$. At a vertex $z$, take the nodes $x_j$ of the triangles that touch
// $z$, and find the polynomial of degree $k + 1$ that fits $u_h$ best there:
//
// $$p_z = \operatorname*{arg\,min}_{p \in P_{k+1}} \sum_j \bigl(p(x_j) - u_h(x_j)\bigr)^2.$$
//
// If these nodes do not determine $p_z$, add the triangles that share an edge with the patch. The recovered gradient
// lies in the same space as $u_h$. At a node $x$ with barycentric coordinates $\lambda_z(x)$ it is
//
// $$G_h u_h(x) = \sum_z \lambda_z(x) \, \nabla p_z(x).$$
//
// If $u_h$ interpolates a polynomial of degree $k + 1$, every $p_z$ is that polynomial, so $G_h u_h$ is its gradient.
//
// **ZZ** fits a polynomial of degree $k$ to $\nabla u_h$ instead, sampled at the centroids for $k = 1$ and at the edge
// midpoints for $k = 2$. The **weighted average** is the mean of the gradients round $z$, weighted by area.
//
// ## Linear elements: the stencils
//
// On the regular pattern a patch has seven nodes. If $A$ holds $1, x, y, x^2, xy, y^2$ at those nodes, the coefficients
// of $p_z$ are $(A^T A)^{-1} A^T$ times the values. Its rows for $x$ and $y$ are the weights of the recovered gradient.

// %%

const ring = [0, 1, 0, -1, -1, 0, 1].map((x, j) => [x, [0, 0, 1, 1, 0, -1, -1][j]]);
const fit = leastSquaresWeights(ring, 2).map((row) => row.map((weight) => 6 * weight));

/** The stencils of d/dx and d/dy for linear elements, on squares of side h = 1. */
function linearStencils(pattern: Pattern, method: "ppr" | "zz" | "weighted-average"): Stencil[] {
  const operator = recoveryOperator(lagrange(squareMesh(8, pattern, { x: [-4, 4] }), 1), method);
  return [operator.stencil([1, 0], { axis: "x" }), operator.stencil([1, 0], { axis: "y" })];
}
const weightsOf = (stencil: Stencil, offsets: number[][], times = 1) =>
  offsets.map((at) => times * stencil.weightAt(at));

const regular = linearStencils("regular-falling", "ppr");
const gaps = [linearStencils("regular-falling", "zz"), linearStencils("regular-falling", "weighted-average")].flatMap(
  (other) =>
    other.flatMap((stencil, axis) => ring.map((at) => Math.abs(stencil.weightAt(at) - regular[axis].weightAt(at)))),
);
show(regular, { title: "Figure 1: PPR on the regular pattern", name: "figure-1" });
show(
  paper.values({
    "example-1-fit": fit.flat(),
    "p1-regular-x": weightsOf(regular[0], ring, 6),
    "p1-regular-y": weightsOf(regular[1], ring, 6),
    "p1-regular-same-operator": Math.max(...gaps),
  }),
);

// %% [markdown]
// On this pattern all three recoveries are the same operator. They part ways on the chevron pattern, whose patch is
// not symmetric about its centre.

// %%
const chevron = (["ppr", "weighted-average", "zz"] as const).map((method) => linearStencils("chevron", method));
const names = ["PPR", "Weighted average", "ZZ"];
show(
  [0, 1].flatMap((axis) => chevron.map((pair) => pair[axis])),
  {
    title: "Figures 2 to 4: the chevron pattern",
    titles: [...names, ...names],
    columns: 3,
    name: "figures-2-4",
  },
);

const chevronRing = [-1, 0, 1, -1, 0, 1, 0].map((x, j) => [x, [-1, -1, -1, 0, 0, 0, 1][j]]);
show(
  paper.values({
    "p1-chevron-x": weightsOf(chevron[0][0], chevronRing, 12),
    "p1-chevron-y": weightsOf(chevron[0][1], chevronRing, 12),
    "p1-chevron-denominators": chevron.map(
      (pair) => commonDenominator(pair.flatMap((s) => weightsOf(s, chevronRing))) ?? 0,
    ),
  }),
);
show(
  chevron.map(([dx], i) => ({
    recovery: names[i],
    "coefficient of h u_xy in the error of d/dx": Number(dx.taylor(2)[1].toFixed(12)),
  })),
  { name: "chevron-taylor" },
);

// %% [markdown]
// The last table comes from Taylor's formula: weights $w_j$ at the offsets $(x_j, y_j)$ give
// $\partial_x^a \partial_y^b u$ the coefficient $\sum_j w_j x_j^a y_j^b / (a! \, b!)$. The weighted average and ZZ keep
// an error of $-h u_{xy}/3$ and $-h u_{xy}/7$, so they are of first order here. PPR has no such term.
//
// ## Quadratic elements: the stencils
//
// The regular pattern has four kinds of node. A vertex fits a cubic to 19 nodes, and an edge centre averages the cubics
// of its two ends. These are the weights of $\partial/\partial x$.

// %%
const quadratics = lagrange(squareMesh(8, "regular", { x: [-4, 4] }), 2);
const kinds = { vertex: [0, 0], horizontal: [0.5, 0], vertical: [0, 0.5], diagonal: [0.5, 0.5] };
const [pprStencils, zzStencils] = (["ppr", "zz"] as const).map((method) => {
  const operator = recoveryOperator(quadratics, method);
  return Object.values(kinds).map((node) => operator.stencil(node));
});
const places = ["Vertex", "Horizontal edge", "Vertical edge", "Diagonal edge"];
show(pprStencils, { title: "Figures 5, 6, 9, 11: PPR", titles: places, name: "figures-5-6-9-11" });
show(zzStencils, { title: "Figures 7, 8, 10, 12: ZZ", titles: places, name: "figures-7-8-10-12" });

// %% [markdown]
// PPR's first Taylor error has the fifth derivatives $u_{xxxxx}, u_{xxxxy}, \dots, u_{yyyyy}$, so it is $O(h^4)$ at all
// four kinds of node. That is one order more than fitting a cubic promises, and two more than the elements do. ZZ
// reaches $O(h^4)$ at the vertex only: on the edges it stops at the third derivatives. A negative factor below turns
// $Gu - u_x$ into $u_x - Gu$, where the paper prints that.

// %%
const taylor = (stencil: Stencil, order: number, factor: number) => stencil.taylor(order).map((term) => factor * term);
show(
  paper.values({
    "p2-ppr-denominators": pprStencils.map((stencil) => stencil.denominator ?? 0),
    "p2-zz-denominators": zzStencils.map((stencil) => stencil.denominator ?? 0),
    "p2-ppr-taylor-vertex": taylor(pprStencils[0], 5, -960),
    "p2-ppr-taylor-horizontal": taylor(pprStencils[1], 5, -68640),
    "p2-ppr-taylor-vertical": taylor(pprStencils[2], 5, 137280),
    "p2-ppr-taylor-diagonal": taylor(pprStencils[3], 5, -137280),
    "p2-zz-taylor-vertex": taylor(zzStencils[0], 5, -1920),
    "p2-zz-taylor-horizontal": taylor(zzStencils[1], 3, -264),
    "p2-zz-taylor-vertical": taylor(zzStencils[2], 3, 264),
    "p2-zz-taylor-diagonal": taylor(zzStencils[3], 3, -264),
  }),
);

// %% [markdown]
// ## Which nodes are sampled
//
// A quadratic has six coefficients, so a vertex with three or four neighbours needs a wider patch. At the boundary the
// paper tries two rules. Treating the vertex like any other gives a shallow patch and a poor fit. Its choice, and the
// library's default, is to reach in to the nearest interior vertices and add their patches. The meshes here are ours.

// %%
const cloud = delaunaySquareMesh(6);
const polar = [0, 1, 2, 3, 4, 5, 6, 7, 8].map((i) => [i < 3 ? 1 : 2.2, (2 * Math.PI * i) / (i < 3 ? 3 : 6)]);
const threefold = delaunayMesh([[0, 0], ...polar.map(([r, angle]) => [r * Math.sin(angle), r * Math.cos(angle)])]);
const samplesAt = (mesh: Mesh, point: number[], boundary: "rings" | "own" = "rings") =>
  recoveryOperator(lagrange(mesh, 1), "ppr", { boundary }).stencil(point);
show(
  [
    samplesAt(threefold, [0, 0]),
    samplesAt(cloud, [0.5, 0], "own"),
    samplesAt(cloud, [0.5, 0]),
    samplesAt(squareMesh(6, "union-jack"), [1 / 2, 1 / 3]),
    samplesAt(squareMesh(6, "chevron"), [0, 1], "own"),
    samplesAt(squareMesh(6, "chevron"), [0, 1]),
  ],
  {
    title: "Figures 13 to 15: the samples of linear elements",
    titles: [
      "Three neighbours",
      "Side, own patch",
      "Side, the paper's rule",
      "Four neighbours",
      "Corner, own patch",
      "Corner, the paper's rule",
    ],
    weights: false,
    columns: 3,
    name: "figures-13-15",
  },
);

// %% [markdown]
// ## A distorted patch
//
// Move one vertex of the regular pattern by $(\delta h, \delta h)$. Quadratic ZZ then has an $O(h^2)$ error at the vertex
// too, while PPR still differentiates every cubic exactly.

// %%
function distorted(delta: number, method: "ppr" | "zz"): Stencil {
  const mesh = mapMesh(quadratics.mesh, (x, y) => (x === 0 && y === 0 ? [delta, delta] : [x, y]));
  return recoveryOperator(lagrange(mesh, 2), method).stencil([delta, delta], { h: 1 });
}
const deltas = Array.from({ length: 16 }, (_, i) => i / 50);
const terms = deltas.map((delta) => distorted(delta, "zz").taylor(3));
const curves = ["u_xxx", "u_xxy", "u_xyy", "u_yyy"].map((name, k) => [
  name,
  { x: deltas, y: terms.map((row) => row[k]) },
]);
const growth = plotLines(Object.fromEntries(curves), { xLabel: "δ", yLabel: "coefficient of h²", width: 460 });
show([distorted(0.25, "zz"), growth], {
  titles: ["Figure 17: the patch for δ = 0.25", "The error of ZZ (our addition)"],
  weights: false,
  name: "figure-17",
});
show(
  paper.values({
    "p2-zz-distorted": distorted(0.1, "zz").taylor(3),
    "p2-ppr-distorted": distorted(0.1, "ppr").taylor(3),
  }),
);

// %% [markdown]
// ## Linear elements on the chevron pattern
//
// All experiments solve $-\Delta u = f$ with Dirichlet data. On the unit square, **case 1** is $u = x(1-x)\,y(1-y)$ and
// **case 2** is $u = \sin \pi x \sin \pi y$. Here the error is the largest at the vertices in $[1/8, 7/8]^2$.
//
// The paper gives its results as plots, so what we compare with are the orders that it states.

// %%
const inner = box([1 / 8, 7 / 8], [1 / 8, 7 / 8]);
const chevronStudy = (problem: ManufacturedProblem) =>
  convergence([4, 8, 16, 32], (n) => {
    const uh = solveElliptic(lagrange(squareMesh(n, "chevron"), 1), problem);
    const norm = { norm: "max", where: inner } as const;
    return { ppr: gradientError(ppr(uh), problem, norm), zz: gradientError(zz(uh), problem, norm) };
  });
show(paper.figure("figure-18", chevronStudy(case1)), { slopes: [1, 2] });
show(paper.figure("figure-19", chevronStudy(case2)), { slopes: [1, 2] });

// %% [markdown]
// PPR has order 2 and ZZ order 1, as their stencils foretold.
//
// ## Quadratic elements on the regular pattern
//
// Each mesh divides the last by three, so that an edge centre stays an edge centre. The error is the largest in
// $[1/9, 8/9]^2$, at the vertices and at the edge centres apart.

// %%
const quadraticStudy = (problem: ManufacturedProblem, sizes: number[], margin: number) =>
  convergence(sizes, (n) => {
    const uh = solveElliptic(lagrange(squareMesh(n, "regular"), 2), problem);
    const [byPpr, byZz] = [ppr(uh), zz(uh)];
    const norm = { norm: "max", where: box([margin, 1 - margin], [margin, 1 - margin]) } as const;
    return {
      "ppr-vertices": gradientError(byPpr, problem, { ...norm, at: "vertices" }),
      "ppr-edges": gradientError(byPpr, problem, { ...norm, at: "edges" }),
      "zz-vertices": gradientError(byZz, problem, { ...norm, at: "vertices" }),
      "zz-edges": gradientError(byZz, problem, { ...norm, at: "edges" }),
    };
  });
show(paper.figure("figure-20", quadraticStudy(case1, [4, 12, 36], 1 / 9)), { slopes: [2, 6] });
show(paper.figure("figure-21", quadraticStudy(case2, [4, 12, 36], 1 / 9)), { slopes: [2, 4] });

// %% [markdown]
// In case 2, PPR has order 4 at every node, and ZZ at the vertices only. In case 1 the solution is a quartic, which the
// stencils differentiate exactly, and the order rises to about 6.
//
// That order is uneven: the last step at the vertices gives only 4.9, so we compare the slope over all three meshes.
// The cause is the region, whose outermost vertex moves from $1/6$ to $1/9$ in that step. As a check of our own, a
// region whose edge is a mesh line throughout shows the order 6 in the last step too.

// %%
const steady = quadraticStudy(case1, scale === "paper" ? [4, 12, 36, 60] : [4, 12, 36], 1 / 4);
show(steady.pick(["ppr-vertices", "ppr-edges"]), {
  title: "Case 1 on [1/4, 3/4]² (our addition)",
  name: "sixth-order",
  only: "table",
});

// %% [markdown]
// ## Unstructured and graded meshes
//
// The paper's two starting meshes are not published, so **these are ours**, and only the orders can be compared. Both
// are refined by joining the midpoints of their edges. The $L^2$ error is measured in a boundary layer of width $1/8$,
// and in the rest.
//
// **Case 3** has a corner singularity. The domain is $(-1, 1)^2$ without $[1/2, 1]^2$, and in polar coordinates about the
// re-entrant corner $u = r^{2/3} \sin\frac{2\theta - \pi}{3}$, with $\pi/2 \le \theta \le 2\pi$. We grade the mesh by
// bisecting the triangles at that corner eight times.

// %%
const case3 = manufactured(`
  r = hypot(x - 1/2, y - 1/2)
  theta = mod(atan2(y - 1/2, x - 1/2) - pi/4, 2*pi) + pi/4
  r^(2/3) * sin((2*theta - pi) / 3)`);
let graded = submesh(squareMesh(8, "union-jack", { x: [-1, 1] }), "x < 1/2 or y < 1/2");
for (let round = 0; round < 8; round++) graded = bisect(graded, graded.cellsAt(graded.nearestVertex([0.5, 0.5])));
const unstructured = delaunaySquareMesh(8, { freePoints: 53 });

const insideL = "max(abs(x), abs(y)) < 7/8 and hypot(max(1/2 - x, 0), max(1/2 - y, 0)) > 1/8";
const insideSquare = "max(abs(x - 1/2), abs(y - 1/2)) < 3/8";
const withLayer = (mesh: Mesh, inside: string) =>
  plotMesh(mesh, { highlight: { "boundary layer": cellsIn(mesh, `not (${inside})`) }, width: 420 });
show([withLayer(graded, insideL), withLayer(unstructured, insideSquare)], {
  titles: ["Figure 22: our mesh for case 3", "Figure 23: our mesh for case 2"],
  name: "figures-22-23",
});

// %%
const refinementStudy = (start: Mesh, degree: number, problem: ManufacturedProblem, inside: string, levels: number[]) =>
  convergence(levels, (level) => {
    const mesh = refine(start, level);
    const uh = solveElliptic(lagrange(mesh, degree), problem);
    const [byPpr, byZz] = [ppr(uh), zz(uh)];
    return {
      h: mesh.h,
      "ppr-inner": gradientError(byPpr, problem, { where: inside }),
      "ppr-layer": gradientError(byPpr, problem, { where: `not (${inside})` }),
      "zz-inner": gradientError(byZz, problem, { where: inside }),
      "zz-layer": gradientError(byZz, problem, { where: `not (${inside})` }),
    };
  });
show(paper.figure("figure-24", refinementStudy(graded, 1, case3, insideL, [0, 1, 2, 3, 4])));
show(paper.figure("figure-25", refinementStudy(unstructured, 2, case2, insideSquare, [0, 1, 2, 3])));

// %% [markdown]
// In case 3 the singularity holds both recoveries to order $2/3$ in the layer, yet inside both superconverge. The
// paper states no numbers there, so we expect the orders that the singularity allows. With quadratics on the Delaunay mesh,
// PPR keeps order 3 where ZZ falls to about 2.
//
// ## All four patterns
//
// Theorem 3.1 gives superconvergence inside any mesh that is invariant under translation. We test it in case 2, by the
// largest error of PPR at the nodes in $[1/8, 7/8]^2$.

// %%
const patterns: Pattern[] = ["regular", "chevron", "union-jack", "criss-cross"];
const patternStudy = convergence([8, 16, 32, 64], (n) => {
  const errors = [1, 2].flatMap((degree) =>
    patterns.map((pattern) => {
      const uh = solveElliptic(lagrange(squareMesh(n, pattern), degree), case2);
      return [`p${degree}-${pattern}`, gradientError(ppr(uh), case2, { norm: "max", where: inner })];
    }),
  );
  return Object.fromEntries(errors);
});
const others = ["p2-chevron", "p2-union-jack", "p2-criss-cross"];
show(paper.figure("theorem-3.1", patternStudy), {
  series: Object.keys(patternStudy.series).filter((name) => !others.includes(name)),
});
show(patternStudy.pick(others), {
  title: "Quadratics on the other patterns: order 3 is not reproduced",
  slopes: [2],
  name: "section-3",
});

// %% [markdown]
// ## Where we differ from the paper
//
// **To the printed digits:** the fit of example 1, and every stencil, denominator and Taylor constant, with the
// corrections below. **In rate only:** figures 18 to 25, for which the paper prints no numbers.
//
// **Not reproduced:**
//
// - Section 3 says that quadratics superconverge on all four patterns. In the largest nodal error only the regular
//   pattern does. The other three approach order 2, as the last plot shows.
// - The formula printed for the distorted patch. Its conclusion and its factor $\delta^2 h^2$ hold, but no reading that
//   we know gives its four coefficients. We compare with an independent computation instead.
//
// **Our corrections:**
//
// - The captions of figures 9 and 11 give the denominator 8250. It is 8580.
// - The first coefficient of (2.12) is 658. Our copy of the paper shows 6.
// - Case 3 is printed with $r^{1/3}$, which is not harmonic and would need a source outside $L^2$. We read $r^{2/3}$.
//
// **Our choices:**
//
// - The text defines the patch as a ball whose radius is the longest edge at the vertex. On these patterns that ball
//   holds nine vertices, and does not give the printed stencils. The ring of triangles does, so we use the ring.
// - The sampling points of quadratic ZZ are not stated. The edge midpoints give the printed (4.1) to (4.4).
// - There is no boundary rule for ZZ. A boundary vertex here takes the mean of the nearest interior vertices' fits.
// - The starting meshes of figures 22 to 25.
//
// ## Things to try
//
// 1. Derive the stencil of figure 1 by hand from the seven-point fit. Which symmetry of the patch is missing on the
//    chevron pattern, and which Taylor term does that let through?
// 2. In the study of figure 25, use `ppr(uh, { boundary: "own" })`. What does it cost in the layer?
// 3. Move the interior vertices of the regular pattern at random by $c\,h^{1 + \alpha}$, with `mapMesh`, and plot the
//    order of PPR against $\alpha$.
// 4. Leave out the grading in case 3. How much of the inner order does the corner take away?
