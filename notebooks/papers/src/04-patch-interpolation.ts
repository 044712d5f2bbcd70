// %% [markdown]
// # Derivative patch interpolation
//
// T. Zhang, Y. Lin and R. J. Tait, *The derivative patch interpolating recovery technique for finite element
// approximations*, Journal of Computational Mathematics 22(1), 113–122, 2004.
//
// On rectangles, the gradient of a $Q_k$ solution has order $k$, but order $k + 1$ at the Gauss points. **Interpolate**
// it through the Gauss points of four cells, and it has order $k + 1$ on all four; for even $k$ and equal cells it has
// order $k + 2$ at their common vertex.

// %% tags=["parameters"]
// Both scales test every estimate of the paper. "paper" adds a finer mesh to the study of the error estimator.
const scale = "quick" as "quick" | "paper";

// %%
import {
  assembleVector,
  convergence,
  discontinuous,
  dot,
  effectivityIndex,
  type Field,
  gaussPoints,
  gradientError,
  gridMesh,
  gridPoints,
  hessianError,
  interpolate,
  lagrange,
  lagrangeWeights,
  linspace,
  lobattoPoints,
  type ManufacturedProblem,
  type Mesh,
  manufactured,
  patchInterpolation,
  patchPolynomials,
  plotLines,
  ppr,
  projectionInterpolant,
  published,
  type Study,
  show,
  solveElliptic,
  squareMesh,
  valueError,
} from "superconvergence";

const paper = published("patch-interpolation");
const u = "sin(pi*x) * sin(pi*y) * exp(x + y/2)";
const special = manufactured(u, { reaction: 1 });
const uniform = (n: number) => squareMesh(n, "quadrilateral");

// %%
/** Plots u_x, or the errors in it, along the mesh line y = 1/2 through the patch of the vertex (1/2, 1/2). */
function cut(k: number, n: number, what: "derivative" | "error") {
  const uh = solveElliptic(lagrange(uniform(n), k), special);
  const [R, vertex] = [patchPolynomials(uh), uh.mesh.nearestVertex([0.5, 0.5])];
  const exact = (x: number) => special.gradient[0](x, 0.5);
  const x = Array.from({ length: 161 }, (_, i) => 0.5 + (0.999 * (i - 80)) / (80 * n));
  const curve = (f: (x: number) => number) => ({ x, y: x.map((c) => f(c) - (what === "error" ? exact(c) : 0)) });
  const broken = curve((c) => uh.gradientAt([c, 0.5])[0]);
  const curves = {
    exact: curve(exact),
    "finite element": { x, y: broken.y.map((y, i) => (x[i] === 0.5 ? null : y)) },
    recovered: curve((c) => R.gradientAt(vertex, [c, 0.5])[0]),
  };
  return plotLines(curves, { xLabel: "x", yLabel: what === "error" ? "error in ∂u/∂x" : "∂u/∂x", width: 430 });
}
show([cut(1, 8, "derivative"), cut(2, 8, "error")], {
  title: "A cut through one patch of an 8 × 8 mesh",
  titles: ["Q1: the derivative", "Q2: the error in the derivative"],
  name: "overview",
});

// %% [markdown]
// The derivative of $u_h$ is worst at the ends of a cell. But in between it crosses the true derivative $k$ times, near
// the Gauss points, and the polynomial through those points stays close all the way.
//
// ## The method
//
// The **patch** of an interior vertex is its four cells, which may differ in size. Each has $k \times k$ Gauss points,
// and together these form a grid $(g_i, \tilde g_j)$ of $2k \times 2k$ points. Exactly one polynomial of $Q_{2k-1}$ takes
// given values on such a grid, so there is nothing to fit and no system to solve:
//
// $$R \nabla w(x, y) = \sum_{i, j = 1}^{2k} \nabla w(g_i, \tilde g_j) \, \varphi_i(x) \, \tilde\varphi_j(y), \qquad
// \varphi_i(x) = \prod_{l \ne i} \frac{x - g_l}{g_i - g_l}.$$
//
// `patchPolynomials(w)` holds this polynomial for every interior vertex.

// %%
const unequalPatch = gridMesh([-0.6, 0, 1], [-0.5, 0, 0.7], "quadrilateral");
const equalPatch = squareMesh(2, "quadrilateral", { x: [-1, 1] });
const centre = 4; // the one interior vertex of both
const blank = (mesh: Mesh, k: number) => patchPolynomials(interpolate(lagrange(mesh, k), 0));
show(unequalPatch, {
  title: "Figure 1: a patch, for k = 2",
  points: { "Gauss points": blank(unequalPatch, 2).points(centre), vertex: [unequalPatch.vertex(centre)] },
  width: 460,
  name: "figure-1",
});

// %% [markdown]
// How much can $R$ amplify an error in its data? At a point, by the sum of the absolute weights
// $|\varphi_i(x) \, \tilde\varphi_j(y)|$. The largest such sum on the patch is the norm of $R$.

// %%
const degrees = [1, 2, 3, 4];
const gauss = (k: number) => gaussPoints(k).map((t) => (1 + t) / 2); // on [0, 1]

const amplification = degrees.map((k) => {
  const R = blank(equalPatch, k);
  const sum = (point: number[]) => R.weights(centre, point).reduce((total, weight) => total + Math.abs(weight), 0);
  const norm = Math.max(...gridPoints(linspace(-1, 1, 21)).map(sum));
  return { k, "at the vertex": sum([0, 0]), "at a corner": sum([1, 1]), norm };
});
show(amplification, { title: "The sum of the absolute weights, on four equal cells", name: "amplification" });
show(
  paper.values(
    {
      "vertex-weights-k2": lagrangeWeights([...gauss(2).map((g) => g - 1), ...gauss(2)], 0),
      "operator-norm": amplification.slice(0, 3).map(({ norm }) => norm),
    },
    "The weights and the norm of R",
  ),
);

// %% [markdown]
// The paper's (21) says that the norm is at most 1. It is far larger, because the corners of a patch lie outside its
// grid. The proofs need only some bound, so they stand. But we should expect much larger errors at the rim of a patch
// than at its vertex.
//
// ## The interpolant behind the proof
//
// The proof compares $u_h$ with the **projection interpolant** $\pi_k u$. On an interval, $\pi_k u$ has the end values of
// $u$, and its derivative is the Legendre series of $u'$ up to degree $k - 1$. On a rectangle this is done in $x$ and
// then in $y$. So $(u - \pi_k u)'$ begins with the Legendre polynomial of degree $k$, which vanishes at the Gauss
// points. Three identities follow, under the paper's numbers:
//
// $$\int_K \nabla(u - \pi_k u) \cdot \nabla v = 0 \quad \text{for all } v \in Q_k(K), \tag{17}$$
//
// $$R \nabla \pi_k u = \nabla u \quad \text{on the patch}, \tag{20}$$
//
// $$R \nabla \pi_k u = \nabla u \quad \text{at the vertex}. \tag{26}$$
//
// The first two hold for $u$ in the span of $Q_k$, $x^{k+1}$ and $y^{k+1}$. The third holds for every $u$ of degree
// $k + 2$, if $k$ is even and the cells are equal: the errors on opposite sides of the vertex then cancel.

// %%
const distance = (a: number[], b: number[]) => Math.hypot(a[0] - b[0], a[1] - b[1]);
const gradientOf = ({ gradient }: ManufacturedProblem, [x, y]: number[]) => [gradient[0](x, y), gradient[1](x, y)];

/** The largest |∇u − R∇w| on 5 × 5 points in each cell of each patch, edges included, or at the vertices alone. */
function recoveryError(w: Field, problem: ManufacturedProblem, where: "patches" | "vertices"): number {
  const R = patchPolynomials(w);
  const errors = R.vertices.map((vertex) => {
    const points =
      where === "vertices" ? [w.mesh.vertex(vertex)] : R.cells(vertex).flatMap((cell) => pointsIn(w.mesh, cell));
    return Math.max(...points.map((point) => distance(R.gradientAt(vertex, point), gradientOf(problem, point))));
  });
  return Math.max(...errors);
}

function pointsIn(mesh: Mesh, cell: number): number[][] {
  const [[left, bottom], , [right, top]] = mesh.cellVertices(cell).map((vertex) => mesh.vertex(vertex));
  return gridPoints(linspace(left, right, 5), linspace(bottom, top, 5));
}

// %%
/** The largest residual for the monomials x^i y^j that `keep` names. */
function worst(mesh: Mesh, k: number, keep: (i: number, j: number) => boolean, residual: typeof orthogonality): number {
  const powers = gridPoints(linspace(0, k + 2, k + 3)).filter(([i, j]) => keep(i, j));
  const problems = powers.map(([i, j]) => manufactured(`x^${i} * y^${j}`));
  return Math.max(...problems.map((p) => residual(projectionInterpolant(lagrange(mesh, k), p.exact), p)));
}
function orthogonality(w: Field, { gradient }: ManufacturedProblem): number {
  const [cellwise, exact] = [discontinuous(w.mesh, w.space.element.degree), gradient.slice(0, 2)];
  const integrals = assembleVector(cellwise, (v, at) => dot(at.vector(exact), v.grad) - dot(at.gradient(w), v.grad));
  return Math.max(...integrals.map(Math.abs));
}
const span = (k: number) => (i: number, j: number) => Math.max(i, j) <= k || i + j <= k + 1;
const total = (degree: number) => (i: number, j: number) => i + j <= degree;
show(
  paper.values(
    {
      "identity-17": degrees.map((k) => worst(unequalPatch, k, span(k), orthogonality)),
      "identity-20": degrees.map((k) => worst(unequalPatch, k, span(k), (w, p) => recoveryError(w, p, "patches"))),
      "identity-26": [2, 4].map((k) => worst(equalPatch, k, total(k + 2), (w, p) => recoveryError(w, p, "vertices"))),
    },
    "The identities",
  ),
);

// %% [markdown]
// ## How close the interpolant is
//
// The paper has no experiments, so **all that follow are ours**, one for each of its estimates. On the unit square
//
// $$u = \sin \pi x \, \sin \pi y \; e^{x + y/2},$$
//
// where the exponential breaks symmetries that could hide a term of the error. The meshes have $n \times n$ cells, with
// $n = 8, 16, 32$. Every error is a maximum, and in the tables and plots `k2` means $k = 2$. We ignore the factors
// $|\ln h|$ in the paper's bounds.
//
// In general $u - \pi_k u$ has order $k + 1$, its gradient order $k$ and its second derivatives order $k - 1$. The paper
// finds where they do better:
//
// | estimate | quantity | where | order |
// | --- | --- | --- | --- |
// | (10) | $u - \pi_k u$ | at the Lobatto points (zero for $k = 1$) | $k + 2$ |
// | (11) | $\nabla(u - \pi_k u)$ | at the Gauss points | $k + 1$ |
// | (15) | $\partial_x \partial_y (u - \pi_k u)$ | anywhere | $k$ |
// | (16) | $\partial_x \partial_y (u - \pi_k u)$ | at the Gauss points | $k + 1$ |

// %%
/** A study with one series for each degree. */
const byDegree = (ks: number[], error: (k: number, n: number) => number): Study =>
  convergence([8, 16, 32], (n) => Object.fromEntries(ks.map((k) => [`k${k}`, error(k, n)])));
const projected = (k: number, n: number) => projectionInterpolant(lagrange(uniform(n), k), u);
const maxAt = (line: number[]) => ({ norm: "max", at: gridPoints(line) }) as const;
const lobatto = (k: number) => lobattoPoints(k + 1).map((t) => (1 + t) / 2);
const anywhere = maxAt(linspace(0, 1, 5));

const estimates = {
  10: byDegree([2, 3, 4], (k, n) => valueError(projected(k, n), u, maxAt(lobatto(k)))),
  11: byDegree(degrees, (k, n) => gradientError(projected(k, n), u, maxAt(gauss(k)))),
  15: byDegree(degrees, (k, n) => hessianError(projected(k, n), u, { ...anywhere, component: 1 })),
  16: byDegree(degrees, (k, n) => hessianError(projected(k, n), u, { ...maxAt(gauss(k)), component: 1 })),
};
show(Object.values(estimates), {
  titles: [
    "(10) Values, Lobatto points",
    "(11) Gradient, Gauss points",
    "(15) Mixed derivative, anywhere",
    "(16) Mixed derivative, Gauss points",
  ],
  name: "interpolation-errors",
});
for (const [number, study] of Object.entries(estimates))
  show(paper.figure(`estimate-${number}`, study), { only: "table" });

// %% [markdown]
// The paper's remark 1 extends (11) from the Gauss points to the lines through them. That is true of one derivative at a
// time: on the lines $x = g_i$, only $\partial_x$ keeps the order $k + 1$.

// %%
const onLines = { norm: "max", at: gridPoints(gauss(2), linspace(0, 1, 5)) } as const;
const remark1 = convergence([8, 16, 32], (n) => ({
  "d/dx": gradientError(projected(2, n), u, { ...onLines, component: 0 }),
  "d/dy": gradientError(projected(2, n), u, { ...onLines, component: 1 }),
}));
show(remark1, { title: "Remark 1: ∇(u − πu) on the vertical Gauss lines, for k = 2", only: "table", name: "remark-1" });

// %% [markdown]
// $R$ reads the gradient only at the Gauss points, so it carries the order $k + 1$ of (11) to the whole patch. That is
// **lemma 3**. For even $k$, the identity (26) raises the order at the vertex to $k + 2$, which is **lemma 4**.

// %%
const lemma3 = byDegree(degrees, (k, n) => recoveryError(projected(k, n), special, "patches"));
const lemma4 = byDegree([2, 4], (k, n) => recoveryError(projected(k, n), special, "vertices"));
show([lemma3, lemma4], { titles: ["Lemma 3: on the patches", "Lemma 4: at the vertices"], name: "lemmas" });
show(paper.figure("lemma-3", lemma3), { only: "table" });
show(paper.figure("lemma-4", lemma4), { only: "table" });

// %% [markdown]
// ## The solution is closer to the interpolant than to $u$
//
// Now let $u_h$ be the $Q_k$ solution of $-\nabla \cdot (A \nabla u) + b \cdot \nabla u + c u = f$, with $u = 0$ on the
// boundary. The **special** operator has $A = I$ and $b = 0$; we take $c = 1$. Our **general** one has variable
// coefficients and convection. The **alternating** mesh has cells of widths $2h/3$ and $4h/3$ in turn, where $h = 1/n$,
// so that no patch is symmetric.

// %%
const general = manufactured(u, {
  diffusion: "[[2 + x, x*y/2], [x*y/2, 1 + y^2]]",
  convection: "[1 + y, -x]",
  reaction: "1 + x*y",
});
function alternating(n: number): Mesh {
  const lines = Array.from({ length: n + 1 }, (_, i) => (i - (i % 2) / 3) / n);
  return gridMesh(lines, lines, "quadrilateral");
}
show([uniform(8), alternating(8)], { titles: ["Uniform, n = 8", "Alternating, n = 8"], height: 260, name: "meshes" });

// %%
/** The solution for each k and n. It is computed once, with k + 3 Gauss points each way. */
function solutions(problem: ManufacturedProblem, mesh: (n: number) => Mesh): (k: number, n: number) => Field {
  const known: Record<string, Field> = {};
  return (k, n) => {
    known[`${k} ${n}`] ??= solveElliptic(lagrange(mesh(n), k), problem, { quadratureDegree: 2 * k + 5 });
    return known[`${k} ${n}`];
  };
}
const specialUniform = solutions(special, uniform);
const specialAlternating = solutions(special, alternating);
const generalAlternating = solutions(general, alternating);

// %% [markdown]
// **Theorem 2** says that $\nabla(\pi_k u - u_h)$ has order $k + 1$ for any operator (37), and order $k + 2$ for the
// special one if $k \ge 2$ (38). Neither needs equal cells.

// %%
const closeness = (uh: Field) => gradientError(uh, projectionInterpolant(uh.space, u), anywhere);
const estimate37 = byDegree(degrees, (k, n) => closeness(generalAlternating(k, n)));
const estimate38 = byDegree([2, 3, 4], (k, n) => closeness(specialAlternating(k, n)));
show([estimate37, estimate38], { titles: ["(37) General operator", "(38) Special operator"], name: "theorem-2" });
show(paper.figure("estimate-37", estimate37), { only: "table" });
show(paper.figure("estimate-38", estimate38), { only: "table" });

// %% [markdown]
// ## The recovered gradient
//
// Split the error in two:
//
// $$\nabla u - R \nabla u_h = (\nabla u - R \nabla \pi_k u) + R \nabla (\pi_k u - u_h).$$
//
// The lemmas bound the first part, and theorem 2 the second. That is **theorem 3**: order $k + 1$ on every patch (39),
// and order $k + 2$ at the vertex for even $k$, equal cells and the special operator (40). We test (39) in the hardest
// setting, with the general operator on the alternating mesh.

// %%
const estimate39 = byDegree(degrees, (k, n) => recoveryError(generalAlternating(k, n), general, "patches"));
show(paper.figure("estimate-39", estimate39));

// %% [markdown]
// For (40) we return to the special operator on the uniform mesh, and set the unrecovered gradient beside it.

// %%
const unrecovered = byDegree(degrees, (k, n) => gradientError(specialUniform(k, n), special, anywhere));
const onPatches = byDegree(degrees, (k, n) => recoveryError(specialUniform(k, n), special, "patches"));
const atVertices = byDegree(degrees, (k, n) => recoveryError(specialUniform(k, n), special, "vertices"));
const stages = degrees.map((k) =>
  convergence([8, 16, 32], (_, row) => ({
    unrecovered: unrecovered.errors(`k${k}`)[row],
    patches: onPatches.errors(`k${k}`)[row],
    vertices: atVertices.errors(`k${k}`)[row],
  })),
);
show(stages, { titles: degrees.map((k) => `k = ${k}`), name: "theorem-3" });
show(onPatches, { title: "∇u − R∇u_h on the patches, special operator, uniform mesh", only: "table", name: "patches" });
show(paper.figure("estimate-40", atVertices.pick(["k2", "k4"])), { only: "table" });
show(paper.figure("estimate-40-odd", atVertices.pick(["k1", "k3"])), { only: "table" });

// %% [markdown]
// Recovery gains one order on the patches for every $k$, and a second at the vertices for $k = 2$ and $4$. For odd $k$
// the errors on opposite sides of the vertex add up instead of cancelling. Nor do they cancel if the cells are unequal:

// %%
const unequal = byDegree([2, 4], (k, n) => recoveryError(specialAlternating(k, n), special, "vertices"));
show([atVertices.pick(["k2", "k4"]), unequal], {
  title: "The error at the vertices",
  titles: ["Uniform mesh", "Alternating mesh"],
  name: "uniform-and-alternating",
});
show(paper.figure("estimate-40-alternating", unequal), { only: "table" });

// %% [markdown]
// ## An error estimator
//
// Since $R \nabla u_h$ is much closer to $\nabla u$ than $\nabla u_h$ is, the computable $R \nabla u_h - \nabla u_h$
// estimates the error, and
//
// $$\frac{\max |\nabla u - \nabla u_h|}{\max |R \nabla u_h - \nabla u_h|} \to 1.$$
//
// In (41) the maxima are over a patch, and in (42) at its vertex. We take them over all interior vertices at once, and
// read $\nabla u_h$ in the upper right cell of each.

// %%
/** True over estimated error, at these reference points of the upper right cell of every patch. */
function ratio(uh: Field, problem: ManufacturedProblem, reference: number[][]): number {
  const R = patchPolynomials(uh);
  const { points, values } = uh.sampleCells(reference, "gradient");
  let [error, estimate] = [0, 0];
  for (const vertex of R.vertices) {
    const first = reference.length * R.cells(vertex)[3];
    for (let s = first; s < first + reference.length; s++) {
      const [point, raw] = [points, values].map((pairs) => [pairs[2 * s], pairs[2 * s + 1]]);
      error = Math.max(error, distance(gradientOf(problem, point), raw));
      estimate = Math.max(estimate, distance(R.gradientAt(vertex, point), raw));
    }
  }
  return error / estimate;
}

// %%
const sizes = scale === "paper" ? [8, 16, 32, 64] : [8, 16, 32];
const ratios = (solution: typeof specialUniform, problem: ManufacturedProblem, reference: number[][]) =>
  degrees.map((k) => sizes.map((n) => ratio(solution(k, n), problem, reference)));
const onPatch = ratios(specialUniform, special, anywhere.at);
const atVertex = ratios(specialUniform, special, [[0, 0]]);
const harder = [anywhere.at, [[0, 0]]].map((reference) => ratios(generalAlternating, general, reference));

const chart = (rows: number[][]) => {
  const curves = Object.fromEntries(rows.map((y, i) => [`k${degrees[i]}`, { x: sizes, y }]));
  return plotLines(curves, { xLabel: "n", yLabel: "true / estimated", yRange: [0.2, 1.1], width: 430, height: 220 });
};
show([onPatch, atVertex, ...harder].map(chart), {
  titles: ["special, uniform", "general, alternating"].flatMap((setting) => [
    `(41) Patches: ${setting}`,
    `(42) Vertices: ${setting}`,
  ]),
  name: "ratios",
});
const at32 = (rows: number[][]) => rows.map((row) => row[sizes.indexOf(32)]);
show(
  paper.values(
    { "effectivity-patch": at32(onPatch), "effectivity-vertex": at32([atVertex[1], atVertex[3]]) },
    "The limit of the ratios",
  ),
);

// %% [markdown]
// At the vertices the estimate is good at once. On a patch it must wait until the extra order has overcome the large
// weights at the corners: for $k = 4$ on the alternating mesh the ratio is still only 0.70 at $n = 32$.
//
// ## One field from all patches (our addition)
//
// Patches overlap, and the paper does not join them. `patchInterpolation` does, as `ppr` and `zz` do: a node $x$ gets
// $\sum_z \lambda_z(x) \, R_z \nabla u_h(x)$, with $\lambda_z$ the bilinear hat function of the vertex $z$. A hat
// vanishes on the rim of its patch, just where the polynomial is poor. A boundary vertex has no patch, and borrows the
// polynomial of the interior vertex beside it.

// %%
const joined = byDegree(degrees, (k, n) => gradientError(patchInterpolation(generalAlternating(k, n)), general));
show(joined, { title: "The L² error of the joined field: general operator, alternating mesh", name: "joined" });
show(
  degrees.map((k) => {
    const uh = generalAlternating(k, 32);
    const index = (recovered: Field) => effectivityIndex(uh, recovered, general);
    return { k, "patch interpolation": index(patchInterpolation(uh)), PPR: index(ppr(uh)) };
  }),
  { title: "Estimated over true error in L², n = 32", name: "joined-effectivity" },
);

// %% [markdown]
// The field has about order $k + 1$, or a little more. As an estimator in $L^2$ it is within one per cent for every
// $k$, and `errorIndicators(uh, patchInterpolation(uh))` splits it by cells.
//
// ## Where we differ from the paper
//
// The paper prints no computed number, so there are no digits to match. **Its identities** (17), (20) and (26) hold to
// round-off, and **every order that it proves** appears in the step from $n = 16$ to $32$.
//
// **Our corrections:**
//
// - (41) and (42) are printed with the limit 0. The text calls the estimator asymptotically exact, which means 1.
//   Their $\nabla(R u_h - u_h)$ must be $R \nabla u_h - \nabla u_h$, since $R$ acts on derivatives.
// - (21) bounds the norm of $R$ by 1. On equal cells it is 4, 27, 169 and about 1360 for $k = 1$ to $4$.
// - Remark 1 does not say which lines go with which derivative: $x = g_i$ with $\partial_x$, and $y = \tilde g_j$ with
//   $\partial_y$.
//
// **Our choices and additions:**
//
// - The solution, both operators, the meshes, and the $5 \times 5$ points that stand for a whole cell.
// - The checks that odd $k$ and unequal cells leave only order $k + 1$ at the vertices.
// - The joined field.
//
// ## Things to try
//
// 1. For $k = 1$ and equal cells, show that $R$ at the vertex is the mean of the gradients at the four centres. Check
//    that `zz(uh, { fit: "tensor", degree: 1 })` gives the same.
// 2. Test (40) with `solutions(general, uniform)` and $k = 2$. Theorem 3 is silent there, since (38) fails. What order
//    do you find? Plot the components of $\nabla(\pi_k u - u_h)$ round a vertex, and explain it by their signs.
// 3. For $k = 2$, `zz(uh)` fits 6 coefficients to the same 16 samples that $R$ interpolates. Compare the two at the
//    vertices and between them, and again after adding noise to `uh.values`.
// 4. Replace `projectionInterpolant` by `interpolate` in `closeness`. For which $k$ does theorem 2 survive?
