import { isBuiltin } from "node:module";
import { build } from "esbuild";
import { expect, it, onTestFinished } from "vitest";
import { lacksChromium, launchChromium } from "../lab/chromium.fixture";
import { PACKAGE_ROOT } from "./paths";

const PROGRAM = `
import * as core from "superconvergence/core";

const { gradientError, lagrange, manufactured, plotField, polygonMesh, ppr, readMesh, solveElliptic, squareMesh, toSvg, writeMesh } = core;
const problem = manufactured("sin(pi*x) * sin(pi*y)");
const errors = [16, 32].map((n) => {
  const { mesh } = readMesh(writeMesh(squareMesh(n), "vtu").bytes);
  const uh = solveElliptic(lagrange(mesh, 1), problem);
  document.body.innerHTML = toSvg(plotField(uh));
  return [uh, ppr(uh)].map((field) => gradientError(field, problem));
});
globalThis.result = {
  names: Object.keys(core),
  orders: errors[0].map((coarse, i) => Math.log2(coarse / errors[1][i])),
  // The mesher loads its triangulator on first use.
  area: core.cellMeasures(polygonMesh([[0, 0], [2, 0], [2, 1], [1, 1], [1, 2], [0, 2]], { size: 0.5 })).reduce((a, b) => a + b),
};`;

it.skipIf(lacksChromium("the test of the core in a browser"))(
  "superconvergence/core bundles without Node's modules, and reads, solves, recovers and draws in a browser",
  async () => {
    const stdin = { contents: PROGRAM, resolveDir: PACKAGE_ROOT };
    const options = { stdin, bundle: true, platform: "browser", write: false, metafile: true };
    const { outputFiles, warnings, metafile } = await build(options);
    expect(warnings).toEqual([]);
    // A package such as "buffer" may lie in node_modules, and would stand in for Node's module unasked.
    const imports = Object.values(metafile.inputs).flatMap((input) => input.imports);
    expect(imports.filter(({ original, path }) => isBuiltin(original ?? path))).toEqual([]);

    const browser = await launchChromium();
    onTestFinished(() => browser.close());
    const page = await browser.newPage();
    const errors = [];
    page.on("pageerror", (error) => errors.push(error.stack));
    await page.addScriptTag({ content: outputFiles[0].text });
    const result = await page.evaluate(() => globalThis.result);
    expect(errors).toEqual([]);
    expect(result.names).toEqual(expect.arrayContaining(Object.keys(await import("../../lib"))));
    expect(result.orders[0]).toBeCloseTo(1, 1);
    expect(result.orders[1]).toBeGreaterThan(1.9);
    expect(result.area).toBeCloseTo(3, 12);
    expect((await page.locator("body > svg").boundingBox()).height).toBeGreaterThan(100);
  },
);
