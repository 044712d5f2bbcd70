// Lets a cell import our package and its numerical dependencies by name, from a folder that has no node_modules.
import { existsSync } from "node:fs";
import Module from "node:module";
import { dirname, join } from "node:path";
import type { CompilerOptions } from "@tslab/typescript-for-tslab";
import { PACKAGE_ROOT } from "../setup/paths";
import { fromTslab } from "./modules";

const OUR_PACKAGE = "superconvergence";
const OUR_CORE = "superconvergence/core";
const DEPENDENCIES = ["mathjs", "ml-matrix", "fft.js"];

function packageFolder(name: string): string[] {
  return (require.resolve.paths(name) ?? []).map((folder) => join(folder, name)).filter(existsSync);
}

/** The compiler's side: where the types of those packages, and Node's, are. */
export function packageTypes(): CompilerOptions {
  return {
    types: ["node", join(__dirname, "cell-globals")],
    typeRoots: [dirname(dirname(fromTslab.resolve("@types/node/package.json")))],
    pathsBasePath: PACKAGE_ROOT,
    paths: {
      [OUR_PACKAGE]: [join(PACKAGE_ROOT, "dist", "kernel", "index.d.ts")],
      [OUR_CORE]: [join(PACKAGE_ROOT, "dist", "lib", "index.d.ts")],
      ...Object.fromEntries(DEPENDENCIES.map((name) => [name, packageFolder(name)])),
    },
  };
}

/** Node's side: those names resolve as they do in this file. Installed packages keep their own versions. */
export function sharePackages(): void {
  type Resolve = (name: string, parent: NodeJS.Module | undefined, ...rest: unknown[]) => string;
  const loader = Module as unknown as { _resolveFilename: Resolve };
  const resolve = loader._resolveFilename.bind(Module);
  loader._resolveFilename = (name, parent, ...rest) => {
    const shared =
      [OUR_PACKAGE, OUR_CORE].includes(name) ||
      (DEPENDENCIES.includes(name) && !parent?.filename?.includes("node_modules"));
    return resolve(name, shared ? module : parent, ...rest);
  };
}

/**
 * An interrupt during an import leaves its modules in Node's cache half run, for good. This forgets the first such
 * module and all that came after it, so that the next import starts afresh.
 */
export function forgetUnfinishedImports(): void {
  const ids = Object.keys(require.cache);
  const first = ids.findIndex((id) => !require.cache[id]?.loaded);
  if (first < 0) return;
  for (const id of ids.slice(first)) if (!id.endsWith(".node")) delete require.cache[id];
}
