import { requireKnownKeys } from "../numeric/checks";
import { NUMERAL } from "./csv";
import { type Limits, requireFileSize } from "./limits";
import { NumberList } from "./lists";
import { Scanner } from "./scanner";
import { asUtf8, bytesOf, type FileContents, quote } from "./text";

/** The settings of `readPqr`. */
export type PqrReadOptions = Partial<Pick<Limits, "maxBytes">>;

/** The atoms of a PQR file, in its order. */
export interface Atoms {
  /** x, y, z of each atom, in ångströms. */
  readonly points: Float64Array;
  /** In elementary charges. */
  readonly charges: Float64Array;
  /** In ångströms. */
  readonly radii: Float64Array;
}

const RECORD = /^\s*(ATOM|HETATM)/i;
/** A residue's number, perhaps run together with its chain before it and an insertion code after it. */
const RESIDUE_NUMBER = /^[a-z]?-?\d+[a-z]?$/i;
/** An element's symbol, which some programs write after the radius. */
const ELEMENT = /^[a-z]{1,2}(\d?[-+])?$/i;
/** x, y, z in columns 31 to 54, as the PDB format has them. */
const COORDINATE_COLUMNS = /^.{29} ([ \d-]{4}\.\d{3})([ \d-]{4}\.\d{3})([ \d-]{4}\.\d{3})(?=[ -])/;
/** The occupancy and the temperature factor that follow them in a PDB file. */
const PDB_COLUMNS = /^.{54} {2}[01]\.\d\d[ \d]{3}\.\d\d(\s|$)/;
/** No atom has a line as long as this. */
const LONGEST_LINE = 1000;

/** The fields of a line without a final element symbol. A minus sign after a digit starts a new one. */
function fieldsOf(text: string): string[] {
  const fields = text.trim().split(/\s+|(?<=\d)(?=-[\d.])/);
  return ELEMENT.test(fields[fields.length - 1]) ? fields.slice(0, -1) : fields;
}

/** x, y, z, charge and radius, from a line that is set apart by spaces or else laid out in columns. */
function numbersOf(line: string): number[] | undefined {
  const areFive = (fields: string[]): boolean => fields.length === 5 && fields.every((field) => NUMERAL.test(field));
  const columns = COORDINATE_COLUMNS.exec(line);
  if (columns) {
    const fields = [...columns.slice(1).map((field) => field.trim()), ...fieldsOf(line.slice(columns[0].length))];
    if (areFive(fields)) return fields.map(Number);
  }
  // The residue's number must come just before the five, and not be one of them: else a missing field would shift the rest.
  const fields = fieldsOf(line);
  const [residue, ...five] = fields.slice(-6);
  if (fields.length < 9 || !RESIDUE_NUMBER.test(residue) || !areFive(five)) return undefined;
  return columns && RESIDUE_NUMBER.test(five[0]) ? undefined : five.map(Number);
}

/** Fails at the line that begins at the byte `start`. */
function refuseLine(scanner: Scanner, start: number, line: string, fault: string): never {
  scanner.position = start;
  return scanner.fail(`${quote(line.trim().replace(/\s+/g, " "))} ${fault}`);
}

/**
 * Reads the ATOM and HETATM records of a PQR file, as PDB2PQR and APBS have them. Other records are passed over.
 *
 * @example readPqr(readFileSync("protein.pqr"))
 */
export function readPqr(contents: FileContents, options: PqrReadOptions = {}): Atoms {
  requireKnownKeys("option", options, ["maxBytes"]);
  const raw = bytesOf(contents, "a PQR file");
  requireFileSize(raw.length, options);
  const bytes = asUtf8(raw);
  if (bytes.includes(0)) {
    throw new Error(
      "it has a zero byte, so it is not plain text; unpack it if it is compressed, and pass its bytes if it is UTF-16",
    );
  }
  const scanner = new Scanner(bytes);
  const [points, charges, radii] = [new NumberList(), new NumberList(), new NumberList()];
  let [models, pdbLines] = [0, 0];
  while (scanner.position < bytes.length) {
    const start = scanner.position;
    const line = scanner.untrimmedLine("a line");
    if (/^\s*MODEL\b/i.test(line) && ++models > 1)
      refuseLine(scanner, start, line, "begins a second model; keep only one");
    if (!RECORD.test(line)) continue;
    if (PDB_COLUMNS.test(line)) pdbLines++;
    const numbers = line.trimEnd().length <= LONGEST_LINE ? numbersOf(line) : undefined;
    if (!numbers?.every(Number.isFinite)) {
      const remedy = /\d,\d/.test(line) ? "write them with decimal points" : "make the file with PDB2PQR";
      refuseLine(scanner, start, line, `does not end in a residue number and x, y, z, charge, radius; ${remedy}`);
    }
    const [x, y, z, charge, radius] = numbers;
    if (radius < 0) refuseLine(scanner, start, line, `has the radius ${radius}; it must be 0 or more`);
    for (const coordinate of [x, y, z]) points.push(coordinate);
    charges.push(charge);
    radii.push(radius);
  }
  if (charges.length === 0) {
    const isPath = typeof contents === "string" && /^.*\.pqr$/i.test(contents);
    const hint = isPath ? "the contents of the file, not its path" : "a PQR file";
    throw new Error(`it has no line that starts with ATOM or HETATM; pass ${hint}`);
  }
  if (charges.length > 1 && pdbLines === charges.length) {
    throw new Error(
      "it looks like a PDB file, with occupancies and temperature factors in columns 55 to 66; convert it with " +
        "PDB2PQR or, if those are charges and radii, write them with three decimals",
    );
  }
  return { points: points.numbers.slice(), charges: charges.numbers.slice(), radii: radii.numbers.slice() };
}
