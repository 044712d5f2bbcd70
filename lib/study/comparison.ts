import { choose } from "../numeric/checks";
import { judgeClaim, judgeTable, judgeValue, type Results, type Verdict } from "./judge";
import type { PaperData, PublishedClaim, PublishedTable } from "./published";
import { Study } from "./study";

/** A list of numbers or of points beside the expected one. Each item has `width` numbers. */
export interface ComparedList {
  readonly id: string;
  readonly width: number;
  readonly ours: readonly (readonly number[])[];
  readonly expected: readonly (readonly number[])[];
  /** The expected items that the paper does not print. */
  readonly omitted: readonly number[];
}

/** Our numbers beside a paper's. `show` displays it, and hands the numbers to `superconv reproduce`. */
export class Comparison {
  /** The table or figure of the paper. */
  readonly id!: string;
  /** Its heading. */
  readonly title!: string;
  /** The paper's reference. */
  readonly citation!: string;
  /** @internal */
  readonly verdicts!: readonly Verdict[];
  /** Our errors, if a table or a figure is compared. */
  readonly study?: Study;
  /** The printed table, to draw beside ours. Its series have the names of the study's, row for row. */
  readonly printed?: PublishedTable;
  /** @internal One for each verdict, if lists are compared. */
  readonly lists?: readonly ComparedList[];
  /** @internal What `superconv reproduce` gathers. */
  readonly results!: Results & { slug: string };

  /** @internal */
  constructor(parts: Omit<Comparison, "met">) {
    Object.assign(this, parts);
  }

  /** Whether every result is met. */
  get met(): boolean {
    return this.verdicts.every((verdict) => verdict.met);
  }
}

function byId<T extends { id: string }>(entries: readonly T[]): Record<string, T> {
  return Object.fromEntries(entries.map((entry) => [entry.id, entry]));
}

/** "figure-4.2" as a heading: "Figure 4.2". */
function heading({ id, about }: { id: string; about: string }): string {
  return `${id[0].toUpperCase()}${id.slice(1).replace("-", " ")}: ${about}`;
}

function requireUnit(study: Study, unit: "h" | "dof" | null, id: string): void {
  const wanted = unit === "dof" ? "dofs" : unit;
  if (wanted !== null && study.sizeName !== wanted) {
    throw new Error(
      `the orders of ${id} are in ${wanted}, but the study is against ${study.sizeName}; return ${wanted} with each row`,
    );
  }
}

function fittedRows(study: Study, { rows = 2 }: PublishedClaim): Study {
  if (rows === "all") return study;
  if (rows !== "last-decade") return study.slice(-rows);
  const last = study.sizes[study.sizes.length - 1];
  return study.slice(
    study.sizes.findIndex((size) => (study.sizeName === "dofs" ? last / size : (size / last) ** 2) <= 10),
  );
}

/** A paper's printed results, to compare ours with. Printed numbers come back only in a `Comparison`, beside ours. */
export class Paper {
  /** Its short name, as `published` and `superconv reproduce` take it. */
  readonly slug: string;
  /** The title of the paper. */
  readonly title: string;
  /** Its authors, journal and year. */
  readonly citation: string;

  /** @internal */
  constructor(private readonly data: PaperData) {
    ({ slug: this.slug, title: this.title, citation: this.citation } = data);
  }

  private comparison(parts: Omit<Comparison, "met" | "citation" | "results">, results: Partial<Results>): Comparison {
    const { slug, citation } = this;
    return new Comparison({ ...parts, citation, results: { slug, tables: {}, claims: {}, values: {}, ...results } });
  }

  /** Compares a printed table with a study that has its leading rows, and a series for each comparable column. */
  table(id: string, study: Study): Comparison {
    const printed = choose(`table of ${this.slug}`, id, byId(this.data.tables));
    requireUnit(study, printed.orderIn, id);
    const computed = printed.series.filter((series) => series.match !== "none" || series.id in study.series);
    const ours = { size: study.sizes, series: Object.fromEntries(computed.map(({ id }) => [id, study.errors(id)])) };
    const verdicts = judgeTable(printed, ours, "quick");
    return this.comparison({ id, title: heading(printed), verdicts, study, printed }, { tables: { [id]: ours } });
  }

  /**
   * Sets our columns beside a printed table that has no orders, such as currents against voltages. Entry i is for the
   * table's row i; it may be null, and a column may end early.
   */
  columns(id: string, ours: Study["series"]): Comparison {
    const printed = choose(`table of ${this.slug}`, id, byId(this.data.tables));
    if (printed.orderIn !== null)
      throw new Error(`${id} has orders; compare it with a study, by table("${id}", study)`);
    const levels = printed.key.values;
    const padded = Object.entries(ours).map(([name, column]) => {
      if (column.length > levels.length)
        throw new Error(`"${name}" has ${column.length} rows, but ${id} has ${levels.length}`);
      return [name, levels.map((_, i) => column[i] ?? null)];
    });
    const study = new Study({ sizes: levels.map((_, i) => i + 1), levels, series: Object.fromEntries(padded) });
    const result = { size: study.sizes, series: ours };
    const verdicts = judgeTable(printed, result, "quick");
    return this.comparison({ id, title: heading(printed), verdicts, study, printed }, { tables: { [id]: result } });
  }

  /** Compares the rates stated for a figure with a study that has a series named after each of its claims. */
  figure(id: string, study: Study): Comparison {
    const figure = choose(`figure of ${this.slug}`, id, byId(this.data.figures));
    const claims: Results["claims"] = {};
    const verdicts = figure.claims.map((claim) => {
      const name = `${id}/${claim.id}`;
      requireUnit(study, claim.in, name);
      const rows = fittedRows(study, claim);
      claims[name] = { size: rows.sizes, errors: rows.errors(claim.id) };
      return judgeClaim(name, claim, claims[name]);
    });
    return this.comparison({ id, title: heading(figure), verdicts, study }, { claims });
  }

  /** Compares single numbers or lists of numbers, each under its id. */
  values(ours: Readonly<Record<string, number | ArrayLike<number>>>, title: string = "Printed values"): Comparison {
    const printed = byId(this.data.values);
    const entries = Object.entries(ours).map(
      ([id, value]) => [id, typeof value === "number" ? value : Array.from(value)] as const,
    );
    if (entries.length === 0) throw new Error("there are no values to compare");
    const verdicts = entries.map(([id, value]) => judgeValue(choose(`value of ${this.slug}`, id, printed), value));
    return this.comparison({ id: entries[0][0], title, verdicts }, { values: Object.fromEntries(entries) });
  }

  /**
   * Compares many lists of numbers or of points, item by item and in length. They are shown side by side, and lists
   * whose ids differ only in the last part share a row of the verdicts.
   */
  lists(ours: Readonly<Record<string, readonly number[] | readonly (readonly number[])[]>>, title: string): Comparison {
    const items = Object.entries(ours).map(([id, list]) => [id, list.map((item) => [item].flat())] as const);
    const comparison = this.values(Object.fromEntries(items.map(([id, list]) => [id, list.flat()])), title);
    const printed = byId(this.data.values);
    const width = items.find(([, list]) => list.length > 0)?.[1][0].length ?? 1;
    const lists = items.map(([id, list]) => {
      if (width < 1 || width > 3 || list.some((item) => item.length !== width)) {
        throw new Error(
          `"${id}" cannot be compared: the lists must all hold numbers, or all points of one dimension up to 3`,
        );
      }
      const numbers = [printed[id].value].flat();
      const expected = Array.from({ length: Math.ceil(numbers.length / width) }, (_, k) =>
        numbers.slice(width * k, width * (k + 1)),
      );
      return { id, width, ours: list, expected, omitted: printed[id].omitted ?? [] };
    });
    return new Comparison({ ...comparison, lists });
  }
}
