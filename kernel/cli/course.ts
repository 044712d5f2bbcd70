import { existsSync, readFileSync, statSync } from "node:fs";
import { availableParallelism } from "node:os";
import { join } from "node:path";
import { unknownName } from "../../lib/numeric/checks";
import { counted } from "../../lib/numeric/words";
import type { TableData } from "../display/mime";
import { runPool } from "../jobs/pool";
import { prepareFolderFor, writeWithFolders } from "../notebook/files";
import { formatNotebook } from "../notebook/ipynb";
import { requirePath } from "../notebook/pairs";
import { type Arguments, type Command, UsageError } from "./command";

async function handout(folder: string, args: Arguments): Promise<number> {
  const { handoutOf, lessons } = await import("../course/lesson.js");
  const all = lessons();
  const numbers = args.texts("lesson").map((text) => {
    if (/^\d+$/.test(text) && all[Number(text) - 1]) return Number(text);
    throw new UsageError(`--lesson takes a number from 1 to ${all.length}, not ${JSON.stringify(text)}`);
  });
  const copies = all
    .filter((_, index) => numbers.length === 0 || numbers.includes(index + 1))
    .map((lesson) => ({ path: join(folder, lesson.file), text: formatNotebook(handoutOf(lesson)) }));
  const changed = copies.find(({ path, text }) => existsSync(path) && readFileSync(path, "utf8") !== text);
  if (changed) {
    throw new Error(`${changed.path} exists and may hold someone's work, so nothing was written; give another folder`);
  }
  for (const { path, text } of copies) writeWithFolders(path, text);
  console.log(`Wrote ${counted(copies.length, "lesson")} without solutions to ${folder}`);
  return 0;
}

async function mark(folder: string, args: Arguments): Promise<number> {
  const seconds = args.integer("timeout", 1, 86_400) ?? 20;
  const jobs = args.integer("jobs", 1) ?? Math.min(availableParallelism(), 4);
  const out = args.text("out") ?? join(folder, "marks.csv");
  requirePath(folder);
  if (!statSync(folder).isDirectory())
    throw new Error(`${folder} is a file; give the folder of the returned notebooks`);
  const { MARK_COLUMNS, markFile, returnedFiles } = await import("../course/returns.js");
  const { tableToCsv } = await import("../site/tables.js");
  const lessons = (await import("../course/lesson.js")).lessons();
  const files = returnedFiles(folder);
  if (files.length === 0) throw new Error(`there is no .ipynb file in ${folder} or below it`);
  prepareFolderFor(out);

  const rows: TableData["rows"][] = [];
  const work = async ([index, file]: [number, string]): Promise<void> => {
    rows[index] = await markFile(folder, file, lessons, seconds);
    const [points, outOf] = [3, 4].map((column) => rows[index].reduce((sum, row) => sum + Number(row[column]), 0));
    const score = outOf > 0 ? `${points} of ${outOf}` : `not marked. ${rows[index][0][6]}`;
    console.log(`${file}: ${score}`.replace(/\p{Cc}/gu, " "));
  };
  await runPool([...files.entries()], work, { jobs });
  writeWithFolders(out, tableToCsv({ title: "", columns: MARK_COLUMNS, rows: rows.flat() }));
  console.error(`Wrote ${out}`);
  return 0;
}

const ACTIONS = {
  handout: { run: handout, options: ["lesson"] },
  mark: { run: mark, options: ["out", "timeout", "jobs"] },
};

/** `superconv course` */
export const course: Command = {
  name: "course",
  summary: "Write the students' copies of the lessons, or mark returned ones. Marking runs the students' code as you.",
  usage: "(handout DIR [--lesson N]... | mark DIR [--out FILE] [--timeout S] [--jobs N])",
  example: "superconv course mark returned --out marks.csv",
  options: {
    lesson: { value: "N", multiple: true, help: "With handout: only this lesson. By default all." },
    out: { value: "FILE", help: "With mark: the CSV file to write. Default: DIR/marks.csv." },
    timeout: { value: "S", help: "With mark: the seconds that a student's cell, or a check, may take. Default: 20." },
    jobs: { value: "N", help: "With mark: notebooks to run at once. By default one a core, at most 4." },
  },
  maxPositionals: 2,
  async run(args) {
    const [name, folder] = args.positionals;
    if (name !== undefined && !Object.hasOwn(ACTIONS, name))
      throw new UsageError(unknownName("action", name, Object.keys(ACTIONS)));
    if (folder === undefined)
      throw new UsageError("course needs an action and a folder: superconv course handout DIR, or mark DIR");
    const action = ACTIONS[name as keyof typeof ACTIONS];
    const stray = Object.keys(course.options).find((option) => args.flag(option) && !action.options.includes(option));
    if (stray) throw new UsageError(`--${stray} is not an option of "course ${name}"; leave it out`);
    return action.run(folder, args);
  },
};
