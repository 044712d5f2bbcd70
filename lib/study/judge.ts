import type {
  Expectation,
  Origin,
  PaperData,
  PublishedClaim,
  PublishedSeries,
  PublishedTable,
  PublishedValue,
  Rate,
  Scale,
} from "./published";
import { fittedOrder } from "./rates";

type Column = readonly (number | null)[];

/** Our numbers, under the ids of the printed ones. A claim's id is `figure/claim`. */
export interface Results {
  tables: Record<string, { size: readonly number[]; series: Record<string, Column> }>;
  claims: Record<string, { size: readonly number[]; errors: Column }>;
  values: Record<string, number | readonly number[]>;
}

/** Whether one printed result is met. */
export interface Verdict {
  /** `table/series`, `figure/claim`, or the id of a value. */
  readonly id: string;
  /** What is compared: a column's digits, a fitted order, or a number or list. */
  readonly kind: "digits" | "order" | "value";
  /** Whether ours is within the tolerance. */
  readonly met: boolean;
  /** What the result is. */
  readonly about: string;
  /** Whether it is printed, corrected, taken from the theory, or added by us. */
  readonly origin: Origin;
  /** Whether an order or a limit is compared, and not digits. */
  readonly asymptotic: boolean;
  /** @internal The order is met only by another fit than the preferred one. */
  readonly fallback?: boolean;
  /** @internal How far the order that meets a rate lies below it, as a power of h. */
  readonly shortfall?: number;
  /** @internal The largest relative distance of a column that is met from its printed digits. */
  readonly gap?: number;
  /** What is expected, in a few words or numbers. */
  readonly expected: string;
  /** What we found, likewise. */
  readonly found: string;
  /** Both in one line. */
  readonly detail: string;
  /** Why no more than this can be compared. */
  readonly note?: string;
}

type Finding = Pick<Verdict, "met" | "expected" | "found" | "fallback" | "shortfall" | "gap">;

function verdict(id: string, kind: Verdict["kind"], entry: Expectation, finding: Finding): Verdict {
  const detail = `found ${finding.found}; expected ${finding.expected}`;
  return {
    id,
    kind,
    about: entry.about,
    origin: entry.origin ?? "printed",
    asymptotic: kind === "order" || entry.asymptotic === true,
    ...finding,
    detail,
    note: entry.why || undefined,
  };
}

function meetsRate({ order, tol, atLeast }: Rate, found: number | null): boolean {
  return found !== null && found >= order - tol && (atLeast === true || found <= order + tol);
}

function describeRate({ order, tol, atLeast }: Rate): string {
  return `order ${order} ${atLeast ? `(at least ${short(order - tol)})` : `± ${tol}`}`;
}

function describeFit(order: number | null, rows: number): string {
  if (order === null) return "no order";
  return `order ${order.toFixed(2)} ${rows === 2 ? "in the last step" : `over ${rows} rows`}`;
}

/**
 * A rate is met by the fit to the last two of `rows`, to the last three or to all. The finding gives the fit that is
 * `preferred` and, if that is outside the tolerance, says so beside the one that is inside.
 */
function findRate(
  rate: Rate,
  unit: string | null,
  rows: readonly (readonly [size: number, error: number])[],
  preferred: "last" | "all",
): Finding {
  const parts = [rows.slice(-2), rows.slice(-3), rows];
  const fits = (preferred === "all" ? parts.reverse() : parts).map((part) => {
    const order = fittedOrder(
      part.map(([size]) => size),
      part.map(([, error]) => error),
      unit === "dof" ? "dofs" : "h",
    );
    return { order, met: meetsRate(rate, order), text: describeFit(order, part.length) };
  });
  const meeting = fits.find(({ met }) => met);
  const expected = describeRate(rate);
  if (!meeting) return { met: false, expected, found: fits[0].text };
  const fallback = meeting !== fits[0];
  const found = fallback ? `${fits[0].text}, which misses; ${meeting.text}` : meeting.text;
  // An order in the unknowns is half that in h, on the plane meshes and surfaces where papers use it.
  const shortfall = Math.max(0, rate.order - Number(meeting.order)) * (unit === "dof" ? 2 : 1);
  return { met: true, expected, found, fallback, shortfall };
}

function rowsOf(sizes: readonly number[], errors: Column, skip: readonly number[] = []): [number, number][] {
  return errors.flatMap((error, i) =>
    error === null || skip.includes(i) ? [] : [[sizes[i], error] as [number, number]],
  );
}

export function judgeClaim(id: string, claim: PublishedClaim, ours: Results["claims"][string] | undefined): Verdict {
  const finding = findRate(claim, claim.in, rowsOf(ours?.size ?? [], ours?.errors ?? []), "all");
  return verdict(id, "order", claim, ours ? finding : { ...finding, found: "no result" });
}

function digitsOfSeries({ values, skip, rtol = 0, atol = 0 }: PublishedSeries, ours: Column): Finding {
  const tolerance = [rtol > 0 ? `${short(100 * rtol)}%` : "", atol > 0 ? `${atol}` : ""].filter(Boolean).join(" or ");
  const expected = `the printed values within ${tolerance}`;
  let [worst, compared] = [0, 0];
  for (const [i, value] of ours.entries()) {
    const text = values[i];
    if (text === null || text === undefined || skip?.includes(i)) continue;
    const gap = value === null ? NaN : Math.abs(value - Number(text));
    if (!(gap <= Math.max(rtol * Math.abs(Number(text)), atol))) {
      return {
        met: false,
        expected,
        found: `${value === null ? "nothing" : short(value)} in row ${i + 1}, for ${text}`,
      };
    }
    compared++;
    if (Number(text) !== 0) worst = Math.max(worst, gap / Math.abs(Number(text)));
  }
  return {
    met: true,
    expected,
    gap: worst,
    found: `${compared} rows, at most ${Number((100 * worst).toPrecision(2))}% away`,
  };
}

/** The verdicts on the comparable series of a table. */
export function judgeTable(
  table: PublishedTable,
  ours: Results["tables"][string] | undefined,
  scale: Scale,
): Verdict[] {
  return table.series.flatMap((series) => {
    if (series.match === "none") return [];
    const column = ours?.series[series.id] ?? [];
    const needed = scale === "paper" ? series.values.length : Math.max(series.quickRows, 2);
    let finding: Finding = { met: false, expected: `${needed} rows at ${scale} scale`, found: `${column.length} rows` };
    if (ours && column.length >= needed) {
      finding =
        series.match === "digits"
          ? digitsOfSeries(series, column)
          : findRate(series as Rate, table.orderIn, rowsOf(ours.size, column, series.skip), "last");
    }
    return [verdict(`${table.id}/${series.id}`, series.match, series, finding)];
  });
}

function short(value: number): string {
  const rounded = Number(value.toPrecision(7));
  return rounded !== 0 && Math.abs(rounded) < 1e-4 ? rounded.toExponential() : String(rounded);
}

export function judgeValue(printed: PublishedValue, ours: Results["values"][string] | undefined): Verdict {
  const wanted = [printed.value].flat();
  const got = ours === undefined ? [] : [ours].flat();
  const agree = got.length === wanted.length && got.every((value, i) => Math.abs(value - wanted[i]) <= printed.atol);
  // Digits far below the tolerance are round-off, and differ from machine to machine.
  const places = Math.min(20, Math.max(0, Math.ceil(-Math.log10(printed.atol || 1e-15)) + 1));
  const found = got.map((value) => short(Number(Number(value).toFixed(places)))).join(", ") || "none";
  return verdict(printed.id, "value", printed, {
    met: ours !== undefined && agree,
    expected: wanted.length === 0 ? "none" : `${wanted.map(short).join(", ")} (± ${short(printed.atol)})`,
    found: ours === undefined ? "no result" : found,
  });
}

/** The verdict on every comparable result of a paper. One that `results` lacks is missed. */
export function judge(paper: PaperData, results: Partial<Results>, scale: Scale): Verdict[] {
  return [
    ...paper.tables.flatMap((table) => judgeTable(table, results.tables?.[table.id], scale)),
    ...paper.figures.flatMap((figure) =>
      figure.claims.map((claim) => {
        const id = `${figure.id}/${claim.id}`;
        return judgeClaim(id, claim, results.claims?.[id]);
      }),
    ),
    ...paper.values.map((value) => judgeValue(value, results.values?.[value.id])),
  ];
}
