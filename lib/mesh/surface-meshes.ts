import { requireInteger, requireKnownKeys } from "../numeric/checks";
import { gridMesh, type Pattern } from "./grid";
import { Mesh, requireRoomFor } from "./mesh";
import { mapPoints, pickPoints } from "./points";
import { refine } from "./refine";
import { sphere, torus } from "./surface";
import { onSurface, usedVertices } from "./transform";
import { cellsOf, nextHalfEdge, triangulateHull } from "./triangulation";

/**
 * The convex hull of points on the unit sphere, oriented outwards. Seen from one of its points, that hull is the Delaunay
 * triangulation of the stereographic images of the others, closed by the triangles at that point.
 */
function sphericalHull(points: number[][]): Mesh {
  const pole = points[points.length - 1];
  const [px, py, pz] = pole;
  const radius = Math.hypot(px, py);
  const axes = [
    [-py / radius, px / radius, 0],
    [(px * pz) / radius, (py * pz) / radius, -radius],
  ];
  const along = (a: number[], b: number[]): number => a[0] * b[0] + a[1] * b[1] + a[2] * b[2];
  const images = points
    .slice(0, -1)
    .flatMap((point) => axes.map((axis) => along(point, axis) / (1 - along(point, pole))));
  const triangulation = triangulateHull(Float64Array.from(images));
  const { triangles, opposite, inside } = triangulation;
  const rim = inside.flatMap((t) => [3 * t, 3 * t + 1, 3 * t + 2].filter((e) => opposite[e] < 0));
  const cap = rim.flatMap((e) => [triangles[e], triangles[nextHalfEdge(e)], points.length - 1]);
  return onSurface(new Mesh({ points, cells: [...cellsOf(triangulation), ...cap] }), sphere());
}

/** The icosahedron on the unit sphere, refined `times` times: 12, 42, 162, 642, ... vertices. */
export function icosphereMesh(times: number = 0): Mesh {
  const golden = (1 + Math.sqrt(5)) / 2;
  const corners = [-1, 1].flatMap((a) => [-golden, golden].map((b) => [0, a, b].map((c) => c / Math.hypot(1, golden))));
  const points = [0, 1, 2].flatMap((shift) => corners.map((corner) => corner.map((_, i) => corner[(i + shift) % 3])));
  return refine(sphericalHull(points), times);
}

/** An unstructured mesh of the unit sphere with any number of vertices, which lie on a spiral of golden angles. */
export function fibonacciSphereMesh(vertices: number): Mesh {
  requireInteger("the number of vertices", vertices, 4);
  requireRoomFor(2 * vertices);
  const points = Array.from({ length: vertices }, (_, i) => {
    const [z, longitude] = [1 - (2 * i + 1) / vertices, i * Math.PI * (3 - Math.sqrt(5))];
    return [Math.sqrt(1 - z * z) * Math.cos(longitude), Math.sqrt(1 - z * z) * Math.sin(longitude), z];
  });
  return sphericalHull(points);
}

/** The radii of the torus of `torusMesh`. */
export interface TorusOptions {
  /** The radius of the circle that the tube follows; by default 4. */
  major?: number;
  /** The radius of the tube; by default 1. */
  minor?: number;
}

/** A periodic grid on a torus, with `around` columns round the z axis and `across` rows round the tube, oriented outwards. */
export function torusMesh(
  around: number,
  across: number,
  pattern: Pattern = "regular",
  options: TorusOptions = {},
): Mesh {
  requireInteger("the number of cells round the axis", around, 3);
  requireInteger("the number of cells round the tube", across, 3);
  requireKnownKeys("option", options, ["major", "minor"]);
  const { major = 4, minor = 1 } = options;
  const surface = torus(major, minor);
  const angles = (count: number): number[] => Array.from({ length: count + 1 }, (_, i) => (2 * Math.PI * i) / count);
  const grid = gridMesh(angles(around), angles(across), pattern);
  // The grid's last column and row are its first again. Any centres of cells come after its corners.
  const glued = grid.cells.map((vertex) => {
    const [i, j] = [vertex % (around + 1), Math.floor(vertex / (around + 1))];
    return j > across ? vertex : (i % around) + (j % across) * (around + 1);
  });
  const { vertices, cells } = usedVertices(glued, grid.vertexCount);
  const map = `r = ${major} + ${minor} * cos(y); [r * cos(x), r * sin(x), ${minor} * sin(y)]`;
  const points = mapPoints(map, pickPoints(grid, vertices).points, 2);
  return new Mesh({ ...points, cells, shape: grid.cell.shape, chart: { ...points, surface, maps: [] } });
}
