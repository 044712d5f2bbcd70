import { randomBytes } from "node:crypto";
import { renderToString } from "katex";
import MarkdownIt from "markdown-it";
import type { Cell } from "../notebook/ipynb";
import { highlight } from "./highlight";
import { escapeHtml } from "./html";

/** Code and escaped characters, which are passed over; then the three ways to write mathematics. */
const CODE_OR_MATH = new RegExp(
  [
    /^ *(?<fence>```+|~~~+)[^`\n]*\n[\s\S]*?^ *\k<fence>/.source,
    /(?<!`)(?<ticks>`+)(?!`)(?:[^\n]|\n(?!\n))*?(?<!`)\k<ticks>(?!`)/.source,
    /\\[\\$`]/.source,
    /\$\$(?<display>[\s\S]+?)\$\$/.source,
    /(?<environment>\\begin\{(?<name>[a-z]+\*?)\}[\s\S]*?\\end\{\k<name>\})/.source,
    /\$(?<inline>(?:\\.|[^$\\\n]|\n(?!\n))+)\$(?<stop>[.,;:])?/.source,
  ].join("|"),
  "gm",
);

/** Where a link leads on a site, given the address that is written. A link that leads nowhere is left as its text. */
export type LinkResolver = (address: string) => string | undefined;

/**
 * A markdown cell as HTML, in which HTML of the user's stays text. The mathematics is taken out first and typeset by
 * KaTeX, because markdown would read its `_`, `*` and `\\`.
 */
export function renderMarkdown(cell: Pick<Cell, "source" | "attachments">, resolve: LinkResolver = String): string {
  const { source, attachments = {} } = cell;
  const word = `math${randomBytes(8).toString("hex")}`;
  const placeholder = new RegExp(`${word}(\\d+)x`, "g");
  const formulas: { written: string; html: string }[] = [];
  const text = source.replace(CODE_OR_MATH, (written: string, ...rest: unknown[]) => {
    const { display, environment, inline, stop } = rest.at(-1) as Record<string, string | undefined>;
    const tex = display ?? environment ?? inline;
    if (tex === undefined) return written;
    // A full stop after a formula is set with it, or it could begin a line.
    const whole = stop ? `${tex}\n\\text{${stop}}` : tex;
    const html = renderToString(whole, { displayMode: inline === undefined, throwOnError: false, strict: "ignore" });
    return `${word}${formulas.push({ written, html }) - 1}x`;
  });

  const markdown = new MarkdownIt({
    highlight: (code, language) => (/^(ts|js|typescript|javascript)$/.test(language) ? highlight(code) : ""),
  });
  const { rules } = markdown.renderer;
  rules.text = (tokens, i) => escapeHtml(tokens[i].content).replace(placeholder, (_, index) => formulas[index].html);
  // A heading has the id that Jupyter gives it.
  rules.heading_open = (tokens, i, options) => {
    tokens[i].attrSet("id", tokens[i + 1].content.replaceAll(" ", "-"));
    return markdown.renderer.renderToken(tokens, i, options);
  };
  let address: string | undefined;
  rules.link_open = (tokens, i, options) => {
    address = resolve(String(tokens[i].attrGet("href")));
    if (address === undefined) return "";
    tokens[i].attrSet("href", address);
    return markdown.renderer.renderToken(tokens, i, options);
  };
  rules.link_close = () => (address === undefined ? "" : "</a>");
  const normalizeLink = markdown.normalizeLink.bind(markdown);
  markdown.normalizeLink = (url) => {
    const name = markdown.normalizeLinkText(url).replace(/^attachment:/, "");
    const [picture] = url.startsWith("attachment:") ? Object.entries(attachments[name] ?? {}) : [];
    return picture ? `data:${picture[0]};base64,${String(picture[1]).replace(/\s/g, "")}` : normalizeLink(url);
  };
  // What is left stands in an attribute or in indented code, where it was not mathematics.
  return markdown.render(text).replace(placeholder, (_, index) => escapeHtml(formulas[index].written));
}
