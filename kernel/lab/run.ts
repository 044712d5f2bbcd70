import { existsSync, mkdtempSync, readdirSync, rmSync, statSync } from "node:fs";
import { tmpdir } from "node:os";
import path from "node:path";
import { openBrowser } from "./browser";
import { frontendBundle } from "./bundle";
import { findExecutable } from "./executables";
import { userFolder } from "./folders";
import { startJupyter } from "./jupyter";
import { labPath } from "./page";
import { type RunningLab, startServer } from "./server";

const FIRST_NOTEBOOK = "start-here.ipynb";
const STOP_SIGNALS = ["SIGINT", "SIGTERM", "SIGHUP"];

export interface LabOptions {
  /** By default, the first free one from 8888. */
  port?: number;
  browser: boolean;
  /** Use our own server even if the user has JupyterLab. */
  embedded: boolean;
}

/** Whether there is a notebook in `folder`, or at most `depth` folders below. A whole home folder would take too long. */
function holdsNotebooks(folder: string, depth: number): boolean {
  try {
    return readdirSync(folder, { withFileTypes: true }).some((entry) => {
      if (!entry.isDirectory()) return entry.name.endsWith(".ipynb");
      return depth > 0 && !entry.name.startsWith(".") && holdsNotebooks(path.join(folder, entry.name), depth - 1);
    });
  } catch {
    return false;
  }
}

/** Serves `directory` in JupyterLab, until Ctrl-C. */
export async function runLab(directory: string, { port, browser, embedded }: LabOptions): Promise<void> {
  const folder = path.resolve(directory);
  if (!statSync(folder, { throwIfNoEntry: false })?.isDirectory()) {
    throw new Error(
      `${directory} is not a folder; give the folder that holds your notebooks, or make one with "superconv init"`,
    );
  }

  const controller = new AbortController();
  const { signal } = controller;
  const interrupted = new Promise((resolve) => signal.addEventListener("abort", resolve));
  // npm passes on a Ctrl-C that we also get ourselves, so a second signal must not kill us while we clean up.
  for (const name of STOP_SIGNALS) process.on(name, () => controller.abort());

  const scratch = mkdtempSync(path.join(tmpdir(), "superconv-lab-"));
  let lab: RunningLab | undefined;
  try {
    const jupyter = embedded ? undefined : findExecutable("jupyter-lab");
    if (jupyter) {
      console.error(`Starting ${jupyter}`);
      lab = await startJupyter(jupyter, { folder, scratch, port, signal });
    } else {
      const bundle = await frontendBundle(userFolder("cache"), { log: console.error, signal });
      lab = await startServer({ folder, bundle, state: userFolder("state"), port });
    }

    const page = labPath(existsSync(path.join(folder, FIRST_NOTEBOOK)) ? FIRST_NOTEBOOK : "");
    const address = lab.url + page + (lab.token ? `?token=${encodeURIComponent(lab.token)}` : "");
    if (!holdsNotebooks(folder, 1)) {
      console.error('There are no notebooks here yet. "superconv init DIR" writes the guides, papers and lessons.');
    }
    console.error(`JupyterLab serves ${folder} at this address. Ctrl-C stops it.`);
    console.log(address);
    if (browser) openBrowser(address, scratch);
    await Promise.race([interrupted, lab.ended]);
  } catch (error) {
    if (!signal.aborted) throw error;
  } finally {
    await lab?.stop();
    rmSync(scratch, { recursive: true, force: true });
  }
}
