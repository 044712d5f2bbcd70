import { spawnSync } from "node:child_process";
import { cpSync, existsSync, readFileSync, rmSync, symlinkSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { expect, test } from "vitest";
import { nodeProblem } from "./install.mjs";
import { PACKAGE_ROOT } from "./paths";
import { scratchFolder } from "./scratch.fixture";

test("a Node that cannot require an ES module is refused by name", () => {
  for (const version of ["20.19.0", "22.12.0", "24.0.1"]) expect(nodeProblem(version)).toBeUndefined();
  for (const version of ["18.20.4", "20.18.3", "21.7.0", "22.11.0"]) expect(nodeProblem(version)).toContain(version);
});

test("the build follows its sources, and writes types that a cell's compiler reads", () => {
  const project = scratchFolder({
    "package.json": "{}",
    "kernel/cli/main.ts": "export {};",
    "kernel/page.css": "",
    "lib/old.ts": "export {};",
    "lib/zeros.ts": "export const zeros = new Float64Array(3);",
  });
  for (const file of ["prepare", "compile", "tools"]
    .map((name) => `kernel/setup/${name}.mjs`)
    .concat("tsconfig.json")) {
    cpSync(join(PACKAGE_ROOT, file), join(project, file));
  }
  symlinkSync(join(PACKAGE_ROOT, "node_modules"), join(project, "node_modules"), "junction");
  const build = () => spawnSync(process.execPath, [join(project, "kernel/setup/prepare.mjs")], { encoding: "utf8" });
  const built = (file) => existsSync(join(project, "dist", file));

  expect(build()).toMatchObject({ status: 0, stderr: "Building...\n" });
  expect(readFileSync(join(project, "dist/lib/zeros.d.ts"), "utf8")).toBe(
    "export declare const zeros: Float64Array;\n",
  );
  expect(build()).toMatchObject({ status: 0, stderr: "" });

  rmSync(join(project, "lib/old.ts"));
  rmSync(join(project, "dist/lib/zeros.js"));
  expect(build().status).toBe(0);
  expect(["lib/old.js", "lib/zeros.js", "kernel/page.css"].map(built)).toEqual([false, true, true]);

  writeFileSync(join(project, "lib/zeros.ts"), "export const zeros: string = 0;");
  for (const attempt of [build(), build()]) expect(attempt.status).not.toBe(0);
});
