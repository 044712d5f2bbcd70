// Turns whatever stopped a cell into a Jupyter error with a short trace.
import { isAbsolute, join, relative } from "node:path";
import { inspect, types } from "node:util";
import type { Diagnostic } from "tslab/dist/converter";
import { PACKAGE_ROOT } from "../setup/paths";
import { isCompiledFrame, sourcePosition } from "./positions";

/** The content of an `error` message. */
export interface CellError {
  ename: string;
  evalue: string;
  traceback: string[];
}

/** The message of the error with which tslab ends a cell that is not in synchronous code. */
export const INTERRUPTED = "Interrupted asynchronously";

const MOST_FRAMES = 8;

function cellError(ename: string, evalue: string, trace: string[] = []): CellError {
  return { ename, evalue, traceback: [`${ename}: ${evalue}`, ...trace] };
}

/** A line of V8's trace as we show it, or undefined if it is in Node, tslab or the kernel. */
function describeFrame(frame: string): string | undefined {
  const [, name, place] = /^\s+at (?:async )?(?:(.*?) \()?(.*?)(?::\d+)?\)?$/.exec(frame) ?? [];
  if (isCompiledFrame(frame)) {
    const position = sourcePosition(frame);
    const text = position?.text?.trim().slice(0, 160);
    return position && `  at ${position.origin}, line ${position.line}${text ? `: ${text}` : ""}`;
  }
  if (!place || !isAbsolute(place) || /[\\/](kernel|node_modules)[\\/]@?tslab[\\/]/.test(place)) return undefined;
  const ours = place.startsWith(join(PACKAGE_ROOT, "/"));
  const path = relative(ours ? PACKAGE_ROOT : process.cwd(), place).replaceAll("\\", "/");
  return name ? `  at ${name} (${path})` : `  at ${path}`;
}

/** The frames that concern the user. Of a long trace the two ends are kept: the cause, and the cell. */
function shortTrace(error: Error): string[] {
  const lines = String(error.stack ?? "").split("\n");
  const frames = lines.flatMap((line) => describeFrame(line) ?? []).filter((frame, i, all) => frame !== all[i - 1]);
  if (frames.length <= MOST_FRAMES) return frames;
  const half = MOST_FRAMES / 2;
  return [...frames.slice(0, half), `  ... ${frames.length - MOST_FRAMES} more`, ...frames.slice(-half)];
}

/** Whether the cell was stopped by the user: in synchronous code, or while it awaited something. */
export function isInterrupt(thrown: unknown): boolean {
  if (!types.isNativeError(thrown)) return false;
  const { code, message } = thrown as NodeJS.ErrnoException;
  return code === "ERR_SCRIPT_EXECUTION_INTERRUPTED" || message === INTERRUPTED;
}

/** The error of a cell that threw. */
export function runtimeError(thrown: unknown): CellError {
  if (isInterrupt(thrown)) return cellError("Interrupted", "the cell was stopped; earlier variables are kept");
  if (thrown instanceof Error) return cellError(String(thrown.name), String(thrown.message), shortTrace(thrown));
  return cellError("Error", typeof thrown === "string" ? thrown : inspect(thrown));
}

/** The error of a cell that does not compile, with the lines at fault. */
export function compileError(diagnostics: readonly Diagnostic[], code: string): CellError {
  const lines = code.split(/\r?\n/);
  const messages = diagnostics.map(({ fileName, start, messageText }, i) => {
    // The reasons for a message follow it, and share its position.
    if (start === diagnostics[i - 1]?.start) return [`  ${messageText}`];
    if (fileName) return [`${fileName}, line ${start.line + 1}: ${messageText}`];
    const line = Math.min(start.line + 1, lines.length);
    return [`line ${line}: ${messageText}`, `  | ${lines[line - 1].trim().slice(0, 160)}`];
  });
  const [first, ...rest] = messages.slice(0, MOST_FRAMES).flat();
  const left = messages.length - MOST_FRAMES;
  return cellError("CompileError", first, left > 0 ? [...rest, `... ${left} more`] : rest);
}
