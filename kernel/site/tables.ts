import type { TableData } from "../display/mime";

type Entry = TableData["rows"][number][number];

const NUMERAL = /^[+-]?(\d+\.?\d*|\.\d+)(e[+-]?\d+)?$/i;

function csvField(entry: Entry): string {
  const text = String(entry ?? "");
  // A spreadsheet runs a field that begins like a formula, unless an apostrophe comes first.
  const inert = /^(\s*[=+\-@]|[\t\r])/.test(text) && !NUMERAL.test(text) ? `'${text}` : text;
  return /[",;\t\r\n]/.test(inert) ? `"${inert.replaceAll('"', '""')}"` : inert;
}

/** The table as CSV (RFC 4180), with its numbers unrounded. */
export function tableToCsv({ columns, rows }: TableData): string {
  return [columns, ...rows].map((row) => `${row.map(csvField).join(",")}\r\n`).join("");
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
  ...inMath("⁰¹²³⁴⁵⁶⁷⁸⁹⁺⁻ⁿ", "{}^0 {}^1 {}^2 {}^3 {}^4 {}^5 {}^6 {}^7 {}^8 {}^9 {}^+ {}^- {}^n"),
  ...inMath("₀₁₂₃₄₅₆₇₈₉ₕₖ", "{}_0 {}_1 {}_2 {}_3 {}_4 {}_5 {}_6 {}_7 {}_8 {}_9 {}_h {}_k"),
]);

function latexText(text: string): string {
  return Array.from(text.replace(/\s+/g, " "), (character) => LATEX.get(character) ?? character).join("");
}

/** Four significant digits for a computed number; one that is given as text keeps its digits. */
function latexEntry(entry: Entry): string {
  if (typeof entry !== "number" && !NUMERAL.test(entry ?? "")) return latexText(entry ?? "");
  let text = String(entry);
  if (typeof entry === "number" && !Number.isSafeInteger(entry)) {
    text = Math.abs(entry) >= 0.1 && Math.abs(entry) < 1000 ? entry.toPrecision(4) : entry.toExponential(3);
  }
  const [digits, exponent] = text.split(/e/i);
  return exponent ? `$${digits} \\times 10^{${Number(exponent)}}$` : `$${digits}$`;
}

/** The table as a LaTeX float that needs no package. */
export function tableToLatex({ title, columns, rows }: TableData): string {
  const alignment = columns.map((_, j) => (rows.some((row) => typeof row[j] === "number") ? "r" : "l")).join("");
  const line = (entries: string[]): string => `    ${entries.join(" & ")} \\\\`;
  return [
    "\\begin{table}",
    "  \\centering",
    ...(title ? [`  \\caption{${latexText(title)}}`] : []),
    `  \\begin{tabular}{${alignment}}`,
    "    \\hline",
    line(columns.map(latexText)),
    "    \\hline",
    ...rows.map((row) => line(row.map(latexEntry))),
    "    \\hline",
    "  \\end{tabular}",
    "\\end{table}\n",
  ].join("\n");
}
