import { existsSync } from "node:fs";
import { lagrangeElement } from "../../lib/element/lagrange";
import type { MeshFile } from "../../lib/io/mesh-file";
import { requireMemory } from "../../lib/linalg/memory";
import { cubeMesh, PATTERN_NAMES, type Pattern, squareMesh } from "../../lib/mesh/grid";
import type { Mesh } from "../../lib/mesh/mesh";
import { refine } from "../../lib/mesh/refine";
import { unknownName } from "../../lib/numeric/checks";
import type { AdaptOptions } from "../../lib/study/adapt";
import { aboutFile } from "../messages";
import { type Arguments, UsageError } from "./command";
import { openMesh, READ_OPTIONS } from "./file-options";

/** Bytes at the peak of a solve by multigrid, for each cell and for each pair of its unknowns. */
const BYTES_A_CELL = 100;
const BYTES_A_PAIR = 18;

/** The number of meshes of an adaptive run that is given no limit. */
const ADAPTIVE_LEVELS = 20;

/** Refuses a solve on so many `cells`, of the shape that `mesh` has, if it would not fit in memory. */
export function requireRoom(mesh: Mesh, cells: number, degree: number, where: string, remedy: string): void {
  const unknowns = lagrangeElement(mesh.cell, degree).nodes.length;
  requireMemory(cells * (BYTES_A_CELL + BYTES_A_PAIR * unknowns ** 2), `degree ${degree} on ${where}`, remedy);
}

/** The meshes that `--mesh` stands for. */
export interface Meshes {
  /** A mesh with the shape and the names that all have. */
  sample: Mesh;
  /** The mesh of each level in turn, from 0. */
  at(level: number): Mesh;
  /** The file that they come from, if any. */
  file?: MeshFile;
  notes: string[];
}

function generatedMeshes(pattern: string, size: string, levels: number, degree: number): Meshes {
  const names = [...PATTERN_NAMES, "cube"];
  if (!names.includes(pattern)) throw new UsageError(unknownName("pattern", pattern, names));
  if (!/^[1-9]\d*$/.test(size))
    throw new UsageError(`the N of --mesh ${pattern}:N must be a whole number of at least 1`);
  const sideAt = (level: number): number => Number(size) * 2 ** level;

  const meshOf = (n: number): Mesh => (pattern === "cube" ? cubeMesh(n) : squareMesh(n, pattern as Pattern));

  const unit = meshOf(1);
  const last = sideAt(levels - 1);
  requireRoom(unit, unit.cellCount * last ** unit.dim, degree, `${pattern}:${last}`, "lower N, --levels or --degree");
  return { sample: unit, at: (level) => meshOf(sideAt(level)), notes: [] };
}

/** The meshes of a file, or of a word such as `chevron:8` that is no file. Refuses now a last level that would not fit. */
export async function readMeshes(args: Arguments, levels: number, degree: number): Promise<Meshes> {
  const word = args.text("mesh");
  if (word === undefined) throw new UsageError("--mesh takes PATTERN:N, such as regular:8, or a file");
  // One letter before the colon is a drive, and a slash or an extension after it belongs to a path.
  const [, pattern, size] = /^([a-z-]{2,}):(?!.*(?:[\\/]|\.[a-z]))(.*)$/i.exec(word) ?? [];
  if (!existsSync(word)) {
    if ([...PATTERN_NAMES, "cube"].includes(word))
      throw new UsageError(`--mesh takes PATTERN:N, such as ${word}:8, or a file`);
    const stray = Object.keys(READ_OPTIONS).find((name) => args.flag(name));
    if (pattern && stray) throw new UsageError(`--${stray} is for reading a file, and ${word} is none; leave it out`);
    if (pattern) return generatedMeshes(pattern, size, levels, degree);
  }
  const { file, notes } = await openMesh(word, args);
  let { mesh } = file;
  const cells = mesh.cellCount * 2 ** (mesh.dim * (levels - 1));
  aboutFile(word, () => requireRoom(mesh, cells, degree, `level ${levels}`, "lower --levels or --degree"));
  const at = (level: number): Mesh => {
    if (level > 0) mesh = refine(mesh);
    return mesh;
  };
  return { sample: file.mesh, at, file, notes };
}

/** Refuses `--adapt` on a mesh that cannot be bisected. */
export function requireTriangles({ cell: { shape } }: Mesh): void {
  if (shape === "triangle") return;
  const cells = shape === "tetrahedron" ? "tetrahedra" : `${shape}s`;
  throw new UsageError(
    `--adapt bisects triangles, and cannot refine ${cells}; use --levels alone, or a mesh such as regular:8`,
  );
}

/** The settings of the adaptive loop, or nothing without `--adapt`. */
export function readAdaptivity(args: Arguments): AdaptOptions | undefined {
  if (!args.flag("adapt")) {
    const stray = ["max-dofs", "tolerance", "fraction"].find((name) => args.text(name) !== undefined);
    if (stray) throw new UsageError(`--${stray} steers the adaptive loop; add --adapt, or leave it out`);
    return undefined;
  }
  const [maxDofs, tolerance] = [args.integer("max-dofs", 1), args.positive("tolerance")];
  const maxSteps = args.integer("levels", 1) ?? (maxDofs || tolerance ? undefined : ADAPTIVE_LEVELS);
  return { maxSteps, maxDofs, tolerance, fraction: args.positive("fraction", 1) };
}
