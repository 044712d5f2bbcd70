import { randomBytes } from "node:crypto";
import * as fs from "node:fs";
import { dirname, join, resolve } from "node:path";

/** The file that a write to `path` reaches, following links even when their target does not exist yet. */
function linkTarget(path: string): string {
  try {
    return fs.realpathSync(path);
  } catch (error) {
    if ((error as NodeJS.ErrnoException).code !== "ENOENT") throw error;
    const folder = fs.realpathSync(dirname(path));
    const isLink = fs.lstatSync(path, { throwIfNoEntry: false })?.isSymbolicLink();
    return isLink ? linkTarget(resolve(folder, fs.readlinkSync(path))) : path;
  }
}

/**
 * Replaces the file at `path` in one step: whenever the process is killed, the file is the old one or the new one,
 * whole. The file keeps its permissions, a link keeps pointing to it, and a read-only file is refused. `data` may
 * be a list of consecutive pieces.
 */
export function writeAtomically(path: string, data: string | Uint8Array | readonly Uint8Array[]): void {
  const writeTo = (file: number): void => {
    for (const part of Array.isArray(data) ? data : [data]) fs.writeFileSync(file, part);
  };
  const target = linkTarget(path);
  const old = fs.statSync(target, { throwIfNoEntry: false });
  if (old?.isDirectory()) throw new Error(`${path} is a folder; give the name of a file`);
  if (old && !old.isFile()) {
    // A rename would put a plain file in the place of this device or pipe.
    const device = fs.openSync(target, "w");
    try {
      writeTo(device);
    } finally {
      fs.closeSync(device);
    }
    return;
  }
  if (old) fs.accessSync(target, fs.constants.W_OK);
  const temporary = join(dirname(target), `.~${randomBytes(6).toString("hex")}.tmp`);
  const file = fs.openSync(temporary, "wx");
  try {
    try {
      if (old) fs.fchmodSync(file, old.mode & 0o7777);
      writeTo(file);
      fs.fsyncSync(file);
    } finally {
      fs.closeSync(file);
    }
    fs.renameSync(temporary, target);
  } catch (error) {
    fs.rmSync(temporary, { force: true });
    throw error;
  }
}

/** Writes `path` atomically, after making the folders above it. */
export function writeWithFolders(path: string, data: string | Uint8Array): void {
  fs.mkdirSync(dirname(path), { recursive: true });
  writeAtomically(path, data);
}

/** Makes the folders above `path`, and throws if it could not be written there: better now than after a long run. */
export function prepareFolderFor(path: string): void {
  fs.mkdirSync(dirname(path), { recursive: true });
  fs.accessSync(dirname(path), fs.constants.W_OK);
}
