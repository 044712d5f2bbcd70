import { readFileSync } from "node:fs";
import { join } from "node:path";
import { choose } from "../../lib/numeric/checks";
import { TABLE_MIME, type TableData } from "../display/mime";
import { describeError } from "../messages";
import { catalogue } from "../notebook/catalogue";
import { executeNotebook } from "../notebook/execute";
import { writeWithFolders } from "../notebook/files";
import { displaysOf, formatNotebook } from "../notebook/ipynb";
import type { OutputListener } from "../notebook/outputs";
import { loadPaper } from "../papers";
import { reproducePaper } from "../site/reproduce";
import type { Report } from "../site/results";
import { writeOutcome } from "./records";
import { digestOf } from "./stamps";
import type { NotebookResult, NotebookWork, Outcome, PaperWork, Task } from "./task";

async function runPaper({ slug, scale }: PaperWork, out: string, listener: OutputListener): Promise<Outcome<Report>> {
  const entry = choose("paper", slug, Object.fromEntries(catalogue().papers.map((paper) => [paper.slug, paper])));
  const report = await reproducePaper(loadPaper(slug), entry, { scale, out, ...listener });
  const written = [`${slug}.html`, `${slug}.ipynb`, ...report.files.map((file) => `${slug}/${file}`)];
  const files: Outcome["files"] = Object.fromEntries(written.map((file) => [file, null]));
  // The index is made from this one.
  files[`${slug}.json`] = digestOf(readFileSync(join(out, `${slug}.json`)));
  return { result: report, failure: report.failure, files };
}

async function runNotebook(
  work: NotebookWork,
  out: string,
  listener: OutputListener,
): Promise<Outcome<NotebookResult>> {
  const { notebook, seconds, peakMb, failure } = await executeNotebook(work.notebook, { cwd: work.cwd, ...listener });
  writeWithFolders(join(out, work.file), formatNotebook(notebook));
  const tables = displaysOf(notebook).flatMap(({ data }) => (data[TABLE_MIME] as TableData | undefined) ?? []);
  return { result: { seconds, peakMb, tables }, failure, files: { [work.file]: null } };
}

/** Does a task on this machine, in a kernel that ends with this process, and stores its outcome in `out`. */
export async function perform(task: Task, out: string, listener: OutputListener = {}): Promise<Outcome> {
  const { work } = task;
  try {
    const outcome = await (work.kind === "paper" ? runPaper(work, out, listener) : runNotebook(work, out, listener));
    writeOutcome(out, task, outcome);
    return outcome;
  } catch (error) {
    return { failure: describeError(error), files: {} };
  }
}
