import { join } from "node:path";
import { describe, expect, test } from "vitest";
import { scratchFolder } from "../../setup/scratch.fixture";
import { combinationsOf } from "./combinations";
import { plotSweep } from "./plot";
import { joinTables } from "./table";
import { valuesOf } from "./values";

describe("a list of values", () => {
  test.each([
    ["number", "1, .5,1e-3", [1, 0.5, 0.001]],
    ["number", "[1,2]", [1, 2]],
    ["boolean", "true,false", [true, false]],
    ["other", "[4,8]", [[4, 8]]],
    ["other", '[4,8],{"a":"],"}', [[4, 8], { a: "]," }]],
    ["string", 'atan2(y,x),"a, \\"b",1,""', ["atan2(y,x)", 'a, "b', "1", ""]],
    ["string", '["a,b","c"]', ["a,b", "c"]],
    ["string", "[[2,0],[0,1]]", ["[[2,0],[0,1]]"]],
    ["string", `it's "$(date)`, [`it's "$(date)`]],
  ])("of kind %s: %s", (kind, list, values) => {
    expect(valuesOf({ name: "p", kind }, list)).toEqual(values);
  });

  test.each([
    ["number", "1,two", 'takes a finite number, not "two"'],
    ["number", "1,,2", "an empty value"],
    ["number", "1,1.0", "the value 1 twice"],
    ["string", "f(a,b", "unmatched"],
    ["string", '"a,b', "unmatched"],
  ])("of kind %s is refused: %s", (kind, list, message) => {
    expect(() => valuesOf({ name: "p", kind }, list)).toThrow(message);
  });
});

test("a combination keeps its name in any order of the parameters, and its stamp until its code changes", async () => {
  const source = '// %% tags=["parameters"]\nconst a = 1, b = "";\n// %%\nimport "./helper";\n';
  const taskOf = async (changes, lists = { a: "2", b: "../x" }) => {
    const folder = scratchFolder({
      "s.ts": source,
      "helper.ts": 'import "./in/deep.js";',
      "in/deep.ts": "1;",
      ...changes,
    });
    return (await combinationsOf(join(folder, "s.ts"), new Map(Object.entries(lists)), () => true))[0].task;
  };
  const { id, stamp } = await taskOf({});
  expect(id).toMatch(/^[\w.-]+$/);
  expect(await taskOf({}, { b: "../x", a: "2.0" })).toMatchObject({ id, stamp });
  for (const changes of [{ "s.ts": `${source}2;` }, { "in/deep.ts": "2;" }]) {
    expect((await taskOf(changes)).stamp).not.toBe(stamp);
  }
});

test("tables with different columns are joined, and no name is used twice", () => {
  const tables = [
    { title: "errors", columns: ["n", "e"], rows: [[4, 0.5]] },
    { title: "", columns: ["t"], rows: [[7]] },
  ];
  expect(joinTables(["n"], [{ setting: { n: [1, 2] }, tables }])).toMatchObject({
    columns: ["n", "table", "n (2)", "e", "t"],
    rows: [
      ["[1,2]", "errors", 4, 0.5, null],
      ["[1,2]", "table 2", null, null, 7],
    ],
  });
});

describe("the plot", () => {
  const curves = (figure) => figure.data.filter(({ meta }) => meta).map(({ name, x }) => [name, x]);
  const run = (setting, columns, rows) => ({ setting, tables: [{ title: "", columns, rows }] });

  test("has a curve for each study, on its own sizes", () => {
    const study = (k) =>
      run(
        { k, same: 0 },
        ["h", "e", "e order"],
        [
          [1 / k, 1, null],
          [0.5 / k, 0.25, 2],
        ],
      );
    expect(curves(plotSweep([1, 2].map(study)))).toEqual([
      ["k=1", [1, 0.5]],
      ["k=2", [0.5, 0.25]],
    ]);
  });

  test("draws single rows against the first parameter that is a number", () => {
    const runs = ["a", "b"].flatMap((p) => [2, 1].map((k) => run({ p, k }, ["e"], [[k]])));
    expect(curves(plotSweep(runs))).toEqual([
      ["p=a", [1, 2]],
      ["p=b", [1, 2]],
    ]);
  });

  test("is left out if there are no numbers", () => {
    expect(plotSweep([run({ k: 1 }, ["word"], [["a"], ["b"]]), run({ k: 2 }, ["e"], [])])).toBeUndefined();
  });
});
