// `npm run bench [-- CASE... --repeats N]`: our job beside the installed peers, in one run. See docs/performance.md.
import { cpus } from "node:os";
import { parseArgs } from "node:util";
import { choose, requireInteger } from "../numeric/checks";
import { NOTEBOOK, OURS, type Program, type Run, recoveryPeers, SHUFFLED, solidPeers, solverPeers } from "./programs";
import { raceVtu } from "./vtu";

const { values, positionals } = parseArgs({
  options: { repeats: { type: "string", default: "3" } },
  allowPositionals: true,
});
const repeats = Number(values.repeats);
const ratios: string[] = [];

const total = (run: Run): number => run.cpu.total;
const recover = (run: Run): number => run.cpu.recover ?? NaN;
const memory = (run: Run): number => run.peak_mb ?? NaN;

type Job = [program: Program, n: number, degree: number, dim?: number];

const jobName = (n: number, degree: number, dim?: number): string => `P${degree}, ${dim === 3 ? "cube, " : ""}n = ${n}`;

/** The best run of each job. The jobs take turns, so that a change in the machine's load meets them all. */
function race(jobs: Job[], cost: (run: Run) => number = total): Run[] {
  const rounds = Array.from({ length: repeats }, () => jobs.map(([program, ...job]) => program.run(...job)));
  return jobs.map(([{ name }, ...job], k) => {
    const best = rounds.map((round) => round[k]).reduce((a, b) => (cost(b) < cost(a) ? b : a));
    const { mesh, assemble, solve, errors } = best.cpu;
    const seconds = [mesh, assemble, solve, errors, best.cpu.total || undefined, best.cpu.recover].map((s) =>
      s?.toFixed(2),
    );
    const norms = [best.l2, best.h1].map((error) => error?.toExponential(5));
    console.log(`| ${[jobName(...job), name, ...seconds, best.peak_mb, ...norms].join(" | ")} |`);
    return best;
  });
}

function ratio(what: string, ours: Run, others: Run[], cost: (run: Run) => number): void {
  const found = others.length > 0 ? (cost(ours) / Math.min(...others.map(cost))).toFixed(2) : "no peer is installed";
  ratios.push(`| ${what} | ${found} |`);
}

/** Our job and the peers', which must have the same errors to three digits or more. */
function againstPeers(n: number, degree: number, dim: number = 2): void {
  const programs = [OURS, ...(dim === 3 ? solidPeers() : solverPeers())];
  const [ours, ...peers] = race(programs.map((program) => [program, n, degree, dim]));
  for (const norm of ["l2", "h1"] as const) {
    const other = peers.find((peer) => !(Math.abs((peer[norm] as number) / (ours[norm] as number) - 1) < 1e-4));
    if (other) throw new Error(`our ${norm} error is ${ours[norm]} and a peer's is ${other[norm]}, so the jobs differ`);
  }
  ratio(`${jobName(n, degree, dim)}: time against the fastest peer`, ours, peers, total);
  ratio(`${jobName(n, degree, dim)}: peak memory against the leanest peer`, ours, peers, memory);
}

const CASES: Record<string, () => void> = {
  p1: () => againstPeers(1024, 1),
  p2: () => againstPeers(256, 2),
  cube: () => againstPeers(64, 1, 3),
  ppr: () => {
    const [ours, ...peers] = race(
      [OURS, ...recoveryPeers()].map((program) => [program, 1024, 1]),
      recover,
    );
    ratio("PPR, n = 1024: time against NumPy", ours, peers, recover);
  },
  scaling: () => {
    const [small, large] = race([500, 1581].map((n) => [OURS, n, 1]));
    ratio("P1: time for ten times the unknowns, n = 500 to 1581", large, [small], total);
  },
  notebook: () => {
    const [command, cell, shuffled] = race([OURS, NOTEBOOK, SHUFFLED].map((program) => [program, 1024, 1]));
    ratio("P1, n = 1024: a notebook cell against the command", cell, [command], total);
    ratio("P1, n = 1024: a shuffled Delaunay mesh against the grid", shuffled, [cell], total);
  },
  large: () => race([[OURS, 3200, 1]]),
  vtu: () => ratios.push(...raceVtu(repeats)),
};

try {
  requireInteger("--repeats", repeats, 1);
  const chosen = (positionals.length > 0 ? positionals : Object.keys(CASES)).map((name) => choose("case", name, CASES));
  console.log(`${cpus()[0]?.model}, Node ${process.versions.node}. CPU seconds, the best of ${repeats} runs.\n`);
  if (chosen.some((run) => run !== CASES.vtu)) {
    console.log("| job | program | mesh | assemble | solve | errors | total | recover | MiB | L2 error | H1 error |");
    console.log(`|${" --- |".repeat(11)}`);
  }
  // The files have a table of their own, which comes last.
  for (const run of chosen.sort((a, b) => Number(a === CASES.vtu) - Number(b === CASES.vtu))) run();
  console.log(["", "| what | ratio |", "| --- | --- |", ...ratios].join("\n"));
} catch (error) {
  console.error(`bench: ${(error as Error).message}`);
  process.exitCode = 1;
}
