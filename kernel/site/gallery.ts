import { counted } from "../../lib/numeric/words";
import { SVG_MIME } from "../display/mime";
import { displaysOf } from "../notebook/ipynb";
import { escapeHtml, hrefOf, link } from "./html";
import { renderMarkdown } from "./markdown";
import { ACCOUNT, PARTS, type Page, type Part, scoreBar, sitePage } from "./pages";
import { totalScore } from "./score";

const INTRODUCTION = `<h1>Superconvergence, recomputed</h1>
<p class="lead">A finite element solution is often far better than its error bound: at special points, or after a cheap
local fit. Each page here is a notebook that computes such an effect from scratch with one TypeScript library. Its
figures can be zoomed and turned, and nothing needs a network.</p>`;

/** The first figure of a lesson or a guide, which the gallery expects in the file `STEM.svg`. */
export function openingFigure({ notebook }: Page): string | undefined {
  return displaysOf(notebook).find(({ data }) => SVG_MIME in data)?.data[SVG_MIME] as string | undefined;
}

function card({ stem, title }: Page, picture: string[] | undefined, text: readonly string[]): string {
  const image = picture ? `<img alt="" loading="lazy" src="${hrefOf(...picture)}">` : "";
  return `<article>${image}<h3>${link(title, `${stem}.html`)}</h3>\n${text.join("\n")}</article>`;
}

function cardOf(page: Page): string {
  const { stem, notebook, outcome } = page;
  if (!outcome) {
    const [, opening = ""] = notebook.cells[0]?.source.split("\n\n") ?? [];
    // The card is one link, so it holds no other.
    const text = renderMarkdown({ source: opening }, () => undefined);
    return card(page, openingFigure(page) ? [`${stem}.svg`] : undefined, [text]);
  }
  const { paper, report, score } = outcome;
  const figure = report.files.find((file) => /\.(svg|png)$/.test(file));
  return card(page, figure ? [stem, figure] : undefined, [
    `<p>${escapeHtml(paper.summary ?? "")}</p>`,
    `<p class="aside">${escapeHtml(paper.citation)}</p>`,
    report.failure ? '<p class="missed">The notebook failed before its end.</p>' : "",
    scoreBar(score),
  ]);
}

function cards(pages: readonly Page[]): string {
  return `<div class="cards">\n${pages.map(cardOf).join("\n")}\n</div>`;
}

function paperSections(papers: readonly Page[]): string[] {
  const outcomes = papers.flatMap(({ outcome }) => outcome ?? []);
  if (outcomes.length === 0) return [];
  const scales = [...new Set(outcomes.map(({ report }) => report.scale))].join(" and ");
  const themeOf = ({ outcome }: Page): string => outcome?.paper.theme ?? PARTS.papers.heading;
  return [
    `<p id="papers">The results of ${counted(papers.length, "paper")}, run at ${escapeHtml(scales)} scale. A printed result is met
in its digits, or in its rate alone where the paper gives no numbers or no mesh. What follows from a paper's theory, and
the checks that we added, are counted apart. ${link("The full account", ACCOUNT)} gives the reasons and the misprints.</p>`,
    papers.length > 1 ? scoreBar(totalScore(outcomes)) : "",
    ...[...new Set(papers.map(themeOf))].map(
      (theme) => `<h2>${escapeHtml(theme)}</h2>\n${cards(papers.filter((page) => themeOf(page) === theme))}`,
    ),
  ];
}

/** The index: a card for each page, with the papers grouped by theme. */
export function galleryPage(pages: readonly Page[]): string {
  const within = (name: Part): Page[] => pages.filter(({ part }) => part === name);
  const section = (part: Part, about: string): string =>
    within(part).length > 0
      ? `<h2 id="${part}">${PARTS[part].heading}</h2>\n<p>${about}</p>\n${cards(within(part))}`
      : "";
  const body = [
    INTRODUCTION,
    ...paperSections(within("papers")),
    section(
      "lessons",
      "For readers who have had one finite element course. Each lesson adds one idea, and has exercises.",
    ),
    section("guides", "For using the library on problems of your own."),
  ];
  return sitePage("Superconvergence, recomputed", body, pages);
}
