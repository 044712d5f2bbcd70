// A user's own copy of the notebooks that come with the package.
import { lstatSync, readdirSync, readFileSync, statSync } from "node:fs";
import { dirname, join, relative } from "node:path";
import { NOTEBOOKS } from "../setup/paths";
import { catalogue, latestNotebook } from "./catalogue";
import { writeWithFolders } from "./files";
import { type Pair, readNotebook } from "./pairs";
import { formatPercent } from "./percent";
import { syncedText } from "./sync";

/** What became of the files, as paths from the folder. */
export interface Filling {
  written: string[];
  /** Those that were there, with the package's content. A notebook's outputs do not count. */
  same: string[];
  /** Those that were there, with other content. */
  different: string[];
  /** Those that were not written, because the other file of their pair is different. */
  withheld: string[];
}

interface Copy {
  name: string;
  content: string | Uint8Array;
  /** Whether the file at this path says the same. */
  matches(path: string): boolean;
}

function copiesOfPair(pair: Pair): Copy[] {
  const notebook = latestNotebook(pair);
  const script = formatPercent(notebook.cells);
  const matches = (path: string): boolean => formatPercent(readNotebook(path).cells) === script;
  return [
    { name: relative(NOTEBOOKS, pair.notebook), content: syncedText(notebook), matches },
    { name: relative(NOTEBOOKS, pair.source), content: script, matches },
  ];
}

function copyOfFile(name: string): Copy {
  const content = readFileSync(join(NOTEBOOKS, name));
  return { name, content, matches: (path) => content.equals(readFileSync(path)) };
}

/** Throws if a file stands where this folder, or one above it, is to be. */
function requireRoomFor(folder: string): void {
  if (dirname(folder) !== folder) requireRoomFor(dirname(folder));
  if (!lstatSync(folder, { throwIfNoEntry: false })) return;
  if (statSync(folder, { throwIfNoEntry: false })?.isDirectory()) return;
  throw new Error(`${folder} is not a folder, so nothing was written; move it, or give another folder`);
}

function stateOf({ name, matches }: Copy, folder: string): "absent" | "same" | "different" {
  const path = join(folder, name);
  // A link that leads nowhere is the user's too.
  if (!lstatSync(path, { throwIfNoEntry: false })) return "absent";
  try {
    return statSync(path).isFile() && matches(path) ? "same" : "different";
  } catch {
    return "different";
  }
}

/**
 * Writes those of the package's notebooks, sources and meshes that `folder` lacks, and replaces nothing. Half of a
 * pair is not put beside a different other half, which `sync` might then overwrite.
 */
export function fillWorkspace(folder: string): Filling {
  const { guides, papers, lessons } = catalogue();
  const meshes = readdirSync(join(NOTEBOOKS, "meshes"), { withFileTypes: true }).filter((entry) => entry.isFile());
  const groups = [
    ...[...guides, ...papers, ...lessons].map(copiesOfPair),
    ...meshes.map(({ name }) => [copyOfFile(join("meshes", name))]),
  ];
  for (const parent of new Set(groups.flat().map(({ name }) => dirname(name)))) requireRoomFor(join(folder, parent));

  const filling: Filling = { written: [], same: [], different: [], withheld: [] };
  for (const group of groups) {
    const states = group.map((copy) => stateOf(copy, folder));
    for (const [index, { name, content }] of group.entries()) {
      const state = states[index];
      const fate = state !== "absent" ? state : states.includes("different") ? "withheld" : "written";
      if (fate === "written") writeWithFolders(join(folder, name), content);
      filling[fate].push(name);
    }
  }
  return filling;
}
