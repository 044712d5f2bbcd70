import { expect, test } from "vitest";
import { circulant } from "../linalg/circulant";
import { upwindBlocks, waveMatrix } from "../solver/time/systems.fixture";
import { plotDispersion, plotDispersionErrors } from "./dispersion";
import { plotSpectrum } from "./spectrum";
import { toSvg } from "./svg/render";

const [P1, P2] = [1, 2].map((degree) => circulant(upwindBlocks(degree), { cells: 32 }));
const names = ({ data }) => data.map(({ name }) => name);

test("at the largest stable step, the spectrum touches the edge of the region", () => {
  const figure = plotSpectrum(P1, { method: "ssp-rk2" });
  for (const { x } of figure.data) expect(Math.min(...x)).toBeCloseTo(-2, 3);
  expect(toSvg(figure)).toContain("0.3333");
  expect(toSvg(plotSpectrum({ P1, P2 }, { method: "rk4", step: 0.3 }))).toContain("is unstable");
  expect(() => plotSpectrum([1, 2])).toThrow(/list of \{ re, im \}/);
});

test("the region of every order is closed, and reaches as far left as the limit of a decaying mode", () => {
  for (let order = 1; order <= 40; order++) {
    const [region, { x: touching }] = plotSpectrum([{ re: -1, im: 0 }], { method: "taylor", order }).data;
    expect(Math.hypot(region.x.at(-1), region.y.at(-1))).toBeLessThan(1e-6);
    expect(Math.min(...region.x.map((x, k) => Math.hypot(x - touching[0], region.y[k])))).toBeLessThan(1e-3);
  }
});

test("the plots of dispersion tell the physical mode from the others, and name the orders", () => {
  expect(names(plotDispersion(P2)).slice(0, 3)).toEqual(["physical mode", "other modes", "exact"]);
  expect(names(plotDispersionErrors({ P1, P2 }))).toEqual([
    "P1: order 5.0",
    "P2: order 7.0",
    "P1: order 4.0",
    "P2: order 6.0",
  ]);
  const undamped = plotDispersionErrors(circulant(waveMatrix(8, 1), { cells: 8 }));
  expect(names(undamped)).toEqual(["physical mode: order 3.0", "physical mode: round-off"]);
  expect(toSvg(undamped)).not.toContain("NaN");
});
