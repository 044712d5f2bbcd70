// The whole of it, as a user meets it. The first run on a machine fetches the front end into the user's cache.
import { readFileSync } from "node:fs";
import { join } from "node:path";
import { expect, it, onTestFinished } from "vitest";
import { PLOTLY_MIME, shrinkFigure } from "../display/mime";
import { displaysOf, formatNotebook, parseNotebook } from "../notebook/ipynb";
import { PACKAGE_ROOT } from "../setup/paths";
import { scratchFolder } from "../setup/scratch.fixture";
import { lacksChromium, launchChromium } from "./chromium.fixture";
import { eventually, labCommand } from "./lab.fixture";

const MINUTE = 60_000;
const TRACE = ".jp-OutputArea .scatterlayer .trace";
const EDIT = 'console.log("edited", 6 * 7);';

const read = (file) => parseNotebook(readFileSync(file, "utf8"), file);

/** Runs in the page. It reads the document, since cells that are out of sight may not be drawn. */
function hasRunOrFailed() {
  const { cells } = globalThis.jupyterapp.shell.currentWidget.model.toJSON();
  const code = cells.filter((cell) => cell.cell_type === "code" && cell.source.trim());
  const failed = code.some((cell) => cell.outputs.some((output) => output.output_type === "error"));
  return failed || code.every((cell) => cell.execution_count !== null);
}

it.skipIf(lacksChromium("the test of JupyterLab in a browser"))(
  "runs the PPR paper in the embedded JupyterLab with live plots, and saves an edit",
  async () => {
    const stored = read(join(PACKAGE_ROOT, "notebooks", "papers", "01-ppr.ipynb"));
    for (const cell of stored.cells) cell.execution_count = null;
    const first = displaysOf(stored).find(({ data }) => "text/html" in data);
    first.data = shrinkFigure(first.data, false);
    const folder = scratchFolder({ "ppr.ipynb": formatNotebook(stored) });
    const env = { ...process.env, XDG_STATE_HOME: scratchFolder() };
    const { address } = await labCommand([folder, "--embedded", "--no-browser", "--port", "0"], env).ready();

    const browser = await launchChromium();
    onTestFinished(() => browser.close());
    const page = await browser.newPage({ viewport: { width: 1400, height: 1000 } });
    page.setDefaultTimeout(2 * MINUTE);
    const strangers = [];
    await page.route(
      (url) => url.origin !== address.origin,
      (route) => strangers.push(route.request().url()) && route.abort(),
    );
    const choose = async (menu, item) => {
      await page.locator(".lm-MenuBar-itemLabel").getByText(menu, { exact: true }).click();
      await page.locator(".lm-Menu-itemLabel").getByText(item, { exact: true }).click();
    };

    // A notebook from elsewhere shows its pictures, and runs no script.
    await page.goto(`${address.origin}/lab/tree/ppr.ipynb${address.search}`);
    await page.getByText("| Idle").waitFor();
    await page.locator(".jp-OutputArea img").first().waitFor({ state: "attached" });
    await page.waitForFunction(
      () => document.querySelector(".jp-OutputArea img[src^='data:image/svg+xml,']")?.naturalWidth > 0,
    );
    expect(await page.evaluate(() => "Plotly" in globalThis)).toBe(false);

    await choose("Run", "Run All Cells");
    await page.waitForFunction(hasRunOrFailed, undefined, { polling: 500, timeout: 6 * MINUTE });
    expect(await page.locator(".jp-OutputArea [data-mime-type$='stderr']").allTextContents()).toEqual([]);

    const cell = page.locator(".jp-CodeCell").first();
    await cell.locator(".cm-content").click();
    await page.keyboard.press("ControlOrMeta+End");
    await page.keyboard.insertText(`\n${EDIT}`);
    await page.keyboard.press("Shift+Enter");
    await cell.locator(".jp-OutputArea").getByText("edited 42").waitFor({ state: "attached" });
    await page.locator(TRACE).first().waitFor({ state: "attached" });

    await choose("File", "Save Notebook");
    const file = join(folder, "ppr.ipynb");
    await eventually(() => readFileSync(file, "utf8").includes("edited 42")).toBe(true);
    const saved = read(file);
    const sources = stored.cells.map(({ source }) => source);
    sources[stored.cells.findIndex(({ cell_type }) => cell_type === "code")] += `\n${EDIT}`;
    expect(saved.cells.slice(0, sources.length).map(({ source }) => source)).toEqual(sources);
    const outputs = saved.cells.flatMap((savedCell) => savedCell.outputs ?? []);
    expect(outputs.filter(({ output_type }) => output_type === "error")).toEqual([]);
    expect(displaysOf(saved).filter(({ data }) => PLOTLY_MIME in data).length).toBeGreaterThan(2);

    // Now it is the user's own, so its plots are live without being run.
    page.on("dialog", (leaving) => leaving.accept());
    await page.reload();
    await page.locator(TRACE).first().waitFor({ state: "attached" });
    expect(strangers).toEqual([]);
  },
  20 * MINUTE,
);
