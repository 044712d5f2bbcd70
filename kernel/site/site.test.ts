import { existsSync, readdirSync, readFileSync, writeFileSync } from "node:fs";
import { createServer } from "node:http";
import { join } from "node:path";
import { pathToFileURL } from "node:url";
import { beforeAll, expect, onTestFinished, test } from "vitest";
import { explorer, plotMesh, squareMesh } from "../../lib";
import { figureBundle } from "../display/figure-bundle";
import { lacksChromium, launchChromium } from "../lab/chromium.fixture";
import { catalogue } from "../notebook/catalogue";
import { writeWithFolders } from "../notebook/files";
import { formatNotebook, newNotebook } from "../notebook/ipynb";
import { pairOf, readNotebook } from "../notebook/pairs";
import { storeSynced } from "../notebook/sync";
import { loadPaper } from "../papers";
import { scratchFolder } from "../setup/scratch.fixture";
import { addCourse } from "./course";
import { writeAssets } from "./html";
import { PARTS } from "./pages";
import { writeIndex } from "./reproduce";

const figure = figureBundle(explorer({ n: [1, 2] }, ({ n }) => plotMesh(squareMesh(n))));
const wideTable = { "text/html": `<table><tr>${"<td>1.234e-05</td>".repeat(20)}</tr></table>` };

/** Puts the real text of some notebooks into `out`, as if each had been run and had shown an explorer and a table. */
function pretendRun(out, part, entries) {
  for (const { slug, source } of entries) {
    const notebook = readNotebook(source);
    const outputs = [figure, wideTable].map((data) => ({ output_type: "display_data", data, metadata: {} }));
    notebook.cells.find(({ cell_type }) => cell_type === "code").outputs = outputs;
    writeWithFolders(join(out, `${PARTS[part].prefix}${slug}.ipynb`), formatNotebook(notebook));
    if (part !== "papers") continue;
    const report = { scale: "quick", seconds: 1, peak_mb: 1, tables: {}, verdicts: [], files: ["overview.svg"] };
    writeWithFolders(join(out, `${slug}.json`), JSON.stringify({ ...report, title: loadPaper(slug).title }));
    writeWithFolders(join(out, slug, "overview.svg"), figure["image/svg+xml"]);
  }
}

/** The links and pictures of a site whose file, or whose place in it, is not there. */
function deadLinks(out) {
  const pages = readdirSync(out).filter((name) => name.endsWith(".html"));
  const texts = new Map(pages.map((page) => [page, readFileSync(join(out, page), "utf8")]));
  return pages.flatMap((page) =>
    Array.from(texts.get(page).matchAll(/<(?:a|img|link)\b[^>]* (?:href|src)="(?!data:|https:)([^"]*)"/g))
      .map(([, address]) => decodeURIComponent(address).split("#"))
      .filter(([file, id]) => (id ? !texts.get(file || page)?.includes(` id="${id}"`) : !existsSync(join(out, file))))
      .map((address) => `${page}: ${address.join("#")}`),
  );
}

const everything = catalogue();
const slugs = everything.papers.map(({ slug }) => slug);
const host = scratchFolder();
const out = join(host, "a subfolder");

beforeAll(() => {
  for (const part of Object.keys(PARTS)) pretendRun(out, part, everything[part]);
  writeAssets(out);
  writeIndex(out, slugs);
}, 120_000);

test("the whole site has no dead link, and keeps every link between notebooks", () => {
  expect(deadLinks(out)).toEqual([]);
  for (const [part, { prefix }] of Object.entries(PARTS)) {
    for (const { slug, source } of everything[part]) {
      const links = readFileSync(source, "utf8").match(/\]\([^)]*\.ipynb\)/g) ?? [];
      const page = readFileSync(join(out, `${prefix}${slug}.html`), "utf8");
      const cells = page.slice(page.indexOf("</header>"));
      expect(cells.match(/<a href="[^"]*\.html"/g) ?? [], source).toHaveLength(links.length);
    }
  }
});

test("nor has a part of it, in which a damaged notebook is passed over", () => {
  const part = scratchFolder();
  writeAssets(part);
  pretendRun(part, "papers", everything.papers.slice(5, 7));
  pretendRun(part, "lessons", everything.lessons.slice(4, 5));
  writeFileSync(join(part, `${slugs[5]}.ipynb`), "{");
  expect(readFileSync(writeIndex(part, slugs), "utf8").match(/<article>/g)).toHaveLength(2);
  expect(deadLinks(part)).toEqual([]);
});

test("a lesson is run unless its stored notebook has the outputs of its source", async () => {
  const stored = { output_type: "stream", name: "stdout", text: "from the store" };
  const cell = { cell_type: "code", source: 'console.log("a" + "new");', metadata: {} };
  const sources = { fresh: cell.source, stale: 'throw new Error("edited");', unrun: cell.source };
  const folder = scratchFolder();
  const lessons = Object.entries(sources).map(([slug, source]) => {
    writeWithFolders(join(folder, "src", `${slug}.ts`), `// %%\n${source}\n`);
    const run = slug === "unrun" ? {} : { execution_count: 1, outputs: [stored] };
    storeSynced(join(folder, `${slug}.ipynb`), newNotebook([{ ...cell, ...run }]));
    return { slug, ...pairOf(join(folder, `${slug}.ipynb`)) };
  });
  const ran = [];
  const failures = await addCourse(folder, (name) => ran.push(name), { lessons, guides: [] });
  expect(ran).toEqual(["lesson-stale", "lesson-unrun"]);
  expect(failures).toEqual([expect.stringMatching(/^lesson-stale, .*edited$/)]);
  expect(readFileSync(join(folder, "lesson-fresh.ipynb"), "utf8")).toContain("from the store");
  expect(readFileSync(join(folder, "lesson-unrun.ipynb"), "utf8")).toContain("anew");
}, 120_000);

/** Serves the folder above the site's, as a static host does, and gives the site's address. */
async function hosted() {
  const types = { html: "text/html", css: "text/css", svg: "image/svg+xml", js: "text/javascript" };
  const server = createServer((request, response) => {
    const file = join(host, decodeURIComponent(request.url));
    if (!existsSync(file)) return response.writeHead(404).end();
    response.writeHead(200, { "content-type": types[file.split(".").at(-1)] ?? "" }).end(readFileSync(file));
  });
  await new Promise((resolve) => server.listen(0, "127.0.0.1", resolve));
  onTestFinished(() => void server.close());
  return `http://127.0.0.1:${server.address().port}/a%20subfolder/`;
}

test.skipIf(lacksChromium("the test of the site")).each([
  ["a folder", () => `${pathToFileURL(out).href}/`],
  ["a subfolder of a host", hosted],
])(
  "on a phone, from %s, the site fits, asks for nothing outside it, and has live explorers",
  async (_, addressOfSite) => {
    const base = await addressOfSite();
    const browser = await launchChromium();
    onTestFinished(() => browser.close());
    const page = await browser.newPage({ viewport: { width: 360, height: 740 }, hasTouch: true });
    const faults = [];
    await page.route(
      (url) => !url.href.startsWith(base),
      (route) => faults.push(`left the site: ${route.request().url()}`) && route.abort(),
    );
    page.on("requestfailed", (request) => /ABORTED/.test(request.failure().errorText) || faults.push(request.url()));
    page.on("response", (response) => response.status() >= 400 && faults.push(response.url()));
    page.on("pageerror", (error) => faults.push(error.message));
    const expectToFit = async () =>
      expect(await page.evaluate(() => globalThis.document.documentElement.scrollWidth), page.url()).toBe(360);
    const follow = async (selector, name) => {
      await page.locator(selector).first().click();
      await page.waitForURL(`${base}${name}`);
      await expectToFit();
    };
    const live = () => page.locator(".sc-figure fieldset:enabled").waitFor();

    await page.goto(`${base}index.html`);
    await expectToFit();
    await follow("article a", "ppr.html");
    await live();
    await expectToFit();
    await follow("header a", "reproduction.html#ppr");
    await follow("nav a:text('Course')", "index.html#lessons");
    await follow("#lessons ~ .cards a", "lesson-measuring-convergence.html");
    await live();
    await follow("[rel=next]", "lesson-one-dimension.html");
    await live();

    const drawn = () => page.locator(".js-plotly-plot").evaluate((plot) => JSON.stringify(plot.data));
    const before = await drawn();
    await page.locator("input[type=range]").press("End");
    await expect.poll(drawn, { timeout: 20_000 }).not.toBe(before);

    const solutions = page.locator("pre:has-text('BEGIN SOLUTION'):visible, strong:text('Solution.'):visible");
    expect(await solutions.count()).toBe(0);
    await page.locator("summary:text('Solution')").first().click();
    expect(await solutions.count()).toBe(1);
    await expectToFit();
    expect(faults).toEqual([]);
  },
  300_000,
);
