import { expect, test } from "vitest";
import { cubeMesh } from "../mesh/grid";
import { cellsIn } from "../mesh/region";
import { interpolate } from "../space/field";
import { section } from "../space/section";
import { lagrange } from "../space/space";
import { plotField } from "./field";
import { plotMesh } from "./mesh";
import { plotMeshes } from "./meshes";
import { toSvg } from "./svg/render";

const mesh = cubeMesh(4);
const core = cellsIn(mesh, "max(abs(x - 0.5), max(abs(y - 0.5), abs(z - 0.5))) < 0.25");
const triangleCounts = (figure) =>
  figure.scenes[0].data.filter(({ type }) => type === "mesh3d").map(({ i }) => i.length);
const barRange = (figure) => figure.data.flatMap(({ marker }) => (marker?.colorbar ? [marker.cmin, marker.cmax] : []));

test("a solid is drawn by its boundary, and a cut-away shows the subdomain inside", () => {
  const whole = plotMesh(mesh, { highlight: { core } });
  expect(triangleCounts(whole)).toEqual([6 * 32]);
  expect(JSON.stringify(whole.layout)).toContain("core: out of sight");
  const half = plotMesh(mesh, { highlight: { core }, cutAway: "y < 0.5" });
  expect(triangleCounts(half)).toEqual([4 * 32 - 8, 8]);
  expect(JSON.stringify(half.layout)).not.toContain("out of sight");
});

test("a section is a flat plot over the axes that it keeps", () => {
  const u = interpolate(lagrange(mesh), "x + 10*y + 2*z");
  const figure = plotField(u, { section: { y: 0.3 } });
  expect(JSON.stringify(figure.layout.yaxis.title)).toContain("<i>z</i>");
  expect(barRange(figure).map((end) => +end.toFixed(10))).toEqual([3, 6]);
  expect(toSvg(figure)).toBe(toSvg(plotField(section(u, { y: 0.3 }))));
});

test("points of the solid are marked where they lie over a section", () => {
  const { data } = plotMesh(mesh, { section: { y: 0.5 }, points: { atom: [[0.1, 0.5, 0.8]] } });
  expect(data.find(({ name }) => name === "atom")).toMatchObject({ x: [0.1], y: [0.8] });
});

test("an oblique section is seen face on", () => {
  const figure = plotMesh(mesh, { section: { point: [0.5, 0.5, 0.5], normal: [1, 1, 1] } });
  const { x, y, z } = figure.scenes[0].layout.camera.eye;
  expect([y, z]).toEqual([x, x]);
});

test("values on cells follow their tetrahedra", () => {
  const values = Array.from({ length: mesh.cellCount }, (_, cell) => Math.floor(cell / 6));
  expect(barRange(plotField({ mesh, values }, { section: { z: 0.6 } }))).toEqual([32, 47]);
  expect(barRange(plotField({ mesh, values }, { cutAway: "z > 0.25" }))).toEqual([0, 15]);
});

test("a slider through solids counts their tetrahedra", () => {
  for (const options of [{}, { section: { x: 0.5 } }]) {
    expect(JSON.stringify(plotMeshes([cubeMesh(1), cubeMesh(2)], options))).toContain("48 cells");
  }
});

test("options that do not fit a solid are refused", () => {
  expect(() => plotMesh(mesh, { section: { x: 0.5 }, cutAway: [0] })).toThrow(/either section or cutAway/);
  expect(() => plotMesh(mesh, { labels: "cells" })).toThrow(/on a solid use highlight/);
  expect(() => plotMesh(mesh, { highlight: { far: [384] } })).toThrow(/highlight "far".*0 to 383/);
});
