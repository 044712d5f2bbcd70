import { expect, test, vi } from "vitest";
import { errorFunctions, periodicCell } from "../../lib";
import { Paper } from "../../lib/study/comparison";
import { RESULTS_MIME, TABLE_MIME } from "./mime";
import { show } from "./show";

const outputs = vi.hoisted(() => []);
vi.mock("./channel", () => ({ publish: (data) => outputs.push(data) }));

function shown(...args) {
  show(...args);
  return outputs.splice(0);
}

const entry = { about: "Table 1", atol: 1e-3 };
const paper = new Paper({
  slug: "paper",
  values: [
    { ...entry, id: "a-n1", value: [] },
    { ...entry, id: "a-n2", value: [0, 1, 2, 3], omitted: [1] },
    { ...entry, id: "b-n1", value: [4, 5] },
  ],
});
// biome-ignore format: points
const right = { "a-n1": [], "a-n2": [[2 ** -12, 1], [2, 3]] };

test("lists of points stand side by side, with their gaps and what the paper omits, over one row of verdicts", () => {
  const [table, verdicts] = shown(paper.lists(right, "Points"));
  expect(table[TABLE_MIME].columns).toEqual(["n1 x", "n1 y", "n1 gap", "n2 x", "n2 y", "n2 gap"]);
  expect(table[TABLE_MIME].rows.map((row) => row.slice(3))).toEqual([
    [2 ** -12, 1, 2 ** -12],
    [2, 3, "new"],
  ]);
  expect(verdicts[TABLE_MIME].rows).toEqual([["met", "a", "Table 1", 0, "2 (1)", 2 ** -12, "printed"]]);
  expect(verdicts[RESULTS_MIME].values).toEqual({ "a-n1": [], "a-n2": [2 ** -12, 1, 2, 3] });
});

test("a point too many, too few or misplaced misses its own row, and the notes name the list", () => {
  // biome-ignore format: points
  for (const wrong of [[], [[4, 5.1]], [[4, NaN]], [[4, 5], [6, 7]]]) {
    const all = shown(paper.lists({ ...right, "b-n1": wrong }, "Points"), { only: "verdicts" });
    expect(all).toHaveLength(1);
    expect(all[0][TABLE_MIME].rows.map(([verdict]) => verdict)).toEqual(["met", "missed"]);
    expect(all[0]["text/plain"]).toContain("b-n1: found");
  }
});

test("only a point beyond the printed list is called extra, not one that is not a number", () => {
  // biome-ignore format: points
  const [table] = shown(paper.lists({ "b-n1": [[4, NaN], [6, 7]] }, "Points"));
  expect(table[TABLE_MIME].rows.map((row) => row.at(-1) === "extra")).toEqual([false, true]);
});

test("lists of different kinds are refused", () => {
  expect(() => paper.lists({ ...right, "b-n1": [4, 5] }, "Points")).toThrow('"b-n1" cannot be compared');
});

test("a polynomial is typeset", () => {
  const [output] = shown(errorFunctions(periodicCell("regular"), 1).im[0]);
  expect(output["text/latex"]).toBe("$\\displaystyle 2 x y + 2 x - 2 y - \\frac{4}{3}$");
  expect(output["text/plain"]).toBe("2*x*y + 2*x - 2*y - 4/3");
});
