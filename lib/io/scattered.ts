// From points with values, and no cells, to the contents of a file with triangles.
import { pickPoints } from "../mesh/points";
import { indicesWhere } from "../mesh/topology";
import { formatPoint } from "../numeric/checks";
import { counted } from "../numeric/words";
import { checkContents, nodeName } from "./build/check";
import { toleranceOf } from "./build/merge";
import { planeOf, triangulatePlane } from "./build/plane";
import { firstEqualPoints } from "./build/repeats";
import { CELL, type MeshContents } from "./contents";
import { CellList, uniformCells } from "./lists";
import { quote } from "./text";

type ScatteredPoints = Pick<MeshContents, "points" | "nodeData" | "nodeLines" | "notes">;

/** Points are at one place if their coordinates differ by this share of the largest, which is round-off. */
const SAME_PLACE = 2 ** -44;

/** For each point, the first in the same box of a fine grid, which is moved by `shift` boxes. */
function firstInBox(points: Float64Array, shift: number): Int32Array | undefined {
  const box = [Number.MIN_VALUE, Number.MIN_VALUE, Number.MIN_VALUE];
  for (let p = 0; p < points.length; p++) box[p % 3] = Math.max(box[p % 3], SAME_PLACE * Math.abs(points[p]));
  const boxes = points.map((c, p) => Math.round(c / box[p % 3] + shift));
  return firstEqualPoints(boxes, 3);
}

function withoutRepeats(given: ScatteredPoints, shift: number): ScatteredPoints {
  const { points, nodeData, nodeLines } = given;
  const first = firstInBox(points, shift);
  if (!first) return given;
  const both = (point: number): string => `${nodeName(given, first[point])} and ${nodeName(given, point)}`;
  for (const { name, values, components } of nodeData) {
    const tolerance = toleranceOf(values.filter(Number.isFinite));
    for (let p = 0; p < values.length; p++) {
      const point = Math.floor(p / components);
      const other = values[components * first[point] + (p % components)];
      if (Object.is(other, values[p]) || Math.abs(other - values[p]) <= tolerance) continue;
      throw new Error(
        `${both(point)} are both at ${formatPoint(points.subarray(3 * point, 3 * point + 3))}, but ${quote(name)} ` +
          `is ${other} at one and ${values[p]} at the other; remove one of them`,
      );
    }
  }
  const kept = indicesWhere(first.length, (point) => first[point] === point);
  const pick = (values: Float64Array, spaceDim: number): Float64Array =>
    pickPoints({ points: values, spaceDim }, kept).points;
  const example = both(first.findIndex((original, point) => original !== point));
  return {
    points: pick(points, 3),
    nodeData: nodeData.map((array) => ({ ...array, values: pick(array.values, array.components) })),
    nodeLines: nodeLines && pick(nodeLines, 1),
    notes: [...given.notes, `merged ${counted(first.length - kept.length, "repeated point")}, such as ${example}`],
  };
}

/** Triangles over the convex hull of points that lie in a plane. Each point becomes a vertex, and repeated ones the same. */
export function triangulatePoints(given: ScatteredPoints): MeshContents {
  checkContents({ ...given, ...new CellList().cells, cellData: [], groups: [] });
  // Two points that a side of a box parts are together in the shifted grid.
  const distinct = [0, 0.5].reduce(withoutRepeats, given);
  const count = distinct.points.length / 3;
  if (count < 3) throw new Error(`it has ${counted(count, "point")} and no cells, and a triangle takes three`);
  const plane = planeOf(distinct.points);
  if (!plane) throw new Error(`its ${counted(count, "point")} lie on one line, so they span no triangle`);
  if (!plane.holdsAll) {
    throw new Error(
      `it has no cells, and its points do not lie in a plane: ${nodeName(distinct, plane.farthest)} is ` +
        `${Number(plane.distance.toPrecision(3))} away from that of three others; save the mesh with its cells or, ` +
        "if z is a value in a table, give it another name in the header or with the option columns",
    );
  }
  const nodes = triangulatePlane(distinct.points, plane);
  const isUsed = new Uint8Array(count);
  for (const node of nodes) isUsed[node] = 1;
  if (isUsed.includes(0)) {
    throw new Error(`${nodeName(distinct, isUsed.indexOf(0))} is too close to another to be a vertex; remove it`);
  }
  const notes = [...distinct.notes, `joined its ${counted(count, "point")} by triangles, over their convex hull`];
  return { ...distinct, ...uniformCells(CELL.triangle, 3, nodes), cellData: [], groups: [], notes };
}

/** The same, except that z, if it varies and there are no other values, is a field over the plane of x and y. */
export function triangulateTable(given: ScatteredPoints): MeshContents {
  const { points, nodeData, notes } = given;
  if (nodeData.length > 0 || points.every((c, p) => p % 3 < 2 || c === points[2])) return triangulatePoints(given);
  const flat = points.map((c, p) => (p % 3 < 2 ? c : 0));
  if (!planeOf(flat)) return triangulatePoints(given);
  return triangulatePoints({
    ...given,
    points: flat,
    nodeData: [{ name: "z", components: 1, values: points.filter((_, p) => p % 3 === 2) }],
    notes: [...notes, 'took z as the field "z" over the plane of x and y, since there are no other values'],
  });
}

/**
 * Whether the first field leaps through a third of its range in many triangles, as z does when the points of a closed
 * surface or a solid are seen from above. Few points tell nothing.
 */
export function hasLayers({ nodes, types, nodeData: [{ values }] }: MeshContents): boolean {
  if (values.length < 100) return false;
  const range = values.reduce((a, b) => Math.max(a, b)) - values.reduce((a, b) => Math.min(a, b));
  const leaps = indicesWhere(types.length, (cell) => {
    const [a, b, c] = [values[nodes[3 * cell]], values[nodes[3 * cell + 1]], values[nodes[3 * cell + 2]]];
    return Math.max(a, b, c) - Math.min(a, b, c) > range / 3;
  });
  return leaps.length > 0.45 * types.length;
}

/** The contents of a file of faces. If it has points alone, they are taken as a table. */
export function facesOrTable(contents: MeshContents): MeshContents {
  const { points, nodeData, notes, types } = contents;
  if (points.length === 0 || types.some((type) => type !== CELL.point)) return contents;
  const lost = contents.groups.length + contents.cellData.length > 0 ? ["left out the groups and data of cells"] : [];
  const table = triangulateTable({ points, nodeData, notes: [...notes, ...(types.length > 0 ? lost : [])] });
  if (table.nodeData.length > nodeData.length && hasLayers(table)) {
    throw new Error("it has no faces, and its points lie neither in a plane nor over one; save it with its faces");
  }
  return table;
}
