import { join } from "node:path";
import type { PaperData } from "../../lib/study/published";
import { catalogue } from "../notebook/catalogue";
import { writeWithFolders } from "../notebook/files";
import { type Notebook, titleOf } from "../notebook/ipynb";
import { readNotebook } from "../notebook/pairs";
import { accountOf } from "./account";
import { galleryPage, openingFigure } from "./gallery";
import { renderMarkdown } from "./markdown";
import { ACCOUNT, linksFrom, notebookPage, PARTS, type Page, paperPage, sitePage } from "./pages";
import { readReport } from "./results";
import { outcomeOf } from "./score";

/** The executed notebook `stem` in `out`, if it is there and whole. */
function executed(out: string, stem: string): Notebook | undefined {
  try {
    return readNotebook(join(out, `${stem}.ipynb`));
  } catch {
    return undefined;
  }
}

function pagesIn(out: string, papers: readonly PaperData[]): Page[] {
  const pages: Page[] = papers.flatMap((paper) => {
    const [report, notebook] = [readReport(out, paper.slug), executed(out, paper.slug)];
    return report && notebook ? paperPage(outcomeOf(paper, report), notebook) : [];
  });
  for (const part of ["lessons", "guides"] as const) {
    for (const { slug } of catalogue()[part]) {
      const stem = PARTS[part].prefix + slug;
      const notebook = executed(out, stem);
      if (notebook) pages.push({ part, stem, title: titleOf(notebook) ?? slug, notebook });
    }
  }
  return pages;
}

/** Writes a page for each of `papers`, lesson and guide whose notebook is in `out`, then the account and the index. */
export function writeSite(out: string, papers: readonly PaperData[]): string {
  const pages = pagesIn(out, papers);
  for (const page of pages) {
    writeWithFolders(join(out, `${page.stem}.html`), notebookPage(page, pages));
    const figure = page.outcome ? undefined : openingFigure(page);
    if (figure) writeWithFolders(join(out, `${page.stem}.svg`), figure);
  }
  const outcomes = pages.flatMap(({ outcome }) => outcome ?? []);
  if (outcomes.length > 0) {
    const source = accountOf(outcomes, (slug) => `papers/${slug}.ipynb`);
    const account = `<div class="account">\n${renderMarkdown({ source }, linksFrom("guides", pages))}</div>`;
    writeWithFolders(join(out, ACCOUNT), sitePage("What is reproduced", [account], pages));
  }
  const index = join(out, "index.html");
  writeWithFolders(index, galleryPage(pages));
  return index;
}
