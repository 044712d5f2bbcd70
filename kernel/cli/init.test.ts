import { appendFileSync, existsSync, readdirSync, readFileSync, rmSync, symlinkSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { expect, test } from "vitest";
import { scratchFolder, superconv } from "../setup/scratch.fixture";

test("init writes pairs that are in step, and later only what is missing", () => {
  const home = scratchFolder();
  const at = (name) => join(home, "my work", name);
  expect(superconv(home, "init", "my work")).toMatchObject({
    status: 0,
    stdout: expect.stringContaining('superconv lab "my work"'),
  });
  expect(superconv(home, "sync", "--check", "my work").status).toBe(0);

  appendFileSync(at("src/start-here.ts"), "\n// %%\nconst mine = 1;\n");
  writeFileSync(at("meshes/bracket.msh"), "mine");
  writeFileSync(at("papers/01-ppr.ipynb"), "{ broken");
  for (const name of ["papers/src/01-ppr.ts", "which-recovery.ipynb"]) rmSync(at(name));
  const mine = ["src/start-here.ts", "papers/01-ppr.ipynb", "meshes/bracket.msh"];
  const before = mine.map((name) => readFileSync(at(name), "utf8"));

  const { status, stdout } = superconv(home, "init", "my work");
  expect(status).toBe(0);
  expect(stdout).toMatch(/^Wrote 1 file .*\nKept \d+ files with this .*\nKept 3 files with other/);
  for (const name of [...mine, "papers/src/01-ppr.ts"]) expect(stdout).toContain(join(name));
  expect(mine.map((name) => readFileSync(at(name), "utf8"))).toEqual(before);
  expect(["which-recovery.ipynb", "papers/src/01-ppr.ts"].map((name) => existsSync(at(name)))).toEqual([true, false]);
});

test.skipIf(process.platform === "win32")("init does not write through a link that leads nowhere", () => {
  const home = scratchFolder();
  symlinkSync("elsewhere", join(home, "start-here.ipynb"));
  expect(superconv(home, "init", ".").stdout).toContain("start-here.ipynb");
  expect(existsSync(join(home, "elsewhere"))).toBe(false);
});

test("init writes nothing where a file stands in a folder's place, or without a folder", () => {
  const home = scratchFolder({ course: "mine" });
  for (const folder of [".", "course", "course/below"]) {
    const refusal = { status: 1, stderr: expect.stringContaining("course is not a folder") };
    expect(superconv(home, "init", folder)).toMatchObject(refusal);
  }
  expect(superconv(home, "init").status).toBe(2);
  expect(readdirSync(home)).toEqual(["course"]);
});
