import type { Mesh } from "../mesh/mesh";
import { cellsIn, type Selection } from "../mesh/region";
import { invert } from "../mesh/topology";
import { requireKnownKeys } from "../numeric/checks";
import { broken } from "../space/dual-spaces";
import { Field } from "../space/field";
import { Space } from "../space/space";
import { subdomain } from "../space/subdomain";
import { recoverGradient } from "./operator";

/** The settings of `recoverByRegion`. */
export interface ByRegionOptions {
  /** The regions, by name or by condition; by default all that the mesh names. */
  regions?: readonly Selection[];
}

/** The largest sets of cells that lie in the same regions, each with words for it. The cells in none are one of them. */
export function piecesOfRegions(mesh: Mesh, regions: readonly Selection[]): { name: string; cells: Int32Array }[] {
  const pieceOf = new Int32Array(mesh.cellCount);
  const names: string[][] = [[]];
  regions.forEach((region, r) => {
    const next = new Map<number, number>();
    const name = typeof region === "string" ? JSON.stringify(region) : `number ${r + 1}`;
    for (const cell of cellsIn(mesh, region)) {
      if (!next.has(pieceOf[cell])) next.set(pieceOf[cell], names.push([...names[pieceOf[cell]], name]) - 1);
      pieceOf[cell] = next.get(pieceOf[cell]) as number;
    }
  });
  const { start, items } = invert(pieceOf, 1, names.length);
  return names
    .map((within, piece) => ({
      name: piece === 0 ? "the cells of no region" : `the region ${within.join(" and ")}`,
      cells: items.subarray(start[piece], start[piece + 1]),
    }))
    .filter(({ cells }) => cells.length > 0);
}

/**
 * Recovers within each region alone, so that no patch reaches across a jump between materials. The result is continuous
 * in each region, and is a discontinuous field of the whole mesh. `recover` may be `zz`, `recoverHessian` or your own.
 *
 * @example errorIndicators(uh, recoverByRegion(uh))
 */
export function recoverByRegion(
  field: Field,
  recover: (part: Field) => Field = recoverGradient,
  options: ByRegionOptions = {},
): Field {
  if (!(field instanceof Field)) throw new TypeError("a gradient is recovered from a Field, such as a solution");
  requireKnownKeys("option", options, ["regions"]);
  const { mesh } = field;
  const { regions = [...mesh.regions.keys()] } = options;
  if (regions.length === 0) {
    throw new Error('the mesh names no regions; give them, as in { regions: ["x < 0.5"] }, or recover on the whole');
  }
  const pieces = piecesOfRegions(mesh, regions).map(({ name, cells }) => {
    try {
      return { cells, result: recover(subdomain(mesh, cells).restrict(field.nodal)).nodal };
    } catch (error) {
      throw new Error(`in ${name}, ${(error as Error).message}`, { cause: error });
    }
  });
  const { space: first, components, shape } = pieces[0].result;
  const space = broken(new Space(mesh, first.element));
  const size = space.dofsPerCell;
  const values = new Float64Array(components * space.dofCount);
  for (const { cells, result } of pieces) {
    const { cellDofs } = result.space;
    for (let p = 0; p < cellDofs.length; p++) {
      const to = components * (size * cells[Math.floor(p / size)] + (p % size));
      for (let c = 0; c < components; c++) values[to + c] = result.values[components * cellDofs[p] + c];
    }
  }
  return new Field(space, values, shape);
}
