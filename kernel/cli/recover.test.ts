import { readFileSync } from "node:fs";
import { join } from "node:path";
import { expect, test } from "vitest";
import {
  cubeMesh,
  discontinuous,
  icosphereMesh,
  interpolate,
  lagrange,
  mapMesh,
  readMesh,
  squareMesh,
} from "../../lib";
import { scratchFolder, superconv } from "../setup/scratch.fixture";
import { expectRefusal, jsonOf, put, twoMaterials } from "./files.fixture";
import { recoverAll } from "./recover-job";

const cwd = scratchFolder({ "empty.vtu": "", "one.obj": "v 0 0 0\nv 1 0 0\nv 0 1 0\nv 2 2 0\nf 1 2 3\n" });
const U = "x^2 - 3*x*y + y*z";
const largestGap = (rows, wanted) =>
  rows.reduce((gap, row, v) => Math.max(gap, ...wanted(v).map((entry, k) => Math.abs(entry - row[k]))), 0);
const space = lagrange(twoMaterials, 1);
put(cwd, "a.msh", twoMaterials, {
  kink: interpolate(space, "x < 0.5 ? x : 0.5 + 4*(x - 0.5) + (x - 0.5)^2"),
  wind: interpolate(space, "[x*y, y^2]"),
  k: new Float64Array(128),
});

test.each([
  ["second-order triangles", lagrange(squareMesh(4), 2)],
  ["quadrilaterals", lagrange(mapMesh(squareMesh(5, "quadrilateral"), "[x + x*y/4, y + x^2/5]"), 1)],
  ["tetrahedra", lagrange(cubeMesh(3), 1)],
])("a quadratic's gradient and Hessian are exact at the vertices of %s", (_, on) => {
  put(cwd, "u.vtu", on.mesh, { u: interpolate(on, U) });
  const { points, gradient, hessian } = jsonOf(cwd, "recover", "u.vtu", "--hessian");
  const s = on.mesh.dim - 2;
  expect([points.length, gradient.length, hessian.length]).toEqual(Array(3).fill(on.mesh.vertexCount));
  const exact = points.map(([x, y, z]) => [2 * x - 3 * y, z - 3 * x, s * y]);
  expect(largestGap(gradient, (v) => exact[v])).toBeLessThan(1e-9);
  expect(largestGap(hessian, () => [2, -3, 0, -3, 0, s, 0, s, 0])).toBeLessThan(1e-8);
});

test("on the sphere, the Hessian of z tends to -z times the tangential projection", () => {
  const [coarse, fine] = [3, 4].map((times) => {
    const mesh = icosphereMesh(times);
    const { hessian } = recoverAll(interpolate(lagrange(mesh, 1), "z"), {
      method: "pppr",
      byRegion: false,
      hessian: true,
    });
    return hessian.values.reduce((gap, value, p) => {
      const [n, i, j] = [mesh.vertex(Math.floor(p / 9)), Math.floor(p / 3) % 3, p % 3];
      return Math.max(gap, Math.abs(value + n[2] * (Number(i === j) - n[i] * n[j])));
    }, 0);
  });
  expect(fine).toBeLessThan(Math.min(0.02, coarse / 1.8));
});

test("by region, each side of a kink has its own exact derivatives", () => {
  const { points, gradient, regions } = jsonOf(cwd, "recover", "a.msh", "--field", "kink", "--by-region", "--hessian");
  const [soft, hard] = ["soft part", "r"].map((name) => regions.find((region) => region.name === name));
  expect([soft.vertices.length, gradient.length]).toEqual([45, 81]);
  expect(largestGap(soft.gradient, () => [1, 0, 0])).toBeLessThan(1e-10);
  expect(largestGap(hard.gradient, (k) => [3 + 2 * points[hard.vertices[k]][0], 0, 0])).toBeLessThan(1e-10);
  expect(largestGap(hard.hessian, () => [2, 0, 0, 0, 0, 0, 0, 0, 0])).toBeLessThan(1e-9);
});

test("a vector field is recovered whole or by component", () => {
  const [whole, first, second] = [[], ["--component", "0"], ["--component", "1"]].map((words) =>
    jsonOf(cwd, "recover", "a.msh", "--field", "wind", ...words),
  );
  expect(largestGap(whole.gradient, (v) => [...first.gradient[v], ...second.gradient[v], 0, 0, 0])).toBeLessThan(1e-12);
  expect(whole.estimator).toBeCloseTo(Math.hypot(first.estimator, second.estimator), 12);
});

test("a discontinuous field is recovered, with a warning", () => {
  const u = interpolate(discontinuous(twoMaterials, 1), "2*x");
  u.values[0] += 1e-3;
  put(cwd, "dg.msh", twoMaterials, { u });
  const { gradient, notes } = jsonOf(cwd, "recover", "dg.msh", "--hessian");
  expect(largestGap(gradient, () => [2, 0, 0])).toBeLessThan(0.05);
  expect(notes.join()).toMatch(/jumps between cells/);
});

test("the output may be the input, which keeps all that it held and survives a failure", () => {
  put(cwd, "own.msh", twoMaterials, { t: interpolate(space, "y") });
  const bytes = () => readFileSync(join(cwd, "own.msh"));
  const before = bytes();
  expectRefusal(cwd, ["recover", "own.msh", "--expr", "1/x", "--out", "own.msh"], 1, /own.msh: .*Infinity/);
  expect(bytes()).toEqual(before);
  const { stdout } = superconv(cwd, ..."recover own.msh --expr x*y --hessian --out own.msh --out r.HTML".split(" "));
  expect(stdout).toMatch(/estimator.*written +own.msh, r.HTML/s);
  const file = readMesh(bytes());
  expect([file.fields, file.cellFields]).toEqual([["t", "expr", "gradient", "hessian"], ["indicator"]]);
  expect([file.mesh.regions.size, file.mesh.boundaries.size]).toEqual([3, 3]);
  expect(readFileSync(join(cwd, "r.HTML"), "utf8")).toContain("Recovered Hessian");
});

test.each([
  ["", 2, /name a mesh file/],
  ["a.msh --field kink --expr x", 2, /not both/],
  ["a.msh --method prp", 2, /did you mean "ppr"/],
  ["empty.vtu --out a.txt", 1, /a.txt: the extension/],
  ["empty.vtu --out no/a.vtu", 1, /there is no folder no/],
  ["empty.vtu", 1, /empty.vtu: it is empty/],
  ["a.msh", 1, /a.msh: it has the fields "kink", "wind"; choose one with --field/],
  ["a.msh --field wnid", 1, /did you mean "wind"/],
  ["a.msh --field k", 1, /one value in each cell/],
  ["a.msh --field wind --hessian", 1, /add --component/],
  ["a.msh --field wind --component 3", 1, /no --component 3/],
  ["a.msh --max-count 5", 1, /raise --max-count/],
  ["one.obj", 1, /give a formula with --expr/],
  ["one.obj --expr x", 1, /one.obj: .*too small for a fit/],
  ["one.obj --expr x --by-region", 1, /names no regions/],
])("recover %s gets one line", (words, code, message) => {
  expectRefusal(cwd, ["recover", ...words.split(" ").filter(Boolean)], code, message);
});
