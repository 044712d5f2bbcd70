// %% [markdown]
// # Gradient recovery for the Poisson–Nernst–Planck equations
//
// Y. Yang, M. Tang, C. Liu, B. Lu and L. Zhong, *Superconvergent gradient recovery for nonlinear Poisson–Nernst–Planck
// equations with applications to the ion channel problem*, Advances in Computational Mathematics 46, 2020.
//
// Ions diffuse, and drift in the electric field that they themselves help to make. With linear tetrahedra on a uniform
// mesh, averaging the gradients at the vertices raises their order from 1 to at least 3/2, and the averaged field is said to
// shorten the nonlinear iteration for an ion channel.

// %% tags=["parameters"]
// "paper" adds the mesh with h = 1/64, and solves the channel at every printed voltage and at 0 mV.
const scale = "quick" as "quick" | "paper";
// The path of a PQR file with a channel along the z axis. Without one, the notebook builds a model peptide.
const structure = "" as string;

// %%
import { readFileSync } from "node:fs";
import {
  type Atoms,
  boxMesh,
  cellsIn,
  connectedCells,
  convergence,
  cubeMesh,
  type DriftScheme,
  discontinuous,
  errorNorms,
  type Field,
  gradientError,
  interpolate,
  l2Projection,
  lagrange,
  lineCut,
  linspace,
  Mesh,
  manufactured,
  type NernstPlanckSolution,
  plotField,
  plotLines,
  plotMesh,
  plotPoints,
  published,
  readPqr,
  type Study,
  type Subdomain,
  show,
  simpleAverage,
  solveNernstPlanck,
  subdomain,
  valueError,
} from "superconvergence";

const paper = published("poisson-nernst-planck");
const wave = (k: number) => `sin(${k}*pi*x) * sin(${k}*pi*y) * sin(${k}*pi*z)`;

/** The problem on the unit cube whose solution is `phi`, p¹ = wave(2) and p² = wave(3). */
function example(phi: string, alpha?: { formula: string; of: (p: number) => number }) {
  const charges = [1, -1];
  // -div(α ∇p + q p ∇φ) has the convection -q ∇φ and the reaction -q Δφ.
  const [p1, p2] = charges.map((q, i) =>
    manufactured(wave(i + 2), {
      diffusion: alpha ? `p = ${wave(i + 2)}; ${alpha.formula}` : 1,
      convection: manufactured(`${-q} * ${phi}`).gradient,
      reaction: manufactured(`${q} * ${phi}`).source,
    }),
  );
  const potential = manufactured(phi);
  const source = (x: number, y: number, z: number) => potential.source(x, y, z) - p1.exact(x, y, z) + p2.exact(x, y, z);
  const species = [p1, p2].map(({ source }, i) => ({
    charge: charges[i],
    source,
    dirichlet: 0,
    nonlinearity: alpha?.of,
  }));
  const solve = (n: number) =>
    solveNernstPlanck(
      lagrange(cubeMesh(n), 1),
      { species, source, dirichlet: 0 },
      { drift: "galerkin", stabilize: false, stop: ({ concentrations: [a, b] }) => a + b <= 1e-5 },
    );
  return { exact: { phi: potential, p1, p2 }, solve };
}
const linear = example("x*(x - 1) * y*(y - 1) * z*(z - 1)");

// %%
const cations = linear.solve(16).concentrations[0];
const broken = discontinuous(cations.mesh, 1);
const exactGradient = interpolate(broken, linear.exact.p1.gradient);
const plain = l2Projection(broken, (at) => at.gradient(cations), { quadratureDegree: 2 });
const averaged = l2Projection(broken, simpleAverage(cations), { quadratureDegree: 2 });
show([plain.minus(exactGradient), averaged.minus(exactGradient)], {
  section: { z: 0.27 },
  title: "The error in the gradient of the cations' concentration, on the plane z = 0.27 with h = 1/16",
  titles: ["Plain gradient", "Averaged gradient"],
  range: [0, 2.5],
  name: "overview",
});

// %% [markdown]
// The plain gradient's error jumps from each tetrahedron to the next. Averaging cancels those jumps, and leaves a smooth
// error that shrinks faster.
//
// ## The method
//
// Two species with charges $q^1 = 1$ and $q^2 = -1$ have the concentrations $p^i$ and make the potential $\phi$:
//
// $$-\nabla \cdot \bigl(\alpha(p^i) \nabla p^i + q^i p^i \nabla \phi\bigr) = f_i, \qquad -\Delta \phi = f_3 + p^1 - p^2.$$
//
// All three are continuous and piecewise linear. **Gummel's iteration** starts from $p^i = 0$, and takes the equations in
// turn, so that each is linear. One sweep solves
//
// $$(\nabla \phi, \nabla w) = (f_3 + p^1_{\text{old}} - p^2_{\text{old}}, w), \qquad
// \bigl(\alpha(p^i_{\text{old}}) \nabla p^i + q^i p^i \nabla \phi, \nabla w\bigr) = (f_i, w)$$
//
// for all test functions $w$. It stops when the $L^2$ norms of the changes in $p^1$ and $p^2$ add up to $10^{-5}$.
//
// The **recovered gradient** $G_h v$ is piecewise linear too. At a vertex it is the plain mean of $\nabla v$ over the
// tetrahedra there. Each cube of the mesh is cut into Kuhn's six tetrahedra, one for each path along the axes from its
// lowest corner to its highest. The 24 tetrahedra at an interior vertex then come in opposite pairs, whose errors of
// first order cancel. At the boundary they have no partners.

// %%
const cube = cubeMesh(1);
const pulledApart = [0, 1, 2, 3, 4, 5].flatMap((cell) => {
  const corners = cube.cellVertices(cell).map((vertex) => cube.vertex(vertex));
  const shift = [0, 1, 2].map((i) => corners.reduce((sum, corner) => sum + corner[i] / 3, 0));
  return corners.map((corner) => corner.map((c, i) => c + shift[i]));
});
const pieces = new Mesh({ points: pulledApart, cells: [...pulledApart.keys()], shape: "tetrahedron" });
show([pieces, cubeMesh(4)], {
  view: [3, 1.2, 2],
  title: "Figure 1: Kuhn's tetrahedra",
  titles: ["One cube, pulled apart", "h = 1/4"],
  name: "figure-1",
});

// %% [markdown]
// ## Example 5.1: linear diffusion
//
// Write $S_k = \sin k\pi x \, \sin k\pi y \, \sin k\pi z$. On the unit cube, with $\alpha = 1$, the sources are those of
//
// $$p^1 = S_2, \qquad p^2 = S_3, \qquad \phi = x(x-1)\,y(y-1)\,z(z-1).$$
//
// These concentrations change sign, so this is a test of the discretisation and not a piece of physics.

// %%
const sizes = scale === "paper" ? [4, 8, 16, 32, 64] : [4, 8, 16, 32];
function errorStudy({ exact, solve }: typeof linear) {
  const sweeps: number[] = [];
  const study = convergence(sizes, (n) => {
    const { potential, concentrations, history } = solve(n);
    sweeps.push(history.length);
    const fields = { phi: potential, p1: concentrations[0], p2: concentrations[1] };
    const errors: Record<string, number> = {};
    for (const name of ["phi", "p1", "p2"] as const) {
      const { l2, h1 } = errorNorms(fields[name], exact[name]);
      errors[`${name}-l2`] = l2;
      errors[`${name}-h1`] = Math.hypot(l2, h1);
      errors[`${name}-gradient`] = h1;
      errors[`${name}-recovered`] = gradientError(simpleAverage(fields[name]), exact[name]);
    }
    return errors;
  });
  console.log(`Sweeps for 1/h = ${sizes.join(", ")}: ${sweeps.join(", ")}`);
  return study;
}
const first = errorStudy(linear);

// %%
function showTables(study: Study, from: number, rates: string) {
  const columns = [
    ["p1-l2", "p2-l2"],
    ["phi-h1", "p1-h1", "p2-h1"],
    ...["phi", "p1", "p2"].map((name) => [`${name}-recovered`, `${name}-gradient`]),
  ];
  const tables = columns.map((names, k) => paper.table(`table-${from + k}`, study.pick(names)));
  for (const table of tables.slice(0, 2)) show(table, { only: "table" });
  for (const table of tables.slice(2)) show(table, { slopes: [1, 1.5] });
  show(paper.figure(rates, study), {
    title: "The orders that the theorems give",
    only: "plot",
    series: columns.slice(0, 2).flat(),
    slopes: [1, 2],
  });
}
showTables(first, 1, "example-5.1-rates");

// %% [markdown]
// The concentrations have order 2 in $L^2$ and order 1 in $H^1$. From $h = 1/16$ to $1/32$ the averaged gradients have the
// orders 1.55, 1.73 and 1.66, above the proved 3/2. On the coarsest mesh averaging does not help the concentrations, whose
// waves it does not yet resolve.
//
// The paper leaves open why it sees more than 3/2. The error has two parts: one of order 2 inside, and one of order 1 in a
// layer of width $h$ at the boundary, which is of order 3/2 in $L^2$. On these meshes the first still counts.
//
// ## Example 5.2: nonlinear diffusion
//
// A term $p \nabla \operatorname{sech}^2 p$ in the flux imitates the crowding of ions. It amounts to
// $\alpha(p) = 1 - 2p \tanh p \operatorname{sech}^2 p$. The potential is now $\phi = S_1$, which is 64 times as high.

// %%
const crowding = (p: number) => {
  const t = Math.tanh(p);
  return 1 - 2 * p * t * (1 - t * t);
};
const second = errorStudy(example(wave(1), { formula: "1 - 2*p * tanh(p) * sech(p)^2", of: crowding }));
showTables(second, 6, "example-5.2-rates");

// %% [markdown]
// The orders are the same. The smooth potential of table 8 shows the boundary layer taking over: its order peaks at 1.66.
// Our $L^2$ errors in table 6 are 3% to 11% below the printed ones (13% at $h = 1/64$), so there we compare the order alone.
//
// ## Example 6.3: an ion channel
//
// Gramicidin A is a small helical peptide that opens a pore through a membrane. The paper computes the current of CsCl
// through it. **Its tables 12 to 16 cannot be reproduced**, because it does not publish
//
// - its mesh;
// - the parameters of its steric potential $\psi$, which keeps ions from crowding;
// - the diffusion in the pore, which it fits to the measured current;
// - the start and the tolerance of its iteration, and any relaxation.
//
// So what follows is **our own model**. It keeps the paper's box, membrane, constants and size of mesh, and has $\psi = 0$.
//
// ### The atoms
//
// To use gramicidin A itself, take the entry 1MAG from the Protein Data Bank, give it charges and radii with
// [PDB2PQR](https://pdb2pqr.readthedocs.io), and set `structure` to the path of the PQR file. The pore must lie along the
// $z$ axis; the notebook centres it in the membrane. Check that the formyl and ethanolamine ends and the D-amino acids
// have come through, as force fields may lack them.
//
// Without a file we build a **model peptide**, which is no real molecule: a neutral helix of 30 residues, 26 Å long.
// Its C=O and N–H dipoles point up and down in turn round a pore of about 2 Å radius, with the oxygens leaning in.
// Uncharged atoms stand for the side chains.

// %%
function modelPeptide(): Atoms {
  // For each atom of a residue: its place along the helix in residues, its distance from the axis, its step along z,
  // its charge and its radius.
  const residue = [
    [0, 4.0, 0, 0.5, 1.7], // C
    [0, 3.6, 1.2, -0.5, 1.5], // O
    [1 / 3, 4.0, -0.4, -0.3, 1.6], // N
    [1 / 3, 4.1, -1.4, 0.3, 1.2], // H
    [2 / 3, 4.2, 0, 0, 1.9], // Cα
    [2 / 3, 6.0, 0, 0, 2], // the side chain
    [2 / 3, 7.5, 1, 0, 2],
  ];
  const atoms = Array.from({ length: 30 }, (_, k) =>
    residue.map(([along, r, step, charge, radius]) => {
      const angle = (2 * Math.PI * (k + along)) / 6.3;
      return {
        point: [r * Math.cos(angle), r * Math.sin(angle), 0.8 * (k + along) + (-1) ** k * step],
        charge,
        radius,
      };
    }),
  ).flat();
  return {
    points: Float64Array.from(atoms.flatMap(({ point }) => point)),
    charges: Float64Array.from(atoms, ({ charge }) => charge),
    radii: Float64Array.from(atoms, ({ radius }) => radius),
  };
}

// %%
const molecule = structure ? readPqr(readFileSync(structure)) : modelPeptide();
const heights = molecule.points.filter((_, i) => i % 3 === 2).sort();
const middle = (heights[0] + heights[heights.length - 1]) / 2;
const { charges, radii } = molecule;
const points = molecule.points.map((c, i) => (i % 3 === 2 ? c - middle : c));
const subject = structure ? "the given structure" : "the model peptide";

const balls = { points, values: charges, radii: radii.map((radius) => radius / 2) };
show(
  [
    [1, -1, 0.3],
    [0, 0, 1],
  ].map((view) => plotPoints(balls, { view, colours: "diverging", width: 420 })),
  {
    title: `Figure 3: the ${radii.length} atoms of ${subject}, at half their size and coloured by charge`,
    titles: ["From the side", "Through the pore"],
    name: "figure-3",
  },
);

// %% [markdown]
// ### The mesh
//
// The box is $[-15, 15]^2 \times [-30, 30]$ Å, with grid lines that crowd towards the pore. The membrane fills
// $|z| < 19$, but for a hole that widens towards both baths. The protein is where
// $\sum_j \exp(r_j^2 - |x - x_j|^2) \ge 1$. A tetrahedron is **solvent** if all four of its vertices are outside both,
// and if it can be reached from a bath. Asking for all four keeps the ions away from the atoms' point charges.

// %%
function isWet(x: number, y: number, z: number): number {
  if (Math.abs(z) < 19 && Math.hypot(x, y) >= 3.6 + Math.max(0, Math.abs(z) - 11)) return 0;
  let density = 0;
  for (let j = 0; j < radii.length; j++) {
    const square = (x - points[3 * j]) ** 2 + (y - points[3 * j + 1]) ** 2 + (z - points[3 * j + 2]) ** 2;
    density += Math.exp(radii[j] ** 2 - square);
  }
  return density < 1 ? 1 : 0;
}

function solventOn(across: number[], along: number[]): Subdomain {
  const [xs, zs] = [across, along].map((half) => [...half.map((c) => -c).reverse(), 0, ...half]);
  const mesh = boxMesh(xs, xs, zs);
  const wet = interpolate(lagrange(mesh, 1), isWet).values;
  const within = cellsIn(mesh).filter((cell) => mesh.cellVertices(cell).every((vertex) => wet[vertex] === 1));
  const solvent = subdomain(mesh, connectedCells(mesh, "z > 26", { within }));
  if (cellsIn(solvent.mesh, "z < -26").length === 0) throw new Error("no pore joins the baths; put it on the z axis");
  return solvent;
}
const upTo = (n: number) => Array.from({ length: n }, (_, i) => i + 1);
const fine = solventOn([0.5, 1, 1.5, 2, 2.5, 3, 4, 5, 6, 7.5, 9, 11, 13, 15], [...upTo(17), 19, 21, 23, 25, 27.5, 30]);
const coarse = solventOn([1, 2, 3, 4, 6, 8, 11, 15], [...upTo(14), 16, 19, 22, 26, 30]);

// %%
const highlight = { solvent: fine.cells };
show(
  [
    plotMesh(fine.parent, { section: { y: 0 }, highlight, width: 300 }),
    plotMesh(fine.parent, { section: { z: 0 }, highlight, width: 300 }),
    plotMesh(fine.mesh, { view: [1, -2, 0.5], maxTriangles: 0, width: 280 }),
  ],
  { title: "Figures 2 and 4: our mesh", titles: ["y = 0", "z = 0", "The solvent alone"], name: "figures-2-4" },
);
show(
  paper.values(
    { "channel-nodes": fine.parent.vertexCount, "channel-elements": fine.parent.cellCount },
    "The size of the mesh",
  ),
);

// %% [markdown]
// ### The equations
//
// Lengths are in Å, the concentrations $c^i$ in mol/L, and $u = e\phi / kT$. With the length
// $\ell = e^2 / (\varepsilon_0 kT)$, and $m$ ions in an Å³ at 1 mol/L,
//
// $$-\nabla \cdot \Bigl(\frac{\varepsilon}{\ell} \nabla u\Bigr) = \sum_j Q_j \delta(x - x_j) + m (c^1 - c^2), \qquad
// \nabla \cdot D^i (\nabla c^i + q^i c^i \nabla u) = 0.$$
//
// The ions live in the solvent, where $\varepsilon = 80$; elsewhere it is 2. Both baths hold 0.02 mol/L at the faces of
// the box, and the voltage lies between its bottom and its top. We divide $D^i$ by 18 in the pore, $|z| < 16$. **That
// factor is a choice that sets the size of the current**, so agreement in size with the experiment would prove nothing.

// %%
const [cesium, chloride, kT, vacuum, e] = [2.0561e-9, 2.0321e-9, 4.14e-21, 8.85e-12, 1.6e-19];
show(paper.columns("table-11", { parameter: [cesium, chloride, kT, vacuum, e] }), { only: "table" });

const length = (1e10 * e * e) / (vacuum * kT);
const perCubicAngstrom = 6.022e-4;
// A flux in (m²/s) (mol/L) Å becomes ions a second with 1e20 Å² to the m², and then amperes, and then pA.
const toPicoamperes = 1e20 * perCubicAngstrom * e * 1e12;
const picoamperes = (solution: NernstPlanckSolution) => toPicoamperes * solution.current("z > 0");

function solveChannel(solvent: Subdomain, millivolts: number, drift: DriftScheme, from?: NernstPlanckSolution) {
  const applied = `${(e * millivolts) / (1000 * kT)} * (z + 30) / 60`;
  const ion = (charge: number, D: number) => ({ charge, diffusion: `abs(z) < 16 ? ${D} / 18 : ${D}`, dirichlet: 0.02 });
  const problem = {
    solvent,
    species: [ion(1, cesium), ion(-1, chloride)],
    permittivity: solvent.indicator(80 / length, 2 / length),
    coupling: perCubicAngstrom,
    pointCharges: { points, charges },
    dirichlet: { where: "abs(z) == 30", value: applied },
  };
  return solveNernstPlanck(lagrange(solvent.parent, 1), problem, { drift, start: from ?? { potential: applied } });
}

// %% [markdown]
// ### Three ways to drift
//
// The paper's **algorithm 3** is Galerkin's method, as above. Its **algorithm 4** puts $G_h u$ in place of $\nabla u$ in
// the drift term. We average over solvent cells only, since the field jumps where $\varepsilon$ does.
//
// As a reference we add the **exponentially fitted** scheme of Scharfetter and Gummel. If $K$ is the stiffness matrix,
// it couples the ends $a, b$ of an edge by $K_{ab} B\bigl(q (u_a - u_b)\bigr)$, with $B(t) = t / (e^t - 1)$. It has
// Boltzmann's equilibrium $c = e^{-qu}$ as an exact solution, however steep $u$ is.
//
// The iteration has two aids of ours. The potential equation gets the term $m (|c^1| + |c^2|)(u - u_{\text{old}})$,
// which foresees how the ions will screen a change of $u$, and vanishes in the limit. And algorithms 3 and 4 start from
// the fitted solution. All stop when $u$, $c^1$ and $c^2$ change by less than $10^{-5}$ of their norms.

// %%
function compareSchemes(millivolts: number) {
  const timed = (drift: DriftScheme, from?: NernstPlanckSolution) => {
    const before = process.cpuUsage();
    const solution = solveChannel(fine, millivolts, drift, from);
    return { ...solution, seconds: process.cpuUsage(before).user / 1e6 };
  };
  const fitted = timed("fitted");
  return { fitted, "algorithm-3": timed("galerkin", fitted), "algorithm-4": timed("recovered", fitted) };
}
const voltages = [25, 50, 75, 100, 150, 200, 250, 300, 350, 400];
const runs = new Map((scale === "paper" ? [0, ...voltages] : [100]).map((mV) => [mV, compareSchemes(mV)]));
const at100 = runs.get(100) ?? compareSchemes(100);

// %%
const { potential, concentrations } = at100.fitted;
const closeUp = { section: { y: 0 }, xRange: [-9, 9], yRange: [-22, 22], width: 420, height: 480 } as const;
show(
  [
    plotField(potential, { ...closeUp, colours: "diverging", range: [-10, 10] }),
    plotField(concentrations[0], { ...closeUp, log: true }),
  ],
  {
    title: "The plane y = 0 at 100 mV, by the fitted scheme",
    titles: ["u, in kT/e", "Cations, in mol/L"],
    name: "sections",
  },
);

// %%
// The axis may graze the wall of another structure's pore, and there a curve has a gap.
const onAxis = (field: Field) => lineCut(field, { x: 0, y: 0, z: linspace(-29.5, 29.5, 119) });
const axes = { xLabel: "z (Å)", width: 420 };
show(
  [
    plotLines({ u: onAxis(potential) }, { ...axes, yLabel: "kT/e" }),
    plotLines(
      { "Cs⁺": onAxis(concentrations[0]), "Cl⁻": onAxis(concentrations[1]) },
      { ...axes, yLabel: "mol/L", yLog: true },
    ),
  ],
  { title: "Along the axis", titles: ["The potential", "The concentrations"], name: "axis" },
);

// %% [markdown]
// What we say from here on is about the model peptide; another structure gives other numbers. The colours of $u$ are cut
// off at $\pm 10$, for it is far larger beside the charges. The peptide is neutral, but the negative ends of its dipoles are
// nearer to the axis, and dig a well in the potential. So the pore holds a hundred times the bath's Cs⁺, and almost no Cl⁻.
//
// ### The current
//
// Each scheme conserves its ions, so the current is the same through any cut across the pore. We take $z = 0$. The fitted
// scheme is also run on a grid with about a quarter of the cells.

// %%
type Run = typeof at100;
const column = (measure: (run: Run) => number, rows = voltages) =>
  rows.map((millivolts) => {
    const run = runs.get(millivolts);
    return run ? measure(run) : null;
  });
let last: NernstPlanckSolution | undefined;
const onCoarse = voltages.map((millivolts) => {
  if (scale === "quick" && ![25, 100, 200, 400].includes(millivolts)) return null;
  last = solveChannel(coarse, millivolts, "fitted", last);
  return picoamperes(last);
});
const currents = paper.columns("table-12", {
  "algorithm-3": column((run) => picoamperes(run["algorithm-3"])),
  "algorithm-4": column((run) => picoamperes(run["algorithm-4"])),
  fitted: column((run) => picoamperes(run.fitted)),
  "fitted-coarse": onCoarse,
});
show(currents, { only: "table" });
show([currents], {
  series: ["experiment", "algorithm-3", "algorithm-4", "fitted", "fitted-coarse"],
  titles: [`The current through ${subject}, and the paper's through gramicidin A`],
  yLabel: "pA",
  width: 720,
  name: "current-voltage",
});

// %% [markdown]
// The current grows more slowly than the voltage, though it does not level off as the measured one does. At 100 mV
// algorithm 4 is within 1% of the fitted scheme, and algorithm 3 is 11% above it. But the coarse grid gives 19% less than
// the fine one: **none of these currents has converged in the mesh**. Where they lie near the experiment, that is chance.
//
// ### The iteration

// %%
const seconds = (name: keyof Run) => (scale === "paper" ? column((run) => run[name].seconds) : []);
const costs = paper.columns("table-13", {
  "algorithm-3-sweeps": column((run) => run["algorithm-3"].history.length),
  "algorithm-4-sweeps": column((run) => run["algorithm-4"].history.length),
  "algorithm-3-seconds": seconds("algorithm-3"),
  "algorithm-4-seconds": seconds("algorithm-4"),
});
show(costs, { only: "table" });
const changes = Object.entries(at100).map(([name, { history }]) => [
  name,
  { x: upTo(history.length), y: history.map(({ relative }) => relative) },
]);
show(plotLines(Object.fromEntries(changes), { xLabel: "sweep", yLabel: "relative change", yLog: true }), {
  title: "Gummel's iteration at 100 mV",
  name: "sweeps",
});

// %% [markdown]
// At 100 mV averaging saves sweeps here too, 7 against 10, but far from the paper's factors of 5 to 35. **The saving does
// not last:** at paper scale algorithm 4 takes more sweeps from 250 mV on, up to 35 against 11. The fitted scheme's count
// is not comparable, as it has the cold start.
//
// ### Do the two algorithms agree?

// %%
const quantities: Record<string, (solution: NernstPlanckSolution) => Field> = {
  "table-14": (solution) => solution.concentrations[0],
  "table-15": (solution) => solution.concentrations[1],
  "table-16": (solution) => solution.potential,
};
for (const [id, of] of Object.entries(quantities)) {
  const gap = (norm: "max" | "l2") =>
    column(
      (run) => valueError(of(run["algorithm-4"]), of(run["algorithm-3"]), { norm, relative: true }),
      voltages.slice(0, 6),
    );
  show(paper.columns(id, { max: gap("max"), l2: gap("l2") }), { only: "table" });
}

// %%
const symptoms = [...runs].flatMap(([millivolts, run]) =>
  Object.entries(millivolts === 0 || millivolts === 100 ? run : {}).map(([scheme, solution]) => ({
    millivolts,
    scheme,
    "current (pA)": Number(picoamperes(solution).toFixed(4)),
    "of which Cl⁻": Number((-toPicoamperes * solution.fluxes("z > 0")[1]).toFixed(4)),
    "least Cs⁺ (mol/L)": solution.concentrations[0].values.reduce((a, b) => Math.min(a, b)),
    "most Cs⁺ (mol/L)": solution.concentrations[0].values.reduce((a, b) => Math.max(a, b)),
  })),
);
show(symptoms, { title: "What to distrust (our addition)", name: "symptoms" });

// %% [markdown]
// Our two algorithms nearly agree on the potential. Their concentrations are far apart, as they are in the
// paper. The cause is at the wall of the pore, where $u$ changes by many $kT/e$ along one edge.
// There Galerkin's method oscillates, down to $-205$ mol/L. Averaging damps that, but does not keep the sign. The fitted
// scheme does, and instead piles up over 500 mol/L at a single vertex, since nothing gives our ions a size.
//
// The paper scale also solves at 0 mV, where no current should flow. Algorithm 3 then gives 0.14 pA, algorithm 4 gives
// $-0.003$ pA, and the fitted scheme $-0.0005$ pA. That last trace is the model's: the baths are also held at 0.02 mol/L on
// the sides of the box, where the peptide's potential is not quite zero.
//
// ## Where we differ from the paper
//
// **Near the printed digits:** tables 1 to 5 and 7 to 10. Seven of their 20 columns are within 1% and the others within 5%;
// we know of no quadrature that closes the gap. **In rate only:** table 6. **Not reproduced:** tables 12 to 16, for the
// reasons given above.
//
// Our channel shows that a neutral pore can select cations, that its current grows more slowly than the voltage, and that
// the averaged field tames Galerkin's method. It does not show the current of gramicidin A, that averaging always shortens
// the iteration, or that either algorithm is accurate on this mesh.
//
// **Our corrections:**
//
// - Equations (64) and (65) lack the minus sign before the divergence, which algorithms 1 and 2 have.
// - Algorithm 2 prints $\operatorname{sech}$ for $\operatorname{sech}^2$.
// - Table 2 has 1.06 for 1.09, and table 8 has 9.01e-1 for 9.10e-1. The first recovered order of table 5 is 0.54, not 0.59.
// - The headings $\nabla G_h p$ of tables 9 and 10 mean $G_h p$.
// - Condition (77) puts the same voltage on both ends of the box, which would drive no current. We ground the bottom.
// - Table 11 seems to exchange the radii of Cs⁺ and Cl⁻.
//
// **Our choices:**
//
// - Kuhn's tetrahedra, a rule of degree 5, and $\alpha$ taken from the last sweep.
// - In the channel: the peptide, the grids, the shape of the membrane, $\psi = 0$, the factor 18, the fitted scheme, and
//   the iteration's extra term, start and tolerance.
// - The atoms' charges are point loads. The paper splits off their singular potential, but its equation (72) then lacks the
//   term at the interface by which they act. So our table 16 compares the whole potential, and the paper's only a part.
//
// ## Things to try
//
// 1. Measure the recovered error of example 5.2 inside and at the boundary apart, with `{ norm: "max", where }`. Does `ppr`
//    in place of `simpleAverage` win back the order that the boundary takes?
// 2. Hold the baths on the top and the bottom alone, and run `compareSchemes(0)`. Which scheme gives no current, and why?
//    Set the negative concentrations against the largest change of $u$ along an edge of the solvent.
// 3. Scale the charges of the atoms from 0 to 1, and plot the share of the current that the cations carry, from
//    `solution.fluxes`. Then lean the oxygens outwards.
// 4. Pass `stabilize: false` in `solveChannel`, on the coarse grid. Compare the size of the box with the Debye length in the
//    pore.
