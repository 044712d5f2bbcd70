// A paper's run, counted: the same numbers stand in the gallery, above its page and in the account.
import { judge, type Verdict } from "../../lib/study/judge";
import type { PaperData, PublishedSeries, PublishedTable } from "../../lib/study/published";
import type { Report } from "./results";

/** The classes of result, in words. The first two hold only what the paper prints. */
export const CLASSES = {
  digits: "in digits",
  rate: "in rate",
  theory: "from theory",
  added: "added by us",
  missed: "missed",
  unreproduced: "not reproducible",
} as const;

type ResultClass = keyof typeof CLASSES;

/** How many results there are of each class. */
export type Score = Record<ResultClass, number>;

/** A run, held against the data as they are now. */
export interface Outcome {
  paper: PaperData;
  report: Report;
  verdicts: Verdict[];
  score: Score;
}

/** A printed column, with the id of its verdict. */
export interface Column {
  id: string;
  table: PublishedTable;
  series: PublishedSeries;
}

/** The printed columns that are results of the paper. */
export function columnsOf({ tables }: PaperData): Column[] {
  return tables.flatMap((table) =>
    table.series.filter(({ input }) => !input).map((series) => ({ id: `${table.id}/${series.id}`, table, series })),
  );
}

function classOf({ met, origin, asymptotic }: Verdict): ResultClass {
  if (!met) return "missed";
  if (origin === "theory" || origin === "added") return origin;
  return asymptotic ? "rate" : "digits";
}

/** The classes in order, each with its count. */
export function countsOf(score: Score): [ResultClass, number][] {
  return (Object.keys(CLASSES) as ResultClass[]).map((name) => [name, score[name]]);
}

/** The score of no result at all, or the sum of the scores of some runs. */
export function totalScore(outcomes: readonly Outcome[] = []): Score {
  const total = { digits: 0, rate: 0, theory: 0, added: 0, missed: 0, unreproduced: 0 };
  for (const { score } of outcomes) for (const [name, count] of countsOf(score)) total[name] += count;
  return total;
}

export function outcomeOf(paper: PaperData, report: Report): Outcome {
  const verdicts = judge(paper, report, report.scale);
  const score = totalScore();
  for (const verdict of verdicts) score[classOf(verdict)]++;
  const uncompared = columnsOf(paper).filter(({ series }) => series.match === "none");
  score.unreproduced = uncompared.length + (paper.notReproduced?.length ?? 0);
  return { paper, report, verdicts, score };
}

/** `quick scale, 8.2 s, 400 MB` */
export function costOf({ scale, seconds, peak_mb }: Report): string {
  return `${scale} scale, ${seconds.toFixed(1)} s, ${Math.round(peak_mb)} MB`;
}
