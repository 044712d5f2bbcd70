// What `info`, `recover` and `solve` share: the options for reading a mesh file.

import type { MeshFormat } from "../../lib/io/format";
import type { MeshFile } from "../../lib/io/mesh-file";
import type { MeshReadOptions } from "../../lib/io/read";
import { aboutFile } from "../messages";
import { type Arguments, type Option, UsageError } from "./command";

/** The options of a command that reads a mesh file. */
export const READ_OPTIONS: Record<string, Option> = {
  format: { value: "FORMAT", help: "The format of the file. Default: told from its contents." },
  merge: { value: "yes|no", help: "Whether nodes at one place are one vertex. Default: yes, except at a crack." },
  decimal: { value: "point|comma", help: "The decimal mark of a table, where its numbers do not tell." },
  columns: { value: "NAMES", help: "The columns of a table, in place of its header: x,y,u." },
  "max-bytes": { value: "N", help: "The largest file to read. Default: 2e9." },
  "max-count": { value: "N", help: "The most nodes, or cells, that it may declare. Default: 1e8." },
  "max-expanded-bytes": { value: "N", help: "The most that its compressed arrays may expand to." },
};

/** The library's words for an option, and ours. */
const FLAGS: Readonly<Record<string, string>> = {
  maxBytes: "--max-bytes",
  maxCount: "--max-count",
  maxExpandedBytes: "--max-expanded-bytes",
  "the option merge": "--merge yes",
  "the option columns": "--columns",
  'the option decimal to "," or "."': "--decimal comma or --decimal point",
};

const QUOTED = /"(?:[^"\\]|\\.)*"/;

/** A message of the library, with its options spelt as flags. What it quotes from a file stays as it is. */
export function withFlags(message: string): string {
  const phrases = new RegExp([QUOTED.source, ...Object.keys(FLAGS)].join("|"), "g");
  return message.replace(phrases, (phrase) => FLAGS[phrase] ?? phrase);
}

function readOptions(args: Arguments): MeshReadOptions {
  const { FORMATS } = require("../../lib/io/formats");
  const merge = args.choice("merge", ["yes", "no"]);
  const decimal = args.choice("decimal", ["point", "comma", ".", ","]);
  return {
    format: args.choice("format", Object.keys(FORMATS) as MeshFormat[]),
    merge: merge && merge === "yes",
    decimal: decimal && (decimal === "point" || decimal === "." ? "." : ","),
    columns: args
      .text("columns")
      ?.split(",")
      .map((name) => name.trim()),
    maxBytes: args.positive("max-bytes"),
    maxCount: args.positive("max-count"),
    maxExpandedBytes: args.positive("max-expanded-bytes"),
  };
}

/** The file that a command is about. */
export function pathOf(args: Arguments, command: string): string {
  const [path] = args.positionals;
  if (!path) throw new UsageError(`name a mesh file: superconv ${command} FILE`);
  return path;
}

/** A file and its notes. The caller prints those once its work is done, so that a failure is one line. */
export async function openMesh(path: string, args: Arguments): Promise<{ file: MeshFile; notes: string[] }> {
  const { readMeshFile } = await import("../mesh-files.js");
  const options = readOptions(args);
  const file = aboutFile(path, () => readMeshFile(path, options), withFlags);
  return { file, notes: file.notes.map(withFlags) };
}
