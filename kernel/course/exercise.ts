// What a check is made of. A check tries the student's function on problems of its own, and says which property fails.
import { Field } from "../../lib/space/field";

/** The message of the error that stands in a handout for a solution. */
export const BLANK = "Not answered yet";

/** An answer lacks a property. The message tells the student which, in a sentence. */
export class Miss extends Error {}

/** Tries an answer, and returns a sentence on what it has shown. Throws a `Miss` if it is wrong. */
export type Exercise = (answer: never) => string;

/** The exercises of a lesson, by ids that are never changed: students' copies hold them. */
export type Exercises = Readonly<Record<string, Exercise>>;

/** Fails the answer with `reason`, unless `holds`. */
export function demand(holds: boolean, reason: string): asserts holds {
  if (!holds) throw new Miss(reason);
}

/** A number as a message shows it. */
export function short(value: number): string {
  const size = Math.abs(value);
  return size !== 0 && (size < 1e-3 || size >= 1e5) ? value.toExponential(2) : String(Number(value.toPrecision(4)));
}

function describe(result: unknown): string {
  if (result instanceof Field) return "a field";
  if (Array.isArray(result) || ArrayBuffer.isView(result)) return `an array of length ${(result as unknown[]).length}`;
  if (result === undefined) return "nothing; is a return missing?";
  return typeof result === "number" || result === null ? `${result}.` : `a value of type ${typeof result}.`;
}

function demandKind(holds: boolean, wanted: string, result: unknown): void {
  demand(holds, `It should return ${wanted}, but returns ${describe(result).replace(/([^.?])$/, "$1.")}`);
}

/** What an answer returned, if that is a finite number. */
export function asNumber(result: unknown): number {
  demandKind(Number.isFinite(result), "a finite number", result);
  return result as number;
}

/** What an answer returned, if that is an array of finite numbers: `length` of them, if that is given. */
export function asNumbers(result: unknown, length?: number): number[] {
  const isArray = Array.isArray(result) || ArrayBuffer.isView(result);
  const numbers = isArray ? Array.from(result as ArrayLike<number>) : [];
  demandKind(
    isArray && numbers.length === (length ?? numbers.length),
    `an array of ${length ?? "some"} numbers`,
    result,
  );
  const bad = numbers.findIndex((entry) => !Number.isFinite(entry));
  demand(bad < 0, `Entry ${bad} of its result is ${numbers[bad]}, and should be a finite number.`);
  return numbers;
}

/** What an answer returned, if that is a field. */
export function asField(result: unknown): Field {
  demandKind(result instanceof Field, "a Field", result);
  return result as Field;
}

/** The largest difference between two lists of numbers. */
export function gap(a: ArrayLike<number>, b: ArrayLike<number>): number {
  return Array.from(a).reduce((largest, entry, i) => Math.max(largest, Math.abs(entry - b[i])), 0);
}
