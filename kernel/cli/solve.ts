import { setProgressListener } from "../../lib/numeric/progress";
import { Study } from "../../lib/study/study";
import { studySheet } from "../display/study-tables";
import { tableBundle } from "../display/table";
import type { Command } from "./command";
import type { Row } from "./solve-job";
import { drawProgress, eraseProgress } from "./terminal";

const ERRORS = ["l2", "h1", "recovered_l2", "estimator"] as const;

/** The errors with their orders in h, between the size of each level and its time. */
function formatRows(rows: readonly Row[]): string {
  const known = ERRORS.filter((name) => rows[0][name] !== null);
  const series = Object.fromEntries(known.map((name) => [name, rows.map((row) => row[name])]));
  const sheet = studySheet(new Study({ sizes: rows.map((row) => row.h), series }));
  return tableBundle({
    title: "",
    columns: ["cells", "dofs", ...sheet.columns.map((name) => (name.endsWith(" order") ? "order" : name)), "seconds"],
    rows: rows.map(({ cells, dofs, cpu }, i) => [cells, dofs, ...sheet.rows[i], cpu.total + cpu.recover]),
    formats: [String, String, ...(sheet.formats ?? []), (seconds) => seconds.toFixed(2)],
  })["text/plain"] as string;
}

/** `superconv solve` */
export const solve: Command = {
  name: "solve",
  summary: "Solve -div(a grad u) + c u = f on finer and finer meshes, and print the errors and their orders.",
  usage: "--mesh PATTERN:N (--exact U | --source F --dirichlet G) [OPTIONS]",
  example: 'superconv solve --mesh chevron:8 --degree 2 --exact "exp(x)*sin(y)" --diffusion "1+x^2" --levels 4',
  options: {
    mesh: {
      value: "PATTERN:N",
      help: "The unit square in N x N: regular, chevron, union-jack, criss-cross or quadrilateral.",
    },
    degree: { value: "K", help: "The degree of the Lagrange elements. Default: 1." },
    exact: { value: "U", help: "The solution, as a formula in x and y. It gives f and the boundary values." },
    source: { value: "F", help: "f, if there is no --exact. Default: 0." },
    dirichlet: { value: "G", help: "The boundary values, if there is no --exact. Default: 0." },
    diffusion: { value: "A", help: 'a: a formula, or a matrix such as "[[2,0.5],[0.5,1]]". Default: 1.' },
    reaction: { value: "C", help: "c: a formula. Default: 0." },
    levels: { value: "L", help: "The number of meshes; each doubles N. Default: 1." },
    recovery: { value: "METHOD", help: "ppr (the default), zz, simple-average or weighted-average." },
    solver: { value: "SOLVER", help: "auto (the default), direct or amg." },
    json: { help: "Print the rows as JSON, with the CPU time of each phase." },
  },
  maxPositionals: 0,
  async run(args) {
    const { RECOVERY_METHODS } = await import("../../lib/recovery/operator.js");
    const { readMeshes, readProblem } = await import("./solve-input.js");
    const { runJob } = await import("./solve-job.js");
    const degree = args.integer("degree", 1, 12) ?? 1;
    const levels = args.integer("levels", 1) ?? 1;
    const recovery = args.choice("recovery", RECOVERY_METHODS) ?? "ppr";
    const solver = args.choice("solver", ["auto", "direct", "amg"] as const);
    const meshAt = readMeshes(args.text("mesh") ?? "", levels, degree);
    const job = { problem: readProblem(args), degree, recovery, solver };

    setProgressListener((label, fraction) => drawProgress({ label, fraction }));
    const rows: Row[] = [];
    try {
      for (let level = 0; level < levels; level++) rows.push(runJob(job, () => meshAt(level)));
    } finally {
      // The levels that were finished are printed even if a later one fails.
      eraseProgress();
      if (rows.length > 0) console.log(args.flag("json") ? JSON.stringify({ rows }) : formatRows(rows));
    }
    return 0;
  },
};
