import { JET } from "../element/element";
import type { Mesh } from "../mesh/mesh";
import { combine, referenceCentre } from "../mesh/reference-cell";
import { TMesh } from "../mesh/t-mesh";
import { geometryOf } from "../space/cell-map";
import { mapReferencePoints } from "../space/space";
import { extent } from "./ticks";

/** The cells of a plane mesh as they are drawn. Neighbours share every point of their common side. */
export interface Polygons {
  /** x, y of each point. The vertices of the mesh come first. */
  readonly points: Float64Array;
  /** The points round a cell, in the order of its vertices. */
  readonly ring: (cell: number) => readonly number[];
  /** The point in the middle of a cell, if the cells are curved and so may not be convex. */
  readonly hub?: (cell: number) => number;
}

/** A curved side is cut into pieces of about this share of the size of the mesh. */
const STEP = 1 / 80;

/** The vertices round a cell, each with its reference coordinates. */
function placesAround(mesh: Mesh, cell: number): [vertex: number, reference: readonly number[]][] {
  const corners = mesh.cellVertices(cell);
  if (!(mesh instanceof TMesh)) return corners.map((vertex, l) => [vertex, mesh.cell.vertices[l]]);
  const offset = (vertex: number, axis: number): number =>
    mesh.parameters[2 * vertex + axis] - mesh.parameters[2 * corners[0] + axis];
  return mesh
    .verticesAround(cell)
    .map((vertex) => [vertex, [0, 1].map((axis) => offset(vertex, axis) / mesh.cellLength(cell, axis))]);
}

/** What gives the image of any reference point in any cell of a curved mesh. */
function imageFinder(mesh: Mesh, nodes: Float64Array): (cell: number, reference: readonly number[]) => number[] {
  const [geometry, jet] = [geometryOf(mesh), new Float64Array(JET)];
  const known = new Map<string, number[]>();
  const weightAt = (l: number, reference: readonly number[]): number => {
    geometry.basis(l, reference, jet);
    return jet[0];
  };
  return (cell, reference) => {
    const weights = known.get(`${reference}`) ?? geometry.nodes.map((_, l) => weightAt(l, reference));
    known.set(`${reference}`, weights);
    const first = 2 * weights.length * cell;
    return [0, 1].map((axis) => weights.reduce((sum, weight, l) => sum + weight * nodes[first + 2 * l + axis], 0));
  };
}

/** The vertices where the curved cells put them, the middle of each cell, and then the points inside the sides. */
function curvedPolygons(mesh: Mesh, nodes: Float64Array): Polygons {
  const { vertexCount, cellCount } = mesh;
  const points = Array.from(mapReferencePoints(mesh, mesh.cell.vertices, { count: vertexCount, ofCell: mesh.cells }));
  for (const coordinate of mapReferencePoints(mesh, [referenceCentre(mesh.cell)])) points.push(coordinate);
  const spans = [0, 1].map((axis) => extent(nodes.filter((_, p) => p % 2 === axis))).map(([low, high]) => high - low);
  const step = STEP * Math.max(...spans);
  const image = imageFinder(mesh, nodes);
  // The points inside each side that one of its two cells has been round, in that cell's direction.
  const open = new Map<number, { from: number; inside: number[] }>();

  const rings = Array.from({ length: cellCount }, (_, cell) =>
    placesAround(mesh, cell).flatMap(([from, start], i, places) => {
      const [to, end] = places[(i + 1) % places.length];
      const key = Math.min(from, to) * vertexCount + Math.max(from, to);
      const shared = open.get(key);
      if (shared) {
        open.delete(key);
        return [from, ...(shared.from === from ? shared.inside : shared.inside.reverse())];
      }
      const length = Math.hypot(points[2 * to] - points[2 * from], points[2 * to + 1] - points[2 * from + 1]);
      const pieces = Math.max(2, Math.ceil(length / step));
      const inside = Array.from({ length: pieces - 1 }, (_, k) => {
        const share = (k + 1) / pieces;
        return points.push(...image(cell, combine([start, end], [1 - share, share]))) / 2 - 1;
      });
      open.set(key, { from, inside });
      return [from, ...inside];
    }),
  );
  return { points: Float64Array.from(points), ring: (cell) => rings[cell], hub: (cell) => vertexCount + cell };
}

const curvedMeshes = new WeakMap<Mesh, Polygons>();

/** The polygons of a plane mesh: its cells, with any T-junctions in their sides, and with curved sides in short pieces. */
export function polygonsOf(mesh: Mesh): Polygons {
  if (!mesh.curved) {
    const ring = (cell: number): number[] =>
      mesh instanceof TMesh ? mesh.verticesAround(cell) : mesh.cellVertices(cell);
    return { points: mesh.points, ring };
  }
  const polygons = curvedMeshes.get(mesh) ?? curvedPolygons(mesh, mesh.curved.nodes);
  curvedMeshes.set(mesh, polygons);
  return polygons;
}

/** The coordinates of a point of the polygons, such as a vertex. */
export function drawnPoint(mesh: Mesh, point: number): number[] {
  return Array.from(polygonsOf(mesh).points.subarray(2 * point, 2 * point + 2));
}

/** The pieces of a facet, as pairs of points of the polygons. */
export function facetEdges(mesh: Mesh, facet: number): number[] {
  const [from, to] = mesh.facetVertices(facet);
  const ring = polygonsOf(mesh).ring(mesh.facetCell(facet));
  const edges: number[] = [];
  for (let i = ring.indexOf(from); ring[i] !== to; i = (i + 1) % ring.length) {
    edges.push(ring[i], ring[(i + 1) % ring.length]);
  }
  return edges;
}
