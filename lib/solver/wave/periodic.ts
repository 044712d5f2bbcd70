import { type Circulant, type CirculantBlock, circulant } from "../../linalg/circulant";
import { gridMesh, intervalMesh } from "../../mesh/grid";
import type { Mesh } from "../../mesh/mesh";
import { uniformGrid } from "../../mesh/tensor-grid";
import { Space } from "../../space/space";
import { type WavePenalties, type WaveScheme, waveScheme } from "./scheme";

/** The number of cells and their width along each axis, if the mesh is a uniform grid numbered with x running fastest. */
function orderedGrid(mesh: Mesh): { counts: number[]; widths: number[] } {
  const { cell, cells, cellCount, dim } = mesh;
  const { steps, vertexPlaces } = uniformGrid(mesh, "a periodic wave needs");
  const counts = steps.map(({ count }) => count);
  for (let c = 0, p = 0; c < cellCount; c++) {
    for (const corner of cell.vertices) {
      for (let axis = 0; axis < dim; axis++) {
        const place = corner[axis] + (axis === 0 ? c % counts[0] : Math.floor(c / counts[0]));
        if (vertexPlaces[dim * cells[p] + axis] === place) continue;
        throw new Error(
          `a periodic wave needs cells numbered as by intervalMesh or gridMesh, but cell ${c} is out of place`,
        );
      }
      p++;
    }
  }
  return { counts, widths: steps.map(({ width }) => width) };
}

/** What each cell of a small grid takes from the middle one is what any cell takes from the opposite neighbour. */
function blocksOf(scheme: WaveScheme, { mesh, dofsPerCell: size, dofCount }: Space): CirculantBlock[] {
  const middle = (mesh.cellCount - 1) / 2;
  const indexOf = (cell: number, m: number): number => dofCount * Math.floor(m / size) + size * cell + (m % size);
  const columns = Array.from({ length: 2 * size }, (_, m) => {
    const [unit, image] = [new Float64Array(scheme.size), new Float64Array(scheme.size)];
    unit[indexOf(middle, m)] = 1;
    scheme.apply(unit, image, 0);
    return image;
  });
  return Array.from({ length: mesh.cellCount }, (_, cell) => ({
    offset: [1 - (cell % 3), 1 - Math.floor(cell / 3)].slice(0, mesh.dim),
    matrix: columns.map((_, row) => columns.map((column) => column[indexOf(cell, row)])),
  })).filter(({ offset }) => offset.length === 1 || offset.includes(0));
}

/** The method on a periodic uniform mesh. Only three cells along each axis are assembled. */
export function periodicScheme(
  space: Space,
  penalties: Required<WavePenalties>,
): { operator: Circulant; inverseM: WaveScheme["inverseM"] } {
  const { counts, widths } = orderedGrid(space.mesh);
  const [xs, ys] = widths.map((width) => [0, width, 2 * width, 3 * width]);
  const small = new Space(ys ? gridMesh(xs, ys, "quadrilateral") : intervalMesh(xs), space.element);
  const scheme = waveScheme(small, "interior-facets", penalties);
  const [part, image] = [new Float64Array(small.dofCount), new Float64Array(small.dofCount)];
  return {
    operator: circulant(blocksOf(scheme, small), { cells: counts, fields: 2 }),
    // All cells have the same mass matrix, so a load is taken a small grid's worth at a time.
    inverseM: (load, out, factor) => {
      for (let from = 0; from < load.length; from += part.length) {
        part.set(load.subarray(from, from + part.length));
        scheme.inverseM(part, image.fill(0), factor);
        for (let i = from; i < Math.min(from + part.length, load.length); i++) out[i] += image[i - from];
      }
    },
  };
}
