import { sizeLabel } from "../../../lib/plot/text";
import type { TableData } from "../../display/mime";
import { type NumberFormat, type Sheet, scientific } from "../../display/table";
import { type Setting, valueText } from "./combinations";

/** The tables that one finished run showed, in order. */
export interface RunTables {
  setting: Setting;
  tables: readonly TableData[];
}

/** The names, with a number after each that is `taken` or has come before. */
function distinct(names: readonly string[], taken: readonly string[]): string[] {
  const used = new Set(taken);
  return names.map((name) => {
    let free = name;
    for (let copy = 2; used.has(free); copy++) free = `${name} (${copy})`;
    used.add(free);
    return free;
  });
}

/** The formats that a study's own table has. */
function formatOf(column: string, columns: readonly string[]): NumberFormat | undefined {
  if (column === "h") return sizeLabel;
  if (column.endsWith(" order")) return (order) => order.toFixed(2);
  return columns.includes(`${column} order`) ? scientific : undefined;
}

/**
 * The rows of all tables as one. The parameters come first; then `table`, its title or number, if a run showed
 * several; then every column that any table has.
 */
export function joinTables(parameters: readonly string[], runs: readonly RunTables[]): Sheet {
  const several = runs.some(({ tables }) => tables.length > 1);
  const leading = distinct([...parameters, ...(several ? ["table"] : [])], []);
  const parts = runs.flatMap(({ setting, tables }) => {
    const values = parameters.map((name) =>
      typeof setting[name] === "number" ? setting[name] : valueText(setting[name]),
    );
    const titles = distinct(
      tables.map(({ title }, i) => title || `table ${i + 1}`),
      [],
    );
    return tables.map(({ columns, rows }, i) => ({
      lead: several ? [...values, titles[i]] : values,
      own: distinct(columns, leading),
      rows,
    }));
  });
  const shown = [...new Set(parts.flatMap(({ own }) => own))];
  return {
    title: "",
    columns: [...leading, ...shown],
    rows: parts.flatMap(({ lead, own, rows }) =>
      rows.map((row) => [...lead, ...shown.map((column) => row[own.indexOf(column)] ?? null)]),
    ),
    formats: [...leading.map(() => String), ...shown.map((column) => formatOf(column, shown))],
  };
}
