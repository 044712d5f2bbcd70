// Users keep the files that we write, so what we add to VTU and to Gmsh's format must stay readable. These two files are
// as the first release writes them. Never change them: if a writer changes, add its file beside them.
import { expect, test } from "vitest";
import { readMesh } from "./read";

const VTU = `<?xml version="1.0" encoding="UTF-8"?>
<VTKFile type="UnstructuredGrid" version="1.0" byte_order="LittleEndian" header_type="UInt64">
<UnstructuredGrid>
<FieldData>
<DataArray type="Float64" Name="energy" NumberOfTuples="2" format="binary">
EAAAAAAAAAAAAAAAAAD4PwAAAAAAAARA
</DataArray>
<DataArray type="Float64" Name="mesh:step:node:u@0" NumberOfTuples="2" format="binary">
EAAAAAAAAAAAAAAAAAAAAAAAAAAAAOA/
</DataArray>
<DataArray type="Float64" Name="mesh:step:node:u@4" NumberOfTuples="2" format="binary">
EAAAAAAAAAAAAAAAAAAQQAAAAAAAAABA
</DataArray>
<DataArray type="Float64" Name="mesh:step:cell:the &#34;error&#34;" NumberOfTuples="2" format="binary">
EAAAAAAAAAAAAAAAAAAQQAAAAAAAAABA
</DataArray>
<DataArray type="Int32" Name="mesh:group:1:3:in:let" NumberOfTuples="1" format="binary">
BAAAAAAAAAADAAAA
</DataArray>
<DataArray type="Int32" Name="mesh:group:2:9:all &#34;steel&#34;" NumberOfTuples="2" format="binary">
CAAAAAAAAAABAAAAAgAAAA==
</DataArray>
<DataArray type="Int32" Name="mesh:group:2::upper" NumberOfTuples="1" format="binary">
BAAAAAAAAAACAAAA
</DataArray>
</FieldData>
<Piece NumberOfPoints="4" NumberOfCells="3">
<Points>
<DataArray type="Float64" Name="Points" NumberOfComponents="3" format="binary">
YAAAAAAAAAAAAAAAAAAAAAAAAAAAAAAAAAAAAAAAAAAAAAAAAADwPwAAAAAAAAAAAAAAAAAAAAAAAAAAAAAAAAAAAAAAAPA/AAAAAAAAAAAAAAAAAADwPwAAAAAAAPA/AAAAAAAAAAA=
</DataArray>
</Points>
<Cells>
<DataArray type="Int32" Name="connectivity" format="binary">
IAAAAAAAAAAAAAAAAQAAAAMAAAAAAAAAAwAAAAIAAAAAAAAAAQAAAA==
</DataArray>
<DataArray type="Int32" Name="offsets" format="binary">
DAAAAAAAAAADAAAABgAAAAgAAAA=
</DataArray>
<DataArray type="UInt8" Name="types" format="binary">
AwAAAAAAAAAFBQM=
</DataArray>
</Cells>
<PointData>
<DataArray type="Float64" Name="u@0" format="binary">
IAAAAAAAAAAAAAAAAADwPwAAAAAAAABAAAAAAAAACEAAAAAAAAAQQA==
</DataArray>
<DataArray type="Float64" Name="u@4" format="binary">
IAAAAAAAAAAAAAAAAAAUQAAAAAAAABhAAAAAAAAAHEAAAAAAAAAgQA==
</DataArray>
<DataArray type="Int32" Name="mesh:node_tag" format="binary">
EAAAAAAAAAAKAAAAFAAAAB4AAAAoAAAA
</DataArray>
</PointData>
<CellData>
<DataArray type="Float64" Name="the &#34;error&#34;" format="binary">
GAAAAAAAAAAAAAAAAADQPwAAAAAAAOg/AAAAAAAAAAA=
</DataArray>
<DataArray type="Int32" Name="mesh:cell_tag" format="binary">
DAAAAAAAAAAHAAAAAwAAAAUAAAA=
</DataArray>
<DataArray type="Int32" Name="mesh:group" format="binary">
DAAAAAAAAAABAAAAAgAAAAMAAAA=
</DataArray>
</CellData>
</Piece>
</UnstructuredGrid>
</VTKFile>
`;

const GMSH = String.raw`$MeshFormat
4.1 0 8
$EndMeshFormat
$PhysicalNames
3
1 3 "in:let"
2 9 "all 'steel'"
2 1 "upper"
$EndPhysicalNames
$FullNames
2
"all 'steel'"
"all \"steel\""
"the 'error'"
"the \"error\""
$EndFullNames
$Entities
0 1 2 0
1 0 0 0 1 0 0 1 3 0
1 0 0 0 1 1 0 1 9 0
2 0 0 0 1 1 0 2 9 1 0
$EndEntities
$Nodes
1 4 10 40
2 1 0 4
10
20
30
40
0 0 0
1 0 0
0 1 0
1 1 0
$EndNodes
$Elements
3 3 3 7
2 1 2 1
7 10 20 40
2 2 2 1
3 10 40 30
1 1 1 1
5 10 20
$EndElements
$NodeData
1
"u"
1
0.5
3
0
1
4
10 1
20 2
30 3
40 4
$EndNodeData
$NodeData
1
"u"
1
2
3
4
1
4
10 5
20 6
30 7
40 8
$EndNodeData
$ElementData
1
"the 'error'"
1
2
3
4
1
3
7 0.25
3 0.75
5 0
$EndElementData
$GlobalData
1
"energy"
1
0
3
0
1
2
1 1.5
2 2.5
$EndGlobalData
`;

test.each(Object.entries({ vtu: VTU, gmsh: GMSH }))(
  "%s of the first release gives all that was saved",
  (format, text) => {
    const file = readMesh(text);
    const { nodeData, cellData, globalData, groups, nodeTags, cellTags } = file.contents;
    const series = (arrays) => arrays.map(({ name, step, time, values }) => [name, step, time, [...values]]);
    expect([file.format, file.fields, file.cellFields]).toEqual([format, ["u@0", "u@4"], ['the "error"']]);
    expect(series(nodeData)).toEqual([
      ["u", 0, 0.5, [1, 2, 3, 4]],
      ["u", 4, 2, [5, 6, 7, 8]],
    ]);
    expect(series(cellData)).toEqual([['the "error"', 4, 2, [0.25, 0.75, 0]]]);
    expect(globalData.map(({ name, values }) => [name, [...values]])).toEqual([["energy", [1.5, 2.5]]]);
    expect([[...nodeTags], [...cellTags]]).toEqual([
      [10, 20, 30, 40],
      [7, 3, 5],
    ]);
    expect(Object.fromEntries(groups.map(({ name, dim, tag, cells }) => [name, [dim, tag, [...cells]]]))).toEqual({
      "in:let": [1, 3, [2]],
      'all "steel"': [2, 9, [0, 1]],
      // Gmsh needs a number for every group.
      upper: [2, format === "gmsh" ? 1 : undefined, [1]],
    });
  },
);
