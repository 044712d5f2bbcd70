import { formatPoint, requirePositive } from "../../numeric/checks";
import { formula, type Scalar } from "../../numeric/formula/formula";

/** The wanted length of the edges at a point. */
export type SizeFunction = (point: readonly number[]) => number;

/** Edges are made shorter than the size where the surface bends, but by no more than this factor. */
export const MOST_REDUCTION = 32;

export function sizeFunction(size: Scalar): SizeFunction {
  if (size === undefined) throw new TypeError("give the length of the edges, as in { size: 0.1 }");
  if (typeof size === "number") requirePositive("the size", size);
  const at = formula(size);
  return (point) => {
    const value = at(point[0], point[1], point[2]);
    if (!(value > 0 && value < Infinity)) requirePositive(`the size at ${formatPoint(point)}`, value);
    return value;
  };
}

export function refuseSize(size: SizeFunction, point: readonly number[]): never {
  throw new Error(
    `the size ${Number(size(point).toPrecision(3))} is too coarse for the surface near ${formatPoint(point)}; ` +
      "choose a smaller one, and check that the function changes sign there with no edge, tip or crossing",
  );
}
