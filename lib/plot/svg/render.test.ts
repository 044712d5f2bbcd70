import { expect, test } from "vitest";
import { squareMesh } from "../../mesh/grid";
import { plotLines } from "../lines";
import { plotMesh } from "../mesh";
import { panels } from "../panels";
import { toSvg } from "./render";

const bare = (trace, layout = {}) => ({
  data: [{ mode: "lines", ...trace }],
  layout: { width: 120, height: 120, margin: { l: 10, r: 10, t: 10, b: 10 }, ...layout },
});
const curves = (svg) => [...svg.matchAll(/<path d="([^"]*)" fill="none"/g)].map(([, d]) => d);

test("points land where linear and log axes put them, and a gap lifts the pen", () => {
  const axes = { xaxis: { range: [0, 4] }, yaxis: { type: "log", range: [-2, 0] } };
  const svg = toSvg(bare({ x: [0, 1, 2, 3, 4], y: [0.01, 0.1, 0, 1, 0.1] }, axes));
  expect(curves(svg)).toEqual(["M10 110 35 60M85 10 110 60"]);
});

test("an anchored axis gets the other's unit", () => {
  const axes = { xaxis: { range: [0, 4] }, yaxis: { range: [0, 2], scaleanchor: "x" } };
  expect(curves(toSvg(bare({ x: [0, 2], y: [0, 2] }, axes)))).toEqual(["M10 85 60 35"]);
});

test("a panel is its figure, moved, also inside other panels", () => {
  const figure = plotLines({ a: { x: [0, 1], y: [0, 1], style: "line" } });
  const numbers = (d) => d.slice(1).split(" ").map(Number);
  const [alone] = curves(toSvg(figure)).map(numbers);
  const grid = panels([panels([figure, figure]), panels([figure, figure])], { columns: 1 });
  const last = numbers(curves(toSvg(grid)).at(-2));
  last.forEach((value, i) => {
    expect(value - alone[i]).toBeCloseTo(i % 2 === 0 ? figure.layout.width : figure.layout.height, 0);
  });
  expect(grid.data.map(({ xaxis, legend }) => [xaxis, legend].join())).toEqual([
    "x,legend",
    "x2,legend2",
    "x3,legend3",
    "x4,legend4",
  ]);
});

test("text stays text, in labels and in attributes", () => {
  const text = '<b>&amp;</b><script>"\u0000\ud800';
  const svg = toSvg(plotMesh(squareMesh(1), { title: text, highlight: { [text]: [0] } }));
  expect(svg.split("&lt;b&gt;&amp;amp;&lt;/b&gt;&lt;script&gt;&#34;")).toHaveLength(3);
  expect(svg).not.toMatch(/<script|bold|[\p{Cc}\p{Cs}]/u);
  expect(toSvg(bare({ x: [0, 1], y: [0, 1], line: { color: '"><script>' } }))).not.toContain("<script");
});

test("what lies outside our part of Plotly is refused", () => {
  expect(() => toSvg(bare({ type: "bar", x: [1], y: [1] }))).toThrow(/trace 0.*"scatter"/);
  expect(() => toSvg({ data: [], layout: {} })).toThrow(/width, a height and a margin/);
  expect(() => toSvg(squareMesh(1))).toThrow(/expected a figure/);
  expect(() => panels([])).toThrow(/one or more/);
});
