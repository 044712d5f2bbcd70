/**
 * Where an expected result comes from: the paper as `printed`; the paper with a misprint `corrected`; the paper's
 * `theory`, where it prints no number; or a check that we `added`.
 */
export type Origin = "printed" | "corrected" | "theory" | "added";

interface Entry {
  readonly id: string;
  readonly about: string;
}

/** An entry that gets a verdict. */
export interface Expectation extends Entry {
  /** By default, `printed`. */
  readonly origin?: Origin;
  /** The numbers are orders or limits, so to meet them is to agree in rate and not in digits. */
  readonly asymptotic?: boolean;
  /** What cannot be compared or is not as printed, and why. */
  readonly why?: string;
}

/** An order that is met within `tol`, or by any higher one if `atLeast`. */
export interface Rate {
  readonly order: number;
  readonly tol: number;
  readonly atLeast?: boolean;
}

/** A column of a printed table. */
export interface PublishedSeries extends Expectation, Partial<Rate> {
  /** The printed digits; null where nothing is printed. */
  readonly values: readonly (string | null)[];
  readonly orders?: readonly (string | null)[] | null;
  /** What a correct program can reach: the printed digits, their rate alone, or nothing comparable. */
  readonly match: "digits" | "order" | "none";
  readonly rtol?: number;
  readonly atol?: number;
  /** The leading rows that the quick scale must compute. */
  readonly quickRows: number;
  /** Rows, from 0, whose printed value is a misprint or round-off. */
  readonly skip?: readonly number[];
  /** The column holds what the paper starts from, such as a mesh size or a measurement, and is no result of it. */
  readonly input?: boolean;
}

/** A table as a paper prints it. */
export interface PublishedTable extends Entry {
  /** The first column. */
  readonly key: { readonly name: string; readonly values: readonly (number | string)[] };
  readonly orderIn: "h" | "dof" | null;
  readonly series: readonly PublishedSeries[];
}

/** A rate that a caption, the text or a theorem states. */
export interface PublishedClaim extends Expectation, Rate {
  readonly in: "h" | "dof";
  /** The rows that the rate is fitted to: the last so many (by default 2), all, or the last decade of unknowns. */
  readonly rows?: number | "all" | "last-decade";
}

interface PublishedFigure extends Entry {
  readonly claims: readonly PublishedClaim[];
}

export interface PublishedValue extends Expectation {
  readonly value: number | readonly number[];
  readonly atol: number;
  /** The points of a list, from 0, that belong in it but are not printed. */
  readonly omitted?: readonly number[];
}

/** What we found out about a result that misses. */
interface ExaminedMiss {
  /** The id of its verdict. */
  readonly id: string;
  readonly wrong: "print" | "ours" | "undecided";
  readonly evidence: string;
}

/** What a paper prints, as a file of data/ holds it. These numbers are only ever compared with. */
export interface PaperData {
  readonly slug: string;
  readonly title: string;
  readonly citation: string;
  /** The heading under which the gallery shows the paper. */
  readonly theme?: string;
  /** Its idea, in a sentence. Like all the texts here, this is plain text. */
  readonly summary?: string;
  /** What agrees in digits, and what in rate only. */
  readonly matches?: string;
  /** Statements that we cannot confirm, each with the reason. Columns whose `match` is `none` are not repeated here. */
  readonly notReproduced?: readonly string[];
  /** Misprints, and places where the text does not give the printed numbers. */
  readonly misprints?: readonly string[];
  readonly misses?: readonly ExaminedMiss[];
  readonly tables: readonly PublishedTable[];
  readonly figures: readonly PublishedFigure[];
  readonly values: readonly PublishedValue[];
}

/** `quick` computes the rows that take seconds; `paper` computes every printed row. */
export type Scale = "quick" | "paper";
