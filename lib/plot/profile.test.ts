import { describe, expect, test } from "vitest";
import {
  animate,
  discontinuous,
  Field,
  fieldCurve,
  interpolate,
  intervalMesh,
  lagrange,
  Mesh,
  panels,
  plotError,
  plotField,
  plotLines,
  plotMesh,
  squareMesh,
  toSvg,
} from "..";

const mesh = intervalMesh([0, 1, 3]);
const broken = new Field(discontinuous(mesh, 1), [0, 1, 5, 7]);
const named = (figure, name) => figure.data.find((trace) => trace.name === name);

describe("plots over intervals", () => {
  test("a mesh has a stroke at each vertex, with its cells, points and numbers", () => {
    const figure = plotMesh(mesh, { highlight: { last: [1] }, points: { z: [[2]] }, labels: "cells" });
    expect(figure.data.map(({ x }) => x)).toContainEqual([0, 0, null, 1, 1, null, 3, 3, null]);
    expect(named(figure, "last").x.slice(0, 2)).toEqual([1, 3]);
    expect(named(figure, "z").x).toEqual([2]);
    expect(figure.data.find(({ text }) => text)?.x).toEqual([0.5, 2]);
    expect(toSvg(figure)).not.toMatch(/NaN/);
  });

  test("a field keeps its jumps, however its cells are numbered", () => {
    const expected = { x: [0, 1, null, 1, 3, null], y: [0, 1, null, 5, 7, null] };
    expect(plotField(broken).data[0]).toMatchObject(expected);
    const turned = new Mesh({ points: [0, 1, 3], cells: [2, 1, 0, 1], shape: "interval" });
    expect(fieldCurve(new Field(discontinuous(turned, 1), [7, 5, 0, 1]))).toMatchObject(expected);
    expect(plotField({ mesh, values: [2, 4] }).data[0].y).toEqual([2, 2, null, 4, 4, null]);
  });

  test("a close-up scales to what it shows, and a log axis takes absolute values", () => {
    const [low, high] = plotField(broken, { xRange: [1.5, 2] }).layout.yaxis?.range ?? [];
    expect([low > 5.4, high < 6.1]).toEqual([true, true]);
    const log = plotField(broken.scaled(-1), { log: true, exact: "-x" });
    expect(log.data.every(({ y }) => y.every((value) => value === null || value > 0))).toBe(true);
    expect(log.layout.annotations).toEqual([]);
  });

  test("a fine mesh is drawn small and loses no spike", () => {
    const space = lagrange(intervalMesh(20_000));
    const figure = plotField(new Field(space, new Float64Array(space.dofCount).fill(9, 777, 778)));
    expect(figure.data[0].y).toContain(9);
    expect(figure.data[0].y.length).toBeLessThan(2000);
  });

  test("marks lie on the error, in their own cell", () => {
    const figure = plotError(broken, "x", { marks: { ends: [-1, 1] } });
    expect(named(figure, "ends")).toMatchObject({ x: [0, 1, 1, 3], y: [0, 0, -4, -4] });
  });

  test("a shaded interval runs the height of the plot and stops at its sides", () => {
    const figure = plotLines(
      { a: { x: [0, 4], y: [0, 1] } },
      { shaded: { s: [1, Infinity] }, xRange: [0, 4], yRange: [0, 2] },
    );
    expect(named(figure, "s")).toMatchObject({ x: [1, 4, 4, 1, 1, null, null], y: [0, 0, 2, 2, 0, null, null] });
  });

  test.each([
    [() => plotField(broken, { xRange: [5, 6] }), /holds no part of the mesh, which spans \[0,3\]/],
    [() => plotError(broken, "x", { marks: { z: [2] } }), /"z" must be a list of points of \[-1, 1\]/],
    [() => plotError(interpolate(lagrange(squareMesh(1)), 0), "x"), /not one on triangles/],
    [() => plotField(interpolate(lagrange(squareMesh(1)), 0), { exact: "x" }), /only over intervals/],
    [() => plotError(interpolate(lagrange(mesh), [1, 2]), "x"), /2 components; choose one/],
    [() => plotField(broken, { shaded: { s: [2, 1] } }), /shaded "s" must be \[from, to\]/],
  ])("refusal %#", (draw, message) => expect(draw).toThrow(message));
});

describe("animate", () => {
  const scales = [0, 1e-6, -2e-6];

  test("keeps one y axis that holds every frame, with rules of its full height", () => {
    const { layout, frames, data } = animate(
      scales.map((s) => broken.scaled(s)),
      { times: [0, 1 / 3, 1], edges: true },
    );
    const [low, high] = layout.yaxis?.range ?? [];
    expect([low < -14e-6, low > -16e-6, high > 7e-6, high < 8e-6]).toEqual([true, true, true, true]);
    expect(data[0].y.slice(0, 2)).toEqual([low, high]);
    expect(JSON.stringify(frames)).not.toMatch(/axis/);
    expect(JSON.stringify(frames)).toMatch(/t = 0.3333"/);
  });

  test("holds panels still, and leaves the given figures as they were", () => {
    const figures = [1, 1e-9].map((s) =>
      panels([plotField(broken.scaled(s)), plotField(broken.scaled(s), { log: true })]),
    );
    const before = JSON.stringify(figures);
    expect(JSON.stringify(animate(figures).frames)).not.toMatch(/axis/);
    expect(JSON.stringify(figures)).toBe(before);
  });

  test("gives fields in the plane one colour bar, and refuses figures that have several", () => {
    const fields = scales.map((s) => interpolate(lagrange(squareMesh(1)), (x) => s * x));
    const { data, frames } = animate(fields, { width: 240 });
    expect(data.at(-1)?.marker).toMatchObject({ cmin: -2e-6, cmax: 1e-6 });
    expect(JSON.stringify(frames)).not.toMatch(/cmin/);
    expect(() => animate(fields.map((field) => plotField(field, { width: 240 })))).toThrow(/the same range/);
    expect(() => animate(fields, { times: [0] })).toThrow(/3 frames need as many finite times/);
  });
});

test("points over intervals are marked on the curve, and bad ones are refused", () => {
  const uh = interpolate(lagrange(mesh, 2), "x^2");
  const points = { probes: [0.5, 2, 7] };
  const probes = (figure) => figure.data.find(({ name }) => name === "probes");
  expect(probes(plotField(uh, { points }))).toMatchObject({ x: [0.5, 2, 7], y: [0.25, 4, null], mode: "markers" });
  expect(probes(plotError(uh, "x^2 + x", { points: { probes: [[2]] } })).y).toEqual([2]);
  expect(() => plotField(uh, { points: { z: [Number.NaN] } })).toThrow(/"z" must be a list of finite numbers/);
  expect(() => plotMesh(mesh, { points: { z: { points: [1] } } })).toThrow(/"z" must be a list of finite numbers/);
});
