// The lines of a table and their cells.
import { MAX_TEXT } from "../../limits";
import { decodeText } from "../../text";

const [LINE_FEED, RETURN, QUOTE] = [10, 13, 34];

/** A line that is not blank, or several if a quoted cell runs over them. */
export interface Row {
  readonly line: number;
  /** Without the mark of a comment. */
  readonly text: string;
  readonly isComment: boolean;
}

/** The mark of a comment. A spreadsheet's #N/A and #DIV/0! are values. */
const COMMENT = /^\s*(#(?!N\/A|[A-Z/0]+[!?])#*|%+|\/\/)/;

/** Whether a quoted cell has begun in a text and not ended. A quote within a cell, as for inches, begins none. */
function endsInQuotes(text: string): boolean {
  for (let at = text.indexOf('"'); at >= 0; at = text.indexOf('"', at + 1)) {
    if (at > 0 && !",;\t".includes(text[at - 1])) continue;
    at = closingQuote(text, at);
    if (at < 0) return true;
  }
  return false;
}

function closingQuote(text: string, opening: number): number {
  let at = text.indexOf('"', opening + 1);
  while (at >= 0 && text[at + 1] === '"') at = text.indexOf('"', at + 2);
  return at;
}

/** The rows of a file, one at a time. */
export function* rowsOf(bytes: Uint8Array): Generator<Row> {
  let line = 1;
  const isLineEnd = (p: number): boolean =>
    bytes[p] === LINE_FEED || (bytes[p] === RETURN && bytes[p + 1] !== LINE_FEED);
  for (let from = 0, p = 0; p < bytes.length; from = ++p) {
    const first = line++;
    while (p < bytes.length && !isLineEnd(p)) p++;
    if (p - from > MAX_TEXT) throw new RangeError(`line ${first}: it has more than ${MAX_TEXT} characters`);
    let text = decodeText(bytes.subarray(from, p));
    const mark = COMMENT.exec(text)?.[0];
    if (!mark && endsInQuotes(text)) {
      for (let isOpen = true; p < bytes.length && (isOpen || !isLineEnd(p)) && p - from <= MAX_TEXT; p++) {
        if (bytes[p] === QUOTE) isOpen = !isOpen;
        else if (isLineEnd(p)) line++;
      }
      text = decodeText(bytes.subarray(from, p));
      if (p - from > MAX_TEXT || endsInQuotes(text))
        throw new Error(`line ${first}: a quote is not closed; close or remove it`);
    }
    // Ctrl-Z ends the files of some old programs.
    if (/[^\s,;"]/.test(text) && text !== "\x1a")
      yield { line: first, text: mark ? text.slice(mark.length) : text, isComment: !!mark };
  }
}

/** The cells of a row, without quotes and padding. The delimiter " " stands for any run of blanks. */
export function cellsOf(row: string, delimiter: string): string[] {
  const byBlanks = delimiter === " ";
  const text = byBlanks ? row.trim() : row;
  if (!text.includes('"')) return byBlanks ? text.split(/\s+/) : text.split(delimiter).map((cell) => cell.trim());
  const cells: string[] = [];
  const isDelimiter = (p: number): boolean => (byBlanks ? text[p] <= " " : text[p] === delimiter);
  for (let p = 0; p <= text.length; p++) {
    while (text[p] <= " " && (byBlanks || !isDelimiter(p))) p++;
    const closing = text[p] === '"' ? closingQuote(text, p) : -1;
    const quoted = closing < 0 ? "" : text.slice(p + 1, closing).replaceAll('""', '"');
    const from = closing < 0 ? p : closing + 1;
    for (p = from; p < text.length && !isDelimiter(p); ) p++;
    cells.push((quoted + text.slice(from, p)).trim());
  }
  return cells;
}

/** The number of cells, without the empty ones at the end. */
export function widthOf(cells: readonly string[]): number {
  let width = cells.length;
  while (width > 0 && cells[width - 1] === "") width--;
  return width;
}
