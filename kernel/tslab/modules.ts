// tslab's parts are loaded through this file, so that the changes to its dependencies are made before it sees them.
import { createRequire } from "node:module";

/** `require` as tslab's own files have it: `fromTslab("./converter")`. */
export const fromTslab: NodeJS.Require = createRequire(require.resolve("tslab"));

/** The module of the compiler that tslab brings along. */
export type TypeScript = typeof import("@tslab/typescript-for-tslab");

/** The name of that module. */
export const TYPESCRIPT = "@tslab/typescript-for-tslab";

/** Whoever requires `name` from now on gets it with some exports replaced. */
export function replaceExports<T extends object>(name: string, replacements: (original: T) => Partial<T>): void {
  const original: T = fromTslab(name);
  const loaded = require.cache[fromTslab.resolve(name)] as NodeJS.Module;
  loaded.exports = { ...original, ...replacements(original) };
}
