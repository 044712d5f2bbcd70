import { expect, test } from "vitest";
import { circulant } from "../../linalg/circulant";
import { dispersion } from "./dispersion";
import { upwindBlocks, waveMatrix } from "./systems.fixture";

const upwind = (degree) => circulant(upwindBlocks(degree), { cells: 8 });

test.each([0, 1, 2, 3])("upwind P%i has dispersion of order 2k + 3 and dissipation of order 2k + 2", (k) => {
  const [long, short] = dispersion(upwind(k), [0.1 * (k + 1), 0.15 * (k + 1)]);
  const order = (error) => Math.log(error(short) / error(long)) / Math.log(1.5);
  expect(order(({ wavenumber, physical }) => physical.re - wavenumber)).toBeCloseTo(2 * k + 3, 1);
  expect(order(({ physical }) => physical.im)).toBeCloseTo(2 * k + 2, 1);
  expect(long.physical.im).toBeLessThan(0);
  expect(long.others.filter(({ im }) => im < 10 * long.physical.im)).toHaveLength(k);
});

test("the physical mode is followed past π, whatever wavenumbers are asked for", () => {
  // At 2π the symbol of P1 is that at 0, with the eigenvalues 0 and -6.
  const [far, zero] = dispersion(upwind(1), [2 * Math.PI, 0]);
  expect(far.physical.im).toBeCloseTo(-6, 12);
  expect(zero.physical.im).toBeCloseTo(0, 12);
});

test.each([1, -1])("central differences for the wave equation give 2 sin(θ/2) at speed %i", (speed) => {
  const L = circulant(waveMatrix(8, 0.01), { cells: 8 });
  expect(dispersion(L, [2], { h: 0.01, speed })[0].physical.re).toBeCloseTo(2 * Math.sin(1), 12);
  expect(() => dispersion(L, [2], { speed })).toThrow(/check the options h, speed/);
});

test("a wave may cross a plane grid obliquely", () => {
  const blocks = [
    [0, 0],
    [-1, 0],
    [0, -1],
  ].map((offset, k) => ({ offset, matrix: [k === 0 ? -2 : 1] }));
  const [{ physical }] = dispersion(circulant(blocks, { cells: [4, 4] }), [1], {
    direction: [1, 1],
    speed: Math.SQRT2,
  });
  expect(physical.re).toBeCloseTo(Math.SQRT2 * Math.sin(Math.SQRT1_2), 13);
});
