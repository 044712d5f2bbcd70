// The built package in the places where it runs: our kernel, stock tslab, a plain script and a browser.
import { execFileSync } from "node:child_process";
import { copyFileSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { pathToFileURL } from "node:url";
import { describe, expect, onTestFinished, test } from "vitest";
import { plotConvergence, Study } from "../../lib";
import { startKernel } from "../client/kernel";
import { lacksChromium, launchChromium } from "../lab/chromium.fixture";
import { PACKAGE_ROOT } from "../setup/paths";
import { scratchFolder } from "../setup/scratch.fixture";
import { figureBundle } from "./figure-bundle";
import { PLOTLY_MIME, PROGRESS_MIME } from "./mime";

const LOAD = `const sc = require(${JSON.stringify(PACKAGE_ROOT)});`;
const STOCK = [
  process.execPath,
  join(PACKAGE_ROOT, "node_modules/tslab/bin/tslab"),
  "kernel",
  "--config-path",
  "{connection_file}",
];

test.each([
  ["our kernel", undefined],
  ["stock tslab", STOCK],
])("%s shows a figure, and a bar for long work", async (_, argv) => {
  const kernel = await startKernel({ cwd: scratchFolder(), argv });
  onTestFinished(() => kernel.stop());
  const displays = async (code) =>
    (await kernel.request("execute_request", { code })).outputs
      .filter(({ content }) => content.data)
      .map(({ content }) => content);
  const [figure] = await displays(`${LOAD} sc.show(sc.squareMesh(2), { name: "stem" });`);
  expect(figure).toMatchObject({ data: { [PLOTLY_MIME]: {} }, metadata: { superconvergence: { name: "stem" } } });
  const wait = "Atomics.wait(new Int32Array(new SharedArrayBuffer(4)), 0, 0, 1100);";
  const bars = await displays(
    `sc.reportProgress("work", 0); ${wait} sc.reportProgress("work", 0.5); sc.reportProgress("work", 1);`,
  );
  expect(bars.map(({ data }) => data[PROGRESS_MIME].fraction)).toEqual([0.5, 1]);
});

test("a plain script prints text", () => {
  const printed = execFileSync(process.execPath, ["-e", `${LOAD} sc.show(sc.squareMesh(2), { title: "T" })`], {
    encoding: "utf8",
  });
  expect(printed).toBe("Figure: T\na mesh of 8 triangles\n");
});

describe.skipIf(lacksChromium("the test of live plots"))("in a browser", () => {
  const text = `<b>'"&lt;$x$</script>`;
  const study = new Study({ title: text, sizes: [1 / 4, 1 / 8], series: { [text]: [0.1, 0.025] } });

  async function open(withPlotly) {
    const folder = scratchFolder();
    const html = figureBundle(plotConvergence(study))["text/html"];
    writeFileSync(join(folder, "page.html"), `<!doctype html><meta charset="utf-8"><body style="margin:0">${html}`);
    if (withPlotly) copyFileSync(require.resolve("plotly.js/dist/plotly.min.js"), join(folder, "plotly.min.js"));
    const browser = await launchChromium();
    onTestFinished(() => browser.close());
    const page = await browser.newPage();
    await page.goto(pathToFileURL(join(folder, "page.html")).href);
    return page;
  }

  test("the live plot replaces the picture, keeps text as text, and shrinks with the page", async () => {
    const page = await open(true);
    await page.locator("img").waitFor({ state: "hidden" });
    expect(await page.locator(".gtitle, .legendtext").allTextContents()).toEqual([text, text]);
    await page.setViewportSize({ width: 240, height: 400 });
    await expect.poll(async () => (await page.locator(".main-svg").first().boundingBox()).width).toBeCloseTo(240, 0);
  });

  test("the picture stays if Plotly cannot be loaded", async () => {
    const picture = (await open(false)).locator("img");
    expect(await picture.evaluate((image) => image.naturalWidth)).toBe(480);
    expect(await picture.isVisible()).toBe(true);
  });
});
