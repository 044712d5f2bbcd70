// For tests: a script to sweep whose runs can be counted, failed and held up, and a command that runs meanwhile.
import { type ChildProcess, spawn } from "node:child_process";
import { once } from "node:events";
import { existsSync, readFileSync } from "node:fs";
import { join } from "node:path";
import { PACKAGE_ROOT } from "../setup/paths";

/** The run with `n` notes itself in `log`, fails if there is a file `fail-n`, and waits while there is a `hold-n`. */
export const SCRIPT = `// %% tags=["parameters"]
const n = 1;
const label = "plain";

// %%
import { show } from "superconvergence";
const fs = require("node:fs");
fs.appendFileSync("log", JSON.stringify({ n, pid: process.pid, job: process.env.SLURM_ARRAY_JOB_ID, index: process.env.SLURM_ARRAY_TASK_ID }) + "\\n");
if (fs.existsSync("fail-" + n)) throw new Error("told to fail");
while (fs.existsSync("hold-" + n)) await new Promise((done) => setTimeout(done, 100));
show([{ square: n * n, seen: label }]);
`;

/** For a poll that waits for a kernel or two. */
export const PATIENT = { timeout: 100_000, interval: 200 };

/** The runs of `SCRIPT` in this folder so far. */
export function runsIn(folder: string): { n: number; pid: number; job?: string; index?: string }[] {
  const log = join(folder, "log");
  const lines = existsSync(log) ? readFileSync(log, "utf8").split("\n").slice(0, -1) : [];
  return lines.map((line) => JSON.parse(line));
}

/** A `superconv` that has been started, and what it has written so far. */
interface Started {
  child: ChildProcess;
  stdout: string;
  stderr: string;
  status: Promise<number | null>;
}

/** Starts `superconv` in the folder `cwd`. */
export function startSuperconv(cwd: string, ...args: string[]): Started {
  const child = spawn(process.execPath, [join(PACKAGE_ROOT, "dist", "kernel", "cli", "main.js"), ...args], { cwd });
  const started = { child, stdout: "", stderr: "", status: once(child, "close").then(([code]) => code) };
  for (const name of ["stdout", "stderr"] as const) {
    child[name].setEncoding("utf8").on("data", (text: string) => {
      started[name] += text;
    });
  }
  return started;
}
