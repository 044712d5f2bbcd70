// The built package in the places where it runs: our kernel, stock tslab, a plain script and a browser.
import { execFileSync } from "node:child_process";
import { copyFileSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { pathToFileURL } from "node:url";
import { describe, expect, onTestFinished, test } from "vitest";
import { plotConvergence, plotField, plotMesh, plotMeshes, Study, slider, squareMesh } from "../../lib";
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

  async function open(withPlotly, figure = plotConvergence(study)) {
    const folder = scratchFolder();
    const html = figureBundle(figure)["text/html"];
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

  async function slideTo(page, fraction, label) {
    const { x, y, width } = await page.locator(".slider-rail-rect").boundingBox();
    await page.mouse.click(x + fraction * width, y + 2);
    await expect.poll(() => page.locator(".annotation-text").first().textContent()).toContain(label);
  }

  test("a slider shows each mesh as that mesh alone is drawn, be it lines or an image", async () => {
    const meshes = [2, 4, 12, 16].map((n) => squareMesh(n));
    const sliderAt = (active) => plotMeshes(meshes, { maxSegments: 30, active });
    const page = await open(true, sliderAt(0));
    await page.locator("img").waitFor({ state: "hidden" });
    const drawing = (root) =>
      page.locator(root).evaluate((plot) => ({
        images: [...plot.querySelectorAll("image")].map((image) => image.href.baseVal),
        lines: [...plot.querySelectorAll(".js-line")].map((line) => line.getAttribute("d")),
        notes: [...plot.querySelectorAll(".annotation-text")].map((note) => note.textContent),
      }));
    await page.evaluate(() => document.body.insertAdjacentHTML("beforeend", "<div id=alone></div>"));
    const seen = new Set();
    for (const step of [3, 2, 1, 3, 0]) {
      await slideTo(page, step / 3, `mesh ${step}`);
      const { data, layout } = sliderAt(step);
      await page.evaluate((figure) => void Plotly.newPlot("alone", figure), {
        data,
        layout: { ...layout, sliders: [] },
      });
      const alone = await drawing("#alone");
      expect(alone.images).toHaveLength(step >= 2 ? 1 : 0);
      await expect.poll(() => drawing(".sc-figure")).toEqual(alone);
      seen.add(JSON.stringify([alone.images, alone.lines]));
    }
    expect(seen.size).toBe(4);
  });

  test("the play button runs through unlike frames, moves the slider and leaves nothing behind", async () => {
    const mesh = squareMesh(1);
    const size = { width: 480, height: 200 };
    const figures = [plotField({ mesh, values: [1, 2] }, size), plotMesh(mesh, { ...size, points: { z: [[0, 0]] } })];
    figures.push(plotMesh(squareMesh(1, "regular", { x: [0, 2] }), size));
    const page = await open(true, slider(figures, { labels: ["a", "b", text], play: 20 }));
    await page.locator(".updatemenu-button").first().click();
    await expect.poll(() => page.locator(".annotation-text").first().textContent()).toBe(text);
    const state = () =>
      page.locator(".js-plotly-plot").evaluate(({ layout }) => [layout.sliders[0].active, layout.yaxis.range]);
    await expect.poll(state).toEqual([2, figures[2].layout.yaxis.range]);
    expect(await page.locator(".colorbar, .legend, .point").count()).toBe(0);
  });

  test("the picture stays if Plotly cannot be loaded", async () => {
    const picture = (await open(false)).locator("img");
    expect(await picture.evaluate((image) => image.naturalWidth)).toBe(480);
    expect(await picture.isVisible()).toBe(true);
  });
});
