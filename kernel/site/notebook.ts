import { stripVTControlCharacters } from "node:util";
import { PNG_MIME, SVG_MIME } from "../display/mime";
import type { Cell, Display, Notebook, Output } from "../notebook/ipynb";
import { highlight } from "./highlight";
import { escapeHtml } from "./html";
import { renderMarkdown } from "./markdown";

function preformatted(kind: string, text: string): string {
  return `<pre class="${kind}">\n${escapeHtml(stripVTControlCharacters(text))}</pre>`;
}

/** The richest form of a display. Its HTML is taken as it is: the notebook has just been run, so its code is trusted. */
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

function renderCell(cell: Cell): string {
  if (cell.source.trim() === "") return "";
  if (cell.cell_type === "markdown") return `<div class="prose">\n${renderMarkdown(cell)}</div>`;
  if (cell.cell_type === "raw") return preformatted("raw", cell.source);
  const outputs = (cell.outputs ?? []).map((output) => `<div class="output">${renderOutput(output)}</div>`);
  return [`<pre class="code"><code>${highlight(cell.source.replace(/^\n+|\n+$/g, ""))}</code></pre>`, ...outputs].join(
    "\n",
  );
}

/** The cells of a notebook that has just been run, as the body of a page. */
export function renderNotebook({ cells }: Notebook): string {
  return cells.map(renderCell).join("\n");
}
