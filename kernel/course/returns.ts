// A folder of returned notebooks, and its table of marks.
import { readdirSync, realpathSync, statSync } from "node:fs";
import { basename, dirname, extname, join, sep } from "node:path";
import type { TableData } from "../display/mime";
import { parseNotebook } from "../notebook/ipynb";
import { readText } from "../notebook/pairs";
import type { Lesson } from "./lesson";
import { lessonAnswered, markNotebook } from "./mark";

export const MARK_COLUMNS = ["student", "lesson", "exercise", "points", "out_of", "result", "reason", "file"];

/** The notebooks at any depth in a folder, by their paths within it. Links are followed, but not back into a folder above. */
export function returnedFiles(folder: string, within: string = "", above: readonly string[] = []): string[] {
  const here = realpathSync(join(folder, within));
  if (above.includes(here)) return [];
  const entries = readdirSync(join(folder, within), { withFileTypes: true }).sort((a, b) => (a.name < b.name ? -1 : 1));
  return entries.flatMap((entry) => {
    if (entry.name.startsWith(".") || ["node_modules", "__MACOSX"].includes(entry.name)) return [];
    const isFolder = statSync(join(here, entry.name), { throwIfNoEntry: false })?.isDirectory();
    if (isFolder) return returnedFiles(folder, join(within, entry.name), [...above, here]);
    return extname(entry.name).toLowerCase() === ".ipynb" ? [join(within, entry.name)] : [];
  });
}

/** Who returned a file: its first folder, or else its name without the lesson's. */
function studentOf(file: string, lesson: string): string {
  if (dirname(file) !== ".") return file.split(sep)[0];
  const stem = basename(file, extname(file));
  return stem.replace(lesson, "").replace(/^[\s_.-]+|[\s_.-]+$/g, "") || stem;
}

/** One row for each exercise of a returned notebook, or a single row that says why it could not be marked. */
export async function markFile(
  folder: string,
  file: string,
  lessons: readonly Lesson[],
  seconds: number,
): Promise<TableData["rows"]> {
  const unmarked = (reason: string): TableData["rows"] => [
    [studentOf(file, ""), null, null, 0, null, "unreadable", reason, file],
  ];
  let notebook: ReturnType<typeof parseNotebook>;
  try {
    notebook = parseNotebook(readText(join(folder, file)), file);
  } catch (error) {
    return unmarked((error as Error).message);
  }
  const lesson = lessonAnswered(file, notebook, lessons);
  if (!lesson) return unmarked("It holds no exercise of the course.");
  const name = basename(lesson.file, ".ipynb");
  const marks = await markNotebook(notebook, lesson, seconds);
  return marks.map(({ task, result, reason }) => {
    return [
      studentOf(file, name),
      name,
      task.id,
      result === "right" ? task.points : 0,
      task.points,
      result,
      reason,
      file,
    ];
  });
}
