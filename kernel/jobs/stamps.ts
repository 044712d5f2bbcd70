// A stamp is a digest of all that a result depends on. A stored result counts only while its stamp is the present one.
import { createHash } from "node:crypto";
import { readdirSync, readFileSync } from "node:fs";
import { join } from "node:path";
import type { Notebook } from "../notebook/ipynb";
import { PACKAGE_ROOT } from "../setup/paths";

let library: string | undefined;

/** SHA-256, in hexadecimal. */
export function digestOf(content: string | Uint8Array): string {
  return createHash("sha256").update(content).digest("hex");
}

/** The package's code and printed results, by content: a version number stays the same while a clone is edited. */
function libraryDigest(): string {
  const files = ["dist", "data"].flatMap((folder) =>
    readdirSync(join(PACKAGE_ROOT, folder), { recursive: true, encoding: "utf8" })
      .filter((name) => /\.(js|json|css|wasm)$/.test(name))
      .map((name) => join(folder, name)),
  );
  const digests = ["package.json", ...files.sort()].map((file) => digestOf(readFileSync(join(PACKAGE_ROOT, file))));
  return digestOf(digests.join());
}

/** The stamp of a run of these cells, whatever outputs they hold now, with this library and any further `inputs`. */
export function stampOf({ cells }: Notebook, inputs: unknown): string {
  library ??= libraryDigest();
  const sources = cells.map(({ cell_type, source, metadata }) => [cell_type, source, metadata.tags]);
  return digestOf(JSON.stringify([library, sources, inputs]));
}
