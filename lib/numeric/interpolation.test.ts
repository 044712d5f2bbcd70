import fc from "fast-check";
import { expect, test } from "vitest";
import { lagrangeWeights, writeLagrangeWeights } from "./interpolation";

const someNodes = fc
  .uniqueArray(fc.integer({ min: -5, max: 5 }), { minLength: 1, maxLength: 6 })
  .map((whole) => whole.map((n) => n / 5));
const somePoint = fc.double({ min: -1, max: 1, noNaN: true });

test("the weights of n nodes give every derivative of a polynomial of degree n - 1", () => {
  const property = fc.property(someNodes, somePoint, fc.nat(3), (nodes, x, derivative) => {
    const degree = nodes.length - 1;
    const weights = lagrangeWeights(nodes, x, { derivative });
    let exact = (1 + x / 2) ** (degree - derivative);
    for (let r = 0; r < derivative; r++) exact *= (degree - r) / 2;
    expect(weights.reduce((sum, weight, i) => sum + weight * (1 + nodes[i] / 2) ** degree, 0)).toBeCloseTo(exact, 8);
  });
  fc.assert(property, { seed: 1 });
});

test("the weights for hot loops are the same", () => {
  const property = fc.property(someNodes, somePoint, (nodes, x) => {
    const fast = new Float64Array(nodes.length);
    writeLagrangeWeights(Float64Array.from(nodes), x, fast);
    expect(Array.from(fast)).toEqual(lagrangeWeights(nodes, x).map((weight) => expect.closeTo(weight, 10)));
  });
  fc.assert(property, { seed: 1 });
});

test("nodes must be distinct and finite", () => {
  expect(() => lagrangeWeights([0, 1, 0], 0.5)).toThrow(/nodes 0 and 2 are both 0/);
  expect(() => lagrangeWeights([0, NaN], 0.5)).toThrow(/node 1 is NaN/);
  expect(() => lagrangeWeights([0, 1], NaN)).toThrow(/finite number, not NaN/);
  expect(() => lagrangeWeights([], 0)).toThrow(/at least 1/);
});
