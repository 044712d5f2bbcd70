// Leads from a place in a stack trace back to the line that the user wrote. tslab compiles twice, TypeScript to an ES
// module and that to CommonJS, so there are two source maps to go through.
import { SourceMap, type SourceMapPayload } from "node:module";
import { basename } from "node:path";
import type { TranspileOptions, TranspileOutput } from "@tslab/typescript-for-tslab";
import type { TypeScript } from "./modules";

/** A line of a cell, or of a file that a cell imported. */
export interface Position {
  /** `cell [3]`, or the name of the file. */
  origin: string;
  /** From 1. */
  line: number;
  /** The text of that line, in a cell. */
  text?: string;
}

interface Script {
  origin: string;
  lines?: string[];
  /** From the code that runs towards the source. */
  maps: SourceMapPayload[];
}

const INLINE_MAP = /\/\/# sourceMappingURL=data:application\/json;base64,(\S*)\s*$/;
const PLACE = /compiled-(\d+):(\d+):(\d+)/;
const scripts: Script[] = [];
let cell: Omit<Script, "maps"> = { origin: "cell" };

/** The source maps of a file, on their way from the compiler's thread to the kernel's. */
export interface CompiledScript {
  file: string;
  maps: SourceMapPayload[];
}

const fresh: CompiledScript[] = [];
let compiledCount = 0;

/** In the compiler's thread: the scripts compiled since the last call. */
export function takeScripts(): CompiledScript[] {
  return fresh.splice(0);
}

/** In the kernel's thread: keeps them, in the same order. */
export function adoptScripts(compiled: readonly CompiledScript[]): void {
  for (const { file, maps } of compiled) scripts.push({ ...(file === "__tslab__.ts" ? cell : { origin: file }), maps });
}

/** Names the cell that is compiled next. */
export function beginCell(count: number, code: string): void {
  cell = { origin: `cell [${count}]`, lines: code.split(/\r?\n/) };
}

/** tslab's second compilation. It keeps both maps, and gives the script a name that stack traces will show. */
export function transpileWithPositions(ts: TypeScript, code: string, options: TranspileOptions): TranspileOutput {
  const inline = INLINE_MAP.exec(code);
  if (!inline) return ts.transpileModule(code, options);
  const compilerOptions = { ...options.compilerOptions, sourceMap: true };
  const result = ts.transpileModule(code.slice(0, inline.index), { ...options, compilerOptions });
  const first: SourceMapPayload = JSON.parse(Buffer.from(inline[1], "base64").toString());
  const file = basename(first.sources[0]);
  const maps = [JSON.parse(result.sourceMapText as string), first];
  fresh.push({ file, maps });
  const name = `//# sourceURL=compiled-${compiledCount++}\n`;
  return { outputText: result.outputText.replace(/\/\/# sourceMappingURL=\S*\s*$/, name) };
}

/** Whether a line of a stack trace is in code that tslab compiled. */
export function isCompiledFrame(frame: string): boolean {
  return PLACE.test(frame);
}

/** Where such a line points, unless it is in code that the compiler added. */
export function sourcePosition(frame: string): Position | undefined {
  const [index, row, offset] = (PLACE.exec(frame) ?? []).slice(1).map(Number);
  const script = scripts[index];
  if (!script) return undefined;
  let [line, column] = [row - 1, offset - 1];
  for (const map of script.maps) {
    const entry = new SourceMap(map).findEntry(line, column);
    if (!("originalLine" in entry) || entry.generatedLine !== line) return undefined;
    [line, column] = [entry.originalLine, entry.originalColumn];
  }
  // tslab puts one line of its own before a cell, which makes the count from 0 a count from 1.
  if (script.lines) return { origin: script.origin, line, text: script.lines[line - 1] };
  return { origin: script.origin, line: line + 1 };
}
