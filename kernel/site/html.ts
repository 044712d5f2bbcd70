import { readdirSync, readFileSync } from "node:fs";
import { dirname, join } from "node:path";
import { writeWithFolders } from "../notebook/files";
import { kernelResources } from "../tslab/kernelspec";

const KATEX_STYLE = '<link rel="stylesheet" href="katex/katex.min.css">';

/** Text made safe for the content of an element, or for a quoted attribute. */
export function escapeHtml(text: string): string {
  return text.replace(/[&<>"']/g, (character) => `&#${character.charCodeAt(0)};`);
}

/** The address of a file below the page's folder, ready for an attribute. */
export function hrefOf(...names: string[]): string {
  return escapeHtml(names.map(encodeURIComponent).join("/"));
}

/** A link to a file below the page's folder. */
export function link(text: string, ...path: string[]): string {
  return `<a href="${hrefOf(...path)}">${escapeHtml(text)}</a>`;
}

/** A whole page. It needs no network, and with a `head` of its own not even the files of `writeAssets` beside it. */
export function htmlPage(title: string, body: string, head: string = KATEX_STYLE): string {
  return `<!doctype html>
<html lang="en">
<head>
<meta charset="utf-8">
<meta name="viewport" content="width=device-width, initial-scale=1">
<title>${escapeHtml(title)}</title>
<link rel="icon" href="data:,">
${head}
<style>
${readFileSync(join(__dirname, "page.css"), "utf8")}</style>
</head>
<body>
<main>
${body}
</main>
</body>
</html>
`;
}

/** Copies Plotly, and KaTeX's style and fonts, into the folder of some pages. */
export function writeAssets(folder: string): void {
  const katex = dirname(require.resolve("katex"));
  const fonts = readdirSync(join(katex, "fonts")).filter((font) => font.endsWith(".woff2"));
  const assets = kernelResources();
  for (const file of ["katex.min.css", ...fonts.map((font) => join("fonts", font))]) {
    assets[join("katex", file)] = join(katex, file);
  }
  for (const [name, path] of Object.entries(assets)) writeWithFolders(join(folder, name), readFileSync(path));
}
