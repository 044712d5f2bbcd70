import fc from "fast-check";
import { describe, expect, test } from "vitest";
import { PLOTLY_MIME, PROGRESS_MIME, SVG_MIME } from "../display/mime";
import { formatNotebook, newNotebook, parseNotebook } from "./ipynb";
import { formatPercent, parsePercent } from "./percent";
import { MOST_STORED_BYTES, storedText } from "./store";

const pieces = [
  "\n",
  "\n",
  " ",
  "//",
  "// ",
  "%%",
  "// %%",
  "[markdown]",
  "a",
  "=",
  "{",
  '"',
  "\\",
  "é",
  "\u2028",
  "\t",
];
const text = fc.array(fc.constantFrom(...pieces), { maxLength: 10 }).map((list) => list.join(""));
const json = fc.oneof(text, fc.jsonValue({ maxDepth: 2 })).map((value) => JSON.parse(JSON.stringify(value)));
const cells = fc.array(
  fc.record(
    {
      cell_type: fc.constantFrom("code", "markdown", "raw"),
      source: text,
      metadata: fc.dictionary(fc.oneof(fc.constantFrom("title", "nbgrader", "a.b"), text), json, { maxKeys: 3 }),
    },
    { noNullPrototype: true },
  ),
  { maxLength: 4 },
);
const seeded = { seed: 1, numRuns: 1500 };
const code = (source, rest = {}) => ({ cell_type: "code", source, metadata: {}, ...rest });

describe("the percent format", () => {
  test("holds any cells without loss", () => {
    fc.assert(
      fc.property(cells, (list) => {
        expect(parsePercent(formatPercent(list), "a.ts")).toEqual(list);
      }),
      seeded,
    );
  });

  const script = [
    "// %% [markdown]\n// # Title\n//\n// Text.\n",
    '// %% tags=["parameters"]\nconst n = 4;\n',
    '// %% The solve nbgrader={"grade_id":"a b","points":2}\nsolve();\n\nshow();\n',
  ].join("\n");

  test("is Jupytext's", () => {
    const expected = [
      { cell_type: "markdown", source: "# Title\n\nText.", metadata: {} },
      code("const n = 4;", { metadata: { tags: ["parameters"] } }),
      code("solve();\n\nshow();", { metadata: { title: "The solve", nbgrader: { points: 2, grade_id: "a b" } } }),
    ];
    expect(parsePercent(script, "a.ts")).toEqual(expected);
    expect(formatPercent(expected)).toBe(script);
    const fromWindows = `\uFEFF${script.replaceAll("\n", "\r\n").replace('":2', '": 2').replace("markdown", "md")}`;
    expect(parsePercent(fromWindows, "a.ts")).toEqual(expected);
  });

  test("reads a plain script as one cell", () => {
    expect(parsePercent("\nconst a = 1;\n", "a.ts")).toEqual([code("\nconst a = 1;")]);
  });

  test("leaves out what JupyterLab adds by itself", () => {
    const metadata = { trusted: true, scrolled: true, tags: [], editable: true, slideshow: { slide_type: "" } };
    expect(formatPercent([code("1", { metadata })])).toBe("// %%\n1\n");
  });

  test("refuses code in a markdown cell and broken metadata, with the line", () => {
    expect(() => parsePercent("// %% [markdown]\n// a\nsolve();", "a.ts")).toThrow("a.ts, line 3: code in a markdown");
    expect(() => parsePercent("\n// %% tags=[parameters]", "a.ts")).toThrow(
      "a.ts, line 2: cannot read tags=[parameters]",
    );
  });
});

describe("the notebook format", () => {
  test("holds any cells without loss, each under an id of its own", () => {
    fc.assert(
      fc.property(cells, (list) => {
        const file = formatNotebook(newNotebook(list));
        expect(parseNotebook(file, "a").cells).toMatchObject(list);
        expect(formatNotebook(parseNotebook(file, "a"))).toBe(file);
        expect(new Set(JSON.parse(file).cells.map(({ id }) => id)).size).toBe(list.length);
      }),
      { ...seeded, numRuns: 300 },
    );
  });

  test.each([
    ["", "it is empty"],
    ['{"cells": [', "it is not whole JSON"],
    ["{\n<<<<<<< HEAD\n", "it holds a merge conflict"],
    ['{"nbformat": 3, "worksheets": []}', "not a notebook of format 4"],
    ['{"nbformat": 4, "cells": [7]}', "cell 1 of a.ipynb"],
    ['{"nbformat": 4, "cells": [], "metadata": {"kernelspec": {"language": "python"}}}', "in python"],
  ])("refuses %j", (file, cause) => {
    expect(() => parseNotebook(file, "a.ipynb")).toThrow(cause);
  });
});

describe("a stored notebook", () => {
  const display = (data) => ({ output_type: "display_data", metadata: {}, data });
  const figure = (size) => display({ [PLOTLY_MIME]: { x: "x".repeat(size) }, "text/html": "h", [SVG_MIME]: "<svg/>" });

  test("gives up the live form of its largest figures first, and of no more than it must", () => {
    const notebook = newNotebook([code("a", { outputs: [300e3, 700e3, 100e3, 650e3].map(figure) })]);
    const file = storedText(notebook);
    expect(file.length).toBeLessThanOrEqual(MOST_STORED_BYTES);
    const { outputs } = parseNotebook(file, "a").cells[0];
    expect(outputs.map(({ data }) => PLOTLY_MIME in data)).toEqual([true, false, true, false]);
    expect(outputs.every(({ data }) => data[SVG_MIME] === "<svg/>")).toBe(true);
    expect(notebook.cells[0].outputs.every(({ data }) => PLOTLY_MIME in data)).toBe(true);
  });

  test("gives up a slider last, and no other figure for one that cannot fit", () => {
    const liveOf = (sliderSize) => {
      const outputs = [sliderSize, 400e3, 100e3].map(figure);
      outputs[0].data[PLOTLY_MIME].frames = [];
      const stored = parseNotebook(storedText(newNotebook([code("a", { outputs })])), "a");
      return stored.cells[0].outputs.map(({ data }) => PLOTLY_MIME in data);
    };
    expect(liveOf(700e3)).toEqual([true, false, true]);
    expect(liveOf(1100e3)).toEqual([false, true, true]);
  });

  test("holds no times and no progress bars", () => {
    const traces = { metadata: { execution: { start: "noon" } }, outputs: [display({ [PROGRESS_MIME]: {} })] };
    expect(storedText(newNotebook([code("a", traces)]))).toBe(formatNotebook(newNotebook([code("a")])));
  });
});
