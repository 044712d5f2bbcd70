import type { Mesh } from "../../mesh/mesh";
import { vertexWeights } from "../../mesh/reference-cell";
import type { Field } from "../../space/field";
import { mapReferencePoints } from "../../space/space";
import { sampleScalar, subdivision } from "../samples";

/** Flat triangles in space: all that a scene knows of a mesh. They need not share points or be oriented alike. */
export interface Skin {
  /** Coordinate i of point p is `points[3 * p + i]`. */
  points: Float64Array;
  /** Corner k of triangle t is the point `triangles[3 * t + k]`. */
  triangles: Int32Array;
  /** For each triangle, bit k is set if the side opposite corner k is part of an edge of the mesh. */
  edges: Uint8Array;
  /** The value to colour at each point. */
  values?: Float64Array;
  /** For each triangle, 0 or the number of its highlighted region. */
  regions?: Uint16Array;
}

/** Something to draw, at any fineness. */
export interface Skins {
  cellCount: number;
  /** The number of parts of an edge beyond which nothing more would be seen: 1 if all is linear. */
  divisions: number;
  /** The skin with each edge of a cell cut into `n` parts. */
  at(n: number): Skin;
}

/** The parts of an edge for each degree of a polynomial that is not linear. */
const PARTS_PER_DEGREE = 6;

/** Whether `mesh` is made of polygons in space. */
export function isSurface(mesh: Mesh): boolean {
  return mesh.dim === 2 && mesh.spaceDim === 3;
}

/** The skins of a surface mesh that carries polynomials of `degree`. `sample` gets reference points of a cell. */
function skinsOf(
  mesh: Mesh,
  degree: number,
  sample: (reference: number[][], trianglesPerCell: number) => Omit<Skin, "triangles" | "edges">,
): Skins {
  const { cell, cellCount } = mesh;
  const at = (n: number): Skin => {
    const piece = subdivision(cell, n);
    const weights = piece.points.map((point) => vertexWeights(cell, point));
    const onEdge = (p: number, q: number): boolean =>
      cell.edges.some(([a, b]) => [p, q].every((r) => weights[r][a] + weights[r][b] > 1 - 1e-9));
    const bits = piece.triangles.map(([a, b, c]) => +onEdge(b, c) + 2 * +onEdge(c, a) + 4 * +onEdge(a, b));
    const corners = piece.triangles.flat();
    const triangles = new Int32Array(cellCount * corners.length);
    const edges = new Uint8Array(cellCount * bits.length);
    for (let c = 0, p = 0; c < cellCount; c++) {
      for (const corner of corners) triangles[p++] = c * piece.points.length + corner;
      edges.set(bits, c * bits.length);
    }
    return { ...sample(piece.points, bits.length), triangles, edges };
  };
  const highest = Math.max(degree, mesh.curved?.degree ?? 1);
  return { cellCount, divisions: highest <= 1 && cell.simplex ? 1 : PARTS_PER_DEGREE * highest, at };
}

/** A surface mesh with some sets of cells highlighted. A later set covers an earlier one. */
export function meshSkins(mesh: Mesh, highlighted: number[][] = []): Skins {
  return skinsOf(mesh, 0, (reference, perCell) => {
    const regions = new Uint16Array(perCell * mesh.cellCount);
    highlighted.forEach((cells, i) => {
      for (const cell of cells) regions.fill(i + 1, perCell * cell, perCell * (cell + 1));
    });
    return { points: mapReferencePoints(mesh, reference), regions };
  });
}

/** One component of a field on a surface, or by default its length. */
export function fieldSkins(field: Field, component: number | undefined): Skins {
  const isLength = field.components > 1 && component === undefined;
  const degree = Math.max(field.space.element.degree, isLength ? 2 : 0);
  return skinsOf(field.mesh, degree, (reference) => sampleScalar(field, reference, component));
}

/** One value for each cell of a surface mesh. */
export function cellDataSkins(mesh: Mesh, values: ArrayLike<number>): Skins {
  return skinsOf(mesh, 0, (reference) => ({
    points: mapReferencePoints(mesh, reference),
    values: new Float64Array(reference.length * mesh.cellCount).map((_, p) => values[Math.floor(p / reference.length)]),
  }));
}

/** The triangles of a skin that `keeps` picks. The points stay as they are. */
export function partOf(skin: Skin, keeps: (triangle: number) => boolean): Skin {
  const kept = skin.edges.map((_, t) => +keeps(t));
  return {
    ...skin,
    triangles: skin.triangles.filter((_, p) => kept[Math.floor(p / 3)]),
    edges: skin.edges.filter((_, t) => kept[t]),
    regions: skin.regions?.filter((_, t) => kept[t]),
  };
}

/** The area of all the triangles. */
export function areaOf({ points, triangles }: Skin): number {
  let area = 0;
  for (let t = 0; t < triangles.length; t += 3) {
    let [uu, uv, vv] = [0, 0, 0];
    for (let i = 0; i < 3; i++) {
      const origin = points[3 * triangles[t] + i];
      const [u, v] = [points[3 * triangles[t + 1] + i] - origin, points[3 * triangles[t + 2] + i] - origin];
      [uu, uv, vv] = [uu + u * u, uv + u * v, vv + v * v];
    }
    area += Math.sqrt(Math.max(uu * vv - uv * uv, 0)) / 2;
  }
  return area;
}
