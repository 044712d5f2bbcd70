import { chmodSync, copyFileSync, existsSync, mkdirSync, readFileSync, rmSync, writeFileSync } from "node:fs";
import { dirname, join } from "node:path";
import { filesIn, fingerprint, node, ROOT, readIfPresent, SUPERCONV, TSC } from "./tools.mjs";

const STAMP = "dist/.built";

/** Where the build puts a source file: TypeScript is compiled, anything else is copied. */
function outputsOf(source) {
  const stem = /^(.*)(?<!\.d)\.ts$/.exec(source)?.[1];
  return stem ? [".js", ".js.map", ".d.ts"].map((ending) => `dist/${stem}${ending}`) : [`dist/${source}`];
}

/** Cells are compiled by TypeScript 5.0, for which `Float64Array<ArrayBuffer>` silently means `any`. */
function forOldTypeScript(declarations) {
  return declarations.replace(/(\d+(?:Clamped)?Array|DataView|Buffer)<ArrayBuffer(?:Like)?>/g, "$1");
}

/** Compiles lib/ and kernel/ to dist/, unless dist/ was made from the same sources. */
export function compile() {
  const sources = [...filesIn("lib"), ...filesIn("kernel")].filter((file) => !/\.(test|fixture)\.ts$/.test(file));
  const stamp = fingerprint([...sources, "tsconfig.json", "package.json"]);
  const present = filesIn("dist");
  const [builtFrom, ...built] = (readIfPresent(STAMP) ?? "").split("\n");
  if (builtFrom === stamp && built.join() === present.join()) return;

  console.error("Building...");
  // The compiler writes only what has changed since its last run, so it must not count on a run whose files are gone.
  if (!built.every((file) => existsSync(join(ROOT, file)))) rmSync(join(ROOT, "dist/.tsbuildinfo"), { force: true });
  rmSync(join(ROOT, STAMP), { force: true });
  const expected = new Set(sources.flatMap(outputsOf));
  for (const file of present) if (!expected.has(file)) rmSync(join(ROOT, file));
  node(TSC, "-p", "tsconfig.json");

  for (const source of sources.filter((file) => outputsOf(file).length === 1 && !file.startsWith("kernel/setup/"))) {
    const copy = join(ROOT, "dist", source);
    mkdirSync(dirname(copy), { recursive: true });
    copyFileSync(join(ROOT, source), copy);
  }
  const outputs = filesIn("dist");
  for (const file of outputs.filter((name) => name.endsWith(".d.ts"))) {
    writeFileSync(join(ROOT, file), forOldTypeScript(readFileSync(join(ROOT, file), "utf8")));
  }
  chmodSync(SUPERCONV, 0o755);
  writeFileSync(join(ROOT, STAMP), [stamp, ...outputs].join("\n"));
}
