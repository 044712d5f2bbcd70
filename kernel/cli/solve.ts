import { basename } from "node:path";
import { setProgressListener } from "../../lib/numeric/progress";
import { counted } from "../../lib/numeric/words";
import { sizeLabel } from "../../lib/plot/text";
import { fittedOrder, type SizeName } from "../../lib/study/rates";
import { type NumberFormat, scientific, tableBundle } from "../display/table";
import { aboutFile, printNotes } from "../messages";
import { type Command, UsageError } from "./command";
import { READ_OPTIONS } from "./file-options";
import type { Results } from "./outputs";
import type { Meshes } from "./solve-input";
import type { Job, Level, Row } from "./solve-job";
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
  rows[0].eigenvalues?.forEach((_, k) => {
    columns.push([`λ${k + 1}`, (row) => row.eigenvalues?.[k] ?? null, (value) => value.toPrecision(7)]);
  });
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

/** A report draws no more modes than this. */
const MOST_MODES_DRAWN = 12;

/** What `--out` writes of the last level. */
function resultsOf(level: Level, { recovery }: Job, { file, notes }: Meshes, word: string): Results {
  const { row, solution, gradient, indicators, modes } = level;
  const named = (modes ?? []).map((mode, k) => [`mode_${k + 1}`, mode] as const);
  const errors = { "L2 error": row.l2, "H1 error": row.h1, "Error of the recovered gradient": row.recovered_l2 };
  const summary = Object.fromEntries([
    ["Recovery", `${recovery.method}${recovery.byRegion ? ", by region" : ""}`],
    ...Object.entries(errors).flatMap(([name, error]) => (error === null ? [] : [[name, error.toExponential(3)]])),
    ...(row.eigenvalues ?? []).map((value, k) => [`λ${k + 1}`, value.toPrecision(7)]),
  ]);
  const remarks = [
    ...(named.length > 1
      ? ["the gradient is that of the first mode, and the indicators are of all modes together"]
      : []),
    ...(named.length > MOST_MODES_DRAWN ? [`drew only the first ${MOST_MODES_DRAWN} modes`] : []),
  ];
  return {
    source: solution.mesh === file?.mesh ? file : solution.mesh,
    fields: { ...(modes ? Object.fromEntries(named) : { u: solution, gradient }), indicator: indicators },
    field: solution,
    report: {
      title: basename(word),
      name: modes ? "mode_1" : "u",
      gradient,
      indicators,
      fields: Object.fromEntries(named.slice(1, MOST_MODES_DRAWN)),
      summary,
      notes: [...notes, ...remarks],
    },
  };
}

/** `superconv solve` */
export const solve: Command = {
  name: "solve",
  summary: "Solve -div(a grad u) + c u = f on finer and finer meshes, and print the errors and their orders.",
  usage: "--mesh (FILE | PATTERN:N) (--exact U | --source F --dirichlet G | --eigenpairs N) [OPTIONS]",
  example: 'superconv solve --mesh chevron:8 --degree 2 --exact "exp(x)*sin(y)" --diffusion "1+x^2" --levels 4',
  options: {
    mesh: {
      value: "MESH",
      help: "A file, or PATTERN:N with regular, chevron, union-jack, criss-cross, quadrilateral or cube.",
    },
    degree: { value: "K", help: "The degree of the Lagrange elements. Default: 1." },
    exact: { value: "U", help: "The solution, as a formula in x, y and z. It gives f and the boundary values." },
    source: {
      value: "[NAME=]F",
      multiple: true,
      help: "f, if there is no --exact; with a name, in that region. Default: 0.",
    },
    dirichlet: {
      value: "[NAME=]G",
      multiple: true,
      help: "The boundary values. Default: 0. Once a part is named, no flux crosses the rest.",
    },
    neumann: { value: "[NAME=]G", multiple: true, help: "The flux (a grad u).n on the boundary, or on a named part." },
    diffusion: {
      value: "[NAME=]A",
      multiple: true,
      help: 'a: a formula, or a matrix such as "[[2,0.5],[0.5,1]]". Default: 1.',
    },
    reaction: { value: "[NAME=]C", multiple: true, help: "c: a formula. Default: 0." },
    eigenpairs: { value: "N", help: "Find the N lowest eigenvalues of the operator, and their modes." },
    levels: { value: "L", help: "The number of meshes. Default: 1, or 20 if --adapt has no other limit." },
    adapt: { help: "Bisect the triangles where the recovered gradient shows the most error, instead of all." },
    "max-dofs": { value: "M", help: "With --adapt: stop after the first mesh with more than M unknowns." },
    tolerance: { value: "T", help: "With --adapt: stop when the estimator is at most T." },
    fraction: {
      value: "F",
      help: "With --adapt: refine the cells that hold this share of the squared estimator. Default: 0.3.",
    },
    recovery: {
      value: "METHOD",
      help: "A --method of superconv recover. Default: ppr; pppr on a surface.",
    },
    "by-region": { help: "Recover within each region of the file alone." },
    solver: { value: "SOLVER", help: "auto (the default), direct or amg." },
    json: { help: "Print the rows as JSON, with the CPU time of each phase." },
    out: { value: "FILE", multiple: true, help: "Write the last level as .vtu, .msh or .csv, or a report as .html." },
    ...READ_OPTIONS,
  },
  maxPositionals: 0,
  async run(args) {
    const { RECOVERY_METHODS } = await import("../../lib/recovery/operator.js");
    const { readAdaptivity, readMeshes, requireTriangles } = await import("./solve-input.js");
    const { checkProblemOptions, readProblem } = await import("./solve-problem.js");
    const { methodFor, requireRegions } = await import("./recover-job.js");
    const { readOutputs } = await import("./outputs.js");
    const { solveAdaptively, solveOnce } = await import("./solve-job.js");
    const degree = args.integer("degree", 1, 12) ?? 1;
    const adaptivity = readAdaptivity(args);
    const levels = adaptivity ? 1 : (args.integer("levels", 1) ?? 1);
    const [asked, byRegion] = [args.choice("recovery", RECOVERY_METHODS), args.flag("by-region")];
    const solver = args.choice("solver", ["auto", "direct", "amg"] as const);
    const eigenpairs = args.integer("eigenpairs", 1);
    checkProblemOptions(args);
    const word = args.text("mesh") ?? "";
    const write = readOutputs(args, word);
    const meshes = await readMeshes(args, levels, degree);
    const { sample, file, notes } = meshes;
    const onMesh = <T>(work: () => T): T => {
      try {
        return file ? aboutFile(word, work) : work();
      } catch (error) {
        const { cause } = error as Error;
        throw cause instanceof UsageError ? cause : error;
      }
    };
    if (adaptivity) requireTriangles(sample);
    if (byRegion) onMesh(() => requireRegions(sample));
    const recovery = { method: methodFor(sample, asked), byRegion };
    const job = { problem: onMesh(() => readProblem(args, sample)), degree, recovery, solver, eigenpairs };

    setProgressListener((label, fraction) => drawProgress({ label, fraction }));
    const rows: Row[] = [];
    let last: Level | undefined;
    const keep = (level: Level): void => {
      rows.push(level.row);
      if (args.flag("out")) last = level;
    };
    try {
      onMesh(() => {
        if (adaptivity) solveAdaptively(job, () => meshes.at(0), adaptivity, keep);
        else for (let level = 0; level < levels; level++) keep(solveOnce(job, () => meshes.at(level)));
      });
    } finally {
      // The levels that were finished are printed even if a later one fails.
      eraseProgress();
      if (rows.length > 0) console.log(args.flag("json") ? JSON.stringify({ rows }) : formatRows(rows, !!adaptivity));
    }
    if (last && file && last.solution.mesh !== file.mesh && file.fields.length + file.cellFields.length > 0) {
      notes.push("its fields are not carried over to the refined mesh");
    }
    if (last) await write(resultsOf(last, job, meshes, word));
    printNotes(word, notes);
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
