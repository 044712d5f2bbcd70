import { linkSync, readFileSync } from "node:fs";
import { join } from "node:path";
import { beforeEach, describe, expect, test, vi } from "vitest";
import { adapt, interpolate, lagrange, plotLines, recoveryOperator, Study, squareMesh, toSvg } from "../../lib";
import { Paper } from "../../lib/study/comparison";
import { scratchFolder } from "../setup/scratch.fixture";
import { PLOTLY_MIME, RESULTS_MIME, SVG_MIME, shrinkFigure, TABLE_MIME } from "./mime";
import { saveFigure, show } from "./show";
import { studySheet } from "./study-tables";
import { tableBundle } from "./table";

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
    const reduced = shrinkFigure(data, false);
    expect(Object.keys(reduced)).toEqual(["text/html", "text/plain"]);
    expect(
      decodeURIComponent(/^<img alt=".*src='data:image\/svg\+xml,([^'<>]*)'>$/s.exec(reduced["text/html"])[1]),
    ).toBe(data[SVG_MIME]);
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

  test("is saved by replacing the old file whole, and names a file that cannot be written", () => {
    const file = join(scratchFolder(), "mesh.svg");
    saveFigure(mesh, file, { title: "Old" });
    linkSync(file, `${file}.old`);
    saveFigure(mesh, file, { title: "New" });
    expect(readFileSync(`${file}.old`, "utf8")).toContain("Old");
    expect(readFileSync(file, "utf8")).toContain("New");
    expect(() => saveFigure(mesh, join(file, "below.svg"))).toThrow(/below\.svg: /);
  });
});

test("a number in a table cannot wrap inside its exponent, and a sentence can wrap", () => {
  const rows = [[1.5e-7, "3.75e-2", "the largest difference is about 1e-3 here"]];
  const html = tableBundle({ title: "", columns: ["ours", "printed", "note"], rows })["text/html"];
  expect([...html.matchAll(/white-space:nowrap[^>]*>([^<]*)/g)].map(([, text]) => text)).toEqual([
    "1.500e-7",
    "3.75e-2",
  ]);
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
  expect(shrinkFigure(table.data, true)).toBe(table.data);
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

test("a printed column that is not computed is in the table, and in the legend of the plot", () => {
  const columns = [
    { ...series, id: "a", values: ["0.333", "0.083"] },
    { ...series, id: "theirs", match: "none", values: ["0.5", "0.2"] },
  ];
  const paper = new Paper({ tables: [{ id: "table-1", about: "errors", orderIn: "h", series: columns }] });
  const [table, , plot] = shown(paper.table("table-1", study.pick(["a"])));
  expect(table.data[TABLE_MIME].columns).toEqual(["h", "a", "a printed", "a order", "theirs printed"]);
  expect(table.data[TABLE_MIME].rows[1].at(-1)).toBe("0.2");
  expect(plot.data["text/plain"]).toContain("(a, theirs, printed, printed)");
});

test("levels that are the key of a printed table stand under its name", () => {
  const printed = { id: "table-1", about: "", orderIn: "h", key: { name: "N", values: [4, 8] }, series: [] } as const;
  const heading = (levels) => studySheet(new Study({ sizes: [0.3, 0.2], levels, series: {} }), [], printed).columns[0];
  expect([heading([4, 8]), heading([4, 9]), heading([2, 3])]).toEqual(["N", "N", "level"]);
});

test("a table without orders is shown by its own key, and plotted on linear axes", () => {
  const columns = [
    { id: "current", about: "in pA", match: "none", why: "No mesh is given.", values: ["0.1", "0.3", "0.4"] },
  ];
  const key = { name: "millivolts", values: [0, 50, 200] };
  const paper = new Paper({ tables: [{ id: "table-1", about: "currents", orderIn: null, key, series: columns }] });
  const [table, reasons, plot] = shown(paper.columns("table-1", { current: [null, 0.25] }));
  expect(table.data[TABLE_MIME].columns).toEqual(["millivolts", "current", "current printed"]);
  expect(table.data[TABLE_MIME].rows).toEqual([
    [0, null, "0.1"],
    [50, 0.25, "0.3"],
    [200, null, "0.4"],
  ]);
  expect(reasons.data["text/plain"]).toBe("current is not compared: No mesh is given.");
  const [ours, printed] = plot.data[PLOTLY_MIME].data;
  expect([ours.x, printed.x, printed.line.color]).toEqual([[50], [0, 50, 200], ours.line.color]);
  expect(() => paper.columns("table-1", { current: [1, 2, 3, 4] })).toThrow(/4 rows, but table-1 has 3/);
});

test("a wide table is cut into blocks of whole series, and a note that checks share is printed once", () => {
  const ids = [..."abcdefgh"];
  const printed = { ...series, values: ["3.33e-01", "8.33e-02"], orders: [null, "2.00"], why: "The mesh is unknown." };
  const tables = [{ id: "table-1", about: "errors", orderIn: "h", series: ids.map((id) => ({ ...printed, id })) }];
  const wide = study.pick(Object.fromEntries(ids.map((id) => [id, "a"])));
  const [{ data }, verdicts] = shown(new Paper({ tables }).table("table-1", wide));
  const blocks = data["text/html"].split("<table").slice(1);
  expect(blocks.map((block) => [...block.matchAll(/colspan="4".*?>(.)/g)].map(([, id]) => id).join(""))).toEqual([
    "abc",
    "def",
    "gh",
  ]);
  expect(data["text/plain"].match(/1\/8/g)).toHaveLength(3);
  expect(data[TABLE_MIME].columns).toHaveLength(33);
  expect(verdicts.data["text/plain"].match(/.*unknown/g)).toEqual(["a, b, c, d, e, f, g, h: The mesh is unknown"]);
});

test("an adaptive run is a slider, a table that says it is thinned, and a plot of every step", () => {
  const estimate = (mesh) => ({
    solution: interpolate(lagrange(mesh), 0),
    indicators: Array.from({ length: mesh.cellCount }, (_, cell) => (cell === 0 ? 1 / mesh.cellCount : 0)),
  });
  const run = adapt(mesh, estimate, { maxSteps: 25 });
  const [meshes, table, plot] = shown(run, { name: "run", xRange: [0, 0.1], yRange: [0, 0.1] });
  expect([meshes.name, table.name, plot.name]).toEqual(["run-meshes", "run", "run"]);
  expect(meshes.data[PLOTLY_MIME].frames).toHaveLength(20);
  expect(table.data["text/plain"]).toContain("16 of the 25 steps");
  expect(table.data[TABLE_MIME].rows.at(-1).slice(0, 2)).toEqual([24, run.last.dofs]);
  expect(plot.data[PLOTLY_MIME].data[0].x).toHaveLength(25);
  expect(shown(run, { only: "meshes" })).toHaveLength(1);
  expect(() => show(run, { only: "mesh" })).toThrow(/meshes/);
  expect(shown(meshes.data[PLOTLY_MIME], { title: "T" })[0].data[PLOTLY_MIME].frames).toHaveLength(20);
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
