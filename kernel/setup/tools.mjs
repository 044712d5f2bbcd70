// What the scripts behind `npm start` and `npm test` share. They run before anything is installed or compiled, and on
// a Node that may be too old, so they are plain JavaScript and use only Node's own modules.
import { spawnSync } from "node:child_process";
import { createHash } from "node:crypto";
import { existsSync, readdirSync, readFileSync } from "node:fs";
import { dirname, join } from "node:path";
import { fileURLToPath } from "node:url";

export const ROOT = join(dirname(fileURLToPath(import.meta.url)), "..", "..");
export const SUPERCONV = join(ROOT, "dist", "kernel", "cli", "main.js");
// Both TypeScript packages install a command `tsc`, and either may win.
export const TSC = join(ROOT, "node_modules", "typescript", "bin", "tsc");

export function fail(message) {
  console.error(message);
  process.exit(1);
}

/** Runs a program in the project's folder. If it fails, so does this script. */
export function run(program, args, options = {}) {
  const { status, error } = spawnSync(program, args, { cwd: ROOT, stdio: "inherit", ...options });
  if (error) fail(`Could not run ${program}: ${error.message}`);
  if (status !== 0) process.exit(status ?? 1);
}

export function node(...args) {
  run(process.execPath, args);
}

/** The program, arguments and options that run npm: the one that started us, if one did. */
export function npmCommand(args) {
  const npm = process.env.npm_execpath;
  if (npm?.endsWith("npm-cli.js")) return [process.execPath, [npm, ...args]];
  // On Windows npm is a batch file, which only a shell can start.
  return process.platform === "win32" ? ["npm", args.map((word) => `"${word}"`), { shell: true }] : ["npm", args];
}

/** The files under a folder of the project, as sorted paths from its root with `/`. Hidden and installed ones are left out. */
export function filesIn(folder) {
  if (!existsSync(join(ROOT, folder))) return [];
  return readdirSync(join(ROOT, folder), { withFileTypes: true })
    .filter(({ name }) => name !== "node_modules" && !name.startsWith("."))
    .flatMap((entry) => (entry.isDirectory() ? filesIn(`${folder}/${entry.name}`) : `${folder}/${entry.name}`))
    .sort();
}

/** A hash of the names and contents of files of the project. */
export function fingerprint(files) {
  const hash = createHash("sha256");
  for (const file of files) hash.update(`${file}\0`).update(readFileSync(join(ROOT, file)));
  return hash.digest("hex");
}

/** The text of a file of the project, or undefined if there is none. */
export function readIfPresent(file) {
  return existsSync(join(ROOT, file)) ? readFileSync(join(ROOT, file), "utf8") : undefined;
}
