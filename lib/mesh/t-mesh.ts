import { formatPoint, requireInteger, requireKnownKeys } from "../numeric/checks";
import type { Vector } from "../numeric/formula/formula";
import { gridMesh, type SquareOptions, squareMesh } from "./grid";
import { Mesh, requireRoomFor } from "./mesh";
import { type ParameterMap, parameterMap, placeCells, singularPoints } from "./parameter-map";
import { withMeans } from "./points";
import { REFERENCE_CELLS } from "./reference-cell";
import { cellsIn, type Selection } from "./region";
import { type Adjacency, indicesWhere, invert } from "./topology";

/** A cell of this level is a billionth of a first cell, and its size is known to seven digits only. */
const DEEPEST_LEVEL = 30;
const SIDES = REFERENCE_CELLS.quadrilateral.edges;

/** The cells of a T-mesh and how they arose. Vertices are told apart by their descent, never by their coordinates. */
interface Hierarchy {
  /** The two parameters of each vertex. */
  readonly parameters: Float64Array;
  /** The corners of each cell, anticlockwise from the lower left. */
  readonly cells: Int32Array;
  readonly levels: Uint8Array;
  /** 1 for each side of each cell that lies on the boundary. */
  readonly outer: Uint8Array;
  /** The ends of the edge that each T-junction halves, in the order of the T-junctions. Both are older vertices. */
  readonly halved: ReadonlyMap<number, readonly [number, number]>;
}

const edgeKey = (a: number, b: number): number => Math.min(a, b) * 2 ** 26 + Math.max(a, b);

/** The T-junction that halves each edge, by the key of the edge. */
function junctionsByEdge({ halved }: Hierarchy): Map<number, number> {
  return new Map(Array.from(halved, ([vertex, [a, b]]) => [edgeKey(a, b), vertex]));
}

/** The hierarchy with some cells, listed in increasing order, each replaced by its four children. */
function splitCells(old: Hierarchy, marked: Int32Array): Hierarchy {
  const cellCount = old.levels.length + 3 * marked.length;
  requireRoomFor(cellCount);
  const [cells, outer] = [new Int32Array(4 * cellCount), new Uint8Array(4 * cellCount)];
  const levels = new Uint8Array(cellCount);
  const [halved, junctions] = [new Map(old.halved), junctionsByEdge(old)];
  // Each new vertex is the mean of two old ones.
  const ends: number[] = [];
  const between = (a: number, b: number): number => (old.parameters.length + ends.push(a, b)) / 2 - 1;
  const midpoint = (a: number, b: number, isOuter: number): number => {
    const junction = junctions.get(edgeKey(a, b));
    // An edge that is now split from both sides has a crossing in its middle.
    if (junction !== undefined) halved.delete(junction);
    const vertex = junction ?? between(a, b);
    if (junction === undefined && !isOuter) {
      junctions.set(edgeKey(a, b), vertex);
      halved.set(vertex, [a, b]);
    }
    return vertex;
  };

  for (let cell = 0, k = 0, next = 0; cell < old.levels.length; cell++) {
    const [corners, sides] = [old.cells, old.outer].map((table) => table.subarray(4 * cell, 4 * cell + 4));
    if (marked[k] !== cell) {
      cells.set(corners, 4 * next);
      outer.set(sides, 4 * next);
      levels[next++] = old.levels[cell];
      continue;
    }
    k++;
    const middles = SIDES.map(([a, b], side) => midpoint(corners[a], corners[b], sides[side]));
    const centre = between(corners[0], corners[2]);
    // Child l keeps corner l, and half of each of the two sides there.
    for (let l = 0; l < 4; l++, next++) {
      const before = (l + 3) % 4;
      [corners[l], middles[l], centre, middles[before]].forEach((vertex, turn) => {
        cells[4 * next + ((l + turn) % 4)] = vertex;
      });
      outer[4 * next + l] = sides[l];
      outer[4 * next + before] = sides[before];
      levels[next] = old.levels[cell] + 1;
    }
  }
  const parameters = withMeans({ points: old.parameters, spaceDim: 2 }, [Int32Array.from(ends), 2]);
  return { parameters, cells, levels, outer, halved };
}

/**
 * A hierarchical T-mesh: a grid of rectangles, any of which may be cut into four, again and again, whatever their
 * neighbours do. It may be the image of such a mesh under a map. `tMesh` makes one.
 */
export class TMesh extends Mesh {
  /** Parameter i of vertex v is `parameters[2 * v + i]`. Without a map these are the points. */
  readonly parameters: Float64Array;
  /** How many splits made each cell. */
  readonly levels: Uint8Array;
  /** The vertices on the boundary and those where four cells meet, in increasing order. */
  readonly basisVertices: Int32Array;
  /** The other vertices, which lie inside a side of a larger cell, in increasing order. */
  readonly tJunctions: Int32Array;
  /** @internal */
  readonly map: ParameterMap | undefined;
  private readonly hierarchy: Hierarchy;
  private readonly found: {
    junctions?: Map<number, number>;
    holders?: Adjacency;
    boundaryFacets?: Int32Array;
    singularVertices?: Int32Array;
    parametric?: TMesh;
    straight?: TMesh;
  } = {};

  /** @internal */
  constructor(hierarchy: Hierarchy, map?: ParameterMap) {
    const { parameters, cells, levels, halved } = hierarchy;
    super({ ...placeCells(parameters, cells, map), cells, shape: "quadrilateral" });
    [this.hierarchy, this.map, this.parameters, this.levels] = [hierarchy, map, parameters, levels];
    this.tJunctions = Int32Array.from(halved.keys());
    this.basisVertices = indicesWhere(this.vertexCount, (vertex) => !halved.has(vertex));
  }

  /** Whether the mesh has no T-junction. */
  override get conforming(): boolean {
    return this.tJunctions.length === 0;
  }

  /** The same cells in the rectangle of parameters: this mesh, unless it has a map. */
  get parametric(): TMesh {
    this.found.parametric ??= this.map ? new TMesh(this.hierarchy) : this;
    return this.found.parametric;
  }

  /** The T-mesh with straight cells between the same vertices. */
  override get straight(): TMesh {
    this.found.straight ??= this.map && this.curved ? new TMesh(this.hierarchy, { ...this.map, degree: 1 }) : this;
    return this.found.straight;
  }

  /** The sides of cells that lie on the boundary. */
  override get boundaryFacets(): Int32Array {
    const { outer } = this.hierarchy;
    this.found.boundaryFacets ??= indicesWhere(outer.length, (facet) => outer[facet] === 1);
    return this.found.boundaryFacets;
  }

  /** @internal */
  override twinOf(facet: number): number {
    return this.hierarchy.outer[facet] ? -1 : super.twinOf(facet);
  }

  /** The vertices at which the Jacobian of the map is singular, such as the four corners of `discMap`. */
  get singularVertices(): Int32Array {
    this.found.singularVertices ??= this.map ? singularPoints(this.map, this.parameters) : new Int32Array(0);
    return this.found.singularVertices;
  }

  /** @internal The length of a cell in the parameter 0 or 1. */
  cellLength(cell: number, axis: number): number {
    const { parameters, cells } = this;
    return parameters[2 * cells[4 * cell + 2] + axis] - parameters[2 * cells[4 * cell] + axis];
  }

  /** The ends of the edge that a T-junction halves. They have lower numbers, and may be T-junctions too. */
  endsOf(junction: number): readonly [number, number] {
    const ends = this.hierarchy.halved.get(junction);
    if (!ends) throw new RangeError(`vertex ${junction} is not a T-junction; mesh.tJunctions lists them`);
    return ends;
  }

  /** The vertices round a cell, anticlockwise from its lower left: its corners, and the T-junctions in its sides. */
  verticesAround(cell: number): number[] {
    this.found.junctions ??= junctionsByEdge(this.hierarchy);
    const { junctions } = this.found;
    const [corners, around] = [this.cellVertices(cell), [] as number[]];
    const walk = (from: number, to: number): void => {
      const middle = junctions.get(edgeKey(from, to));
      if (middle === undefined) around.push(from);
      else {
        walk(from, middle);
        walk(middle, to);
      }
    };
    for (const [a, b] of SIDES) walk(corners[a], corners[b]);
    return around;
  }

  /** The cells whose closure holds each vertex. A T-junction has three. */
  override get vertexCells(): Adjacency {
    if (!this.found.holders) {
      const rings = Array.from(this.levels, (_, cell) => this.verticesAround(cell));
      const owners = rings.flatMap((ring, cell) => ring.map(() => cell));
      const { start, items } = invert(Int32Array.from(rings.flat()), 1, this.vertexCount);
      this.found.holders = { start, items: items.map((place) => owners[place]) };
    }
    return this.found.holders;
  }

  /** The cells that touch any of some cells, even at one point, and those cells themselves; in increasing order. */
  cellsTouching(cells: Iterable<number>): number[] {
    const vertices = new Set([...cells].flatMap((cell) => this.verticesAround(cell)));
    return [...new Set([...vertices].flatMap((vertex) => this.cellsAt(vertex)))].sort((a, b) => a - b);
  }

  /**
   * The mesh with each of the `marked` cells (by default all) cut into four, and no other. The old vertices keep their
   * numbers.
   *
   * @example tMesh(4).split("x + y < 1").split([0, 5])
   */
  split(marked?: Selection): TMesh {
    const cells = cellsIn(this, marked);
    const deepest = cells.find((cell) => this.levels[cell] === DEEPEST_LEVEL);
    if (deepest !== undefined) {
      throw new RangeError(
        `cell ${deepest}, at ${formatPoint(this.vertex(this.cells[4 * deepest]))}, has been split ${DEEPEST_LEVEL} ` +
          "times, and smaller cells would be lost in round-off; stop refining there",
      );
    }
    return new TMesh(splitCells(this.hierarchy, cells), this.map);
  }
}

/** The settings of `tMesh`. */
export interface TMeshOptions {
  /** Takes the rectangle to a domain in the plane. Its x and y are the parameters. */
  map?: Vector;
  /** The degree, from 1 to 8, of the polynomials that interpolate the map on each cell; by default 6. */
  degree?: number;
}

/**
 * A T-mesh that is not yet refined: n x n equal squares on the unit square (or another rectangle).
 *
 * @example tMesh(8, { map: discMap() })
 */
export function tMesh(n: number, options?: TMeshOptions & SquareOptions): TMesh;
/** The T-mesh, not yet refined, of the grid with the lines `xs` and `ys`. */
export function tMesh(lines: { xs: ArrayLike<number>; ys: ArrayLike<number> }, options?: TMeshOptions): TMesh;
export function tMesh(
  given: number | { xs: ArrayLike<number>; ys: ArrayLike<number> },
  options: TMeshOptions & SquareOptions = {},
): TMesh {
  const hasLines = typeof given === "object";
  if (hasLines && !(given?.xs && given.ys)) {
    throw new TypeError("a T-mesh starts from a number of cells on a side, or from grid lines { xs, ys }");
  }
  requireKnownKeys("option", options, hasLines ? ["map", "degree"] : ["map", "degree", "x", "y"]);
  const { map, degree = 6, x, y } = options;
  requireInteger("the degree of the map", degree, 1, 8);
  const grid = hasLines ? gridMesh(given.xs, given.ys, "quadrilateral") : squareMesh(given, "quadrilateral", { x, y });
  const hierarchy: Hierarchy = {
    parameters: grid.points,
    cells: grid.cells,
    levels: new Uint8Array(grid.cellCount),
    outer: Uint8Array.from(grid.twins, (twin) => +(twin < 0)),
    halved: new Map(),
  };
  return new TMesh(hierarchy, map === undefined ? undefined : parameterMap(map, degree, grid.vertex(0)));
}
