import { existsSync, readdirSync, readFileSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { expect, test } from "vitest";
import { RESULTS_MIME, TABLE_MIME } from "../display/mime";
import { pairOf } from "../notebook/pairs";
import { scratchFolder } from "../setup/scratch.fixture";
import { writeAssets } from "./html";
import { reproducePaper } from "./reproduce";
import { succeeded } from "./results";
import { writeSite } from "./site";

const series = (id, values) => ({ id, about: "", values, match: "digits", rtol: 0.01, quickRows: 2 });
const paper = {
  slug: "toy",
  title: "Errors <of> a toy",
  citation: "Nobody",
  tables: [
    { id: "table-1", orderIn: "h", series: [series("a", ["0.25", "0.0625", "0.0156"]), series("b", ["0.5", "0.25"])] },
  ],
  figures: [],
  values: [{ id: "limit", about: "", value: 1, atol: 0.1 }],
};

const SOURCE = `// %% [markdown]
// # A toy with $h^2$

// %% tags=["parameters"]
const scale = "quick" as "quick" | "paper";

// %%
import { display } from "tslab";
const put = (mime: string, data: object) => display.raw(mime, data as never);
const column = (id: string, size: number[], order: number) =>
  put("${RESULTS_MIME}", { slug: "toy", tables: { "table-1": { size, series: { [id]: size.map((h) => h ** order) } } } });
column("a", scale === "paper" ? [0.5, 0.25, 0.125] : [0.5, 0.25], 2);
column("b", [0.5, 0.25], 1);
put("${RESULTS_MIME}", { slug: "toy", values: { limit: 1.01 } });
put("${RESULTS_MIME}", { slug: "another", values: { limit: 7 } });
put("${TABLE_MIME}", { title: "", columns: ["h"], rows: [[0.5]] });
display.svg("<svg/>");
`;

const folder = scratchFolder({ "src/01-toy.ts": SOURCE });
const pair = pairOf(join(folder, "01-toy.ipynb"));
const out = join(folder, "out");
const read = (file) => readFileSync(join(out, file), "utf8");

test("a paper's results are gathered, judged and written, with pages that need only the files beside them", async () => {
  writeAssets(out);
  expect(succeeded(await reproducePaper(paper, pair, { scale: "paper", out }))).toBe(true);
  expect(JSON.parse(read("toy.json"))).toMatchObject({
    scale: "paper",
    seconds: expect.toSatisfy((seconds) => seconds > 0),
    peak_mb: expect.toSatisfy((megabytes) => megabytes > 50),
    machine: expect.stringContaining(process.versions.node),
    tables: { "table-1": { size: [0.5, 0.25, 0.125], series: { a: [0.25, 0.0625, 0.015625], b: [0.5, 0.25] } } },
    values: { limit: 1.01 },
    files: ["output-1.csv", "output-1.tex", "output-1.svg"],
  });
  writeSite(out, [paper, { ...paper, slug: "never-run" }]);
  for (const page of ["toy.html", "index.html"].map(read)) {
    expect(page).toContain("<b>3</b> in digits");
    expect(page).not.toContain("<of>");
    const addresses = Array.from(page.matchAll(/(?:href|src)="(?!data:)([^"#]*)/g), (match) => match[1]);
    expect(addresses.length).toBeGreaterThan(2);
    for (const address of addresses) expect(existsSync(join(out, address)), address).toBe(true);
  }
});

test("a miss is named, and a failed run replaces the files of the last one", async () => {
  writeFileSync(pair.source, SOURCE.replace("1.01", "2"));
  expect(succeeded(await reproducePaper(paper, pair, { scale: "quick", out }))).toBe(false);
  expect(read("toy.html")).toMatch(/<li>limit: /);

  writeFileSync(join(out, "toy", "notes.txt"), "mine");
  writeFileSync(pair.source, SOURCE.replace('display.svg("<svg/>");', 'throw new Error("late");'));
  const report = await reproducePaper(paper, pair, { scale: "quick", out });
  expect([succeeded(report), report.verdicts.every(({ met }) => met)]).toEqual([false, true]);
  expect(JSON.parse(read("toy.json")).failure).toMatch(/Error: late$/);
  expect(readdirSync(join(out, "toy")).sort()).toEqual(["notes.txt", "output-1.csv", "output-1.tex"]);
});
