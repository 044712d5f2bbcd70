// Keeps a notebook and its source alike. The notebook remembers a hash of the cells that both had at the last sync.
// The side that still has that hash holds no edit, so only that side is ever overwritten.
import { createHash } from "node:crypto";
import { existsSync, readFileSync, statSync } from "node:fs";
import { writeWithFolders } from "./files";
import { type Cell, isRecord, type Notebook, newNotebook } from "./ipynb";
import { type Pair, readNotebook } from "./pairs";
import { formatPercent } from "./percent";
import { MOST_STORED_BYTES, storedText } from "./store";

/** One file of a pair. */
export type Side = keyof Pair;

/** The two files of a pair as they were read, and which of them has the newer cells. */
export interface Comparison extends Partial<Record<Side, Notebook>> {
  edited: Side | "neither" | "both";
}

function hashOf({ cells }: Notebook): string {
  return createHash("sha256").update(formatPercent(cells)).digest("hex").slice(0, 16);
}

/** Reads a pair. Where one file is missing, the other counts as edited. */
export function comparePair(pair: Pair): Comparison {
  if (!existsSync(pair.notebook)) return { source: readNotebook(pair.source), edited: "source" };
  const notebook = readNotebook(pair.notebook);
  if (!existsSync(pair.source)) return { notebook, edited: "notebook" };
  const source = readNotebook(pair.source);
  const ours = notebook.metadata.superconvergence;
  const synced = isRecord(ours) ? ours.source_hash : undefined;
  const [ofNotebook, ofSource] = [hashOf(notebook), hashOf(source)];
  if (ofNotebook === ofSource) return { notebook, source, edited: "neither" };
  return { notebook, source, edited: ofNotebook === synced ? "source" : ofSource === synced ? "notebook" : "both" };
}

/** The source's cells, with what only a notebook holds: the outputs of unchanged cells, and attached pictures. */
function withKeptOutputs(cells: readonly Cell[], oldCells: readonly Cell[]): Cell[] {
  const unmatched = [...oldCells];
  const twins = cells.map((cell) => {
    const index = unmatched.findIndex((old) => old.cell_type === cell.cell_type && old.source === cell.source);
    return index < 0 ? undefined : unmatched.splice(index, 1)[0];
  });
  const pictures = unmatched.flatMap((cell) => Object.entries(cell.attachments ?? {}));
  return cells.map((cell, i) => {
    if (twins[i]) return { ...twins[i], ...cell };
    const attachments: Cell["attachments"] = {};
    for (const name of new Set(pictures.map(([key]) => key))) {
      if (![name, encodeURI(name)].some((link) => cell.source.includes(`attachment:${link}`))) continue;
      // JupyterLab may give the pictures of different cells one name. They are handed out in their order.
      const index = pictures.findIndex(([key]) => key === name);
      attachments[name] = pictures.splice(index, 1)[0][1];
    }
    return Object.keys(attachments).length > 0 ? { ...cell, attachments } : cell;
  });
}

/** The text of a notebook that is in step with its source. */
export function syncedText(notebook: Notebook): string {
  const { superconvergence } = notebook.metadata;
  const ours = { ...(isRecord(superconvergence) && superconvergence), source_hash: hashOf(notebook) };
  return storedText(newNotebook(notebook.cells, { ...notebook.metadata, superconvergence: ours }));
}

/** Writes the notebook as being in step with its source, unless the file is so already. Returns whether it wrote. */
export function storeSynced(path: string, notebook: Notebook): boolean {
  const text = syncedText(notebook);
  if (existsSync(path) && readFileSync(path, "utf8") === text) return false;
  writeWithFolders(path, text);
  return true;
}

function conflict({ notebook, source }: Pair): Error {
  return new Error(
    `${notebook} and ${source} have both changed, and neither was touched; ` +
      "copy your edits into one, then sync it with --from notebook or --from source",
  );
}

/** Throws if the stored notebook is over the limit. */
export function checkSize({ notebook }: Pair, remedy: string = "show fewer or smaller figures"): void {
  const { size } = statSync(notebook);
  if (size <= MOST_STORED_BYTES) return;
  throw new Error(`${notebook} takes ${size} bytes, over the limit of ${MOST_STORED_BYTES}; ${remedy}`);
}

/** Throws unless the two files are alike and the notebook is within the limit. Writes nothing. */
export function checkPair(pair: Pair): void {
  const { edited } = comparePair(pair);
  if (edited === "both") throw conflict(pair);
  if (edited !== "neither") {
    const stale = pair[edited === "source" ? "notebook" : "source"];
    throw new Error(
      `${stale} ${existsSync(stale) ? "is behind" : "is missing for"} ${pair[edited]}; run superconv sync`,
    );
  }
  checkSize(pair, "run superconv sync");
}

/** Brings the unedited file up to date, or the other than `from` whatever it holds. Returns the paths that it wrote. */
export function syncPair(pair: Pair, from?: Side): string[] {
  if (from && !existsSync(pair[from])) throw new Error(`there is no ${pair[from]} to sync from`);
  const { notebook, source, edited } = from ? salvage(pair, from) : comparePair(pair);
  if (edited === "both") throw conflict(pair);
  const written: string[] = [];
  const cells = source && edited === "source" ? withKeptOutputs(source.cells, notebook?.cells ?? []) : notebook?.cells;
  const result = newNotebook(cells ?? [], notebook?.metadata);
  // The source first: if the process dies between the two writes, the cells are alike and nothing is lost.
  if (edited === "notebook") {
    writeWithFolders(pair.source, formatPercent(result.cells));
    written.push(pair.source);
  }
  if (storeSynced(pair.notebook, result)) written.push(pair.notebook);
  return written;
}

/** Reads a pair whose side `from` is to win. The other may be unreadable, as after a merge conflict. */
function salvage(pair: Pair, from: Side): Comparison {
  try {
    return { ...comparePair(pair), edited: from };
  } catch {
    return { [from]: readNotebook(pair[from]), edited: from };
  }
}
