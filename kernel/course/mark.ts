// Runs a returned notebook with the lesson's own checks. This runs a student's code, and is no sandbox.
import { mkdtempSync, rmSync } from "node:fs";
import { tmpdir } from "node:os";
import { basename, join } from "node:path";
import { type Kernel, type Message, type Response, startKernel } from "../client/kernel";
import { CHECK_MIME, type CheckData } from "../display/mime";
import { type Cell, hasTag, type Notebook } from "../notebook/ipynb";
import { checkedIds, gradingOf, type Lesson, type Task } from "./lesson";

/** The verdict on one exercise. */
export interface Mark {
  readonly task: Task;
  readonly result: CheckData["result"] | "timeout" | "crash";
  readonly reason: string;
}

type Failure = Pick<Mark, "result" | "reason">;

/** A cell to run, with the exercise that it answers or checks. */
interface Step {
  readonly code: string;
  readonly seconds: number;
  readonly answers?: Task;
  readonly checks?: Task;
}

/** A cell that puts out more than this is taken to be in an endless loop. */
const MOST_MESSAGES = 20_000;
const MOST_CHARACTERS = 100_000_000;
/** The least time for a cell that is the lesson's own, however short the limit for the student's. */
const LESSON_SECONDS = 120;
/** After so many cells of the student's own have hung or crashed, the rest of those are left out. */
const MOST_STRAYS = 3;

/** The lesson that a notebook answers: that with the most of its exercises in it, or else that of its name. */
export function lessonAnswered(file: string, { cells }: Notebook, lessons: readonly Lesson[]): Lesson | undefined {
  const ids = new Set(cells.flatMap((cell) => [gradingOf(cell).grade_id, ...checkedIds(cell)]));
  const found = (lesson: Lesson): number => lesson.tasks.filter(({ id }) => ids.has(id)).length;
  const [best] = [...lessons].sort((a, b) => found(b) - found(a));
  return found(best) > 0 ? best : lessons.find((lesson) => basename(file).includes(basename(lesson.file, ".ipynb")));
}

/** The student's cells up to the last exercise, with our checks in place of theirs. */
function stepsOf({ cells }: Notebook, lesson: Lesson, seconds: number): Step[] {
  const own = new Set(lesson.notebook.cells.map(({ source }) => source.trim()));
  const isCheckOf = (cell: Cell, { check }: Task): boolean =>
    gradingOf(cell).grade_id === gradingOf(check).grade_id || cell.source.trim() === check.source.trim();
  const isAnswerTo = (cell: Cell, { id }: Task): boolean => gradingOf(cell).grade_id === id;
  const placeOf = (task: Task): number => {
    const near = cells.map(
      (cell) => isCheckOf(cell, task) || isAnswerTo(cell, task) || checkedIds(cell).includes(task.id),
    );
    return near.includes(true) ? near.lastIndexOf(true) : cells.length - 1;
  };
  const places = lesson.tasks.map(placeOf);
  const checksAfter = (index: number): Step[] =>
    lesson.tasks
      .filter((_, k) => places[k] === index)
      .map((task) => {
        // Under a name of its own, which the student has not given another meaning.
        const code = `import { check as check$ } from "superconvergence";\n${task.check.source.replace(/\bcheck\(/, "check$(")}`;
        return { code, seconds, checks: task };
      });
  const steps = cells.flatMap((cell, index) => {
    const isRun = cell.cell_type === "code" && cell.source.trim() !== "" && !hasTag(cell, "skip-execution");
    if (!isRun || lesson.tasks.some((task) => isCheckOf(cell, task))) return checksAfter(index);
    const limit = own.has(cell.source.trim()) ? Math.max(seconds, LESSON_SECONDS) : seconds;
    const answers = lesson.tasks.find((task) => isAnswerTo(cell, task));
    return [{ code: cell.source, seconds: limit, answers }, ...checksAfter(index)];
  });
  return [...steps.slice(0, steps.map(({ checks }) => !!checks).lastIndexOf(true) + 1), ...checksAfter(-1)];
}

/** Runs a cell. If it takes too long, floods its output or ends the kernel, the kernel is gone afterwards. */
async function runStep(kernel: Kernel, { code, seconds }: Step): Promise<Response | Failure> {
  let failure: Failure | undefined;
  const stop = (reason: string): void => {
    failure ??= { result: "timeout", reason };
    void kernel.stop();
  };
  let [messages, characters] = [0, 0];
  const count = ({ content }: Message): void => {
    characters += String(content.text ?? "").length;
    if (!failure && (++messages > MOST_MESSAGES || characters > MOST_CHARACTERS))
      stop("It went on printing, and was stopped.");
  };
  const timer = setTimeout(stop, 1000 * seconds, `It did not finish in ${seconds} s.`);
  kernel.on("message", count);
  try {
    const response = await kernel.request("execute_request", {
      code,
      silent: false,
      allow_stdin: false,
      stop_on_error: false,
    });
    return failure ?? response;
  } catch (death) {
    const cause = /out of memory/.test((death as Error).message) ? "ran out of memory" : "ended the kernel";
    return failure ?? { result: "crash", reason: `It ${cause}.` };
  } finally {
    clearTimeout(timer);
    kernel.off("message", count);
  }
}

function errorOf({ reply: { content } }: Response): Failure | undefined {
  if (content.status === "ok") return undefined;
  return { result: "error", reason: `${content.ename}: ${String(content.evalue).replace(/\s+/g, " ").slice(0, 500)}` };
}

function verdictOf(response: Response): Failure {
  const verdicts = response.outputs.flatMap(
    ({ content }) => (content.data as Record<string, CheckData> | undefined)?.[CHECK_MIME] ?? [],
  );
  const last = verdicts.at(-1);
  return (
    errorOf(response) ??
    (last ? { result: last.result, reason: last.reason } : { result: "error", reason: "The check gave no verdict." })
  );
}

/** Runs steps in a new kernel and enters their marks, up to the first that ends that kernel, which is returned. */
async function runSteps(
  steps: readonly Step[],
  cwd: string,
  marks: Map<Task, Failure>,
): Promise<[Step, Failure] | undefined> {
  const kernel = await startKernel({ cwd, env: { NBGRADER_EXECUTION: "" } });
  const errors = new Map<Task | undefined, Failure | undefined>();
  try {
    // The first cell starts the compiler and loads the package, which is not to count against the student.
    await kernel.request("execute_request", { code: 'import "superconvergence";', silent: true });
    for (const step of steps) {
      const outcome = await runStep(kernel, step);
      if ("result" in outcome) return [step, outcome];
      if (!step.checks) errors.set(step.answers, errorOf(outcome));
      else {
        // If the answer's cell failed, the check can only say that a name is missing.
        const verdict = verdictOf(outcome);
        marks.set(step.checks, (verdict.result === "error" && errors.get(step.checks)) || verdict);
      }
    }
    return undefined;
  } finally {
    await kernel.stop();
  }
}

/**
 * The marks of a returned notebook. A cell has `seconds` to run. After one that hangs or crashes, the notebook is run again
 * without it, so that it costs its own exercise alone.
 */
export async function markNotebook(notebook: Notebook, lesson: Lesson, seconds: number): Promise<Mark[]> {
  const marks = new Map<Task, Failure>();
  const own = new Set(lesson.notebook.cells.map(({ source }) => source));
  const cwd = mkdtempSync(join(tmpdir(), "superconv-mark-"));
  try {
    let steps = stepsOf(notebook, lesson, seconds);
    for (let strays = 0; marks.size < lesson.tasks.length; ) {
      const [step, failure] = (await runSteps(steps, cwd, marks)) ?? [];
      if (!step || !failure) break;
      const task = step.answers ?? step.checks;
      if (task) marks.set(task, failure);
      else strays++;
      steps = steps.filter((other) => {
        if (other.checks) return !marks.has(other.checks);
        if (other.answers) return other.answers !== task;
        return other !== step && (strays < MOST_STRAYS || own.has(other.code));
      });
    }
  } finally {
    rmSync(cwd, { recursive: true, force: true });
  }
  return lesson.tasks.map((task) => ({ task, ...(marks.get(task) as Failure) }));
}
