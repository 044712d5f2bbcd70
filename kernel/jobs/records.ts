// The stored format that lets a folder resume. In OUT/.superconv, tasks/ID.json is the outcome of a task. It is removed
// before the task starts and written after all the task's other files, so a kill at any moment leaves no false record.
import { existsSync, readFileSync, rmSync } from "node:fs";
import { join } from "node:path";
import { writeWithFolders } from "../notebook/files";
import { isRecord } from "../notebook/ipynb";
import { digestOf } from "./stamps";
import type { Outcome, Task } from "./task";

/** The version of every file in the state folder. A file of another version is taken for absent. */
const VERSION = 1;

/** A path in the state folder of `out`. */
export function statePath(out: string, ...names: string[]): string {
  return join(out, ".superconv", ...names);
}

/** Writes a file of the state folder. */
export function writeState(path: string, content: object): void {
  writeWithFolders(path, `${JSON.stringify({ version: VERSION, ...content })}\n`);
}

/** A file of the state folder, unless it is missing, damaged or of another version. */
export function readState<Content>(path: string): Partial<Content> | undefined {
  try {
    const content = JSON.parse(readFileSync(path, "utf8"));
    return content.version === VERSION ? content : undefined;
  } catch {
    return undefined;
  }
}

function recordPath(out: string, { id }: Task): string {
  return statePath(out, "tasks", `${id}.json`);
}

/** Stores how a task ended. */
export function writeOutcome(out: string, task: Task, outcome: Outcome): void {
  writeState(recordPath(out, task), { stamp: task.stamp, ...outcome });
}

/** Makes a task unfinished. */
export function forgetOutcome(out: string, task: Task): void {
  rmSync(recordPath(out, task), { force: true });
}

/** How a task with this stamp last ended, well or badly. */
export function readOutcome(out: string, task: Task): Outcome | undefined {
  const { stamp, result, failure, files } = readState<Outcome & { stamp: string }>(recordPath(out, task)) ?? {};
  return stamp === task.stamp && isRecord(files) && (result || failure) ? { result, failure, files } : undefined;
}

/** The outcome of a task that ran to its end, and whose files are all still there. */
export function finishedOutcome(out: string, task: Task): Outcome | undefined {
  const outcome = readOutcome(out, task);
  const isIntact = ([file, digest]: [string, string | null]): boolean =>
    existsSync(join(out, file)) && (digest === null || digest === digestOf(readFileSync(join(out, file))));
  return outcome && !outcome.failure && Object.entries(outcome.files).every(isIntact) ? outcome : undefined;
}
