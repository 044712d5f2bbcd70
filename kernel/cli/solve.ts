import { setProgressListener } from "../../lib/numeric/progress";
import { counted } from "../../lib/numeric/words";
import { sizeLabel } from "../../lib/plot/text";
import { fittedOrder, type SizeName } from "../../lib/study/rates";
import { type NumberFormat, scientific, tableBundle } from "../display/table";
import type { Command } from "./command";
import type { Row } from "./solve-job";
import { drawProgress, eraseProgress } from "./terminal";

const ERRORS = ["l2", "h1", "recovered_l2", "estimator"] as const;

type Column = [heading: string, entry: (row: Row, i: number) => number | null, format?: NumberFormat];

/**
 * The order at the last of `rows`, fitted since the unknowns were half as many. For uniform refinement that is the last
 * step; an adaptive step may add a single vertex, and says little on its own.
 */
function lastOrder(rows: readonly Row[], error: (typeof ERRORS)[number], sizeName: SizeName): number | null {
  const coarser = rows.filter(({ dofs }) => 2 * dofs <= rows[rows.length - 1].dofs).length;
  const fitted = rows.slice(Math.max(coarser - 1, 0));
  return fittedOrder(
    fitted.map((row) => row[sizeName]),
    fitted.map((row) => row[error]),
    sizeName,
  );
}

/** The errors with their orders: in h or, for an adaptive run, in the unknowns and with the effectivity index. */
function formatRows(rows: readonly Row[], adaptive: boolean): string {
  const columns: Column[] = [
    ["cells", (row) => row.cells],
    ["dofs", (row) => row.dofs],
  ];
  if (!adaptive) columns.push(["h", (row) => row.h, sizeLabel]);
  const known = ERRORS.filter((name) => rows[0][name] !== null);
  for (const name of known) {
    columns.push(
      [name, (row) => row[name], scientific],
      ["order", (_, i) => lastOrder(rows.slice(0, i + 1), name, adaptive ? "dofs" : "h"), (order) => order.toFixed(2)],
    );
  }
  if (adaptive && known.includes("h1")) {
    columns.push(["effectivity", ({ estimator, h1 }) => (h1 ? estimator / h1 : null), (index) => index.toFixed(3)]);
  }
  columns.push(["seconds", ({ cpu }) => cpu.total + cpu.recover, (seconds) => seconds.toFixed(2)]);
  return tableBundle({
    title: "",
    columns: columns.map(([heading]) => heading),
    rows: rows.map((row, i) => columns.map(([, entry]) => entry(row, i))),
    formats: columns.map(([, , format]) => format),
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
      help: "The unit square in N x N: regular, chevron, union-jack, criss-cross or quadrilateral. Or cube, in tetrahedra.",
    },
    degree: { value: "K", help: "The degree of the Lagrange elements. Default: 1." },
    exact: { value: "U", help: "The solution, as a formula in x, y and z. It gives f and the boundary values." },
    source: { value: "F", help: "f, if there is no --exact. Default: 0." },
    dirichlet: { value: "G", help: "The boundary values, if there is no --exact. Default: 0." },
    diffusion: { value: "A", help: 'a: a formula, or a matrix such as "[[2,0.5],[0.5,1]]". Default: 1.' },
    reaction: { value: "C", help: "c: a formula. Default: 0." },
    levels: { value: "L", help: "The number of meshes. Default: 1, or 20 if --adapt has no other limit." },
    adapt: { help: "Bisect the triangles where the recovered gradient shows the most error, instead of doubling N." },
    "max-dofs": { value: "M", help: "With --adapt: stop after the first mesh with more than M unknowns." },
    tolerance: { value: "T", help: "With --adapt: stop when the estimator is at most T." },
    fraction: {
      value: "F",
      help: "With --adapt: refine the cells that hold this share of the squared estimator. Default: 0.3.",
    },
    recovery: {
      value: "METHOD",
      help: "ppr (the default), zz, simple-average, weighted-average or patch-interpolation.",
    },
    solver: { value: "SOLVER", help: "auto (the default), direct or amg." },
    json: { help: "Print the rows as JSON, with the CPU time of each phase." },
  },
  maxPositionals: 0,
  async run(args) {
    const { RECOVERY_METHODS } = await import("../../lib/recovery/operator.js");
    const { readAdaptivity, readMeshes, readProblem } = await import("./solve-input.js");
    const { solveAdaptively, solveOnce } = await import("./solve-job.js");
    const degree = args.integer("degree", 1, 12) ?? 1;
    const adaptivity = readAdaptivity(args);
    const levels = adaptivity ? 1 : (args.integer("levels", 1) ?? 1);
    const recovery = args.choice("recovery", RECOVERY_METHODS) ?? "ppr";
    const solver = args.choice("solver", ["auto", "direct", "amg"] as const);
    const meshAt = readMeshes(args.text("mesh") ?? "", levels, degree);
    const job = { problem: readProblem(args), degree, recovery, solver };

    setProgressListener((label, fraction) => drawProgress({ label, fraction }));
    const rows: Row[] = [];
    try {
      if (adaptivity)
        solveAdaptively(
          job,
          () => meshAt(0),
          adaptivity,
          (row) => rows.push(row),
        );
      else for (let level = 0; level < levels; level++) rows.push(solveOnce(job, () => meshAt(level)));
    } finally {
      // The levels that were finished are printed even if a later one fails.
      eraseProgress();
      if (rows.length > 0) console.log(args.flag("json") ? JSON.stringify({ rows }) : formatRows(rows, !!adaptivity));
    }
    const { estimator } = rows[rows.length - 1];
    if (estimator > (adaptivity?.tolerance ?? Infinity)) {
      throw new Error(
        `the estimator is still ${estimator.toPrecision(3)} after ${counted(rows.length, "level")}, above the tolerance ${adaptivity?.tolerance}; ` +
          "raise --levels or --max-dofs",
      );
    }
    return 0;
  },
};
