// Slurm's programs. Each is started with a list of arguments, never through a shell.
import { execFile } from "node:child_process";
import { promisify } from "node:util";
import { findExecutable } from "../lab/executables";

/** An element of a job array in the queue. Slurm remembers one that has ended for a few minutes. */
export interface Element {
  job: string;
  index: number;
  /** `PENDING`, `RUNNING`, `TIMEOUT`, ... */
  state: string;
}

const ENDED = /^(BOOT_FAIL|CANCELLED|COMPLETED|DEADLINE|FAILED|NODE_FAIL|OUT_OF_MEMORY|PREEMPTED|REVOKED|TIMEOUT)/;

/** Whether an element will run no more. */
export function hasEnded({ state }: Element): boolean {
  return ENDED.test(state);
}

/** The standard output of one of Slurm's programs. If it fails, the error holds its words. */
export async function askSlurm(program: string, args: readonly string[], cwd?: string): Promise<string> {
  const path = findExecutable(program);
  if (!path) throw new Error(`Slurm's ${program} is not on the PATH; run this on a login node of the cluster`);
  // A user's defaults for these programs could hide our array from us, or keep it from being cancelled.
  const env = Object.fromEntries(Object.entries(process.env).filter(([name]) => !/^(SQUEUE|SCANCEL)_/.test(name)));
  try {
    return (await promisify(execFile)(path, args, { cwd, env, maxBuffer: 2 ** 26 })).stdout;
  } catch (error) {
    const { stderr, message } = error as Error & { stderr?: string };
    const words = (stderr?.trim() || message).replaceAll(`${program}: error: `, "").split("\n").join("; ");
    throw new Error(`${program} failed: ${words}`);
  }
}

/** The elements of the array of this name. */
export async function elementsOf(name: string): Promise<Element[]> {
  const options = ["--noheader", "--all", "--array", "--states=all", `--name=${name}`, "--format=%F %K %T"];
  const lines = (await askSlurm("squeue", options)).matchAll(/^(\d+) (\S+) (\S+)/gm);
  return Array.from(lines, ([, job, index, state]) => ({ job, index: Number(index), state }));
}

/** Whether the nodes declare their memory. One that does not has 1 MB, and Slurm refuses any job that asks for more. */
export async function knowsMemory(): Promise<boolean> {
  const sizes = await askSlurm("sinfo", ["--noheader", "--exact", "--format=%m"]).catch(() => "");
  return !/^(1\s+)+$/.test(sizes);
}
