// What `reproduce` and `sweep` share: the options that say how tasks are run, and the account of their progress.
import type { ProgressData } from "../display/mime";
import type { RunOptions } from "../jobs/runner";
import type { Outcome, Task } from "../jobs/task";
import { printable } from "../messages";
import { type Arguments, type Option, UsageError } from "./command";
import { drawProgress, eraseProgress, printError } from "./terminal";

/** The options of a command that runs tasks. */
export const TASK_OPTIONS: Record<string, Option> = {
  jobs: { value: "N", help: "The most to run at once. By default one a core, as far as the memory allows." },
  force: { help: "Also run what is finished in the folder." },
  slurm: { help: "Run as a Slurm job array, and wait for it." },
  sbatch: { value: "NAME=VALUE", multiple: true, help: "With --slurm: a further option of sbatch, such as time=30." },
};

/** The options of `sbatch` by which an array is made, found and followed. */
const OUR_SBATCH = "array chdir clusters error job-name output parsable quiet test-only wait wrap".split(" ");
/** The most seconds without a line, where there is no terminal to draw a bar in. */
const QUIET_SECONDS = 30;

function sbatchOption(word: string): string {
  const [, name, value = ""] = /^(?:--)?([a-z][a-z-]+)(=.*)?$/s.exec(word) ?? [];
  if (!name) throw new UsageError(`--sbatch takes one long option, as in partition=short, not ${JSON.stringify(word)}`);
  if (OUR_SBATCH.includes(name)) throw new UsageError(`sbatch's --${name} would hide the array from us; leave it out`);
  return `--${name}${value}`;
}

/** Reads `TASK_OPTIONS`. */
export function readRunOptions(args: Arguments, out: string): RunOptions {
  if (args.flag("sbatch") && !args.flag("slurm")) throw new UsageError("--sbatch needs --slurm");
  const slurm = args.flag("slurm") ? args.texts("sbatch").map(sbatchOption) : undefined;
  return { out, jobs: args.integer("jobs", 1), force: args.flag("force"), slurm };
}

function duration(milliseconds: number): string {
  const seconds = Math.round(milliseconds / 1000);
  return seconds < 60 ? `${seconds} s` : `${Math.floor(seconds / 60)} min ${seconds % 60} s`;
}

/**
 * Runs the tasks with their progress and failures on standard error, and returns their outcomes in order. `onOutcome`
 * hears each as it comes, and whether it was kept from an earlier run.
 */
export async function runWithProgress<Result>(
  tasks: readonly Task[],
  options: RunOptions,
  onOutcome?: (outcome: Outcome<Result>, isKept: boolean) => void,
): Promise<Outcome<Result>[]> {
  const { runTasks } = await import("../jobs/runner.js");
  const outcomes = new Map<string, Outcome<Result>>();
  const running = new Map<string, { label: string; step?: ProgressData }>();
  const start = Date.now();
  let [lastLine, kept] = [start, 0];

  const print = (line: string): void => {
    eraseProgress();
    console.error(printable(line));
    lastLine = Date.now();
  };
  const count = (): string => `${outcomes.size} of ${tasks.length} done`;
  const say = (line: string): void => {
    if (kept > 0) print(`Kept ${kept} of ${tasks.length} from an earlier run; --force runs them again.`);
    kept = 0;
    if (line) print(line);
  };
  const status = (): string => {
    const names = [...running.values()].map(({ label, step }) =>
      step && step.fraction < 1 ? `${label} (${step.label} ${Math.floor(100 * step.fraction)}%)` : label,
    );
    const some = [...names.slice(0, 4), ...(names.length > 4 ? [`${names.length - 4} more`] : [])];
    return `${count()} after ${duration(Date.now() - start)}; ${some.length > 0 ? `running ${some.join("; ")}` : "waiting"}`;
  };
  const ticker = setInterval(() => {
    if (process.stderr.isTTY) drawProgress({ label: status(), fraction: outcomes.size / tasks.length });
    else if (Date.now() - lastLine >= 1000 * QUIET_SECONDS) say(status());
  }, 250);
  const settle = ({ id }: Task, outcome: Outcome): Outcome<Result> => {
    running.delete(id);
    outcomes.set(id, outcome as Outcome<Result>);
    eraseProgress();
    return outcome as Outcome<Result>;
  };

  try {
    await runTasks(tasks, options, {
      onNote: say,
      onKept(task, outcome) {
        kept++;
        const settled = settle(task, outcome);
        onOutcome?.(settled, true);
      },
      onStart({ id, label }) {
        running.set(id, { label });
        say(`Running ${label}...`);
      },
      onProgress: ({ id, label }, step) => running.set(id, { label, step }),
      onEnd(task, outcome) {
        const settled = settle(task, outcome);
        if (outcome.failure) printError(`${printable(task.label)}: ${outcome.failure}`);
        onOutcome?.(settled, false);
        say(`${count()}: ${task.label} ${outcome.failure ? "failed" : "finished"}`);
      },
    });
  } finally {
    clearInterval(ticker);
    eraseProgress();
  }
  const failed = tasks.filter(({ id }) => outcomes.get(id)?.failure).map(({ label }) => label);
  say(failed.length > 0 ? `Not finished, and run again by the same command: ${failed.join("; ")}` : "");
  return tasks.map(({ id }) => outcomes.get(id) as Outcome<Result>);
}
