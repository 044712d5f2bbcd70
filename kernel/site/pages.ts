// The pages of the site that show a notebook. All lie in one folder, since a figure looks for Plotly beside its page.
import { posix } from "node:path";
import { type Notebook, titleOf } from "../notebook/ipynb";
import { escapeHtml, hrefOf, htmlPage, link } from "./html";
import type { LinkResolver } from "./markdown";
import { renderNotebook } from "./notebook";
import { CLASSES, costOf, countsOf, type Outcome, type Score } from "./score";

/** For each part of the site: its name, its folder under notebooks/, and how the names of its files begin. */
export const PARTS = {
  papers: { heading: "Papers", folder: "papers", prefix: "" },
  lessons: { heading: "Course", folder: "course", prefix: "lesson-" },
  guides: { heading: "Guides", folder: ".", prefix: "guide-" },
} as const;

export type Part = keyof typeof PARTS;

/** The page that says what is reproduced and what is not. */
export const ACCOUNT = "reproduction.html";

/** An executed notebook on the site. */
export interface Page {
  part: Part;
  /** The name of its files, less the extension. */
  stem: string;
  title: string;
  notebook: Notebook;
  /** A paper's run. */
  outcome?: Outcome;
}

export function paperPage(outcome: Outcome, notebook: Notebook): Page {
  const { slug, title } = outcome.paper;
  return { part: "papers", stem: slug, title, notebook, outcome };
}

/** A page under the site's menu, which names the parts that `pages` has. */
export function sitePage(title: string, body: readonly string[], pages: readonly Page[]): string {
  const parts = [...new Set(pages.map(({ part }) => part))];
  const menu = [
    '<a class="home" href="index.html">superconvergence</a>',
    ...parts.map((part) => `<a href="index.html#${part}">${PARTS[part].heading}</a>`),
    ...(parts.includes("papers") ? [link("Results", ACCOUNT)] : []),
  ];
  return htmlPage(title, [`<nav>${menu.join(" ")}</nav>`, ...body].filter(Boolean).join("\n"));
}

/** A score as a bar, and in words. */
export function scoreBar(score: Score): string {
  const counts = countsOf(score).filter(([, count]) => count > 0);
  const bar = counts.map(([name, count]) => `<i class="${name}" style="flex:${count}"></i>`);
  const words = counts.map(([name, count]) => `<li><i class="${name}"></i><b>${count}</b> ${CLASSES[name]}</li>`);
  return `<div class="score"><div class="bar">${bar.join("")}</div><ul>${words.join("")}</ul></div>`;
}

/** Leads the links of a notebook of `part` to the pages of the notebooks that they name, and no link to any other file. */
export function linksFrom(part: Part, pages: readonly Page[]): LinkResolver {
  return (address) => {
    if (/^(#|[a-z][a-z\d+.-]*:)/i.test(address)) return address;
    const [, path, fragment = ""] = /^([^#]*)(#.*)?$/s.exec(address) ?? [];
    const { dir, name, ext } = posix.parse(posix.join(PARTS[part].folder, path));
    const target = pages.find((page) => {
      const { folder, prefix } = PARTS[page.part];
      return ext === ".ipynb" && folder === (dir || ".") && page.stem === prefix + name.replace(/^\d+-/, "");
    });
    return target && `${target.stem}.html${fragment}`;
  };
}

function header({ stem, outcome }: Page): string {
  const download = `<a download href="${hrefOf(`${stem}.ipynb`)}">Download the notebook</a>`;
  if (!outcome) return `<header><p class="aside">${download} to run and change it in JupyterLab.</p></header>`;
  const { report, verdicts, score } = outcome;
  const missed = verdicts.filter(({ met }) => !met).map(({ id, detail }) => `${id}: ${detail}`);
  const misses = (report.failure ? [report.failure] : missed).map((miss) => `<li>${escapeHtml(miss)}</li>`);
  const account = `<a href="${ACCOUNT}#${hrefOf(stem)}">What is reproduced</a>`;
  return `<header>${scoreBar(score)}
<p class="aside">${escapeHtml(costOf(report))} · ${account} · ${download}</p>
${misses.length > 0 ? `<ul class="misses">${misses.join("")}</ul>` : ""}</header>`;
}

function fileList({ paper: { slug }, report }: Outcome): string {
  const links = [link(`${slug}.json`, `${slug}.json`), ...report.files.map((file) => link(file, slug, file))];
  return `<details><summary>Results, figures and tables as files</summary>
<ul class="files">${links.map((file) => `<li>${file}</li>`).join("\n")}</ul></details>`;
}

function neighbours(page: Page, pages: readonly Page[]): string {
  const row = pages.filter(({ part }) => part === page.part);
  const [previous, next] = [-1, 1].map((step) => row[row.indexOf(page) + step]);
  const links = [
    previous && `<a rel="prev" href="${hrefOf(`${previous.stem}.html`)}">← ${escapeHtml(previous.title)}</a>`,
    next && `<a rel="next" href="${hrefOf(`${next.stem}.html`)}">${escapeHtml(next.title)} →</a>`,
  ];
  return previous || next ? `<nav class="neighbours">${links.filter(Boolean).join(" ")}</nav>` : "";
}

/** The HTML of one of a site's `pages`. */
export function notebookPage(page: Page, pages: readonly Page[] = [page]): string {
  const { part, title, notebook, outcome } = page;
  const cells = renderNotebook(notebook, linksFrom(part, pages));
  const body = [header(page), cells, outcome ? fileList(outcome) : "", neighbours(page, pages)];
  return sitePage(titleOf(notebook) ?? title, body, pages);
}
