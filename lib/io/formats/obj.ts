// Wavefront OBJ: one statement on a line. Vertices are numbered from 1, or backwards from -1.
import { counted } from "../../numeric/words";
import { CELL, CELL_TYPES, type CellGroup, type MeshContents } from "../contents";
import type { Format } from "../format";
import { type Budget, MAX_NAMES } from "../limits";
import { CellList, countFromOne, NumberList } from "../lists";
import { Scanner } from "../scanner";
import { facesOrTable } from "../scattered";
import { decodeText, quote } from "../text";
import { faceType } from "./faces";

const [BACKSLASH, SLASH, MINUS, ZERO, SPACE] = [..."\\/-0 "].map((c) => c.charCodeAt(0));

/** The cells under each name that the statements `g`, `o` and `usemtl` give. */
class Groups {
  private readonly byStatement: Map<string, readonly string[]> = new Map();
  private readonly all: Map<string, { name: string; dim: number; cells: NumberList }> = new Map();
  /** For each dimension, the lists that a new cell joins. */
  private open: NumberList[][] = [];

  constructor(private readonly budget: Budget) {}

  begin(statement: string, names: readonly string[]): void {
    this.byStatement.set(statement, names);
    this.open = [];
  }

  add(cell: number, dim: number): void {
    this.open[dim] ??= Array.from(new Set([...this.byStatement.values()].flat()), (name) => this.listOf(name, dim));
    if (this.open[dim].length > 3) this.budget.expand(8 * this.open[dim].length, "its groups");
    for (const list of this.open[dim]) list.push(cell);
  }

  private listOf(name: string, dim: number): NumberList {
    const group = this.all.get(`${dim} ${name}`) ?? { name, dim, cells: new NumberList() };
    if (this.all.set(`${dim} ${name}`, group).size > MAX_NAMES)
      throw new RangeError(`it has more than ${MAX_NAMES} groups`);
    return group.cells;
  }

  get groups(): CellGroup[] {
    return Array.from(this.all.values(), (group) => ({ ...group, cells: new Int32Array(group.cells.numbers) }));
  }
}

class ObjReader {
  private readonly scanner: Scanner;
  private readonly points: NumberList = new NumberList();
  private readonly colours: NumberList = new NumberList();
  private readonly cells: CellList = new CellList();
  private readonly groups: Groups;
  private readonly passed: Map<string, number> = new Map();
  private readonly numbers: Float64Array = new Float64Array(7);
  /** The highest vertex that a cell has, and where. It may be defined later. */
  private highest: number = 0;
  private highestAt: number = 0;

  constructor(bytes: Uint8Array, budget: Budget) {
    this.scanner = new Scanner(bytes, "#");
    this.groups = new Groups(budget);
  }

  read(): MeshContents {
    const { scanner, points, colours } = this;
    while (!scanner.atEnd()) {
      const keyword = scanner.word("a statement").toLowerCase();
      if (keyword === "v") this.vertex();
      else if (keyword === "f" || keyword === "fo") this.face();
      else if (keyword === "l") this.polyline();
      else if (keyword === "p") while (this.continues()) this.cell(CELL.point, this.corner());
      else if (keyword === "g" || keyword === "o" || keyword === "usemtl") this.group(keyword);
      else this.pass(keyword);
    }
    if (this.highest > points.length / 3) {
      scanner.position = this.highestAt;
      scanner.fail(
        `there is no vertex ${this.highest}; the file has ${points.length / 3}, so it is cut short or damaged`,
      );
    }
    while (colours.length > 0 && colours.length < points.length) colours.push(NaN);
    return facesOrTable({
      points: points.numbers,
      nodeTags: countFromOne(points.length / 3),
      ...this.cells.cells,
      nodeData: colours.length > 0 ? [{ name: "colour", components: 3, values: colours.numbers }] : [],
      cellData: [],
      groups: this.groups.groups,
      notes: Array.from(this.passed, ([what, count]) => `left out ${counted(count, what)}`),
    });
  }

  /** Whether the statement has a further word, on this line or after a backslash on the next. */
  private continues(): boolean {
    const { scanner } = this;
    while (!scanner.atEndOfLine()) {
      if (scanner.bytes[scanner.position] !== BACKSLASH || scanner.bytes[scanner.position + 1] > SPACE) return true;
      scanner.skipLine();
    }
    return false;
  }

  /** x, y, z, then perhaps a weight, which only curves use, or red, green, blue and perhaps alpha. */
  private vertex(): void {
    const { scanner, numbers, points, colours } = this;
    let count = 0;
    while (this.continues()) numbers[count++] = scanner.number("a number of a vertex");
    if (count < 3 || count === 5 || count > 7) {
      scanner.fail(`a vertex has ${counted(count, "number")}; it takes x, y and z, and may have red, green and blue`);
    }
    if (count >= 6) {
      while (colours.length < points.length) colours.push(NaN);
      for (let i = 3; i < 6; i++) colours.push(numbers[i]);
    }
    if (count % 3 === 1 && numbers[count - 1] !== 1) this.note(count === 4 ? "vertex weight" : "alpha value");
    for (let i = 0; i < 3; i++) points.push(numbers[i]);
  }

  /** The vertex, counted from 0, of the next v, v/vt, v//vn or v/vt/vn. */
  private corner(): number {
    const { scanner } = this;
    const { bytes } = scanner;
    const isRelative = bytes[scanner.position] === MINUS;
    let [p, number] = [scanner.position + Number(isRelative), 0];
    const isDigit = (): boolean => bytes[p] >= ZERO && bytes[p] <= ZERO + 9;
    for (; isDigit(); p++) number = 10 * number + bytes[p] - ZERO;
    if (bytes[p] === SLASH) while (isDigit() || bytes[p] === SLASH || bytes[p] === MINUS) p++;
    const vertex = isRelative ? this.points.length / 3 - number : number - 1;
    if (number === 0 || vertex < 0 || (bytes[p] > SPACE && bytes[p] !== BACKSLASH)) {
      scanner.fail(`${quote(scanner.peek())} is no vertex; they are numbered from 1, or backwards from -1`);
    }
    if (vertex >= this.highest) [this.highest, this.highestAt] = [vertex + 1, p];
    scanner.position = p;
    return vertex;
  }

  /** Ends a cell, after these last nodes. */
  private cell(type: number, ...nodes: number[]): void {
    for (const node of nodes) this.cells.add(node);
    this.groups.add(this.cells.count, CELL_TYPES[type].dim);
    this.cells.end(type);
  }

  private face(): void {
    let corners = 0;
    for (; this.continues(); corners++) this.cells.add(this.corner());
    if (corners < 3) this.scanner.fail(`a face has ${counted(corners, "corner")}; the file is cut short or damaged`);
    this.cell(faceType(corners));
  }

  private polyline(): void {
    for (let from = -1; this.continues(); ) {
      const to = this.corner();
      if (from >= 0) this.cell(CELL.line, from, to);
      from = to;
    }
  }

  /** After `g` each word is a name; an object or a material has one. */
  private group(keyword: string): void {
    const words: string[] = [];
    while (this.continues()) {
      if (words.push(this.scanner.word("a name")) > 100) this.scanner.fail("a statement has more than 100 names");
    }
    this.groups.begin(keyword, keyword === "g" || words.length === 0 ? words : [words.join(" ")]);
  }

  private pass(keyword: string): void {
    if (!/^[a-z]\w{0,15}$/.test(keyword) || this.passed.size > 50) {
      this.scanner.fail(`expected a statement such as "v" or "f", but found ${quote(keyword)}`);
    }
    if (keyword === "vn") this.note("normal");
    else if (keyword === "vt") this.note("texture point");
    // Smoothing and the files of materials only say how to shade.
    else if (keyword !== "s" && keyword !== "mtllib") this.note(`${quote(keyword)} statement`);
    const { scanner } = this;
    while (this.continues()) while (scanner.bytes[scanner.position] > SPACE) scanner.position++;
  }

  private note(what: string): void {
    this.passed.set(what, (this.passed.get(what) ?? 0) + 1);
  }
}

export const obj: Format = {
  title: "OBJ",
  recognizes(bytes: Uint8Array): boolean {
    const scanner = new Scanner(bytes, "#");
    scanner.atEnd();
    const start = decodeText(bytes.subarray(scanner.position, scanner.position + 4096));
    // The header of a table may begin with one of the short keywords too.
    return (
      /^(mtllib|usemtl)\s/i.test(start) || (/^[a-z]+\s/i.test(start) && /^[ \t]*v[nt]?[ \t]+[-+.\d\\]/im.test(start))
    );
  },
  read: (bytes, budget) => new ObjReader(bytes, budget).read(),
  isSoup: true,
};
