import { choose, requireKnownKeys } from "../numeric/checks";
import { layOut } from "./build/layout";
import type { Format, MeshFormat, TableOptions } from "./format";
import { FORMATS } from "./formats";
import { Budget, LIMIT_NAMES, type Limits } from "./limits";
import { MeshFile } from "./mesh-file";
import { asUtf8, bytesOf, type FileContents, quote } from "./text";

/** The settings of `readMesh` and `loadMesh`. */
export interface MeshReadOptions extends Partial<Limits>, TableOptions {
  /** By default it is told from the contents. */
  format?: MeshFormat;
  /** Whether nodes at one place become one vertex. By default they do, unless they look like the sides of a crack. */
  merge?: boolean;
}

/** The beginnings of files that are often mistaken for meshes, and what to do about each. */
const MISTAKES: readonly (readonly [RegExp, string])[] = [
  [/^version \S*git-lfs/, 'it is a Git LFS pointer, not the file itself; fetch that with "git lfs pull"'],
  [/^\s*<(!doctype html|html)/i, "it is a web page, not a mesh; download the raw file"],
  [/<Xdmf/, "it is XDMF, which is not supported; convert it to VTU with meshio or ParaView"],
  [/<dolfin/, "it is DOLFIN's XML, which is not supported; convert it to VTU with meshio"],
  [/^‰HDF/, "it is HDF5, which is not supported; convert it to VTU with meshio or ParaView"],
  [/^CDF[^ -~]/, "it is NetCDF or Exodus, which is not supported; convert it to VTU with meshio or ParaView"],
  [/^([^ -~]‹|BZh\d|ý7zXZ)/, "it is compressed; unpack it first"],
  [/^(PK[^ -~]{2}|ÐÏ[^ -~]à)/, "it is an archive or a workbook; unpack it, or save the sheet as CSV"],
  [/^ISO-10303|^\s*(SetFactory|Point\s*\()/m, "it describes a geometry, and holds no mesh; mesh it with Gmsh first"],
];

/** The format of a file, and the bytes to read it from: text in UTF-8, and binary data as they are. */
function recognize(raw: Uint8Array, wanted: MeshFormat | undefined): [MeshFormat, Format, Uint8Array] {
  const all = Object.entries(FORMATS) as [MeshFormat, Format][];
  const formats: typeof all = wanted === undefined ? all : [[wanted, choose("format", wanted, FORMATS)]];
  // The free header of a binary file may look like anything, UTF-16 included.
  const binary = formats.find(([, format]) => format.isBinary?.(raw));
  if (binary) return [...binary, raw];
  const bytes = asUtf8(raw);
  if (bytes.every((byte) => byte <= 32)) throw new Error(raw.length === 0 ? "it is empty" : "it is blank");
  if (wanted !== undefined) return [...formats[0], bytes];
  const start = new TextDecoder("windows-1252").decode(bytes.subarray(0, 400));
  const mistake = MISTAKES.find(([pattern]) => pattern.test(start));
  if (mistake) throw new Error(mistake[1]);
  const found = formats.find(([, format]) => format.recognizes(bytes));
  if (found) return [...found, bytes];
  const titles = formats.map(([, { title }]) => title);
  throw new Error(
    `it begins with ${quote(start.trim().slice(0, 30))}, and is in none of the formats ${titles.join(", ")}`,
  );
}

/**
 * Reads a mesh with its fields and groups from the text or the bytes of a file, in any format that it knows. Under Node,
 * `loadMesh` takes a path.
 *
 * @example recoverGradient(readMesh(bytes).field("temperature"))
 */
export function readMesh(contents: FileContents, options: MeshReadOptions = {}): MeshFile {
  requireKnownKeys("option", options, ["format", "merge", "decimal", "columns", ...LIMIT_NAMES]);
  const raw = bytesOf(contents, "a mesh");
  const budget = new Budget(raw.length, options);
  const [name, format, bytes] = recognize(raw, options.format);
  const found = format.read(bytes, budget, options);
  budget.count(found.points.length / 3, "nodes");
  budget.count(found.types.length, "cells");
  return new MeshFile(name, found, layOut(found, { ...format, merge: options.merge }));
}
