import { requireInteger, requireKnownKeys } from "../../numeric/checks";
import type { Expression } from "../../numeric/formula/expression";
import { type Scalar, scalarExpression, type TimeScalar, timeExpression } from "../../numeric/formula/formula";
import { arithmeticOf, intended } from "../../numeric/precision/evaluate";
import type { Space } from "../../space/space";
import { type EvolveOptions, evolve } from "../time/evolve";
import { orderOf } from "../time/steppers";
import { Grid } from "./grid";
import { inflowForcing } from "./inflow";
import { upwindMatrix } from "./operator";
import { type AdvectionProjection, addCorrections, addPointMass, type PointMass, project } from "./projection";
import { AdvectionSolution, AdvectionState } from "./solution";

/** u_t + a · ∇u = 0 with a constant velocity a, from the time 0. */
export interface AdvectionProblem {
  /** One number for every axis, or one for each; by default 1. */
  velocity?: number | readonly number[];
  /** A formula in x, y and t that errors are measured against. It supplies the data that are not given. */
  exact?: TimeScalar;
  /** u at t = 0; by default that of `exact`. */
  initial?: Scalar;
  /** Deltas that are added to the initial data. */
  pointMasses?: readonly PointMass[];
  /** The values where the wind enters, as a formula in x, y and t. */
  inflow?: TimeScalar;
  /** Joins opposite ends, in place of an inflow. */
  periodic?: boolean;
}

/** The settings of `solveAdvection`. Its time stepping is that of `evolve`. */
export interface AdvectionOptions
  extends Pick<EvolveOptions, "time" | "step" | "steps" | "precision" | "snapshots" | "checkStability"> {
  /** How the initial data are discretised; by default `radau`. */
  projection?: AdvectionProjection;
  /** The number of terms that correct the Gauss-Radau projection; by default none. With k, the order is 2k + 1. */
  corrections?: number;
  /** By default `taylor`, the one method that keeps its order at an inflow that varies. */
  method?: EvolveOptions["method"];
  /** The order of the Taylor method; by default the first multiple of 4 from 2k + 4. */
  order?: number;
}

const PARTS = ["velocity", "exact", "initial", "pointMasses", "inflow", "periodic"];
const OPTIONS = "projection corrections time step steps method order precision snapshots checkStability".split(" ");
const HIGHEST_DEFAULT_ORDER = 24;
const INITIAL = "the initial function";

function initialCoefficients<T>(
  grid: Grid<T>,
  { initial, pointMasses }: AdvectionProblem,
  exact: Expression | undefined,
  { projection = "radau", corrections = 0 }: AdvectionOptions,
): Float64Array {
  requireInteger("the number of corrections", corrections, 0);
  if (corrections > 0 && projection === "l2") throw new Error('corrections belong to the projection "radau", not "l2"');
  if (initial === undefined && !exact && !pointMasses)
    throw new Error("give the problem initial data or an exact solution");
  const given = scalarExpression(initial ?? 0, INITIAL, [...grid.mesh.vertex(0), 0, 0]);
  const u = initial === undefined && exact ? exact : grid.requireOnMesh(given, INITIAL);
  const coefficients = project(grid, u, grid.math.of(0), projection, INITIAL);
  addCorrections(grid, u, corrections, coefficients);
  for (const pointMass of [pointMasses ?? []].flat()) addPointMass(grid, pointMass, coefficients);
  return coefficients;
}

/**
 * Solves u_t + a · ∇u = 0 by the upwind discontinuous Galerkin method. The space is `discontinuous(mesh, k)`, on
 * intervals or on a grid of rectangles.
 *
 * @example solveAdvection(discontinuous(intervalMesh(40), 2), { exact: "sin(x - t)" }, { time: 1 }).error("radau").max
 */
export function solveAdvection(space: Space, problem: AdvectionProblem, options: AdvectionOptions): AdvectionSolution {
  requireKnownKeys("part of an advection problem", problem ?? {}, PARTS);
  requireKnownKeys("option", options ?? {}, OPTIONS);
  const { velocity = 1, periodic = false } = problem ?? {};
  const { method = "taylor", precision = "double", steps, checkStability } = options ?? {};
  const math = arithmeticOf(precision);
  const grid = new Grid(math, space, velocity, periodic);
  const read = (data: TimeScalar | undefined, what: string): Expression | undefined =>
    data === undefined ? undefined : grid.requireOnMesh(timeExpression(data, what), what);
  const [exact, given] = [read(problem?.exact, "the exact solution"), read(problem?.inflow, "the inflow")];
  if (periodic && given) throw new Error("a periodic problem has no inflow; leave out one of the two");
  const inflow = periodic ? undefined : (given ?? exact);
  if (!periodic && !inflow)
    throw new Error("say what happens at the ends: give an inflow, such as 0, or periodic: true");

  const ample = method === "taylor" ? Math.min(4 * Math.ceil(grid.degree / 2 + 1), HIGHEST_DEFAULT_ORDER) : undefined;
  const order = orderOf(method, options?.order ?? ample);
  const [time, step] = [options?.time, options?.step].map((value) =>
    typeof value === "number" && Number.isFinite(value) ? intended(math, value) : value,
  );
  // A snapshot that falls on a step has that step's time, which a double does not hold in full.
  const stepTimes = new Map<number, unknown>();
  const evolution = evolve(upwindMatrix(grid), initialCoefficients(grid, problem, exact, options ?? {}), {
    time,
    step,
    steps,
    method,
    order,
    precision,
    checkStability,
    snapshots: options?.snapshots,
    onStep: options?.snapshots ? (_, t) => stepTimes.set(math.round(t), t) : undefined,
    forcing: inflow && inflowForcing(grid, inflow, method === "taylor" ? order - 1 : 0),
  });
  const snapshots = evolution.snapshots.map(
    ({ time, u }) => new AdvectionState({ grid, coefficients: u, time: stepTimes.get(time) ?? math.of(time) }, exact),
  );
  const final = { grid, coefficients: evolution.u, time: evolution.time };
  return new AdvectionSolution(final, exact, { step: math.round(evolution.step), steps: evolution.steps, snapshots });
}
