import { readFileSync } from "node:fs";
import { join } from "node:path";
import { beforeEach, describe, expect, test, vi } from "vitest";
import { interpolate, lagrange, plotLines, recoveryOperator, Study, squareMesh, toSvg } from "../../lib";
import { Paper } from "../../lib/study/comparison";
import { scratchFolder } from "../setup/scratch.fixture";
import { PLOTLY_MIME, RESULTS_MIME, SVG_MIME, shrinkFigure, TABLE_MIME } from "./mime";
import { saveFigure, show } from "./show";

const outputs = vi.hoisted(() => []);
vi.mock("./channel", () => ({ publish: (data, name) => outputs.push({ data, name }) }));
beforeEach(() => outputs.splice(0));

function shown(...args) {
  show(...args);
  return outputs.splice(0);
}

const mesh = squareMesh(4);
const study = new Study({ sizes: [1 / 4, 1 / 8], series: { a: [1 / 3, 1 / 12], b: [1 / 7, 1 / 14] } });
const series = { about: "errors", match: "digits", rtol: 0.01, quickRows: 2 };
const comparison = new Paper({
  slug: "paper",
  citation: "A paper",
  tables: [
    {
      id: "table-1",
      about: "errors",
      orderIn: "h",
      series: [
        { ...series, id: "a", values: ["0.333", "0.0830", "0.02"] },
        { ...series, id: "b", values: ["0.5", "0.25"], origin: "corrected", why: "A sign is wrong." },
      ],
    },
  ],
}).table("table-1", study);

describe("a figure", () => {
  const space = lagrange(mesh, 2);
  const things = {
    mesh,
    field: interpolate(space, (x, y) => x * y),
    "values on cells": { mesh, values: Array.from({ length: 32 }, (_, cell) => cell) },
    stencil: recoveryOperator(space).stencil([0.5, 0.5]),
    figure: plotLines({ a: { x: [0, 1], y: [0, 1] } }),
    panels: [mesh, study],
  };

  test.each(Object.keys(things))("of a %s is one output of four types, the same each time", (kind) => {
    const [{ data, name }, ...rest] = shown(things[kind], { name: "stem" });
    expect([Object.keys(data), name, rest]).toEqual([["text/html", PLOTLY_MIME, SVG_MIME, "text/plain"], "stem", []]);
    expect(toSvg(data[PLOTLY_MIME])).toBe(data[SVG_MIME]);
    expect(data[SVG_MIME]).not.toMatch(/"[^"]*(NaN|undefined)[ "]/);
    expect(shown(things[kind])[0].data).toEqual(data);
    expect(Object.keys(shrinkFigure(data))).toEqual([SVG_MIME, "text/plain"]);
  });

  test("of a stencil takes so little room that 25 fill half a megabyte at most", () => {
    expect(JSON.stringify(shown(things.stencil), null, 1).length).toBeLessThan(20_000);
  });

  test("is saved as the picture that is shown, and only as SVG", () => {
    const file = join(scratchFolder(), "new folder", "mesh.svg");
    saveFigure(mesh, file, { title: "Mesh" });
    expect(readFileSync(file, "utf8").trim()).toBe(shown(mesh, { title: "Mesh" })[0].data[SVG_MIME]);
    expect(() => saveFigure(mesh, `${file}.pdf`)).toThrow(/must end in \.svg/);
  });
});

test("a study is a table of unrounded errors and orders, then its plot", () => {
  const [table, plot] = shown(study, { series: ["a"], title: "T" });
  expect(table.data[TABLE_MIME]).toEqual({
    title: "T",
    columns: ["h", "a", "a order"],
    rows: [
      [1 / 4, 1 / 3, null],
      [1 / 8, 1 / 12, expect.closeTo(2, 12)],
    ],
  });
  expect(table.data["text/plain"]).toContain("1/8  8.333e-2     2.00");
  expect(plot.data["text/plain"]).toBe("Figure: T (a)");
  expect(shrinkFigure(table.data)).toBe(table.data);
});

describe("a comparison", () => {
  test("sets the printed digits beside ours, and gives each verdict with its origin and note", () => {
    const [table, verdicts, plot] = shown(comparison);
    expect([table.name, verdicts.name, plot.name]).toEqual(["table-1", "table-1-checks", "table-1"]);
    expect(table.data[TABLE_MIME].rows[1].slice(0, 3)).toEqual([1 / 8, 1 / 12, "0.0830"]);
    expect(verdicts.data["text/plain"]).toMatch(/\nmet +a .*\nmissed +b .*misprint corrected\nb: A sign is wrong\./);
    expect(plot.data[PLOTLY_MIME].data.find(({ name }) => name === "a, printed").y).toEqual([0.333, 0.083]);
  });

  test("hands over its results exactly once, however it is shown", () => {
    for (const args of [
      [comparison],
      [comparison, { only: "plot" }],
      [comparison, { only: "table" }],
      [[mesh, comparison]],
    ]) {
      expect(shown(...args).flatMap(({ data }) => data[RESULTS_MIME] ?? [])).toEqual([comparison.results]);
    }
  });
});

test("records become a table in which nothing is lost or taken for markup", () => {
  const [{ data }] = shown(
    [
      { n: 1, "<i>": NaN },
      { n: 2, toString: "<b>$x$" },
    ],
    { title: "<u>" },
  );
  expect(data[TABLE_MIME].rows).toEqual([
    [1, "NaN", null],
    [2, null, "<b>$x$"],
  ]);
  expect(data["text/html"]).not.toMatch(/<i>|<u>|\$/);
  const [long] = shown({ columns: ["n"], rows: Array.from({ length: 1000 }, (_, n) => [n]) });
  expect(long.data["text/plain"]).toMatch(/199\nThe first 200 of 1000 rows/);
  expect(long.data[TABLE_MIME].rows).toHaveLength(1000);
});

test("anything else is refused by name, and nothing is shown", () => {
  expect(() => show(42)).toThrow(/cannot draw a value of type number/);
  expect(() => show(lagrange(mesh))).toThrow(/type Space/);
  expect(() => show([])).toThrow(/an empty array/);
  expect(() => show([mesh, undefined])).toThrow(/cannot draw undefined/);
  expect(() => show([{ mesh }])).toThrow(/row 0.*an object under "mesh"/);
  expect(() => show({ columns: ["a"], rows: [[1, 2]] })).toThrow(/row 0.*1 entries/);
  expect(() => show(study, { slopes: [NaN] })).toThrow(/a slope must be/);
  expect(outputs).toEqual([]);
});
