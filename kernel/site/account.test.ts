import { expect, test } from "vitest";
import { judge } from "../../lib/study/judge";
import { loadPaper, paperSlugs } from "../papers";
import { accountOf } from "./account";
import { renderMarkdown } from "./markdown";
import { outcomeOf } from "./score";

const values = ["1", "0.25", "0.0625"];
const column = (id, rest) => ({ id, about: "", values, quickRows: 3, ...rest });
const rate = { match: "order", order: 2, tol: 0.4 };
const paper = {
  slug: "toy",
  title: "A *toy* <b> for $5 or $6",
  citation: "Nobody",
  notReproduced: ["A boast."],
  misprints: ["A slip."],
  misses: [{ id: "examined", wrong: "print", evidence: "Two methods agree." }],
  tables: [
    {
      id: "table-1",
      key: { name: "n", values: [1, 2, 4] },
      orderIn: "h",
      series: [
        column("loose", { match: "digits", rtol: 0.05, skip: [2], why: "Round-off." }),
        column("rates", { match: "digits", rtol: 0.05, asymptotic: true }),
        column("large", rate),
        column("low", rate),
        column("late", rate),
        column("secret", { match: "none", why: "No method is given." }),
        column("sizes", { match: "none", input: true }),
      ],
    },
  ],
  figures: [],
  values: [{ id: "proved", origin: "theory" }, { id: "ours", origin: "added" }, { id: "examined" }, { id: "new" }].map(
    (entry) => ({ about: "", value: 1, atol: 0.1, ...entry }),
  ),
};
const series = {
  loose: [1.03, 0.25, 9],
  rates: [1.03, 0.25, 0.0625],
  large: [10, 2.5, 0.625],
  low: [1, 0.3, 0.09375],
  late: [1, 0.125, 0.0625],
};
const report = {
  scale: "quick",
  seconds: 2,
  peak_mb: 100,
  machine: "An abacus",
  tables: { "table-1": { size: [1, 0.5, 0.25], series } },
  values: { proved: 1, ours: 1, examined: 2, new: 2 },
};
const outcome = outcomeOf(paper, report);
const account = accountOf([outcome], () => "toy.ipynb");

test("each result is counted once, and only what is printed counts in digits or in rate", () => {
  expect(outcome.score).toEqual({ digits: 1, rate: 4, theory: 1, added: 1, missed: 2, unreproduced: 2 });
  expect(account.replace(/ +/g, " ")).toContain("| [toy](#toy) | 1 | 4 | 1 | 1 | 2 | 2 | 2 | 100 |");
});

test.each([
  /quick scale.*An abacus/,
  /Printed in the paper: 5 of 7 met\. From its theory: 1 of 1 met\. Added by us: 1 of 1 met \(`ours`\)/,
  /`examined`: found 2.* The print is wrong\. Two methods agree\./,
  /`new`: found 2.* has not been examined/,
  /A boast\.\n- 1 column: table-1 \(`secret`\)\. No method is given\./,
  /table-1 \(`loose`\) at n = 4\. Round-off\./,
  /fallback fit, `table-1\/late`: found order 1.00 in the last step, which misses; order 2.00 over 3 rows/,
  /- `table-1\/low`: found order 1.68/,
  /Up to 3% from the print: table-1 \(`loose`\)\./,
  /table-1 \(`large`\): our errors are 10 times/,
  /- A slip\./,
])("the account says %s", (pattern) => {
  expect(account).toMatch(pattern);
});

test("the texts of the data stay text", () => {
  expect(renderMarkdown({ source: account })).toContain("A *toy* &#60;b&#62; for $5 or $6");
});

test.each(paperSlugs())("the data of %s give what the gallery and the account need", (slug) => {
  const { theme, summary, matches, misses = [], tables, figures } = loadPaper(slug);
  expect([theme, summary, matches].every(Boolean)).toBe(true);
  const ids = judge(loadPaper(slug), {}, "quick").map(({ id }) => id);
  for (const { id } of misses) expect(ids).toContain(id);
  // An origin is not inherited, so on a table or a figure it would be passed over.
  for (const entry of [...tables, ...figures]) expect(entry).not.toHaveProperty("origin");
  for (const { id, match, skip, why } of tables.flatMap((table) => table.series)) {
    if (match === "none" || skip?.length) expect(why, id).toBeTruthy();
  }
});
