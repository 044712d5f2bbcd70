import { sizeLabel } from "../../lib/plot/text";
import type { Comparison } from "../../lib/study/comparison";
import type { Origin, PublishedTable } from "../../lib/study/published";
import type { Study } from "../../lib/study/study";
import { type NumberFormat, type Sheet, scientific } from "./table";

interface Column {
  heading: string;
  entries: readonly (string | number | null)[];
  format?: NumberFormat;
}

const ORIGINS: Record<Origin, string> = {
  printed: "printed",
  corrected: "misprint corrected",
  theory: "the paper's theory",
  added: "our own check",
};

/** The errors and orders of a study's series, with any printed values and orders beside ours. */
export function studySheet(
  study: Study,
  names: readonly string[] = Object.keys(study.series),
  printed?: PublishedTable,
): Sheet {
  const { levels, sizes, sizeName } = study;
  const columns: Column[] = [{ heading: sizeName, entries: sizes, format: sizeName === "h" ? sizeLabel : undefined }];
  // A level that only counts the rows, or only restates the size, is left out.
  const isImplied = (level: number | string, i: number): boolean =>
    level === sizes[i] || 1 / Number(level) === sizes[i];
  if (!levels.every(isImplied) && !levels.every((level, i) => level === i))
    columns.unshift({ heading: "level", entries: levels });
  for (const name of names) {
    const paper = printed?.series.find(({ id }) => id === name);
    columns.push({ heading: name, entries: study.errors(name), format: scientific });
    if (paper) columns.push({ heading: `${name} printed`, entries: paper.values });
    columns.push({ heading: `${name} order`, entries: study.orders(name), format: (order) => order.toFixed(2) });
    if (paper?.orders) columns.push({ heading: `${name} printed order`, entries: paper.orders });
  }
  return {
    title: study.title,
    columns: columns.map(({ heading }) => heading),
    rows: sizes.map((_, i) => columns.map(({ entries }) => entries[i] ?? null)),
    formats: columns.map(({ format }) => format),
  };
}

/** A row for each check of a comparison; under them the reasons for any allowances. */
export function verdictSheet({ verdicts, printed }: Comparison): Sheet {
  const short = (id: string): string => id.slice(id.indexOf("/") + 1);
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
      ...verdicts.flatMap(({ id, note }) => (note ? `${short(id)}: ${note}` : [])),
      ...uncompared.map(({ id, why }) => `${id} is not compared${why ? `: ${why}` : "."}`),
    ],
  };
}
