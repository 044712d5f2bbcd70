import { join } from "node:path";
import type { NotebookResult, Task } from "../jobs/task";
import { printable } from "../messages";
import { stemOf } from "../notebook/pairs";
import { readAssignments } from "./arguments";
import { type Command, UsageError } from "./command";
import { readRunOptions, runWithProgress, TASK_OPTIONS } from "./tasks";

/** `superconv sweep` */
export const sweep: Command = {
  name: "sweep",
  summary: "Run a notebook or a script for every combination of parameters, and gather one table and plot.",
  usage: "FILE --param NAME=A,B,... [--param ...] [--out DIR] [--jobs N] [--force] [--slurm] [--json]",
  example: "superconv sweep study.ts --param degree=1,2,3 --param pattern=regular,chevron",
  options: {
    param: { value: "NAME=A,B,...", multiple: true, help: 'The values of a variable of the cell tagged "parameters".' },
    out: { value: "DIR", help: "Where the files go; NAME-sweep by default." },
    ...TASK_OPTIONS,
    json: { help: "Print sweep.json in place of the table." },
  },
  maxPositionals: 1,
  async run(args) {
    const [file] = args.positionals;
    const lists = readAssignments(args.texts("param"));
    if (!file || lists.size === 0) {
      throw new UsageError("sweep needs a file and a parameter: superconv sweep study.ts --param degree=1,2,3");
    }
    const out = args.text("out") ?? `${stemOf(file)}-sweep`;
    const options = readRunOptions(args, out);

    const { finishedOutcome } = await import("../jobs/records.js");
    const { combinationsOf } = await import("../jobs/sweep/combinations.js");
    const isFinished = (task: Task): boolean => finishedOutcome(out, task) !== undefined;
    const combinations = await combinationsOf(file, lists, isFinished);
    const outcomes = await runWithProgress<NotebookResult>(
      combinations.map(({ task }) => task),
      options,
    );

    const { gatherSweep } = await import("../jobs/sweep/gather.js");
    const { tableBundle } = await import("../display/table.js");
    const runs = combinations.map((combination, i) => ({ ...combination, outcome: outcomes[i] }));
    const { report, sheet } = gatherSweep(file, runs, out);
    if (args.flag("json")) {
      console.log(JSON.stringify(report));
    } else if (sheet.rows.length > 0) {
      const rows = sheet.rows.map((row) => row.map((entry) => (typeof entry === "string" ? printable(entry) : entry)));
      console.log(tableBundle({ ...sheet, columns: sheet.columns.map(printable), rows })["text/plain"]);
    }
    if (sheet.rows.length === 0 && outcomes.some(({ failure }) => !failure)) {
      console.warn("warning: no run showed a table; show a study, or records as in show([{ error }])");
    }
    console.error(`Wrote ${join(out, "sweep.html")}`);
    return outcomes.some(({ failure }) => failure) ? 1 : 0;
  },
};
