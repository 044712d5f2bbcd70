import { choose, requireInteger, requireKnownKeys, requirePositive } from "../numeric/checks";
import { reportProgress } from "../numeric/progress";
import { fittedOrder, type SizeName } from "./rates";

/** The errors at one level, by name. The keys `h` and `dofs` give the size instead; null stands for no value. */
export type Measurements = Readonly<Record<string, number | null>>;

/** The columns of a `Study`. */
export interface StudyData {
  /** The title of its table and its plot. */
  title?: string;
  /** What `sizes` are; by default `h`. */
  sizeName?: SizeName;
  /** The size of each row. */
  sizes: readonly number[];
  /** What each row was computed from, such as n; by default 0, 1, 2, ... */
  levels?: readonly (number | string)[];
  /** The errors by name, one for each row; null stands for no value. */
  series: Readonly<Record<string, readonly (number | null)[]>>;
}

/** Errors measured on a sequence of meshes. `show` gives its table and its log-log plot. */
export class Study {
  /** The title of its table and its plot. */
  readonly title: string;
  /** What `sizes` are. */
  readonly sizeName: SizeName;
  /** The mesh size, or the number of unknowns, of each row. */
  readonly sizes: readonly number[];
  /** What each row was computed from, such as n. */
  readonly levels: readonly (number | string)[];
  /** The errors by name, one for each row; null stands for no value. */
  readonly series: Readonly<Record<string, readonly (number | null)[]>>;

  /** A study of errors that are already known. `convergence` computes them. */
  constructor(data: StudyData) {
    requireKnownKeys("part of a study", data, ["title", "sizeName", "sizes", "levels", "series"]);
    const { title = "", sizeName = "h", sizes, levels = sizes.map((_, i) => i), series } = data;
    if (levels.length !== sizes.length) throw new Error(`there are ${sizes.length} sizes, but ${levels.length} levels`);
    choose("measure of size", sizeName, { h: 0, dofs: 0 });
    if (sizes.length === 0) throw new Error("a study needs at least one level");
    sizes.forEach((size, i) => {
      requirePositive(`${sizeName} at level ${levels[i]}`, size);
    });
    for (const [name, errors] of Object.entries(series)) {
      if (errors.length !== sizes.length) throw new Error(`"${name}" has ${errors.length} rows, not ${sizes.length}`);
      const bad = errors.findIndex((error) => error !== null && !Number.isFinite(error));
      if (bad >= 0) throw new Error(`"${name}" is ${errors[bad]} at level ${levels[bad]}; it must be a finite number`);
    }
    [this.title, this.sizeName, this.sizes, this.levels, this.series] = [title, sizeName, sizes, levels, series];
  }

  /** The errors of one series. */
  errors(name: string): readonly (number | null)[] {
    return choose("series", name, this.series);
  }

  /** The order of each step: p in error ~ h^p, or in error ~ dofs^(-p). The first row has none. */
  orders(name: string): (number | null)[] {
    const errors = this.errors(name);
    return errors.map((_, i) =>
      i === 0 ? null : fittedOrder(this.sizes.slice(i - 1, i + 1), errors.slice(i - 1, i + 1), this.sizeName),
    );
  }

  /** The order fitted to the last `rows` rows; by default, that of the last step. */
  order(name: string, rows: number | "all" = 2): number {
    if (rows !== "all") requireInteger("the number of rows to fit", rows, 2);
    const tail = rows === "all" ? this : this.slice(-rows);
    const order = fittedOrder(tail.sizes, tail.errors(name), this.sizeName);
    if (order === null) throw new Error(`"${name}" has no order: that takes two different sizes with positive errors`);
    return order;
  }

  /** `order` for every series, by name. */
  orderOfEach(rows: number | "all" = 2): Record<string, number> {
    return Object.fromEntries(Object.keys(this.series).map((name) => [name, this.order(name, rows)]));
  }

  /** The same errors against h = N^(-1/dim), for a study against the unknowns N of a mesh of dimension `dim`. */
  againstH(dim: number): Study {
    if (this.sizeName === "h") throw new Error("this study is against h already");
    requireInteger("the dimension", dim, 1, 3);
    return new Study({ ...this, sizeName: "h", sizes: this.sizes.map((dofs) => dofs ** (-1 / dim)) });
  }

  /** Some of the rows, chosen as `Array.slice` does. */
  slice(from: number, to?: number): Study {
    requireInteger("the first row", from, -Infinity);
    const series = Object.entries(this.series).map(([name, errors]) => [name, errors.slice(from, to)]);
    return new Study({
      ...this,
      sizes: this.sizes.slice(from, to),
      levels: this.levels.slice(from, to),
      series: Object.fromEntries(series),
    });
  }

  /** Some of the series: a list of their names, or new names for them as in `{ new: "old" }`. */
  pick(names: readonly string[] | Readonly<Record<string, string>>, title: string = this.title): Study {
    const pairs = Array.isArray(names) ? names.map((name) => [name, name]) : Object.entries(names);
    return new Study({
      ...this,
      title,
      series: Object.fromEntries(pairs.map(([to, from]) => [to, this.errors(from)])),
    });
  }
}

/** The settings of `convergence`. */
export interface ConvergenceOptions {
  /** The title of the table, the plot and the progress bar. */
  title?: string;
  /** The size, if the rows give both; by default `h`. */
  against?: SizeName;
}

/** The study of rows of measurements, whose size is their `h` or `dofs`, or else 1/level. */
export function studyOf(levels: readonly unknown[], rows: readonly Measurements[], options: ConvergenceOptions): Study {
  const has = (key: string): boolean => rows.some((row) => key in row);
  const sizeName = options.against ?? (has("dofs") && !has("h") ? "dofs" : "h");
  const sizes = rows.map((row, i) => {
    const level = levels[i];
    const size = has(sizeName) || sizeName === "dofs" || typeof level !== "number" ? row[sizeName] : 1 / level;
    if (typeof size === "number" && size > 0 && size < Infinity) return size;
    throw new Error(
      `row ${i} has no size; return a positive ${sizeName} with its errors, or use levels n with h = 1/n`,
    );
  });
  const names = [...new Set(rows.flatMap((row) => Object.keys(row)))].filter((name) => name !== "h" && name !== "dofs");
  return new Study({
    title: options.title,
    sizeName,
    sizes,
    levels: levels.map((level, i) => (typeof level === "number" || typeof level === "string" ? level : i)),
    series: Object.fromEntries(names.map((name) => [name, rows.map((row) => (name in row ? row[name] : null))])),
  });
}

/**
 * Runs `measure` at each level and gathers the errors that it returns. A level n has h = 1/n, unless `measure` returns
 * `h` or `dofs` as well.
 *
 * @example convergence([4, 8, 16], (n) => ({ raw: gradientError(solveElliptic(lagrange(squareMesh(n)), problem), problem) }))
 */
export function convergence<Level>(
  levels: readonly Level[],
  measure: (level: Level, index: number) => Measurements,
  options: ConvergenceOptions = {},
): Study {
  requireKnownKeys("option", options, ["title", "against"]);
  const label = options.title ?? "convergence study";
  const rows = levels.map((level, index) => {
    reportProgress(label, index / levels.length);
    const row = measure(level, index);
    if (typeof row !== "object" || row === null)
      throw new TypeError("each level must return its errors by name, as in { l2: 0.01 }");
    return row;
  });
  reportProgress(label, 1);
  return studyOf(levels, rows, options);
}
