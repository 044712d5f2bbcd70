import type { Circulant } from "../../linalg/circulant";
import { choose, requireKnownKeys } from "../../numeric/checks";
import { Field } from "../../space/field";
import { gradientError, valueError } from "../../space/norms";
import type { Space } from "../../space/space";
import { requireDiscontinuous } from "../discontinuous";
import { type Evolution, type EvolveOptions, evolve } from "../time/evolve";
import { evolveExactly } from "../time/exact";
import { requireOptions } from "../time/run";
import { periodicScheme } from "./periodic";
import { forcingOf, initialState, type WaveProblem } from "./problem";
import { checkedPenalties, type FluxFacets, type WavePenalties, waveScheme } from "./scheme";

/** The settings of `solveWave`: the penalties, and the steps as in `evolve`. */
export interface WaveOptions
  extends WavePenalties,
    Pick<EvolveOptions, "time" | "step" | "steps" | "method" | "order" | "snapshots" | "checkStability"> {
  /** The degree of the rule for the source; by default 2k + 3. */
  quadratureDegree?: number;
}

/** A wave at one time. */
export interface WaveState {
  /** The time that it belongs to. */
  readonly time: number;
  /** The displacement. */
  readonly u: Field;
  /** The velocity, which approximates u_t. */
  readonly v: Field;
}

/** The wave at the final time. */
export interface WaveSolution extends WaveState {
  /** The length of the steps that were taken; 0 on a periodic mesh. */
  readonly step: number;
  /** The number of time steps; 0 on a periodic mesh, which needs none. */
  readonly steps: number;
  /** The solution at the times that the option `snapshots` asked for. */
  readonly snapshots: readonly WaveState[];
}

const PENALTIES = ["velocityPenalty", "displacementPenalty"];
const STEPPING = ["step", "steps", "method", "order", "checkStability"];
const OPTIONS = ["time", "snapshots", "quadratureDegree", ...PENALTIES, ...STEPPING];

type WaveEvolution = (space: Space, problem: WaveProblem, options: WaveOptions) => Evolution;

function bySteps(over: FluxFacets): WaveEvolution {
  return (space, problem, { velocityPenalty, displacementPenalty, quadratureDegree, ...stepping }) => {
    const scheme = waveScheme(space, over, checkedPenalties(space, { velocityPenalty, displacementPenalty }));
    const forcing = forcingOf(space, problem, scheme.inverseM, quadratureDegree);
    return evolve(scheme, initialState(space, problem), { ...stepping, forcing });
  };
}

const byFourier: WaveEvolution = (space, problem, options) => {
  const stray = Object.entries(options).find(([name, value]) => STEPPING.includes(name) && value !== undefined);
  if (stray) throw new Error(`a periodic wave is evolved exactly, with no steps; leave out the option ${stray[0]}`);
  const { operator, inverseM } = periodicScheme(space, checkedPenalties(space, options));
  const forcing = forcingOf(space, problem, inverseM, options.quadratureDegree);
  if (forcing && "at" in forcing) {
    throw new Error("the source of a periodic wave cannot be any formula in t; give { amplitude, frequency, phase }");
  }
  const { time, snapshots } = options;
  if (time === undefined) throw new Error("give the final time, as in { time: 1 }");
  return { ...evolveExactly(operator, initialState(space, problem), { time, snapshots, forcing }), step: 0, steps: 0 };
};

const EVOLUTIONS = { dirichlet: bySteps("facets"), neumann: bySteps("interior-facets"), periodic: byFourier };

/**
 * The operator L of the method on a periodic uniform mesh, in (u, v)' = L (u, v). Its symbol and its eigenvalues show
 * the method's dispersion, damping and stiffness.
 *
 * @example periodicWaveOperator(discontinuous(squareMesh(8, "quadrilateral"), 2)).eigenvaluesAt([0.5, 0])
 */
export function periodicWaveOperator(space: Space, options: WavePenalties = {}): Circulant {
  requireDiscontinuous(space, "a wave", 1);
  requireKnownKeys("option", options, PENALTIES);
  return periodicScheme(space, checkedPenalties(space, options)).operator;
}

/**
 * Solves u_tt - Δu = f by the energy-based discontinuous Galerkin method (Appelö and Hagstrom, 2015), with penalties on
 * the jumps of u_t and of u. A periodic problem is evolved exactly in time, by Fourier's method; others take steps.
 *
 * @example solveWave(discontinuous(squareMesh(8, "quadrilateral"), 2), { initial: "sin(pi*x) * sin(pi*y)" }, { time: 1 }).u
 */
export function solveWave(space: Space, problem: WaveProblem, options: WaveOptions): WaveSolution {
  requireDiscontinuous(space, "a wave", 1);
  requireKnownKeys("part of a wave problem", problem, ["initial", "initialVelocity", "source", "boundary"]);
  requireOptions(options, OPTIONS);
  const { boundary = "dirichlet" } = problem;
  const { u, time, step, steps, snapshots } = choose("boundary", boundary, EVOLUTIONS)(space, problem, options);
  const stateAt = (time: number, values: Float64Array): WaveState => ({
    time,
    u: new Field(space, values.subarray(0, space.dofCount)),
    v: new Field(space, values.subarray(space.dofCount)),
  });
  return { ...stateAt(time, u), step, steps, snapshots: snapshots.map((shot) => stateAt(shot.time, shot.u)) };
}

/** The energy (‖∇u‖² + ‖v‖²) / 2 of a solution or a snapshot, with the gradient taken cell by cell. */
export function waveEnergy(wave: Pick<WaveState, "u" | "v">): number {
  return (gradientError(wave.u, 0) ** 2 + valueError(wave.v, 0) ** 2) / 2;
}
