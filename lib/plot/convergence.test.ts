import fc from "fast-check";
import { describe, expect, test } from "vitest";
import { Study } from "../study/study";
import { plotConvergence } from "./convergence";
import { plotLines } from "./lines";
import { panels } from "./panels";
import { roundOrder } from "./slopes";
import { toSvg } from "./svg/render";

const H = [1 / 4, 1 / 8, 1 / 16, 1 / 32];
const powers = (laws, sizes = H, sizeName = "h") =>
  new Study({
    sizeName,
    sizes,
    series: Object.fromEntries(laws.map(([c, p], i) => [`e${i}`, sizes.map((size) => c * size ** p)])),
  });
const notesOf = (figure) =>
  figure.layout.annotations
    .filter(({ xref }) => xref === "paper")
    .map(({ text }) => text)
    .join();

/** Each triangle's corners in powers of ten, the slope of its hypotenuse, and the number written beside it. */
function triangles({ data, layout }) {
  return data
    .filter((trace) => trace.name === undefined)
    .map((trace, i) => {
      const [x, y] = [trace.x.map(Math.log10), trace.y.map(Math.log10)];
      const [numerator, denominator = 1] = layout.annotations[2 * i + 1].text.split("/").map(Number);
      return { x, y, slope: (y[2] - y[0]) / (x[2] - x[0]), label: numerator / denominator };
    });
}

describe("slope triangles", () => {
  test("have the slope that they state, and touch no curve", () => {
    const law = fc
      .tuple(fc.integer({ min: 1, max: 300 }), fc.integer({ min: 30, max: 600 }))
      .map(([c, p]) => [c / 30, p / 100]);
    fc.assert(
      fc.property(fc.array(law, { minLength: 1, maxLength: 4 }), (laws) => {
        const figure = plotConvergence(powers(laws));
        const found = triangles(figure);
        const inWords = notesOf(figure).match(/Order/g) ?? [];
        expect([...found, ...inWords]).toHaveLength(new Set(laws.map(([, p]) => roundOrder(p))).size);
        for (const { x, y, slope, label } of found) {
          expect(slope).toBeCloseTo(label, 3);
          for (const [c, p] of laws) expect(new Set(x.map((_, i) => y[i] > Math.log10(c) + p * x[i])).size).toBe(1);
        }
      }),
      { seed: 2, numRuns: 40 },
    );
  });

  test("fall against the number of unknowns", () => {
    const [triangle] = triangles(plotConvergence(powers([[1, -0.5]], [100, 400, 1600], "dofs")));
    expect(triangle.slope).toBeCloseTo(-0.5, 4);
    expect(triangle.label).toBe(0.5);
  });

  test("follow the trend of small, noisy steps", () => {
    const sizes = Array.from({ length: 40 }, (_, i) => 50 * 1.2 ** i);
    const error = sizes.map((size, i) => size ** -0.5 * (1 + 0.04 * Math.sin(2 * i)));
    const [{ label }] = triangles(plotConvergence(new Study({ sizeName: "dofs", sizes, series: { error } })));
    expect(label).toBe(0.5);
  });

  test("give way to words for a curve that is hemmed in", () => {
    const figure = plotConvergence(
      powers([
        [0.5, 1.3],
        [0.5, 2],
        [0.5, 2.7],
        [1, 8],
      ]),
    );
    expect(notesOf(figure)).toContain("Order 2: e1.");
  });

  test("are those asked for, whatever is measured", () => {
    const labels = (slopes) => triangles(plotConvergence(powers([[1, 2]]), { slopes })).map(({ label }) => label);
    expect(labels([1, 2.5])).toEqual([1, 2.5]);
    expect(labels([])).toEqual([]);
    expect(() => labels([0])).toThrow(/other than 0/);
  });

  test("round an order only to what is close", () => {
    expect([2.02, 3.98, 1.13, 1.85, 1.53, 0.67, 0.51, 3.3, 0.9].map(roundOrder)).toEqual([
      2,
      4,
      1.1,
      1.9,
      1.5,
      2 / 3,
      0.5,
      3.3,
      0.9,
    ]);
  });

  test("are not drawn for errors that stall, grow or are rounding", () => {
    expect(
      triangles(
        plotConvergence(
          powers([
            [1, 0],
            [1, -1],
            [1e-14, 1],
          ]),
        ),
      ),
    ).toEqual([]);
  });
});

test("a zero error is left out and said to be; a missing one is passed over", () => {
  const figure = plotConvergence(new Study({ sizes: H, series: { a: [1, null, 1 / 16, 0], exact: [0, 0, 0, 0] } }));
  expect(figure.data[0].y).toEqual([1, 1 / 16, null]);
  expect(notesOf(figure)).toMatch(/a: 1 point not shown.*exact: 4 points not shown/);
  expect(triangles(figure).map(({ label }) => label)).toEqual([2]);
  for (const errors of [[0], [1e-3], [null]]) {
    expect(toSvg(plotConvergence(new Study({ sizes: [0.3], series: { errors } })))).not.toMatch(/NaN|Infinity/);
  }
});

test("series differ in shape as well as colour, and printed values are their open markers", () => {
  const { data } = plotConvergence(
    powers([
      [1, 1],
      [1, 2],
    ]),
    { printed: { series: { e1: [0.06, 0.016] } } },
  );
  expect(data[0].marker.symbol).not.toBe(data[1].marker.symbol);
  expect(data[2].marker).toMatchObject({ symbol: `${data[1].marker.symbol}-open`, color: data[1].marker.color });
  expect(data[2].y).toEqual([0.06, 0.016, null, null]);
});

test("curves that differ only in late digits keep them", () => {
  const y = [1 + 1e-10, 1 + 2e-10, 1 + 4e-10];
  expect(plotLines({ ratio: { x: [1, 2, 3], y } }).data[0].y).toEqual(y);
});

test("bad input is named", () => {
  expect(() => plotConvergence(powers([[1, 1]]), { series: ["e9"] })).toThrow(/did you mean "e0"/);
  expect(() => plotConvergence(powers([[1, 1]]), { width: 10 })).toThrow(/width must be/);
  expect(() => plotLines({ a: { x: [1, 2], y: [1] } })).toThrow(/"a".*2 x and 1 y/);
  expect(() => plotLines({ a: { x: [1], y: [1] } }, { yLog: true, yRange: [0, 1] })).toThrow(/yRange.*positive/);
  expect(() => plotLines({})).toThrow(/at least one curve/);
});

test("panels give a series one colour and marker, in its curve, its printed values and its triangle", () => {
  const [a, b] = [
    [0.1, 0.05, 0.025],
    [0.02, 0.005, 0.00125],
  ];
  const plot = (series) =>
    plotConvergence(new Study({ sizes: [1 / 4, 1 / 8, 1 / 16], series }), { printed: { series: { b } } });
  const { data, layout } = panels([plot({ a, b }), plot({ b, c: a })]);
  const coloursOf = (name) => [
    ...data
      .filter(({ meta }) => meta === name)
      .flatMap(({ line, marker }) => [line.color, marker?.color ?? line.color]),
    ...layout.annotations.filter((note) => note.name === name).map(({ font }) => font.color),
  ];
  expect(["a", "b", "c"].map((name) => new Set(coloursOf(name)).size)).toEqual([1, 1, 1]);
  expect(new Set(["a", "b", "c"].flatMap(coloursOf)).size).toBe(3);
  const markers = data.filter(({ name }) => name?.startsWith("b")).map(({ marker }) => marker);
  expect(markers.slice(2)).toEqual(markers.slice(0, 2));
});
