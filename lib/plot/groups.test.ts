import { expect, test } from "vitest";
import { adapt, interpolate, lagrange, plotConvergence, plotEffectivity, Study, squareMesh } from "..";

const study = new Study({ sizes: [1, 0.5], series: { "k1-l2": [4, 1], "k1-h1": [2, 1], "k2-l2": [8, 1] } });

test("groups of series become panels, and keep their printed values", () => {
  const printed = { series: { "k2-l2": [9, 1] } };
  const { data } = plotConvergence(study, { groups: { linear: "k1-*", L2: "*-l2" }, printed, slopes: [] });
  expect(data.filter(({ meta }) => meta).map(({ xaxis, name, y }) => `${xaxis} ${name} ${y}`)).toEqual([
    "x l2 4,1",
    "x h1 2,1",
    "x2 k1 4,1",
    "x2 k2 8,1",
    "x2 k2, printed 9,1",
  ]);
  expect(() => plotConvergence(study, { groups: { cubic: "k3-*" } })).toThrow(/no series fits "k3-\*"/);
  expect(() => plotConvergence(study, { groups: { linear: "k1" } })).toThrow(/needs one \*/);
});

test("the effectivity index is drawn beside the line at 1", () => {
  const estimate = (mesh) => ({ solution: interpolate(lagrange(mesh, 1), 0), indicators: [3, 4], errors: { h1: 10 } });
  const { data } = plotEffectivity(adapt(squareMesh(1), estimate, { maxSteps: 1 }), "h1");
  expect(data.map(({ x, y }) => [...x, ...y].join())).toEqual(["4,0.5", "4,1"]);
  expect(() => plotEffectivity(study, "h1")).toThrow(/adapt/);
});
