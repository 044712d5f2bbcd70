import { escapeHtml } from "./html";

const KEYWORDS =
  "as async await break case catch class const continue default do else export extends false finally for from " +
  "function if import in instanceof interface let new null of return satisfies switch this throw true try type " +
  "typeof undefined var void while yield";

/** The kinds of token, each named as its class in the style sheet. An earlier one wins. */
const TOKENS = {
  comment: /\/\/.*|\/\*[\s\S]*?\*\//,
  string: /"(?:\\.|[^"\\\n])*"|'(?:\\.|[^'\\\n])*'|`(?:\\[\s\S]|[^`\\])*`/,
  number: /\b(?:0x[\da-fA-F]+|\d[\d_]*(?:\.\d*)?(?:[eE][+-]?\d+)?n?)/,
  keyword: new RegExp(`(?<![\\w$]|[^.]\\.)(?:${KEYWORDS.replaceAll(" ", "|")})(?![\\w$])`),
  call: /\b[A-Za-z_$][\w$]*(?=\()/,
};
const TOKEN = new RegExp(
  `${Object.values(TOKENS)
    .map(({ source }) => `(${source})`)
    .join("|")}|[&<>"']`,
  "g",
);

/** TypeScript as HTML, with a `span` round each token that has a colour. */
export function highlight(code: string): string {
  return code.replace(TOKEN, (text: string, ...groups: unknown[]) => {
    const kind = Object.keys(TOKENS).find((_, i) => groups[i] !== undefined);
    return kind ? `<span class="${kind}">${escapeHtml(text)}</span>` : escapeHtml(text);
  });
}
