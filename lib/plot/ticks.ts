import { signed, significant } from "./text";

/** Where an axis has ticks, and their labels. */
export interface Ticks {
  tickvals: number[];
  ticktext: string[];
}

/** `value` as 10^k or m × 10^k. */
function scientific(value: number): string {
  if (value === 0) return "0";
  const [mantissa, exponent] = value.toExponential().split("e");
  const power = `10<sup>${signed(Number(exponent))}</sup>`;
  return mantissa === "1" ? power : `${signed(mantissa)}×${power}`;
}

/** Whether numbers of this size are too long to write out. */
function needsExponent(size: number): boolean {
  return size < 1e-3 || size >= 1e5;
}

function integersBetween(low: number, high: number): number[] {
  const first = Math.ceil(low - 1e-9);
  return Array.from({ length: Math.floor(high + 1e-9) - first + 1 }, (_, i) => first + i);
}

/** At most `most` + 1 multiples of 1, 2 or 5 times a power of ten, from `low` to `high`. */
export function linearTicks(low: number, high: number, most: number): Ticks {
  const least = (high - low) / most;
  const exponent = Math.floor(Math.log10(least));
  const factor = [1, 2, 5].find((m) => m * 10 ** exponent >= least * (1 - 1e-9)) ?? 10;
  const tickvals = integersBetween(low / (factor * 10 ** exponent), high / (factor * 10 ** exponent)).map((i) =>
    Number(`${i * factor}e${exponent}`),
  );
  const long = needsExponent(Math.max(Math.abs(low), Math.abs(high)));
  return { tickvals, ticktext: tickvals.map((value) => (long ? scientific(value) : signed(value))) };
}

/** Ticks from 10^low to 10^high: powers of ten, with 2 and 5 between them if there would be fewer than two. */
export function logTicks(low: number, high: number, most: number): Ticks {
  const decades = integersBetween(low, high);
  if (decades.length >= 2) {
    const stride = Math.ceil(decades.length / most);
    const tickvals = decades.filter((k) => k % stride === 0).map((k) => Number(`1e${k}`));
    return { tickvals, ticktext: tickvals.map(scientific) };
  }
  const tickvals = minorTicks([low, high]).filter((value) => /^[125]/.test(value.toExponential()));
  if (tickvals.length < 2) return linearTicks(10 ** low, 10 ** high, Math.min(most, 5));
  const long = tickvals.some(needsExponent);
  return { tickvals, ticktext: tickvals.map((value) => (long ? scientific(value) : String(value))) };
}

/** The least distance in pixels between the ticks of a linear and of a log axis. A colour bar is read closely. */
const SPACINGS = { x: [55, 45], y: [40, 28], bar: [28, 28] };

/** The most steps between ticks that an axis `pixels` long has room for. */
export function tickCount(kind: keyof typeof SPACINGS, log: boolean, pixels: number): number {
  return Math.max(Math.floor(pixels / SPACINGS[kind][log ? 1 : 0]), 3);
}

/** Ticks for an axis `pixels` long over `range`, which on a log axis is in powers of ten. */
export function axisTicks(kind: keyof typeof SPACINGS, log: boolean, range: [number, number], pixels: number): Ticks {
  return (log ? logTicks : linearTicks)(Math.min(...range), Math.max(...range), tickCount(kind, log, pixels));
}

/** 1, 2, ..., 9 times the powers of ten over `range`, which is in powers of ten. */
export function minorTicks(range: [number, number]): number[] {
  const [low, high] = extent(range);
  return integersBetween(low - 1, high)
    .flatMap((k) => integersBetween(1, 9).map((m) => Number(`${m}e${k}`)))
    .filter((value) => Math.log10(value) >= low && Math.log10(value) <= high);
}

/** The least and greatest of the finite values; [Infinity, -Infinity] if there are none. */
export function extent(values: Iterable<number | null>): [number, number] {
  let [low, high] = [Infinity, -Infinity];
  for (const value of values) {
    if (value === null || !Number.isFinite(value)) continue;
    if (value < low) low = value;
    if (value > high) high = value;
  }
  return [low, high];
}

/** An extent widened by the fraction `padding` at each end. One that is empty, or a point up to rounding, is opened. */
export function paddedRange([low, high]: [number, number], padding: number): [number, number] {
  if (low > high) return [0, 1];
  const size = Math.max(Math.abs(low), Math.abs(high));
  const margin = high - low > 1e-12 * size ? padding * (high - low) : size / 10 || 1;
  return [significant(low - margin, 15), significant(high + margin, 15)];
}

/** The coordinates of the range that the option `name` gives as values: on a log axis, their powers of ten. */
export function givenRange(name: string, given: readonly number[], log: boolean): [number, number] {
  const range = Array.from(given, (end) => (log ? Math.log10(end) : end));
  if (range.length === 2 && range.every(Number.isFinite) && range[0] !== range[1]) return [range[0], range[1]];
  throw new RangeError(`${name} must be two different ${log ? "positive " : ""}numbers, not [${given}]`);
}
