import { readFileSync } from "node:fs";
import { join } from "node:path";
import { pathToFileURL } from "node:url";
import { expect, test } from "vitest";
import { cubeMesh, curvedMesh, icosphereMesh, interpolate, lagrange, squareMesh } from "../../lib";
import { lacksChromium, launchChromium } from "../lab/chromium.fixture";
import { scratchFolder } from "../setup/scratch.fixture";
import { saveReport } from "./field-report";
import { tableToCsv, tableToLatex } from "./tables";

const NAME = '"><script>document.title=1</script><img src=x> $\\input{a}$ & %';
const path = join(scratchFolder(), "report.html");
const fieldOn = (mesh, u = "x*y + z") => interpolate(lagrange(mesh, 1), u);

test.each([
  ["a plane", fieldOn(squareMesh(4)), 5],
  ["a constant", fieldOn(squareMesh(4, "quadrilateral"), "0"), 5],
  ["a vector", fieldOn(squareMesh(4), "[x*y, y, 0]"), 3],
  ["a surface", fieldOn(icosphereMesh(1)), 6],
  ["a curved solid", fieldOn(curvedMesh(cubeMesh(3), "[x, y + x^2/9, z]", 2)), 6],
])("the report of %s holds all its pictures", (_, field, count) => {
  saveReport(field, path);
  const addresses = readFileSync(path, "utf8").match(/(?<=(src|href)=")[^,"]*/g);
  expect(addresses).toEqual(["data:", ...Array(count).fill("data:image/svg+xml;base64")]);
});

test.skipIf(lacksChromium("the test of reports"))("names stay text, and the page fits a phone", async () => {
  const u = fieldOn(squareMesh(4));
  const long = "w".repeat(200);
  saveReport(u, path, {
    title: NAME,
    name: NAME,
    notes: [NAME, long],
    summary: { [NAME]: long },
    fields: { [NAME]: u },
  });
  const browser = await launchChromium();
  try {
    const page = await browser.newPage({ viewport: { width: 360, height: 700 } });
    await page.goto(pathToFileURL(path).href);
    expect([await page.title(), await page.textContent("h1"), await page.textContent("li")]).toEqual([
      NAME,
      NAME,
      NAME,
    ]);
    expect(await page.evaluate("[document.scripts.length, document.documentElement.scrollWidth]")).toEqual([0, 360]);
    expect(await page.evaluate("[...document.images].map((image) => image.naturalWidth > 0)")).toEqual(
      Array(6).fill(true),
    );
  } finally {
    await browser.close();
  }
});

test("names stay text in exported tables", () => {
  const names = [NAME, "=cmd|' /C calc'!A0", "@SUM(1)\r\n=1", "^^5cinput\x1b\x00\u202e", "\\end{tabular}"];
  const table = { title: NAME, columns: names, rows: [names] };
  expect(tableToCsv(table)).toContain(`,'=cmd|' /C calc'!A0,"'@SUM(1)\r\n=1",`);
  const latex = tableToLatex(table);
  expect(latex).toMatch(/^[ -~\n]+$/);
  expect(latex).not.toMatch(/\\input|\^\^|[^\\][%$]/);
  expect(latex.match(/\\end\{tabular\}/g)).toHaveLength(1);
});
