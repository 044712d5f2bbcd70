import { getSystemErrorMap } from "node:util";

/** Text on one line, with every character that a terminal would obey or hide written as an escape. */
export function printable(text: string): string {
  const escaped = (unit: string): string => `\\u${unit.charCodeAt(0).toString(16).padStart(4, "0")}`;
  return text.replace(/[\p{Cc}\p{Cf}\p{Zl}\p{Zp}]/gu, (character) => character.split("").map(escaped).join(""));
}

/** What went wrong in the file system, in words such as "permission denied". Nothing for any other error. */
export function systemReason({ code, errno }: NodeJS.ErrnoException): string | undefined {
  return code === "EEXIST" ? "a file stands where a folder is needed" : getSystemErrorMap().get(errno ?? 0)?.[1];
}

/** The message of an error, with those of the file system put as `PATH: permission denied`. */
export function describeError(error: unknown): string {
  if (!(error instanceof Error)) return String(error);
  const [{ path }, reason] = [error as NodeJS.ErrnoException, systemReason(error)];
  return reason && path ? `${path}: ${reason}` : error.message;
}

/** The result of `work`. Its errors become one line that begins with `path`, after any `rewording`. */
export function aboutFile<T>(path: string, work: () => T, rewording: (message: string) => string = String): T {
  try {
    return work();
  } catch (error) {
    const reason = systemReason(error as Error) ?? rewording((error as Error).message);
    throw new Error(printable(`${path}: ${reason}`), { cause: error });
  }
}

/** Prints each note on a file as a warning on standard error. */
export function printNotes(path: string, notes: readonly string[]): void {
  for (const note of notes) console.warn(printable(`warning: ${path}: ${note}`));
}
