import { expect, test } from "vitest";
import { interpolate, lagrange, nameParts } from "../../lib";
import { scratchFolder, superconv } from "../setup/scratch.fixture";
import { withFlags } from "./file-options";
import { jsonOf, put, twoMaterials } from "./files.fixture";

const cwd = scratchFolder({
  "fan.obj": "v 0 0 0\nv 1 0 0\nv 0 1 0\nv 0 0 1\nv 0 -1 0\nf 1 2 3\nf 1 2 4\nf 1 2 5\n",
  "mixed.obj": "v 0 0 0\nv 1 0 0\nv 1 1 0\nv 0 1 0\nv 2 0 0\nf 1 2 3 4\nf 2 5 3\n",
  "commas.csv": "x;y;u\n0;0;1,500\n1;0;2,250\n0;1;3.5\n",
  "gap.csv": "x,y,u\n0,0,1\n1,0,nan\n0,1,3\n",
});

test("info gives the sizes of the mesh and of its parts, and the ranges of its fields", () => {
  const u = interpolate(lagrange(twoMaterials, 2), "x - 2*y");
  put(cwd, "a.msh", twoMaterials, { u, k: new Float64Array(128).fill(3) });
  expect(jsonOf(cwd, "info", "a.msh")).toMatchObject({
    ...{ vertices: 81, cells: 128, measure: expect.closeTo(1, 12), fields: ["u"], cell_fields: ["k"] },
    ...{ format: "gmsh", shape: "triangle", order: 2, dimension: 2, ranges: { u: { min: -2, max: 1 } } },
    regions: expect.arrayContaining([{ name: "soft part", cells: 64, measure: expect.closeTo(0.5, 12) }]),
    boundaries: expect.arrayContaining([{ name: "top", facets: 8 }]),
  });
  expect(superconv(cwd, "info", "a.msh").stdout).toMatch(/u +-2 to 1\n.*left side +8 edges/s);
});

test("info takes a branching surface, mixed cells and a field with a gap", () => {
  expect(jsonOf(cwd, "info", "fan.obj")).toMatchObject({ cells: 3, measure: expect.closeTo(1.5), space_dimension: 3 });
  expect(jsonOf(cwd, "info", "mixed.obj")).toMatchObject({ cells: 2, notes: [expect.stringMatching(/^cut 1 cell/)] });
  expect(jsonOf(cwd, "info", "gap.csv").ranges.u).toEqual({ components: 1, min: 1, max: 3, missing: 1 });
});

test("names from a file send nothing to the terminal", () => {
  const name = "a\x9b2J\u202e\u{e0041}b";
  const mesh = nameParts(twoMaterials, { regions: { [name]: "x < 0.5" } });
  put(cwd, "names.vtu", mesh, { [name]: interpolate(lagrange(mesh, 1), "x") });
  const { fields } = jsonOf(cwd, "info", "names.vtu");
  expect(fields[0]).toContain("\u202e\u{e0041}");
  for (const words of ["info", "info --json", "recover", "recover --field no", "solve --source no=1 --mesh"]) {
    const { stdout, stderr } = superconv(cwd, ...words.split(" "), "names.vtu");
    expect(`${stdout}${stderr}`.replaceAll("\n", "")).toMatch(/^[ -~]+$/);
  }
});

test("the library's options are spelt as flags, but not in what is quoted from a file", () => {
  expect(withFlags('with "maxBytes" it is large; raise maxExpandedBytes')).toBe(
    'with "maxBytes" it is large; raise --max-expanded-bytes',
  );
  expect(withFlags("the option merge joins them")).toBe("--merge yes joins them");
  expect(superconv(cwd, "info", "commas.csv").stderr).toMatch(/set --decimal comma or --decimal point\n$/);
  expect(jsonOf(cwd, "info", "gap.csv", "--columns", "x,y,t", "--format", "csv").fields).toEqual(["t"]);
});
