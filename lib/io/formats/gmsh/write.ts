// Writes version 4.1 as text: unlike 2.2, it puts a cell in several groups without listing it again.

import { CELL_TYPES, type DataArray, type EncodedFile, type MeshContents } from "../../contents";
import { TextParts } from "../../lists";
import { exactDigits } from "../../text";
import { standIns, usableTags, withGmshComponents, withoutPolygons } from "./adapt";
import {
  CELL_OF_ELEMENT,
  DATA_SECTIONS,
  type DataPlace,
  type Entity,
  keyOf,
  type Native,
  otherOrder,
  type PeriodicLink,
} from "./model";
import { entitiesOf, groupTags } from "./write-entities";

const ELEMENT_OF_CELL = new Map(Object.entries(CELL_OF_ELEMENT).map(([element, type]) => [type, element]));

/** The shortest text that gives the same number again, in C's spelling. */
function spell(value: number): string {
  if (Number.isFinite(value)) return exactDigits(value);
  return Number.isNaN(value) ? "nan" : value > 0 ? "inf" : "-inf";
}

/** Some numbers, each after a blank. */
function spellAll(values: ArrayLike<number>, from: number = 0, to: number = values.length): string {
  let text = "";
  for (let p = from; p < to; p++) text += ` ${spell(values[p])}`;
  return text;
}

const withLength = (values: readonly number[]): string => ` ${values.length}${spellAll(values)}`;

/** A string of JSON in ASCII, with nothing that looks like the start of a section. */
function escaped(name: string): string {
  return JSON.stringify(name).replace(/[^ -#%-~]/g, (c) => `\\u${c.charCodeAt(0).toString(16).padStart(4, "0")}`);
}

class MshWriter {
  readonly out: TextParts = new TextParts();
  private readonly nodeTags: Float64Array;
  private readonly cellTags: Float64Array;
  private readonly names: Map<string, string>;

  constructor(
    private readonly contents: MeshContents,
    notes: string[],
  ) {
    const { points, types, groups, nodeData, cellData, cornerData = [], globalData = [] } = contents;
    this.nodeTags = usableTags(contents.nodeTags, points.length / 3, "nodes", notes);
    this.cellTags = usableTags(contents.cellTags, types.length, "elements", notes);
    this.names = standIns(
      [...groups, ...nodeData, ...cellData, ...cornerData, ...globalData].map(({ name }) => name),
      notes,
    );
  }

  writeAll(): void {
    const { contents, out } = this;
    const native = contents.native?.gmsh as Native | undefined;
    const tags = groupTags(contents.groups);
    const [entities, cellEntities] = entitiesOf(contents, tags, native);
    this.section("MeshFormat", () => out.write("4.1 0 8\n"));
    this.writeNames(tags);
    this.section("Entities", () => this.writeEntities([...entities.values()]));
    this.section("Nodes", () => this.writeNodes(entities, cellEntities, native));
    this.section("Elements", () => this.writeElements(cellEntities));
    if (native?.periodic.length) this.section("Periodic", () => this.writePeriodic(native.periodic));
    for (const [name, body] of native?.sections ?? []) this.section(name, () => out.writeBytes(body));
    for (const place of Object.keys(DATA_SECTIONS) as DataPlace[]) {
      const earlier = new Map<string, number>();
      for (const array of contents[place] ?? []) {
        const index = earlier.get(array.name) ?? 0;
        earlier.set(array.name, index + 1);
        this.section(DATA_SECTIONS[place], () => this.writeArray(array, array.step ?? index, place));
      }
    }
  }

  private section(name: string, writeBody: () => void): void {
    this.out.write(`$${name}\n`);
    writeBody();
    this.out.write(`$End${name}\n`);
  }

  private quoted(name: string): string {
    return `"${this.names.get(name) ?? name}"`;
  }

  /** The names of the groups, and our own section $FullNames with the names behind the stand-ins. */
  private writeNames(tags: readonly number[]): void {
    const groups = this.contents.groups.flatMap(({ name, dim, cells }, k) =>
      name === String(tags[k]) && cells.length > 0 ? [] : [`${dim} ${tags[k]} ${this.quoted(name)}\n`],
    );
    const full = Array.from(this.names, ([name, standIn]) => `${escaped(standIn)}\n${escaped(name)}\n`);
    for (const [section, lines] of Object.entries({ PhysicalNames: groups, FullNames: full })) {
      if (lines.length > 0) this.section(section, () => this.out.write(`${lines.length}\n${lines.join("")}`));
    }
  }

  private writeEntities(entities: readonly Entity[]): void {
    const byDim = [0, 1, 2, 3].map((dim) => entities.filter((entity) => entity.dim === dim));
    this.out.write(`${byDim.map(({ length }) => length).join(" ")}\n`);
    for (const { dim, tag, box, physicals, bounds } of byDim.flat()) {
      this.out.write(`${tag}${spellAll(box)}${withLength(physicals)}${dim > 0 ? withLength(bounds) : ""}\n`);
    }
  }

  /** One block for each run of items with the same head, so that the items keep their order. */
  private writeBlocks(
    tags: Float64Array,
    headOf: (item: number) => string,
    writeBlock: (from: number, to: number) => void,
  ): void {
    const starts: number[] = [];
    let [least, greatest, last] = [Infinity, 0, ""];
    tags.forEach((tag, item) => {
      const head = headOf(item);
      if (head !== last) starts.push(item);
      [least, greatest, last] = [Math.min(least, tag), Math.max(greatest, tag), head];
    });
    this.out.write(`${starts.length} ${tags.length} ${least} ${greatest}\n`);
    starts.forEach((from, block) => {
      const to = starts[block + 1] ?? tags.length;
      this.out.write(`${headOf(from)} ${to - from}\n`);
      writeBlock(from, to);
    });
  }

  /** A node whose entity is not known goes to the first of the highest dimension. */
  private writeNodes(entities: Map<number, Entity>, cellEntities: Int32Array, native?: Native): void {
    const { out, nodeTags } = this;
    const { points, types } = this.contents;
    const dimOf = (cell: number): number => CELL_TYPES[types[cell]].dim;
    const top = types.reduce((best, _, cell) => (dimOf(cell) > dimOf(best) ? cell : best), 0);
    const fallback = entities.get(keyOf(dimOf(top), cellEntities[top])) as Entity;
    const headOf = (node: number): string => {
      const { dim, tag } = entities.get(native?.nodeEntities[node] ?? 0) ?? fallback;
      return `${dim} ${tag} 0`;
    };
    this.writeBlocks(nodeTags, headOf, (from, to) => {
      for (let node = from; node < to; node++) out.write(`${nodeTags[node]}\n`);
      for (let p = 3 * from; p < 3 * to; p += 3) out.write(`${spell(points[p])}${spellAll(points, p + 1, p + 3)}\n`);
    });
  }

  private writeElements(cellEntities: Int32Array): void {
    const { types, offsets, nodes } = this.contents;
    const headOf = (cell: number): string =>
      `${CELL_TYPES[types[cell]].dim} ${cellEntities[cell]} ${ELEMENT_OF_CELL.get(types[cell])}`;
    this.writeBlocks(this.cellTags, headOf, (from, to) => {
      for (let cell = from; cell < to; cell++) {
        let line = String(this.cellTags[cell]);
        for (let k = 0; k < offsets[cell + 1] - offsets[cell]; k++) {
          line += ` ${this.nodeTags[nodes[offsets[cell] + otherOrder(types[cell], k)]]}`;
        }
        this.out.write(`${line}\n`);
      }
    });
  }

  private writePeriodic(links: readonly PeriodicLink[]): void {
    const { out, nodeTags } = this;
    out.write(`${links.length}\n`);
    for (const { dim, tag, master, affine, pairs } of links) {
      out.write(`${dim} ${tag} ${master}\n${withLength(affine).trim()}\n${pairs.length / 2}\n`);
      for (let p = 0; p < pairs.length; p += 2) out.write(`${nodeTags[pairs[p]]} ${nodeTags[pairs[p + 1]]}\n`);
    }
  }

  /** Every item is listed, even one without a value, because meshio goes by the order and not by the tags. */
  private writeArray({ name, components, values, time = 0 }: DataArray, step: number, place: DataPlace): void {
    const { out, nodeTags, cellTags } = this;
    const { types, offsets } = this.contents;
    const count = place === "cornerData" ? types.length : values.length / components;
    out.write(`1\n${this.quoted(name)}\n1\n${spell(time)}\n3\n${step}\n${components}\n${count}\n`);
    const valuesOf = (item: number): string => spellAll(values, components * item, components * (item + 1));
    for (let item = 0; item < count; item++) {
      let line = String(place === "globalData" ? item + 1 : (place === "nodeData" ? nodeTags : cellTags)[item]);
      if (place === "cornerData") {
        const size = offsets[item + 1] - offsets[item];
        line += ` ${size}`;
        for (let k = 0; k < size; k++) line += valuesOf(offsets[item] + otherOrder(types[item], k));
      } else line += valuesOf(item);
      out.write(`${line}\n`);
    }
  }
}

export function writeGmsh(contents: MeshContents): EncodedFile {
  const notes: string[] = [];
  const writer = new MshWriter(withGmshComponents(withoutPolygons(contents, notes), notes), notes);
  writer.writeAll();
  return { parts: writer.out.parts, notes: [...new Set(notes)] };
}
