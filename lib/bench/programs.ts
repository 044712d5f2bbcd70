import { spawnSync } from "node:child_process";
import { join } from "node:path";

const ROOT = join(__dirname, "..", "..", "..");
export const BENCH = join(ROOT, "lib", "bench");
const SUPERCONV = join(ROOT, "dist", "kernel", "cli", "main.js");

/** What every program prints about one job. */
export interface Run {
  dofs: number;
  l2?: number;
  h1?: number;
  peak_mb?: number;
  cpu: { total: number } & Partial<Record<"mesh" | "assemble" | "solve" | "errors" | "recover", number>>;
}

export interface Program {
  name: string;
  /** Poisson's equation with n cells on a side of the unit square, or of the cube if `dim` is 3. */
  run(n: number, degree: number, dim?: number): Run;
}

export function lastLine<T>(command: string, args: string[]): T {
  const { status, stdout, stderr, error } = spawnSync(command, args, { encoding: "utf8", maxBuffer: 2 ** 26 });
  if (status !== 0) throw new Error(`${[command, ...args].join(" ")} failed: ${error?.message ?? stderr.trim()}`);
  return JSON.parse(stdout.trim().split("\n").at(-1) as string) as T;
}

export const OURS: Program = {
  name: "superconv solve",
  run: (n, degree, dim = 2) => {
    const exact = ["sin(pi*x)", "sin(pi*y)", "sin(pi*z)"].slice(0, dim).join("*");
    const job = [
      "--mesh",
      `${dim === 3 ? "cube" : "regular"}:${n}`,
      "--degree",
      `${degree}`,
      "--exact",
      exact,
      "--json",
    ];
    return lastLine<{ rows: Run[] }>(process.execPath, [SUPERCONV, "solve", ...job]).rows[0];
  },
};

function inNotebook(name: string, shuffled: boolean): Program {
  const script = join(BENCH, "cells", "job.ts");
  const run = (n: number): Run =>
    lastLine(process.execPath, [SUPERCONV, "run", script, "--param", `n=${n}`, "--param", `shuffled=${shuffled}`]);
  return { name, run };
}

export const NOTEBOOK: Program = inNotebook("notebook cell", false);
export const SHUFFLED: Program = inNotebook("notebook cell, shuffled Delaunay", true);

/** A Python here that passes `probe`. A system's packages are often seen by its own Python alone. */
export function pythonFor(name: string, probe: string): string | undefined {
  const candidates = [process.env.PYTHON ?? "python3", "/usr/bin/python3"];
  const python = candidates.find((candidate) => spawnSync(candidate, ["-c", probe]).status === 0);
  if (!python) console.error(`${name} is not installed, so it is left out.`);
  return python;
}

/** The peer, if it is installed. */
function peer(name: string, probe: string, script: string, ...args: string[]): Program[] {
  const python = pythonFor(name, probe);
  if (!python) return [];
  const run = (n: number, degree: number, dim: number = 2): Run =>
    lastLine(python, [
      "-B",
      join(BENCH, "peers", script),
      `${n}`,
      `${degree}`,
      ...args,
      ...(dim === 3 ? ["cube"] : []),
    ]);
  return [{ name, run }];
}

/** The installed programs that do the whole job. */
export function solverPeers(): Program[] {
  return [
    ...peer("FreeFEM, CHOLMOD", "import shutil; assert shutil.which('FreeFem++-nw')", "freefem.py"),
    ...["hypre", "cholmod"].flatMap((solver) =>
      peer(`FEniCSx, ${solver === "hypre" ? solver : "CHOLMOD"}`, "import dolfinx", "fenicsx.py", solver),
    ),
  ];
}

/** The installed programs that do the whole job on the cube, where a direct solver has no chance. */
export function solidPeers(): Program[] {
  return peer("FEniCSx, hypre", "import dolfinx", "fenicsx.py", "hypre");
}

/** The installed programs that recover a gradient. */
export function recoveryPeers(): Program[] {
  return peer("NumPy", "import scipy", "numpy_ppr.py");
}
