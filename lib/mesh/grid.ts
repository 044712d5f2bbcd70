import { choose, requireInteger } from "../numeric/checks";
import { Mesh, requireRoomFor } from "./mesh";
import { submesh } from "./transform";

/**
 * How the rectangles of a grid are cut. `regular`: every diagonal has slope +1; `regular-falling`: slope -1; `chevron`:
 * slope +1 in columns 0, 2, ...; `union-jack`: slope +1 where column + row is even; `criss-cross`: both diagonals;
 * `quadrilateral`: not at all.
 */
export type Pattern = "regular" | "regular-falling" | "chevron" | "union-jack" | "criss-cross" | "quadrilateral";

// The cells of one rectangle. Its corners are 0 to 3, counter-clockwise from the lower left, and its centre is 4.
const RISING = [0, 1, 2, 0, 2, 3];
const FALLING = [0, 1, 3, 1, 2, 3];
const CROSSED = [0, 1, 4, 1, 2, 4, 2, 3, 4, 3, 0, 4];
const WHOLE = [0, 1, 2, 3];

const PATTERNS: Record<Pattern, (column: number, row: number) => number[]> = {
  regular: () => RISING,
  "regular-falling": () => FALLING,
  chevron: (column) => (column % 2 === 0 ? RISING : FALLING),
  "union-jack": (column, row) => ((column + row) % 2 === 0 ? RISING : FALLING),
  "criss-cross": () => CROSSED,
  quadrilateral: () => WHOLE,
};

export const PATTERN_NAMES = Object.keys(PATTERNS) as readonly Pattern[];

function checkLines(name: string, lines: ArrayLike<number>): void {
  if (lines.length < 2) throw new Error(`a grid needs at least two lines in ${name}, not ${lines.length}`);
  for (let i = 1; i < lines.length; i++) {
    if (lines[i] > lines[i - 1]) continue;
    throw new Error(`the grid lines in ${name} must increase, but ${lines[i]} follows ${lines[i - 1]}`);
  }
}

/** The tensor-product mesh with the lines `xs` and `ys`. Vertices are numbered row by row, then any centres. */
export function gridMesh(xs: ArrayLike<number>, ys: ArrayLike<number>, pattern: Pattern = "regular"): Mesh {
  const cut = choose("pattern", pattern, PATTERNS);
  checkLines("x", xs);
  checkLines("y", ys);
  const [columns, rows] = [xs.length - 1, ys.length - 1];
  const crossed = cut(0, 0) === CROSSED;
  const corners = xs.length * ys.length;
  requireRoomFor(columns * rows * Math.floor(cut(0, 0).length / 3));
  const points = new Float64Array(2 * (corners + (crossed ? columns * rows : 0)));
  const cells = new Int32Array(columns * rows * cut(0, 0).length);
  for (let j = 0, p = 0; j <= rows; j++) {
    for (let i = 0; i <= columns; i++) {
      points[p++] = xs[i];
      points[p++] = ys[j];
    }
  }
  const vertices = new Int32Array(5);
  for (let j = 0, p = 0; j < rows; j++) {
    for (let i = 0; i < columns; i++) {
      vertices[0] = j * xs.length + i;
      vertices[1] = vertices[0] + 1;
      vertices[2] = vertices[1] + xs.length;
      vertices[3] = vertices[0] + xs.length;
      if (crossed) {
        vertices[4] = corners + j * columns + i;
        points[2 * vertices[4]] = (xs[i] + xs[i + 1]) / 2;
        points[2 * vertices[4] + 1] = (ys[j] + ys[j + 1]) / 2;
      }
      const local = cut(i, j);
      for (let l = 0; l < local.length; l++) cells[p++] = vertices[local[l]];
    }
  }
  return new Mesh({ points, cells, shape: pattern === "quadrilateral" ? "quadrilateral" : "triangle" });
}

function equalLines(n: number, [from, to]: readonly number[]): Float64Array {
  return Float64Array.from({ length: n + 1 }, (_, i) => (i === n ? to : from + ((to - from) * i) / n));
}

export interface IntervalOptions {
  /** The range of x; by default [0, 1]. */
  x?: readonly [number, number];
}

/** A mesh of intervals from left to right: `n` equal cells on a range, or the cells between increasing nodes. */
export function intervalMesh(n: number, options?: IntervalOptions): Mesh;
export function intervalMesh(nodes: ArrayLike<number>): Mesh;
export function intervalMesh(given: number | ArrayLike<number>, { x = [0, 1] }: IntervalOptions = {}): Mesh {
  if (typeof given !== "object") {
    requireInteger("the number of intervals", given, 1);
    requireRoomFor(given);
    return intervalMesh(equalLines(given, x));
  }
  checkLines("x", given);
  const cells = Int32Array.from({ length: 2 * (given.length - 1) }, (_, p) => (p + 1) >> 1);
  return new Mesh({ points: Float64Array.from(given), cells, shape: "interval" });
}

export interface SquareOptions {
  /** The range of x, and of y unless that is given; by default [0, 1]. */
  x?: readonly [number, number];
  y?: readonly [number, number];
}

/** n x n equal squares on the unit square (or another rectangle), cut by a pattern. */
export function squareMesh(n: number, pattern: Pattern = "regular", { x = [0, 1], y = x }: SquareOptions = {}): Mesh {
  requireInteger("the number of squares on a side", n, 1);
  return gridMesh(equalLines(n, x), equalLines(n, y), pattern);
}

/** The square (-1, 1)² without its lower right quarter, in squares of side 1/n. The re-entrant corner is the origin. */
export function lShapeMesh(n: number, pattern: Pattern = "regular"): Mesh {
  requireInteger("the number of squares on a short side", n, 1);
  return submesh(squareMesh(2 * n, pattern, { x: [-1, 1] }), (x, y) => x < 0 || y > 0);
}

/**
 * The tensor-product mesh with the planes `xs`, `ys` and `zs`, each brick cut into Kuhn's six tetrahedra: the paths along
 * the axes from its lowest corner to its highest. Vertices and bricks are numbered with x running fastest, then y.
 */
export function boxMesh(xs: ArrayLike<number>, ys: ArrayLike<number>, zs: ArrayLike<number>): Mesh {
  checkLines("x", xs);
  checkLines("y", ys);
  checkLines("z", zs);
  const cellCount = 6 * (xs.length - 1) * (ys.length - 1) * (zs.length - 1);
  requireRoomFor(cellCount);
  const steps = [1, xs.length, xs.length * ys.length];
  const diagonal = steps[0] + steps[1] + steps[2];
  const paths = Int32Array.from(
    steps.flatMap((a) => steps.filter((b) => b !== a).flatMap((b) => [0, a, a + b, diagonal])),
  );
  const points = new Float64Array(3 * steps[2] * zs.length);
  const cells = new Int32Array(4 * cellCount);
  for (let k = 0, vertex = 0, p = 0; k < zs.length; k++) {
    for (let j = 0; j < ys.length; j++) {
      for (let i = 0; i < xs.length; i++, vertex++) {
        points[3 * vertex] = xs[i];
        points[3 * vertex + 1] = ys[j];
        points[3 * vertex + 2] = zs[k];
        if (i + 1 === xs.length || j + 1 === ys.length || k + 1 === zs.length) continue;
        for (let l = 0; l < paths.length; l++) cells[p++] = vertex + paths[l];
      }
    }
  }
  return new Mesh({ points, cells, shape: "tetrahedron" });
}

export interface CubeOptions {
  /** The range of x, and of y and z unless those are given; by default [0, 1]. */
  x?: readonly [number, number];
  y?: readonly [number, number];
  z?: readonly [number, number];
}

/** n x n x n equal cubes in the unit cube (or bricks in another box), each cut into Kuhn's six tetrahedra. */
export function cubeMesh(n: number, { x = [0, 1], y = x, z = x }: CubeOptions = {}): Mesh {
  requireInteger("the number of cubes on a side", n, 1);
  return boxMesh(equalLines(n, x), equalLines(n, y), equalLines(n, z));
}
