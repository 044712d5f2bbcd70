import type { NumberType } from "../../contents";

/** The types of number under their names in VTK's XML. */
export const XML_TYPES: ReadonlyMap<NumberType, string> = new Map(
  ["Int8", "UInt8", "Int16", "UInt16", "Int32", "UInt32", "Int64", "UInt64", "Float32", "Float64"].map((name) => [
    name.toLowerCase() as NumberType,
    name,
  ]),
);

/** Whether a type holds all these numbers exactly. */
export function fits(values: Float64Array, type: NumberType): boolean {
  if (type === "float64") return true;
  if (type === "float32") return values.every((value) => Object.is(Math.fround(value), value));
  const range = 2 ** Number(type.replace(/\D+/, ""));
  const lowest = type.startsWith("u") ? 0 : -range / 2;
  return values.every((value) => Number.isInteger(value) && value >= lowest && value < lowest + range);
}

/** Numbers read from text. If they spell numbers of single precision they become those; otherwise no digit is lost. */
export function asPrinted(values: Float64Array, type: NumberType): Float64Array {
  const isSingle = (value: number): boolean => !(Math.abs(Math.fround(value) - value) > 5e-9 * Math.abs(value));
  return type === "float32" && values.every(isSingle) ? values.map(Math.fround) : values;
}
