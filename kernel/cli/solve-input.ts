import { lagrangeElement } from "../../lib/element/lagrange";
import { requireMemory } from "../../lib/linalg/memory";
import { cubeMesh, PATTERN_NAMES, type Pattern, squareMesh } from "../../lib/mesh/grid";
import type { Mesh } from "../../lib/mesh/mesh";
import { unknownName } from "../../lib/numeric/checks";
import { parseFormula } from "../../lib/numeric/formula/parse";
import { type EllipticProblem, manufactured } from "../../lib/solver/problem";
import type { AdaptOptions } from "../../lib/study/adapt";
import { type Arguments, UsageError } from "./command";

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

/** The mesh of each level, from 0, for a word such as `chevron:8`. Refuses now a last level that would not fit. */
export function readMeshes(word: string, levels: number, degree: number): (level: number) => Mesh {
  const [, pattern, size] = /^([a-z-]+):(.*)$/.exec(word) ?? [];
  if (!pattern) throw new UsageError(`--mesh takes PATTERN:N, such as regular:8, not ${JSON.stringify(word)}`);
  const names = [...PATTERN_NAMES, "cube"];
  if (!names.includes(pattern)) throw new UsageError(unknownName("pattern", pattern, names));
  if (!/^[1-9]\d*$/.test(size))
    throw new UsageError(`the N of --mesh ${pattern}:N must be a whole number of at least 1`);
  const sideAt = (level: number): number => Number(size) * 2 ** level;

  const meshOf = (n: number): Mesh => (pattern === "cube" ? cubeMesh(n) : squareMesh(n, pattern as Pattern));

  const unit = meshOf(1);
  const last = sideAt(levels - 1);
  requireRoom(unit, unit.cellCount * last ** unit.dim, degree, `${pattern}:${last}`, "lower N, --levels or --degree");
  return (level) => meshOf(sideAt(level));
}

function readPositive(args: Arguments, name: string, most: number = Infinity): number | undefined {
  const text = args.text(name);
  if (text === undefined) return undefined;
  const value = Number(text);
  if (value > 0 && value <= most && Number.isFinite(value)) return value;
  const range = most === Infinity ? "above 0" : `above 0 and at most ${most}`;
  throw new UsageError(`--${name} must be a number ${range}, not ${JSON.stringify(text)}`);
}

/** The settings of the adaptive loop, or nothing without `--adapt`. */
export function readAdaptivity(args: Arguments): AdaptOptions | undefined {
  if (!args.flag("adapt")) {
    const stray = ["max-dofs", "tolerance", "fraction"].find((name) => args.text(name) !== undefined);
    if (stray) throw new UsageError(`--${stray} steers the adaptive loop; add --adapt, or leave it out`);
    return undefined;
  }
  for (const [pattern, cells] of Object.entries({ quadrilateral: "quadrilaterals", cube: "tetrahedra" })) {
    if (!args.text("mesh")?.startsWith(`${pattern}:`)) continue;
    throw new UsageError(
      `--adapt bisects triangles, and cannot refine ${cells}; use --levels alone, or a mesh such as regular:8`,
    );
  }
  const [maxDofs, tolerance] = [args.integer("max-dofs", 1), readPositive(args, "tolerance")];
  const maxSteps = args.integer("levels", 1) ?? (maxDofs || tolerance ? undefined : ADAPTIVE_LEVELS);
  return { maxSteps, maxDofs, tolerance, fraction: readPositive(args, "fraction", 1) };
}

/** The problem that the options describe. */
export function readProblem(args: Arguments): EllipticProblem {
  const [exact, source, dirichlet] = ["exact", "source", "dirichlet"].map((name) => args.text(name));
  const operator = { diffusion: args.text("diffusion"), reaction: args.text("reaction") };
  if (exact === undefined) {
    if (source === undefined && dirichlet === undefined) {
      throw new UsageError(
        'give the solution with --exact "sin(pi*x)*sin(pi*y)", or the data with --source and --dirichlet',
      );
    }
    // Read here, so that a misspelt formula is refused before any work.
    for (const text of [source, dirichlet, operator.diffusion, operator.reaction]) if (text) parseFormula(text);
    return { ...operator, source, dirichlet: dirichlet ?? 0 };
  }
  if (source !== undefined || dirichlet !== undefined) {
    throw new UsageError("--exact gives the source and the boundary data, so leave out --source and --dirichlet");
  }
  return manufactured(exact, operator);
}
