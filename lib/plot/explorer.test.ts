import { expect, test } from "vitest";
import { explorer, plotLines, toSvg } from "..";
import { panels } from "./panels";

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

test("a legend keeps one place, though one frame has a free corner for it and the other has none", () => {
  const zigzag = [...Array(60).keys()];
  const plot = (a) => plotLines({ u: { x: zigzag, y: zigzag.map((i) => a * (-1) ** i) } }, { yRange: [-1, 1] });
  expect(plot(0).layout.height).toBeLessThan(plot(1).layout.height);
  for (const count of [0, 2, 4]) {
    const framed = (a) => (count ? panels(Array(count).fill(plot(a))) : plot(a));
    const { layout, frames } = explorer({ a: [0, 1] }, ({ a }) => framed(a));
    expect(layout.legend.y).toBeCloseTo(framed(1).layout.legend.y, 5);
    expect(Object.keys(frames[1].layout).filter((key) => key.startsWith("legend"))).toEqual([]);
  }
});
