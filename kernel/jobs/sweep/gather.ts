import { rmSync } from "node:fs";
import { basename, join } from "node:path";
import { figureBundle } from "../../display/figure-bundle";
import { SVG_MIME, type TableData } from "../../display/mime";
import { type Sheet, tableBundle } from "../../display/table";
import { writeWithFolders } from "../../notebook/files";
import { escapeHtml, hrefOf, htmlPage, writeAssets } from "../../site/html";
import { tableToCsv } from "../../site/tables";
import type { NotebookResult, Outcome } from "../task";
import { type Combination, labelOf, type Setting } from "./combinations";
import { plotSweep } from "./plot";
import { joinTables } from "./table";

/** A combination, and how its run ended. */
export interface Run extends Combination {
  outcome: Outcome<NotebookResult>;
}

/** The content of `sweep.json`. */
interface SweepReport extends Pick<TableData, "columns" | "rows"> {
  file: string;
  parameters: string[];
  runs: { parameters: Setting; notebook?: string; seconds?: number; peak_mb?: number; failure?: string }[];
}

function pageOf({ file, runs }: SweepReport, outputs: unknown[]): string {
  const link = (text: string, path: string): string =>
    `<a href="${hrefOf(...path.split("/"))}">${escapeHtml(text)}</a>`;
  const items = runs.map(({ parameters, notebook, failure }) => {
    const name = notebook ? link(labelOf(parameters), notebook) : escapeHtml(labelOf(parameters));
    return `<li>${name}${failure ? ` <strong class="missed">failed</strong>: ${escapeHtml(failure)}` : ""}</li>`;
  });
  const title = `Sweep of ${basename(file)}`;
  const finished = runs.filter(({ failure }) => !failure).length;
  const body = `<h1>${escapeHtml(title)}</h1>
<p>${finished} of ${runs.length} combinations finished. The table is in ${link("sweep.csv", "sweep.csv")} and ${link("sweep.json", "sweep.json")}.</p>
${outputs.map((output) => `<div class="output">${output}</div>`).join("\n")}
<h2>Executed notebooks</h2>
<ul>${items.join("\n")}</ul>`;
  return htmlPage(title, body);
}

/** Writes the table, the plot and the page of a sweep of `file`. Only finished runs give rows. */
export function gatherSweep(file: string, runs: readonly Run[], out: string): { report: SweepReport; sheet: Sheet } {
  const parameters = Object.keys(runs[0].setting);
  const finished = runs.flatMap(({ setting, outcome: { result, failure } }) =>
    result && !failure ? { setting, tables: result.tables } : [],
  );
  const sheet = joinTables(parameters, finished);
  const report: SweepReport = {
    file,
    parameters,
    runs: runs.map(({ setting, task, outcome: { result, failure } }) => ({
      parameters: setting,
      ...(result && { notebook: task.work.file, seconds: result.seconds, peak_mb: result.peakMb }),
      failure,
    })),
    columns: sheet.columns,
    rows: sheet.rows,
  };
  writeWithFolders(join(out, "sweep.csv"), tableToCsv(sheet));
  writeWithFolders(join(out, "sweep.json"), `${JSON.stringify(report)}\n`);

  const figure = plotSweep(finished);
  const plot = figure && figureBundle(figure);
  if (plot) writeWithFolders(join(out, "sweep.svg"), String(plot[SVG_MIME]));
  else rmSync(join(out, "sweep.svg"), { force: true });
  const shown = [...(plot ? [plot] : []), ...(sheet.rows.length > 0 ? [tableBundle(sheet)] : [])];
  writeAssets(out);
  writeWithFolders(
    join(out, "sweep.html"),
    pageOf(
      report,
      shown.map((bundle) => bundle["text/html"]),
    ),
  );
  return { report, sheet };
}
