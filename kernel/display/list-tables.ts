import type { ComparedList, Comparison } from "../../lib/study/comparison";
import { ORIGINS, remarks } from "./study-tables";
import type { NumberFormat, Sheet } from "./table";

const gapFormat: NumberFormat = (gap) => (gap === 0 ? "0" : gap.toExponential(0));
const coordinateFormat: NumberFormat = (value) => value.toFixed(6);

/** An id without its last part, and that part: "regular-n3" is in the row "regular" and the column "n3". */
function split(id: string): [stem: string, ending: string] {
  const at = id.lastIndexOf("-");
  return at < 0 ? [id, "count"] : [id.slice(0, at), id.slice(at + 1)];
}

/** The largest difference between the numbers of an item and those of the expected one in its place. */
function gapAt({ ours, expected }: ComparedList, row: number): number {
  return Math.max(...ours[row].map((value, k) => Math.abs(value - expected[row]?.[k])));
}

/** Lists side by side: our items, each with its distance from the printed one. */
export function listSheet({ title, lists = [] }: Comparison): Sheet {
  const endings = lists.map(({ id }) => split(id)[1]);
  const areDistinct = new Set(endings).size === lists.length;
  const length = Math.max(...lists.map(({ ours }) => ours.length));
  const columns = lists.flatMap((list, k) => {
    const { id, ours, expected, width, omitted } = list;
    const column = (heading: string, format: NumberFormat, entry: (row: number) => string | number) => ({
      part: [areDistinct ? endings[k] : id, heading] as [string, string],
      format,
      entries: Array.from({ length }, (_, row) => (row < ours.length ? entry(row) : "")),
    });
    const gap = (row: number): string | number =>
      omitted.includes(row) ? "new" : row < expected.length ? gapAt(list, row) : "extra";
    const axes = width === 1 ? ["ours"] : [..."xyz"].slice(0, width);
    return [
      ...axes.map((name, axis) => column(name, coordinateFormat, (row) => ours[row][axis])),
      column("gap", gapFormat, gap),
    ];
  });
  const news = lists.some(({ omitted }) => omitted.length > 0) ? ' "new" marks what the paper leaves out.' : "";
  return {
    title,
    columns: columns.map(({ part }) => part.join(" ")),
    rows: Array.from({ length }, (_, row) => columns.map(({ entries }) => entries[row])),
    formats: columns.map(({ format }) => format),
    parts: columns.map(({ part }) => part),
    notes: [`The gap is the distance of our unrounded numbers from the printed ones.${news}`],
  };
}

/** The verdicts on many lists: a row for each stem of their ids, with the length of each list under its ending. */
export function listVerdictSheet({ lists = [], verdicts }: Comparison): Sheet {
  const [stems, endings] = [0, 1].map((part) => [...new Set(lists.map(({ id }) => split(id)[part]))]);
  const rows = stems.map((stem) => {
    const members = [...lists.keys()].filter((k) => split(lists[k].id)[0] === stem);
    const counts = endings.map((ending) => {
      const list = members.map((k) => lists[k]).find(({ id }) => split(id)[1] === ending);
      if (!list) return null;
      const [count, printed] = [list.ours.length, list.expected.length - list.omitted.length];
      return count === printed ? count : `${count} (${printed})`;
    });
    const gaps = members.flatMap((k) => lists[k].ours.map((_, row) => gapAt(lists[k], row))).filter(Number.isFinite);
    const distinct = (texts: string[]): string => [...new Set(texts)].join("; ");
    return [
      members.every((k) => verdicts[k].met) ? "met" : "missed",
      stem,
      distinct(members.map((k) => verdicts[k].about)),
      ...counts,
      gaps.length > 0 ? Math.max(...gaps) : null,
      distinct(members.map((k) => ORIGINS[verdicts[k].origin])),
    ];
  });
  const differ = lists.some(({ ours, expected, omitted }) => ours.length !== expected.length - omitted.length);
  return {
    title: "",
    columns: ["verdict", "check", "what", ...endings, "largest gap", "origin"],
    rows,
    formats: [...Array(3 + endings.length).fill(undefined), gapFormat],
    verdictColumn: 0,
    notes: [
      `The counts are the lengths of our lists${differ ? ", with the paper's in brackets where it differs" : " and of the paper's"}.`,
      ...verdicts.filter(({ met }) => !met).map(({ id, detail }) => `${id}: ${detail}`),
      ...remarks(verdicts),
    ],
  };
}
