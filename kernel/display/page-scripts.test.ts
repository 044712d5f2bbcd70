import { writeFileSync } from "node:fs";
import { join } from "node:path";
import { pathToFileURL } from "node:url";
import { expect, onTestFinished, test } from "vitest";
import { icosphereMesh, panels, plotMesh } from "../../lib";
import { MOST_SCENES } from "../../lib/plot/plotly";
import { lacksChromium, launchChromium } from "../lab/chromium.fixture";
import { scratchFolder } from "../setup/scratch.fixture";
import { htmlPage, writeAssets } from "../site/html";
import { figureBundle } from "./figure-bundle";

/** Runs in the page, and keeps every WebGL context from the garbage collector, which might hide a leak. */
function recordContexts() {
  const { prototype } = globalThis.HTMLCanvasElement;
  const { getContext } = prototype;
  globalThis.contexts = new Set();
  prototype.getContext = function (kind, ...settings) {
    const context = getContext.call(this, kind, ...settings);
    if (context && kind.includes("webgl")) globalThis.contexts.add(context);
    return context;
  };
}

test.skipIf(lacksChromium("the test of rotatable figures"))(
  "twenty figures go live in turn, and the page never holds more WebGL contexts than its pool",
  async () => {
    const one = plotMesh(icosphereMesh(0), { width: 200, height: 60 });
    const [single, triple] = [one, panels([one, one, one])].map((figure) => figureBundle(figure)["text/html"]);
    const folder = scratchFolder();
    writeAssets(folder);
    const file = join(folder, "figures.html");
    writeFileSync(
      file,
      htmlPage("Figures", Array.from({ length: 20 }, (_, i) => (i % 7 === 3 ? triple : single)).join("")),
    );

    const browser = await launchChromium();
    onTestFinished(() => browser.close());
    const page = await browser.newPage({ hasTouch: true });
    const complaints = [];
    page.on("pageerror", (error) => complaints.push(error.message));
    page.on("console", (message) => /too many active/i.test(message.text()) && complaints.push(message.text()));
    await page.addInitScript(recordContexts);
    await page.goto(pathToFileURL(file).href);
    const held = () => page.evaluate(() => [...globalThis.contexts].filter((gl) => !gl.isContextLost()).length);
    expect(await held()).toBe(0);

    // The first is visited again after it has become a picture.
    for (const i of [...Array(20).keys(), 0]) {
      const figure = page.locator(".sc-figure").nth(i);
      await figure[["hover", "tap", "focus"][i % 3]]();
      await figure.locator("> img").waitFor({ state: "hidden" });
      await page.mouse.move(0, 0);
      expect(await held()).toBe(await page.locator("[id^=scene] canvas").count());
      expect(await held()).toBeLessThanOrEqual(MOST_SCENES);
    }
    expect(await page.locator(".sc-figure > img:visible").count()).toBe(14);
    expect(complaints).toEqual([]);
  },
  300_000,
);
