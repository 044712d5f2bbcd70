import { readFileSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import fc from "fast-check";
import { expect, test } from "vitest";
import { scratchFolder } from "../setup/scratch.fixture";
import { formatNotebook } from "./ipynb";
import { findPairs, pairOf, readNotebook } from "./pairs";
import { refreshOutputs } from "./refresh";
import { checkPair, syncPair } from "./sync";

const SOURCE = '// %% [markdown]\n// # Title\n\n// %%\nconsole.log("a");\n\n// %%\nconsole.log("b");\n';
const read = (path) => readFileSync(path, "utf8");

function syncedPair(source = SOURCE) {
  const pair = pairOf(join(scratchFolder({ "src/a.ts": source }), "a.ipynb"));
  syncPair(pair);
  return pair;
}

function editNotebook(pair, change) {
  const notebook = readNotebook(pair.notebook);
  change(notebook.cells);
  writeFileSync(pair.notebook, formatNotebook(notebook));
}

test("no order of edits and syncs loses an edit", () => {
  const steps = fc.array(fc.constantFrom("source", "notebook", "sync"), { maxLength: 8 });
  const property = fc.property(steps, (list) => {
    const pair = syncedPair();
    const edits = [];
    const dirty = new Set();
    for (const [i, step] of [...list, "sync"].entries()) {
      const edit = `edit${i}();`;
      if (step === "source") writeFileSync(pair.source, `${read(pair.source)}\n// %%\n${edit}\n`);
      if (step === "notebook")
        editNotebook(pair, (cells) => cells.push({ cell_type: "code", source: edit, metadata: {} }));
      if (step !== "sync") {
        edits.push(edit);
        dirty.add(step);
        expect(() => checkPair(pair)).toThrow();
      } else if (dirty.size === 2) {
        expect(() => syncPair(pair)).toThrow("have both changed");
        for (const made of edits) expect(read(pair.source) + read(pair.notebook)).toContain(made);
      } else {
        syncPair(pair);
        dirty.clear();
        checkPair(pair);
        for (const made of edits) for (const side of Object.values(pair)) expect(read(side)).toContain(made);
        expect(syncPair(pair)).toEqual([]);
      }
    }
  });
  fc.assert(property, { seed: 1, numRuns: 40 });
});

test("a notebook that was never synced is not overwritten, unless asked", () => {
  const other = formatNotebook({ cells: [{ cell_type: "code", source: "mine();", metadata: {} }], metadata: {} });
  const pair = pairOf(join(scratchFolder({ "src/a.ts": SOURCE, "a.ipynb": other }), "a.ipynb"));
  expect(() => syncPair(pair)).toThrow("have both changed");
  syncPair(pair, "notebook");
  expect(read(pair.source)).toBe("// %%\nmine();\n");
});

test("a broken notebook is kept, unless it is to be made again from its source", () => {
  const pair = syncedPair();
  const good = read(pair.notebook);
  writeFileSync(pair.notebook, "<<<<<<< HEAD\n");
  expect(() => syncPair(pair)).toThrow("merge conflict");
  expect(() => syncPair(pair, "notebook")).toThrow("merge conflict");
  syncPair(pair, "source");
  expect([read(pair.notebook), read(pair.source)]).toEqual([good, SOURCE]);
});

test("a picture pasted into a markdown cell survives an edit of the source", () => {
  const pair = syncedPair();
  const attachments = { "image.png": { "image/png": "AAAA" } };
  editNotebook(pair, (cells) => Object.assign(cells[0], { source: "![](attachment:image.png)", attachments }));
  syncPair(pair);
  writeFileSync(pair.source, read(pair.source).replace("![]", "See ![]"));
  syncPair(pair);
  expect(readNotebook(pair.notebook).cells[0]).toMatchObject({ source: "See ![](attachment:image.png)", attachments });
});

test("outputs are the same on every run, and stay with the cells that did not change", async () => {
  const pair = syncedPair(`${SOURCE}\n// %%\nimport { newDisplay } from "tslab";\nnewDisplay().text("c");\n`);
  expect([await refreshOutputs(pair), await refreshOutputs(pair)]).toEqual([true, false]);
  writeFileSync(pair.source, read(pair.source).replace('console.log("a")', "// %%\nthrow 1"));
  syncPair(pair);
  const outputs = readNotebook(pair.notebook).cells.map((cell) => cell.outputs?.length);
  expect(outputs).toEqual([undefined, 0, 0, 1, 1]);

  const before = read(pair.notebook);
  await expect(refreshOutputs(pair)).rejects.toThrow("cell [1]: Error: 1");
  expect(read(pair.notebook)).toBe(before);
});

test("a save during a run is kept", async () => {
  const pair = syncedPair();
  const onOutput = () => editNotebook(pair, (cells) => Object.assign(cells[0], { source: "Saved meanwhile" }));
  await expect(refreshOutputs(pair, { onOutput })).rejects.toThrow("was saved while it ran");
  expect(read(pair.notebook)).toContain("Saved meanwhile");
});

test("a notebook over 1 MB fails the check", () => {
  expect(() => checkPair(syncedPair(`// %%\n// ${"x".repeat(1e6)}\n`))).toThrow("over the limit");
});

test("only scripts with cells in a folder src are taken for sources", () => {
  const files = ["src/a.ts", "deep/src/b.ts", "loose.ts", "node_modules/p/src/c.ts", ".hidden/src/d.ts"];
  const folder = scratchFolder({ ...Object.fromEntries(files.map((file) => [file, SOURCE])), "src/plain.ts": "1;" });
  expect(findPairs(folder).map((pair) => pair.notebook)).toEqual([
    join(folder, "deep/b.ipynb"),
    join(folder, "a.ipynb"),
  ]);
});
