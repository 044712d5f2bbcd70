// The notebooks that come with the package.
import { dirname, join } from "node:path";
import { NOTEBOOKS } from "../setup/paths";
import type { Notebook } from "./ipynb";
import { findPairs, type Pair, stemOf } from "./pairs";
import { comparePair } from "./sync";

/** A notebook `NN-slug.ipynb`, or `slug.ipynb`, and its source. In an installed package only the source exists. */
export interface Entry extends Pair {
  slug: string;
}

/** The notebooks of the papers, of the course's lessons, and the guides beside them, each in reading order. */
export function catalogue(): Record<"papers" | "lessons" | "guides", Entry[]> {
  const entries = findPairs(NOTEBOOKS)
    .map((pair) => ({ ...pair, slug: stemOf(pair.source).replace(/^\d+-/, "") }))
    .sort((a, b) => Number(b.slug === "start-here") - Number(a.slug === "start-here"));
  const within = (name: string): Entry[] =>
    entries.filter(({ notebook }) => dirname(notebook) === join(NOTEBOOKS, name));
  return { papers: within("papers"), lessons: within("course"), guides: within(".") };
}

/** The cells as they were last edited: the notebook's, unless only its source has changed. */
export function latestNotebook(pair: Pair): Notebook {
  const comparison = comparePair(pair);
  return comparison[comparison.edited === "source" ? "source" : "notebook"] as Notebook;
}
