import { counted } from "../../../numeric/words";
import { planeOf } from "../../build/plane";
import { firstEqualPoints } from "../../build/repeats";
import type { EncodedFile, MeshContents } from "../../contents";
import { csvLine } from "../../csv";
import { TextParts } from "../../lists";
import { namedArrays } from "../../mesh-file";
import { exactDigits, quote } from "../../text";
import { isCoordinate } from "./names";

function notesOn({ types, points, cellData, globalData = [], groups }: MeshContents): string[] {
  const parts = [
    `the ${counted(types.length, "cell")}`,
    ...cellData.map(({ name }) => `the cell field ${quote(name)}`),
    ...globalData.map(({ name }) => `the array ${quote(name)}`),
    ...groups.map(({ name }) => `the group ${quote(name)}`),
  ];
  const notes = [`left out ${parts.join(", ")}, for which a table has no place`];
  if (!planeOf(points)?.holdsAll)
    notes.push("wrote points that lie in no plane, so the table cannot be read as a mesh again");
  else if (firstEqualPoints(points, 3)) {
    notes.push("wrote several rows for one place, so the table can be read as a mesh again only if their values agree");
  }
  return notes;
}

/** One row for each node, with its coordinates and all its values. */
export function writeTable(contents: MeshContents): EncodedFile {
  const { points } = contents;
  const arrays = [...namedArrays(contents)].flatMap(([name, [array, place]]) =>
    place === "nodeData" ? { ...array, name } : [],
  );
  const names = arrays.flatMap(({ name, components }) =>
    components === 1 ? name : Array.from({ length: components }, (_, c) => `${name}:${c}`),
  );
  const dim = points.some((c, p) => p % 3 === 2 && c !== 0) ? 3 : 2;
  // ParaView's names keep a field z from being read as a coordinate, and a lone coordinate z from being read as a field.
  const isDoubtful = names.some(isCoordinate) || (dim === 3 && names.length === 0);
  const axes = isDoubtful ? ["Points:0", "Points:1", "Points:2"] : ["x", "y", "z"];
  const text = new TextParts();
  text.write(csvLine([...axes.slice(0, dim), ...names]));
  for (let node = 0; node < points.length / 3; node++) {
    let row = exactDigits(points[3 * node]);
    for (let i = 1; i < dim; i++) row += `,${exactDigits(points[3 * node + i])}`;
    for (const { values, components } of arrays) {
      for (let c = 0; c < components; c++) row += `,${exactDigits(values[components * node + c])}`;
    }
    text.write(`${row}\r\n`);
  }
  return { parts: text.parts, notes: notesOn(contents) };
}
