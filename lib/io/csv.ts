export const NUMERAL = /^[+-]?(\d+(\.\d*)?|\.\d+)(e[+-]?\d+)?$/i;

/** A spreadsheet runs a cell that begins like this, unless an apostrophe comes first. */
const FORMULA = /^(\s*[=+\-@]|[\t\r])/;

function csvCell(entry: string | number | null | undefined): string {
  const text = String(entry ?? "");
  const inert = FORMULA.test(text) && !NUMERAL.test(text) ? `'${text}` : text;
  return /[",;\t\r\n]/.test(inert) ? `"${inert.replaceAll('"', '""')}"` : inert;
}

/** A line of CSV (RFC 4180), in which text stays text for a spreadsheet. */
export function csvLine(entries: readonly (string | number | null | undefined)[]): string {
  return `${entries.map(csvCell).join(",")}\r\n`;
}

/** The text of a cell without the apostrophe that `csvLine` puts before a formula. */
export function withoutGuard(cell: string): string {
  return cell.startsWith("'") && FORMULA.test(cell.slice(1)) ? cell.slice(1) : cell;
}
