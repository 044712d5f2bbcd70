// %% [markdown]
// # Discontinuous Galerkin on point clouds
//
// G. Dong, H. Guo and Z. Shi, *Discontinuous Galerkin methods for the Laplace-Beltrami operator on point clouds*,
// arXiv:2012.15433.
//
// When a surface is known only by points on it, fit a polynomial patch of degree $k$ to them over each triangle of a
// rough mesh. The patches do not meet, but a discontinuous Galerkin method of degree $l$ does not need them to: it
// converges at order $\min(k, l) + 1$ in $L^2$ and $\min(k, l)$ in $H^1$, and its eigenvalues at order $\min(k + 1, 2l)$.

// %% tags=["parameters"]
// "paper" adds the last row of every table, with clouds of up to 4.7 million points, and a level to the figures.
const scale = "quick" as "quick" | "paper";

// %%
import {
  assembleLoad,
  assembleMatrix,
  convergence,
  discontinuous,
  dot,
  eigenmodes,
  eigenpairs,
  errorNorms,
  type Field,
  fibonacciSphereMesh,
  fitPatches,
  integrate,
  intervalMesh,
  lagrange,
  linspace,
  type Mesh,
  manufactured,
  mapMesh,
  onSurface,
  PointCloud,
  panels,
  plotMesh,
  plotPoints,
  published,
  refine,
  Study,
  type Surface,
  show,
  solveInteriorPenalty,
  sphere,
  torus,
  torusMesh,
} from "superconvergence";

const paper = published("point-cloud-dg");
const { PI, sin, cos } = Math;

/** The cloud of the points at(a, b), for whole a and b below two bounds. */
function gridCloud(rows: number, columns: number, at: (a: number, b: number) => number[]): PointCloud {
  const points = new Float64Array(3 * rows * columns);
  for (let k = 0; k < rows * columns; k++) points.set(at(Math.floor(k / columns), k % columns), 3 * k);
  return new PointCloud(points);
}
const torusCloud = (around: number, across: number) =>
  gridCloud(around, across, (a, b) => {
    const [phi, theta] = [(2 * PI * (a + 0.37)) / around, (2 * PI * (b + 0.21)) / across];
    return [(4 + cos(theta)) * cos(phi), (4 + cos(theta)) * sin(phi), sin(theta)];
  });

// %%
const sample = torusCloud(100, 40);
// The result of mapMesh has forgotten its surface, so the new vertices stay on the flat triangles.
const coarse = refine(mapMesh(torusMesh(10, 5, "chevron"), "[x, y, z]"));
const closeUp = { centre: [0, -4.7, 0.5], radius: 1.8 };
const figure1 = [
  plotPoints(sample, { title: "A cloud", width: 280 }),
  plotMesh(coarse, { title: "A reference mesh", width: 280 }),
  plotMesh(fitPatches(coarse, sample, 1), { title: "Patches of degree 1, close up", closeUp, width: 280 }),
];
show(panels(figure1), { title: "Figure 1: from points to patches", name: "figure-1" });

// %% [markdown]
// Each patch follows the points near its own triangle, so there are gaps and overlaps between neighbours. The paper's
// Figure 1 shows a scanned model that we do not have; this is our torus in its place.
//
// ## The method
//
// **Patches.** Take coordinates $(s, v)$ with $s$ in the plane of a reference triangle and $v$ along its normal.
//
// 1. Collect the four points of the cloud nearest to each Lagrange node $x$ of degree $k$ of the triangle.
// 2. Fit $v \approx p(s)$ to them by least squares, with $p$ of degree $k$.
// 3. Move each node to its closest point $\psi = (s, p(s))$ on that graph, by solving $s + p \nabla p = x$.
//
// The patch is the polynomial map of degree $k$ that takes each $x$ to its $\psi$. This is `fitPatches`, and the result is
// a `Mesh` with curved cells.
//
// **The equations.** The functions are polynomials of degree $l$ on the reference triangles, carried to the patches. A
// reference edge $e$, with a parameter $t \in [0, 1]$, has two images: one curve on each side, with its own length element
// $\ell^\pm$ and outward conormal $\mu^\pm$. Points of equal $t$ are treated as one:
//
// $$[v] = v^+ - v^-, \qquad F(v) = \tfrac12 \bigl(\ell^+ \mu^+ \cdot \nabla v^+ - \ell^- \mu^- \cdot \nabla v^-\bigr),$$
//
// $$a_h(u, v) = \sum_T \int_T \nabla u \cdot \nabla v + \sum_e \int_0^1 \Bigl(\frac{\beta}{|e|} \frac{\ell^+ + \ell^-}{2}
// [u][v] - F(u)[v] - F(v)[u]\Bigr) \, dt.$$
//
// Where the curves coincide this is the usual interior penalty form, and the solver is the one of the plane.
//
// ## Clouds and meshes
//
// The paper does not give its clouds, its number of neighbours, its penalty or its mesh of the sphere. **These are our
// choices, so only the orders can be compared**, not the digits. We take $\beta = 10 \, l^2$, and clouds on grids of
// angles that get finer with the mesh. To get the next mesh, move the vertices onto the surface and split each
// triangle in four; the new vertices stay off the surface. Orders are in $h = (\text{vertices})^{-1/2}$.

// %%
const sphereCloud = (n: number) =>
  gridCloud(n, 2 * n, (a, b) => {
    const [theta, phi] = [(PI * (a + 0.5)) / n, (PI * (b + 0.37)) / n];
    return [sin(theta) * cos(phi), sin(theta) * sin(phi), cos(theta)];
  });

const levels = scale === "paper" ? [0, 1, 2, 3, 4] : [0, 1, 2, 3];
const solved = levels.slice(0, -1);

/** For each level: the reference mesh, the cloud, and the patches of degree k, as patches[k - 1]. */
function hierarchy(surface: Surface, first: Mesh, cloudAt: (factor: number) => PointCloud) {
  let mesh = first;
  return levels.map((j) => {
    if (j > 0) mesh = refine(mapMesh(mesh, surface.projection));
    const cloud = cloudAt(2 ** j);
    const patches = [1, 2, 3, 4].map((k) => fitPatches(mesh, cloud, k));
    return { surface, mesh, cloud, patches, h: mesh.vertexCount ** -0.5 };
  });
}
const spheres = hierarchy(sphere(), fibonacciSphereMesh(222), (factor) => sphereCloud(96 * factor));
const tori = hierarchy(torus(4, 1), torusMesh(20, 10, "chevron"), (factor) => torusCloud(160 * factor, 64 * factor));
type Level = (typeof spheres)[number];

// %% [markdown]
// ## How good are the patches?
//
// Let $\pi$ take a point to its closest point on the true surface. Over all nodes we measure the largest distance
// $|\psi - \pi(\psi)|$ from the surface, and the largest part of $\psi - \pi(x)$ in the plane of the triangle. The theory gives the
// orders $k + 1$ and $k + 2$. That extra order in the plane, which step 3 buys, is what makes lengths and areas on the
// patches right to order $k + 1$.

// %%
function unitNormal(mesh: Mesh, cell: number): number[] {
  const [p, q, r] = mesh.cellVertices(cell).map((vertex) => mesh.vertex(vertex));
  const [a, b] = [q, r].map((corner) => corner.map((c, i) => c - p[i]));
  const n = [a[1] * b[2] - a[2] * b[1], a[2] * b[0] - a[0] * b[2], a[0] * b[1] - a[1] * b[0]];
  return n.map((entry) => entry / Math.hypot(...n));
}

function nodeErrors({ surface, mesh, patches, h }: Level): Record<string, number> {
  const errors: Record<string, number> = { h };
  const normals = Array.from({ length: mesh.cellCount }, (_, cell) => unitNormal(mesh, cell));
  for (const k of [1, 2, 3, 4]) {
    const { nodes: psi, dofsPerCell } = discontinuous(patches[k - 1], k);
    const [feet, exact] = [surface.project(psi), surface.project(discontinuous(mesh, k).nodes)];
    let [distance, inPlane] = [0, 0];
    for (let p = 0; p < psi.length; p += 3) {
      const [x, y, z] = [psi[p] - exact[p], psi[p + 1] - exact[p + 1], psi[p + 2] - exact[p + 2]];
      const n = normals[Math.floor(p / 3 / dofsPerCell)];
      distance = Math.max(distance, Math.hypot(psi[p] - feet[p], psi[p + 1] - feet[p + 1], psi[p + 2] - feet[p + 2]));
      inPlane = Math.max(inPlane, Math.hypot(y * n[2] - z * n[1], z * n[0] - x * n[2], x * n[1] - y * n[0]));
    }
    Object.assign(errors, { [`distance-${k}`]: distance, [`in-plane-${k}`]: inPlane });
  }
  return errors;
}

// %%
const byDegree = (study: Study, error: string) =>
  study.pick(Object.fromEntries([1, 2, 3, 4].map((k) => [`degree-${k}`, `${error}-${k}`])));

const sphereNodes = convergence(spheres, nodeErrors);
show(paper.table("table-1", byDegree(sphereNodes, "distance")), { slopes: [2, 4, 6] });
show(paper.table("table-2", byDegree(sphereNodes, "in-plane")), { slopes: [3, 5, 7] });

// %% [markdown]
// Pass over the first step: only the first mesh has all its vertices on the surface. After it the even degrees do better
// than the theory, here as in the paper. A sphere is an even function over each of its tangent planes, so the term of odd
// degree $k + 1$ that the fit misses is small. The torus has no such symmetry.

// %%
const torusNodes = convergence(tori, nodeErrors);
show(paper.table("table-3", byDegree(torusNodes, "distance")), { slopes: [2, 3, 4, 5] });
show(paper.table("table-4", byDegree(torusNodes, "in-plane")), { slopes: [3, 4, 5, 6] });

// %% [markdown]
// ## The source problem
//
// We solve $-\Delta_\Gamma u + u = f$ with $k = l$, for $u = \sin x \sin y \sin z$ on the sphere and $u = x - y$ on the torus.
// The source and the exact solution are read at the closest point of the true surface. The $H^1$ error is the
// seminorm, patch by patch.

// %%
function sourceStudy(family: Level[], u: string): Study {
  const problem = manufactured(u, { surface: family[0].surface, reaction: 1 });
  return convergence(solved, (j) => {
    const errors: Record<string, number> = { h: family[j].h };
    for (const k of [1, 2, 3, 4]) {
      const space = discontinuous(family[j].patches[k - 1], k);
      const { l2, h1 } = errorNorms(solveInteriorPenalty(space, problem, { penalty: 10 * k ** 2 }), problem);
      Object.assign(errors, { [`l2-degree-${k}`]: l2, [`h1-degree-${k}`]: h1 });
    }
    return errors;
  });
}

function showSource(figure: string, study: Study): void {
  show(paper.figure(figure, study), { groups: { "L² error": "l2-*", "H¹ error": "h1-*" } });
}
showSource("figure-2", sourceStudy(spheres, "sin(x) * sin(y) * sin(z)"));
showSource("figure-3", sourceStudy(tori, "x - y"));

// %% [markdown]
// On the sphere the orders are $k + 1$ and $k$, as if the patches had no gaps. On the torus the even degrees are faster
// than that on these levels.
//
// ## Eigenvalues of the sphere
//
// After $\lambda_1 = 0$ comes the triple eigenvalue $\lambda_2 = \lambda_3 = \lambda_4 = 2$, whose eigenfunctions are
// $a \cdot y$ for any vector $a$. A computed eigenfunction has an arbitrary direction, so we compare it with the $a \cdot y$ of norm 1
// whose $a$ is parallel to $\int u_h \, y$. Here $y$ is the point on the patch.

// %%
function spectrum({ patches }: Level, k: number, l: number, count: number, tolerance?: number) {
  return eigenmodes(discontinuous(patches[k - 1], l), { count, penalty: 10 * l ** 2, tolerance });
}

/** `moments` holds the integrals of x, y and z times each basis function. */
function modeErrors(uh: Field, moments: Float64Array[]): { l2: number; h1: number } {
  const direction = moments.map((moment) => dot(moment, uh.values));
  const along = ([a, b, c]: number[]) => `${a} * x + ${b} * y + ${c} * z`;
  const norm = Math.sqrt(integrate(uh.mesh, `(${along(direction)})^2`));
  const a = direction.map((entry) => entry / norm);
  const gradient = `s = (${along(a)}) / (x^2 + y^2 + z^2); [${a[0]} - s*x, ${a[1]} - s*y, ${a[2]} - s*z]`;
  return errorNorms(uh, { exact: along(a), gradient });
}

// %%
const sphereStudy = (k: number, l: number) =>
  convergence(solved, (j) => {
    const { values, modes } = spectrum(spheres[j], k, l, 4);
    const moments = ["x", "y", "z"].map((y) => assembleLoad(modes[0].space, y));
    const errors: Record<string, number> = { h: spheres[j].h };
    for (const i of [2, 3, 4]) {
      const { l2, h1 } = modeErrors(modes[i - 1], moments);
      Object.assign(errors, { [`eigenvalue-${i}`]: Math.abs(values[i - 1] - 2), [`l2-${i}`]: l2, [`h1-${i}`]: h1 });
    }
    return errors;
  });

// %%
const onSphere = spectrum(spheres[1], 3, 2, 5);
show(paper.values({ "sphere-eigenvalues": onSphere.values.slice(1, 4) }, "The triple eigenvalue"));
show(paper.table("table-5", sphereStudy(3, 2)), { slopes: [2, 3, 4] });
show(paper.table("table-6", sphereStudy(4, 3)), { slopes: [3, 4, 6] });
show(paper.table("table-7", sphereStudy(2, 2)), { slopes: [3, 4] });

// %% [markdown]
// In Table 5 the eigenvalues have the order $\min(k + 1, 2l) = 4$. In Tables 6 and 7 they have 6 and 4, one more than
// that bound: an even $k$ again gains an order. The eigenfunctions of Table 7 gain one too, for another reason. With $k = l$
// the function $a \cdot y$ lies in the discrete space, so it leaves no error of approximation.
//
// ## Eigenvalues of the torus
//
// The paper has no exact values here, and plots the relative change $|\lambda_{j+1} - \lambda_j| / \lambda_{j+1}$ from each level to
// the next. The eigenvalues come in pairs, so five of them make three curves.

// %%
const five = (error: (i: number) => number) => Object.fromEntries([1, 2, 3, 4, 5].map((i) => [`λ${i + 1}`, error(i)]));
const changes = (values: number[][]) =>
  convergence(levels.slice(0, values.length - 1), (j) => ({
    h: tori[j].h,
    ...five((i) => Math.abs(values[j + 1][i] - values[j][i]) / values[j + 1][i]),
  }));

// The error of an eigenvalue is about the square of the tolerance.
const quadratic = changes([0, 1, 2, 3].map((j) => spectrum(tori[j], 2, 2, 6, 1e-6).values));
const quarticValues = solved.map((j) => spectrum(tori[j], 4, 4, 6, 1e-6).values);
show([quadratic, changes(quarticValues)], {
  title: "Figure 4: the relative change of the eigenvalues of the torus",
  titles: ["k = l = 2", "k = l = 4"],
  yLabel: "relative change",
  slopes: [],
  name: "figure-4-changes",
});

// %% [markdown]
// We add the true values. With $\rho = 4 + \cos\theta$, the function $w(\theta) \cos m\varphi$ is an eigenfunction if
// $-(\rho w')' + m^2 w / \rho = \lambda \rho w$. The lowest $w$ for each $m$ is even, so a few elements of high degree on $[0, \pi]$
// give $\lambda$. At the quick scale the changes for degree 4 show only the irregular first step, so its order is
// judged against these values, which takes one level fewer.

// %%
const arc = lagrange(intervalMesh(linspace(0, PI, 7)), 7);
const [rho, rule] = ["4 + cos(x)", { quadratureDegree: 24, symmetric: true }];
const mass = assembleMatrix(arc, (u, v, at) => at.value(rho) * u.value * v.value, rule);
const exact = [0, 1, 1, 2, 2, 3].map((m) => {
  const stiffness = assembleMatrix(
    arc,
    (u, v, at) => at.value(rho) * dot(u.grad, v.grad) + (m ** 2 / at.value(rho)) * u.value * v.value,
    rule,
  );
  return eigenpairs(stiffness, { mass, shift: -1 }).values[0];
});

// %%
function slowest(study: Study) {
  const [name] = Object.keys(study.series).sort((a, b) => study.order(a) - study.order(b));
  return study.errors(name);
}
const misses = convergence([0, 1, 2], (j) => ({
  h: tori[j].h,
  ...five((i) => Math.abs(quarticValues[j][i] / exact[i] - 1)),
}));
const series = { "degree-2": slowest(quadratic), "degree-4": slowest(misses) };
show(paper.figure("figure-4", new Study({ sizes: misses.sizes, series })), { slopes: [4, 6] });
show(paper.values({ "torus-eigenvalues": quarticValues[1].slice(1, 6) }, "The eigenvalues of the torus"));

// %% [markdown]
// Both orders are near or above the order $k + 2$ that the paper observes for even degrees.
//
// ## With no formula at all
//
// So far the true surface has moved the vertices between levels. The cloud can do that itself, as in the paper: it projects a
// point onto the plane fitted to its nearest points. The reference mesh only has to be close, so little changes.

// %%
const { cloud } = tori[1];
const fromPoints = fitPatches(refine(onSurface(tori[0].mesh, cloud)), cloud, 3);
const onTorus = eigenmodes(discontinuous(fromPoints, 3), { count: 6 });
show(
  [1, 3, 5].map((i) => ({
    eigenvalue: `λ${i + 1}`,
    true: exact[i].toFixed(10),
    "from the cloud alone, k = l = 3": onTorus.values[i].toFixed(10),
  })),
  { name: "cloud-alone" },
);
show([onSphere.modes[4], onTorus.modes[5]], {
  titles: ["An eigenfunction of λ₅ on the sphere", "An eigenfunction of λ₆ on the torus"],
  colours: "diverging",
  name: "eigenfunctions",
});

// %% [markdown]
// ## Where we differ from the paper
//
// - **No digits are reproduced, only orders.** The clouds, the four neighbours, the penalty and the first mesh of the
//   sphere are ours. From the second row on, our errors of the eigenvalues are several times the printed ones in Tables 5
//   and 7, and some tens of times in Table 6. We do not know why.
// - **The error of Tables 1 and 3.** The paper defines it as $|\psi - \pi(x)|$, and that of Tables 2 and 4 as a part of the same
//   vector. But it prints parts that are larger than the whole, as for every $k$ on the torus with 800 vertices. We
//   use the distance to the surface, which fits the printed numbers.
// - **The errors of the eigenfunctions** are measured against $a \cdot y$ on the patches. The paper does not say how it
//   measures them; this way gives the extra order that its Table 7 shows.
// - **The torus.** The paper's formula has its two radii swapped, which would make the surface cut itself.
// - **The last eigenvalues of Table 6** are round-off in the paper, and are left out of the comparison.
//
// ## Things to try
//
// 1. Fix $l = 3$ and take $k$ from 1 to 4. Predict the order of the eigenvalues each time, then run `sphereStudy(k, 3)`.
// 2. Add noise of size $10^{-4}$ to the cloud, with `randomNumbers`. At which $h$ does convergence stop? Does
//    `fitPatches(mesh, cloud, k, { neighbours: 16 })` help?
// 3. Put the nodes on the true surface with `curvedMesh(mesh, sphere(), k)`, and use `lagrange` in place of
//    `discontinuous`. How much of the error was due to the fit?
// 4. Lower the penalty until `eigenmodes` refuses it. How does that threshold grow with $l$?
