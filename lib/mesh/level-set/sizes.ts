import { formatPoint } from "../../numeric/checks";
import type { SizeFunction } from "../size";

/** Edges are made shorter than the size where the surface bends, but by no more than this factor. */
export const MOST_REDUCTION = 32;

export function refuseSize(size: SizeFunction, point: readonly number[]): never {
  throw new Error(
    `the size ${Number(size(point).toPrecision(3))} is too coarse for the surface near ${formatPoint(point)}; ` +
      "choose a smaller one, and check that the function changes sign there with no edge, tip or crossing",
  );
}
