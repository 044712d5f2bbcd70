import { mkdtempSync, rmSync, writeFileSync } from "node:fs";
import { tmpdir } from "node:os";
import { join } from "node:path";
import fc from "fast-check";
import { describe, expect, it } from "vitest";
import { squareMesh } from "../../../mesh/grid";
import type { DataArray, MeshContents } from "../../contents";
import { asMeshFile } from "../../mesh-file";
import { expectSameFile, expectToSurviveDamage, meshFiles } from "../../meshes.fixture";
import { readMesh } from "../../read";
import { writeMesh } from "../../write";
import { lacksMeshio, runPython } from "../programs.fixture";
import { writeVtu } from "./write-vtu";

const base = asMeshFile(squareMesh(1)).contents;
const array = (name: string, values: number[], more: Partial<DataArray> = {}): DataArray => ({
  name,
  components: 1,
  values: Float64Array.from(values),
  type: "float64",
  ...more,
});
const bytesWith = (more: Partial<MeshContents>) => Buffer.concat(writeVtu({ ...base, ...more }).parts);
const full: Partial<MeshContents> = {
  nodeData: [
    array("u", [1, 2, 3, NaN], { step: 0, time: 0.5 }),
    array("u", [5, 6, 7, 8], { step: 4, time: 2 }),
    array("<a \"b\" & 'é'>\n", [1, 2, 3, -(2 ** 40)], { type: "int64" }),
  ],
  cellData: [array("gmsh:physical", [1, 2], { type: "uint8" })],
  globalData: [array("TimeValue", [0.25], { type: "float32" })],
  groups: [
    { name: "a:b", dim: 2, tag: 9, cells: Int32Array.of(0, 1) },
    { name: "second", dim: 2, cells: Int32Array.of(1) },
    { name: "empty", dim: 1, cells: Int32Array.of() },
  ],
  nodeTags: Float64Array.of(10, 20, 30, 2 ** 40),
  cellTags: Float64Array.of(7, 3),
};

describe("writing VTU", () => {
  it("gives the same file when read, and the same bytes when written again", () => {
    const property = fc.property(meshFiles, (file) => {
      const { bytes } = writeMesh(file, "vtu");
      expectSameFile(readMesh(bytes), file);
      expect(Buffer.compare(writeMesh(readMesh(bytes), "vtu").bytes, bytes)).toBe(0);
    });
    fc.assert(property, { seed: 2005, numRuns: 25 });
  });

  it("keeps types, series, tags, global data, names and overlapping groups", () => {
    expect(readMesh(bytesWith(full)).contents).toEqual({ ...base, ...full });
    expectToSurviveDamage(bytesWith(full));
  });

  it("makes no groups out of labels that gave none", () => {
    expect(readMesh(bytesWith({ cellData: full.cellData })).contents.groups).toEqual([]);
  });

  it("keeps a name that an array of the nodes shares with one of the cells", () => {
    const arrays = { nodeData: [array("vtkGhostType", [0, 0, 0, 0])], cellData: [array("vtkGhostType", [0, 0])] };
    expect(readMesh(bytesWith(arrays)).contents).toMatchObject(arrays);
  });

  it("widens a type that is too narrow, and says when it changes a name", () => {
    const cellData = [array("mesh:group", [1, 300], { type: "uint8" }), array("a\0", [0.1, 1], { type: "float32" })];
    expect(writeVtu({ ...base, cellData }).notes).toHaveLength(2);
    expect(readMesh(bytesWith({ cellData })).contents.cellData).toEqual([
      array("mesh_group", [1, 300]),
      array("a_", [0.1, 1]),
    ]);
  });

  it.skipIf(lacksMeshio())("is opened by meshio", () => {
    const folder = mkdtempSync(join(tmpdir(), "vtu-"));
    try {
      writeFileSync(join(folder, "a.vtu"), bytesWith(full));
      const script =
        "import json, meshio; m = meshio.read('a.vtu'); print(json.dumps([m.cells[0].data.ravel().tolist(), m.point_data['u@4'].tolist(), m.cell_data['mesh:group'][0].tolist()]))";
      const printed = runPython(script, folder);
      expect(JSON.parse(printed)).toEqual([[...base.nodes], [5, 6, 7, 8], [1, 2]]);
    } finally {
      rmSync(folder, { recursive: true });
    }
  });
});
