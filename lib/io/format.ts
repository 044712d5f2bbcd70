import type { EncodedFile, MeshContents } from "./contents";
import type { Budget } from "./limits";

/** The formats that can be read. */
export type MeshFormat = "gmsh" | "vtu" | "vtk" | "ply" | "off" | "stl" | "medit" | "freefem" | "obj" | "csv";

/** Settings that only tables of points need. */
export interface TableOptions {
  /** The decimal mark of a table, where it cannot be told from the numbers. */
  decimal?: "." | ",";
  /** The names of a table's columns, in place of its header. The coordinates are `x`, `y` and `z`. */
  columns?: readonly string[];
}

/** A format of mesh files. Each is one file of formats/, with its line in `formats.ts`. */
export interface Format {
  /** As messages call it: "Gmsh". */
  readonly title: string;
  /** Whether a file is meant to be of this format, even if it is damaged. It looks at the start, and is quick. */
  recognizes(bytes: Uint8Array): boolean;
  /** Whether a file's bytes are certainly binary data of this format, and so are not to be decoded as text. */
  isBinary?(bytes: Uint8Array): boolean;
  /** Reads bytes in which any text is UTF-8 without a byte-order mark. Errors do not name the file: the caller does. */
  read(bytes: Uint8Array, budget: Budget, options: TableOptions): MeshContents;
  /**
   * Whether it stores faces for display, as scanners and modellers write them. Then points that coincide are one
   * vertex, and faces without area are left out.
   */
  readonly isSoup?: boolean;
  /** Whether it numbers its nodes on purpose, so that two at one place are the two sides of a crack. */
  readonly hasCracks?: boolean;
  /** Whether `write` takes `cornerData`. If not, it is given nodes that are repeated where cells disagree. */
  readonly hasCornerData?: boolean;
  write?(contents: MeshContents): EncodedFile;
}
