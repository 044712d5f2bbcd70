import { readFileSync } from "node:fs";
import { join } from "node:path";
import type { Results, Verdict } from "../../lib/study/judge";
import type { Scale } from "../../lib/study/published";
import { RESULTS_MIME } from "../display/mime";
import { displaysOf, type Notebook } from "../notebook/ipynb";

/** The content of `SLUG.json`: what a paper's notebook computed, and how that compares with the paper. */
export interface Report extends Results {
  slug: string;
  title: string;
  citation: string;
  scale: Scale;
  seconds: number;
  peak_mb: number;
  /** The processor, memory, system and Node that it ran on. */
  machine?: string;
  verdicts: Verdict[];
  /** The figures and tables in the folder `SLUG`. */
  files: string[];
  /** Why the notebook stopped early, if it did. */
  failure?: string;
}

/** The report that a run left in `out`, if there is one that can be read. */
export function readReport(out: string, slug: string): Report | undefined {
  try {
    const report = JSON.parse(readFileSync(join(out, `${slug}.json`), "utf8"));
    const isWhole = [report.verdicts, report.files].every(Array.isArray) && Number.isFinite(report.seconds);
    return isWhole ? report : undefined;
  } catch {
    return undefined;
  }
}

/** Merges what the notebook's comparisons with the paper `slug` carry. A later result replaces an earlier one. */
export function gatherResults(notebook: Notebook, slug: string): Results {
  const all: Results = { tables: {}, claims: {}, values: {} };
  for (const { data } of displaysOf(notebook)) {
    const part = data[RESULTS_MIME] as (Partial<Results> & { slug: string }) | undefined;
    if (part?.slug !== slug) continue;
    for (const [id, { size, series }] of Object.entries(part.tables ?? {})) {
      const earlier = all.tables[id];
      // Series of one table may have different numbers of rows, all counted from its first.
      const sizes = [...size, ...(earlier?.size.slice(size.length) ?? [])];
      all.tables[id] = { size: sizes, series: { ...earlier?.series, ...series } };
    }
    Object.assign(all.claims, part.claims);
    Object.assign(all.values, part.values);
  }
  return all;
}

/** Whether the notebook ran to its end and met every result. */
export function succeeded({ failure, verdicts }: Report): boolean {
  return !failure && verdicts.every(({ met }) => met);
}

/** `40 of 41 results met` */
export function scoreOf({ failure, verdicts }: Report): string {
  return `${failure ? "failed, with " : ""}${verdicts.filter(({ met }) => met).length} of ${verdicts.length} results met`;
}
