import { bisect } from "../mesh/bisect";
import type { Mesh } from "../mesh/mesh";
import { TMesh } from "../mesh/t-mesh";
import { requireInteger, requireKnownKeys, requirePositive } from "../numeric/checks";
import { reportProgress } from "../numeric/progress";
import type { Field } from "../space/field";
import { bulkMarking, type MarkingOptions, totalEstimate } from "./estimate";
import { type Measurements, type Study, studyOf } from "./study";

/** What one pass of the adaptive loop finds on its mesh. */
export interface Estimate {
  /** The solution on this mesh. */
  readonly solution: Field;
  /** The error indicator of each cell. */
  readonly indicators: ArrayLike<number>;
  /** Any errors to keep track of. `dofs` among them replaces the number of unknowns of the solution. */
  readonly errors?: Measurements;
}

/** One mesh of an adaptive run. */
export interface AdaptiveStep<M extends Mesh = Mesh> extends Estimate {
  /** The mesh that was solved on. */
  readonly mesh: M;
  /** The number of unknowns. */
  readonly dofs: number;
  /** The root of the sum of the squared indicators. */
  readonly estimator: number;
}

/** When the adaptive loop stops, and how it marks and refines. One of the three limits is needed. */
export interface AdaptOptions<M extends Mesh = Mesh> extends MarkingOptions {
  /** The title of its study and of its progress bar. */
  title?: string;
  /** Stops at the first mesh with more unknowns than this. */
  maxDofs?: number;
  /** Stops when the estimator is at most this. */
  tolerance?: number;
  /** Stops after this many meshes. */
  maxSteps?: number;
  /** The share of the squared estimator that bulk marking takes; by default 0.3. */
  fraction?: number;
  /** Chooses the cells to refine, in place of bulk marking. */
  mark?: (indicators: ArrayLike<number>, mesh: M) => ArrayLike<number>;
  /** Refines them; by default, by newest vertex bisection, and in a T-mesh by cutting each into four. */
  refine?: (mesh: M, marked: ArrayLike<number>) => M;
}

/** The meshes and solutions of an adaptive run. `show` gives a slider through the meshes, and the errors. */
export class Adaptation<M extends Mesh = Mesh> {
  /** The estimator and the errors, against the number of unknowns. */
  readonly study: Study;
  /** The last step. */
  readonly last: AdaptiveStep<M>;

  /** @internal */
  constructor(
    /** One for each mesh, from the coarsest. */
    readonly steps: readonly AdaptiveStep<M>[],
    /** The option that ended the run; `exact` if every indicator is zero. */
    readonly stoppedBy: "tolerance" | "maxDofs" | "maxSteps" | "exact",
    title?: string,
  ) {
    this.last = steps[steps.length - 1];
    const rows = steps.map(({ errors, estimator, dofs }) => ({ ...errors, estimator, dofs }));
    this.study = studyOf([...steps.keys()], rows, { title, against: "dofs" });
  }

  /** The effectivity index at each step: the estimator over the error of this name. */
  effectivity(name: string): (number | null)[] {
    return this.study.errors(name).map((error, i) => (error ? this.steps[i].estimator / error : null));
  }
}

/**
 * The adaptive loop: solve and estimate, mark, refine, and again, until one of the limits in `options` is reached.
 *
 * @example
 * adapt(lShapeMesh(4), (mesh) => {
 *   const solution = solveElliptic(lagrange(mesh, 1), problem);
 *   return { solution, indicators: errorIndicators(solution), errors: { h1: gradientError(solution, problem) } };
 * }, { maxDofs: 10_000 })
 */
export function adapt<M extends Mesh>(
  start: M,
  estimate: (mesh: M, step: number) => Estimate,
  options: AdaptOptions<M>,
): Adaptation<M> {
  requireKnownKeys("option", options ?? {}, [
    "title",
    "maxDofs",
    "tolerance",
    "maxSteps",
    "fraction",
    "ties",
    "mark",
    "refine",
  ]);
  const { title, maxDofs = Infinity, maxSteps = Infinity, tolerance, fraction = 0.3, ties } = options ?? {};
  if (maxDofs === Infinity && maxSteps === Infinity && tolerance === undefined) {
    throw new Error("the adaptive loop needs a limit: give maxDofs, tolerance or maxSteps");
  }
  if (maxDofs !== Infinity) requirePositive("maxDofs", maxDofs);
  if (maxSteps !== Infinity) requireInteger("maxSteps", maxSteps, 1);
  if (tolerance !== undefined) requirePositive("the tolerance", tolerance);
  const {
    mark = (indicators) => bulkMarking(indicators, fraction, { ties }),
    refine = (mesh, marked) => (mesh instanceof TMesh ? mesh.split(marked) : bisect(mesh, marked)) as M,
  } = options;

  const label = title ?? "adapting";
  const steps: AdaptiveStep<M>[] = [];
  const finish = (reason: Adaptation["stoppedBy"]): Adaptation<M> => {
    reportProgress(label, 1);
    return new Adaptation(steps, reason, title);
  };
  for (let mesh = start; ; ) {
    const found = estimate(mesh, steps.length);
    const { solution, indicators, errors } = found;
    if (indicators?.length !== mesh.cellCount) {
      throw new Error(
        `step ${steps.length} has ${mesh.cellCount} cells, but returned ${indicators?.length ?? "no"} indicators`,
      );
    }
    const [dofs, estimator] = [errors?.dofs ?? solution.space.dofCount, totalEstimate(indicators)];
    steps.push({ ...found, mesh, dofs, estimator });
    if (tolerance !== undefined && estimator <= tolerance) return finish("tolerance");
    if (dofs > maxDofs) return finish("maxDofs");
    if (steps.length >= maxSteps) return finish("maxSteps");
    if (estimator === 0) return finish("exact");
    reportProgress(
      label,
      Math.min(0.99, Math.max(dofs / maxDofs, steps.length / maxSteps, (tolerance ?? 0) / estimator)),
    );
    const finer = refine(mesh, mark(indicators, mesh));
    if (finer.cellCount <= mesh.cellCount)
      throw new Error(`step ${steps.length - 1} refined no cell, so the loop would never end`);
    mesh = finer;
  }
}
