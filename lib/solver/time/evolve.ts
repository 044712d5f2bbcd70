import { requireInteger, requirePositive } from "../../numeric/checks";
import type { Arithmetic, Precision } from "../../numeric/precision/arithmetic";
import { arithmeticOf } from "../../numeric/precision/evaluate";
import { reportProgress } from "../../numeric/progress";
import { randomNumbers } from "../../numeric/random";
import { type EvolutionSnapshot, requireFinite, requireOptions, snapshotTimes } from "./run";
import { stableStep } from "./stability";
import { methodName, orderOf, stepperOf, type TimeMethod } from "./steppers";
import { type Forcing, forcingIn, operatorIn, scalarIn, type TimeOperator, type TimeSystem, vectorIn } from "./system";

/** The settings of `evolve`. `T` is the scalar of its precision, and a plain number will do wherever one is given. */
export interface EvolveOptions<T = number> {
  /** The final time, which is met exactly. */
  time?: number | T;
  /** The time of the initial data; 0 by default. */
  start?: number | T;
  /** The longest step. By default it is a stable one, which says nothing of its accuracy. */
  step?: number | T;
  /** The number of steps: with `step`, so many whole steps; with `time`, so many equal parts of it. */
  steps?: number;
  /** By default `rk4`. */
  method?: TimeMethod;
  /** The order of the Taylor method; 8 by default. */
  order?: number;
  /** The arithmetic; by default `double`. With `double-double` it carries 32 digits. */
  precision?: Precision;
  /** The g(t) in u' = L u + g(t), as one term or a sum of several. */
  forcing?: Forcing<T> | readonly Forcing<T>[];
  /** Times at which to keep the solution, or the number of evenly spaced ones from the start to the end. */
  snapshots?: number | readonly number[];
  /** Called after each step, counted from 1. `u` is the stepper's own vector: copy it to keep it. */
  onStep?: (u: Float64Array, t: T, index: number) => void;
  /** With `false`, a given step is taken even if it is unstable. */
  checkStability?: boolean;
}

/** The result of `evolve`. */
export interface Evolution<T = number> {
  /** The solution at the final time, as a vector of the precision. */
  u: Float64Array;
  /** The final time. */
  time: T;
  /** The length of the steps that were taken. */
  step: T;
  /** The number of steps. */
  steps: number;
  /** The solution at the times that the option `snapshots` asked for. */
  snapshots: EvolutionSnapshot[];
}

const OPTIONS = "time start step steps method order precision forcing snapshots onStep checkStability".split(" ");
const REMEDY = "take a shorter step, or check the system and its forcing";
/** The share of the largest stable step that is taken when none is given. */
const SAFETY = 0.8;
/** Progress is reported once in this many updates of an unknown. */
const REPORT_EVERY = 100_000;

/** The number of steps and their length, from any two of the time, the step and the number. */
function planSteps<T>(
  math: Arithmetic<T>,
  options: EvolveOptions<T>,
  start: T,
  safeStep: (duration: number) => number,
): { steps: number; step: T; end: T } {
  let { steps } = options;
  const step = options.step === undefined ? undefined : scalarIn(math, "the step", options.step);
  if (step !== undefined) requirePositive("the step", math.round(step));
  if (steps !== undefined) requireInteger("the number of steps", steps, options.time === undefined ? 0 : 1);
  if (options.time === undefined) {
    if (step === undefined || steps === undefined) throw new Error("give the final time, or both step and steps");
    return { steps, step, end: math.add(start, math.multiply(math.of(steps), step)) };
  }
  if (step !== undefined && steps !== undefined) throw new Error("give two of time, step and steps, not all three");
  const end = scalarIn(math, "the time", options.time);
  const duration = math.subtract(end, start);
  const length = math.round(duration);
  if (length <= 0) return { steps: 0, step: duration, end };
  // A time that is a whole number of steps but for round-off gets no extra step.
  steps ??= Math.max(1, Math.ceil((length / (step === undefined ? safeStep(length) : math.round(step))) * (1 - 1e-14)));
  if (!Number.isSafeInteger(steps)) throw new RangeError(`that takes ${steps} steps; give a longer step`);
  return { steps, step: math.divide(duration, math.of(steps)), end };
}

/** The Taylor method takes powers of L, so it would silently lose its order if L changed or held a forcing. */
function requireAutonomous(L: TimeOperator, words: number, start: number, end: number): void {
  const [u, first, later] = [0, 1, 2].map(() => new Float64Array(words * L.size));
  L.apply(u, later, start);
  const isForced = later.some((value) => value !== 0);
  const random = randomNumbers(1);
  for (let i = words - 1; i < u.length; i += words) u[i] = random();
  L.apply(u, first, start);
  L.apply(u, later, start + (end - start) / Math.E);
  if (isForced || first.some((value, i) => !Object.is(value, later[i]))) {
    throw new Error(
      `the Taylor method needs apply(u, out) to be linear and the same at all times; ` +
        `move what depends on time to the option forcing, or use the method "rk4"`,
    );
  }
}

/**
 * Solves u' = L u + g(t) by equal explicit steps. An unstable step is refused before the first one is taken.
 *
 * @example evolve(L, u0, { time: 1, step: h / 20, method: "taylor", order: 9 }).u
 */
export function evolve<T = number>(
  system: TimeSystem,
  initial: ArrayLike<number>,
  options: EvolveOptions<T>,
): Evolution<T> {
  requireOptions(options, OPTIONS);
  const { method = "rk4", precision = "double", onStep, checkStability = true } = options;
  const math = arithmeticOf(precision) as Arithmetic<T>;
  const { add, subtract, multiply, of, round, words } = math;
  const order = orderOf(method, options.order);
  const L = operatorIn(math, system);
  const u = vectorIn(math, "the initial vector", initial, L.size);
  const terms = [options.forcing ?? []].flat() as Forcing<T>[];
  const forcing = terms.map((term) => forcingIn(math, term, L.size, method === "taylor" ? order - 1 : 0));

  const start = scalarIn(math, "the start", options.start ?? 0);
  const limitFor = (duration: number, wanted?: number): number =>
    stableStep(L, words, order, { start: round(start), duration, wanted });
  const { steps, step, end } = planSteps(math, options, start, (duration) => SAFETY * limitFor(duration));
  const times = snapshotTimes(options.snapshots, round(start), round(end));
  if (method === "taylor" && L === system) requireAutonomous(L, words, round(start), round(end));
  if (checkStability && steps > 0 && (options.step ?? options.steps) !== undefined) {
    const limit = limitFor(steps * round(step), round(step));
    if (round(step) > limit) {
      // Rounded down, so that the step which is named is accepted.
      const unit = 10 ** (Math.floor(Math.log10(limit)) - 2);
      throw new RangeError(
        `the step ${Number(round(step).toPrecision(4))} is unstable for ${methodName(method, order)}; ` +
          `the largest stable step is ${Number((Math.floor(limit / unit) * unit).toPrecision(3))}`,
      );
    }
  }

  const advance = stepperOf(math, L, forcing, method, order);
  const snapshots: EvolutionSnapshot[] = [];
  const reportEvery = Math.ceil(REPORT_EVERY / (order * L.size));
  for (let n = 1, t = start; n <= steps; n++) {
    const next = n === steps ? end : add(start, multiply(of(n), step));
    // A snapshot is a short step to one side, so that asking for it does not change the solution.
    while (snapshots.length < times.length && times[snapshots.length] < round(next)) {
      const snapshot = { time: times[snapshots.length], u: u.slice() };
      if (snapshot.time > round(t)) advance(snapshot.u, t, subtract(of(snapshot.time), t));
      requireFinite(snapshot.u, words, snapshot.time, REMEDY);
      snapshots.push(snapshot);
    }
    advance(u, t, step);
    t = next;
    requireFinite(u, words, round(t), REMEDY);
    onStep?.(u, t, n);
    if (n % reportEvery === 0 || n === steps) reportProgress("Time steps", n / steps);
  }
  for (const time of times.slice(snapshots.length)) snapshots.push({ time, u: u.slice() });
  return { u, time: end, step, steps, snapshots };
}
