// Tasks as one Slurm job array. Its plan is stored before it is submitted and names it, so that whenever the command is
// killed the next one finds the array in the queue. An array whose plan has been replaced does nothing.
import { randomBytes } from "node:crypto";
import { existsSync, readFileSync, rmSync } from "node:fs";
import { join, resolve } from "node:path";
import { setTimeout as sleep } from "node:timers/promises";
import { counted } from "../../lib/numeric/words";
import { writeWithFolders } from "../notebook/files";
import { PACKAGE_ROOT } from "../setup/paths";
import { readOutcome, readState, statePath, writeState } from "./records";
import { askSlurm, type Element, elementsOf, hasEnded, knowsMemory } from "./slurm-client";
import type { Outcome, Task, TaskListener } from "./task";

/** An array's name in the queue, and the task of each of its elements. */
interface Plan {
  name: string;
  tasks: Task[];
}

/** How an array is submitted. */
interface ArrayOptions {
  /** Further options of `sbatch`, each as `--NAME=VALUE` or `--NAME`. */
  sbatch: readonly string[];
  /** The most elements that run at once. */
  jobs?: number;
}

/** The batch script, the same for all work. It opens the log itself: Slurm would expand a % in the folder's path. */
const SCRIPT = '#!/bin/sh\nexec "$@" >"slurm/$SLURM_ARRAY_TASK_ID.log" 2>&1\n';
const WORKER = join(PACKAGE_ROOT, "dist", "kernel", "jobs", "worker.js");
/** The pause between looks at the queue grows from the first of these to the second, to spare the controller. */
const PAUSE_MS = [500, 15_000];
/** How long the controller may be silent, and how long a shared file system may take to show a new file. */
const SILENCE_MS = 600_000;
const FILE_DELAY_MS = 90_000;

const planPath = (out: string): string => statePath(out, "array.json");

/** The plan of the array that was last submitted for `out`, unless a command has seen it end. */
export function readPlan(out: string): Plan | undefined {
  const { name, tasks } = readState<Plan>(planPath(out)) ?? {};
  return typeof name === "string" && Array.isArray(tasks) ? { name, tasks } : undefined;
}

/** The array that an earlier command left in the queue, with its job number. */
export async function leftArray(out: string): Promise<{ plan: Plan; job: string } | undefined> {
  const plan = readPlan(out);
  if (!plan) return undefined;
  const elements = await elementsOf(plan.name).catch(({ message }: Error) => {
    throw new Error(`a job array may still be at work in ${out}; if it is not, remove ${planPath(out)}. ${message}`);
  });
  const alive = elements.find((element) => !hasEnded(element));
  if (!alive) rmSync(planPath(out), { force: true });
  return alive && { plan, job: alive.job };
}

/** All elements get the same memory: that of the largest task with a quarter to spare, and the worker's own. */
async function memoryOption(tasks: readonly Task[], sbatch: readonly string[]): Promise<string[]> {
  const most = Math.max(...tasks.map(({ cost }) => cost?.gigabytes ?? 0));
  if (most === 0 || sbatch.some((option) => /^--mem(=|-per-)/.test(option)) || !(await knowsMemory())) return [];
  return [`--mem=${Math.ceil(1024 * (1.25 * most + 0.5))}M`];
}

async function submit(plan: Plan, out: string, { sbatch, jobs }: ArrayOptions): Promise<string> {
  const options = [
    ...(await memoryOption(plan.tasks, sbatch)),
    ...sbatch,
    "--parsable",
    `--job-name=${plan.name}`,
    `--array=0-${plan.tasks.length - 1}${jobs ? `%${jobs}` : ""}`,
    "--output=/dev/null",
  ];
  rmSync(statePath(out, "slurm"), { recursive: true, force: true });
  writeWithFolders(statePath(out, "slurm", "task.sh"), SCRIPT);
  writeState(planPath(out), plan);
  try {
    const command = ["slurm/task.sh", process.execPath, WORKER, plan.name];
    return (await askSlurm("sbatch", [...options, ...command], resolve(statePath(out)))).trim().split(";")[0];
  } catch (error) {
    rmSync(planPath(out), { force: true });
    throw error;
  }
}

/** The outcome of an element that ended and stored none. */
function lostOutcome(out: string, index: number, state: string = "gone from the queue"): Outcome {
  const log = statePath(out, "slurm", `${index}.log`);
  if (!existsSync(log)) {
    const hint = state === "FAILED" ? `; check that the nodes can write to ${resolve(out)}` : "";
    return { failure: `never started (Slurm: ${state})${hint}`, files: {} };
  }
  const lines = readFileSync(log, "utf8").trim().split("\n");
  const cause = lines.find((line) => /^\w*Error\b/.test(line)) ?? lines.at(-1);
  return {
    failure: `${cause ? "ended" : "killed"} before it finished (Slurm: ${state})${cause && `: ${cause}`}`,
    files: {},
  };
}

/** Tells the listener of each element's start and end, until all have ended or `signal` is raised. */
async function watch(plan: Plan, out: string, listener: TaskListener, signal: AbortSignal): Promise<void> {
  const open = new Map(plan.tasks.entries());
  const started = new Set<number>();
  const completedAt = new Map<number, number>();
  let answeredAt = Date.now();
  const look = (elements: Element[]): void => {
    answeredAt = Date.now();
    const byIndex = new Map(elements.map((element) => [element.index, element]));
    for (const [index, task] of open) {
      const element = byIndex.get(index);
      if (element?.state === "RUNNING" && !started.has(index)) {
        started.add(index);
        listener.onStart(task);
      }
      if (element && !hasEnded(element)) continue;
      const outcome = readOutcome(out, task);
      if (!outcome && element?.state === "COMPLETED") {
        if (!completedAt.has(index)) completedAt.set(index, answeredAt);
        if (answeredAt - (completedAt.get(index) as number) < FILE_DELAY_MS) continue;
      }
      open.delete(index);
      listener.onEnd(task, outcome ?? lostOutcome(out, index, element?.state));
    }
  };
  for (let pause = PAUSE_MS[0]; open.size > 0; pause = Math.min(1.1 * pause, PAUSE_MS[1])) {
    await sleep(pause, undefined, { signal }).catch(() => {});
    if (signal.aborted) return;
    await elementsOf(plan.name).then(look, ({ message }: Error) => {
      if (Date.now() - answeredAt < SILENCE_MS) return;
      throw new Error(`${message}; the array is left in the queue, and the same command picks it up`);
    });
  }
}

/** Waits for an array, after `start` has put it in the queue. Ctrl-C or SIGTERM cancels it; a lost terminal does not. */
export async function followArray(
  plan: Plan,
  out: string,
  listener: TaskListener,
  start?: () => Promise<void>,
): Promise<void> {
  const interruption = new AbortController();
  const interrupt = (): void => interruption.abort();
  process.once("SIGINT", interrupt).once("SIGTERM", interrupt);
  try {
    await start?.();
    await watch(plan, out, listener, interruption.signal);
  } finally {
    process.off("SIGINT", interrupt).off("SIGTERM", interrupt);
  }
  if (interruption.signal.aborted) await askSlurm("scancel", [`--name=${plan.name}`]);
  rmSync(planPath(out), { force: true });
  if (interruption.signal.aborted) {
    throw new Error("interrupted, and the job array is cancelled; the same command runs what is not finished");
  }
}

/** Submits the tasks as one array, and waits for it. */
export function runArray(tasks: Task[], out: string, listener: TaskListener, options: ArrayOptions): Promise<void> {
  const plan = { name: `superconv-${randomBytes(6).toString("hex")}`, tasks };
  return followArray(plan, out, listener, async () => {
    listener.onNote(`Submitted ${counted(tasks.length, "task")} as Slurm job ${await submit(plan, out, options)}.`);
  });
}
