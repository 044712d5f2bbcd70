import { stripVTControlCharacters } from "node:util";
import { gradingOf } from "../course/lesson";
import { PNG_MIME, SVG_MIME } from "../display/mime";
import { type Cell, type Display, isRecord, type Notebook, type Output } from "../notebook/ipynb";
import { highlight } from "./highlight";
import { escapeHtml } from "./html";
import { type LinkResolver, renderMarkdown } from "./markdown";

function preformatted(kind: string, text: string): string {
  return `<pre class="${kind}">\n${escapeHtml(stripVTControlCharacters(text))}</pre>`;
}

/** The richest form of a display. Its HTML is taken as it is: the notebook is one that we ran, so its code is trusted. */
function renderDisplay({ data }: Display): string {
  const plain = String(data["text/plain"] ?? "");
  const image = (mime: string, base64: string): string =>
    `<img alt="${escapeHtml(plain)}" src="data:${mime};base64,${escapeHtml(base64)}">`;
  if ("text/html" in data) return String(data["text/html"]);
  const markdown = data["text/markdown"] ?? data["text/latex"];
  if (markdown) return renderMarkdown({ source: String(markdown) });
  if (SVG_MIME in data) return image(SVG_MIME, Buffer.from(String(data[SVG_MIME])).toString("base64"));
  const bitmap = [PNG_MIME, "image/jpeg", "image/gif"].find((mime) => mime in data);
  return bitmap ? image(bitmap, String(data[bitmap])) : preformatted("stdout", plain);
}

function renderOutput(output: Output): string {
  if (output.output_type === "stream") return preformatted(output.name, output.text);
  if (output.output_type === "error") return preformatted("error", output.traceback.join("\n"));
  return renderDisplay(output);
}

function folded(summary: string, html: string): string {
  return `<details><summary>${summary}</summary>\n${html}</details>`;
}

/** The imports at the head of a cell, up to the last that fills several lines. */
const LONG_IMPORTS = /^(?:import .*;\n+)*import \{\n[^}]*\} from .*(?:\n|$)/;

function renderCode({ source, metadata }: Cell): string {
  const block = (code: string): string =>
    code.trim() && `<pre class="code"><code>${highlight(code.replace(/^\n+|\n+$/g, ""))}</code></pre>`;
  const [imports = ""] = LONG_IMPORTS.exec(source) ?? [];
  const rest = block(source.slice(imports.length));
  if (rest && isRecord(metadata.jupyter) && metadata.jupyter.source_hidden) return folded("Code", block(source));
  return (imports && folded("Imports", block(imports))) + rest;
}

function renderCell(cell: Cell, resolve?: LinkResolver): string {
  if (cell.cell_type === "markdown") return `<div class="prose">\n${renderMarkdown(cell, resolve)}</div>`;
  if (cell.cell_type === "raw") return preformatted("raw", cell.source);
  const outputs = (cell.outputs ?? []).map((output) => `<div class="output">${renderOutput(output)}</div>`);
  return [renderCode(cell), ...outputs].join("\n");
}

/** The cells of an executed notebook as the body of a page. Solutions, long imports and hidden code are folded away. */
export function renderNotebook({ cells }: Notebook, resolve?: LinkResolver): string {
  return cells
    .filter(({ source }) => source.trim() !== "")
    .map((cell) => {
      const html = renderCell(cell, resolve);
      return gradingOf(cell).solution ? folded("Solution", html) : html;
    })
    .join("\n");
}
