import { hasValues } from "../../lib/plot/convergence";
import { thinned } from "../../lib/plot/meshes";
import { sizeLabel } from "../../lib/plot/text";
import type { Adaptation } from "../../lib/study/adapt";
import type { Comparison } from "../../lib/study/comparison";
import type { Verdict } from "../../lib/study/judge";
import type { Origin, PublishedTable } from "../../lib/study/published";
import { Study } from "../../lib/study/study";
import { type NumberFormat, type Sheet, scientific } from "./table";

interface Column {
  heading: string;
  /** The series that it belongs to, and what it holds of it. */
  part?: [string, string];
  entries: readonly (string | number | null)[];
  format?: NumberFormat;
}

/** The most rows in the table of an adaptive run. */
const MOST_STEPS = 16;

/** Where an expected value comes from, in the words of a table. */
export const ORIGINS: Record<Origin, string> = {
  printed: "printed",
  corrected: "misprint corrected",
  theory: "the paper's theory",
  added: "our own check",
};

/** A comparison's study, with an empty series for each printed column that it has not computed. */
export function comparedStudy({ study, printed }: Comparison): Study | undefined {
  if (!study || !printed) return study;
  const missing = printed.series.filter(({ id }) => !Object.hasOwn(study.series, id));
  const empty = missing.map(({ id }) => [id, study.sizes.map(() => null)]);
  return new Study({ ...study, series: { ...study.series, ...Object.fromEntries(empty) } });
}

/**
 * The levels of a study, under the name of the printed key if they count the same thing. An adaptive or unstructured
 * mesh has only about as many cells as the printed one, so a fifth more or less is allowed.
 */
function levelColumn(levels: Study["levels"], sizeName: string, printed?: PublishedTable): Column {
  const key = printed?.key;
  const agrees = (level: number | string, row: number): boolean =>
    level === key?.values[row] || Math.abs(Number(level) / Number(key?.values[row]) - 1) <= 0.2;
  const isKey = key && key.name !== sizeName && levels.every(agrees);
  return { heading: isKey ? key.name : "level", entries: levels };
}

/** The errors and orders of a study's series, with any printed values and orders beside ours. */
export function studySheet(
  study: Study,
  names: readonly string[] = Object.keys(study.series),
  printed?: PublishedTable,
): Sheet {
  const { levels, sizes, sizeName } = study;
  const hasOrders = printed?.orderIn !== null;
  const columns: Column[] = hasOrders
    ? [{ heading: sizeName, entries: sizes, format: sizeName === "h" ? sizeLabel : undefined }]
    : [{ heading: printed.key.name, entries: printed.key.values.slice(0, sizes.length) }];
  // A level that only counts the rows, or only restates the size, is left out.
  const isImplied = (level: number | string, i: number): boolean =>
    level === sizes[i] || 1 / Number(level) === sizes[i];
  if (hasOrders && !levels.every(isImplied) && !levels.every((level, i) => level === i))
    columns.unshift(levelColumn(levels, sizeName, printed));
  for (const name of names) {
    const paper = printed?.series.find(({ id }) => id === name);
    const add = (what: string, entries: Column["entries"], format?: NumberFormat): void => {
      columns.push({ heading: `${name} ${what}`, part: [name, what], entries, format });
    };
    const isOurs = !paper || hasValues(study, name);
    const part: Column["part"] = [name, paper ? "ours" : "value"];
    if (isOurs)
      columns.push({ heading: name, part, entries: study.errors(name), format: hasOrders ? scientific : undefined });
    if (paper) add("printed", paper.values);
    if (isOurs && hasOrders) add("order", study.orders(name), (order) => order.toFixed(2));
    if (paper?.orders) add("printed order", paper.orders);
  }
  return {
    title: study.title,
    columns: columns.map(({ heading }) => heading),
    rows: sizes.map((_, i) => columns.map(({ entries }) => entries[i] ?? null)),
    formats: columns.map(({ format }) => format),
    parts: columns.map(({ part }) => part),
  };
}

/** The table of an adaptive run, thinned evenly if it is long. */
export function adaptationSheet({ study }: Adaptation, names?: readonly string[]): Sheet {
  const count = study.sizes.length;
  if (count <= MOST_STEPS) return studySheet(study, names);
  const some = <T>(column: readonly T[]): T[] => thinned(column, MOST_STEPS);
  const series = Object.fromEntries(Object.entries(study.series).map(([name, errors]) => [name, some(errors)]));
  const shorter = new Study({ ...study, sizes: some(study.sizes), levels: some(study.levels), series });
  const note = `${MOST_STEPS} of the ${count} steps, with the orders between the rows shown. The run's study has them all.`;
  return { ...studySheet(shorter, names), notes: [note] };
}

/** One line for each different remark, after the ids that it is about. */
function gathered(notes: [id: string, remark: string][], line: (ids: string[], remark: string) => string): string[] {
  const idsOf = (remark: string): string[] => notes.filter((other) => other[1] === remark).map(([id]) => id);
  return [...new Set(notes.map(([, remark]) => remark))].map((remark) => line(idsOf(remark), remark));
}

/** An id without that of its table or figure. */
function short(id: string): string {
  return id.slice(id.indexOf("/") + 1);
}

/** The notes of some verdicts, each once. */
export function remarks(verdicts: readonly Verdict[]): string[] {
  return gathered(
    verdicts.flatMap(({ id, note }) => (note ? [[short(id), note]] : [])),
    (ids, note) => `${ids.join(", ")}: ${note}`,
  );
}

/** A row for each check of a comparison; under them the reasons for any allowances. */
export function verdictSheet({ verdicts, printed }: Comparison): Sheet {
  const uncompared = (printed?.series ?? []).filter(({ match }) => match === "none");
  return {
    title: "",
    columns: ["verdict", "check", "what", "ours", "expected", "origin"],
    rows: verdicts.map(({ id, met, about, found, expected, origin }) => [
      met ? "met" : "missed",
      short(id),
      about,
      found,
      expected,
      ORIGINS[origin],
    ]),
    verdictColumn: 0,
    notes: [
      ...remarks(verdicts),
      ...gathered(
        uncompared.map(({ id, why = "" }) => [id, why]),
        (ids, why) => `${ids.join(", ")} ${ids.length > 1 ? "are" : "is"} not compared${why ? `: ${why}` : "."}`,
      ),
    ],
  };
}
