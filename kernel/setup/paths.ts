import { existsSync } from "node:fs";
import { dirname, join, resolve } from "node:path";

const tree = resolve(__dirname, "..", "..");

/** The folder that holds our package.json, whether this file runs from `kernel/` (in a test) or from `dist/kernel/`. */
export const PACKAGE_ROOT: string = existsSync(join(tree, "package.json")) ? tree : dirname(tree);

/** The notebooks that come with the package. An installed package holds only their sources, and the meshes. */
export const NOTEBOOKS: string = join(PACKAGE_ROOT, "notebooks");

/** Our package.json. */
export function packageManifest(): { version: string; engines: { node: string } } {
  return require(join(PACKAGE_ROOT, "package.json"));
}
