// %% [markdown]
// # Which recovery should I use?
//
// This notebook runs the library's recoveries on the same problems and meshes, and compares their accuracy and cost. The
// [last section](#Which-to-use-when) is a table of which to use when.

// %% jupyter={"source_hidden":true}
// Run this cell first: it imports the library. Click to see the names.
import {
  adapt,
  continuousAverage,
  convergence,
  crouzeixRaviart,
  cubeMesh,
  delaunaySquareMesh,
  discontinuous,
  edgeAverage,
  effectivityIndex,
  errorIndicators,
  Field,
  gradientError,
  gradientErrors,
  interpolate,
  intervalMesh,
  lagrange,
  lShapeMesh,
  type Mesh,
  manufactured,
  patchInterpolation,
  perturbMesh,
  phtSplines,
  pppr,
  ppr,
  randomNumbers,
  raviartThomas,
  recoverByRegion,
  recoverFlux,
  recoverGradient,
  recoveryOperator,
  show,
  siac,
  simpleAverage,
  solveAdvection,
  solveElliptic,
  solveInteriorPenalty,
  solveMixed,
  squareMesh,
  tMesh,
  torus,
  torusMesh,
  valueError,
  vertexAverage,
  weightedAverage,
  zz,
} from "superconvergence";

// %%
/** The regular mesh, with each interior vertex moved at random by up to h/5 along each axis. */
const roughMesh = (n: number) => perturbMesh(squareMesh(n), 0.2 / n);
const triangles: Record<string, (n: number) => Mesh> = {
  regular: (n) => squareMesh(n),
  chevron: (n) => squareMesh(n, "chevron"),
  Delaunay: (n) => delaunaySquareMesh(n),
  rough: roughMesh,
};
const squares = (n: number) => squareMesh(n, "quadrilateral");
const smooth = manufactured("exp(x) * sin(2*x + 3*y)");

const studyOn = (pattern: string) =>
  convergence([8, 16, 32, 64], (n) => {
    const uh = solveElliptic(lagrange(triangles[pattern](n), 1), smooth);
    return gradientErrors({ raw: uh, average: simpleAverage(uh), ZZ: zz(uh), PPR: ppr(uh) }, smooth);
  });
const patterns = ["regular", "chevron", "rough"];
show(patterns.map(studyOn), { titles: patterns, slopes: [1, 2], yLabel: "L2 error of the gradient" });

// %% [markdown]
// With linear elements, ZZ and PPR cannot be told apart on the regular mesh. On the chevron mesh only PPR keeps order 2,
// and on the rough mesh neither does. So the choice depends on the mesh, and as we shall see on the element too.

// %%
show(
  Object.values(triangles).map((mesh) => mesh(8)),
  { titles: Object.keys(triangles), columns: 4 },
);

// %% [markdown]
// ## The candidates
//
// | column | recovery | at a node it takes |
// | :-- | :-- | :-- |
// | raw | none | $\nabla u_h$, cell by cell |
// | average | `simpleAverage` | The mean of the cells' gradients |
// | weighted | `weightedAverage` | The same, weighted by area or volume |
// | L2 | `"l2-projection"` | The continuous field nearest to $\nabla u_h$ in $L^2$ |
// | ZZ | `zz` | A polynomial of degree $k$, fitted to $\nabla u_h$ on a patch |
// | PPR | `ppr` | The gradient of a polynomial of degree $k + 1$, fitted to $u_h$ |
// | PPPR | `pppr` | The same through the node's own value, and on a surface with a fit of the surface |
// | patch | `patchInterpolation` | The interpolant of $\nabla u_h$ at the Gauss points of four rectangles |
//
// All have their default options. Each case is solved on two meshes, and every recovery gets the same two solutions.

// %%
type Recoveries = Record<string, (uh: Field) => Field>;
/** For each n, the solution and what each recovery makes of it. */
type Trial = Map<number, Record<string, Field>>;

const general: Recoveries = {
  average: simpleAverage,
  weighted: weightedAverage,
  L2: (uh) => recoverGradient(uh, "l2-projection"),
  ZZ: zz,
  PPR: ppr,
  PPPR: pppr,
};
const onRectangles: Recoveries = { ...general, patch: patchInterpolation };

function each<A, B>(items: Record<string, A>, f: (item: A, name: string) => B): Record<string, B> {
  return Object.fromEntries(Object.entries(items).map(([name, item]) => [name, f(item, name)]));
}
function trial(levels: number[], solve: (n: number) => Field, recoveries = general): Trial {
  const recoverAll = (uh: Field) => ({ raw: uh, ...each(recoveries, (recover) => recover(uh)) });
  return new Map(levels.map((n) => [n, recoverAll(solve(n))]));
}

// %% [markdown]
// **How to read the tables.** The column *raw* has the error of $\nabla u_h$ on the finer mesh. The others have the
// **gain**: the raw error over that of the recovery. In brackets is the order between the two meshes. So "20× (2.0)" is an
// error 20 times smaller than the raw one, which falls like $h^2$. An order from one step is an observation, and may still
// be drifting.

// %%
type Measure = (fields: Record<string, Field>) => Record<string, number>;
const rounded = (x: number) => (x < 9.95 ? x.toFixed(1) : x.toFixed(0));

function gains(fields: Trial, measure: Measure): Record<string, string> {
  const study = convergence([...fields.keys()], (n) => measure(fields.get(n) ?? {}));
  const last = (name: string) => study.errors(name)[1] ?? Number.NaN;
  const size = (name: string) =>
    name === "raw" ? last(name).toExponential(1) : `${rounded(last("raw") / last(name))}×`;
  const order = (name: string) => (Math.round(10 * study.order(name)) / 10).toFixed(1);
  return each([...fields.values()][1], (_, name) => `${size(name)} (${order(name)})`);
}
/** The estimate of the error over the true error, on the finer mesh. */
function effectivities(fields: Trial, exact: typeof smooth, options = {}): Record<string, string> {
  const { raw, ...recovered } = [...fields.values()][1];
  const error = gradientError(raw, exact, options);
  return each(recovered, (G) => (gradientError(raw, G) / error).toFixed(3));
}
function showRows(title: string, rows: Record<string, object>): void {
  const records = Object.entries(rows).map(([name, row]) => ({ case: name, ...row }));
  show(records, { title });
}

// %% [markdown]
// ## Smooth solutions
//
// We solve $-\Delta u = f$ for $u = e^x \sin(2x + 3y)$ on the unit square, and for that times $\cos z$ on the unit cube,
// with Dirichlet data. The finer mesh has about 2500 unknowns in the plane, and 2197 in the cube.

// %%
const solid = manufactured("exp(x) * sin(2*x + 3*y) * cos(z)");
const cases: Record<string, { fields: Trial; exact: typeof smooth }> = {};
for (const k of [1, 2]) {
  const add = (name: string, mesh: (n: number) => Mesh, levels: number[], exact = smooth, recoveries = general) => {
    const solve = (n: number) => solveElliptic(lagrange(mesh(n / k), k), exact);
    cases[name] = { fields: trial(levels, solve, recoveries), exact };
  };
  for (const [name, mesh] of Object.entries(triangles)) add(`P${k} ${name}`, mesh, [24, 48]);
  add(`Q${k} squares`, squares, [24, 48], smooth, onRectangles);
  add(`P${k} tetrahedra`, cubeMesh, [6, 12], solid);
}
showRows(
  "Table 1. The whole domain, in L2: gain (order)",
  each(cases, ({ fields, exact }) => gains(fields, (all) => gradientErrors(all, exact))),
);

// %% [markdown]
// - **With P1, only PPR and PPPR have order 2 on the chevron mesh.** On the other meshes ZZ is as good, and the
//   averages and the projection reach about 1.5 at best.
// - **With P2 and Q2, the averages and the projection gain almost nothing.** The error of the gradient is then largely
//   continuous, so smoothing its jumps does not remove it. PPR is the more accurate fit on triangles.
// - On Q2, patch interpolation is four times as accurate as the next best. On these coarse tetrahedra, ZZ and PPR are
//   level.
//
// The next two tables show where the error lies.

// %%
/** The gains where the distance to the boundary meets a condition. */
const gainsAt = (distance: string, norm: "l2" | "max") =>
  each(cases, ({ fields, exact }) => {
    const where = `min(x, 1 - x, y, 1 - y${exact === solid ? ", z, 1 - z" : ""}) ${distance}`;
    return gains(fields, (all) => gradientErrors(all, exact, { where, norm }));
  });
showRows("Table 2. Inside (the middle third of each axis), in L2: gain (order)", gainsAt("> 1/3", "l2"));
showRows("Table 3. The largest error at the boundary's nodes: gain (order)", gainsAt("< 1e-9", "max"));

// %% [markdown]
// For degree 1 on the regular mesh and on squares, the averages have order 2 inside, and the projection is the best of
// all there. They lose at the boundary, where they have order 1; a strip of width $h$ with an error of size $h$ gives
// the order 1.5 of Table 1. The advantage of patch interpolation also comes from the boundary. On the Delaunay and
// rough meshes, no recovery of P1 reaches order 2, and the orders of a maximum are erratic.
//
// ## As an error estimator
//
// The effectivity index of a recovered gradient $G$ is $\|G - \nabla u_h\| / \|\nabla u - \nabla u_h\|$, and should be 1.
// By the triangle inequality it is within 1/gain of 1.

// %%
showRows(
  "Table 4. The effectivity index",
  each(cases, ({ fields, exact }) => effectivities(fields, exact)),
);

// %% [markdown]
// Estimation asks less than recovery. With degree 1, even the average is within about 1% of the true error, except on
// the chevron mesh. With degree 2 the averages and the projection miss 30 to 50% of the error, and on Q2 94%: **they
// report a solution as far better than it is.** The fits are within 4% in the plane, and about 7% on the tetrahedra.
//
// ## Harder cases
//
// These use linear elements, and each breaks one assumption.
//
// - **A surface.** $-\Delta_\Gamma u + u = f$ with $u = xz + \sin y$, on a chevron mesh of a torus.
// - **A corner.** $u = r^{2/3} \sin(2\theta/3)$ on a uniform mesh of the L-shaped domain.
// - **A jump.** The diffusion is 1 for $x < 1/2$ and 10 beyond, and the mesh follows the interface. The flux is
//   continuous, so $\nabla u$ is not. *By region* is the same recovery through `recoverByRegion`.

// %%
const onTorus = manufactured("x*z + sin(y)", { surface: torus(4, 1), reaction: 1 });
const surface = trial([20, 40], (n) => solveElliptic(lagrange(torusMesh(2 * n, n, "chevron"), 1), onTorus));

const corner = manufactured("hypot(x, y)^(2/3) * sin(2/3 * (atan2(-x - y, y - x) + 3*pi/4))");
const solveCorner = (mesh: Mesh) => solveElliptic(lagrange(mesh, 1), { dirichlet: corner.exact });
const singularities = [[0, 0]];
const uniform = trial([12, 24], (n) => solveCorner(lShapeMesh(n)));

const diffusion = "x < 0.5 ? 1 : 10";
const jump = manufactured(`sin(3*x - 1.5) * exp(y) / (${diffusion})`, { diffusion });
const solveJump = (n: number) => solveElliptic(lagrange(squareMesh(n), 1), jump);
const byRegion = each(general, (recover) => (uh: Field) => recoverByRegion(uh, recover, { regions: ["x < 0.5"] }));

const hard = {
  surface: { fields: surface, exact: onTorus, options: {} },
  corner: { fields: uniform, exact: corner, options: { singularities } },
  jump: { fields: trial([24, 48], solveJump), exact: jump, options: {} },
  "jump, by region": { fields: trial([24, 48], solveJump, byRegion), exact: jump, options: {} },
};

// %%
showRows(
  "Table 5. Harder cases, in L2: gain (order)",
  each(hard, ({ fields, exact, options }) => gains(fields, (all) => gradientErrors(all, exact, options))),
);
showRows(
  "Table 6. Harder cases: the effectivity index",
  each(hard, ({ fields, exact, options }) => effectivities(fields, exact, options)),
);

// %% [markdown]
// On the surface, only PPPR comes near order 2, though on this mesh the projection is still as accurate. Across the
// jump every recovery is **about five times worse than none**, since it makes a discontinuous gradient continuous, and
// the estimate is over four times too large. Recovering by region restores the orders of a smooth problem.
//
// At the corner, no recovery improves the order 2/3. The remedy is the mesh, and the indicators are good enough to
// adapt it.

// %%
const adapted = adapt(
  lShapeMesh(4),
  (mesh) => {
    const solution = solveCorner(mesh);
    return { solution, indicators: errorIndicators(solution) };
  },
  { maxDofs: 1500, fraction: 0.5 },
).last;
const uh = adapted.solution;
const recovered = each(general, (recover) => recover(uh));
const raw = gradientError(uh, corner, { singularities });
const errors = gradientErrors(recovered, corner, { singularities });
showRows(`Table 7. The corner on an adapted mesh with ${adapted.dofs} unknowns`, {
  gain: { raw: raw.toExponential(1), ...each(errors, (error) => `${rounded(raw / error)}×`) },
  effectivity: each(recovered, (G) => effectivityIndex(uh, G, corner, { singularities }).toFixed(3)),
});

// %% [markdown]
// On the adapted mesh, every recovery gains a factor of 3 to 5, and estimates the error within 2%.
//
// ### Noisy data
//
// Now $u_h$ is no solution but a measurement: the smooth $u$ at the vertices of the regular mesh, plus independent noise
// that is uniform in $[-\varepsilon, \varepsilon]$. We add PPR on patches of two and of four rings of cells.

// %%
function measured(n: number, noise: number): Field {
  const { space, values } = interpolate(lagrange(squareMesh(n), 1), smooth.exact);
  const random = randomNumbers(2);
  return new Field(
    space,
    values.map((value) => value + noise * (2 * random() - 1)),
  );
}
const { average, L2 } = general;
const wider: Recoveries = {
  "2 rings": (data) => ppr(data, { rings: 2 }),
  "4 rings": (data) => ppr(data, { rings: 4 }),
};
const noisy = each({ "ε = 0": 0, "ε = 0.001": 0.001, "ε = 0.01": 0.01 }, (noise) => {
  const fields = trial([24, 48], (n) => measured(n, noise), { average, L2, ZZ: zz, PPR: ppr, ...wider });
  return gains(fields, (all) => gradientErrors(all, smooth));
});
showRows("Table 8. Noisy data, in L2: gain (order)", noisy);

// %% [markdown]
// Noise adds an error of size $\varepsilon / h$, so refining can make things worse: those are the negative orders. A
// wider patch averages more of the noise away, at the price of a larger error on clean data. Widen it as the noise
// grows.
//
// ## Other elements
//
// The smooth problem again, with Crouzeix-Raviart (CR) elements, the interior penalty method (DG), and bicubic
// PHT-splines, which have only a PPR of their own. *Joined* is `ppr(continuousAverage(uh))`.

// %%
const joined: Recoveries = { ...general, joined: (field) => ppr(continuousAverage(field)) };
const others: Record<string, Trial> = {};
for (const name of ["regular", "Delaunay"]) {
  const mesh = triangles[name];
  others[`CR ${name}`] = trial([12, 24], (n) => solveElliptic(crouzeixRaviart(mesh(n)), smooth));
  others[`DG P1 ${name}`] = trial([12, 24], (n) => solveInteriorPenalty(discontinuous(mesh(n), 1), smooth), joined);
}
others["PHT-splines"] = trial([16, 32], (n) => solveElliptic(phtSplines(tMesh(n)), smooth), { PPR: ppr });
showRows(
  "Table 9. The gradient of other elements, in L2: gain (order)",
  each(others, (fields) => gains(fields, (all) => gradientErrors(all, smooth))),
);

// %% [markdown]
// ZZ and PPR are about level on CR and DG, and joining the DG solution first changes little. The recovery of splines
// gains an order, but at 32 × 32 cells it has only just overtaken the raw gradient.
//
// Two kinds of recovery improve a field itself, not its gradient: those for the Raviart-Thomas (RT) flux of a mixed method,
// and the SIAC filter. For the latter we solve the periodic problem $u_t + u_x = 0$ by upwind DG, up to $t = 1$.

// %%
const fluxes: Record<string, object> = {};
for (const r of [0, 1]) {
  for (const name of ["regular", "Delaunay"]) {
    const solve = (n: number) => solveMixed(raviartThomas(triangles[name](n), r), smooth).flux;
    const fields = trial([8, 16], solve, { vertexAverage, edgeAverage, recoverFlux });
    fluxes[`RT${r} ${name}`] = gains(fields, (all) => each(all, (flux) => valueError(flux, smooth.flux)));
  }
}
showRows("Table 10. The flux, in L2: gain (order)", fluxes);

const wave = { exact: "sin(2*pi*(x - t))", periodic: true };
const filtered = each({ "DG P1": 1, "DG P2": 2 }, (degree) => {
  const solve = (n: number) => solveAdvection(discontinuous(intervalMesh(n), degree), wave, { time: 1 }).field;
  const fields = trial([24, 48], solve, { continuousAverage, siac });
  return gains(fields, (all) => each(all, (field) => valueError(field, "sin(2*pi*x)")));
});
showRows("Table 11. The value of an advected wave, in L2: gain (order)", filtered);

// %% [markdown]
// Both averages of a flux are of degree 1, so they spoil RT1. For RT0, `edgeAverage` is best on the regular mesh and
// loses its order on the Delaunay mesh, while `recoverFlux` gains about an order on both. SIAC lifts the order from
// $k + 1$ to about $2k + 1$.
//
// ## Cost
//
// A local recovery is one sparse matrix for each axis. Its entries in a row count the unknowns that one derivative at one
// node reads, and the work of applying it again. The L2 projection couples all nodes, and has no such matrix. The
// weighted average has the patches of the plain one, and PPPR those of PPR, so they are left out.

// %%
const local = { average: "simple-average", ZZ: "zz", PPR: "ppr" } as const;
const costed = ["P1 Delaunay", "P2 Delaunay", "Q2 squares", "P1 tetrahedra"];
const finest = Object.fromEntries(costed.map((name) => [name, [...cases[name].fields.values()][1].raw.space]));
const entries = each(finest, (space, name) => {
  const methods = name.startsWith("Q") ? { ...local, patch: "patch-interpolation" as const } : local;
  return each(methods, (method) => {
    const [matrix] = recoveryOperator(space, method).matrices;
    return (matrix.entries / matrix.rows).toFixed(1);
  });
});
showRows("Table 12. The mean number of entries in a row of the matrix for ∂/∂x", entries);

// %% [markdown]
// **The next table varies with the machine, and from run to run.** It is the CPU time of a recovery over that of
// `solveElliptic` (assembly and solution), each the least of four runs. *Again* is PPR as a stored `recoveryOperator`.

// %%
function cpuTime(work: () => unknown): number {
  const times = [1, 2, 3, 4].map(() => {
    const start = process.cpuUsage();
    work();
    const { user, system } = process.cpuUsage(start);
    return user + system;
  });
  return Math.min(...times);
}
const times = each(finest, (space, name) => {
  const solve = () => solveElliptic(space, cases[name].exact);
  const [solution, operator, unit] = [solve(), recoveryOperator(space), cpuTime(solve)];
  const patch: Recoveries = name.startsWith("Q") ? { patch: patchInterpolation } : {};
  const recoveries: Recoveries = { average, L2, ZZ: zz, PPR: ppr, again: (field) => operator.apply(field), ...patch };
  return each(recoveries, (recover) => (cpuTime(() => recover(solution)) / unit).toFixed(2));
});
showRows("Table 13. CPU time, in solves (varies by machine)", times);

// %% [markdown]
// In our runs a fit takes a fraction of a solve in the plane, and about one solve on tetrahedra. The projection takes
// about one everywhere, and a stored operator a tenth or less. These meshes are small, and the ratios change with size.
//
// ## Which to use when
//
// | situation | use | why | table |
// | :-- | :-- | :-- | :-- |
// | P1 or P2 on triangles, or in doubt | `ppr` | Keeps order 2 for P1 on the chevron mesh, where ZZ has 1.2; for P2, about 1.4 to 2 times as accurate as ZZ | 1 |
// | The gradient at the boundary | `ppr` | Gains 7 to 36 times for P1 on triangles, where an average gains 2 at most | 3 |
// | Rectangles along the axes | `patchInterpolation` | Gains 33 times for Q2, against 8 for ZZ; the best at the boundary | 1, 3 |
// | Tetrahedra | `zz` or `ppr` | The same accuracy, and for P1 about as many entries | 1, 12 |
// | Only an error estimate, degree 1 | `simpleAverage` | Effectivity 0.95 to 1.01, with no fit to compute | 4, 13 |
// | An error estimate, degree 2 | `ppr` or `zz`, **never an average** | Effectivity 1.00 to 1.07, against 0.06 to 0.70 | 4 |
// | Degree 1 on a regular grid, far from the boundary | `"l2-projection"` | Over twice as accurate as the others, for a global solve | 2, 13 |
// | A surface | `pppr` | Order 1.9, against at most 1.6 | 5 |
// | A jump between materials | `recoverByRegion` | Gains 30 times with PPR; without it, all lose | 5, 6 |
// | A corner | `adapt`, with any of them | Gains 3 to 5 times, against at most 1.3 on a uniform mesh | 5, 7 |
// | Noisy data | `ppr` with more `rings` | Gains 7 times at ε = 0.01, against 3 | 8 |
// | Crouzeix-Raviart, or DG for diffusion | `zz` or `ppr` | Gain 6 to 9 times, against at most 3 for an average | 9 |
// | PHT-splines | `ppr`, on fine meshes | Order 4, but a gain of only 1.5 at 32 × 32 cells | 9 |
// | A Raviart-Thomas flux | `recoverFlux` | The only one that gains an order on both meshes and for both degrees | 10 |
// | DG for advection, periodic, equal cells | `siac` | Order about $2k + 1$ | 11 |
// | Many fields on one mesh | `recoveryOperator` | The fits are made once: compare *again* with PPR | 13 |
//
// Each row rests on one solution and two meshes. To test your own case, put its mesh and problem into `trial`.
//
// ## Read next
//
// - [Polynomial preserving recovery](papers/01-ppr.ipynb) explains the difference between ZZ and PPR on the chevron
//   mesh.
// - [Measuring convergence](course/01-measuring-convergence.ipynb) shows how an observed order can mislead.
