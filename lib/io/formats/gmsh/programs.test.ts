// Gmsh and meshio themselves, as the judges of what is read and written.

import { execFileSync } from "node:child_process";
import { mkdtempSync, readFileSync, rmSync, writeFileSync } from "node:fs";
import { tmpdir } from "node:os";
import path from "node:path";
import { afterAll, describe, expect, it } from "vitest";
import { cubeMesh } from "../../../mesh/grid";
import { nameParts } from "../../../mesh/transform";
import { interpolate } from "../../../space/field";
import { lagrange } from "../../../space/space";
import { readMesh } from "../../read";
import { writeMesh } from "../../write";
import { lacksGmsh, lacksMeshio, runPython } from "../programs.fixture";

const cwd = mkdtempSync(path.join(tmpdir(), "gmsh "));
afterAll(() => rmSync(cwd, { recursive: true }));

// Two regions overlap, and some cells are in neither.
const mesh = nameParts(cubeMesh(2), {
  regions: { left: "x < 0.5", low: "y < 0.5" },
  boundaries: { 'the "inlet"': "x == 0" },
});
writeFileSync(
  path.join(cwd, "ours.msh"),
  writeMesh(mesh, "gmsh", { u: interpolate(lagrange(mesh, 2), "x*y + z") }).bytes,
);

describe.skipIf(lacksGmsh())("Gmsh", () => {
  function run(output: string, ...options: string[]) {
    execFileSync("gmsh", [...options, "-v", "1", "-o", output], { cwd });
    return readMesh(readFileSync(path.join(cwd, output)));
  }

  it("opens what we write", () => {
    const found = run("again.msh", "ours.msh", "-save", "-save_all").mesh;
    expect([found.cellCount, found.curved, found.regions.get("left").length]).toEqual([48, undefined, 24]);
    expect([...found.boundaries.keys()]).toEqual(["the 'inlet'"]);
  });

  it.each([
    "box.msh -format msh22 -bin",
    "box.msh -format msh22 -save_parametric",
    "box.msh -format msh40",
    "box.msh -format msh41 -bin -save_parametric -part 2",
    "box.mesh",
  ])("writes straight tetrahedra of ten nodes to %s", (line) => {
    const geometry =
      "Point(1) = {0,0,0}; Extrude{1,0,0}{Point{1};} Extrude{0,1,0}{Curve{1};} Extrude{0,0,1}{Surface{5};}";
    writeFileSync(path.join(cwd, "box.geo"), `${geometry} Physical Volume(4) = {1}; Mesh.MeshSizeMin = 1;\n`);
    const [output, ...options] = line.split(" ");
    const found = run(output, "box.geo", "-3", "-order", "2", ...options);
    expect([found.degree, found.mesh.dim, found.mesh.curved]).toEqual([2, 3, undefined]);
    expect([...found.mesh.regions.values()].map(({ length }) => length)).toEqual([found.mesh.cellCount]);
  });
});

it.skipIf(lacksMeshio())("meshio opens what we write", () => {
  const script = `import meshio
m = meshio.read("ours.msh", "gmsh")
p, t = m.points, m.cells_dict["tetra10"]
print(len(t), abs(m.point_data["u"] - p[:,0]*p[:,1] - p[:,2]).max(), abs(p[t[:,1]] + p[t[:,3]] - 2*p[t[:,8]]).max())
print(sum(map(len, m.cell_sets["low"])))`;
  const printed = runPython(script, cwd);
  expect(printed.trim().split(/\s+/).map(Number)).toEqual([48, 0, 0, 24]);
});
