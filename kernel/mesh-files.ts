import * as fs from "node:fs";
import { dirname, extname } from "node:path";
import { type Limits, requireFileSize } from "../lib/io/limits";
import type { MeshFile, NamedFields } from "../lib/io/mesh-file";
import { type MeshReadOptions, readMesh } from "../lib/io/read";
import { encodeMesh, type WritableFormat } from "../lib/io/write";
import type { Mesh } from "../lib/mesh/mesh";
import { aboutFile, printNotes } from "./messages";
import { writeAtomically } from "./notebook/files";

/** The format that each extension is written in. */
export const MESH_EXTENSIONS: Readonly<Record<string, WritableFormat>> = {
  ".vtu": "vtu",
  ".msh": "gmsh",
  ".csv": "csv",
};

/** The most bytes of one read: Node refuses 2 GiB. */
const LARGEST_READ = 1 << 30;
/** The size of the pieces in which a pipe is read. */
const PIECE = 1 << 20;

/** Reads until `bytes` is full or the file ends, and returns the part that was filled. */
function fill(file: number, bytes: Uint8Array): Uint8Array {
  let length = 0;
  while (length < bytes.length) {
    const count = fs.readSync(file, bytes, length, Math.min(bytes.length - length, LARGEST_READ), null);
    if (count === 0) break;
    length += count;
  }
  return bytes.subarray(0, length);
}

/** The bytes of a file. A pipe has no size to ask for, so it is refused as soon as it has given too many. */
function readBytes(path: string, limits: Partial<Limits>): Uint8Array {
  const stats = fs.statSync(path, { throwIfNoEntry: false });
  if (!stats) throw new Error("there is no such file");
  if (stats.isDirectory()) throw new Error("it is a folder; give the name of a file");
  requireFileSize(stats.size, limits);
  const file = fs.openSync(path, "r");
  try {
    if (stats.isFile()) return fill(file, new Uint8Array(stats.size));
    const pieces: Uint8Array[] = [];
    for (let length = 0; length === PIECE * pieces.length; ) {
      pieces.push(fill(file, new Uint8Array(PIECE)));
      length += pieces[pieces.length - 1].length;
      requireFileSize(length, limits);
    }
    return Buffer.concat(pieces);
  } finally {
    fs.closeSync(file);
  }
}

function requirePath(path: string): void {
  if (typeof path !== "string" || path === "") throw new TypeError('a path is text, such as "plate.vtu"');
}

/** `loadMesh` without its warnings, and without the path in its errors. */
export function readMeshFile(path: string, options: MeshReadOptions = {}): MeshFile {
  return readMesh(readBytes(path, options), options);
}

/**
 * Reads a mesh with its fields and groups from a file or a pipe. The format is told from the contents. Whatever was
 * merged, cut or left out is printed as a warning, and kept in `notes`.
 *
 * @example recoverGradient(loadMesh("result.vtu").field("temperature"))
 */
export function loadMesh(path: string, options: MeshReadOptions = {}): MeshFile {
  requirePath(path);
  const file = aboutFile(path, () => readMeshFile(path, options));
  printNotes(path, file.notes);
  return file;
}

/** The extension of a file to write, in lower case, after a check that it is one of `extensions` and can be written. */
export function checkOutput(path: string, extensions: readonly string[]): string {
  requirePath(path);
  return aboutFile(path, () => {
    const extension = extname(path).toLowerCase();
    if (!extensions.includes(extension)) {
      throw new Error(`the extension chooses the format to write; use ${extensions.join(" or ")}`);
    }
    const [folder, old] = [dirname(path), fs.statSync(path, { throwIfNoEntry: false })];
    if (!fs.existsSync(folder)) throw new Error(`there is no folder ${folder}; make it first`);
    if (old?.isDirectory()) throw new Error("it is a folder; give the name of a file");
    fs.accessSync(old ? path : folder, fs.constants.W_OK);
    return extension;
  });
}

/**
 * Writes a mesh, or all that another file held, with further `fields`, as .vtu, .msh (Gmsh) or .csv. An older file is
 * replaced in one step, or not at all. What the format cannot hold is printed as a warning.
 *
 * @example saveMesh(mesh, "result.vtu", { u: uh, gradient: ppr(uh), indicator: errorIndicators(uh) })
 */
export function saveMesh(source: Mesh | MeshFile, path: string, fields: NamedFields = {}): void {
  const format = MESH_EXTENSIONS[checkOutput(path, Object.keys(MESH_EXTENSIONS))];
  aboutFile(path, () => {
    const { parts, notes } = encodeMesh(source, format, fields);
    writeAtomically(path, parts);
    printNotes(path, notes);
  });
}
