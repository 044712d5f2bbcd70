/** A stretch of text in one style: `tags` lists those open round it, among "sup", "sub", "i" and "b". */
export interface Run {
  text: string;
  tags: string[];
}

const ENTITIES: Record<string, string> = { "&": "&amp;", "<": "&lt;", ">": "&gt;", '"': "&#34;", $: "&#36;" };

/**
 * Text that stays text in HTML, in XML and in a Plotly label, where dollars would start TeX. Characters that XML
 * forbids become spaces.
 */
export function escapeText(text: string): string {
  return String(text)
    .replace(/[&<>"$]/g, (character) => ENTITIES[character])
    .replace(/[\p{Cc}\p{Cs}\ufffe\uffff]/gu, " ");
}

function unescapeText(markup: string): string {
  return markup.replace(/&#?\w+;/g, (entity) => Object.keys(ENTITIES).find((c) => ENTITIES[c] === entity) ?? entity);
}

/** The lines of a Plotly label, each as its runs. Tags that we do not know are text. */
export function parseMarkup(markup: string): Run[][] {
  let tags: string[] = [];
  return markup.split("<br>").map((line) => {
    const runs: Run[] = [];
    line.split(/<(\/?(?:sup|sub|i|b))>/).forEach((piece, i) => {
      if (i % 2 === 1) tags = piece.startsWith("/") ? tags.slice(0, -1) : [...tags, piece];
      else if (piece !== "") runs.push({ text: unescapeText(piece), tags });
    });
    return runs;
  });
}

/** A Plotly label as one line of plain text. */
export function plainText(markup: string): string {
  return parseMarkup(markup)
    .map((runs) => runs.map((run) => run.text).join(""))
    .join(" ");
}

/** The size of a superscript or subscript relative to its line. */
export const SCRIPT_SCALE = 0.7;

/** About the width of a character of Helvetica, in font sizes. */
function characterWidth(character: string): number {
  if (/[ijl|']/.test(character)) return 0.23;
  if (/[ ftrI.,:;!/()[\]-]/.test(character)) return 0.3;
  if (/[mwMW%@\u2e80-\uffff]/.test(character)) return 0.9;
  return /[A-Z&]/.test(character) ? 0.7 : 0.56;
}

/** About the width in pixels of a Plotly label. */
export function textWidth(markup: string, size: number): number {
  const lineWidth = (runs: Run[]): number => {
    let width = 0;
    for (const { text, tags } of runs) {
      const scale = tags.includes("sup") || tags.includes("sub") ? SCRIPT_SCALE : 1;
      for (const character of text) width += scale * characterWidth(character);
    }
    return width;
  };
  return size * Math.max(...parseMarkup(markup).map(lineWidth));
}

/** Plain text as escaped lines, broken between words to fit `width` pixels. */
export function wrapText(text: string, size: number, width: number): string[] {
  const lines: string[] = [];
  for (const word of escapeText(text).split(" ").filter(Boolean)) {
    const longer = `${lines.at(-1)} ${word}`;
    if (lines.length > 0 && textWidth(longer, size) <= width) lines[lines.length - 1] = longer;
    else lines.push(word);
  }
  return lines;
}

/** A number with a true minus sign. */
export function signed(value: number | string): string {
  return String(value).replace("-", "−");
}

/** `value` to `digits` significant digits, so that it is short in JSON. */
export function significant(value: number, digits: number): number {
  return Number(value.toPrecision(digits));
}

/** A mesh size as one says it: "1/16" if it is the reciprocal of a whole number, else three significant digits. */
export function sizeLabel(h: number): string {
  const n = Math.round(1 / h);
  return n > 1 && n < 1e5 && Math.abs(n * h - 1) < 1e-6 ? `1/${n}` : String(significant(h, 3));
}
