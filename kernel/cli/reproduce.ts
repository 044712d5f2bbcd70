import { choose } from "../../lib/numeric/checks";
import { paperTask } from "../jobs/papers";
import { catalogue } from "../notebook/catalogue";
import { type Report, scoreOf, succeeded } from "../site/results";
import { type Command, UsageError } from "./command";
import { readRunOptions, runWithProgress, TASK_OPTIONS } from "./tasks";
import { printError } from "./terminal";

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
  usage: "(SLUG... | --all) [--scale quick|paper] [--out DIR] [--jobs N] [--force] [--slurm] [--json]",
  example: "superconv reproduce ppr --scale paper --out results",
  options: {
    all: { help: 'Run every paper that "superconv list" shows, and add the course and the guides.' },
    scale: { value: "quick|paper", help: "The coarser rows (the default), or every printed row." },
    out: { value: "DIR", help: "Where the files go; reproduced by default." },
    ...TASK_OPTIONS,
    json: { help: "Print the list of the SLUG.json reports." },
  },
  async run(args) {
    const scale = args.choice("scale", ["quick", "paper"]) ?? "quick";
    const out = args.text("out") ?? "reproduced";
    const options = readRunOptions(args, out);
    if (args.flag("all") === args.positionals.length > 0) {
      throw new UsageError('name the papers or give --all, but not both; "superconv list" shows their names');
    }
    const papers = Object.fromEntries(catalogue().papers.map((entry) => [entry.slug, entry]));
    const slugs = args.flag("all") ? Object.keys(papers) : [...new Set(args.positionals)];
    const tasks = slugs.map((slug) => paperTask(choose("paper", slug, papers), scale));

    const { writeAssets } = await import("../site/html.js");
    const { writeIndex } = await import("../site/reproduce.js");
    writeAssets(out);
    const outcomes = await runWithProgress<Report>(tasks, options, ({ result }, isKept) => {
      if (result) (args.flag("json") ? console.error : console.log)(summary(result));
      if (!isKept) writeIndex(out, Object.keys(papers));
    });

    const { addCourse } = await import("../site/course.js");
    const failures = args.flag("all") ? await addCourse(out, (name) => console.error(`Running ${name}...`)) : [];
    for (const failure of failures) printError(failure);

    console.error(`Wrote ${writeIndex(out, Object.keys(papers))}`);
    const finished = outcomes.flatMap(({ result }) => result ?? []);
    if (args.flag("json")) console.log(JSON.stringify(finished));
    return finished.filter(succeeded).length === slugs.length && failures.length === 0 ? 0 : 1;
  },
};
