// The pages of `superconv reproduce`: one for each paper, and their index.
import { type Notebook, titleOf } from "../notebook/ipynb";
import { escapeHtml, hrefOf, htmlPage } from "./html";
import { renderNotebook } from "./notebook";
import { type Report, scoreOf, succeeded } from "./results";

function badge(report: Report): string {
  return `<strong class="${succeeded(report) ? "met" : "missed"}">${escapeHtml(scoreOf(report))}</strong>`;
}

function cost({ scale, seconds, peak_mb }: Report): string {
  return escapeHtml(`${scale} scale, ${seconds.toFixed(1)} s, ${Math.round(peak_mb)} MB`);
}

function link(text: string, ...path: string[]): string {
  return `<a href="${hrefOf(...path)}">${escapeHtml(text)}</a>`;
}

/** A paper's executed notebook, under its score and its misses, and above the list of its files. */
export function paperPage(report: Report, notebook: Notebook): string {
  const { slug, files, verdicts, failure } = report;
  const misses = failure ? [failure] : verdicts.filter(({ met }) => !met).map(({ id, detail }) => `${id}: ${detail}`);
  const downloads = [
    ...[`${slug}.ipynb`, `${slug}.json`].map((file) => link(file, file)),
    ...files.map((file) => link(file, slug, file)),
  ];
  const body = `<nav>${link("All papers", "index.html")} <span>${badge(report)} (${cost(report)})</span></nav>
${misses.length > 0 ? `<ul class="misses">${misses.map((miss) => `<li>${escapeHtml(miss)}</li>`).join("")}</ul>` : ""}
${renderNotebook(notebook)}
<h2>Files</h2>
<ul class="files">${downloads.map((download) => `<li>${download}</li>`).join("\n")}</ul>`;
  return htmlPage(titleOf(notebook) ?? report.title, body);
}

/** The list of the reproduced papers, each with its first figure. */
export function indexPage(reports: readonly Report[]): string {
  const cards = reports.map((report) => {
    const { slug, title, citation, files } = report;
    const figure = files.find((file) => /\.(svg|png)$/.test(file));
    return `<article>
<div>
<h2>${link(title, `${slug}.html`)}</h2>
<p>${escapeHtml(citation)}</p>
<p>${badge(report)} (${cost(report)})</p>
</div>
${figure ? `<img alt="" loading="lazy" src="${hrefOf(slug, figure)}">` : ""}
</article>`;
  });
  const lead =
    "<p>Each page is a notebook that was run from top to bottom, with its results beside the printed ones.</p>";
  return htmlPage("Reproduced papers", ["<h1>Reproduced papers</h1>", lead, ...cards].join("\n"));
}
