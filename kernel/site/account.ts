// What a run reproduces and what it does not, in Markdown: docs/reproduction.md, and a page of the site.
import { counted } from "../../lib/numeric/words";
import type { Verdict } from "../../lib/study/judge";
import { CLASSES, columnsOf, costOf, countsOf, type Outcome, type Score, totalScore } from "./score";

/** A result that is met is still pointed out beyond these: a column's relative gap, an order's shortfall, an error's ratio. */
const NOTABLE = { gap: 0.01, shortfall: 0.25, ratio: 3 };

const SCALES = {
  paper: "**paper scale**, which computes every printed row",
  quick: "**quick scale**, which leaves out the finest rows of many tables",
};

const WHO_IS_WRONG = {
  print: "The print is wrong.",
  ours: "We are wrong.",
  undecided: "It is not known who is wrong.",
};

const LEGEND = `A result is a column of a table, a stated rate, or a number or list. Each has its tolerance in \`data/SLUG.json\`.

- **In digits** and **in rate** count only what the paper prints, with its misprints corrected. In digits means that the numbers agree within their tolerance. In rate means that an order or a limit agrees, where the paper gives no numbers or not the mesh that they need.
- **From theory** counts what follows from the paper's theorems and formulas, but is not printed as a result.
- **Added by us** counts checks whose expected value or threshold is ours.
- **Missed** counts results of any of these kinds that lie outside their tolerance.
- **Not reproducible** counts printed columns that cannot be compared, and statements that we cannot confirm.

An order is fitted to the last step of a table, or to the rows that a stated rate is about. Where that misses, a fit to the last two, the last three or all of those rows may still meet it; every such fallback is named below. So are columns over ${100 * NOTABLE.gap}% from their digits, orders over ${NOTABLE.shortfall} below the expected power of h, and errors that meet their rate but differ from the print by a factor over ${NOTABLE.ratio} in the finest row. Time is wall-clock time with the kernel's start, and memory is the kernel's peak.`;

/** Plain text, kept from being read as Markdown or as mathematics. */
function plain(text: string): string {
  return text.replace(/\s+/g, " ").replace(/[\\`*_$[\]<>&|~]/g, "\\$&");
}

const code = (id: string): string => `\`${id}\``;
const rounded = (value: number): number => Number(value.toPrecision(2));

function grouped<T>(items: readonly T[], keyOf: (item: T) => string): [string, T[]][] {
  return [...new Set(items.map(keyOf))].map((key) => [key, items.filter((item) => keyOf(item) === key)]);
}

/** Columns by their ids, with each table named once: "table-1 (`a`, `b`), table-2 (`a`)". */
function columnList(ids: readonly string[]): string {
  const tables = grouped(ids, (id) => id.split("/")[0]);
  const series = (group: string[]): string => group.map((id) => code(id.split("/")[1])).join(", ");
  return grouped(tables, ([, group]) => series(group))
    .map(([names, alike]) => `${alike.map(([table]) => plain(table)).join(", ")} (${names})`)
    .join("; ");
}

/** A table whose first column is text and whose others are numbers. */
function table(rows: readonly (readonly string[])[]): string {
  const widths = rows[0].map((_, j) => Math.max(...rows.map((row) => row[j].length)));
  const rule = widths.map((width, j) => (j === 0 ? "-".repeat(width) : `${"-".repeat(width - 1)}:`));
  const pad = (entry: string, j: number): string => (j === 0 ? entry.padEnd(widths[j]) : entry.padStart(widths[j]));
  return [rows[0], rule, ...rows.slice(1)].map((row) => `| ${row.map(pad).join(" | ")} |`).join("\n");
}

function overview(outcomes: readonly Outcome[]): string {
  const row = (name: string, score: Score, runs: readonly Outcome[]): string[] => [
    name,
    ...countsOf(score).map(([, count]) => String(count)),
    runs.reduce((sum, { report }) => sum + report.seconds, 0).toFixed(0),
    Math.max(...runs.map(({ report }) => report.peak_mb)).toFixed(0),
  ];
  return table([
    ["paper", ...Object.values(CLASSES), "time, s", "memory, MB"],
    ...outcomes.map((run) => row(`[${run.paper.slug}](#${run.paper.slug})`, run.score, [run])),
    ...(outcomes.length > 1 ? [row("all", totalScore(outcomes), outcomes)] : []),
  ]);
}

const finding = ({ id, detail }: Verdict): string => `${code(id)}: ${plain(detail)}.`;

function misses({ paper, report, verdicts }: Outcome): string[] {
  if (report.failure) return [`The notebook failed at ${plain(report.failure)}`];
  return verdicts
    .filter(({ met }) => !met)
    .map((verdict) => {
      const known = paper.misses?.find(({ id }) => id === verdict.id);
      const cause = known
        ? `${WHO_IS_WRONG[known.wrong]} ${plain(known.evidence)}`
        : "The cause has not been examined.";
      return `${finding(verdict)} ${cause}`;
    });
}

function unreproduced({ paper }: Outcome): string[] {
  const columns = columnsOf(paper).filter(({ series }) => series.match === "none");
  return [
    ...(paper.notReproduced ?? []).map(plain),
    ...grouped(columns, ({ series }) => series.why ?? "").map(
      ([why, group]) => `${counted(group.length, "column")}: ${columnList(group.map(({ id }) => id))}. ${plain(why)}`,
    ),
  ];
}

function rowsLeftOut({ paper }: Outcome): string[] {
  const rows = columnsOf(paper).flatMap(({ id, table: { key }, series: { skip, why = "" } }) =>
    skip?.length ? { id, reason: `at ${key.name} = ${skip.map((i) => key.values[i]).join(", ")}. ${why}` } : [],
  );
  return grouped(rows, ({ reason }) => reason).map(
    ([reason, group]) => `${columnList(group.map(({ id }) => id))} ${plain(reason)}`,
  );
}

/** For each table, the columns that are compared in rate and whose finest error is far from the printed one. */
function sizesApart({ paper, report }: Outcome): string[] {
  const far = columnsOf(paper).flatMap(({ id, table, series }) => {
    const ours = series.match === "order" ? (report.tables[table.id]?.series[series.id] ?? []) : [];
    const ratios = ours.map((error, i) => (series.skip?.includes(i) ? NaN : Number(error) / Number(series.values[i])));
    const ratio = ratios.filter((value) => value > 0 && value < Infinity).at(-1) ?? 1;
    return Math.max(ratio, 1 / ratio) > NOTABLE.ratio ? { id, ratio } : [];
  });
  return grouped(far, ({ id, ratio }) => `${id.split("/")[0]} ${ratio > 1}`).map(([, group]) => {
    const ratios = group.map(({ ratio }) => rounded(ratio));
    const range = [...new Set([Math.min(...ratios), Math.max(...ratios)])].join(" to ");
    return `${columnList(group.map(({ id }) => id))}: our errors are ${range} times the printed ones.`;
  });
}

function reservations(outcome: Outcome): string[] {
  const met = outcome.verdicts.filter((verdict) => verdict.met);
  const loose = met.filter(({ gap = 0, asymptotic }) => !asymptotic && gap > NOTABLE.gap);
  const worst = rounded(100 * Math.max(...loose.map(({ gap = 0 }) => gap)));
  return [
    ...met.filter(({ fallback }) => fallback).map((verdict) => `Only by a fallback fit, ${finding(verdict)}`),
    ...met.filter(({ fallback, shortfall = 0 }) => !fallback && shortfall > NOTABLE.shortfall).map(finding),
    ...(loose.length > 0 ? [`Up to ${worst}% from the print: ${columnList(loose.map(({ id }) => id))}.`] : []),
    ...sizesApart(outcome),
  ];
}

function origins({ verdicts }: Outcome): string {
  const kinds = {
    "Printed in the paper": ["printed", "corrected"],
    "From its theory": ["theory"],
    "Added by us": ["added"],
  };
  const counts = Object.entries(kinds).flatMap(([name, kind]) => {
    const results = verdicts.filter(({ origin }) => kind.includes(origin));
    if (results.length === 0) return [];
    const ids = kind.includes("added") ? ` (${results.map(({ id }) => code(id)).join(", ")})` : "";
    return `${name}: ${results.filter(({ met }) => met).length} of ${results.length} met${ids}.`;
  });
  return counts.join(" ");
}

function section(outcome: Outcome, address: string): string[] {
  const { paper, report } = outcome;
  const lists = {
    Missed: misses(outcome),
    "Not reproducible": unreproduced(outcome),
    "Rows left out of the comparison": rowsLeftOut(outcome),
    "Met, with reservations": reservations(outcome),
    "Misprints, and slips in the text": (paper.misprints ?? []).map(plain),
  };
  return [
    `## ${paper.slug}`,
    `[${plain(paper.title)}](${address}) (${costOf(report)}). ${plain(paper.citation)}.`,
    plain(paper.matches ?? ""),
    origins(outcome),
    ...Object.entries(lists).flatMap(([heading, items]) =>
      items.length > 0 ? [`**${heading}**`, items.map((item) => `- ${item}`).join("\n")] : [],
    ),
  ];
}

/** The account of some runs. `addressOf` gives the link to a paper's notebook. */
export function accountOf(outcomes: readonly Outcome[], addressOf: (slug: string) => string): string {
  const scales = [...new Set(outcomes.map(({ report }) => SCALES[report.scale]))].join(
    ", or, where a paper's section says so, at ",
  );
  const machines = [...new Set(outcomes.map(({ report }) => report.machine ?? "not recorded"))].join("; ");
  const blocks = [
    "# What is reproduced",
    `This page is generated from a run of \`superconv reproduce\` at ${scales}. Machine: ${plain(machines)}.`,
    overview(outcomes),
    LEGEND,
    ...outcomes.flatMap((outcome) => section(outcome, addressOf(outcome.paper.slug))),
  ];
  return `${blocks.filter(Boolean).join("\n\n")}\n`;
}
