// The plot of a sweep: a panel for each quantity in the runs' tables, with a curve for each combination.
import { plotConvergence } from "../../../lib/plot/convergence";
import type { Figure } from "../../../lib/plot/figure";
import { plotLines } from "../../../lib/plot/lines";
import { panels } from "../../../lib/plot/panels";
import { Study } from "../../../lib/study/study";
import type { TableData } from "../../display/mime";
import { labelOf, type Setting } from "./combinations";
import type { RunTables } from "./table";

/** One quantity against another: for each curve, its points (x, y). */
interface Panel {
  title: string;
  xLabel: string;
  yLabel: string;
  isStudy: boolean;
  curves: Map<string, [number, number][]>;
}

/** What of a table is drawn, and against what. */
interface Reading {
  xLabel: string;
  x: unknown[];
  quantities: string[];
  /** The parameters that tell its curves from those of other runs. */
  setting: Setting;
  isStudy?: boolean;
}

const MOST_PANELS = 12;

function columnOf({ columns, rows }: TableData, name: string): unknown[] {
  return rows.map((row) => row[columns.indexOf(name)]);
}

/** A study goes against its size, a single row against a parameter, and any other table against its first numbers. */
function readingOf(table: TableData, setting: Setting, run: number): Reading {
  const numeric = table.columns.filter((name) => columnOf(table, name).some((entry) => typeof entry === "number"));
  const size = numeric.find((name) => name === "h" || name === "dofs");
  const errors = numeric.filter((name) => table.columns.includes(`${name} order`));
  if (size && errors.length > 0 && table.rows.length > 1) {
    return { xLabel: size, x: columnOf(table, size), quantities: errors, setting, isStudy: true };
  }
  if (table.rows.length === 1) {
    const swept = Object.keys(setting).find((name) => typeof setting[name] === "number");
    const quantities = numeric.filter((name) => !Object.hasOwn(setting, name));
    if (swept === undefined) return { xLabel: "combination", x: [run + 1], quantities, setting };
    const { [swept]: x, ...others } = setting;
    return { xLabel: swept, x: [x], quantities, setting: others };
  }
  if (numeric.length === 1) return { xLabel: "row", x: table.rows.map((_, i) => i + 1), quantities: numeric, setting };
  return { xLabel: numeric[0], x: columnOf(table, numeric[0]), quantities: numeric.slice(1), setting };
}

function panelsOf(runs: readonly RunTables[]): Panel[] {
  const varies = (name: string): boolean =>
    runs.length === 1 || new Set(runs.map(({ setting }) => JSON.stringify(setting[name]))).size > 1;
  const names = Object.keys(runs[0]?.setting ?? {}).filter(varies);
  const found = new Map<string, Panel>();
  for (const [run, { setting: all, tables }] of runs.entries()) {
    const varying = Object.fromEntries(names.map((name) => [name, all[name]]));
    for (const [place, table] of tables.entries()) {
      const { xLabel, x, quantities, setting, isStudy = false } = readingOf(table, varying, run);
      for (const yLabel of quantities) {
        const points = columnOf(table, yLabel).flatMap((y, i): [number, number][] =>
          typeof x[i] === "number" && typeof y === "number" ? [[x[i], y]] : [],
        );
        if (points.length === 0) continue;
        const key = JSON.stringify([place, xLabel, yLabel, isStudy]);
        const panel = found.get(key) ?? { title: table.title, xLabel, yLabel, isStudy, curves: new Map() };
        // A title that names a parameter's value is not true of the whole panel.
        if (panel.title !== table.title) panel.title = "";
        const curve = labelOf(setting) || yLabel;
        panel.curves.set(curve, [...(panel.curves.get(curve) ?? []), ...points]);
        found.set(key, panel);
      }
    }
  }
  return [...found.values()];
}

/** Whether the numbers are positive and spread over more than two decades. */
function wantsLog(values: number[]): boolean {
  const least = values.reduce((a, b) => Math.min(a, b));
  return least > 0 && values.some((value) => value > 100 * least);
}

function figureOf({ title, xLabel, yLabel, isStudy, curves }: Panel): Figure {
  const [xs, ys] = [0, 1].map((axis) => [...curves.values()].flat().map((point) => point[axis]));
  if (isStudy && xs.every((x) => x > 0) && ys.some((y) => y > 0)) {
    const sizeName = xLabel === "h" ? "h" : "dofs";
    const sizes = [...new Set(xs)].sort((a, b) => (sizeName === "h" ? b - a : a - b));
    const series = [...curves].map(([name, points]) => {
      const errors = new Map(points);
      return [name, sizes.map((size) => errors.get(size) ?? null)];
    });
    return plotConvergence(new Study({ title, sizeName, sizes, series: Object.fromEntries(series) }), { yLabel });
  }
  const lines = [...curves].map(([name, points]) => {
    const sorted = [...points].sort((a, b) => a[0] - b[0]);
    return [name, { x: sorted.map(([x]) => x), y: sorted.map(([, y]) => y) }];
  });
  return plotLines(Object.fromEntries(lines), { title, xLabel, yLabel, xLog: wantsLog(xs), yLog: wantsLog(ys) });
}

/** The plot of the runs' tables, if they hold any numbers. Studies come first. */
export function plotSweep(runs: readonly RunTables[]): Figure | undefined {
  const all = panelsOf(runs).sort((a, b) => Number(b.isStudy) - Number(a.isStudy));
  const figures = all.slice(0, MOST_PANELS).map(figureOf);
  const title = all.length > MOST_PANELS ? `The first ${MOST_PANELS} of ${all.length} quantities` : undefined;
  return figures.length > 1 ? panels(figures, { columns: 2, title }) : figures[0];
}
