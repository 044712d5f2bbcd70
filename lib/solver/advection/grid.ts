import type { Mesh } from "../../mesh/mesh";
import { formatPoint } from "../../numeric/checks";
import { coordinatesUsed, type Expression, TIME_AXIS } from "../../numeric/formula/expression";
import type { Arithmetic, CompressedRows } from "../../numeric/precision/arithmetic";
import { evaluator, intended, legendreTable } from "../../numeric/precision/evaluate";
import type { Space } from "../../space/space";
import { requireDiscontinuous } from "../discontinuous";

/** A small dense matrix, by rows. */
export type Table<T> = readonly (readonly T[])[];

/** One direction of a tensor mesh. */
export interface Axis<T> {
  readonly nodes: readonly T[];
  readonly widths: readonly T[];
  /** The size of the velocity along it. */
  readonly speed: T;
  /** The local coordinate s of a cell's downwind end. */
  readonly downwind: 1 | -1;
}

/** Coordinates that differ by less than this share of the largest one are the same up to round-off. */
const ROUND_OFF = 4 * Number.EPSILON;

/** The nodes in an arithmetic. Equally spaced ones are worked out from the ends, and so are equal to its precision. */
function nodesIn<T>(math: Arithmetic<T>, lines: readonly number[], slack: number): T[] {
  const { add, subtract, multiply, divide, of } = math;
  const n = lines.length - 1;
  const [from, to] = [intended(math, lines[0]), intended(math, lines[n])];
  const equal = lines.map((_, i) => add(from, divide(multiply(subtract(to, from), of(i)), of(n))));
  const uniform = math.words > 1 && lines.every((line, i) => Math.abs(math.round(equal[i]) - line) <= slack);
  return uniform ? equal : lines.map((line) => intended(math, line));
}

/** The grid lines across an axis, and the interval between them that each cell spans, or -1 if it spans several. */
function linesOf(mesh: Mesh, axis: number): { lines: number[]; places: Int32Array; slack: number } {
  const coordinates = mesh.points.filter((_, p) => p % mesh.dim === axis);
  const sorted = Array.from(coordinates.keys()).sort((a, b) => coordinates[a] - coordinates[b]);
  const slack = ROUND_OFF * Math.max(-coordinates[sorted[0]], coordinates[sorted[sorted.length - 1]]);
  const lines: number[] = [];
  const lineOf = new Int32Array(mesh.vertexCount);
  for (const vertex of sorted) {
    if (!(coordinates[vertex] - lines[lines.length - 1] <= slack)) lines.push(coordinates[vertex]);
    lineOf[vertex] = lines.length - 1;
  }
  const places = new Int32Array(mesh.cellCount).map((_, cell) => {
    const touched = mesh.cellVertices(cell).map((vertex) => lineOf[vertex]);
    return Math.max(...touched) - Math.min(...touched) === 1 ? Math.min(...touched) : -1;
  });
  return { lines, places, slack };
}

/** Each way to take one item from every list, with the first list running fastest. */
export function combinations<U>(lists: readonly (readonly U[])[]): U[][] {
  return lists.reduce<U[][]>((heads, list) => list.flatMap((item) => heads.map((head) => [...head, item])), [[]]);
}

/**
 * The polynomials of a degree on a tensor mesh, in some arithmetic, with the direction of the wind. A function is a
 * vector of one block a cell, in the mesh's order. Entry m + (k + 1) n of a block multiplies P_m(s) P_n(r), where the
 * local coordinates s and r run over [-1, 1] with x and y.
 */
export class Grid<T> {
  readonly mesh: Mesh;
  readonly degree: number;
  readonly axes: readonly Axis<T>[];
  readonly blockSize: number;
  readonly size: number;
  /** Along axis d, cell c lies between the nodes `places[d][c]` and `places[d][c] + 1`. */
  readonly places: readonly Int32Array[];
  /** The cell in column i and row j is `cells[i + columns * j]`. */
  private readonly cells: Int32Array;

  constructor(
    readonly math: Arithmetic<T>,
    readonly space: Space,
    velocity: number | readonly number[],
    readonly periodic: boolean,
  ) {
    requireDiscontinuous(space, "upwind DG", 0);
    const [mesh, degree] = [space.mesh, space.element.degree];
    [this.mesh, this.degree] = [mesh, degree];
    if (typeof periodic !== "boolean") throw new TypeError(`periodic must be true or false, not ${String(periodic)}`);
    const remedy = 'use intervalMesh(n) or gridMesh(xs, ys, "quadrilateral")';
    if (mesh.cell.vertexCount !== 2 ** mesh.dim || mesh.spaceDim !== mesh.dim || mesh.curved)
      throw new Error(`upwind DG needs intervals of the line or straight rectangles of the plane; ${remedy}`);
    const wind = typeof velocity === "number" ? new Array<number>(mesh.dim).fill(velocity) : velocity;
    if (wind?.length !== mesh.dim || !Array.from(wind).every(Number.isFinite))
      throw new Error(`the velocity must be a finite number, or an array of ${mesh.dim} of them, not ${velocity}`);

    const found = Array.from(wind, (_, axis) => linesOf(mesh, axis));
    this.places = found.map(({ places }) => places);
    this.axes = found.map(({ lines, slack }, axis) => {
      const nodes = nodesIn(math, lines, slack);
      const widths = nodes.slice(1).map((node, i) => math.subtract(node, nodes[i]));
      return { nodes, widths, speed: intended(math, Math.abs(wind[axis])), downwind: wind[axis] < 0 ? -1 : 1 };
    });
    const count = this.axes.reduce((product, { widths }) => product * widths.length, 1);
    if (count !== mesh.cellCount || this.places.some((places) => places.includes(-1)))
      throw new Error(`the cells do not form a full grid along the axes; ${remedy}`);
    this.cells = new Int32Array(count);
    for (let cell = 0; cell < count; cell++) this.cells[this.slot(this.placeOf(cell))] = cell;
    this.blockSize = (degree + 1) ** mesh.dim;
    if (space.dofsPerCell !== this.blockSize)
      throw new Error(`upwind DG needs all of Q_k on each cell, not ${space.element.name}; use discontinuous(mesh, k)`);
    this.size = this.blockSize * count;
  }

  private slot([column, row = 0]: readonly number[]): number {
    return column + this.axes[0].widths.length * row;
  }

  private placeOf(cell: number): number[] {
    return this.places.map((places) => places[cell]);
  }

  cellAt(place: readonly number[]): number {
    return this.cells[this.slot(place)];
  }

  /** The next cell along an axis, downwind (1) or upwind (-1); none beyond an end that is not periodic. */
  neighbour(cell: number, axis: number, direction: 1 | -1): number | undefined {
    const { widths, downwind } = this.axes[axis];
    const place = this.placeOf(cell);
    const next = place[axis] + direction * downwind;
    place[axis] = (next + widths.length) % widths.length;
    return this.periodic || place[axis] === next ? this.cellAt(place) : undefined;
  }

  width(cell: number, axis: number): T {
    return this.axes[axis].widths[this.places[axis][cell]];
  }

  /** Zeros, as a vector of the arithmetic. */
  vector(length: number = this.size): Float64Array {
    return new Float64Array(this.math.words * length);
  }

  /** A cell's part of a vector, as a view. */
  block(vector: Float64Array, cell: number): Float64Array {
    const length = this.math.words * this.blockSize;
    return vector.subarray(length * cell, length * (cell + 1));
  }

  /** The tensor grid in a cell that has the given local coordinates along each axis. */
  points(cell: number, local: Table<T>): T[][] {
    const { add, multiply, divide, of } = this.math;
    return combinations(
      this.axes.map(({ nodes, widths }, axis) => {
        const i = this.places[axis][cell];
        const half = divide(widths[i], of(2));
        // The right end is the node itself, so that round-off cannot carry it out of the cell.
        const place = (s: T): T => add(nodes[i], multiply(half, add(s, of(1))));
        return local[axis].map((s) => (this.math.round(s) === 1 ? nodes[i + 1] : place(s)));
      }),
    );
  }

  /** x, y, z and t, as a formula reads them. */
  event([x, y]: readonly T[], time: T): T[] {
    const event = [x, y];
    event[TIME_AXIS] = time;
    return event;
  }

  /** A formula at `time` as a function of the point, which refuses a value that is not finite. */
  sampler(f: Expression, time: T, what: string): (point: readonly T[]) => T {
    const evaluate = evaluator(this.math, f);
    return (point) => this.requireFinite(evaluate(...this.event(point, time)), what, point, time);
  }

  requireFinite(value: T, what: string, point: readonly T[], time: T): T {
    const { round } = this.math;
    if (Number.isFinite(round(value))) return value;
    const where = `${formatPoint(point.map(round))}, t = ${round(time)}`;
    throw new Error(`${what} is ${round(value)} at ${where}; it must be a finite number there`);
  }

  /** `f`, unless it is a formula in a coordinate that the mesh lacks. */
  requireOnMesh(f: Expression, what: string): Expression {
    const used = f.kind === "callback" ? 0 : coordinatesUsed([f]);
    if (used <= this.mesh.dim) return f;
    throw new Error(
      `${what} depends on ${"xyz"[used - 1]}, but the mesh has ${this.mesh.dim === 1 ? "x" : "x and y"} only`,
    );
  }

  /** The Legendre polynomials, or their derivatives by s, with one row for each of the local coordinates. */
  basisAt(local: readonly T[], part: "values" | "slopes" = "values"): Table<T> {
    return local.map((s) => legendreTable(this.math, this.degree, s)[part]);
  }

  /** The Kronecker product of one table for each axis, which acts on a block or on values at a tensor grid. */
  tensor(tables: readonly Table<T>[]): CompressedRows {
    const { math } = this;
    const rows = combinations(tables).map((row) => combinations(row).map((factors) => factors.reduce(math.multiply)));
    const columns = rows[0].length;
    return {
      rows: rows.length,
      rowStart: new Int32Array(rows.length + 1).map((_, row) => columns * row),
      columnIndex: new Int32Array(rows.length * columns).map((_, p) => p % columns),
      values: this.pack(rows.flat()),
    };
  }

  /** Scalars as a vector of the arithmetic. */
  pack(scalars: readonly T[]): Float64Array {
    const vector = this.vector(scalars.length);
    for (let i = 0; i < scalars.length; i++) this.math.set(vector, i, scalars[i]);
    return vector;
  }

  /** The product of a matrix and a vector, as scalars. */
  times(matrix: CompressedRows, vector: Float64Array): T[] {
    const product = this.vector(matrix.rows);
    this.math.apply(matrix, vector, product);
    return Array.from({ length: matrix.rows }, (_, i) => this.math.get(product, i));
  }
}
