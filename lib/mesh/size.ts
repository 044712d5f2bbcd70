import { formatPoint, requirePositive } from "../numeric/checks";
import { formula, type Scalar } from "../numeric/formula/formula";

/** The wanted length of the edges at a point. */
export type SizeFunction = (point: readonly number[]) => number;

/** The option `size` of a mesh generator, as a function that refuses any value but a positive number. */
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
