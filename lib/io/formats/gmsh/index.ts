import type { Format } from "../../format";
import { decodeText } from "../../text";
import { readGmsh } from "./read";
import { writeGmsh } from "./write";

/** Gmsh's MSH files. */
export const gmsh: Format = {
  title: "Gmsh",
  recognizes: (bytes) =>
    /^\s*\$(MeshFormat|Comments|PhysicalNames|Nodes|NOD|NOE)\b/i.test(decodeText(bytes.subarray(0, 4096))),
  read: readGmsh,
  write: writeGmsh,
  hasCracks: true,
  hasCornerData: true,
};
