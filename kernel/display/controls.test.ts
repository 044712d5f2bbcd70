import { writeFileSync } from "node:fs";
import { join } from "node:path";
import { pathToFileURL } from "node:url";
import { describe, expect, onTestFinished, test } from "vitest";
import { explorer, icosphereMesh, plotLines, plotMesh } from "../../lib";
import { lacksChromium, launchChromium } from "../lab/chromium.fixture";
import { labCommand } from "../lab/lab.fixture";
import { scratchFolder } from "../setup/scratch.fixture";
import { htmlPage, writeAssets } from "../site/html";
import { figureBundle } from "./figure-bundle";

const PATIENT = { timeout: 30_000 };
const text = `<b>a</b> & 'b' $c$ </script>`;
const lines = explorer(
  { height: [1, 2, 4], [text]: ["up", text] },
  (choice) => plotLines({ u: { x: [0, 1], y: [0, choice[text] === "up" ? choice.height : -choice.height] } }),
  { active: { height: 2 } },
);

async function open(address, device = {}) {
  const browser = await launchChromium();
  onTestFinished(() => browser.close());
  const page = await browser.newPage(device);
  page.setDefaultTimeout(120_000);
  await page.goto(address);
  return page;
}

function openOnPhone(figures) {
  const folder = scratchFolder();
  writeAssets(folder);
  const file = join(folder, "page.html");
  writeFileSync(file, htmlPage("Explorers", figures.map((figure) => figureBundle(figure)["text/html"]).join("")));
  return open(pathToFileURL(file).href, { hasTouch: true, viewport: { width: 340, height: 700 } });
}

const caption = (figure) => () => figure.locator(".annotation-text").first().textContent();

describe.skipIf(lacksChromium("the test of explorers"))("an explorer's controls", { timeout: 600_000 }, () => {
  test("take keys and a finger, fit a phone, keep text as text, and move their own figure alone", async () => {
    const page = await openOnPhone([lines, lines]);
    const [figure, other] = await page.locator(".sc-figure").all();
    const end = () => figure.locator(".js-plotly-plot").evaluate(({ data }) => data[0].y[1]);
    const [rail, menu] = [figure.getByRole("slider", { name: "height" }), figure.getByRole("combobox", { name: text })];
    await figure.locator("> img").waitFor({ state: "hidden" });
    expect(await menu.locator("option").allTextContents()).toEqual(["up", text]);
    await rail.press("ArrowRight");
    await expect.poll(end, PATIENT).toBe(4);
    expect(await rail.getAttribute("aria-valuetext")).toBe("4");
    await page.keyboard.press("Tab");
    await page.keyboard.press("ArrowDown");
    await expect.poll(end, PATIENT).toBe(-4);
    await rail.tap({ position: { x: 3, y: 16 } });
    await expect.poll(caption(figure), PATIENT).toBe(`height: 1, ${text}: ${text}`);
    expect(await end()).toBe(-1);
    expect(await caption(other)()).toBe(`height: 2, ${text}: up`);
    for (const control of [rail, menu]) {
      const { x, width, height } = await control.boundingBox();
      expect(x + width).toBeLessThanOrEqual(340);
      expect(height).toBeGreaterThanOrEqual(32);
    }
  });

  test("take the arrow keys in JupyterLab, where those would otherwise move between cells", async () => {
    const source = `import { explorer, plotMesh, show, squareMesh } from "superconvergence";
      show(explorer({ n: [1, 2], cut: ["regular", "chevron"] }, ({ n, cut }) => plotMesh(squareMesh(n, cut))));`;
    const cells = [{ cell_type: "code", id: "a", metadata: {}, execution_count: null, outputs: [], source }];
    const metadata = { kernelspec: { name: "superconvergence", display_name: "TypeScript" } };
    const folder = scratchFolder({ "a.ipynb": JSON.stringify({ cells, metadata, nbformat: 4, nbformat_minor: 5 }) });
    const env = { ...process.env, XDG_STATE_HOME: scratchFolder() };
    const { address } = await labCommand([folder, "--embedded", "--no-browser", "--port", "0"], env).ready();
    const page = await open(`${address.origin}/lab/tree/a.ipynb${address.search}`);
    await page.getByText("| Idle").waitFor();
    await page.locator(".cm-content").press("Shift+Enter");
    const figure = page.locator(".sc-figure");
    await figure.getByRole("slider").click({ position: { x: 3, y: 16 } });
    for (const key of ["ArrowUp", "Tab", "ArrowDown"]) await page.keyboard.press(key);
    await expect.poll(caption(figure), PATIENT).toBe("n: 2, cut: chevron");
  });

  test("wake a surface, which returns to their frame after it has been a picture", async () => {
    const draw = ({ level }) => plotMesh(icosphereMesh(level), { width: 200, height: 60 });
    const figure = (await openOnPhone([explorer({ level: [0, 1] }, draw)])).locator(".sc-figure");
    await figure.getByRole("slider").press("End");
    await expect.poll(caption(figure), PATIENT).toBe("level: 1");
    await figure.evaluate((box) => globalThis.scWaking.then(box.sleep));
    await figure.focus();
    await expect.poll(caption(figure), PATIENT).toBe("level: 1");
  });
});
