import { pickVertices } from "./chart";
import { pickCurved } from "./curved";
import { Mesh } from "./mesh";
import { pickParts } from "./names";
import { boundingBox } from "./points";
import { invert } from "./topology";

/** A mesh in a new order. Each cell keeps the order of its own vertices. */
export interface Renumbering {
  readonly mesh: Mesh;
  /** The old number of each vertex. */
  readonly vertices: Int32Array;
  /** The old number of each cell. */
  readonly cells: Int32Array;
}

/** The data of a mesh with fewer vertices stays in the processor's cache whatever its order. */
const LARGE = 50_000;

/** Whether runs of cells have their vertices spread over memory, so that a loop over cells mostly waits for it. */
export function isScattered({ cells, vertexCount, conforming }: Mesh): boolean {
  // A renumbered copy would not know its T-junctions.
  if (vertexCount < LARGE || !conforming) return false;
  let [vertices, lines] = [0, 0];
  for (let sample = 0; sample < 8; sample++) {
    const from = Math.floor(((sample + 0.5) / 8) * (cells.length - 3000));
    const run = cells.subarray(from, from + 3000);
    vertices += new Set(run).size;
    lines += new Set(run.map((vertex) => vertex >> 3)).size;
  }
  return lines > 0.6 * vertices;
}

/** The vertices in the order of Morton's space-filling curve, which interleaves the bits of their coordinates. */
function mortonOrder({ points, spaceDim, vertexCount }: Mesh): Int32Array {
  const { low, high } = boundingBox(points, spaceDim);
  // A key and its vertex share one double, so that the built-in numerical sort does the work.
  const bits = Math.floor(Math.min(30, 53 - Math.ceil(Math.log2(vertexCount))) / Math.max(2, spaceDim));
  const spread = new Int32Array(2 ** bits);
  for (let step = 1; step < spread.length; step++) spread[step] = (spread[step >> 1] << spaceDim) | (step & 1);
  const scale = (2 ** bits - 1) / Math.max(...high.map((end, i) => end - low[i]));
  const keyed = new Float64Array(vertexCount);
  for (let vertex = 0; vertex < vertexCount; vertex++) {
    let key = 0;
    for (let i = 0; i < spaceDim; i++) key |= spread[((points[spaceDim * vertex + i] - low[i]) * scale) | 0] << i;
    keyed[vertex] = key * vertexCount + vertex;
  }
  keyed.sort();
  const order = new Int32Array(vertexCount);
  for (let k = 0; k < vertexCount; k++) order[k] = keyed[k] - Math.floor(keyed[k] / vertexCount) * vertexCount;
  return order;
}

/** The mesh with its vertices along a space-filling curve, and its cells in the order of their first vertices. */
export function renumber(mesh: Mesh): Renumbering {
  const { vertexCount, cellCount, newestFirst } = mesh;
  const { vertexCount: corners, shape } = mesh.cell;
  const vertices = mortonOrder(mesh);
  const place = new Int32Array(vertexCount);
  for (let k = 0; k < vertexCount; k++) place[vertices[k]] = k;
  const group = new Int32Array(cellCount);
  for (let cell = 0; cell < cellCount; cell++) group[cell] = place[mesh.cells[corners * cell]] >> 4;
  const order = invert(group, 1, (vertexCount >> 4) + 1).items;
  const cells = new Int32Array(mesh.cells.length);
  for (let k = 0, p = 0; k < cellCount; k++) {
    for (let l = 0; l < corners; l++) cells[p++] = mesh.cells[corners * order[k] + l];
  }
  for (let p = 0; p < cells.length; p++) cells[p] = place[cells[p]];
  const curved = pickCurved(mesh, order);
  return {
    mesh: new Mesh({ ...pickVertices(mesh, vertices), ...pickParts(mesh, order), cells, shape, newestFirst, curved }),
    vertices,
    cells: order,
  };
}
