import { readFileSync, rmSync } from "node:fs";
import { basename, dirname, join } from "node:path";

import { judge } from "../../lib/study/judge";
import type { PaperData, Scale } from "../../lib/study/published";
import { latestNotebook } from "../notebook/catalogue";
import { executeNotebook } from "../notebook/execute";
import { writeWithFolders } from "../notebook/files";
import { formatNotebook } from "../notebook/ipynb";
import type { OutputListener } from "../notebook/outputs";
import type { Pair } from "../notebook/pairs";
import { withParameters } from "../notebook/parameters";
import { saveFiguresAndTables } from "./exports";
import { indexPage, paperPage } from "./reports";
import { gatherResults, type Report } from "./results";

/** At which scale a paper is run, and the folder that its files go to. */
export interface ReproduceOptions extends OutputListener {
  scale: Scale;
  out: string;
}

/** The report that an earlier run left in `out`, if there is one that can be read. */
function earlierReport(out: string, slug: string): Report | undefined {
  try {
    const report = JSON.parse(readFileSync(join(out, `${slug}.json`), "utf8"));
    return Array.isArray(report.verdicts) && Array.isArray(report.files) ? report : undefined;
  } catch {
    return undefined;
  }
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

  for (const file of earlierReport(out, slug)?.files ?? []) rmSync(join(out, slug, basename(file)), { force: true });
  const files = saveFiguresAndTables(notebook, join(out, slug));
  const report = { slug, title, citation, scale, seconds, peak_mb: peakMb, failure, ...results, verdicts, files };
  writeWithFolders(join(out, `${slug}.ipynb`), formatNotebook(notebook));
  writeWithFolders(join(out, `${slug}.html`), paperPage(report, notebook));
  writeWithFolders(join(out, `${slug}.json`), `${JSON.stringify(report, null, 1)}\n`);
  return report;
}

/** Writes `index.html` for those of `slugs` that have a report in `out`, from this run or an earlier one. */
export function writeIndex(out: string, slugs: readonly string[]): string {
  const index = join(out, "index.html");
  writeWithFolders(index, indexPage(slugs.flatMap((slug) => earlierReport(out, slug) ?? [])));
  return index;
}
