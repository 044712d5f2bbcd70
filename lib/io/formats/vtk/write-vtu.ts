// Arrays are written in base64 without compression: the file is well-formed XML, exact, and quick to write.
import { encodeNumbers } from "../../binary";
import type { DataArray, EncodedFile, MeshContents, NumberType } from "../../contents";
import { TextParts } from "../../lists";
import { encodeBase64 } from "./base64";
import { fits, XML_TYPES } from "./numbers";
import { storedArrays } from "./stored";
import { escaped } from "./xml";

function writeNumbers(
  out: TextParts,
  attributes: string,
  numbers: Float64Array | Int32Array | Uint8Array,
  type: NumberType,
): void {
  const bytes = encodeNumbers(numbers, type);
  // The header and the data are one run of base64. With the first byte of the data, the header ends on a whole group.
  const start = Uint8Array.of(...encodeNumbers(Float64Array.of(bytes.length), "uint64"), ...bytes.subarray(0, 1));
  out.write(`<DataArray type="${XML_TYPES.get(type)}" ${attributes} format="binary">\n`);
  out.writeBytes(encodeBase64(start));
  out.writeBytes(encodeBase64(bytes.subarray(1)));
  out.write("\n</DataArray>\n");
}

function writeArrays(out: TextParts, element: string, arrays: readonly DataArray[]): void {
  if (arrays.length === 0) return;
  out.write(`<${element}>\n`);
  for (const { name, components, values, type = "float64" } of arrays) {
    const attributes = [`Name="${escaped(name)}"`];
    if (components > 1) attributes.push(`NumberOfComponents="${components}"`);
    if (element === "FieldData") attributes.push(`NumberOfTuples="${values.length / components}"`);
    writeNumbers(out, attributes.join(" "), values, fits(values, type) ? type : "float64");
  }
  out.write(`</${element}>\n`);
}

/** An UnstructuredGrid of one piece. */
export function writeVtu(contents: MeshContents): EncodedFile {
  const { points, types, offsets, nodes } = contents;
  const notes: string[] = [];
  const { nodeData, cellData, globalData } = storedArrays(contents, notes);
  const out = new TextParts();
  out.write('<?xml version="1.0" encoding="UTF-8"?>\n');
  out.write('<VTKFile type="UnstructuredGrid" version="1.0" byte_order="LittleEndian" header_type="UInt64">\n');
  out.write("<UnstructuredGrid>\n");
  writeArrays(out, "FieldData", globalData);
  out.write(`<Piece NumberOfPoints="${points.length / 3}" NumberOfCells="${types.length}">\n`);
  writeArrays(out, "Points", [{ name: "Points", components: 3, values: points }]);
  out.write("<Cells>\n");
  writeNumbers(out, 'Name="connectivity"', nodes, "int32");
  writeNumbers(out, 'Name="offsets"', offsets.subarray(1), "int32");
  writeNumbers(out, 'Name="types"', types, "uint8");
  out.write("</Cells>\n");
  writeArrays(out, "PointData", nodeData);
  writeArrays(out, "CellData", cellData);
  out.write("</Piece>\n</UnstructuredGrid>\n</VTKFile>\n");
  return { parts: out.parts, notes };
}
