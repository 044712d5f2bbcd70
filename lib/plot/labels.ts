import type { Mesh } from "../mesh/mesh";
import { choose } from "../numeric/checks";

const MOST_LABELS = 400;

/** The numbers to write on some cells of a mesh, for each kind that the option `labels` asks for. */
export function labelled(mesh: Mesh, cells: number[], labels: string): [kind: string, numbers: number[]][] {
  const kinds = choose("labels", labels, { vertices: ["vertices"], cells: ["cells"], both: ["vertices", "cells"] });
  return kinds.map((kind) => {
    const numbers = kind === "cells" ? cells : [...new Set(cells.flatMap((c) => mesh.cellVertices(c)))];
    if (numbers.length <= MOST_LABELS) return [kind, numbers];
    throw new RangeError(
      `${numbers.length} ${kind} are too many to label; choose at most ${MOST_LABELS} with xRange and yRange`,
    );
  });
}
