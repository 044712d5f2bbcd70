// %% [markdown]
// # Your own mesh
//
// From a Gmsh file to a solution, an estimate of its error, and a better mesh. No exact solution is known here, as with
// most problems of your own: the recovered gradient takes its place.
//
// To use another file, change `path` and the names of the groups in section 2.

// %% tags=["parameters"]
const path = "meshes/bracket.msh";

// %%
import { mkdtempSync } from "node:fs";
import { tmpdir } from "node:os";
import { join } from "node:path";
import {
  adapt,
  cellsIn,
  convergence,
  dot,
  errorIndicators,
  type Field,
  integrate,
  lagrange,
  lineCut,
  loadMesh,
  type Mesh,
  plotLines,
  ppr,
  recoverByRegion,
  refine,
  saveMesh,
  show,
  solveElliptic,
  totalEstimate,
} from "superconvergence";

// %% [markdown]
// ## 1. Read the file
//
// `loadMesh` tells the format from the contents: Gmsh, VTK, Medit, FreeFEM, a scanner's surface or a table of points. This
// file was made from [bracket.geo](meshes/bracket.geo), with curved triangles of second order. Its physical groups become
// the `regions` and the `boundaries` of the mesh.

// %%
const { mesh } = loadMesh(path);
const nodesOn = (name: string) => [...(mesh.boundaries.get(name) ?? [])].flatMap((facet) => mesh.facetVertices(facet));
show(mesh, {
  title: `${mesh.cellCount} cells`,
  highlight: Object.fromEntries(mesh.regions),
  points: Object.fromEntries(
    [...mesh.boundaries.keys()].map((name) => [name, nodesOn(name).map((v) => mesh.vertex(v))]),
  ),
});

// %% [markdown]
// ## 2. Solve
//
// The bracket conducts heat, $-\nabla \cdot (a \nabla u) = 0$. Its top is held at 100 degrees and the bolt hole at 20, and
// no heat crosses the other sides. Copper conducts eight times as well as steel. The names of the groups say all this.

// %%
const problem = {
  regions: { steel: { diffusion: 1 }, copper: { diffusion: 8 } },
  dirichlet: [
    { where: "top", value: 100 },
    { where: "bolt hole", value: 20 },
  ],
};
const solve = (on: Mesh) => solveElliptic(lagrange(on, 1), problem);
const uh = solve(mesh);
show([uh, recoverByRegion(uh)], { titles: ["The temperature", "The length of its recovered gradient"] });

// %% [markdown]
// ## 3. Keep the jump
//
// The flux $a \nabla u \cdot n$ is continuous across the rim of the insert, so the gradient is not. Plain `ppr` fits one
// polynomial across the rim and smears that jump. `recoverByRegion` keeps every patch inside one material.

// %%
const y = Array.from({ length: 300 }, (_, i) => 0.5 + (1.2 * (i + 0.5)) / 300);
const line = { x: 0.5, y };
const finer = solve(refine(mesh));
const [smeared, sharp, fine] = [
  ppr(finer),
  recoverByRegion(finer),
  solveElliptic(lagrange(refine(mesh, 2), 2), problem),
];
const curves = {
  "P2 on a finer mesh": lineCut(fine, line, { derivative: "y" }),
  ppr: lineCut(smeared, line, { component: 1 }),
  recoverByRegion: lineCut(sharp, line, { component: 1 }),
};
show(
  plotLines(curves, {
    title: "∂u/∂y along x = 0.5, after one refinement",
    xLabel: "y",
    shaded: { copper: [0.8, 1.4] },
    width: 640,
  }),
);

// %% [markdown]
// ## 4. Estimate the error
//
// Where the recovered gradient $G_h u_h$ is much better than $\nabla u_h$, their difference is nearly the error. So each
// cell gets the indicator $\eta_T = \|G_h u_h - \nabla u_h\|_{L^2(T)}$. A smeared jump would count as error, and the mesh
// would be refined along the rim for nothing.

// %%
const indicatorsOf = (u: Field) => errorIndicators(u, recoverByRegion(u));
const both = [errorIndicators(uh, ppr(uh)), indicatorsOf(uh)];
const range: [number, number] = [0, Math.max(...both[0], ...both[1])];
show(
  both.map((values) => ({ mesh, values })),
  { titles: ["Indicators from ppr", "Indicators by region"], range },
);

// %% [markdown]
// ## 5. Adapt
//
// `adapt` solves, estimates, and bisects the cells that hold most of the error, over and over. The new cells inherit their
// groups and follow the curved sides.

// %%
const run = adapt(
  mesh,
  (current) => {
    const solution = solve(current);
    return { solution, indicators: indicatorsOf(solution) };
  },
  { maxDofs: 15_000 },
);
const uniform = convergence([0, 1, 2, 3], (times) => {
  const solution = solve(refine(mesh, times));
  return { dofs: solution.space.dofCount, estimator: totalEstimate(indicatorsOf(solution)) };
});
const shown = run.steps.find(({ dofs }) => dofs > 1500) ?? run.last;
show(shown.mesh, { title: `The adapted mesh with ${shown.dofs} unknowns` });
show([uniform, run.study], {
  titles: ["Uniform refinement", "Adaptive refinement"],
});

// %% [markdown]
// The mesh gathers at the re-entrant corner, where the gradient is infinite. Adaptive refinement has the best order that
// linear elements allow, $N^{-1/2}$ for $N$ unknowns. Uniform refinement slides towards $N^{-1/3}$.
//
// **Can the estimate be trusted?** There is a check that needs no exact solution. For this problem the energy
// $E(v) = \int a |\nabla v|^2$ of a Galerkin solution exceeds the true energy by exactly the squared error in the energy
// norm. We take the true energy from quadratic elements on the last mesh, and weight the indicators by $a$ to match.

// %%
const conductivities = Object.entries(problem.regions).map(([where, { diffusion }]) => ({ where, diffusion }));
const overRegions = (part: (where: string) => number) =>
  conductivities.reduce((sum, { where, diffusion }) => sum + diffusion * part(where), 0);
const energy = (u: Field) =>
  overRegions((where) =>
    integrate(u.mesh, (at) => dot(at.gradient(u), at.gradient(u)), { where, quadratureDegree: 4 }),
  );
const trueEnergy = energy(solveElliptic(lagrange(run.last.mesh, 2), problem));
const rows = run.steps
  .filter((_, step) => step % 4 === 0)
  .map(({ mesh, solution, indicators, dofs }) => {
    const error = Math.sqrt(energy(solution) - trueEnergy);
    const estimate = Math.sqrt(
      overRegions((where) => cellsIn(mesh, where).reduce((sum, cell) => sum + indicators[cell] ** 2, 0)),
    );
    return { unknowns: dofs, error, estimate, "estimate / error": estimate / error };
  });
show(rows, { title: "The error in the energy norm, and its estimate" });

// %% [markdown]
// The estimate is 14% too large on the first mesh, and within about 1% from a thousand unknowns on.
//
// ## 6. Save
//
// `saveMesh` writes VTU for ParaView, Gmsh's format, or CSV, by the extension. The groups are saved too, and a plain array
// is one value for each cell. Here the file goes to a temporary folder; give a path of your own to keep it.

// %%
const saved = join(mkdtempSync(join(tmpdir(), "bracket-")), "adapted.msh");
const { solution, indicators } = run.last;
saveMesh(run.last.mesh, saved, { temperature: solution, gradient: recoverByRegion(solution), indicator: indicators });

const result = loadMesh(saved);
console.log(result.fields, result.cellFields, [...result.mesh.regions.keys()], [...result.mesh.boundaries.keys()]);

// %% [markdown]
// ## A result from another program
//
// A file with a field in it needs no solve. `loadMesh("result.vtu").field("temperature")` is a field like `uh`, and
// sections 3 and 4 apply to it as they are. The command line does the same, and can write a report:
//
// ```sh
// superconv info result.vtu
// superconv recover result.vtu --field temperature --by-region --out recovered.vtu --out report.html
// ```
//
// ## Things to try
//
// - Adapt with `errorIndicators(u)` in `indicatorsOf`. Where do the cells go, and what does the table say?
// - Solve with `lagrange(on, 2)`. What order does the adaptive run reach now?
// - Heat the insert: give `copper` a `source`. The check by energy then needs $E(v) - 2 \int f v$.
