import type { SolveReport } from "../../lib/linalg/solve";
import type { Mesh } from "../../lib/mesh/mesh";
import { type RecoveryMethod, recoverGradient } from "../../lib/recovery/operator";
import { assembleElliptic } from "../../lib/solver/elliptic";
import type { EllipticProblem, ManufacturedProblem } from "../../lib/solver/problem";
import { errorNorms, gradientError } from "../../lib/space/norms";
import { lagrange } from "../../lib/space/space";
import type { SolveOptions } from "../../lib/space/system";
import { type AdaptOptions, adapt, type Estimate } from "../../lib/study/adapt";
import { errorIndicators, totalEstimate } from "../../lib/study/estimate";
import { requireRoom } from "./solve-input";

/** What `superconv solve` does on each mesh. */
export interface Job {
  problem: EllipticProblem | ManufacturedProblem;
  degree: number;
  recovery: RecoveryMethod;
  solver: SolveOptions["solver"];
}

type Phase = "mesh" | "assemble" | "solve" | "errors" | "recover";

/** One row of `superconv solve --json`. Errors are null where the exact solution is not known. */
export interface Row extends Pick<SolveReport, "iterations"> {
  cells: number;
  dofs: number;
  h: number;
  l2: number | null;
  h1: number | null;
  recovered_l2: number | null;
  estimator: number;
  solver: SolveReport["method"];
  /** The peak resident memory of the process so far, in MiB, before the recovery. */
  peak_mb: number;
  /** Seconds of CPU time, of all threads together. `total` leaves out `recover`. */
  cpu: Record<Phase | "total", number>;
}

function secondsSince(start: NodeJS.CpuUsage): number {
  const { user, system } = process.cpuUsage(start);
  return (user + system) / 1e6;
}

/** Solves, measures and recovers, timing each phase. The time since `started` went into making the mesh. */
function runJob(job: Job, mesh: Mesh, started: NodeJS.CpuUsage): Estimate & { row: Row } {
  const { problem, degree, recovery, solver } = job;
  const cpu = { mesh: secondsSince(started), assemble: 0, solve: 0, errors: 0, total: 0, recover: 0 };
  const timed = <T>(phase: Phase, work: () => T): T => {
    const start = process.cpuUsage();
    const result = work();
    cpu[phase] += secondsSince(start);
    return result;
  };
  const exact = "exact" in problem ? problem : undefined;
  const reports: SolveReport[] = [];

  const space = timed("mesh", () => lagrange(mesh, degree));
  timed("mesh", () => [mesh.boundaryFacets, space.nodes]);
  const system = timed("assemble", () => assembleElliptic(space, problem));
  const uh = timed("solve", () => system.solve({ solver, onSolved: (report) => reports.push(report) }));
  const errors = timed("errors", () => exact && errorNorms(uh, exact));
  cpu.total = cpu.mesh + cpu.assemble + cpu.solve + cpu.errors;
  const peak = Math.round(process.resourceUsage().maxRSS / 1024);
  const recovered = timed("recover", () => recoverGradient(uh, recovery));
  const indicators = errorIndicators(uh, recovered);
  const row = {
    cells: mesh.cellCount,
    dofs: space.dofCount,
    h: mesh.h,
    l2: errors?.l2 ?? null,
    h1: errors?.h1 ?? null,
    recovered_l2: exact ? gradientError(recovered, exact) : null,
    estimator: totalEstimate(indicators),
    solver: reports[0].method,
    iterations: reports[0].iterations,
    peak_mb: peak,
    cpu,
  };
  return { row, solution: uh, indicators };
}

/** The row of the mesh that `buildMesh` makes. */
export function solveOnce(job: Job, buildMesh: () => Mesh): Row {
  const started = process.cpuUsage();
  return runJob(job, buildMesh(), started).row;
}

/** Runs the adaptive loop, handing over each row as it is finished. Marking and bisection count as `mesh` time. */
export function solveAdaptively(
  job: Job,
  buildMesh: () => Mesh,
  options: AdaptOptions,
  onRow: (row: Row) => void,
): void {
  let started = process.cpuUsage();
  const estimate = (mesh: Mesh, step: number): Estimate => {
    const remedy = "stop sooner with --levels, --max-dofs or --tolerance";
    requireRoom(mesh, mesh.cellCount, job.degree, `adaptive mesh ${step + 1}`, remedy);
    const found = runJob(job, mesh, started);
    onRow(found.row);
    started = process.cpuUsage();
    return found;
  };
  adapt(buildMesh(), estimate, options);
}
