import { unzlibSync } from "fflate";
import { describe, expect, test } from "vitest";
import {
  curvedMesh,
  icosphereMesh,
  interpolate,
  lagrange,
  Mesh,
  panels,
  plotField,
  plotMesh,
  plotMeshes,
  plotPoints,
  sphere,
  torusMesh,
  toSvg,
} from "../..";
import { plotlyFigure } from "../plotly";
import { COLOUR_SCALES, channels, colourAt } from "../style";

const SMALL = { width: 216, density: 1 };
const notesOf = ({ layout }) => layout.annotations.map(({ text }) => text.replaceAll("<br>", " ")).join();
const traceOf = (figure, type) => figure.scenes[0].data.find((trace) => trace.type === type);
const segmentsOf = ({ x }) => x.filter((value, i) => i > 0 && value !== null && x[i - 1] !== null).length;

/** The colour of a figure's picture at fractions of its width and height, from the top left. */
function colourIn({ layout }, across, down) {
  const png = Buffer.from(layout.images[0].source.split(",")[1], "base64");
  const chunk = (type) => png.subarray(png.indexOf(type) + 4).subarray(0, png.readUInt32BE(png.indexOf(type) - 4));
  const [width, height] = [0, 4].map((at) => chunk("IHDR").readUInt32BE(at));
  const number = unzlibSync(chunk("IDAT"))[Math.floor(down * height) * (width + 1) + 1 + Math.floor(across * width)];
  return [...chunk("PLTE").subarray(3 * number, 3 * number + 3)];
}

/** The place on the colour bar, from 0 to 1, of a colour in any light. */
function placeOf(colour) {
  const cosine = (other) => other.reduce((sum, value, i) => sum + value * colour[i], 0) / Math.hypot(...other);
  const fits = Array.from({ length: 101 }, (_, i) => cosine(channels(colourAt(COLOUR_SCALES.sequential, i / 100))));
  return fits.indexOf(Math.max(...fits)) / 100;
}

describe("the picture", () => {
  const ball = icosphereMesh(3);

  test("shows the side that faces the eye, with z up and without mirroring", () => {
    const at = (formula, view, ...place) =>
      placeOf(colourIn(plotField(interpolate(lagrange(ball), formula), { ...SMALL, view }), ...place));
    expect(at("x", [1, 0, 0], 0.5, 0.5)).toBeGreaterThan(0.95);
    expect(at("x", [-1, 0, 0], 0.5, 0.5)).toBeLessThan(0.05);
    expect(at("y", [1, 0, 0], 0.75, 0.5)).toBeCloseTo(0.765, 1);
    expect(at("z", [1, 0, 0], 0.5, 0.25)).toBeCloseTo(0.765, 1);
    expect(at("y", [0, 0, 1], 0.5, 0.25)).toBeCloseTo(0.765, 1);
  });

  test("does not depend on how the triangles are oriented", () => {
    const cells = Array.from({ length: ball.cellCount }, (_, c) =>
      c % 2 ? ball.cellVertices(c) : ball.cellVertices(c).reverse(),
    );
    const [one, other] = [ball, new Mesh({ points: ball.points, spaceDim: 3, cells })].map((mesh) =>
      plotField({ mesh, values: Array(ball.cellCount).fill(1) }, SMALL),
    );
    for (const across of [0.2, 0.33, 0.41, 0.6, 0.8]) {
      expect(Math.abs(colourIn(one, across, 0.4)[1] - colourIn(other, across, 0.4)[1])).toBeLessThan(6);
    }
  });

  test("has the gaps between curved cells, as the live plot has", () => {
    const square = { points: [0, 0, 0, 1, 0, 0, 1, 1, 0, 0, 1, 0], spaceDim: 3, cells: [0, 1, 2, 0, 2, 3] };
    const nodes = [0.1, 0, 0, 1, 0, 0, 1, 0.9, 0, 0, 0.1, 0, 0.9, 1, 0, 0, 1, 0];
    const figure = plotMesh(new Mesh({ ...square, curved: { degree: 1, nodes } }), { ...SMALL, view: [0, 0, 1] });
    expect(colourIn(figure, 0.5, 0.5)).toEqual([255, 255, 255]);
    expect(colourIn(figure, 0.7, 0.7)).not.toEqual([255, 255, 255]);
    expect(segmentsOf(traceOf(figure, "scatter3d"))).toBe(6);
  });

  test("of a close-up looks at the outside, even in the hole of a torus", () => {
    const { scenes } = plotMesh(torusMesh(40, 20), { closeUp: { centre: [3, 0, 0], radius: 0.5 } });
    const { x, y, z } = scenes[0].layout.camera.eye;
    expect(x / Math.hypot(x, y, z)).toBeLessThan(-0.95);
  });

  test("stays small, and is not repeated in the live plot", () => {
    const figure = plotField(interpolate(lagrange(torusMesh(60, 30)), "sin(3*x)"), { edges: true });
    expect(toSvg(figure).length).toBeLessThan(50_000);
    expect(JSON.stringify(plotlyFigure(figure))).not.toContain("image/png");
  });
});

describe("the live plot", () => {
  test("has each vertex and each edge once, and no diagonal of a quadrilateral", () => {
    const figure = plotMesh(icosphereMesh(1));
    expect(new Set(["i", "j", "k"].flatMap((corner) => traceOf(figure, "mesh3d")[corner])).size).toBe(42);
    expect(segmentsOf(traceOf(figure, "scatter3d"))).toBe(120);
    const quadrilateral = new Mesh({
      shape: "quadrilateral",
      spaceDim: 3,
      points: [0, 0, 0, 1, 0, 0, 1, 1, 1, 0, 1, 0],
      cells: [0, 1, 2, 3],
    });
    const { x, y } = traceOf(plotMesh(quadrilateral), "scatter3d");
    expect(x.every((value, p) => value === null || value % 1 === 0 || y[p] % 1 === 0)).toBe(true);
  });

  test("follows curved cells and the field on them", () => {
    const field = interpolate(lagrange(curvedMesh(icosphereMesh(1), sphere(), 3), 3), "z");
    const { x, y, z, i, intensity } = traceOf(plotField(field), "mesh3d");
    expect(i.length).toBeGreaterThan(80 * 16);
    expect(Math.max(...i.map((p) => Math.abs(Math.hypot(x[p], y[p], z[p]) - 1)))).toBeLessThan(0.005);
    expect(Math.max(...i.map((p) => Math.abs(intensity[p] - z[p])))).toBeLessThan(0.002);
  });

  test("is reduced or left out when it would be large, and the figure says so", () => {
    const mesh = icosphereMesh(4);
    const reduced = plotField(interpolate(lagrange(mesh), "z"), { maxTriangles: 1000 });
    const { x, y, z, i } = traceOf(reduced, "mesh3d");
    expect(i.length).toBeLessThanOrEqual(1000);
    expect(Math.min(...i.map((p) => Math.hypot(x[p], y[p], z[p])))).toBeGreaterThan(0.98);
    expect(notesOf(reduced)).toContain("5,120 triangles are reduced");
    const still = plotMesh(mesh, { maxTriangles: 1000 });
    expect([still.scenes, notesOf(still)]).toEqual([undefined, expect.stringContaining("too many to rotate")]);
    const cloud = plotPoints(torusMesh(200, 100).points);
    expect(traceOf(cloud, "scatter3d").x.length).toBeCloseTo(10_000, -2);
    expect(notesOf(cloud)).toContain("of 20,000 points");
  });

  test("puts each scene over its own panel, unless there are more than a page can hold", () => {
    const one = plotMesh(icosphereMesh(0), SMALL);
    const { data, layout } = plotlyFigure(panels([one, one]));
    expect(layout.scene2.domain).toEqual({ x: layout.xaxis2.domain, y: layout.yaxis2.domain });
    expect(data.map(({ scene }) => scene)).toEqual(["scene", "scene", "scene2", "scene2"]);
    const many = panels(Array(9).fill(one));
    expect([many.scenes, notesOf(many)]).toEqual([undefined, expect.stringContaining("cannot be rotated")]);
  });

  test("of a slider changes the surface and leaves the camera alone, or else all frames are pictures", () => {
    const meshes = [0, 1, 2].map((times) => icosphereMesh(times));
    const { frames } = plotMeshes(meshes, SMALL);
    expect(frames.map(({ data }) => data[0].i.length)).toEqual([20, 80, 320]);
    expect(frames.map(({ layout }) => layout.scene?.camera)).toEqual([undefined, undefined, undefined]);
    const still = plotMeshes(meshes, { ...SMALL, maxTriangles: 100 });
    expect(still.scenes).toBeUndefined();
    expect(new Set(still.frames.map(({ layout }) => layout.images[0].source)).size).toBe(3);
  });
});

test.each([
  [{ view: [0, 0, 0] }, /cannot be zero/],
  [{ view: "top" }, /three numbers/],
  [{ closeUp: { centre: [9, 9, 0], radius: 0.1 }, view: [0, 0, 1] }, /nothing to draw in this close-up/],
  [{ xRange: [0, 1] }, /use closeUp/],
  [{ labels: "cells" }, /only on plane meshes/],
  [{ points: { a: [[0, 1]] } }, /point 0 of "a" must be \[x, y, z\]/],
  [{ points: { a: { points: [0, 0, 1], values: [1, 2] } } }, /1 point, so it needs as many values/],
  [{ points: { a: { points: [0, 0, 1], radii: -1 } } }, /radius 0 of "a"/],
])("a surface refuses %j", (options, message) => {
  expect(() => plotMesh(icosphereMesh(0), options)).toThrow(message);
});
