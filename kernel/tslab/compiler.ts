// tslab's converter from cells to JavaScript, with its faults mended.
import type { Node, Statement } from "@tslab/typescript-for-tslab";
import type { Converter, ConvertResult } from "tslab/dist/converter";
import { fromTslab, replaceExports, TYPESCRIPT, type TypeScript } from "./modules";
import { packageTypes } from "./packages";
import { transpileWithPositions } from "./positions";

const ts: TypeScript = fromTslab(TYPESCRIPT);
const CANNOT_FIND_MODULE = 2307;

/**
 * tslab turns every name that an earlier cell declared into `exports.name`. It misses the `n` of `{ n }`, and wrongly
 * takes the `a` of `const { a: b } = object`. They become `{ n: n }` and `{ "a": b }`, on the same lines.
 * A script's `export` is dropped, because tslab exports every name itself.
 */
function spellOut(code: string): string {
  const file = ts.createSourceFile("cell.ts", code, ts.ScriptTarget.Latest);
  let result = "";
  let copied = 0;
  const replace = (name: Node, text: string): void => {
    result += code.slice(copied, name.getStart(file)) + text;
    copied = name.end;
  };
  const visit = (node: Node): void => {
    if (ts.isShorthandPropertyAssignment(node)) replace(node.name, `"${node.name.text}": ${node.name.text}`);
    if (ts.isBindingElement(node) && node.propertyName && ts.isIdentifier(node.propertyName)) {
      replace(node.propertyName, `"${node.propertyName.text}"`);
    }
    if (file.statements.includes(node as Statement) && ts.canHaveModifiers(node)) {
      for (const word of ts.getModifiers(node) ?? [])
        if (/^(export|default)$/.test(word.getText(file))) replace(word, "");
    }
    ts.forEachChild(node, visit);
  };
  visit(file);
  return (result + code.slice(copied)).replace(/^#!/, "//");
}

/**
 * Two changes to the compiled cell, on the same lines. Imports are stored by `__tslab__.define`, so that the variables
 * can live in a plain object. And the cell's variables are not first cleared, so that a cell that is run again and
 * fails, or is interrupted, leaves them their old values.
 */
function storeVariables(output: string): string {
  const preamble = /^Object\.defineProperty\(exports, "__esModule", .*\n(?:(?:exports\.\S+ = )+void 0;\n)*/m;
  return output
    .replace(preamble, (lines) => lines.replace(/.+/g, ""))
    .replace(/^Object\.defineProperty\(exports, (?="[^"]+", \{ enumerable: true, get: )/gm, "__tslab__.define(");
}

/**
 * A change to a folder or to a package starts a timer that collides with tslab's own, and every later cell fails with
 * "Unexpected pending rebuildTimer". So only the user's own sources are watched.
 */
function watchSourcesOnly(): void {
  const unwatched = { close(): void {} };
  const { watchFile } = ts.sys;
  ts.sys.watchDirectory = () => unwatched;
  ts.sys.watchFile = (path, ...rest) =>
    (/node_modules|\.d\.[cm]?ts$|package\.json$/.test(path) ? undefined : watchFile?.(path, ...rest)) ?? unwatched;
}

/** The converter for this process's working folder. Call it before any other part of tslab is loaded. */
export function createCellConverter(): Converter {
  watchSourcesOnly();
  const createHost = ts.createWatchCompilerHost as (...args: unknown[]) => never;
  replaceExports<TypeScript>(TYPESCRIPT, () => ({
    createWatchCompilerHost: (files: unknown, options: object | undefined, ...rest: unknown[]) =>
      createHost(files, { ...options, ...packageTypes(), inlineSourceMap: true }, ...rest),
    transpileModule: (code, options) => transpileWithPositions(ts, code, options),
  }));
  const { createConverter }: typeof import("tslab/dist/converter") = fromTslab("./converter");
  const converter = createConverter({ isJS: false, isBrowser: false });
  const convert = (declarations: string, code: string): ConvertResult => {
    const result = converter.convert(declarations, spellOut(code));
    // The compiler remembers a failed import until it has seen a cell with other imports, but the file may yet be made.
    const lacksModule = result.diagnostics.some(({ code }) => code === CANNOT_FIND_MODULE);
    if (lacksModule) converter.convert(declarations, 'import "./__none__";');
    return { ...result, output: result.output && storeVariables(result.output) };
  };
  return { ...converter, convert };
}
