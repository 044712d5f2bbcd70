import { csvLine, NUMERAL } from "../../lib/io/csv";
import type { TableData } from "../display/mime";

type Entry = TableData["rows"][number][number];

/** The table as CSV (RFC 4180), with its numbers unrounded. */
export function tableToCsv({ columns, rows }: TableData): string {
  return [columns, ...rows].map(csvLine).join("");
}

/** Pairs each character with the LaTeX for it, from words separated by spaces. */
function inMath(characters: string, words: string): [string, string][] {
  const commands = words.split(" ");
  return Array.from(characters, (character, i) => [character, `\\ensuremath{${commands[i]}}`]);
}

/** LaTeX's special characters, and the mathematical ones that pdfLaTeX does not read. */
const LATEX = new Map<string, string>([
  ...Array.from("&%$#_{}", (c): [string, string] => [c, `\\${c}`]),
  // After the \\ that ends a row, these two would be read as its arguments.
  ...Array.from("[*", (c): [string, string] => [c, `{${c}}`]),
  ["\\", "\\textbackslash{}"],
  ["~", "\\textasciitilde{}"],
  ["^", "\\textasciicircum{}"],
  ...inMath("<>|−′", "< > | - '"),
  ...inMath(
    "‖∇∂∞≈≤≥≠∈∑∫√→✓✗",
    String.raw`\| \nabla \partial \infty \approx \le \ge \ne \in \sum \int \surd \to \surd \times`,
  ),
  ...inMath(
    "αβγδεζηθικλμ",
    String.raw`\alpha \beta \gamma \delta \varepsilon \zeta \eta \theta \iota \kappa \lambda \mu`,
  ),
  ...inMath("νξπρστυφχψω", String.raw`\nu \xi \pi \rho \sigma \tau \upsilon \varphi \chi \psi \omega`),
  ...inMath("ΓΔΘΛΞΠΣΦΨΩ", String.raw`\Gamma \Delta \Theta \Lambda \Xi \Pi \Sigma \Phi \Psi \Omega`),
  ...inMath("⁰¹²³⁴⁵⁶⁷⁸⁹⁺⁻ⁿᵀ", "{}^0 {}^1 {}^2 {}^3 {}^4 {}^5 {}^6 {}^7 {}^8 {}^9 {}^+ {}^- {}^n {}^T"),
  ...inMath("₀₁₂₃₄₅₆₇₈₉ₕₖ", "{}_0 {}_1 {}_2 {}_3 {}_4 {}_5 {}_6 {}_7 {}_8 {}_9 {}_h {}_k"),
]);

function latexText(text: string): string {
  return Array.from(text.replace(/[\s\p{Cc}\p{Cf}]+/gu, " "), (character) => LATEX.get(character) ?? character).join(
    "",
  );
}

/** One way to write all the numbers of a column: whole, or with four significant digits. */
function columnFormat(numbers: number[]): (value: number) => string {
  if (numbers.every(Number.isSafeInteger)) return String;
  const moderate = numbers.every((value) => value === 0 || (Math.abs(value) >= 0.01 && Math.abs(value) < 1000));
  return (value) => (value === 0 ? "0" : moderate ? value.toPrecision(4) : value.toExponential(3));
}

/** A number is set as mathematics, with the digits that it is given in. */
function latexEntry(text: string): string {
  if (!NUMERAL.test(text)) return latexText(text);
  const [digits, exponent] = text.split(/e/i);
  return exponent ? `$${digits} \\times 10^{${Number(exponent)}}$` : `$${digits}$`;
}

/** The table as a LaTeX float that needs no package. */
export function tableToLatex({ title, columns, rows }: TableData): string {
  const numbers = columns.map((_, j) => rows.map((row) => row[j]).filter((entry) => typeof entry === "number"));
  const alignment = numbers.map((column) => (column.length > 0 ? "r" : "l")).join("");
  const formats = numbers.map(columnFormat);
  const written = (entry: Entry, j: number): string => (typeof entry === "number" ? formats[j](entry) : (entry ?? ""));
  const line = (entries: string[]): string => `    ${entries.join(" & ")} \\\\`;
  return [
    "\\begin{table}",
    "  \\centering",
    ...(title ? [`  \\caption{${latexText(title)}}`] : []),
    `  \\begin{tabular}{${alignment}}`,
    "    \\hline",
    line(columns.map(latexText)),
    "    \\hline",
    ...rows.map((row) => line(row.map(written).map(latexEntry))),
    "    \\hline",
    "  \\end{tabular}",
    "\\end{table}\n",
  ].join("\n");
}
