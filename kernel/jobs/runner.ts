import { lockFolder } from "./lock";
import { perform } from "./perform";
import { runPool } from "./pool";
import { finishedOutcome, forgetOutcome } from "./records";
import { followArray, leftArray, runArray } from "./slurm";
import type { Outcome, Task, TaskListener } from "./task";

/** Where and how tasks are run. */
export interface RunOptions {
  /** The folder of their files and records. */
  out: string;
  /** The most that run at once. By default one a core here, and any number on Slurm. */
  jobs?: number;
  /** Runs the finished ones too. */
  force?: boolean;
  /** Runs them as a Slurm job array, with these further options of `sbatch`. */
  slurm?: readonly string[];
}

/** Also hears which tasks an earlier run has finished. */
interface RunListener extends TaskListener {
  onKept(task: Task, outcome: Outcome): void;
}

/** About what a kernel with a modest problem needs. */
const USUAL_GIGABYTES = 0.8;

/** Waits for any array that a killed command left, and returns what remains of `tasks`. */
async function afterLeftArray(tasks: readonly Task[], out: string, listener: TaskListener): Promise<readonly Task[]> {
  const left = await leftArray(out);
  if (!left) return tasks;
  listener.onNote(`Picking up Slurm job ${left.job}, which an earlier command left in the queue.`);
  const keyOf = ({ id, stamp }: Task): string => `${id} ${stamp}`;
  const remaining = new Map(tasks.map((task) => [keyOf(task), task]));
  await followArray(left.plan, out, {
    ...listener,
    onStart: (task) => remaining.has(keyOf(task)) && listener.onStart(task),
    onEnd: (task, outcome) => remaining.delete(keyOf(task)) && listener.onEnd(task, outcome),
  });
  return [...remaining.values()];
}

/**
 * Runs the tasks that are not finished in the folder, the longest first. The listener hears of each task's outcome
 * once, as kept or as ended; a failure costs only its task.
 */
export async function runTasks(tasks: readonly Task[], options: RunOptions, listener: RunListener): Promise<void> {
  const { out, jobs, force, slurm } = options;
  const unlock = await lockFolder(out, (holder) => listener.onNote(`Waiting for ${holder}, which works in ${out}.`));
  try {
    const waiting: Task[] = [];
    for (const task of await afterLeftArray(tasks, out, listener)) {
      const outcome = force ? undefined : finishedOutcome(out, task);
      if (outcome) listener.onKept(task, outcome);
      else waiting.push(task);
    }
    for (const task of waiting) forgetOutcome(out, task);
    waiting.sort((a, b) => (b.cost?.seconds ?? 0) - (a.cost?.seconds ?? 0));

    if (slurm && waiting.length > 0) return await runArray(waiting, out, listener, { sbatch: slurm, jobs });
    const runHere = async (task: Task): Promise<void> => {
      listener.onStart(task);
      listener.onEnd(task, await perform(task, out, { onProgress: (progress) => listener.onProgress(task, progress) }));
    };
    await runPool(waiting, runHere, { jobs, gigabytesOf: ({ cost }) => cost?.gigabytes ?? USUAL_GIGABYTES });
  } finally {
    unlock();
  }
}
