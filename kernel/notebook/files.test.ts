import * as fs from "node:fs";
import { join } from "node:path";
import { expect, test } from "vitest";
import { scratchFolder } from "../setup/scratch.fixture";
import { writeAtomically } from "./files";

test("a file is replaced, not written into, and keeps its mode", () => {
  const folder = scratchFolder({ a: "old" });
  const path = join(folder, "a");
  fs.chmodSync(path, 0o640);
  const { mode } = fs.statSync(path);
  const reader = fs.openSync(path, "r");
  writeAtomically(path, "new");
  expect([fs.readFileSync(reader, "utf8"), fs.readFileSync(path, "utf8")]).toEqual(["old", "new"]);
  fs.closeSync(reader);
  expect(fs.statSync(path).mode).toBe(mode);
  expect(fs.readdirSync(folder)).toEqual(["a"]);
});

test("a link stays a link, whether or not its target exists", () => {
  const folder = scratchFolder({ "sub/present": "old" });
  for (const name of ["present", "absent"]) {
    fs.symlinkSync(join("sub", name), join(folder, name));
    writeAtomically(join(folder, name), "new");
    expect(fs.lstatSync(join(folder, name)).isSymbolicLink()).toBe(true);
    expect(fs.readFileSync(join(folder, "sub", name), "utf8")).toBe("new");
  }
});

test("a write that fails leaves the old file and nothing else", () => {
  const folder = scratchFolder({ a: "old" });
  expect(() => writeAtomically(join(folder, "a"), undefined)).toThrow();
  expect(() => writeAtomically(folder, "text")).toThrow("is a folder");
  expect(fs.readFileSync(join(folder, "a"), "utf8")).toBe("old");
  expect(fs.readdirSync(folder)).toEqual(["a"]);
});
