import type { ProgressData } from "../display/mime";
import { describeError, printable } from "../messages";

let barIsDrawn = false;

/** Indented lines in which each column but the last is padded to its widest entry. */
export function alignColumns(rows: readonly string[][]): string {
  const widths = (rows[0] ?? []).map((_, column) => rows.reduce((most, row) => Math.max(most, row[column].length), 0));
  return rows
    .map((row) => `  ${row.map((text, column) => text.padEnd(widths[column])).join("  ")}`.trimEnd())
    .join("\n");
}

/** Writes text to standard output piece by piece, each when the last has been taken. It stops if the reader has gone. */
export async function printPieces(pieces: Iterable<string>): Promise<void> {
  for (const piece of pieces) {
    if (await new Promise((done) => process.stdout.write(piece, done))) return;
  }
}

/** Draws a progress bar on the last line of standard error, if that is a terminal. A fraction of 1 erases it. */
export function drawProgress({ label, fraction }: ProgressData): void {
  const { stderr } = process;
  if (!stderr.isTTY) return;
  const done = Math.round(20 * Math.max(0, Math.min(fraction, 1)));
  const bar = `[${"#".repeat(done).padEnd(20, "-")}] ${Math.round(100 * fraction)}% ${label.replace(/\p{Cc}/gu, " ")}`;
  if (fraction < 1) stderr.write(`\r\x1b[K${bar.slice(0, (stderr.columns || 80) - 1)}`);
  else if (barIsDrawn) stderr.write("\r\x1b[K");
  barIsDrawn = fraction < 1;
}

/** Erases the progress bar, before anything else is printed. */
export function eraseProgress(): void {
  drawProgress({ label: "", fraction: 1 });
}

/** Prints an error as one line; whole if the variable SUPERCONV_DEBUG is set. */
export function printError(error: unknown): void {
  eraseProgress();
  console.error(process.env.SUPERCONV_DEBUG ? error : `superconv: ${describeError(error).replace(/.+/g, printable)}`);
}
