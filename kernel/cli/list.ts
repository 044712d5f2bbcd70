import { existsSync } from "node:fs";
import { catalogue, type Entry, latestNotebook } from "../notebook/catalogue";
import { titleOf } from "../notebook/ipynb";
import { loadPaper } from "../papers";
import type { Command } from "./command";
import { alignColumns } from "./terminal";

/** An installed package has no .ipynb files; there the source stands for the notebook, as it may in every command. */
function withExistingPaths<T extends Entry>(entry: T): T {
  return existsSync(entry.notebook) ? entry : { ...entry, notebook: entry.source };
}

/** `superconv list` */
export const list: Command = {
  name: "list",
  summary: "List the guides, the papers and the lessons.",
  usage: "[--json]",
  example: "superconv list --json",
  options: { json: { help: "Print JSON, with the citations and the paths of the notebooks." } },
  maxPositionals: 0,
  async run(args) {
    const entries = catalogue();
    const papers = entries.papers.map((entry) => {
      const { title, citation } = loadPaper(entry.slug);
      return { ...withExistingPaths(entry), title, citation };
    });
    const [lessons, guides] = [entries.lessons, entries.guides].map((some) =>
      some.map((entry) => ({ ...withExistingPaths(entry), title: titleOf(latestNotebook(entry)) ?? entry.slug })),
    );
    const table = (rows: (Entry & { title: string })[]): string =>
      alignColumns(rows.map((row) => [row.slug, row.title]));
    if (args.flag("json")) console.log(JSON.stringify({ papers, lessons, guides }, null, 2));
    else console.log(`Guides:\n${table(guides)}\n\nPapers:\n${table(papers)}\n\nLessons:\n${table(lessons)}`);
    return 0;
  },
};
