import { FUNCTIONS, type FunctionName } from "../formula/expression";

/** `double` carries 16 digits, and `double-double` 32, at some ten times the cost. */
export type Precision = "double" | "double-double";

/** A matrix by compressed rows, whose `values` are a vector of some arithmetic. */
export interface CompressedRows {
  readonly rows: number;
  readonly rowStart: Int32Array;
  readonly columnIndex: Int32Array;
  readonly values: Float64Array;
}

/**
 * The operations that a method needs, so that it is written once for every precision. Scalars of type T are for setting
 * up and measuring. Vectors are flat arrays of `words` doubles a number, and their operations allocate nothing.
 */
export interface Arithmetic<T> {
  readonly precision: Precision;
  /** The relative round-off of one operation. */
  readonly epsilon: number;
  readonly words: number;
  /** The decimal number that `value` is written as: 0.1 becomes one tenth, not the double nearest to it. */
  of(value: number): T;
  /** The nearest double. */
  round(a: T): number;
  add(a: T, b: T): T;
  subtract(a: T, b: T): T;
  multiply(a: T, b: T): T;
  divide(a: T, b: T): T;
  /** A function that formulas can call. Throws for one that this precision lacks. */
  call(name: FunctionName, args: readonly T[]): T;
  get(vector: Float64Array, i: number): T;
  set(vector: Float64Array, i: number, a: T): void;
  /** out = a x + b y. `out` may be x or y. */
  combine(a: T, x: Float64Array, b: T, y: Float64Array, out: Float64Array): void;
  /** out = A x. */
  apply(A: CompressedRows, x: Float64Array, out: Float64Array): void;
}

export const DOUBLE: Arithmetic<number> = {
  precision: "double",
  epsilon: Number.EPSILON,
  words: 1,
  of: (value) => value,
  round: (a) => a,
  add: (a, b) => a + b,
  subtract: (a, b) => a - b,
  multiply: (a, b) => a * b,
  divide: (a, b) => a / b,
  call: (name, args) => (FUNCTIONS[name] as (...values: number[]) => number)(...args),
  get: (vector, i) => vector[i],
  set: (vector, i, a) => {
    vector[i] = a;
  },
  combine: (a, x, b, y, out) => {
    // Four entries a turn, as the checks of each turn cost more than its arithmetic.
    const { length } = out;
    let i = 0;
    for (; i + 3 < length; i += 4) {
      out[i] = a * x[i] + b * y[i];
      out[i + 1] = a * x[i + 1] + b * y[i + 1];
      out[i + 2] = a * x[i + 2] + b * y[i + 2];
      out[i + 3] = a * x[i + 3] + b * y[i + 3];
    }
    for (; i < length; i++) out[i] = a * x[i] + b * y[i];
  },
  apply: ({ rows, rowStart, columnIndex, values }, x, out) => {
    for (let i = 0, p = 0; i < rows; i++) {
      let sum = 0;
      for (const end = rowStart[i + 1]; p < end; p++) sum += values[p] * x[columnIndex[p]];
      out[i] = sum;
    }
  },
};
