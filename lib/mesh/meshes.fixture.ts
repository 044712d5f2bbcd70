import fc from "fast-check";
import { randomNumbers } from "../numeric/random";
import { bisect } from "./bisect";
import { squareMesh } from "./grid";
import { Mesh } from "./mesh";
import { polygonMesh } from "./polygon-mesh";

export const TRIANGLE_PATTERNS = ["regular", "regular-falling", "chevron", "union-jack", "criss-cross"] as const;

/** The same mesh with its vertices renumbered, and each cell turned and perhaps reversed. */
export function scrambled(mesh: Mesh, seed: number): Mesh {
  const keys = Array.from({ length: mesh.vertexCount + mesh.cellCount }, randomNumbers(seed));
  const order = Array.from({ length: mesh.vertexCount }, (_, v) => v).sort((a, b) => keys[a] - keys[b]);
  const place = new Map(order.map((v, k) => [v, k]));
  const cells = Array.from({ length: mesh.cellCount }, (_, cell) => {
    const vertices = mesh.cellVertices(cell).map((v) => place.get(v) as number);
    const key = Math.floor(24 * keys[mesh.vertexCount + cell]);
    const turned = vertices.map((_, l) => vertices[(l + key) % vertices.length]);
    return key < 12 ? turned : turned.reverse();
  });
  return new Mesh({ points: order.map((v) => mesh.vertex(v)), cells, shape: mesh.cell.shape });
}

/** The same cells with each interior vertex moved by up to `distance` along each axis. */
export function shaken(mesh: Mesh, distance: number, seed: number): Mesh {
  const noise = randomNumbers(seed);
  const points = mesh.points.map(
    (c, p) => c + (mesh.onBoundary[Math.floor(p / mesh.spaceDim)] ? 0 : distance * (2 * noise() - 1)),
  );
  return new Mesh({ points, cells: mesh.cells, shape: mesh.cell.shape });
}

/** Small triangulations of the unit square: every pattern, shaken, bisected or unstructured, in any numbering. */
export const anySquareMesh: fc.Arbitrary<Mesh> = fc
  .tuple(
    fc.constantFrom(...TRIANGLE_PATTERNS, "unstructured"),
    fc.integer({ min: 3, max: 5 }),
    fc.boolean(),
    fc.nat(1000),
  )
  .map(([pattern, n, bisected, seed]) => {
    const square = [
      [0, 0],
      [1, 0],
      [1, 1],
      [0, 1],
    ];
    const mesh =
      pattern === "unstructured" ? polygonMesh(square, { size: 1 / n }) : shaken(squareMesh(n, pattern), 0.1 / n, seed);
    return scrambled(bisected ? bisect(mesh, "x + y < 0.7") : mesh, seed);
  });
