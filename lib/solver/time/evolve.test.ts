import { expect, test } from "vitest";
import { SparseMatrix } from "../../linalg/sparse";
import { DOUBLE_DOUBLE as DD } from "../../numeric/precision/double-double";
import { setProgressListener } from "../../numeric/progress";
import { evolve } from "./evolve";

// u' = -u + cos 2t - 2 sin 2t has the solution cos 2t + exp(-t).
const decay = SparseMatrix.fromDense([[-1]]);
const harmonic = { frequency: 2, cos: Float64Array.of(1), sin: Float64Array.of(-2) };
const g = (t, k) => 2 ** k * (Math.cos(2 * t + (k * Math.PI) / 2) - 2 * Math.sin(2 * t + (k * Math.PI) / 2));
const general = { at: (t, out) => out.fill(g(t, 0)), derivative: (t, k, out) => out.fill(g(t, k)) };
const exact = (t) => Math.cos(2 * t) + Math.exp(-t);

test.each([
  ["ssp-rk2", 2],
  ["ssp-rk3", 3],
  ["rk4", 4],
  ["taylor", 1],
  ["taylor", 6],
])("%s has order %i with either kind of forcing", (method, order) => {
  for (const forcing of [harmonic, general]) {
    const error = (steps) => evolve(decay, [2], { time: 1, steps, method, order, forcing }).u[0] - exact(1);
    expect(Math.log2(error(32) / error(64))).toBeCloseTo(order, 1);
  }
});

test("double-double carries 30 digits through the time, the step and the forcing", () => {
  const options = { time: 0.7, step: 0.03, method: "taylor", order: 18, precision: "double-double", forcing: harmonic };
  const { u, time } = evolve(decay, [2], options);
  const expected = DD.add(DD.call("cos", [DD.of(1.4)]), DD.call("exp", [DD.of(-0.7)]));
  expect(Math.abs(DD.round(DD.subtract(DD.get(u, 0), expected)))).toBeLessThan(1e-30);
  expect(time).toEqual(DD.of(0.7));
});

test("the steps land on the final time, or are whole", () => {
  const seen = [];
  const previous = setProgressListener((_, fraction) => seen.push(fraction));
  const run = evolve(decay, [1], { start: 1, time: 2, step: 0.3, onStep: (_, t) => seen.push(t) });
  setProgressListener(previous);
  expect(run).toMatchObject({ time: 2, steps: 4, step: 0.25 });
  expect(seen).toEqual([1.25, 1.5, 1.75, 2, 1]);
  expect(evolve(decay, [1], { time: 2.1, step: 0.3 }).steps).toBe(7);
  expect(evolve(decay, [1], { step: 0.25, steps: 3 }).time).toBe(0.75);
  expect([...evolve(decay, [1], { time: 0 }).u]).toEqual([1]);
});

test("snapshots are accurate between steps, and change nothing", () => {
  const options = { time: 1, step: 0.07, method: "taylor", order: 14, forcing: harmonic };
  const { u, snapshots } = evolve(decay, [2], { ...options, snapshots: 5 });
  expect(snapshots.map(({ time }) => time)).toEqual([0, 0.25, 0.5, 0.75, 1]);
  for (const snapshot of snapshots) expect(snapshot.u[0]).toBeCloseTo(exact(snapshot.time), 14);
  expect(u).toEqual(evolve(decay, [2], options).u);
});

test("an operator may depend on time, except under the Taylor method", () => {
  const system = { size: 1, apply: (u, out, t) => out.fill(g(t, 0) - u[0]) };
  expect(evolve(system, [2], { time: 1, step: 0.01 }).u[0]).toBeCloseTo(exact(1), 8);
  expect(() => evolve(system, [2], { time: 1, method: "taylor" })).toThrow(/same at all times/);
});

test.each([
  [{ time: 1, method: "taylor", forcing: { at: general.at } }, /derivatives up to order 7/],
  [{ time: 1, forcing: { at: (_, out) => out.fill(NaN) } }, /unknown 0 is NaN at t = 1/],
  [{ time: 1, forcing: { frequency: 1, sin: new Float64Array(3) } }, /sin has 3 entries, but 1/],
  [{ time: 1, method: "rk5" }, /did you mean "rk4"/],
  [{ time: 1, order: 9 }, /use the method "taylor"/],
  [{ time: 1, stepp: 1 }, /did you mean "step"/],
  [{ time: 1, step: 0 }, /positive/],
  [{ time: NaN }, /finite/],
  [{ time: -1 }, /before the start/],
  [{ step: 1 }, /final time/],
  [{ time: 1, step: 1, steps: 1 }, /not all three/],
  [{ time: 1, snapshots: [2] }, /outside/],
  [{ step: 3, steps: 9 }, /step 3 is unstable for RK4; the largest stable step is 2.78$/],
  [{ step: 30, steps: 900, checkStability: false }, /take a shorter step/],
])("%j is refused", (options, message) => {
  expect(() => evolve(decay, [1], options)).toThrow(message);
});
