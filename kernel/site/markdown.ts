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

/**
 * A markdown cell as HTML, in which HTML of the user's stays text. The mathematics is taken out first and typeset by
 * KaTeX, because markdown would read its `_`, `*` and `\\`.
 */
export function renderMarkdown({ source, attachments = {} }: Pick<Cell, "source" | "attachments">): string {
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
  markdown.renderer.rules.text = (tokens, i) =>
    escapeHtml(tokens[i].content).replace(placeholder, (_, index) => formulas[index].html);
  const normalizeLink = markdown.normalizeLink.bind(markdown);
  markdown.normalizeLink = (url) => {
    const name = markdown.normalizeLinkText(url).replace(/^attachment:/, "");
    const [picture] = url.startsWith("attachment:") ? Object.entries(attachments[name] ?? {}) : [];
    return picture ? `data:${picture[0]};base64,${String(picture[1]).replace(/\s/g, "")}` : normalizeLink(url);
  };
  // What is left stands in an attribute or in indented code, where it was not mathematics.
  return markdown.render(text).replace(placeholder, (_, index) => escapeHtml(formulas[index].written));
}
