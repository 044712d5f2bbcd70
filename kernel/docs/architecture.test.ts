import { readdirSync, readFileSync } from "node:fs";
import { builtinModules } from "node:module";
import { join, posix } from "node:path";
import ts from "typescript";
import { expect, it } from "vitest";
import { PACKAGE_ROOT } from "../setup/paths";
import { filesIn } from "../setup/tools.mjs";

const read = (file) => readFileSync(join(PACKAGE_ROOT, file), "utf8");

/** The folders in the table under a heading of docs/architecture.md, from the top. */
function documented(top) {
  const section = read("docs/architecture.md").split(`## ${top}/\n`)[1].split("\n## ")[0];
  return Array.from(section.matchAll(/^\| `(\w+)\/`/gm), ([, folder]) => folder);
}

const imports = filesIn("lib")
  .filter((file) => /(?<!\.test|\.fixture)\.ts$/.test(file) && !file.startsWith("lib/bench/"))
  .flatMap((file) =>
    ts.preProcessFile(read(file), true, true).importedFiles.map(({ fileName }) => ({
      file,
      target: fileName.startsWith(".") ? posix.join(posix.dirname(file), fileName) : fileName,
    })),
  );

it.each(["lib", "kernel"])("describes every folder of %s", (top) => {
  const folders = readdirSync(join(PACKAGE_ROOT, top), { withFileTypes: true }).filter((entry) => entry.isDirectory());
  expect(documented(top).sort()).toEqual(folders.map(({ name }) => name).sort());
});

it("lets a folder of lib import only from those above it", () => {
  const order = documented("lib");
  const rank = (path) => (order.includes(path.split("/")[1]) ? order.indexOf(path.split("/")[1]) : order.length);
  const inner = imports.filter(({ target }) => /^lib(\/|$)/.test(target));
  expect(inner.length).toBeGreaterThan(500);
  expect(inner.filter(({ file, target }) => rank(target) > rank(file))).toEqual([]);
});

it("keeps the kernel and Node's modules out of lib", () => {
  expect(imports.filter(({ target }) => /^(kernel|node:)/.test(target) || builtinModules.includes(target))).toEqual([]);
});
