import { expect, test } from "vitest";
import { lShapeMesh, panels, plotLines, plotMesh, plotMeshes, slider, squareMesh, toSvg } from "..";

const x = [0, 0.123456, 1];
const wave = (t) => plotLines({ u: { x, y: [t, 0, -t] } }, { yRange: [-1, 1] });

test("a frame holds only what differs between the figures, and the picture is the active one with its label", () => {
  const figure = slider([0.1, 0.2, 0.3].map(wave), { labels: [0.1, 0.2, 0.1 + 0.2], prefix: "t < ", active: 2 });
  expect(figure.frames[0].data).toEqual([{ y: [0.1, 0, -0.1] }]);
  expect(JSON.stringify(figure).match(/0\.123456/g)).toHaveLength(1);
  expect(figure.data).toEqual(wave(0.3).data);
  expect(toSvg(figure)).toContain("t &lt; 0.3<");
});

test("a frame unsets whatever another one sets", () => {
  const marked = plotLines({ u: { x, y: x, style: "markers" }, v: { x, y: x } }, { yRange: [-1, 1] });
  const { frames } = slider([wave(1), marked]);
  expect(Object.keys(frames[0].data[1])).toEqual(Object.keys(frames[1].data[1]));
  expect(frames[0].data[1]).toMatchObject({ x: [], name: null, line: { color: null } });
});

test("a long run is thinned to the limits, keeps its ends and the active mesh, and says so", () => {
  const meshes = Array.from({ length: 30 }, (_, i) => squareMesh(i + 1));
  const shown = ({ frames }) => frames.map(({ layout }) => Number(layout.annotations[0].text.match(/\d+/)[0]));
  const figure = plotMeshes(meshes, { maxFrames: 4, active: 12 });
  expect(shown(figure)).toEqual([0, 12, 19, 29]);
  expect(toSvg(figure)).toMatch(/mesh 12: 338 cells.*4 of the 30 meshes/);
  const small = plotMeshes(meshes, { maxBytes: 15_000 });
  expect(JSON.stringify(small).length).toBeLessThanOrEqual(15_000);
  expect([shown(small)[0], shown(small).at(-1)]).toEqual([0, 29]);
});

test("meshes of different domains share one window, and a single mesh needs no slider", () => {
  expect(plotMeshes([squareMesh(2), lShapeMesh(2)]).frames[0].layout.xaxis).toBeUndefined();
  expect(plotMeshes([squareMesh(2)]).layout.sliders).toBeUndefined();
});

test("what cannot be a slider is refused", () => {
  const two = [wave(0), wave(1)];
  expect(() => slider([])).toThrow(/one or more figures/);
  expect(() => slider([squareMesh(1)])).toThrow(/expected a figure/);
  expect(() => slider([wave(0), plotMesh(squareMesh(1))])).toThrow(/one size.*figure 1 is 420 pixels/);
  expect(() => slider(two, { labels: [1] })).toThrow(/2 figures need as many labels/);
  expect(() => slider(two, { active: 2 })).toThrow(/active frame/);
  expect(() => slider(two, { play: 0 })).toThrow(/frames a second/);
  expect(() => slider([slider(two)])).toThrow(/has a slider already/);
  expect(() => panels([slider(two)])).toThrow(/cannot be a panel/);
  expect(() => plotMeshes(two)).toThrow(/one or more meshes/);
});
