import { existsSync, lstatSync, realpathSync } from "node:fs";
import path from "node:path";
import { Refusal } from "./http";

/** What no name may hold. On Windows a backslash separates names, and a colon names a drive or a stream. */
const FORBIDDEN = process.platform === "win32" ? /[\0\\:]/ : /\0/;

/** Whether there is anything at `file`, even a link that leads nowhere. */
export function isTaken(file: string): boolean {
  return lstatSync(file, { throwIfNoEntry: false }) !== undefined;
}

/** The tidy form of a client's path, `a/b`, which is "" for the root. It refuses `..` and hidden names. */
export function clientPath(text: string): string {
  const names = text.split("/").filter(Boolean);
  if (names.some((name) => name.startsWith(".") || FORBIDDEN.test(name))) {
    throw new Refusal(403, `"${text}" is not served: no name may start with a dot or lead out of the folder.`);
  }
  return names.join("/");
}

/** A folder that no path or link leads out of. Every file that the server touches for a client is found here. */
export class Root {
  readonly folder: string;

  constructor(folder: string) {
    this.folder = realpathSync.native(folder);
  }

  /** The real file that `relative` leads to, with all links followed. It need not exist yet. */
  resolve(relative: string): string {
    const entry = this.entry(relative);
    if (!isTaken(entry)) return entry;
    // Writing to a link that leads nowhere would create its target, wherever that is.
    if (!existsSync(entry)) throw new Refusal(403, `"${relative}" is a link that leads nowhere.`);
    return this.confine(realpathSync.native(entry), relative);
  }

  /** Like `resolve`, but a link at the end is not followed: this is what to rename or delete. */
  entry(relative: string): string {
    const file = this.confine(path.join(this.folder, relative), relative);
    if (relative === "") return this.folder;
    const parent = path.posix.dirname(relative);
    return path.join(this.resolve(parent === "." ? "" : parent), path.basename(file));
  }

  private confine(file: string, relative: string): string {
    const way = path.relative(this.folder, file);
    if (way.split(path.sep)[0] === ".." || path.isAbsolute(way)) {
      throw new Refusal(403, `"${relative}" leads out of the folder that is served.`);
    }
    return file;
  }
}
