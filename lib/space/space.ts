import { crouzeixRaviartElement } from "../element/crouzeix-raviart";
import { discontinuousElement } from "../element/discontinuous";
import { type Element, tabulate } from "../element/element";
import { lagrangeElement, type Spacing } from "../element/lagrange";
import { serendipityElement } from "../element/serendipity";
import { requireStraight } from "../mesh/curved";
import { Mesh, nearestPoint, requireConforming } from "../mesh/mesh";
import { type ReferenceCell, vertexWeights } from "../mesh/reference-cell";
import { lookUpPart, type Selection, select } from "../mesh/region";
import { type Adjacency, invert } from "../mesh/topology";
import { choose, requireInteger, requireKnownKeys } from "../numeric/checks";
import { geometryOf } from "./cell-map";

/** Numbers the unknowns at the vertices first, then those inside edges, then the cells' own. */
function numberDofs(mesh: Mesh, { shared, nodes }: Element): { dofCount: number; cellDofs: Int32Array } {
  const { cells, cellCount } = mesh;
  const corners = mesh.cell.vertexCount;
  if (shared.vertex === 1 && nodes.length === corners) return { dofCount: mesh.vertexCount, cellDofs: cells };
  const localEdges = shared.edge > 0 ? mesh.cell.edges : [];
  const edges = shared.edge > 0 ? mesh.edges : { count: 0, ofCell: new Int32Array(0) };
  const own = nodes.length - corners * shared.vertex - localEdges.length * shared.edge;
  const firstEdgeDof = mesh.vertexCount * shared.vertex;
  const cellDofs = new Int32Array(cellCount * nodes.length);
  let next = firstEdgeDof + edges.count * shared.edge;
  for (let cell = 0, p = 0; cell < cellCount; cell++) {
    const base = corners * cell;
    for (let l = 0; l < corners; l++) {
      for (let k = 0; k < shared.vertex; k++) cellDofs[p++] = cells[base + l] * shared.vertex + k;
    }
    for (let l = 0; l < localEdges.length; l++) {
      // An edge's unknowns run from its lower vertex, so that both of its cells agree on them.
      const first = firstEdgeDof + edges.ofCell[localEdges.length * cell + l] * shared.edge;
      const forward = cells[base + localEdges[l][0]] < cells[base + localEdges[l][1]];
      for (let k = 0; k < shared.edge; k++) cellDofs[p++] = first + (forward ? k : shared.edge - 1 - k);
    }
    for (let k = 0; k < own; k++) cellDofs[p++] = next++;
  }
  return { dofCount: next, cellDofs };
}

/** The images of the same reference points in every cell, written to the places that `slots` gives them. */
export function mapReferencePoints(
  mesh: Mesh,
  reference: readonly (readonly number[])[],
  slots?: { count: number; ofCell: Int32Array },
): Float64Array {
  const { curved, spaceDim, cellCount } = mesh;
  const geometry = geometryOf(mesh);
  const size = geometry.nodes.length;
  const points = curved?.nodes ?? mesh.points;
  const cells = curved ? new Int32Array(size * cellCount).map((_, node) => node) : mesh.cells;
  const weights = curved
    ? tabulate(geometry, reference, 1)
    : Float64Array.from(reference.flatMap((point) => vertexWeights(mesh.cell, point)));
  const images = new Float64Array(spaceDim * (slots?.count ?? cellCount * reference.length));
  const done = new Uint8Array(images.length / spaceDim);
  for (let cell = 0, p = 0; cell < cellCount; cell++) {
    for (let q = 0; q < reference.length; q++, p++) {
      const slot = slots ? slots.ofCell[p] : p;
      if (done[slot]) continue;
      done[slot] = 1;
      // Measured from the nearest node, so that a coordinate that is constant along an edge stays exact on it.
      let nearest = 0;
      for (let l = 1; l < size; l++) if (weights[size * q + l] > weights[size * q + nearest]) nearest = l;
      for (let i = 0; i < spaceDim; i++) {
        const origin = points[spaceDim * cells[size * cell + nearest] + i];
        let offset = 0;
        for (let l = 0; l < size; l++) {
          offset += weights[size * q + l] * (points[spaceDim * cells[size * cell + l] + i] - origin);
        }
        images[spaceDim * slot + i] = origin + offset;
      }
    }
  }
  return images;
}

/** Which nodes: those at the vertices, those inside edges, those inside cells, or all. */
export type NodeKind = "vertices" | "edges" | "cells" | "all";

/** A finite element space: a mesh, an element, and one numbering of the unknowns. Each unknown has a node. */
export class Space {
  /** The number of unknowns, with those on the boundary. */
  readonly dofCount: number;
  /** The number of basis functions on one cell. */
  readonly dofsPerCell: number;
  /** Unknown i of cell c is `cellDofs[dofsPerCell * c + i]`. In a continuous space, vertex v has the unknown v. */
  readonly cellDofs: Int32Array;
  private readonly known: { nodes?: Float64Array; dofCells?: Adjacency } = {};

  /** The space of an element on a mesh. `lagrange`, `discontinuous` and their like choose the element for you. */
  constructor(
    /** The cells that its functions live on. */
    readonly mesh: Mesh,
    /** The functions on one cell, with their `name` and `degree`. */
    readonly element: Element,
  ) {
    if (element.cell.shape !== mesh.cell.shape) {
      throw new Error(
        `the element ${element.name} is for ${element.cell.shape}s, but the cells are ${mesh.cell.shape}s`,
      );
    }
    if (element.shared.vertex + element.shared.edge > 0) requireConforming(mesh, `a space of ${element.name} elements`);
    this.dofsPerCell = element.nodes.length;
    ({ dofCount: this.dofCount, cellDofs: this.cellDofs } = numberDofs(mesh, element));
  }

  /** Coordinate i of node n is `nodes[mesh.spaceDim * n + i]`. */
  get nodes(): Float64Array {
    const { mesh, cellDofs } = this;
    if (cellDofs === mesh.cells && !mesh.curved) return mesh.points;
    this.known.nodes ??= mapReferencePoints(mesh, this.element.nodes, { count: this.dofCount, ofCell: cellDofs });
    return this.known.nodes;
  }

  /** @internal The cells that hold each unknown. */
  get dofCells(): Adjacency {
    if (this.cellDofs === this.mesh.cells) return this.mesh.vertexCells;
    this.known.dofCells ??= invert(this.cellDofs, this.dofsPerCell, this.dofCount);
    return this.known.dofCells;
  }

  /** The coordinates of a node. */
  node(node: number): number[] {
    requireInteger("the node", node, 0, this.dofCount - 1);
    const { spaceDim } = this.mesh;
    return Array.from(this.nodes.subarray(spaceDim * node, spaceDim * (node + 1)));
  }

  /** @internal x, y, z of some nodes. */
  pointsOf(nodes: Int32Array): Float64Array {
    const { spaceDim } = this.mesh;
    const [all, points] = [this.nodes, new Float64Array(3 * nodes.length)];
    for (let k = 0; k < nodes.length; k++) {
      for (let i = 0; i < spaceDim; i++) points[3 * k + i] = all[spaceDim * nodes[k] + i];
    }
    return points;
  }

  /** The node nearest to a point. */
  nearestNode(point: readonly number[]): number {
    return nearestPoint(this.nodes, this.mesh.spaceDim, point);
  }

  /** @internal The nodes on some facets, each once. */
  nodesOn(facets: Int32Array): Int32Array {
    const { mesh, cellDofs, dofsPerCell } = this;
    const local = mesh.cell.facets.map((corners) =>
      this.element.nodes.flatMap((node, i) => (supportOf(mesh, node).every((l) => corners.includes(l)) ? [i] : [])),
    );
    const found = new Set<number>();
    for (const facet of facets) {
      for (const i of local[facet % local.length]) found.add(cellDofs[dofsPerCell * mesh.facetCell(facet) + i]);
    }
    return Int32Array.from(found).sort();
  }
}

/** The vertices of the smallest part of the cell that holds a reference point. */
function supportOf(mesh: Mesh, point: readonly number[]): number[] {
  return vertexWeights(mesh.cell, point).flatMap((weight, l) => (weight > 1e-12 ? [l] : []));
}

/** The nodes of the part of the mesh that `where` names, or else `where` itself. */
function nodesOfPart(space: Space, where?: Selection): Selection | undefined {
  const { mesh, cellDofs, dofsPerCell: size } = space;
  if (typeof where !== "string") return where;
  const facets = mesh.regions.has(where) ? undefined : mesh.boundaries.get(where);
  if (facets) return space.nodesOn(facets);
  const cells = lookUpPart(mesh, "regions", where);
  if (typeof cells !== "object") return cells;
  return new Int32Array(size * cells.length).map((_, p) => cellDofs[size * cells[Math.floor(p / size)] + (p % size)]);
}

/** The nodes of one kind in a region, in increasing order. */
export function nodesIn(space: Space, where?: Selection, kind: NodeKind = "all"): Int32Array {
  const { mesh, nodes, cellDofs, dofsPerCell } = space;
  const chosen = select(space.dofCount, nodesOfPart(space, where), "node", (node, point) => {
    for (let i = 0; i < mesh.spaceDim; i++) point[i] = nodes[mesh.spaceDim * node + i];
  });
  const corners = choose("kind of node", kind, { vertices: 1, edges: 2, cells: mesh.cell.vertexCount, all: 0 });
  if (kind === "all") return chosen;
  const wanted = space.element.nodes.map((node) => supportOf(mesh, node).length === corners);
  const ofKind = new Uint8Array(space.dofCount);
  for (let p = 0; p < cellDofs.length; p++) if (wanted[p % dofsPerCell]) ofKind[cellDofs[p]] = 1;
  return chosen.filter((node) => ofKind[node] === 1);
}

export function spaceOf(mesh: Mesh, degree: number, element: (cell: ReferenceCell, degree: number) => Element): Space {
  if (!(mesh instanceof Mesh)) throw new TypeError("a space is built on a Mesh, such as squareMesh(8)");
  return new Space(mesh, element(mesh.cell, degree));
}

/** The settings of `lagrange` and `discontinuous`. */
export interface LagrangeOptions {
  /** Where the nodes sit: `"equal"`ly spaced (the default) or, on intervals and quadrilaterals, at the `"lobatto"` points. */
  nodes?: Spacing;
}

/**
 * The continuous piecewise polynomials of `degree`, by default 1: P_k on simplices, Q_k on quadrilaterals.
 *
 * @example solveElliptic(lagrange(squareMesh(8), 2), problem)
 */
export function lagrange(mesh: Mesh, degree: number = 1, options: LagrangeOptions = {}): Space {
  requireKnownKeys("option", options, ["nodes"]);
  return spaceOf(mesh, degree, (cell) => lagrangeElement(cell, degree, options.nodes));
}

/** The piecewise polynomials of `degree`, P_k or Q_k, with no continuity between cells. It may be 0, and is by default 1. */
export function discontinuous(mesh: Mesh, degree: number = 1, options: LagrangeOptions = {}): Space {
  requireKnownKeys("option", options, ["nodes"]);
  return spaceOf(mesh, degree, (cell) => discontinuousElement(cell, degree, options.nodes));
}

/** The continuous serendipity elements on quadrilaterals, with 4, 8, 12 or 17 nodes for the degrees 1 to 4. */
export function serendipity(mesh: Mesh, degree: number = 2): Space {
  return spaceOf(mesh, degree, serendipityElement);
}

/** The piecewise linear functions that are continuous at the midpoints of the edges, which are their nodes. */
export function crouzeixRaviart(mesh: Mesh): Space {
  const space = spaceOf(mesh, 1, crouzeixRaviartElement);
  requireStraight(mesh, "the Crouzeix-Raviart element", "use mesh.straight, or a Lagrange space");
  return space;
}
