import { expect, test } from "vitest";
import { periodicCell } from "../study/natural/cell";
import { plotNaturalPoints } from "./natural-points";
import { toSvg } from "./svg/render";
import { zeroLines } from "./zero-lines";

function distanceTo({ x, y }, px, py) {
  const distances = x.map((ax, i) => {
    if (ax === null || (x[i + 1] ?? null) === null) return Infinity;
    const [dx, dy] = [x[i + 1] - ax, y[i + 1] - y[i]];
    const t = Math.min(Math.max(((px - ax) * dx + (py - y[i]) * dy) / (dx * dx + dy * dy) || 0, 0), 1);
    return Math.hypot(ax + t * dx - px, y[i] + t * dy - py);
  });
  return Math.min(...distances);
}

test("a circle is traced as one closed line", () => {
  const lines = zeroLines((s, t) => Math.hypot(s - 0.3, t - 0.3) - 0.2, 50);
  expect(lines).toHaveLength(1);
  expect(lines[0][0]).toEqual(lines[0].at(-1));
  for (const [s, t] of lines[0]) expect(Math.hypot(s - 0.3, t - 0.3)).toBeCloseTo(0.2, 3);
});

test.each([
  [{}, 2, 13],
  [{ quantity: "dx" }, 2, 8],
  [{ equation: "poisson" }, 4, 9],
])("with %j every contour passes within a pixel of every point, even along an edge", (options, curves, count) => {
  const { data } = plotNaturalPoints(periodicCell("regular"), 2, options);
  const [contours, points] = [data.filter(({ name }) => name?.endsWith("= 0")), data.at(-1)];
  expect([contours.length, points.x.length]).toEqual([curves, count]);
  for (const contour of contours) {
    for (const [k, x] of points.x.entries()) expect(distanceTo(contour, x, points.y[k])).toBeLessThan(0.006);
  }
});

test("a figure without points says so", () => {
  const figure = plotNaturalPoints(periodicCell("union-jack"), 1, { equation: "poisson", quantity: "dx" });
  expect(toSvg(figure)).toContain("no point in common");
});
