import { readFileSync } from "node:fs";
import { join } from "node:path";
import { expect, test } from "vitest";
import { icosphereMesh, interpolate, lagrange, readMesh, valueError } from "../../lib";
import { scratchFolder } from "../setup/scratch.fixture";
import { expectRefusal, jsonOf, put, twoMaterials } from "./files.fixture";

const cwd = scratchFolder();
put(cwd, "a.msh", twoMaterials, { old: interpolate(lagrange(twoMaterials, 1), "y") });
for (const times of [2, 3]) put(cwd, `ball${times}.msh`, icosphereMesh(times));
const rowsOf = (words, ...more) => jsonOf(cwd, "solve", "--mesh", ...words.split(" "), ...more).rows;
const saved = (name) => readMesh(readFileSync(join(cwd, name)));

test("named parts carry the data, and the output holds the input", () => {
  const [row] = rowsOf(
    "a.msh --by-region --out out.msh --neumann right=2 --diffusion r=4 --source all=0",
    ...["--dirichlet", "left side = s = 2; x == 0 ? s/2 : 7", "--reaction", "r = hypot(x, y); 0*r^2"],
  );
  const file = saved("out.msh");
  expect(valueError(file.field("u"), "x < 0.5 ? 1 + 2*x : 1.75 + x/2")).toBeLessThan(1e-10);
  expect(row.estimator).toBeLessThan(1e-10);
  expect([file.fields, file.cellFields, file.mesh.boundaries.size]).toEqual([
    ["old", "u", "gradient"],
    ["indicator"],
    3,
  ]);
});

test("a formula without a name holds on the rest of the boundary", () => {
  rowsOf("a.msh --dirichlet top=1 --neumann y==0?-1:0 --out rest.msh");
  expect(valueError(saved("rest.msh").field("u"), "y")).toBeLessThan(1e-10);
});

test("levels refine the file, and an exact solution holds across materials", () => {
  const [coarse, fine] = rowsOf("a.msh --levels 2 --exact exp(x)*sin(y) --diffusion r=10 --reaction r=3");
  expect(fine.cells).toBe(512);
  expect(Math.log2(coarse.l2 / fine.l2)).toBeCloseTo(2, 1);
  const rows = rowsOf("a.msh --source r=1 --dirichlet top=0 --adapt --levels 3 --out fine.msh");
  expect(saved("fine.msh").mesh.cellCount).toBe(rows[2].cells);
});

test.skipIf(process.platform === "win32")("a file is found even if its name is a pattern", () => {
  put(cwd, "regular:3", twoMaterials);
  expect(rowsOf("regular:3 --source 1")[0].cells).toBe(128);
});

test("a surface needs no description", () => {
  const [[coarse], [fine]] = [2, 3].map((times) => rowsOf(`ball${times}.msh --exact 1+x*y`));
  expect(Math.log2(coarse.l2 / fine.l2)).toBeCloseTo(2, 0);
  expect(Math.log2(coarse.h1 / fine.h1)).toBeCloseTo(1, 1);
  rowsOf("ball3.msh --source 2*z --out z.msh");
  expect(valueError(saved("z.msh").field("u"), "z")).toBeLessThan(0.02);
});

test("eigenpairs of the sphere and of the square", () => {
  const [{ eigenvalues }] = rowsOf("ball3.msh --eigenpairs 4 --out modes.msh");
  expect(eigenvalues).toEqual([0, 2, 2, 2].map((value) => expect.closeTo(value, 1)));
  expect(saved("modes.msh").fields).toEqual(["mode_1", "mode_2", "mode_3", "mode_4"]);
  const first = (words) => rowsOf(`${words} --eigenpairs 1 --degree 2`)[0].eigenvalues[0] / Math.PI ** 2;
  expect(first("regular:8 --out modes.html")).toBeCloseTo(2, 2);
  expect(first("a.msh --dirichlet top=0 --diffusion all=2")).toBeCloseTo(0.5, 4);
});

test.each([
  ["C:\\meshes\\a.msh --source 1", 1, /a.msh: there is no such file/],
  ["a.msh --dirichlet rihgt=0", 1, /a.msh: --dirichlet: unknown boundary "rihgt"; did you mean "right"/],
  ["a.msh --dirichlet r=0", 1, /takes a boundary, and "r" is one of the regions/],
  ["a.msh --source r=sni(x)", 1, /did you mean "sin"/],
  ["a.msh --source 1 --source 2", 2, /given twice without a name/],
  ["a.msh --dirichlet top=0 --neumann top=1", 2, /has both/],
  ["a.msh --eigenpairs 2 --source 1", 2, /takes no --source/],
  ["ball2.msh --dirichlet 0", 1, /the surface is closed/],
  ["ball2.msh --source 1", 1, /must integrate to zero/],
])("--mesh %s gets one line", (words, code, message) => {
  expectRefusal(cwd, ["solve", "--mesh", ...words.split(" ")], code, message);
});
