import { describe, expect, test } from "vitest";
import { PROGRESS_MIME } from "../display/mime";
import { scratchFolder } from "../setup/scratch.fixture";
import { executeNotebook } from "./execute";
import { newNotebook } from "./ipynb";
import { OutputCollector } from "./outputs";
import { withParameters } from "./parameters";
import { parsePercent } from "./percent";

const cwd = scratchFolder();
const notebookOf = (script) => newNotebook(parsePercent(script, "test.ts"));
const stream = (text) => ({ output_type: "stream", name: "stdout", text });

describe("outputs", () => {
  const message = (msg_type, content) => ({ channel: "iopub", header: { msg_type }, content });
  const print = (text) => message("stream", { name: "stdout", text });
  const shown = (type, data, display_id) => message(type, { data, metadata: {}, transient: { display_id } });

  test("clear at once, or when the next one comes", () => {
    const collector = new OutputCollector();
    const outputs = collector.nextCell();
    for (const m of [print("a"), message("clear_output", {}), print("b"), print("c")]) collector.receive(m);
    collector.receive(message("clear_output", { wait: true }));
    expect(outputs).toEqual([stream("bc")]);
    collector.receive(print("d"));
    expect(outputs).toEqual([stream("d")]);
  });

  test("are updated from a later cell, and never hold a progress bar or a display id", () => {
    const fractions = [];
    const collector = new OutputCollector({ onProgress: ({ fraction }) => fractions.push(fraction) });
    const first = collector.nextCell();
    collector.receive(shown("display_data", { "text/plain": "old" }, "a"));
    const second = collector.nextCell();
    collector.receive(shown("display_data", { [PROGRESS_MIME]: { label: "", fraction: 0.5 } }, "bar"));
    collector.receive(shown("update_display_data", { [PROGRESS_MIME]: { label: "", fraction: 1 } }, "bar"));
    collector.receive(shown("update_display_data", {}, "bar"));
    collector.receive(shown("update_display_data", { "text/plain": "new" }, "a"));
    expect(first).toStrictEqual([{ output_type: "display_data", data: { "text/plain": "new" }, metadata: {} }]);
    expect(second).toEqual([]);
    expect(fractions).toEqual([0.5, 1]);
  });
});

describe("parameters", () => {
  const notebook = notebookOf(`// %% tags=["parameters"]
const scale = "quick" as "quick" | "paper";
const label = "", h = -0.5, fine = false; // A comment.
const sizes: number[] = [4, 8];
const twice = 2 * h;
// %%
console.log(JSON.stringify([scale === "paper", label, twice, fine, sizes]));`);
  const set = (values) => withParameters(notebook, new Map(Object.entries(values)));

  test("arrive as data", async () => {
    const label = '"; process.exit(1); /* $& `\\\n// %%\u2028';
    const input = set({ scale: "paper", label, h: ".25", fine: "true", sizes: "[2]" });
    const { notebook: ran } = await executeNotebook(input, { cwd });
    expect(JSON.parse(ran.cells[1].outputs[0].text)).toEqual([true, label, 0.5, true, [2]]);
    expect(notebook.cells[0].source).toContain('"quick" as');
  });

  test("are held to their types", async () => {
    const { failure } = await executeNotebook(set({ scale: "papr" }), { cwd });
    expect(failure).toMatch(/^cell \[1\]: CompileError: line 1: .*"papr"/);
  });

  test.each([
    [{ scael: "paper" }, 'unknown parameter "scael"; did you mean "scale"?'],
    [{ h: "1+1" }, 'h takes a finite number, not "1+1"'],
    [{ h: "1e999" }, "h takes a finite number"],
    [{ fine: "1" }, "fine takes true or false"],
    [{ sizes: "process.exit()" }, "sizes takes JSON"],
  ])("%j is refused", (values, message) => {
    expect(() => set(values)).toThrow(message);
  });

  test("that keep their defaults leave the cell as it was written", () => {
    expect(set({ scale: "quick", h: "-0.5" })).toEqual(notebook);
  });

  test("need a tagged cell", () => {
    expect(() => withParameters(notebookOf("const n = 1;"), new Map([["n", "2"]]))).toThrow("no cell is tagged");
  });
});

describe("a run", () => {
  test("goes past an expected failure, and stops at the first other one", async () => {
    const input = notebookOf(`// %% tags=["raises-exception"]
throw new Error("expected");
// %% tags=["skip-execution"]
process.exit(1);
// %%
console.log(1);
console.log(2);
throw new RangeError("two\\nlines");
// %%
console.log("never");`);
    input.cells[3].outputs = [stream("stale")];
    const { notebook, failure, peakMb } = await executeNotebook(input, { cwd });
    expect(failure).toBe("cell [2], line 3: RangeError: two lines");
    expect(notebook.cells.map((cell) => cell.execution_count)).toEqual([1, undefined, 2, undefined]);
    expect(notebook.cells[2].outputs).toMatchObject([stream("1\n2\n"), { output_type: "error", ename: "RangeError" }]);
    expect(notebook.cells[3].outputs).toBeUndefined();
    expect(peakMb).toBeGreaterThan(50);
  });

  test("reports a kernel that dies", async () => {
    const { failure } = await executeNotebook(notebookOf("process.exit(5);"), { cwd });
    expect(failure).toBe("cell [1]: KernelDied: the kernel exited with code 5");
  });
});
