// For the tests of the commands that read mesh files.
import { writeFileSync } from "node:fs";
import { join } from "node:path";
import { expect } from "vitest";
import { type Mesh, type MeshFile, type NamedFields, nameParts, squareMesh, writeMesh } from "../../lib";
import { superconv } from "../setup/scratch.fixture";

/** The unit square of two materials, with three named sides. */
export const twoMaterials = nameParts(squareMesh(8), {
  regions: { "soft part": "x < 0.5", r: "x > 0.5", all: "x > -1" },
  boundaries: { "left side": "x == 0", right: "x == 1", top: "y == 1" },
});

/** Writes a file into `cwd`: as VTU if its name says so, and else for Gmsh. */
export function put(cwd: string, name: string, source: Mesh | MeshFile, fields?: NamedFields): void {
  writeFileSync(join(cwd, name), writeMesh(source, name.endsWith(".vtu") ? "vtu" : "gmsh", fields).bytes);
}

/** What a command that succeeds prints with `--json`. */
export function jsonOf(cwd: string, ...words: string[]): ReturnType<typeof JSON.parse> {
  const { status, stdout, stderr } = superconv(cwd, ...words, "--json");
  expect(status, stderr).toBe(0);
  return JSON.parse(stdout);
}

/** Expects a command to fail with one line. */
export function expectRefusal(cwd: string, words: string[], code: number, message: RegExp): void {
  const { status, stdout, stderr } = superconv(cwd, ...words);
  expect(stderr).toMatch(message);
  expect([status, stdout, stderr.trim().split("\n").length]).toEqual([code, "", 1]);
}
