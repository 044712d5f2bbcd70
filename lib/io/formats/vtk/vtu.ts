// VTK's XML files of the types UnstructuredGrid (.vtu) and PolyData (.vtp).

import { padToThree } from "../../../mesh/points";
import type { DataArray, MeshContents } from "../../contents";
import type { Format } from "../../format";
import type { Budget } from "../../limits";
import { type Cells, nodeNumbers } from "../../lists";
import { decodeText, quote } from "../../text";
import { cellTypes, joinCells, offsetsOf, type Piece, POLY_LISTS } from "./cells";
import { restoredContents } from "./stored";
import { writeVtu } from "./write-vtu";
import { parseXml, type XmlElement } from "./xml";
import { ArrayDecoder, numberTypeOf } from "./xml-arrays";

const KNOWN_PARTS = ["Points", "Cells", "PointData", "CellData", "FieldData", ...POLY_LISTS.map(([name]) => name)];

function unsupportedType(type: string): Error {
  if (type === "Collection" || /^vtk(MultiBlock|Partitioned)/.test(type)) {
    return new Error(
      "it is a collection (.pvd or .vtm), which only lists other files; give one of the .vtu files that it names",
    );
  }
  if (/^P[A-Z]/.test(type)) {
    return new Error(
      "it only lists the pieces of a parallel run; give one of the files that it names, or save them from ParaView as one .vtu file",
    );
  }
  return new Error(
    `it is VTK's ${quote(type)}, and only UnstructuredGrid and PolyData are supported; in ParaView, apply Tetrahedralize and save it as .vtu`,
  );
}

class PieceReader {
  readonly notes: string[] = [];
  private readonly decoder: ArrayDecoder;

  constructor(
    root: XmlElement,
    private readonly budget: Budget,
  ) {
    this.decoder = new ArrayDecoder(root, budget);
  }

  /** The arrays in the sections of this name, each with `count` items, or in field data with as many as it says. */
  arrays(parent: XmlElement, section: string, count?: number): DataArray[] {
    const elements = parent.all(section).flatMap(({ children }) => children);
    return elements.flatMap((element) => {
      const [name, type] = [element.attribute("Name") || "unnamed", numberTypeOf(element)];
      if (!type) {
        this.notes.push(`left out the array ${quote(name)}, of type ${quote(element.attribute("type") ?? "")}`);
        return [];
      }
      if (element.attribute("ComponentName0"))
        this.notes.push(`left out the names of the components of ${quote(name)}`);
      const components = element.count("NumberOfComponents", 1) || 1;
      const items = count ?? element.count("NumberOfTuples", -1);
      const values = this.decoder.numbers(element, items < 0 ? undefined : components * items);
      if (values.length % components !== 0) element.fail(`the array ${quote(name)} ends within an item`);
      return [{ name, components, values, type }];
    });
  }

  private points(piece: XmlElement, count: number): Float64Array {
    if (count === 0) return new Float64Array(0);
    const array = piece.all("Points")[0]?.children[0] ?? piece.fail("a Piece lacks its Points; the file is damaged");
    const components = array.count("NumberOfComponents", 3);
    if (components < 1 || components > 3) array.fail(`its points have ${components} coordinates, and not 2 or 3`);
    return padToThree(this.decoder.numbers(array, components * count), components);
  }

  /** The cells of a section such as Cells or Polys, unless it has none. Without a `type`, it lists that of each. */
  private cells(piece: XmlElement, section: string, type?: number): Cells[] {
    const count = this.budget.count(piece.count(`NumberOf${section}`, type && 0), "cells");
    if (count === 0) return [];
    const numbers = (name: string, length: number): Float64Array => {
      const array = piece.all(section)[0]?.children.find((child) => child.attribute("Name")?.toLowerCase() === name);
      return this.decoder.numbers(
        array ?? piece.fail(`the ${section} lack their ${name}; the file is damaged`),
        length,
      );
    };
    const offsets = offsetsOf(numbers("offsets", count));
    const types = type ? new Uint8Array(count).fill(type) : cellTypes(numbers("types", count));
    return [{ types, offsets, nodes: nodeNumbers(numbers("connectivity", offsets[count])) }];
  }

  piece(piece: XmlElement, isPolyData: boolean): Piece {
    const count = this.budget.count(piece.count("NumberOfPoints"), "nodes");
    const cells = joinCells(
      isPolyData ? POLY_LISTS.flatMap(([name, , type]) => this.cells(piece, name, type)) : this.cells(piece, "Cells"),
    );
    for (const { name } of piece.children) {
      if (!KNOWN_PARTS.includes(name)) this.notes.push(`left out the element ${quote(name)}`);
    }
    return {
      ...cells,
      points: this.points(piece, count),
      nodeData: this.arrays(piece, "PointData", count),
      cellData: this.arrays(piece, "CellData", cells.types.length),
    };
  }
}

/** The arrays of all pieces, with NaN where a piece lacks one. The items of piece k begin at `starts[k]`. */
function joinArrays(lists: readonly (readonly DataArray[])[], starts: readonly number[], budget: Budget): DataArray[] {
  const total = starts[lists.length];
  const joined = new Map<string, DataArray>();
  lists.forEach((arrays, k) => {
    const seen = new Map<string, number>();
    for (const array of arrays) {
      const { name, components, values } = array;
      seen.set(name, (seen.get(name) ?? 0) + 1);
      const key = `${seen.get(name)} ${components} ${name}`;
      if (!joined.has(key)) {
        budget.expand(8 * components * total, `the array ${quote(name)} of all pieces`);
        joined.set(key, { ...array, values: new Float64Array(components * total).fill(NaN) });
      }
      joined.get(key)?.values.set(values, components * starts[k]);
    }
  });
  return [...joined.values()];
}

function joinPieces(pieces: readonly Piece[], budget: Budget): Piece {
  if (pieces.length === 1) return pieces[0];
  const [nodeStarts, cellStarts] = [[0], [0]];
  pieces.forEach(({ points, types }, k) => {
    nodeStarts.push(budget.count(nodeStarts[k] + points.length / 3, "nodes"));
    cellStarts.push(budget.count(cellStarts[k] + types.length, "cells"));
  });
  const points = new Float64Array(3 * nodeStarts[pieces.length]);
  for (const [k, piece] of pieces.entries()) points.set(piece.points, 3 * nodeStarts[k]);
  return {
    points,
    ...joinCells(pieces, nodeStarts),
    nodeData: joinArrays(
      pieces.map(({ nodeData }) => nodeData),
      nodeStarts,
      budget,
    ),
    cellData: joinArrays(
      pieces.map(({ cellData }) => cellData),
      cellStarts,
      budget,
    ),
  };
}

function readVtu(bytes: Uint8Array, budget: Budget): MeshContents {
  const root = parseXml(bytes, "AppendedData");
  if (root.name !== "VTKFile") root.fail(`expected the element VTKFile, but found ${quote(root.name)}`);
  const type = root.attribute("type") ?? root.children[0]?.name ?? "";
  if (type !== "UnstructuredGrid" && type !== "PolyData") throw unsupportedType(type);
  const grids = root.all(type);
  const elements = grids.flatMap((grid) => grid.all("Piece"));
  if (elements.length === 0) root.fail(`it has no Piece of ${type}, and so no mesh`);
  const reader = new PieceReader(root, budget);
  const pieces = elements.map((piece) => reader.piece(piece, type === "PolyData"));
  const fieldData = [root, ...grids, ...elements].flatMap((parent) => reader.arrays(parent, "FieldData"));
  return restoredContents(joinPieces(pieces, budget), fieldData, budget, reader.notes);
}

export const vtu: Format = {
  title: "VTU",
  recognizes(bytes: Uint8Array): boolean {
    const start = decodeText(bytes.subarray(0, 16384)).trimStart();
    return start.startsWith("<") && start.includes("<VTKFile");
  },
  read: readVtu,
  write: writeVtu,
};
