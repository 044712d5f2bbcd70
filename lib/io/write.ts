import type { Mesh } from "../mesh/mesh";
import { choose } from "../numeric/checks";
import { withoutCornerData } from "./build/split-nodes";
import type { EncodedFile } from "./contents";
import type { Format } from "./format";
import { FORMATS } from "./formats";
import { asMeshFile, MeshFile, type NamedFields } from "./mesh-file";

/** The formats that can be written. */
export type WritableFormat = "vtu" | "gmsh" | "csv";

/** The pieces of a file, which a caller can write one by one, and all that should be said about them. */
export function encodeMesh(source: Mesh | MeshFile, format: WritableFormat, fields: NamedFields = {}): EncodedFile {
  const writers = Object.entries<Format>(FORMATS).filter(([, { write }]) => write);
  const writer = choose("format to write", format, Object.fromEntries(writers)) as Required<Format>;
  const file = asMeshFile(source, fields);
  const { native, nativeCellData = [], nativeParts = [], cellData } = file.contents;
  const isForeign = native?.[format] === undefined;
  const whole = { ...file.contents, cellData: isForeign ? [...cellData, ...nativeCellData] : cellData, notes: [] };
  const contents = writer.hasCornerData ? whole : withoutCornerData(whole);
  const { parts, notes } = writer.write(contents);
  const leftOut = (isForeign ? nativeParts : []).map(
    (part) => `left out ${part}, for which ${writer.title} has no place`,
  );
  const added = file.notes.slice(source instanceof MeshFile ? source.notes.length : 0);
  return { parts, notes: [...added, ...contents.notes, ...leftOut, ...notes] };
}

/**
 * The bytes of a file that holds a mesh, or all that another file held, and further `fields`. The `notes` say what the
 * format could not hold. Under Node, `saveMesh` takes a path.
 *
 * @example writeMesh(mesh, "vtu", { u: uh, gradient: ppr(uh), indicator: errorIndicators(uh) })
 */
export function writeMesh(
  source: Mesh | MeshFile,
  format: WritableFormat,
  fields: NamedFields = {},
): { bytes: Uint8Array; notes: readonly string[] } {
  const { parts, notes } = encodeMesh(source, format, fields);
  const bytes = new Uint8Array(parts.reduce((length, part) => length + part.length, 0));
  let at = 0;
  for (const part of parts) {
    bytes.set(part, at);
    at += part.length;
  }
  return { bytes, notes };
}
