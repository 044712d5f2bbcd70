import fc from "fast-check";
import { expect, test } from "vitest";
import { linearTicks, logTicks, paddedRange } from "./ticks";

test("linear ticks are round, evenly spaced, in range and labelled apart", () => {
  const range = fc.tuple(
    fc.integer({ min: -1000, max: 1000 }),
    fc.integer({ min: 1, max: 2000 }),
    fc.integer({ min: -12, max: 9 }),
  );
  fc.assert(
    fc.property(range, fc.integer({ min: 5, max: 12 }), ([start, length, exponent], most) => {
      const [low, high] = [start, start + length].map((end) => end * 10 ** exponent);
      const { tickvals, ticktext } = linearTicks(low, high, most);
      const step = tickvals[1] - tickvals[0];
      expect(tickvals.length).toBeLessThanOrEqual(most + 1);
      expect(step.toExponential(4)).toMatch(/^[125]\.0000e/);
      expect((tickvals.at(-1) - tickvals[0]) / step).toBeCloseTo(tickvals.length - 1, 6);
      expect(Math.min(tickvals[0] - low, high - tickvals.at(-1)) / step).toBeGreaterThan(-1e-6);
      expect(new Set(ticktext).size).toBe(tickvals.length);
    }),
    { seed: 1 },
  );
});

test("labels carry no rounding noise, and a true minus", () => {
  expect(linearTicks(-0.1, 0.3, 5).ticktext).toEqual(["−0.1", "0", "0.1", "0.2", "0.3"]);
  expect(linearTicks(0, 2e-7, 3).ticktext).toEqual(["0", "10<sup>−7</sup>", "2×10<sup>−7</sup>"]);
});

test("a log axis has powers of ten, thinned when crowded and filled in when few", () => {
  expect(logTicks(-3.2, -0.9, 10).tickvals).toEqual([1e-3, 1e-2, 1e-1]);
  expect(logTicks(-15.5, 0.2, 4).tickvals).toEqual([1e-12, 1e-8, 1e-4, 1]);
  expect(logTicks(-1.8, -0.6, 10).tickvals).toEqual([0.02, 0.05, 0.1, 0.2]);
  expect(logTicks(Math.log10(3), Math.log10(4), 10).tickvals).toEqual([3, 3.2, 3.4, 3.6, 3.8, 4]);
});

test("a range that is a point up to rounding is opened", () => {
  expect(paddedRange([3, 3 + 4e-16], 0)).toEqual([2.7, 3.3]);
  expect(paddedRange([0, 0], 0)).toEqual([-1, 1]);
});
