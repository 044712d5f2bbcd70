import { type Circulant, perAxis, requireCirculant } from "../../linalg/circulant";
import { requireKnownKeys, requirePositive } from "../../numeric/checks";
import type { Complex } from "../../numeric/complex";

/** The exact wave that a scheme is compared with. */
export interface DispersionOptions {
  /** The width of a cell; 1 by default. */
  h?: number;
  /** The speed of the wave along `direction`; 1 by default. */
  speed?: number;
  /** In two dimensions, the direction of the wave; along x by default. */
  direction?: readonly number[];
}

/**
 * The modes of a scheme at one wavenumber. Each is a frequency Ω = ω h / speed, whose exact value is the wavenumber. Its
 * real part shows dispersion, and its imaginary part, which is negative in a damped mode, dissipation.
 */
export interface DispersionModes {
  /** In radians a cell. */
  wavenumber: number;
  /** The mode that continues the exact one from long waves. */
  physical: Complex;
  /** The spurious modes, the nearest first. */
  others: Complex[];
}

/** The physical mode is followed in steps of the wavenumber no longer than this. */
const STRIDE = Math.PI / 32;
const LONG_WAVE = 0.01;
const SHORTEST_WAVE = 100 * Math.PI;

/**
 * The numerical dispersion relation of a semi-discrete scheme at some wavenumbers. They may exceed π, since a cell with
 * several unknowns holds waves shorter than two cells.
 *
 * @example dispersion(L, [0.5, 1], { h }).map(({ wavenumber, physical }) => physical.re - wavenumber)
 */
export function dispersion(
  L: Circulant,
  wavenumbers: readonly number[],
  options: DispersionOptions = {},
): DispersionModes[] {
  requireCirculant(L);
  requireKnownKeys("option", options, ["h", "speed", "direction"]);
  const { h = 1, speed = 1, direction = [1, 0].slice(0, L.cells.length) } = options;
  const along = perAxis("a direction", direction, L.cells.length);
  const length = Math.hypot(...along);
  requirePositive("h", h);
  requirePositive("the size of the speed", Math.abs(speed));
  requirePositive("the length of the direction", length);
  for (const theta of wavenumbers) {
    if (!(theta >= 0 && theta <= SHORTEST_WAVE))
      throw new RangeError(`a wavenumber must lie from 0 to 100 π, not ${theta}`);
  }

  const modesNear = (wavenumber: number, guess: Complex): DispersionModes => {
    const distance = ({ re, im }: Complex): number => Math.hypot(re - guess.re, im - guess.im);
    // The mode exp(λ t) is exp(-i ω t). A negative speed mirrors the real part alone, so that damping stays negative.
    const [physical, ...others] = L.eigenvaluesAt(along.map((c) => (wavenumber * c) / length))
      .map(({ re, im }) => ({ re: (-im * h) / speed, im: (re * h) / Math.abs(speed) }))
      .sort((a, b) => distance(a) - distance(b));
    return { wavenumber, physical, others };
  };
  let last = modesNear(LONG_WAVE, { re: LONG_WAVE, im: 0 });
  const found = last.physical.re / LONG_WAVE;
  if (!(Math.abs(found - 1) < 0.02)) {
    throw new Error(
      `no long wave of this operator has the speed ${speed} on cells of width ${h}; the nearest has ` +
        `${Number((found * speed).toPrecision(3))}, so check the options h, speed and direction`,
    );
  }

  let slope: Complex = { re: 1, im: 0 };
  const modes = new Map<number, DispersionModes>();
  for (const target of [...wavenumbers].sort((a, b) => a - b)) {
    while (last.wavenumber !== target) {
      const next = Math.min(last.wavenumber + STRIDE, target);
      const step = next - last.wavenumber;
      const { re, im } = last.physical;
      last = modesNear(next, { re: re + step * slope.re, im: im + step * slope.im });
      // The slope over a tiny step would be round-off.
      if (step > 1e-6) slope = { re: (last.physical.re - re) / step, im: (last.physical.im - im) / step };
    }
    modes.set(target, last);
  }
  return wavenumbers.map((theta) => modes.get(theta) as DispersionModes);
}
