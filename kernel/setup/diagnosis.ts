// The checks of `superconv doctor`. What may be broken is loaded inside its check, so that the others still run.
import { accessSync, constants, existsSync, readFileSync, statSync } from "node:fs";
import { tmpdir, totalmem } from "node:os";
import { dirname, join } from "node:path";
import { availableMemory, formatBytes } from "../../lib/linalg/memory";
import { cachedBundle } from "../lab/bundle";
import { findExecutable } from "../lab/executables";
import { userFolder } from "../lab/folders";
import { newNotebook } from "../notebook/ipynb";
import { jupyterDataFolder, KERNEL_NAME, kernelResources, kernelSpec } from "../tslab/kernelspec";
import { packageManifest } from "./paths";

/** What a check saw. A `note` is about something that one can work without; what is `missing` is needed. */
interface Finding {
  status: "ok" | "note" | "missing";
  found: string;
  /** What to do, unless the status is `ok`. */
  remedy?: string;
}

/** Fewer free bytes than this leave little room for a kernel beside the browser. */
const LITTLE_MEMORY = 2e9;

/** Fine if `probe` returns, with what it says. */
async function attempt(probe: () => string | Promise<string>, remedy: string): Promise<Finding> {
  try {
    return { status: "ok", found: await probe() };
  } catch (error) {
    const lines = String((error as Error).message).split("\n");
    // A process that crashed says where before it says why.
    const cause = lines.slice(1).find((line) => /^\w*Error\b/.test(line));
    return { status: "missing", found: cause ? `${lines[0]} ${cause}` : lines[0], remedy };
  }
}

/** Whether we may write in `folder`, or make it. */
function isWritable(folder: string): boolean {
  if (!existsSync(folder) && dirname(folder) !== folder) return isWritable(dirname(folder));
  try {
    accessSync(folder, constants.W_OK);
    return statSync(folder).isDirectory();
  } catch {
    return false;
  }
}

function checkNode(): Finding {
  const found = `${process.version} on ${process.platform} ${process.arch}`;
  if (process.features.require_module) return { status: "ok", found };
  const remedy = `Install Node ${packageManifest().engines.node} from https://nodejs.org.`;
  return { status: "missing", found: `${found}, which cannot require an ES module`, remedy };
}

function checkZeromq(): Promise<Finding> {
  return attempt(
    () => `libzmq ${(require("zeromq") as typeof import("zeromq")).version}`,
    'Run "npm rebuild zeromq". Where it has no prebuilt binary, that needs CMake and a C++ compiler.',
  );
}

function checkKernel(): Promise<Finding> {
  return attempt(async () => {
    const { executeNotebook } = await import("../notebook/execute.js");
    const source = 'import { squareMesh } from "superconvergence";\nsquareMesh(1);';
    const notebook = newNotebook([{ cell_type: "code", source, metadata: {} }]);
    const { failure } = await executeNotebook(notebook, { cwd: tmpdir() });
    if (failure) throw new Error(failure);
    return "starts, and imports the library";
  }, `It needs ZeroMQ, ports on 127.0.0.1 and the right to write in ${tmpdir()}. If it has those, install the package again.`);
}

function checkSimd(): Promise<Finding> {
  return attempt(() => {
    const { Heap }: typeof import("../../lib/linalg/wasm/heap") = require("../../lib/linalg/wasm/heap");
    new Heap(0);
    return "the linear solvers' WebAssembly loads";
  }, 'It needs a processor with SSE4.1 or NEON, Node without --jitless, and no low "ulimit -v".');
}

function checkJupyterLab(): Finding {
  const [jupyter, cache] = [findExecutable("jupyter-lab"), userFolder("cache")];
  if (jupyter) return { status: "ok", found: jupyter };
  const bundle = cachedBundle(cache);
  if (existsSync(bundle)) return { status: "ok", found: `the built-in server, with its front end in ${bundle}` };
  const remedy = 'The first "superconv lab" fetches it, with npm and the network. Or install JupyterLab yourself.';
  return { status: "note", found: "no jupyter-lab on the PATH, and the built-in front end is not fetched yet", remedy };
}

/** Why the kernelspec in `folder` does not stand for this copy of the package, if it does not. */
function staleness(folder: string): string | undefined {
  try {
    const { argv }: { argv: string[] } = JSON.parse(readFileSync(join(folder, "kernel.json"), "utf8"));
    const other = argv.find((word) => !kernelSpec().argv.includes(word));
    if (other) return `starts ${other}, which ${existsSync(other) ? "is not the one in use here" : "is gone"}`;
    const resources = Object.entries(kernelResources());
    const old = resources.find(([name, path]) => !readFileSync(path).equals(readFileSync(join(folder, name))));
    return old && `holds another version's ${old[0]}`;
  } catch {
    return "is damaged";
  }
}

function checkRegisteredKernel(): Finding {
  const folder = join(jupyterDataFolder(), "kernels", KERNEL_NAME);
  if (!existsSync(folder)) return { status: "ok", found: 'none, and "superconv lab" needs none' };
  const fault = staleness(folder);
  if (!fault) return { status: "ok", found: folder };
  return { status: "note", found: `${folder} ${fault}`, remedy: 'Run "superconv install-kernel" to renew it.' };
}

function checkUserFolder(kind: "cache" | "state"): Finding {
  const folder = userFolder(kind);
  if (isWritable(folder)) return { status: "ok", found: `${folder} is writable` };
  const remedy = `The built-in JupyterLab writes there. Set XDG_${kind.toUpperCase()}_HOME to a folder of your own.`;
  return { status: "note", found: `${folder} is not writable`, remedy };
}

function checkMemory(): Finding {
  const available = availableMemory();
  const found = `${formatBytes(available)} available of ${formatBytes(totalmem())}`;
  if (available >= LITTLE_MEMORY) return { status: "ok", found };
  return { status: "note", found, remedy: "Close other programs, and run one paper at a time with --jobs 1." };
}

function checkSlurm(): Finding {
  const sbatch = findExecutable("sbatch");
  if (sbatch) return { status: "ok", found: sbatch };
  const remedy =
    "Only --slurm needs it. Use a cluster's login node, or install Slurm's client (slurm-client on Debian).";
  return { status: "note", found: "no sbatch on the PATH", remedy };
}

const CHECKS: Record<string, () => Finding | Promise<Finding>> = {
  node: checkNode,
  zeromq: checkZeromq,
  kernel: checkKernel,
  simd: checkSimd,
  jupyterlab: checkJupyterLab,
  kernelspec: checkRegisteredKernel,
  cache: () => checkUserFolder("cache"),
  state: () => checkUserFolder("state"),
  memory: checkMemory,
  slurm: checkSlurm,
};

/** Runs every check. It changes nothing, and does not use the network. */
export async function diagnose(): Promise<({ name: string } & Finding)[]> {
  const findings = [];
  for (const [name, check] of Object.entries(CHECKS)) findings.push({ name, ...(await check()) });
  return findings;
}
