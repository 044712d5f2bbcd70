import { requireKnownKeys } from "../numeric/checks";
import type { Vector } from "../numeric/formula/formula";
import { type Chart, pickVertices } from "./chart";
import { pickCurved } from "./curved";
import { dataOf, Mesh, requireConforming } from "./mesh";
import { entriesOf, type NamedSets, pickParts } from "./names";
import { mapPoints, type Points } from "./points";
import { cellsIn, facetsIn, requireSome, type Selection } from "./region";
import type { Surface } from "./surface";
import { indicesWhere } from "./topology";

/** The mesh with its vertices, and the nodes of curved cells, moved. `chartOf` gives its chart from its new vertices. */
function moved(mesh: Mesh, move: (points: Float64Array) => Points, chartOf?: (vertices: Points) => Chart): Mesh {
  requireConforming(mesh, "moving a mesh", "give tMesh the option map");
  const vertices = move(mesh.points);
  const curved = mesh.curved && { degree: mesh.curved.degree, nodes: move(mesh.curved.nodes).points };
  return new Mesh({ ...dataOf(mesh), ...vertices, chart: chartOf?.(vertices), curved });
}

/**
 * The same cells with every vertex moved by `map`, which may also lift a plane mesh into three dimensions. Refining the
 * result puts new vertices on its flat cells.
 *
 * @example mapMesh(squareMesh(8), "[x + y/2, y]")
 */
export function mapMesh(mesh: Mesh, map: Vector): Mesh {
  return moved(mesh, (points) => mapPoints(map, points, mesh.spaceDim));
}

/**
 * The image of a mesh under `map`, which it remembers: refining it refines the first mesh and maps the new vertices.
 *
 * @example parametricMesh(icosphereMesh(2), "[x + z^2, y, z]")
 */
export function parametricMesh(mesh: Mesh, map: Vector): Mesh {
  const { points, spaceDim } = mesh;
  const chart = mesh.chart ?? { points, spaceDim, maps: [] };
  return moved(
    mesh,
    (from) => mapPoints(map, from, spaceDim),
    () => ({ ...chart, maps: [...chart.maps, map] }),
  );
}

/** The mesh with its vertices projected onto a surface, which it remembers: refining it projects the new vertices too. */
export function onSurface(mesh: Mesh, surface: Pick<Surface, "project">): Mesh {
  if (mesh.spaceDim !== 3)
    throw new Error("only a mesh in three dimensions can lie on a surface; lift it with mapMesh");
  return moved(
    mesh,
    (points) => ({ points: surface.project(points), spaceDim: 3 }),
    (vertices) => ({ ...vertices, surface, maps: [] }),
  );
}

/** The vertices, of `count`, that `cells` use, in their old order, and the cells renumbered to match. */
export function usedVertices(cells: Int32Array, count: number): { vertices: Int32Array; cells: Int32Array } {
  const place = new Int32Array(count);
  for (const vertex of cells) place[vertex] = 1;
  const vertices = indicesWhere(count, (vertex) => place[vertex] === 1);
  for (let k = 0; k < vertices.length; k++) place[vertices[k]] = k;
  return { vertices, cells: cells.map((vertex) => place[vertex]) };
}

/**
 * The mesh of some of the cells.
 *
 * @example submesh(squareMesh(8), "x < 0.5 or y < 0.5")
 */
export function submesh(mesh: Mesh, where: Selection): Mesh {
  requireConforming(mesh, "a submesh", "choose cells with the option where of a norm or an integral");
  const { vertexCount, shape } = mesh.cell;
  const chosen = requireSome(cellsIn(mesh, where), "cell");
  const corners = new Int32Array(vertexCount * chosen.length);
  chosen.forEach((cell, k) => {
    for (let l = 0; l < vertexCount; l++) corners[vertexCount * k + l] = mesh.cells[vertexCount * cell + l];
  });
  const { vertices, cells } = usedVertices(corners, mesh.vertexCount);
  const curved = pickCurved(mesh, chosen);
  return new Mesh({
    ...pickVertices(mesh, vertices),
    ...pickParts(mesh, chosen),
    cells,
    shape,
    newestFirst: mesh.newestFirst,
    curved,
  });
}

/** Names for some cells and for some boundary facets. */
export interface PartNames {
  /** The cells of each new region, by its name. */
  regions?: NamedSets<Selection>;
  /** The boundary facets of each new boundary, by its name. */
  boundaries?: NamedSets<Selection>;
}

/**
 * The same mesh with further named parts, as the physical groups of a file give it.
 *
 * @example nameParts(squareMesh(8), { regions: { steel: "x < 0.5" }, boundaries: { inlet: "x == 0" } })
 */
export function nameParts(mesh: Mesh, names: PartNames): Mesh {
  requireKnownKeys("kind of part", names, ["regions", "boundaries"]);
  requireConforming(mesh, "naming parts", "use conditions such as x < 0.5 in their place");
  const regions = entriesOf(names.regions).map(
    ([name, where]) => [name, requireSome(cellsIn(mesh, where), "cell")] as const,
  );
  const boundaries = entriesOf(names.boundaries).map(
    ([name, where]) => [name, requireSome(facetsIn(mesh, mesh.boundaryFacets, where), "boundary facet")] as const,
  );
  return new Mesh({
    ...dataOf(mesh),
    regions: [...mesh.regions, ...regions],
    boundaries: [...mesh.boundaries, ...boundaries],
  });
}
