import { spawn } from "node:child_process";
import { createHash } from "node:crypto";
import {
  existsSync,
  mkdirSync,
  mkdtempSync,
  readdirSync,
  readFileSync,
  renameSync,
  rmSync,
  writeFileSync,
} from "node:fs";
import path from "node:path";
import { isRunning } from "../tslab/parent";

const RECIPE = path.join(__dirname, "frontend");

/** The files of the recipe, and their names in a build. `npm pack` would drop a file called package-lock.json. */
const INPUTS = {
  "package.json": "package.json",
  "npm-shrinkwrap.json": "package-lock.json",
  "bundle.mjs": "bundle.mjs",
};

/** No package runs a script of its own. esbuild's binary is an optional dependency. With no network, npm fails soon. */
const NPM_ARGUMENTS = [
  "ci",
  "--ignore-scripts",
  "--include=optional",
  "--prefer-offline",
  "--fetch-retries=1",
  "--no-audit",
  "--no-fund",
  "--loglevel=error",
];

export interface BundleOptions {
  /** Receives a line at the start of each slow step. */
  log: (line: string) => void;
  /** Ends the build. */
  signal?: AbortSignal;
}

function recipe(): { name: string; bytes: Buffer }[] {
  return Object.entries(INPUTS).map(([from, name]) => ({ name, bytes: readFileSync(path.join(RECIPE, from)) }));
}

/** Where in `cache` this version's front end is, once it has been built. */
export function cachedBundle(cache: string): string {
  const hash = createHash("sha256");
  for (const { bytes } of recipe()) hash.update(bytes);
  return path.join(cache, `lab-${hash.digest("hex").slice(0, 16)}`);
}

/**
 * The folder in `cache` that holds JupyterLab's front end, which is built if it is not there. Each build has a
 * folder of its own and ends with one rename, so that a bundle is whole or absent.
 */
export async function frontendBundle(cache: string, { log, signal }: BundleOptions): Promise<string> {
  const bundle = cachedBundle(cache);
  mkdirSync(cache, { recursive: true });
  removeAbandonedBuilds(cache);
  if (existsSync(bundle)) return bundle;

  const build = mkdtempSync(path.join(cache, `build-${process.pid}-`));
  try {
    for (const { name, bytes } of recipe()) writeFileSync(path.join(build, name), bytes);
    log("Fetching JupyterLab from npm. This happens once, and takes about a minute.");
    const notFetched = await failureOf("npm", NPM_ARGUMENTS, build, signal);
    if (notFetched) {
      throw new Error(
        `npm could not fetch JupyterLab (${notFetched}); connect to the network for this first start, or install JupyterLab yourself`,
      );
    }
    log(`Bundling it into ${bundle}`);
    const notBundled = await failureOf(process.execPath, ["bundle.mjs"], build, signal);
    if (notBundled) throw new Error(`could not bundle JupyterLab (${notBundled}); install JupyterLab yourself`);
    try {
      renameSync(path.join(build, "static"), bundle);
    } catch (error) {
      // Another build may have finished first, with the same result.
      if (!existsSync(bundle)) throw error;
    }
    return bundle;
  } finally {
    removeBuild(build);
  }
}

/** Runs a program to its end. The result is the gist of its complaint, or nothing if it succeeded. */
async function failureOf(
  program: string,
  args: string[],
  cwd: string,
  signal?: AbortSignal,
): Promise<string | undefined> {
  signal?.throwIfAborted();
  // On Windows npm is a batch file, which only a shell can start. Its arguments are constants.
  const shell = program === "npm" && process.platform === "win32";
  const child = spawn(shell ? [program, ...args].join(" ") : program, shell ? [] : args, {
    cwd,
    shell,
    signal,
    killSignal: "SIGKILL",
    stdio: ["ignore", "ignore", "pipe"],
  });
  let complaint = "";
  child.stderr.on("data", (text) => (complaint += text));
  child.on("error", (error) => (complaint += error.message));
  const status = await new Promise((resolve) => child.on("close", resolve));
  signal?.throwIfAborted();
  if (status === 0) return undefined;
  const lines = complaint
    .replace(/^npm (error|ERR!)/gm, "")
    .split("\n")
    .map((line) => line.trim());
  return lines.filter(Boolean).slice(0, 4).join("; ") || `exit status ${status}`;
}

/** Removes what killed builds have left. The name of a build's folder holds the id of its process. */
function removeAbandonedBuilds(cache: string): void {
  for (const name of readdirSync(cache)) {
    const owner = /^build-(\d+)-/.exec(name);
    if (owner && !isRunning(Number(owner[1]))) removeBuild(path.join(cache, name));
  }
}

function removeBuild(folder: string): void {
  try {
    rmSync(folder, { recursive: true, force: true, maxRetries: 2 });
  } catch {
    // Something still writes there. The next start tries again.
  }
}
