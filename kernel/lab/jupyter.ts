import { spawn } from "node:child_process";
import { once } from "node:events";
import { mkdirSync, readdirSync, readFileSync } from "node:fs";
import { createServer } from "node:net";
import path from "node:path";
import { setTimeout as sleep } from "node:timers/promises";
import { writeKernelspec } from "../tslab/kernelspec";
import { LOOPBACK, listen } from "./ports";
import type { RunningLab } from "./server";

/** How long JupyterLab has to end its kernels. */
const STOP_MILLISECONDS = 15_000;

export interface JupyterOptions {
  /** The folder to serve. */
  folder: string;
  /** A private folder that lasts as long as the server. */
  scratch: string;
  /** By default, the first free one from 8888. */
  port?: number;
  /** Gives up the start. */
  signal: AbortSignal;
}

/** Runs the user's `jupyter-lab` with our kernel in its sight. Its own settings are read, and none is written. */
export async function startJupyter(executable: string, options: JupyterOptions): Promise<RunningLab> {
  const { folder, scratch, signal } = options;
  const probe = createServer();
  const port = await listen(probe, options.port);
  await once(probe.close(), "close");

  writeKernelspec(scratch);
  const runtime = path.join(scratch, "runtime");
  mkdirSync(runtime);
  const args = ["--no-browser", `--ip=${LOOPBACK}`, `--port=${port}`, `--ServerApp.root_dir=${folder}`];
  if (process.getuid?.() === 0) args.push("--allow-root");
  const child = spawn(executable, args, {
    env: {
      ...process.env,
      JUPYTER_PATH: [scratch, process.env.JUPYTER_PATH].filter(Boolean).join(path.delimiter),
      JUPYTER_RUNTIME_DIR: runtime,
    },
    stdio: ["ignore", process.stderr, process.stderr],
    // Ctrl-C is to reach it once, through `stop`: a second signal would cut its cleaning short.
    detached: process.platform !== "win32",
  });

  let ending: string | undefined;
  const ended = new Promise<void>((resolve, reject) => {
    child.on("error", (error) => (ending = error.message));
    child.on("close", (code, killer) => {
      ending ??= killer ?? `exit status ${code}`;
      if (code === 0) resolve();
      else reject(failure("stopped"));
    });
  });
  const gone = ended.catch(() => {});
  const failure = (what: string): Error =>
    new Error(`${executable} ${what} (${ending}); repair it, or use --embedded to do without it`);

  async function stop(): Promise<void> {
    child.kill("SIGTERM");
    const patience = setTimeout(() => child.kill("SIGKILL"), STOP_MILLISECONDS);
    await gone;
    clearTimeout(patience);
  }

  while (ending === undefined && !signal.aborted) {
    const address = announcedAddress(runtime);
    if (address) return { ...address, ended, stop };
    await sleep(100);
  }
  await stop();
  signal.throwIfAborted();
  throw failure("did not start");
}

/** Once it listens, Jupyter writes down its address and token, which the user's settings may have chosen. */
function announcedAddress(runtime: string): { url: string; token: string } | undefined {
  const name = readdirSync(runtime).find((candidate) => /^jpserver-\d+\.json$/.test(candidate));
  try {
    const { url, token } = JSON.parse(readFileSync(path.join(runtime, name ?? ""), "utf8"));
    return { url, token };
  } catch {
    // It is not there, or not whole, yet.
    return undefined;
  }
}
