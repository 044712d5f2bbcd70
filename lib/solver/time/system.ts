import type { SparseMatrix } from "../../linalg/sparse";
import { requireInteger } from "../../numeric/checks";
import type { Complex } from "../../numeric/complex";
import type { Arithmetic, CompressedRows } from "../../numeric/precision/arithmetic";

/** A linear operator L that is known by what it does. */
export interface TimeOperator {
  /** The number of unknowns. */
  readonly size: number;
  /** Writes L u to `out`, in the precision of the evolution. Only the Runge-Kutta methods let it depend on `t`. */
  apply(u: Float64Array, out: Float64Array, t: number): void;
  /** Points that outline the spectrum of L, if they are known. The stable steps are then found from them alone. */
  eigenvalues?(): readonly Complex[];
}

/** The L of u' = L u + g(t): a square matrix, or an operator. */
export type TimeSystem = SparseMatrix | CompressedRows | TimeOperator;

/** The forcing g(t) = `cos` cos(ω t) + `sin` sin(ω t), whose two vectors are zero unless given. */
export interface HarmonicForcing<T = number> {
  /** The angular frequency ω. With 0 the forcing is the constant `cos`. */
  frequency: number | T;
  /** The vector that multiplies cos(ω t). */
  cos?: Float64Array;
  /** The vector that multiplies sin(ω t). */
  sin?: Float64Array;
}

/** Any forcing g(t). Its functions write to `out`, which holds zeros. */
export interface GeneralForcing<T = number> {
  /** Writes g(t) to `out`. */
  at(t: T, out: Float64Array): void;
  /** The derivative of g of this `order`, from 1 up. The Taylor method needs it. */
  derivative?(t: T, order: number, out: Float64Array): void;
}

/** One term of the g(t) in u' = L u + g(t). */
export type Forcing<T = number> = HarmonicForcing<T> | GeneralForcing<T>;

/** Adds `factor` times the derivative of g of some `order` at `t` to `out`. */
export type AddForcing<T> = (t: T, order: number, factor: T, out: Float64Array) => void;

/** A plain number in the arithmetic, or a scalar of that arithmetic as it is. */
export function scalarIn<T>(math: Arithmetic<T>, what: string, value: number | T): T {
  const scalar = typeof value === "number" ? math.of(value) : value;
  if (value != null && Number.isFinite(math.round(scalar))) return scalar;
  throw new RangeError(`${what} must be a finite number, not ${value}`);
}

/** A copy of `size` numbers as a vector of the arithmetic. They may be given in it, or as doubles, which are exact. */
export function vectorIn<T>(math: Arithmetic<T>, what: string, values: ArrayLike<number>, size: number): Float64Array {
  const { words } = math;
  if (values?.length !== size && values?.length !== words * size) {
    const expected = words === 1 ? size : `${size}, or ${words * size} in ${math.precision},`;
    throw new RangeError(`${what} has ${values?.length ?? "no"} entries, but ${expected} are needed`);
  }
  const vector = new Float64Array(words * size);
  const stride = values.length === size ? words : 1;
  for (let i = 0; i < values.length; i++) {
    if (!Number.isFinite(values[i])) throw new RangeError(`entry ${i} of ${what} is ${values[i]}; it must be finite`);
    vector[stride * (i + 1) - 1] = values[i];
  }
  return vector;
}

/** Any system as an operator on vectors of the arithmetic. */
export function operatorIn<T>(math: Arithmetic<T>, system: TimeSystem): TimeOperator {
  if (system && "rowStart" in system) {
    const { rows, rowStart, columnIndex } = system;
    if ("columns" in system && system.columns !== rows) {
      throw new RangeError(`the matrix of u' = L u must be square, not ${rows} by ${system.columns}`);
    }
    requireInteger("the size of the system", rows, 1);
    const entries = rowStart[rows];
    const given = math.words === 1 ? system.values.subarray(0, entries) : system.values;
    const matrix = { rows, rowStart, columnIndex, values: vectorIn(math, "the matrix", given, entries) };
    return { size: rows, apply: (u, out) => math.apply(matrix, u, out) };
  }
  if (typeof system?.apply !== "function") {
    throw new TypeError("a system is a SparseMatrix, or an object { size, apply(u, out, t) }");
  }
  requireInteger("the size of the system", system.size, 1);
  return system;
}

/** The vectors of a harmonic forcing in the arithmetic, with zeros for one that is left out. */
export function harmonicIn<T>(
  math: Arithmetic<T>,
  term: HarmonicForcing<T>,
  size: number,
): { frequency: T; cos: Float64Array; sin: Float64Array } {
  if (!(term?.cos || term?.sin)) {
    throw new TypeError("a harmonic forcing is { frequency, cos, sin }, with at least one of the two vectors");
  }
  const [cos, sin] = (["cos", "sin"] as const).map((name) =>
    vectorIn(math, `the forcing's ${name}`, term[name] ?? new Float64Array(size), size),
  );
  return { frequency: scalarIn(math, "the forcing's frequency", term.frequency), cos, sin };
}

/** One term of a forcing, ready for a method that asks for its derivatives up to `highest`. */
export function forcingIn<T>(math: Arithmetic<T>, term: Forcing<T>, size: number, highest: number): AddForcing<T> {
  const { multiply, subtract, combine } = math;
  const [zero, one] = [math.of(0), math.of(1)];
  const g = new Float64Array(math.words * size);
  if (typeof term === "function") throw new TypeError("give a forcing function as { at(t, out) }");
  if (term && "at" in term) {
    if (highest > 0 && !term.derivative) {
      throw new Error(
        `the Taylor method needs the forcing's time derivatives up to order ${highest}; give it ` +
          `derivative(t, order, out), write it as { frequency, cos, sin }, or use the method "rk4"`,
      );
    }
    return (t, order, factor, out) => {
      g.fill(0);
      if (order === 0) term.at(t, g);
      else term.derivative?.(t, order, g);
      combine(one, out, factor, g, out);
    };
  }
  const { frequency, cos, sin } = harmonicIn(math, term, size);
  // A method asks for the orders in turn, from 0, so each pair of weights is the derivative of the last.
  let [a, b] = [one, zero];
  return (t, order, factor, out) => {
    const last = a;
    a = order === 0 ? math.call("cos", [multiply(frequency, t)]) : subtract(zero, multiply(frequency, b));
    b = order === 0 ? math.call("sin", [multiply(frequency, t)]) : multiply(frequency, last);
    if (term.cos) combine(one, out, multiply(factor, a), cos, out);
    if (term.sin) combine(one, out, multiply(factor, b), sin, out);
  };
}
