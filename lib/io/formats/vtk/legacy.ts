// VTK's legacy files, versions 2.0 to 5.1: keywords in text, each followed by numbers in text or in big-endian binary.

import type { DataArray, MeshContents, NumberType } from "../../contents";
import type { Format } from "../../format";
import { type Budget, MAX_NAMES } from "../../limits";
import { type Cells, nodeNumbers } from "../../lists";
import { Scanner } from "../../scanner";
import { decodeText, quote } from "../../text";
import { cellTypes, joinCells, offsetsOf, POLY_LISTS } from "./cells";
import { asPrinted, XML_TYPES } from "./numbers";
import { restoredContents } from "./stored";

const TYPES = new Map<string, NumberType>([
  ...Object.entries({
    char: "int8",
    signed_char: "int8",
    unsigned_char: "uint8",
    short: "int16",
    unsigned_short: "uint16",
    int: "int32",
    unsigned_int: "uint32",
    vtkidtype: "int32",
    long: "int64",
    unsigned_long: "uint64",
    float: "float32",
    double: "float64",
  } as const),
  ...Array.from(XML_TYPES.keys(), (type) => [`vtktype${type}`, type] as const),
]);

/** The attributes that are a name and a type, with their components. */
const ATTRIBUTES: Readonly<Record<string, number>> = {
  VECTORS: 3,
  NORMALS: 3,
  TENSORS: 9,
  TENSORS6: 6,
  GLOBAL_IDS: 1,
  PEDIGREE_IDS: 1,
  EDGE_FLAGS: 1,
};

/** A name, in which %20 is a blank and so on for any byte. */
function decodeName(word: string): string {
  return word.replace(/(%[\da-f]{2})+/gi, (run) =>
    decodeText(Uint8Array.from(run.slice(1).split("%"), (hex) => Number.parseInt(hex, 16))),
  );
}

/** Passes the version, the title, which may be empty, and the encoding. Says whether that is binary. */
function readHeader(scanner: Scanner): boolean {
  scanner.atEnd();
  scanner.line("the version");
  for (let titles = 0; titles < 2; titles++) {
    scanner.atEnd();
    const line = scanner.line("ASCII or BINARY").toUpperCase();
    if (/^(ASCII|BINARY)$/.test(line) && /^DATASET$/i.test(scanner.peek())) return line === "BINARY";
  }
  return scanner.fail("expected ASCII or BINARY after the title, and then DATASET; the file is cut short or damaged");
}

class LegacyReader {
  private readonly scanner: Scanner;
  private readonly isBinary: boolean;
  private readonly notes: string[] = [];
  private readonly lists: Map<string, Omit<Cells, "types">> = new Map();
  private readonly data: Record<"nodeData" | "cellData" | "globalData", DataArray[]> = {
    nodeData: [],
    cellData: [],
    globalData: [],
  };
  private points?: Float64Array;
  private types?: Uint8Array;
  /** Where the arrays that now follow belong, and how many items they have. */
  private place: keyof LegacyReader["data"] = "globalData";
  private items: number = 0;
  private sections: number = 0;

  constructor(
    bytes: Uint8Array,
    private readonly budget: Budget,
  ) {
    const header = new Scanner(bytes);
    this.isBinary = readHeader(header);
    this.scanner = new Scanner(bytes, this.isBinary ? undefined : "#");
    this.scanner.position = header.position;
  }

  /** Passes a keyword if it comes next. What comes instead may be binary. */
  private accept(keyword: string): boolean {
    const { scanner } = this;
    const { position } = scanner;
    scanner.atEnd();
    const end = scanner.position + keyword.length;
    const found =
      decodeText(scanner.bytes.subarray(scanner.position, end)).toUpperCase() === keyword && !(scanner.bytes[end] > 32);
    scanner.position = found ? end : position;
    return found;
  }

  private count(what: string): number {
    return this.budget.count(this.scanner.integer(`the number of ${what}`), what);
  }

  private countSection(): void {
    if (++this.sections > MAX_NAMES) this.scanner.fail(`it has more than ${MAX_NAMES} sections, which is the limit`);
  }

  private numberType(word: string = this.scanner.word("a type of number")): NumberType {
    return (
      TYPES.get(word.toLowerCase()) ?? this.scanner.fail(`expected a type such as double, but found ${quote(word)}`)
    );
  }

  /** The numbers that follow the present line of keywords. */
  private numbers(count: number, type: NumberType, what: string, components: number = 1): Float64Array {
    const { scanner } = this;
    if (this.isBinary) scanner.skipLine();
    const numbers = this.isBinary
      ? scanner.binary(count, type, false, what)
      : asPrinted(scanner.numbers(count, what), type);
    this.skipMetadata(components);
    return numbers;
  }

  /** Passes the names of an array's components, and what VTK remembers about it, such as its range. */
  private skipMetadata(components: number): void {
    const { scanner } = this;
    if (!this.accept("METADATA")) return;
    if (this.accept("COMPONENT_NAMES")) {
      for (let line = 0; line <= components; line++) scanner.line("the name of a component");
      this.notes.push("left out the names of components");
    }
    for (let keys = this.accept("INFORMATION") ? this.count("keys") : 0; keys > 0; keys--) {
      scanner.atEnd();
      scanner.line("the name of a key");
      scanner.word("DATA");
      // A list of strings has its length here, and then one word on each line.
      for (let strings = Number(scanner.line("the value of a key")); strings > 0 && !scanner.atEndOfLine(); strings--) {
        const { position } = scanner;
        if (!/\s/.test(scanner.line("a string"))) continue;
        scanner.position = position;
        break;
      }
    }
  }

  private skipStrings(count: number): void {
    const { scanner } = this;
    scanner.skipLine();
    for (let k = 0; k < count; k++) {
      if (!this.isBinary) {
        scanner.line("a string");
        continue;
      }
      // The first two bits say whether the length takes 8, 4, 2 or 1 bytes.
      const [first] = scanner.take(1, "strings");
      const rest = scanner.take((8 >> (first >> 6)) - 1, "strings");
      scanner.take(
        rest.reduce((length, byte) => 256 * length + byte, first & 63),
        "strings",
      );
    }
  }

  private readArray(name: string, typeName: string, components: number, items: number = this.items): void {
    const { scanner } = this;
    if (components < 1) scanner.fail(`the array ${quote(name)} has ${components} components`);
    const [count, what] = [components * items, `values of ${quote(name)}`];
    if (/^(utf8_)?string$/i.test(typeName)) {
      this.skipStrings(count);
      this.skipMetadata(components);
    } else if (/^bit$/i.test(typeName))
      this.numbers(this.isBinary ? Math.ceil(count / 8) : count, "uint8", what, components);
    else {
      const type = this.numberType(typeName);
      const values = this.numbers(count, type, what, components);
      this.data[items === this.items ? this.place : "globalData"].push({ name, components, values, type });
      return;
    }
    this.notes.push(`left out the array ${quote(name)}, of type ${quote(typeName)}`);
  }

  /** Colours are bytes in a binary file, and numbers from 0 to 1 in text. */
  private colours(count: number, components: number): Float64Array {
    const values = this.numbers(count * components, "uint8", "colours", components);
    return this.isBinary ? values.map((value) => value / 255) : values;
  }

  /** Reads a section of POINT_DATA or CELL_DATA, and says whether the keyword is one. */
  private readAttribute(keyword: string): boolean {
    const { scanner } = this;
    if (!ATTRIBUTES[keyword] && !/^(SCALARS|COLOR_SCALARS|TEXTURE_COORDINATES|LOOKUP_TABLE)$/.test(keyword))
      return false;
    if (this.place === "globalData") scanner.fail(`${keyword} must follow POINT_DATA or CELL_DATA`);
    const name = decodeName(scanner.word("a name"));
    if (keyword === "LOOKUP_TABLE") {
      this.colours(this.count("colours"), 4);
      this.notes.push(`left out the colour table ${quote(name)}`);
    } else if (keyword === "COLOR_SCALARS") {
      const components = this.count("components");
      this.data[this.place].push({ name, components, values: this.colours(this.items, components) });
    } else {
      let components = keyword === "TEXTURE_COORDINATES" ? this.count("components") : ATTRIBUTES[keyword];
      const type = scanner.word("a type of number");
      if (keyword === "SCALARS") {
        components = scanner.atEndOfLine() ? 1 : this.count("components");
        if (this.accept("LOOKUP_TABLE")) scanner.word("the name of a colour table");
      }
      this.readArray(name, type, components);
    }
    return true;
  }

  private readField(): void {
    const { scanner } = this;
    scanner.word("the name of the field");
    for (let arrays = this.count("arrays"); arrays > 0; arrays--) {
      this.countSection();
      if (this.accept("NULL_ARRAY")) continue;
      const name = decodeName(scanner.word("the name of an array"));
      const [components, items] = [this.count("components"), this.count("items")];
      this.readArray(name, scanner.word("a type of number"), components, items);
    }
  }

  /** Version 5 has offsets and connectivity. Before it, each cell is its number of nodes followed by them. */
  private readCells(): Omit<Cells, "types"> {
    const { scanner } = this;
    const [count, size] = [this.count("cells"), scanner.integer("the size of the list of cells")];
    const misfit = (): never =>
      scanner.fail(`the cells do not take the ${size} numbers that are declared; the file is damaged`);
    if (this.accept("OFFSETS")) {
      const starts = this.numbers(count, this.numberType(), "offsets");
      if (!this.accept("CONNECTIVITY"))
        scanner.fail("CONNECTIVITY must follow the offsets; the file is cut short or damaged");
      if (starts[0] || (starts.at(-1) ?? 0) !== size) misfit();
      const nodes = nodeNumbers(this.numbers(size, this.numberType(), "nodes of cells"));
      return { offsets: offsetsOf(starts.subarray(1)), nodes };
    }
    const list = nodeNumbers(this.numbers(size, "int32", "numbers of cells"));
    if (count > size) misfit();
    const offsets = new Int32Array(count + 1);
    let [from, to] = [0, 0];
    for (let cell = 0; cell < count; cell++) {
      const length = list[from++];
      if (!(length >= 0 && from + length <= size)) misfit();
      for (let i = 0; i < length; i++) list[to++] = list[from++];
      offsets[cell + 1] = to;
    }
    return from === size ? { offsets, nodes: list.subarray(0, to) } : misfit();
  }

  private gridCells(): Cells {
    const [list, { types }] = [this.lists.get("CELLS"), this];
    if (!list || !types)
      throw new Error(`it has no ${list ? "CELL_TYPES" : "CELLS"}; it is cut short, or holds no mesh`);
    if (types.length === list.offsets.length - 1) return { ...list, types };
    throw new Error(`it has ${list.offsets.length - 1} CELLS, but ${types.length} CELL_TYPES; the file is damaged`);
  }

  private polyCells(): Cells {
    return joinCells(
      POLY_LISTS.flatMap(([, keyword, type]) => {
        const list = this.lists.get(keyword);
        return list ? [{ ...list, types: new Uint8Array(list.offsets.length - 1).fill(type) }] : [];
      }),
    );
  }

  read(): MeshContents {
    const { scanner, lists, data } = this;
    scanner.word("DATASET");
    const dataset = scanner.word("the type of the data set").toUpperCase();
    const isGrid = dataset === "UNSTRUCTURED_GRID";
    if (!isGrid && dataset !== "POLYDATA") {
      scanner.fail(
        `it is VTK's ${quote(dataset)}, and only UNSTRUCTURED_GRID and POLYDATA are supported; in ParaView, apply Tetrahedralize and save it as .vtu`,
      );
    }
    const listNames: string[] = isGrid ? ["CELLS"] : POLY_LISTS.map(([, keyword]) => keyword);
    while (!scanner.atEnd()) {
      this.countSection();
      const word = scanner.word("a keyword");
      const keyword = word.toUpperCase();
      if (keyword === "POINTS" && !this.points) {
        this.points = this.numbers(3 * this.count("nodes"), this.numberType(), "coordinates", 3);
      } else if (listNames.includes(keyword) && !lists.has(keyword)) lists.set(keyword, this.readCells());
      else if (keyword === "CELL_TYPES" && !this.types) {
        this.types = cellTypes(this.numbers(this.count("cells"), "int32", "types of cells"));
      } else if (keyword === "POINT_DATA") [this.place, this.items] = ["nodeData", this.count("nodes")];
      else if (keyword === "CELL_DATA") [this.place, this.items] = ["cellData", this.count("cells")];
      else if (keyword === "FIELD") this.readField();
      else if (!this.readAttribute(keyword)) {
        scanner.fail(`expected a new section, but found ${quote(word)}; a count before it may be wrong`);
      }
    }
    if (!this.points) throw new Error("it has no POINTS; it is cut short, or holds no mesh");
    const cells = isGrid ? this.gridCells() : this.polyCells();
    const misfit = data.cellData.find(({ components, values }) => values.length !== components * cells.types.length);
    if (misfit)
      throw new Error(
        `the array ${quote(misfit.name)} does not have an item for each of the ${cells.types.length} cells`,
      );
    return restoredContents({ points: this.points, ...cells, ...data }, data.globalData, this.budget, this.notes);
  }
}

export const vtk: Format = {
  title: "legacy VTK",
  recognizes: (bytes: Uint8Array): boolean =>
    /^#\s*vtk\s+DataFile/i.test(decodeText(bytes.subarray(0, 200)).trimStart()),
  read: (bytes: Uint8Array, budget: Budget): MeshContents => new LegacyReader(bytes, budget).read(),
};
