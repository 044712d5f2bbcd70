// From what a file holds to a Mesh, with the places in the file of the mesh's cells and nodes.
import { dataOf, Mesh } from "../../mesh/mesh";
import { indicesWhere, invert } from "../../mesh/topology";
import { usedVertices } from "../../mesh/transform";
import { CellShapeError, isFlat } from "../../mesh/validate";
import { counted } from "../../numeric/words";
import { CELL_TYPES, type MeshContents } from "../contents";
import type { Format } from "../format";
import { quoteAll } from "../text";
import { type ChosenCells, chooseCells, keepCells } from "./cells";
import { cellName, checkContents, describeNode } from "./check";
import { coordinatesOf, curvedNodes, spaceDimOf } from "./geometry";
import { mergedNodes } from "./merge";
import { firstEqualCells } from "./repeats";

/** A mesh, and where it is in a file. */
export interface Layout extends ChosenCells {
  readonly mesh: Mesh;
  /** The node that stands for each node of the file, if some are merged. */
  readonly merged?: Int32Array;
  /** The file's cell that each of its cells repeats, if some are listed twice. */
  readonly originals?: Int32Array;
  readonly notes: readonly string[];
}

interface BuildOptions extends Pick<Format, "isSoup" | "hasCracks"> {
  merge?: boolean;
}

/** The nodes at the corners of each cell. */
function cornersOf({ nodes }: MeshContents, { type, sources, entries }: ChosenCells, merged?: Int32Array): Int32Array {
  const corners = new Int32Array(type.corners * sources.length);
  for (let cell = 0, p = 0; cell < sources.length; cell++) {
    for (let l = 0; l < type.corners; l++, p++) {
      const node = nodes[entries[type.nodeCount * cell + l]];
      corners[p] = merged ? merged[node] : node;
    }
  }
  return corners;
}

function withoutFlatTriangles(contents: MeshContents, chosen: ChosenCells, notes: string[]): ChosenCells {
  const [corners, normal] = [cornersOf(contents, chosen), new Float64Array(3)];
  const space = { points: contents.points, spaceDim: 3 };
  const count = chosen.sources.length;
  const kept = indicesWhere(
    count,
    (c) => !isFlat(space, corners[3 * c], corners[3 * c + 1], corners[3 * c + 2], -1, normal),
  );
  if (kept.length === count) return chosen;
  if (kept.length === 0) throw new Error("none of its faces has any area");
  notes.push(`left out ${counted(count - kept.length, "triangle")} without area`);
  return keepCells(chosen, kept);
}

/** The cells, each once, and the file's cell that each of its cells repeats. */
function withoutRepeats(
  contents: MeshContents,
  chosen: ChosenCells,
  merged: Int32Array | undefined,
  notes: string[],
): [ChosenCells, Int32Array?] {
  const first = firstEqualCells(cornersOf(contents, chosen, merged), chosen.type.corners);
  if (!first) return [chosen];
  const kept = indicesWhere(first.length, (cell) => first[cell] === cell);
  const originals = new Int32Array(contents.types.length).map((_, cell) => cell);
  first.forEach((original, cell) => {
    if (original !== cell) originals[chosen.sources[cell]] = chosen.sources[original];
  });
  // A cell that was cut into triangles is no repeat while one of them is new.
  for (const cell of kept) originals[chosen.sources[cell]] = chosen.sources[cell];
  notes.push(`counted once ${counted(first.length - kept.length, "cell")} that it lists again`);
  return [keepCells(chosen, kept), originals];
}

/** The facets of the mesh, from both sides, that a cell of the file is; none if it is no side of a cell. */
function facetsOf(contents: MeshContents, mesh: Mesh, vertexOf: (node: number) => number, cell: number): number[] {
  const from = contents.offsets[cell];
  const vertices = Array.from(contents.nodes.subarray(from, from + CELL_TYPES[contents.types[cell]].corners), vertexOf);
  const { facets, vertexCount } = mesh.cell;
  if (vertices.length !== facets[0].length || vertices.includes(-1)) return [];
  const { start, items } = mesh.vertexCells;
  const pivot = vertices.reduce((a, b) => (start[b + 1] - start[b] < start[a + 1] - start[a] ? b : a));
  const found: number[] = [];
  for (const owner of items.subarray(start[pivot], start[pivot + 1])) {
    const l = facets.findIndex((facet) =>
      facet.every((corner) => vertices.includes(mesh.cells[vertexCount * owner + corner])),
    );
    if (l >= 0) found.push(facets.length * owner + l);
  }
  return found;
}

/** The mesh with the file's groups as its regions and boundaries. */
function withGroups(
  contents: MeshContents,
  layout: Omit<Layout, "notes">,
  vertexOf: (node: number) => number,
  notes: string[],
): Mesh {
  const { mesh, sources, originals } = layout;
  const { types, groups } = contents;
  const sides = new Map<number, number[]>();
  let strays = 0;
  for (const cell of indicesWhere(types.length, (other) => CELL_TYPES[types[other]].dim === mesh.dim - 1)) {
    const facets = facetsOf(contents, mesh, vertexOf, cell);
    if (facets.length === 0) strays++;
    else sides.set(cell, facets);
  }
  if (strays > 0) notes.push(`computes without ${counted(strays, "cell")} of lower dimension that bound no cell`);
  if (groups.length === 0) return mesh;
  ["points", "lines"].slice(0, mesh.dim - 1).forEach((kind, dim) => {
    const names = groups.filter((group) => group.dim === dim).map(({ name }) => name);
    const listed = quoteAll(names, 5);
    if (names.length === 1) notes.push(`cannot use the group ${listed} of ${kind} as a boundary`);
    if (names.length > 1)
      notes.push(`cannot use ${counted(names.length, "group")} of ${kind} as boundaries: ${listed}`);
  });
  const parts = invert(sources, 1, types.length);
  const [regions, boundaries] = [new Map<string, number[]>(), new Map<string, number[]>()];
  for (const { name, dim, cells } of groups) {
    if (dim < mesh.dim - 1) continue;
    const sets = dim === mesh.dim ? regions : boundaries;
    const items = sets.get(name) ?? [];
    sets.set(name, items);
    for (const listed of cells) {
      const cell = originals?.[listed] ?? listed;
      if (sets === boundaries) items.push(...(sides.get(cell) ?? []));
      else for (let p = parts.start[cell]; p < parts.start[cell + 1]; p++) items.push(parts.items[p]);
    }
  }
  return new Mesh({ ...dataOf(mesh), regions, boundaries });
}

/** Notes the nodes that no cell of the mesh has. */
function noteUnused(
  { points, nodes }: MeshContents,
  { entries }: ChosenCells,
  merged: Int32Array | undefined,
  notes: string[],
): void {
  const used = new Uint8Array(points.length / 3);
  for (let k = 0; k < entries.length; k++) used[merged ? merged[nodes[entries[k]]] : nodes[entries[k]]] = 1;
  const unused = indicesWhere(used.length, (node) => !used[merged ? merged[node] : node]).length;
  if (unused > 0) notes.push(`computes without ${counted(unused, "node")} that no cell of the mesh has`);
}

function build(contents: MeshContents, options: BuildOptions, triangulate: boolean): Layout {
  const notes = [...contents.notes];
  let all = chooseCells(contents, triangulate);
  const pieces = all.sources.filter(
    (source, k) => source === all.sources[k - 1] && source !== all.sources[k - 2],
  ).length;
  if (pieces > 0) {
    const reason = triangulate ? "since some are not convex" : "since a mesh has cells of one shape";
    notes.push(`cut ${counted(pieces, "cell")} with four or more corners into triangles, ${reason}`);
  }
  const merged = mergedNodes(contents, all.entries, options, options.merge, notes);
  if (options.isSoup && all.type.corners === 3) all = withoutFlatTriangles(contents, all, notes);
  const [chosen, originals] = withoutRepeats(contents, all, merged, notes);
  const { shape } = chosen.type;
  const spaceDim = shape === "tetrahedron" ? 3 : spaceDimOf(contents, chosen);
  const { vertices, cells } = usedVertices(cornersOf(contents, chosen, merged), contents.points.length / 3);
  const nodes = curvedNodes(contents, chosen, spaceDim);
  let mesh: Mesh;
  try {
    const points = coordinatesOf(contents, vertices, spaceDim);
    mesh = new Mesh({ points, spaceDim, cells, shape, curved: nodes && { degree: 2, nodes } });
  } catch (error) {
    if (!(error instanceof CellShapeError)) throw error;
    if (shape === "quadrilateral" && chosen.type.degree === 1) return build(contents, options, true);
    const corner = describeNode(contents, contents.nodes[chosen.entries[chosen.type.nodeCount * error.cell]]);
    const fault = error.fault.replace(/at vertex \d+/, "at a corner");
    throw new Error(`${cellName(contents, chosen.sources[error.cell])}, with ${corner}, ${fault}; ${error.remedy}`);
  }
  noteUnused(contents, chosen, merged, notes);
  const places = new Int32Array(contents.points.length / 3).fill(-1);
  for (let vertex = 0; vertex < vertices.length; vertex++) places[vertices[vertex]] = vertex;
  const layout = { ...chosen, mesh, merged, originals };
  return { ...layout, mesh: withGroups(contents, layout, (node) => places[merged?.[node] ?? node], notes), notes };
}

/** The mesh of a file's cells of the highest dimension. Its vertices and its cells keep the file's order. */
export function layOut(contents: MeshContents, options: BuildOptions = {}): Layout {
  checkContents(contents);
  return build(contents, options, false);
}
