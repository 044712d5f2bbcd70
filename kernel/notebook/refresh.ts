import { readFileSync } from "node:fs";
import { dirname } from "node:path";
import { executeNotebook } from "./execute";
import type { OutputListener } from "./outputs";
import { type Pair, readNotebook } from "./pairs";
import { storeSynced } from "./sync";

/** Runs a synced notebook and stores its new outputs. If it fails, the old ones stay. Returns whether they changed. */
export async function refreshOutputs({ notebook: path }: Pair, listener: OutputListener = {}): Promise<boolean> {
  const before = readFileSync(path);
  const { notebook, failure } = await executeNotebook(readNotebook(path), { cwd: dirname(path), ...listener });
  if (failure) throw new Error(`${path}, ${failure}`);
  if (!readFileSync(path).equals(before)) throw new Error(`${path} was saved while it ran, and is kept; sync it again`);
  return storeSynced(path, notebook);
}
