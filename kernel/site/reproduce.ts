import { rmSync } from "node:fs";
import { arch, availableParallelism, cpus, totalmem, type } from "node:os";
import { basename, dirname, join } from "node:path";
import { counted } from "../../lib/numeric/words";
import { judge } from "../../lib/study/judge";
import type { PaperData, Scale } from "../../lib/study/published";
import { latestNotebook } from "../notebook/catalogue";
import { executeNotebook } from "../notebook/execute";
import { writeWithFolders } from "../notebook/files";
import { formatNotebook } from "../notebook/ipynb";
import type { OutputListener } from "../notebook/outputs";
import type { Pair } from "../notebook/pairs";
import { withParameters } from "../notebook/parameters";
import { loadPaper } from "../papers";
import { saveFiguresAndTables } from "./exports";
import { notebookPage, paperPage } from "./pages";
import { gatherResults, type Report, readReport } from "./results";
import { outcomeOf } from "./score";
import { writeSite } from "./site";

/** At which scale a paper is run, and the folder that its files go to. */
interface ReproduceOptions extends OutputListener {
  scale: Scale;
  out: string;
}

function describeMachine(): string {
  const memory = `${Math.round(totalmem() / 2 ** 30)} GiB`;
  const processor = cpus()[0]?.model.trim() || arch();
  return `${processor}, ${counted(availableParallelism(), "core")}, ${memory}, ${type()}, Node ${process.versions.node}`;
}

/** Runs a paper's notebook, judges its results and writes its files. A failed run is written too, as far as it got. */
export async function reproducePaper(paper: PaperData, pair: Pair, options: ReproduceOptions): Promise<Report> {
  const { slug, title, citation } = paper;
  const { scale, out, ...listener } = options;
  const input = withParameters(latestNotebook(pair), new Map([["scale", scale]]));
  const { notebook, seconds, peakMb, failure } = await executeNotebook(input, {
    cwd: dirname(pair.notebook),
    ...listener,
  });
  const results = gatherResults(notebook, slug);
  const verdicts = judge(paper, results, scale);

  for (const file of readReport(out, slug)?.files ?? []) rmSync(join(out, slug, basename(file)), { force: true });
  const files = saveFiguresAndTables(notebook, join(out, slug));
  const cost = { seconds, peak_mb: peakMb, machine: describeMachine() };
  const report = { slug, title, citation, scale, ...cost, failure, ...results, verdicts, files };
  writeWithFolders(join(out, `${slug}.ipynb`), formatNotebook(notebook));
  writeWithFolders(join(out, `${slug}.html`), notebookPage(paperPage(outcomeOf(paper, report), notebook)));
  writeWithFolders(join(out, `${slug}.json`), `${JSON.stringify(report, null, 1)}\n`);
  return report;
}

/**
 * Makes a site of what `out` holds, from this run or an earlier one: those of the papers `slugs` that have a report, and
 * the lessons and guides. Every page is written anew, so that it links to all the others. Returns the path of the index.
 */
export function writeIndex(out: string, slugs: readonly string[]): string {
  return writeSite(out, slugs.filter((slug) => readReport(out, slug)).map(loadPaper));
}
