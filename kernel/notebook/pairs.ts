// A notebook `DIR/NAME.ipynb` and its source `DIR/src/NAME.ts`: where they are, and how either is read.
import { existsSync, readdirSync, readFileSync, statSync } from "node:fs";
import { basename, dirname, extname, join, resolve, sep } from "node:path";
import { nearestName } from "../../lib/numeric/checks";
import { NOTEBOOKS } from "../setup/paths";
import { type Notebook, newNotebook, parseNotebook } from "./ipynb";
import { hasCellMarkers, parsePercent } from "./percent";

/** The paths of a notebook and its source. One of the two may not exist yet. */
export interface Pair {
  notebook: string;
  source: string;
}

/** The name of a file without its folder and its extension. */
export function stemOf(file: string): string {
  return basename(file, extname(file));
}

/** The pair that a file belongs to, if it is a notebook or a script in a folder `src`. */
export function pairOf(file: string): Pair | undefined {
  const [folder, stem] = [dirname(file), stemOf(file)];
  if (extname(file) === ".ipynb") return { notebook: file, source: join(folder, "src", `${stem}.ts`) };
  if (extname(file) !== ".ts" || basename(resolve(folder)) !== "src") return undefined;
  return { notebook: join(folder, "..", `${stem}.ipynb`), source: file };
}

/** The pairs at any depth under `folder`: one for each script with cell markers in a folder `src`. */
export function findPairs(folder: string): Pair[] {
  const entries = readdirSync(folder, { withFileTypes: true }).sort((a, b) => (a.name < b.name ? -1 : 1));
  return entries.flatMap((entry) => {
    if (entry.name.startsWith(".") || entry.name === "node_modules") return [];
    const path = join(folder, entry.name);
    if (entry.isDirectory()) return findPairs(path);
    const pair = pairOf(path);
    return pair?.source === path && hasCellMarkers(readFileSync(path, "utf8")) ? [pair] : [];
  });
}

/** Throws, with the nearest name in its folder, unless `path` exists. */
export function requirePath(path: string): void {
  if (existsSync(path)) return;
  const folder = dirname(path);
  const isFolder = existsSync(folder) && statSync(folder).isDirectory();
  const nearest = nearestName(basename(path), isFolder ? readdirSync(folder) : []);
  throw new Error(`there is no file ${path}; ${nearest ? `did you mean ${join(folder, nearest)}?` : "check the path"}`);
}

/** The text of a file. Bytes that are not UTF-8 are refused, because writing the text back would lose them. */
export function readText(file: string): string {
  const bytes = readFileSync(file);
  try {
    return new TextDecoder("utf-8", { fatal: true }).decode(bytes);
  } catch {
    throw new Error(`${file} is not UTF-8 text; save it in that encoding`);
  }
}

/** Reads a notebook, or a script as a notebook. */
export function readNotebook(file: string): Notebook {
  requirePath(file);
  if (statSync(file).isDirectory() || ![".ipynb", ".ts"].includes(extname(file))) {
    throw new Error(`${file} is not a notebook or a script; give an .ipynb or a .ts file`);
  }
  const text = readText(file);
  return extname(file) === ".ts" ? newNotebook(parsePercent(text, file)) : parseNotebook(text, file);
}

/** The folder in which a file's cells run: its own, except that a source runs where its notebook does, or ours would. */
export function workingFolder(file: string): string {
  const notebook = pairOf(file)?.notebook;
  const isOurs = resolve(file).startsWith(NOTEBOOKS + sep);
  return dirname(notebook && (isOurs || existsSync(notebook)) ? notebook : file);
}
