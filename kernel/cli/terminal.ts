/** Indented lines in which each column but the last is padded to its widest entry. */
export function alignColumns(rows: readonly string[][]): string {
  const width = (column: number): number => Math.max(...rows.map((row) => row[column].length));
  return rows
    .map((row) => `  ${row.map((text, column) => text.padEnd(width(column))).join("  ")}`.trimEnd())
    .join("\n");
}
