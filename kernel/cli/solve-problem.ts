// The problem that the options of `superconv solve` describe, and its equations on each mesh.
import { quote } from "../../lib/io/text";
import { dataOf, Mesh } from "../../lib/mesh/mesh";
import { piecesOfRegions } from "../../lib/recovery/by-region";
import { type Eigenmodes, eigenmodes } from "../../lib/solver/eigenmodes";
import { ellipticForms, requireOneSolution } from "../../lib/solver/elliptic-forms";
import { type EllipticProblem, type ManufacturedProblem, manufactured } from "../../lib/solver/problem";
import { accurateDegree, assembleVector, integrate } from "../../lib/space/assemble";
import { Field } from "../../lib/space/field";
import { dot } from "../../lib/space/form";
import type { FormPoint } from "../../lib/space/form-point";
import { errorNorms, gradientError, valueError } from "../../lib/space/norms";
import { Space } from "../../lib/space/space";
import { LinearSystem } from "../../lib/space/system";
import { positionField } from "../measures";
import { type Arguments, UsageError } from "./command";
import { type Piecewise, readPiecewise } from "./solve-parts";

const IN_CELLS = ["diffusion", "reaction", "source"] as const;
const ON_FACETS = ["dirichlet", "neumann"] as const;

/** The data by option, and what follows from `--exact`. */
export interface Problem extends Record<(typeof IN_CELLS | typeof ON_FACETS)[number], Piecewise> {
  exact?: ManufacturedProblem;
  /** Whether the load is the weak form of `exact`, which needs no derivative of the surface or of a coefficient. */
  isWeak: boolean;
}

/** Refuses options that contradict each other, or that say too little. */
export function checkProblemOptions(args: Arguments): void {
  const given = (...names: string[]): string | undefined => names.find((name) => args.flag(name));
  if (given("eigenpairs")) {
    const stray = given("exact", "source", "solver");
    if (stray) throw new UsageError(`--eigenpairs takes no --${stray}; leave one of them out`);
  } else if (!given("exact", "source", ...ON_FACETS)) {
    throw new UsageError(
      'give the solution with --exact "sin(pi*x)*sin(pi*y)", or the data with --source and --dirichlet',
    );
  }
  if (given("exact") && given("source", ...ON_FACETS)) {
    throw new UsageError(
      "--exact gives the source and the boundary data, so leave out --source, --dirichlet and --neumann",
    );
  }
}

/** The problem that the options describe, with its names checked against the mesh. */
export function readProblem(args: Arguments, mesh: Mesh): Problem {
  const [diffusion, reaction, source] = IN_CELLS.map((option) => readPiecewise(args, option, mesh, "regions"));
  const [dirichlet, neumann] = ON_FACETS.map((option) => readPiecewise(args, option, mesh, "boundaries"));
  if (dirichlet.rest !== undefined && neumann.rest !== undefined) {
    throw new UsageError("--dirichlet and --neumann both claim the rest of the boundary; give one as NAME=FORMULA");
  }
  for (const name of [...dirichlet.named.keys(), ...neumann.named.keys()]) {
    if (dirichlet.named.has(name) && neumann.named.has(name)) {
      throw new UsageError(`${quote(name)} has both --dirichlet and --neumann; keep one`);
    }
    if (mesh.boundaries.get(name)?.some((facet) => mesh.twinOf(facet) >= 0)) {
      throw new Error(`${quote(name)} runs through the inside of the mesh, and a condition holds on its boundary only`);
    }
  }
  const condition = ON_FACETS.find((option) => args.flag(option));
  if (condition && mesh.boundaryFacets.length === 0) {
    throw new Error(`the surface is closed, so it has no boundary; leave out --${condition}`);
  }
  const isWeak = mesh.dim < mesh.spaceDim || diffusion.named.size + reaction.named.size > 0;
  const u = args.text("exact");
  const exact =
    u === undefined ? u : manufactured(u, isWeak ? {} : { diffusion: diffusion.rest, reaction: reaction.rest });
  return { diffusion, reaction, source, dirichlet, neumann, exact, isWeak };
}

/** The boundary conditions. What has none is held at zero, unless a Dirichlet part is named: then it is free of flux. */
function conditionsOn(mesh: Mesh, { dirichlet, neumann, exact }: Problem): EllipticProblem {
  if (exact) return { dirichlet: exact.exact };
  const named = (data: Piecewise): { where: Int32Array; value: string }[] =>
    Array.from(data.named, ([name, value]) => ({ where: mesh.boundaries.get(name) as Int32Array, value }));
  const [fixed, natural] = [named(dirichlet), named(neumann)];
  const taken = new Set([...fixed, ...natural].flatMap(({ where }) => [...where]));
  const where = mesh.boundaryFacets.filter((facet) => !taken.has(facet));
  if (where.length > 0) {
    if (neumann.rest !== undefined) natural.push({ where, value: neumann.rest });
    else if (dirichlet.rest !== undefined || fixed.length === 0) fixed.unshift({ where, value: dirichlet.rest ?? "0" });
  }
  return { dirichlet: fixed, neumann: natural };
}

/**
 * The problem as the library takes it, and the space to assemble it in. There a cell has one material, whereas here each
 * option has regions of its own, which may overlap. So they are cut into pieces, which a copy of the mesh names.
 */
function pose(space: Space, problem: Problem): [Space, EllipticProblem] {
  const { mesh } = space;
  if (problem.exact && !problem.isWeak) return [space, problem.exact];
  const materialAt = (cell?: number): EllipticProblem =>
    Object.fromEntries(
      IN_CELLS.flatMap((option) => {
        const { named, rest } = problem[option];
        const last = [...named].filter(([name]) => mesh.regions.get(name)?.includes(cell ?? -1)).at(-1);
        const formula = last?.[1] ?? rest;
        return formula === undefined ? [] : [[option, formula]];
      }),
    );
  const whole = { ...materialAt(), ...conditionsOn(mesh, problem) };
  const names = new Set(IN_CELLS.flatMap((option) => [...problem[option].named.keys()]));
  if (names.size === 0) return [space, whole];
  const pieces = piecesOfRegions(mesh, [...names]).map(({ cells }, k) => [`piece ${k}`, cells] as const);
  const regions = Object.fromEntries(pieces.map(([name, cells]) => [name, materialAt(cells[0])]));
  return [new Space(new Mesh({ ...dataOf(mesh), regions: pieces }), space.element), { ...whole, regions }];
}

/** The gradient of the exact solution at a point; on a surface, its part along the cell. */
function exactGradient(mesh: Mesh, { gradient }: ManufacturedProblem): (at: FormPoint) => Float64Array {
  const entries = gradient.slice(0, mesh.spaceDim);
  if (mesh.dim === mesh.spaceDim) return (at) => at.vector(entries);
  const [position, along] = [positionField(mesh), new Float64Array(3)];
  return (at) => {
    const projection = at.gradient(position);
    const whole = at.vector(entries);
    for (let i = 0; i < 3; i++) {
      along[i] = projection[3 * i] * whole[0] + projection[3 * i + 1] * whole[1] + projection[3 * i + 2] * whole[2];
    }
    return along;
  };
}

/** The Galerkin equations. Where they leave a constant free, the mean is that of the exact solution, or zero. */
export function assemble(space: Space, problem: Problem): LinearSystem {
  const [posedSpace, posed] = pose(space, problem);
  const { mesh } = posedSpace;
  const { exact } = problem;
  const forms = ellipticForms(posedSpace, posed, {});
  let { load } = forms;
  if (exact && problem.isWeak) {
    const gradient = exactGradient(mesh, exact);
    const materials = posed.regions ? Object.entries(posed.regions) : [[undefined, posed] as const];
    for (const [where, { reaction = 0 }] of materials) {
      const part = assembleVector(
        posedSpace,
        (v, at) => forms.diffusive(at, gradient(at), v.grad) + at.value(reaction) * at.value(exact.exact) * v.value,
        { where },
      );
      load = load.map((entry, i) => entry + part[i]);
    }
  }
  const exactMean = (): number => (exact ? integrate(mesh, exact.exact) / integrate(mesh, 1) : 0);
  const mean = forms.floating ? exactMean() : undefined;
  requireOneSolution(forms, { mean });
  const { matrix, dirichlet, symmetric } = forms;
  return new LinearSystem(space, matrix, load, { dirichlet, mean, symmetric: symmetric || undefined });
}

/** The lowest eigenvalues of the problem's operator, with their modes. */
export function lowestModes(space: Space, problem: Problem, count: number): Eigenmodes {
  const [posedSpace, posed] = pose(space, problem);
  const { values, modes } = eigenmodes(posedSpace, { ...posed, count });
  return { values, modes: modes.map((mode) => new Field(space, mode.values)) };
}

/** The L2 distance of a solution's gradient, or of a recovered one, from the exact gradient along the mesh. */
export function exactGradientError(field: Field, exact: ManufacturedProblem): number {
  const { mesh, shape, space } = field;
  if (mesh.dim === mesh.spaceDim) return gradientError(field, exact);
  const [gradient, gap] = [exactGradient(mesh, exact), new Float64Array(3)];
  const square = (at: FormPoint): number => {
    const found = shape.length === 0 ? at.gradient(field) : at.vector(field);
    const wanted = gradient(at);
    for (let i = 0; i < 3; i++) gap[i] = found[i] - wanted[i];
    return dot(gap, gap);
  };
  return Math.sqrt(integrate(mesh, square, { quadratureDegree: accurateDegree(space) }));
}

/** The errors of a solution in L2 and in the H1 seminorm. */
export function solutionErrors(uh: Field, exact: ManufacturedProblem): { l2: number; h1: number } {
  if (uh.mesh.dim === uh.mesh.spaceDim) return errorNorms(uh, exact);
  return { l2: valueError(uh, exact), h1: exactGradientError(uh, exact) };
}
