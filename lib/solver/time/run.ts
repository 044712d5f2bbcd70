import { requireInteger, requireKnownKeys } from "../../numeric/checks";

/** The solution at one time. */
export interface EvolutionSnapshot {
  /** The time that was asked for. */
  time: number;
  /** The solution then, as a vector of the precision. */
  u: Float64Array;
}

/** Throws unless `options` is an object with none but the `known` names. */
export function requireOptions(options: object, known: readonly string[]): void {
  if (typeof options !== "object" || !options)
    throw new TypeError("give the settings as an object, such as { time: 1 }");
  requireKnownKeys("option", options, known);
}

/** The times of the snapshots that an option asks for, in increasing order. */
export function snapshotTimes(wanted: number | readonly number[] = [], start: number, end: number): number[] {
  if (end < start) throw new RangeError(`the time ${end} lies before the start, ${start}`);
  if (typeof wanted === "number") {
    requireInteger("the number of snapshots", wanted, 2);
    return Array.from({ length: wanted }, (_, k) =>
      k === wanted - 1 ? end : start + (k * (end - start)) / (wanted - 1),
    );
  }
  for (const t of wanted) {
    if (!(t >= start && t <= end))
      throw new RangeError(`the snapshot at ${t} lies outside the times ${start} to ${end}`);
  }
  return [...wanted].sort((a, b) => a - b);
}

/** Throws unless the solution at the time `t`, of `words` doubles a number, is finite. */
export function requireFinite(u: Float64Array, words: number, t: number, remedy: string): void {
  for (let i = 0; i < u.length; i++) {
    if (!Number.isFinite(u[i])) throw new Error(`unknown ${Math.floor(i / words)} is ${u[i]} at t = ${t}; ${remedy}`);
  }
}
