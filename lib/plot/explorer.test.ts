import { expect, test } from "vitest";
import { explorer, plotLines, toSvg } from "..";

const x = [0, 0.123456, 1];
const choices = { a: [0.1, 0.2, 0.1 + 0.2], side: ["up", "<down>"] };
const draw = ({ a, side }) => plotLines({ u: { x, y: [0, side === "up" ? a : -a, 0] } }, { yRange: [-1, 1] });

test("there is a frame for each combination, what they share is stored once, and the picture is the active one", () => {
  const figure = explorer(choices, draw, { active: { a: 0.3, side: "<down>" } });
  expect(figure.frames.map(({ data }) => data[0].y[1])).toEqual([0.1, -0.1, 0.2, -0.2, 0.3, -0.3]);
  expect(JSON.stringify(figure).match(/0\.123456/g)).toHaveLength(1);
  expect(figure.data[0].y[1]).toBe(-0.3);
  expect(toSvg(figure)).toContain("a: 0.3, side: &lt;down&gt;<");
});

test("a single combination needs no controls", () => {
  expect(explorer({ a: [1], side: ["up"] }, draw).layout.meta).toBeUndefined();
});

test("too many frames are refused before any is drawn", () => {
  const many = [...Array(15).keys()];
  expect(() => explorer({ a: many, b: many }, () => expect.unreachable())).toThrow(/15 × 15 values make 225.*200/);
});

test("what cannot be an explorer is refused", () => {
  for (const bad of [{}, null, [[1]]]) expect(() => explorer(bad, draw)).toThrow(/needs parameters/);
  for (const a of [[], 3, [1, "b"], [NaN]]) expect(() => explorer({ a }, draw)).toThrow(/"a" needs an array/);
  expect(() => explorer({ a: [1, 1] }, draw)).toThrow(/value 1 twice/);
  expect(() => explorer(choices, draw, { active: { sied: "up" } })).toThrow(/did you mean "side"/);
  expect(() => explorer(choices, draw, { active: { a: 7 } })).toThrow(/unknown value of a "7"/);
  expect(() => explorer(choices, () => undefined)).toThrow(/expected a figure/);
  expect(() => explorer({ width: [300, 400] }, (size) => plotLines({ u: { x, y: x } }, size))).toThrow(
    /one size.*"width: 400" is 400 pixels/,
  );
});
