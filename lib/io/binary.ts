import type { NumberType } from "./contents";

const ARRAYS = {
  int8: Int8Array,
  uint8: Uint8Array,
  int16: Int16Array,
  uint16: Uint16Array,
  int32: Int32Array,
  uint32: Uint32Array,
  int64: BigInt64Array,
  uint64: BigUint64Array,
  float32: Float32Array,
  float64: Float64Array,
} as const;

const HOST_IS_LITTLE = new Uint8Array(Uint16Array.of(1).buffer)[0] === 1;

/** The bytes of one number of a type. */
export function sizeOfType(type: NumberType): number {
  return ARRAYS[type].BYTES_PER_ELEMENT;
}

function swapBytes(bytes: Uint8Array, size: number): void {
  for (let p = 0; p < bytes.length; p += size) {
    for (let i = p, j = p + size - 1; i < j; i++, j--) {
      const byte = bytes[i];
      bytes[i] = bytes[j];
      bytes[j] = byte;
    }
  }
}

/** The numbers that some bytes hold, in a new array. Whole numbers are exact up to 2^53. */
export function decodeNumbers(bytes: Uint8Array, type: NumberType, littleEndian: boolean): Float64Array {
  const size = sizeOfType(type);
  const copy = new Uint8Array(bytes.subarray(0, bytes.length - (bytes.length % size)));
  if (littleEndian !== HOST_IS_LITTLE) swapBytes(copy, size);
  if (type === "float64") return new Float64Array(copy.buffer);
  if (type !== "int64" && type !== "uint64") return new Float64Array(new ARRAYS[type](copy.buffer));
  // Each number is put where its two halves were.
  const [halves, numbers] = [new Int32Array(copy.buffer), new Float64Array(copy.buffer)];
  const low = HOST_IS_LITTLE ? 0 : 1;
  for (let i = 0; i < numbers.length; i++) {
    const high = halves[2 * i + 1 - low];
    numbers[i] = (type === "int64" ? high : high >>> 0) * 2 ** 32 + (halves[2 * i + low] >>> 0);
  }
  return numbers;
}

/** Some numbers as little-endian bytes. Those of an array that has the type already are not copied. */
export function encodeNumbers(numbers: Float64Array | Int32Array | Uint8Array, type: NumberType): Uint8Array {
  let array: ArrayBufferView;
  if (type === "int64" || type === "uint64")
    array = new BigInt64Array(numbers.length).map((_, i) => BigInt(numbers[i]));
  else array = HOST_IS_LITTLE && numbers.constructor === ARRAYS[type] ? numbers : new ARRAYS[type](numbers);
  const bytes = new Uint8Array(array.buffer, array.byteOffset, array.byteLength);
  if (!HOST_IS_LITTLE) swapBytes(bytes, sizeOfType(type));
  return bytes;
}

/** A view that reads numbers from these bytes. */
export function viewOf(bytes: Uint8Array): DataView {
  return new DataView(bytes.buffer, bytes.byteOffset, bytes.length);
}

/** For each type, the function that reads one number of it. */
export const GETTERS: Record<NumberType, (view: DataView, at: number, littleEndian: boolean) => number> = {
  int8: (view, at) => view.getInt8(at),
  uint8: (view, at) => view.getUint8(at),
  int16: (view, at, little) => view.getInt16(at, little),
  uint16: (view, at, little) => view.getUint16(at, little),
  int32: (view, at, little) => view.getInt32(at, little),
  uint32: (view, at, little) => view.getUint32(at, little),
  int64: (view, at, little) => Number(view.getBigInt64(at, little)),
  uint64: (view, at, little) => Number(view.getBigUint64(at, little)),
  float32: (view, at, little) => view.getFloat32(at, little),
  float64: (view, at, little) => view.getFloat64(at, little),
};
