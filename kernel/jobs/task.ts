import type { Scale } from "../../lib/study/published";
import type { ProgressData, TableData } from "../display/mime";
import type { Notebook } from "../notebook/ipynb";

/** The work of `reproduce` on one paper. */
export interface PaperWork {
  kind: "paper";
  slug: string;
  scale: Scale;
}

/** The work of `sweep` on one combination: the notebook runs in `cwd`, and is kept as `file` in the output folder. */
export interface NotebookWork {
  kind: "notebook";
  notebook: Notebook;
  cwd: string;
  file: string;
}

/** A piece of work that is done whole or not at all. It is plain JSON, so that it can travel to another machine. */
export interface Task {
  /** Its name among the tasks of a folder, and the stem of its record. */
  id: string;
  /** Its name in messages. */
  label: string;
  /** From `stampOf`. */
  stamp: string;
  /** Its rough time and peak memory, if they are known. */
  cost?: { seconds: number; gigabytes: number };
  work: PaperWork | NotebookWork;
}

/** How a task ended. It is finished if there is no `failure`. */
export interface Outcome<Result = unknown> {
  result?: Result;
  failure?: string;
  /** What it wrote below the output folder, each with its digest if a change to it makes the task unfinished. */
  files: Record<string, string | null>;
}

/** The result of a `NotebookWork`. That of a `PaperWork` is its `Report`. */
export interface NotebookResult {
  seconds: number;
  peakMb: number;
  tables: TableData[];
}

/** Hears the tasks while they run. */
export interface TaskListener {
  onStart(task: Task): void;
  onProgress(task: Task, progress: ProgressData): void;
  onEnd(task: Task, outcome: Outcome): void;
  /** A sentence about the run as a whole. */
  onNote(note: string): void;
}
