import { availableParallelism } from "node:os";
import { choose } from "../../lib/numeric/checks";
import type { ProgressData } from "../display/mime";
import { catalogue } from "../notebook/catalogue";
import { loadPaper } from "../papers";
import { type Report, scoreOf, succeeded } from "../site/results";
import { type Command, UsageError } from "./command";
import { drawProgress, eraseProgress, printError } from "./terminal";

function summary(report: Report): string {
  const { slug, failure, verdicts, seconds, peak_mb } = report;
  const misses = failure ? [] : verdicts.filter(({ met }) => !met);
  const headline = `${slug}: ${scoreOf(report)} (${seconds.toFixed(1)} s, ${Math.round(peak_mb)} MB)`;
  return [headline, ...misses.map(({ id, detail }) => `  missed ${id}: ${detail}`)].join("\n");
}

/** `superconv reproduce` */
export const reproduce: Command = {
  name: "reproduce",
  summary: "Run papers' notebooks, hold their results against the printed ones, and write pages.",
  usage: "(SLUG... | --all) [--scale quick|paper] [--jobs N] [--out DIR] [--json]",
  example: "superconv reproduce ppr --scale paper --out results",
  options: {
    all: { help: 'Run every paper that "superconv list" shows.' },
    scale: { value: "quick|paper", help: "The coarser rows (the default), or every printed row." },
    jobs: { value: "N", help: "Papers to run at once. By default one a core, at most 4; 1 at paper scale." },
    out: { value: "DIR", help: "Where the files go; reproduced by default." },
    json: { help: "Print the list of the SLUG.json reports." },
  },
  async run(args) {
    const scale = args.choice("scale", ["quick", "paper"]) ?? "quick";
    const jobs = args.integer("jobs", 1) ?? (scale === "paper" ? 1 : Math.min(availableParallelism(), 4));
    const out = args.text("out") ?? "reproduced";
    if (args.flag("all") === args.positionals.length > 0) {
      throw new UsageError('name the papers or give --all, but not both; "superconv list" shows their names');
    }
    const papers = Object.fromEntries(catalogue().papers.map((entry) => [entry.slug, entry]));
    const slugs = args.flag("all") ? Object.keys(papers) : [...new Set(args.positionals)];
    const waiting = slugs.map((slug) => choose("paper", slug, papers)).values();

    const { writeAssets } = await import("../site/html.js");
    const { reproducePaper, writeIndex } = await import("../site/reproduce.js");
    writeAssets(out);
    const reports = new Map<string, Report>();
    const work = async (): Promise<void> => {
      for (const entry of waiting) {
        const { slug } = entry;
        eraseProgress();
        console.error(`Running ${slug} at ${scale} scale...`);
        const onProgress = ({ label, fraction }: ProgressData): void =>
          drawProgress({ label: `${slug}: ${label}`, fraction });
        try {
          const report = await reproducePaper(loadPaper(slug), entry, { scale, out, onProgress });
          reports.set(slug, report);
          eraseProgress();
          if (report.failure) printError(`${slug}, ${report.failure}`);
          (args.flag("json") ? console.error : console.log)(summary(report));
        } catch (error) {
          printError(error);
        }
      }
    };
    await Promise.all(slugs.slice(0, jobs).map(work));

    console.error(`Wrote ${writeIndex(out, Object.keys(papers))}`);
    const finished = slugs.flatMap((slug) => reports.get(slug) ?? []);
    if (args.flag("json")) console.log(JSON.stringify(finished));
    return finished.filter(succeeded).length === slugs.length ? 0 : 1;
  },
};
