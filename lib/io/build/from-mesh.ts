// From a Mesh to what a file would hold.
import type { Mesh } from "../../mesh/mesh";
import { padToThree } from "../../mesh/points";
import { lagrange } from "../../space/space";
import { CELL_TYPES, type CellGroup, type CellType, type MeshContents } from "../contents";
import { CellList } from "../lists";
import { elementOrder } from "./cells";
import type { Layout } from "./layout";

/** The number of the kind of cell with this dimension and so many corners and nodes. */
function codeOf(dim: number, corners: number, nodeCount: number): number {
  const matches = ([, type]: [string, CellType]): boolean =>
    type.dim === dim && type.corners === corners && type.nodeCount === nodeCount;
  return Number(Object.entries(CELL_TYPES).find(matches)?.[0]);
}

/** The contents of a file with cells of `degree`. They are followed by one of lower dimension for each named facet. */
export function contentsOf(mesh: Mesh, degree: 1 | 2): [MeshContents, Layout] {
  const space = lagrange(mesh, degree);
  const { cellDofs, dofsPerCell: size } = space;
  const { dim, facets, edges, vertexCount: corners } = mesh.cell;
  const code = codeOf(dim, corners, size);
  const type = CELL_TYPES[code] as Layout["type"];
  const order = elementOrder(type);
  const inFile = order.map((_, place) => order.indexOf(place));
  const list = new CellList();
  const entries = new Int32Array(cellDofs.length);
  for (let p = 0; p < cellDofs.length; p += size) {
    for (let i = 0; i < size; i++) {
      list.add(cellDofs[p + inFile[i]]);
      entries[p + i] = p + order[i];
    }
    list.end(code);
  }

  const facetCorners = facets[0].length;
  const facetCode = codeOf(
    dim - 1,
    facetCorners,
    degree === 1 ? facetCorners : (facetCorners * (facetCorners + 1)) / 2,
  );
  const cellOfFacet = new Map<number, number>();
  const addFacet = (facet: number): number => {
    const local = facets[facet % facets.length];
    const middles = CELL_TYPES[facetCode].edges.map(
      ([a, b]) => corners + edges.findIndex((edge) => edge.includes(local[a]) && edge.includes(local[b])),
    );
    for (const i of [...local, ...middles]) list.add(cellDofs[size * mesh.facetCell(facet) + i]);
    list.end(facetCode);
    cellOfFacet.set(facet, list.count - 1).set(mesh.twinOf(facet), list.count - 1);
    return list.count - 1;
  };
  const groups: CellGroup[] = [
    ...Array.from(mesh.boundaries, ([name, items]) => {
      const cells = new Set(Array.from(items, (facet) => cellOfFacet.get(facet) ?? addFacet(facet)));
      return { name, dim: dim - 1, cells: Int32Array.from(cells).sort() };
    }),
    ...Array.from(mesh.regions, ([name, cells]) => ({ name, dim, cells })),
  ];
  const notes =
    (mesh.curved?.degree ?? 1) > 2 ? [`reduced its curved cells from degree ${mesh.curved?.degree} to 2`] : [];
  const contents = {
    points: padToThree(space.nodes, mesh.spaceDim),
    ...list.cells,
    nodeData: [],
    cellData: [],
    groups,
    notes: [],
  };
  return [contents, { mesh, type, entries, sources: new Int32Array(mesh.cellCount).map((_, cell) => cell), notes }];
}
