import { existsSync } from "node:fs";
import { join } from "node:path";
import { fail, npmCommand, ROOT, readIfPresent, run } from "./tools.mjs";

/** Why `version` of Node cannot run the project, if it cannot. We load ES modules with `require`. */
export function nodeProblem(version) {
  const [major, minor] = version.split(".").map(Number);
  if (major > 22 || (major === 22 && minor >= 12) || (major === 20 && minor >= 19)) return undefined;
  const needed = major > 20 ? "22.12 or later (or 20.19)" : "20.19 or later";
  return `superconvergence needs Node ${needed}, and this is ${version}. Install it from https://nodejs.org.`;
}

/** Whether every package that the lockfile requires is there in its version. Optional ones depend on the platform. */
function matchesLockfile() {
  const { packages } = JSON.parse(readIfPresent("package-lock.json"));
  return Object.entries(packages).every(
    ([folder, { version, optional }]) =>
      folder === "" || optional || JSON.parse(readIfPresent(`${folder}/package.json`) ?? "{}").version === version,
  );
}

/** Checks Node, and installs the dependencies unless they are up to date. */
export function install() {
  const problem = nodeProblem(process.versions.node);
  if (problem) fail(problem);
  // npm writes this file last, so an install that was cut short lacks it.
  const whole = existsSync(join(ROOT, "node_modules", ".package-lock.json"));
  if (whole && matchesLockfile()) return;
  console.error("Installing the dependencies...");
  const args = [...(whole ? ["install", "--no-save"] : ["ci"]), "--include=dev", "--no-audit", "--no-fund"];
  run(...npmCommand(args));
}
