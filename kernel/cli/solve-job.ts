import type { SolveReport } from "../../lib/linalg/solve";
import type { Mesh } from "../../lib/mesh/mesh";
import type { Field } from "../../lib/space/field";
import { lagrange } from "../../lib/space/space";
import type { SolveOptions } from "../../lib/space/system";
import { type AdaptOptions, adapt, type Estimate } from "../../lib/study/adapt";
import { errorIndicators, joinIndicators, totalEstimate } from "../../lib/study/estimate";
import { type RecoveryJob, recoverGradientBy } from "./recover-job";
import { requireRoom } from "./solve-input";
import { assemble, exactGradientError, lowestModes, type Problem, solutionErrors } from "./solve-problem";

/** What `superconv solve` does on each mesh. */
export interface Job {
  problem: Problem;
  degree: number;
  recovery: RecoveryJob;
  /** The number of eigenpairs to find, in place of a solution. */
  eigenpairs?: number;
  solver: SolveOptions["solver"];
}

type Phase = "mesh" | "assemble" | "solve" | "errors" | "recover";

/** One row of `superconv solve --json`. Errors are null where the exact solution is not known. */
export interface Row {
  cells: number;
  dofs: number;
  h: number;
  l2: number | null;
  h1: number | null;
  recovered_l2: number | null;
  estimator: number;
  eigenvalues?: number[];
  /** Null for eigenpairs. */
  solver: SolveReport["method"] | null;
  iterations: number | null;
  /** The peak resident memory of the process so far, in MiB, before the recovery. */
  peak_mb: number;
  /** Seconds of CPU time, of all threads together. `total` leaves out `recover`. */
  cpu: Record<Phase | "total", number>;
}

/** All that was found on one mesh. With eigenpairs, the `solution` is the first mode, and the indicators are of all. */
export interface Level extends Estimate {
  row: Row;
  gradient: Field;
  modes?: Field[];
}

function secondsSince(start: NodeJS.CpuUsage): number {
  const { user, system } = process.cpuUsage(start);
  return (user + system) / 1e6;
}

/** Solves, measures and recovers, timing each phase. The time since `started` went into making the mesh. */
function runJob(job: Job, mesh: Mesh, started: NodeJS.CpuUsage): Level {
  const { problem, degree, recovery, solver, eigenpairs } = job;
  const cpu = { mesh: secondsSince(started), assemble: 0, solve: 0, errors: 0, total: 0, recover: 0 };
  const timed = <T>(phase: Phase, work: () => T): T => {
    const start = process.cpuUsage();
    const result = work();
    cpu[phase] += secondsSince(start);
    return result;
  };
  const { exact } = problem;
  const reports: SolveReport[] = [];

  const space = timed("mesh", () => lagrange(mesh, degree));
  timed("mesh", () => [mesh.boundaryFacets, space.nodes]);
  const solve = (): Field => {
    const system = timed("assemble", () => assemble(space, problem));
    return timed("solve", () => system.solve({ solver, onSolved: (report) => reports.push(report) }));
  };
  const spectrum = eigenpairs ? timed("solve", () => lowestModes(space, problem, eigenpairs)) : undefined;
  const fields = spectrum?.modes ?? [solve()];
  const [uh] = fields;
  const errors = timed("errors", () => exact && solutionErrors(uh, exact));
  cpu.total = cpu.mesh + cpu.assemble + cpu.solve + cpu.errors;
  const peak = Math.round(process.resourceUsage().maxRSS / 1024);
  const gradients = timed("recover", () => fields.map((field) => recoverGradientBy(field, recovery)));
  const [gradient] = gradients;
  const indicators = joinIndicators(fields.map((field, k) => errorIndicators(field, gradients[k])));
  const row = {
    cells: mesh.cellCount,
    dofs: space.dofCount,
    h: mesh.h,
    l2: errors?.l2 ?? null,
    h1: errors?.h1 ?? null,
    recovered_l2: exact ? exactGradientError(gradient, exact) : null,
    estimator: totalEstimate(indicators),
    eigenvalues: spectrum?.values,
    solver: reports[0]?.method ?? null,
    iterations: reports[0]?.iterations ?? null,
    peak_mb: peak,
    cpu,
  };
  return { row, solution: uh, indicators, gradient, modes: spectrum?.modes };
}

/** The results on the mesh that `buildMesh` makes. */
export function solveOnce(job: Job, buildMesh: () => Mesh): Level {
  const started = process.cpuUsage();
  return runJob(job, buildMesh(), started);
}

/** Runs the adaptive loop, handing over each level as it is finished. Marking and bisection count as `mesh` time. */
export function solveAdaptively(
  job: Job,
  buildMesh: () => Mesh,
  options: AdaptOptions,
  onLevel: (level: Level) => void,
): void {
  let started = process.cpuUsage();
  const estimate = (mesh: Mesh, step: number): Estimate => {
    const remedy = "stop sooner with --levels, --max-dofs or --tolerance";
    requireRoom(mesh, mesh.cellCount, job.degree, `adaptive mesh ${step + 1}`, remedy);
    const found = runJob(job, mesh, started);
    onLevel(found);
    started = process.cpuUsage();
    // The loop keeps what it is given for every step.
    return { solution: found.solution, indicators: found.indicators };
  };
  adapt(buildMesh(), estimate, options);
}
