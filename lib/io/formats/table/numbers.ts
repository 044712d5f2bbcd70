// The numbers of a table, with either decimal mark.
import { NUMERAL } from "../../csv";
import { parseNumber } from "../../scanner";
import { quote } from "../../text";

type Mark = "." | ",";

const MISSING = /^(|-+|\?|n\/?a|null|none|missing|#N\/A|#[A-Z/0]+[!?])$/i;

/** Numbers with groups of three digits, for each decimal mark. */
const GROUPED = {
  ".": /^[+-]?[1-9]\d{0,2}([,'’\s]\d{3})+(\.\d*)?$/,
  ",": /^[+-]?[1-9]\d{0,2}([.'’\s]\d{3})+(,\d*)?$/,
};

function numberWith(mark: Mark, cell: string): number | undefined {
  const text = cell.replaceAll("−", "-");
  if (GROUPED[mark].test(text))
    return Number(text.replace(mark === "." ? /[^\d.-]/g : /[^\d,-]/g, "").replace(",", "."));
  if (mark === ".") return parseNumber(text);
  return text.includes(".") ? undefined : parseNumber(text.replace(",", "."));
}

/** Whether a cell is a number with one mark or the other. */
export function isNumber(cell: string): boolean {
  return (numberWith(".", cell) ?? numberWith(",", cell)) !== undefined;
}

/** Reads cells as numbers. Unless it is told the mark, it takes each as it comes, and checks in the end that all agree. */
export class TableNumbers {
  /** The first cell that was read with each mark. */
  private readonly first: Partial<Record<Mark, { line: number; cell: string }>> = {};
  private commaIsCertain: boolean = false;

  constructor(private readonly mark?: Mark) {}

  /** NaN for a missing value, and `undefined` for text. */
  read(cell: string, line: number): number | undefined {
    if (this.mark !== "," && NUMERAL.test(cell)) {
      if (cell.includes(".")) this.first["."] ??= { line, cell };
      return Number(cell);
    }
    if (MISSING.test(cell)) return NaN;
    if (this.mark) return numberWith(this.mark, cell);
    const [withPoint, withComma] = [numberWith(".", cell), numberWith(",", cell)];
    if (Object.is(withPoint, withComma)) return withPoint;
    const mark = withComma === undefined || (withPoint !== undefined && cell.includes(".")) ? "." : ",";
    this.first[mark] ??= { line, cell };
    if (withPoint === undefined) this.commaIsCertain = true;
    return mark === "." ? withPoint : withComma;
  }

  /** Fails if the cells so far leave the decimal mark in doubt. */
  requireOneMark(): void {
    const { ".": point, ",": comma } = this.first;
    if (!comma || (this.commaIsCertain && !point)) return;
    const doubt = point
      ? `has a comma, but ${quote(point.cell)} on line ${point.line} has another mark`
      : "may have a decimal comma or a comma between thousands";
    throw new Error(`line ${comma.line}: ${quote(comma.cell)} ${doubt}; set the option decimal to "," or "."`);
  }
}
