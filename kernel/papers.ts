import { readdirSync, readFileSync } from "node:fs";
import { join } from "node:path";
import { unknownName } from "../lib/numeric/checks";
import { Paper } from "../lib/study/comparison";
import type { PaperData } from "../lib/study/published";
import { PACKAGE_ROOT } from "./setup/paths";

const DATA = join(PACKAGE_ROOT, "data");

/** The papers whose printed results the package holds. */
export function paperSlugs(): string[] {
  return readdirSync(DATA)
    .filter((name) => name.endsWith(".json"))
    .map((name) => name.slice(0, -".json".length))
    .sort();
}

export function loadPaper(slug: string): PaperData {
  if (!paperSlugs().includes(slug)) throw new Error(unknownName("paper", slug, paperSlugs()));
  return JSON.parse(readFileSync(join(DATA, `${slug}.json`), "utf8")) as PaperData;
}

/**
 * The printed results of a paper, to compare ours with. `superconv list` gives the names.
 *
 * @example show(published("ppr").figure("figure-18", study))
 */
export function published(slug: string): Paper {
  return new Paper(loadPaper(slug));
}
