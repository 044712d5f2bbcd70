import { ConvergenceError, SingularMatrixError } from "../linalg/errors";
import type { SparseMatrix } from "../linalg/sparse";
import { requireSome, type Selection } from "../mesh/region";
import { requireInteger, requireKnownKeys, requirePositive } from "../numeric/checks";
import type { Scalar } from "../numeric/formula/formula";
import { reportProgress } from "../numeric/progress";
import { Field, interpolate } from "../space/field";
import { dot } from "../space/form";
import { lagrange, nodesIn, type Space } from "../space/space";
import type { SolveOptions } from "../space/system";
import { type DriftOptions, driftScheme, requireLinearSimplices } from "./drift-diffusion";
import {
  massMatrix,
  type NernstPlanckProblem,
  PotentialEquation,
  Solvent,
  SpeciesEquation,
} from "./nernst-planck-equations";
import { SOLVE_OPTIONS } from "./options";

const PROGRESS_LABEL = "Gummel iteration";

/** How much one sweep changed the solution, in the L2 norm. */
export interface GummelSweep {
  /** The change of the potential. */
  readonly potential: number;
  /** The change of each concentration. */
  readonly concentrations: readonly number[];
  /** The largest of these, each over the norm of its new field. A potential counts as at least 1, which is kT/e. */
  readonly relative: number;
}

/** The settings of `solveNernstPlanck`: the drift scheme and the iteration. */
export interface NernstPlanckOptions extends DriftOptions {
  /** Whether Poisson's equation foresees the screening by the ions. It does not change the limit. By default it does. */
  stabilize?: boolean;
  /** An earlier solution, or first guesses. By default, what the Dirichlet data give without charges or sources. */
  start?: { potential?: Scalar | Field; concentrations?: readonly (Scalar | Field)[] };
  /** The iteration stops when the `relative` change of a sweep is at most this; by default 1e-5. */
  tolerance?: number;
  /** Your own test in place of that one. */
  stop?: (sweep: GummelSweep) => boolean;
  /** The iteration fails after this many sweeps; by default 100. */
  maxSweeps?: number;
  /** The settings of the linear solves. Multigrid's tolerance is by default 1e-5 times that of the iteration. */
  linearSolver?: Omit<SolveOptions, "analysis">;
}

/** The result of `solveNernstPlanck`. */
export interface NernstPlanckSolution {
  /** u, on the whole mesh, in units of kT/e. */
  readonly potential: Field;
  /** One for each species, on the mesh of the solvent. */
  readonly concentrations: readonly Field[];
  /** What each sweep changed. */
  readonly history: readonly GummelSweep[];
  /** How much of each species flows from the solvent's nodes in a region to its other nodes. The scheme conserves it. */
  fluxes(from: Selection): number[];
  /** The sum of those fluxes times their charges: the current through the cut round the region. */
  current(from: Selection): number;
}

/** A Gummel iteration that did not settle. */
export class GummelError extends ConvergenceError {
  /** Always "GummelError". */
  override name = "GummelError";

  /** The sweeps that were completed. */
  readonly history: readonly GummelSweep[];

  /** @internal */
  constructor(
    cause: string,
    history: readonly GummelSweep[],
    { stabilize = true, drift = "fitted" }: NernstPlanckOptions,
  ) {
    const changes = history.slice(-5).map(({ relative }) => relative);
    const isFalling = changes.length > 1 && changes.every((change, k) => k === 0 || change < changes[k - 1]);
    const remedies = [
      isFalling && "raise maxSweeps",
      !stabilize && "set stabilize: true",
      drift !== "fitted" && 'start from the solution with drift: "fitted"',
      "raise the voltage or the charges in steps, with each solution as the next start",
    ].filter(Boolean);
    const record = changes.map((change) => change.toExponential(1)).join(", ");
    super(
      `Gummel's iteration ${cause}${record && `; its last relative changes were ${record}`}; ${remedies.join(", or ")}`,
    );
    this.history = history;
  }
}

function startingField(space: Space, guess: Scalar | Field, what: string): Field {
  const field = guess instanceof Field ? guess : interpolate(space, guess);
  if (field.mesh === space.mesh && field.space.cellDofs === space.cellDofs && field.shape.length === 0) return field;
  throw new Error(
    `${what} to start from must be a scalar in the linear elements of the same mesh and the same solvent`,
  );
}

/** The L2 norm of a step, and that over the norm of where it ends, which counts as at least `least`. */
function measureStep(mass: SparseMatrix, from: Field, to: Field, least: number = 0): [number, number] {
  const norm = ({ values }: Field): number => Math.sqrt(dot(values, mass.apply(values)));
  const change = norm(to.minus(from));
  return [change, change === 0 ? 0 : change / Math.max(norm(to), least)];
}

function checkInput(space: Space, problem: NernstPlanckProblem, options: NernstPlanckOptions): void {
  requireLinearSimplices(space);
  const parts = ["species", "dirichlet", "permittivity", "source", "pointCharges", "coupling", "solvent"];
  requireKnownKeys("part of the problem", problem, parts);
  const settings = ["drift", "recovery", "stabilize", "start", "tolerance", "stop", "maxSweeps", "linearSolver"];
  requireKnownKeys("option", options, settings);
  // An earlier solution serves as it is, with whatever its owner has added to it.
  const { start = {} } = options;
  if (!Object.hasOwn(start, "history")) requireKnownKeys("part of the start", start, ["potential", "concentrations"]);
  requireKnownKeys("option of the linear solver", options.linearSolver ?? {}, SOLVE_OPTIONS);
  const { species, solvent } = problem;
  if (!Array.isArray(species) || species.length === 0) {
    throw new Error("the problem needs a list of species, such as [{ charge: 1, dirichlet: 0.1 }]");
  }
  if (solvent !== undefined && solvent.parent !== space.mesh) {
    throw new Error("the solvent must be a part of the space's mesh; make it with subdomain(space.mesh, where)");
  }
  const guesses = options.start?.concentrations?.length ?? species.length;
  if (guesses !== species.length)
    throw new Error(`the start has ${guesses} concentrations for ${species.length} species`);
}

/**
 * Solves the steady Poisson-Nernst-Planck equations with linear elements by Gummel's iteration: each sweep solves for
 * the potential, and then for each species in it. Throws a `GummelError` if that does not settle.
 *
 * @example solveNernstPlanck(lagrange(mesh), { dirichlet: "4*x", species: [1, -1].map((charge) => ({ charge, dirichlet: 1 })) })
 */
export function solveNernstPlanck(
  space: Space,
  problem: NernstPlanckProblem,
  options: NernstPlanckOptions = {},
): NernstPlanckSolution {
  checkInput(space, problem, options);
  const { stabilize = true, start = {}, tolerance = 1e-5, maxSweeps = 100 } = options;
  const { stop = ({ relative }) => relative <= tolerance } = options;
  requirePositive("the tolerance", tolerance);
  requireInteger("maxSweeps", maxSweeps, 1);
  const scheme = driftScheme(options);
  const linear = { tolerance: Math.max(1e-5 * tolerance, 1e-13), ...options.linearSolver };

  const solvent = new Solvent(problem.solvent ? lagrange(problem.solvent.mesh) : space, problem.solvent);
  const ions = problem.species.map((species, i) => new SpeciesEquation(solvent, species, `species ${i}`, linear));
  const poisson = new PotentialEquation(space, solvent, problem, linear);
  const mass = problem.solvent ? massMatrix(space) : solvent.mass;
  const normOfOne = Math.sqrt(mass.values.reduce((sum, entry) => sum + entry));

  let potential = startingField(space, start.potential ?? poisson.uncharged(), "the potential");
  const concentrations = ions.map((ion, i) =>
    startingField(solvent.space, solvent.restrict(start.concentrations?.[i] ?? ion.atRest()), `concentration ${i}`),
  );
  // Each species' matrix times its concentration, before the Dirichlet rows are taken out: what leaves each node.
  const outflows: Float64Array[] = [];
  const sweep = (): GummelSweep => {
    const last = potential;
    potential = stabilize ? poisson.solveStabilized(concentrations, last) : poisson.solve(concentrations, last);
    const matrixOf = scheme(solvent.restrict(potential));
    const steps = ions.map((ion, i) => {
      const before = concentrations[i];
      const matrix = matrixOf(ion.carrier, before);
      concentrations[i] = ion.solve(matrix, before);
      outflows[i] = matrix.apply(concentrations[i].values);
      return measureStep(solvent.mass, before, concentrations[i]);
    });
    const [change, relative] = measureStep(mass, last, potential, normOfOne);
    return {
      potential: change,
      concentrations: steps.map((step) => step[0]),
      relative: Math.max(relative, ...steps.map((step) => step[1])),
    };
  };

  const history: GummelSweep[] = [];
  const fail = (cause: string): never => {
    reportProgress(PROGRESS_LABEL, 1);
    throw new GummelError(cause, history, options);
  };
  for (let relative = 1; ; ) {
    reportProgress(PROGRESS_LABEL, Math.max(0, Math.min(0.99, Math.log(relative) / Math.log(tolerance) || 0)));
    try {
      history.push(sweep());
    } catch (error) {
      if (!(error instanceof SingularMatrixError || error instanceof ConvergenceError)) throw error;
      fail(`broke down in sweep ${history.length + 1}, where ${error.message.split(";")[0]}`);
    }
    const latest = history[history.length - 1];
    relative = latest.relative;
    if (!Number.isFinite(latest.concentrations.reduce((sum, change) => sum + change, latest.potential))) {
      fail(`overflowed in sweep ${history.length}`);
    }
    if (stop(latest)) break;
    if (history.length === maxSweeps) fail(`has not settled after ${maxSweeps} sweeps`);
  }
  reportProgress(PROGRESS_LABEL, 1);

  return solutionOf(
    { potential, concentrations, history },
    outflows,
    problem.species.map(({ charge }) => charge),
  );
}

/** Apart from the iteration, so that a solution does not keep its matrices and factors alive. */
function solutionOf(
  fields: Omit<NernstPlanckSolution, "fluxes" | "current">,
  outflows: readonly Float64Array[],
  charges: readonly number[],
): NernstPlanckSolution {
  const { space } = fields.concentrations[0];
  const fluxes = (from: Selection): number[] => {
    const nodes = requireSome(nodesIn(space, from), "node of the solvent");
    if (nodes.length === space.dofCount) throw new Error("the region holds the whole solvent; give one side of a cut");
    return outflows.map((outflow) => nodes.reduce((sum, node) => sum + outflow[node], 0));
  };
  return { ...fields, fluxes, current: (from) => dot(charges, fluxes(from)) };
}
