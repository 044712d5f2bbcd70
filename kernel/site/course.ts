import { dirname, join } from "node:path";
import { catalogue, type Entry, latestNotebook } from "../notebook/catalogue";
import { executeNotebook } from "../notebook/execute";
import { writeWithFolders } from "../notebook/files";
import { formatNotebook, hasTag, type Notebook } from "../notebook/ipynb";
import { comparePair } from "../notebook/sync";
import { PARTS } from "./pages";

/** The stored notebook, if it has the cells of its source and each of them has run without failing. */
function storedRun(entry: Entry): Notebook | undefined {
  const { notebook, edited } = comparePair(entry);
  const hasRun = notebook?.cells.every((cell) => {
    if (cell.cell_type !== "code" || !cell.source.trim() || hasTag(cell, "skip-execution")) return true;
    const failed = cell.outputs?.some(({ output_type }) => output_type === "error");
    return typeof cell.execution_count === "number" && (!failed || hasTag(cell, "raises-exception"));
  });
  return edited === "neither" && hasRun ? notebook : undefined;
}

/**
 * Puts the executed notebooks of the lessons and guides into `out`, where `writeIndex` finds them. Those without stored
 * outputs are run, each after a call of `onRun`. Returns a line for each that failed, which is written as far as it got.
 */
export async function addCourse(
  out: string,
  onRun: (name: string) => void,
  entries: Record<"lessons" | "guides", Entry[]> = catalogue(),
): Promise<string[]> {
  const failures: string[] = [];
  for (const part of ["lessons", "guides"] as const) {
    for (const entry of entries[part]) {
      const stem = PARTS[part].prefix + entry.slug;
      let notebook = storedRun(entry);
      if (!notebook) {
        onRun(stem);
        const run = await executeNotebook(latestNotebook(entry), { cwd: dirname(entry.notebook) });
        if (run.failure) failures.push(`${stem}, ${run.failure}`);
        notebook = run.notebook;
      }
      writeWithFolders(join(out, `${stem}.ipynb`), formatNotebook(notebook));
    }
  }
  return failures;
}
