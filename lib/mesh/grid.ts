import { choose, requireInteger, requireKnownKeys } from "../numeric/checks";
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

/**
 * The tensor-product mesh with the lines `xs` and `ys`. Vertices are numbered row by row, then any centres.
 *
 * @example gridMesh([0, 0.1, 0.3, 1], [0, 0.5, 1], "quadrilateral")
 */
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

function equalLines(n: number, range: readonly number[]): Float64Array {
  if (range?.length !== 2) throw new TypeError(`a range is two numbers [from, to], not ${JSON.stringify(range)}`);
  const [from, to] = range;
  return Float64Array.from({ length: n + 1 }, (_, i) => (i === n ? to : from + ((to - from) * i) / n));
}

/** The settings of `intervalMesh`. */
export interface IntervalOptions {
  /** The range of x; by default [0, 1]. */
  x?: readonly [number, number];
}

/**
 * `n` equal intervals from left to right, on [0, 1] or another range.
 *
 * @example intervalMesh(20, { x: [0, 2 * Math.PI] })
 */
export function intervalMesh(n: number, options?: IntervalOptions): Mesh;
/** The intervals between increasing nodes, from left to right. */
export function intervalMesh(nodes: ArrayLike<number>): Mesh;
export function intervalMesh(given: number | ArrayLike<number>, options: IntervalOptions = {}): Mesh {
  requireKnownKeys("option", options, typeof given === "object" ? [] : ["x"]);
  if (typeof given !== "object") {
    requireInteger("the number of intervals", given, 1);
    requireRoomFor(given);
    return intervalMesh(equalLines(given, options.x ?? [0, 1]));
  }
  checkLines("x", given);
  const cells = Int32Array.from({ length: 2 * (given.length - 1) }, (_, p) => (p + 1) >> 1);
  return new Mesh({ points: Float64Array.from(given), cells, shape: "interval" });
}

/** The rectangle that a mesh or a map covers. */
export interface SquareOptions {
  /** The range of x; by default [0, 1]. */
  x?: readonly [number, number];
  /** The range of y; by default that of x. */
  y?: readonly [number, number];
}

/**
 * n x n equal squares on the unit square (or another rectangle), cut by a pattern; by default `regular`.
 *
 * @example squareMesh(16, "chevron", { x: [-1, 1] })
 */
export function squareMesh(n: number, pattern: Pattern = "regular", options: SquareOptions = {}): Mesh {
  requireKnownKeys("option", options, ["x", "y"]);
  const { x = [0, 1], y = x } = options;
  requireInteger("the number of squares on a side", n, 1);
  requireRoomFor(n * n);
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

/** The box that `cubeMesh` fills. */
export interface CubeOptions {
  /** The range of x; by default [0, 1]. */
  x?: readonly [number, number];
  /** The range of y; by default that of x. */
  y?: readonly [number, number];
  /** The range of z; by default that of x. */
  z?: readonly [number, number];
}

/**
 * n x n x n equal cubes in the unit cube (or bricks in another box), each cut into Kuhn's six tetrahedra.
 *
 * @example cubeMesh(8, { z: [0, 2] })
 */
export function cubeMesh(n: number, options: CubeOptions = {}): Mesh {
  requireKnownKeys("option", options, ["x", "y", "z"]);
  const { x = [0, 1], y = x, z = x } = options;
  requireInteger("the number of cubes on a side", n, 1);
  requireRoomFor(6 * n ** 3);
  return boxMesh(equalLines(n, x), equalLines(n, y), equalLines(n, z));
}
