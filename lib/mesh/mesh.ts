import { requireMemory } from "../linalg/memory";
import { choose, requireInteger } from "../numeric/checks";
import type { CellShape } from "../numeric/quadrature";
import type { Chart } from "./chart";
import { type CurvedCells, checkCurved } from "./curved";
import { checkedNames, type NamedSets, type Names } from "./names";
import { REFERENCE_CELLS, type ReferenceCell } from "./reference-cell";
import { type Adjacency, type Edges, indicesWhere, invert, numberEdges, pairFacets } from "./topology";
import { validate } from "./validate";

/** Rows of numbers, or the same numbers in one flat array. */
export type Rows = ArrayLike<number> | readonly ArrayLike<number>[];

/** What a `Mesh` is made from. */
export interface MeshData {
  /** The coordinates of each vertex. */
  points: Rows;
  /** The vertices of each cell, numbered from 0, in either orientation. A quadrilateral's go round it. */
  cells: Rows;
  /** The shape of all cells; by default `triangle`. */
  shape?: CellShape;
  /** The number of coordinates of a vertex in flat `points`; by default, the dimension of the cells. */
  spaceDim?: number;
  /** @internal Whether each triangle's first vertex is its newest, as `bisect` leaves it. */
  newestFirst?: boolean;
  /** @internal Where refinement puts new vertices, as `onSurface` and `parametricMesh` set it. */
  chart?: Chart;
  /** Makes the cells curved: the positions, cell by cell, of the Lagrange nodes of a degree. See `CurvedCells`. */
  curved?: { degree: number; nodes: Rows };
  /** Sets of cells by name. */
  regions?: NamedSets;
  /** Sets of facets by name. Facet l of cell c has the index `cell.facets.length * c + l`. */
  boundaries?: NamedSets;
}

function isNested(rows: Rows): rows is readonly ArrayLike<number>[] {
  return typeof rows[0] === "object";
}

/** `rows` as one array, after checking that each has `width` numbers. */
export function flattenRows(rows: Rows, width: number, what: string): ArrayLike<number> {
  if (rows.length === 0) throw new Error(`a mesh needs at least one ${what}`);
  if (!isNested(rows)) {
    if (rows.length % width === 0) return rows;
    throw new Error(`each ${what} takes ${width} numbers, and ${rows.length} is not a multiple of that`);
  }
  const flat = new Float64Array(rows.length * width);
  rows.forEach((row, i) => {
    if (row.length !== width) throw new Error(`${what} ${i} has ${row.length} numbers, but each must have ${width}`);
    flat.set(row, i * width);
  });
  return flat;
}

function asFloats(numbers: ArrayLike<number>): Float64Array {
  return numbers instanceof Float64Array ? numbers : Float64Array.from(numbers);
}

/**
 * Cells of one shape in a space of one to three dimensions. A mesh never changes: its topology is worked out when
 * first asked for, and refining or moving it makes a new one. Typed arrays are kept, not copied.
 */
export class Mesh {
  /** The reference cell: the shape of the cells, and the local numbering of their vertices, edges and facets. */
  readonly cell: ReferenceCell;
  /** The dimension of the cells. */
  readonly dim: number;
  /** The dimension of the space round them. */
  readonly spaceDim: number;
  /** Coordinate i of vertex v is `points[spaceDim * v + i]`. */
  readonly points: Float64Array;
  /** Vertex l of cell c is `cells[cell.vertexCount * c + l]`. */
  readonly cells: Int32Array;
  /** The number of vertices. */
  readonly vertexCount: number;
  /** The number of cells. */
  readonly cellCount: number;
  /** @internal Whether each triangle's first vertex is its newest, so that `bisect` splits the edge opposite. */
  readonly newestFirst: boolean;
  /** @internal Where refinement puts new vertices; without one, on the flat cells. */
  readonly chart: Chart | undefined;
  /** The shapes of the cells, if they are curved. Vertices, topology and diameters stay those of the straight cells. */
  readonly curved: CurvedCells | undefined;
  /** Named sets of cells, such as materials. A name serves as any `where`, and is inherited by refinement. */
  readonly regions: Names;
  /** Named sets of facets: parts of the boundary, or interfaces. */
  readonly boundaries: Names;
  private readonly known: {
    straight?: Mesh;
    edges?: Edges;
    twins?: Int32Array;
    vertexCells?: Adjacency;
    boundaryFacets?: Int32Array;
    onBoundary?: Uint8Array;
  } = {};

  /**
   * Checks the data, and refuses a flat or non-convex cell, an unused vertex and a coordinate that is not finite.
   *
   * @example new Mesh({ points: [[0, 0], [1, 0], [0, 1]], cells: [[0, 1, 2]] })
   */
  constructor(data: MeshData) {
    const { points, cells, shape = "triangle", spaceDim, newestFirst = false, chart, curved } = data;
    this.cell = choose("cell shape", shape, REFERENCE_CELLS);
    this.dim = this.cell.dim;
    this.spaceDim = spaceDim ?? (isNested(points) ? points[0].length : this.dim);
    requireInteger(`the number of coordinates in a mesh of ${shape}s`, this.spaceDim, this.dim, 3);
    const coordinates = flattenRows(points, this.spaceDim, "vertex");
    const indices = flattenRows(cells, this.cell.vertexCount, "cell");
    this.points = asFloats(coordinates);
    this.cells = indices instanceof Int32Array ? indices : Int32Array.from(indices);
    this.vertexCount = this.points.length / this.spaceDim;
    this.cellCount = this.cells.length / this.cell.vertexCount;
    this.newestFirst = newestFirst;
    this.chart = chart;
    this.curved = curved && {
      degree: curved.degree,
      nodes: asFloats(flattenRows(curved.nodes, this.spaceDim, "node")),
    };
    this.regions = checkedNames(data.regions, this.cellCount, "cell");
    this.boundaries = checkedNames(data.boundaries, this.cellCount * this.cell.facets.length, "facet");
    validate(this, indices);
    if (this.curved) checkCurved(this, this.curved);
  }

  /** Whether the cells are straight simplices, so that each has one Jacobian. */
  get affine(): boolean {
    return this.cell.simplex && !this.curved;
  }

  /** Whether cells meet along whole facets. Those of a T-mesh do not, where it has T-junctions. */
  get conforming(): boolean {
    return true;
  }

  /** The mesh with straight cells between the same vertices: this one, unless it is curved. */
  get straight(): Mesh {
    if (!this.curved) return this;
    this.known.straight ??= new Mesh({ ...dataOf(this), curved: undefined });
    return this.known.straight;
  }

  /** The edges, each once, with their vertices and those of each cell. */
  get edges(): Edges {
    requireConforming(this, "numbering the edges");
    this.known.edges ??= numberEdges(this.cells, this.cell.vertexCount, this.vertexCount, this.cell.edges);
    return this.known.edges;
  }

  /**
   * Facet l of cell c has the index `cell.facets.length * c + l`. Its twin is the same facet of the neighbouring cell,
   * or -1 on the boundary.
   */
  get twins(): Int32Array {
    requireConforming(this, "work across interior facets");
    this.known.twins ??= pairFacets(this.cells, this.cell.vertexCount, this.vertexCount, this.cell.facets);
    return this.known.twins;
  }

  /** @internal The twin of one facet. On the boundary it is -1 even in a mesh that has no `twins`, for not being conforming. */
  twinOf(facet: number): number {
    return this.twins[facet];
  }

  /** The cells at each vertex. */
  get vertexCells(): Adjacency {
    this.known.vertexCells ??= invert(this.cells, this.cell.vertexCount, this.vertexCount);
    return this.known.vertexCells;
  }

  /** The facets without a twin. */
  get boundaryFacets(): Int32Array {
    const { twins } = this;
    this.known.boundaryFacets ??= indicesWhere(twins.length, (facet) => twins[facet] < 0);
    return this.known.boundaryFacets;
  }

  /** 1 for each vertex on the boundary, 0 for the others. */
  get onBoundary(): Uint8Array {
    if (!this.known.onBoundary) {
      const flags = new Uint8Array(this.vertexCount);
      for (const facet of this.boundaryFacets) for (const vertex of this.facetVertices(facet)) flags[vertex] = 1;
      this.known.onBoundary = flags;
    }
    return this.known.onBoundary;
  }

  /** The coordinates of a vertex. */
  vertex(vertex: number): number[] {
    requireInteger("the vertex", vertex, 0, this.vertexCount - 1);
    return Array.from(this.points.subarray(this.spaceDim * vertex, this.spaceDim * (vertex + 1)));
  }

  /** The vertices of a cell. */
  cellVertices(cell: number): number[] {
    requireInteger("the cell", cell, 0, this.cellCount - 1);
    const first = this.cell.vertexCount * cell;
    return this.cell.vertices.map((_, l) => this.cells[first + l]);
  }

  /** The cells that touch a vertex. */
  cellsAt(vertex: number): number[] {
    requireInteger("the vertex", vertex, 0, this.vertexCount - 1);
    const { start, items } = this.vertexCells;
    return Array.from(items.subarray(start[vertex], start[vertex + 1]));
  }

  /** The cell that a facet index belongs to. */
  facetCell(facet: number): number {
    return Math.floor(facet / this.cell.facets.length);
  }

  /** The vertices of a facet. */
  facetVertices(facet: number): number[] {
    const base = this.cell.vertexCount * this.facetCell(facet);
    return this.cell.facets[facet % this.cell.facets.length].map((l) => this.cells[base + l]);
  }

  /** The distance between two vertices. */
  distance(a: number, b: number): number {
    const { points, spaceDim } = this;
    let square = 0;
    for (let i = 0; i < spaceDim; i++) square += (points[spaceDim * a + i] - points[spaceDim * b + i]) ** 2;
    return Math.sqrt(square);
  }

  /** The largest distance between two vertices of a cell. */
  cellDiameter(cell: number): number {
    const { cells } = this;
    const end = this.cell.vertexCount * (cell + 1);
    let diameter = 0;
    for (let p = this.cell.vertexCount * cell; p < end; p++) {
      for (let q = p + 1; q < end; q++) diameter = Math.max(diameter, this.distance(cells[p], cells[q]));
    }
    return diameter;
  }

  /** The mesh size h: the largest diameter of a cell. */
  get h(): number {
    let h = 0;
    for (let cell = 0; cell < this.cellCount; cell++) h = Math.max(h, this.cellDiameter(cell));
    return h;
  }

  /** The least distance between the two ends of an edge, which limits an explicit time step. */
  get shortestEdge(): number {
    // An interval lists no edges: it is its own.
    const edges = this.cell.dim === 1 ? [[0, 1]] : this.cell.edges;
    const { cells } = this;
    let least = Infinity;
    for (let first = 0; first < cells.length; first += this.cell.vertexCount) {
      for (const [a, b] of edges) least = Math.min(least, this.distance(cells[first + a], cells[first + b]));
    }
    return least;
  }

  /** The vertex nearest to a point. */
  nearestVertex(point: readonly number[]): number {
    return nearestPoint(this.points, this.spaceDim, point);
  }
}

/** The data that make this mesh, to make another from with some of them changed. */
export function dataOf(mesh: Mesh): MeshData {
  const { points, spaceDim, cells, cell, newestFirst, chart, curved, regions, boundaries } = mesh;
  return { points, spaceDim, cells, shape: cell.shape, newestFirst, chart, curved, regions, boundaries };
}

/** Refuses T-junctions for work that would take no notice of them. */
export function requireConforming(
  mesh: Mesh,
  work: string,
  remedy: string = "use phtSplines(mesh) on it, or split all cells alike",
): void {
  if (mesh.conforming) return;
  throw new Error(`${work} needs cells that meet along whole sides, but this mesh has T-junctions; ${remedy}`);
}

export function requirePoint(point: readonly number[], dim: number): void {
  if (point?.length === dim && point.every(Number.isFinite)) return;
  throw new Error(`a point of this mesh is an array of ${dim} finite coordinates, not ${JSON.stringify(point)}`);
}

/** The index of the nearest of `points`, which have `dim` coordinates each. */
export function nearestPoint(points: Float64Array, dim: number, point: readonly number[]): number {
  requirePoint(point, dim);
  let [nearest, least] = [0, Infinity];
  for (let index = 0; index * dim < points.length; index++) {
    let square = 0;
    for (let i = 0; i < dim; i++) square += (points[dim * index + i] - point[i]) ** 2;
    if (square < least) [nearest, least] = [index, square];
  }
  return nearest;
}

/** Refuses a mesh that would not fit in memory together with its topology, which takes about 80 bytes a cell. */
export function requireRoomFor(cells: number): void {
  requireMemory(80 * cells, `a mesh of ${cells.toLocaleString("en")} cells`, "choose a coarser one");
}
