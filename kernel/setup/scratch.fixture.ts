// For tests: folders that are removed afterwards, and the built command.
import { type SpawnSyncReturns, spawnSync } from "node:child_process";
import { mkdtempSync, realpathSync, rmSync } from "node:fs";
import { tmpdir } from "node:os";
import { join } from "node:path";
import { afterAll } from "vitest";
import { writeWithFolders } from "../notebook/files";
import { SUPERCONV } from "./tools.mjs";

const folders: string[] = [];
afterAll(() => {
  for (const folder of folders) rmSync(folder, { recursive: true, force: true });
});

/** A new folder, with a space in its name, that holds these files. */
export function scratchFolder(files: Record<string, string | Uint8Array> = {}): string {
  const folder = realpathSync(mkdtempSync(join(tmpdir(), "superconv test-")));
  folders.push(folder);
  for (const [path, content] of Object.entries(files)) writeWithFolders(join(folder, path), content);
  return folder;
}

/** Runs `superconv` in the folder `cwd`. */
export function superconv(cwd: string, ...args: string[]): SpawnSyncReturns<string> {
  return spawnSync(process.execPath, [SUPERCONV, ...args], { cwd, encoding: "utf8" });
}
