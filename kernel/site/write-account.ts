// `npm run reproduction -- DIR`: writes docs/reproduction.md from a run of every paper, and renews that run's pages.
import { basename, join, resolve } from "node:path";
import { catalogue } from "../notebook/catalogue";
import { writeAtomically } from "../notebook/files";
import { loadPaper } from "../papers";
import { PACKAGE_ROOT } from "../setup/paths";
import { accountOf } from "./account";
import { readReport } from "./results";
import { outcomeOf } from "./score";
import { writeSite } from "./site";

function writeAccount(words: readonly string[]): void {
  if (words.length !== 1) throw new Error("give the folder of a run: npm run reproduction -- DIR");
  // npm runs a script in the package's folder, and tells it the user's.
  const out = resolve(process.env.INIT_CWD ?? ".", words[0]);
  const { papers } = catalogue();
  const outcomes = papers.map(({ slug }) => {
    const report = readReport(out, slug);
    if (!report) throw new Error(`${out} has no report of ${slug}; run superconv reproduce --all into that folder`);
    return outcomeOf(loadPaper(slug), report);
  });
  const files = new Map(papers.map(({ slug, notebook }) => [slug, basename(notebook)]));
  const account = accountOf(outcomes, (slug) => `../notebooks/papers/${files.get(slug)}`);
  const page = join(PACKAGE_ROOT, "docs", "reproduction.md");
  writeAtomically(page, `<!-- Written by \`npm run reproduction -- DIR\`. Its texts are in data/. -->\n\n${account}`);
  const index = writeSite(
    out,
    outcomes.map(({ paper }) => paper),
  );
  console.log(`Wrote ${page}\nWrote ${index}`);
}

try {
  writeAccount(process.argv.slice(2));
} catch (error) {
  console.error(`reproduction: ${(error as Error).message}`);
  process.exitCode = 1;
}
