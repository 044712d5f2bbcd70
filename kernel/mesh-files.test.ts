import { spawnSync } from "node:child_process";
import { readdirSync, readFileSync, truncateSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { afterEach, expect, test, vi } from "vitest";
import { interpolate, lagrange, squareMesh } from "../lib";
import { loadMesh, saveMesh } from "./mesh-files";
import { PACKAGE_ROOT } from "./setup/paths";
import { scratchFolder } from "./setup/scratch.fixture";

const mesh = squareMesh(3);
const u = interpolate(lagrange(mesh, 1), "x + y/3");
afterEach(() => vi.restoreAllMocks());

test.each(["a.vtu", "a.MSH", "a.Csv"])("%s is read as it was saved", (name) => {
  vi.spyOn(console, "warn").mockImplementation(() => {});
  const folder = scratchFolder();
  saveMesh(mesh, join(folder, name), { u });
  expect(loadMesh(join(folder, name)).field("u").values).toEqual(u.values);
  expect(readdirSync(folder)).toEqual([name]);
});

test("notes are warnings that name the file", () => {
  const warn = vi.spyOn(console, "warn").mockImplementation(() => {});
  const path = join(scratchFolder({ "a.obj": "v 0 0 0\nv 1 0 0\nv 0 1 0\nv 5 5 0\nf 1 2 3\n" }), "a.obj");
  const file = loadMesh(path);
  expect(warn.mock.calls).toEqual([[`warning: ${path}: ${file.notes[0]}`]]);
  saveMesh(file, `${path}.vtu`, { "\x1b[2J": interpolate(lagrange(file.mesh, 3), "x") });
  expect(warn.mock.calls[1][0]).toContain(String.raw`a.obj.vtu: took "\u001b[2J", of degree 3`);
});

test("errors name the file, and a failed write keeps the old one", () => {
  const folder = scratchFolder({ "old.vtu": "old", "dir.vtu/a": "" });
  const at = (name) => join(folder, name);
  expect(() => loadMesh(at("none.msh"))).toThrow(`${at("none.msh")}: there is no such file`);
  expect(() => loadMesh(folder)).toThrow(`${folder}: it is a folder`);
  expect(() => loadMesh(at("old.vtu"), { maxBytes: 2 })).toThrow(/old.vtu: it has 3 bytes, and the limit is 2/);
  expect(() => saveMesh(mesh, at("a.stl"))).toThrow(/a.stl: the extension .* use .vtu or .msh or .csv/);
  expect(() => saveMesh(mesh, at("no/a.vtu"))).toThrow(/there is no folder/);
  expect(() => saveMesh(mesh, at("dir.vtu"))).toThrow(/it is a folder/);
  expect(() => saveMesh(mesh, at("old.vtu"), { eta: [1] })).toThrow(/old.vtu: "eta" must be a Field/);
  expect(readFileSync(at("old.vtu"), "utf8")).toBe("old");
});

test.skipIf(process.platform === "win32")(
  "a huge file is refused unread, and a pipe is read to its end or its limit",
  () => {
    const cwd = scratchFolder();
    writeFileSync(join(cwd, "huge.vtu"), "");
    truncateSync(join(cwd, "huge.vtu"), 1e11);
    expect(() => loadMesh(join(cwd, "huge.vtu"))).toThrow(/100,000,000,000 bytes/);
    saveMesh(squareMesh(200), join(cwd, "a.msh"));
    const main = join(PACKAGE_ROOT, "dist", "kernel", "cli", "main.js");
    const piped = (...words) =>
      spawnSync("sh", ["-c", 'cat a.msh | "$@"', "sh", process.execPath, main, "info", "/dev/stdin", ...words], {
        cwd,
        encoding: "utf8",
      });
    expect(JSON.parse(piped("--json").stdout).cells).toBe(80_000);
    expect(piped("--max-bytes", "1e3").stderr).toMatch(/the limit is 1,000; raise --max-bytes\n$/);
  },
);
