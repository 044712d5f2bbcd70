// The plots over a mesh: plotMesh, plotField and plotStencil.
import { unzlibSync } from "fflate";
import { describe, expect, test } from "vitest";
import { gridMesh, lShapeMesh, squareMesh } from "../mesh/grid";
import { Mesh } from "../mesh/mesh";
import { polygonMesh } from "../mesh/polygon-mesh";
import { recoveryOperator } from "../recovery/operator";
import { Stencil } from "../recovery/stencil";
import { Field, interpolate } from "../space/field";
import { discontinuous, lagrange } from "../space/space";
import { plotField } from "./field";
import { paperBox } from "./figure";
import { plotMesh } from "./mesh";
import { plotStencil } from "./stencil";
import { toSvg } from "./svg/render";

const QUADS = new Mesh({
  shape: "quadrilateral",
  points: [0, 0, 1, 0, 2, 0, 0, 1, 1.25, 1, 2, 1],
  cells: [0, 1, 4, 3, 1, 4, 5, 2],
});
const textsOf = (figure) => figure.layout.annotations.map(({ text }) => text).join();
const sumOverSegments = ({ x, y }, term) =>
  x.reduce(
    (sum, _, i) => (i === 0 || x[i] === null || x[i - 1] === null ? sum : sum + term(x[i - 1], y[i - 1], x[i], y[i])),
    0,
  );

/** The value that the colour at (x, y) of a field's image stands for, read from the PNG itself. */
function reader({ data, layout }) {
  const [{ source, x: left, y: top, sizex, sizey }] = layout.images;
  const png = Buffer.from(source.split(",")[1], "base64");
  const [width, height, start] = [png.readUInt32BE(16), png.readUInt32BE(20), png.indexOf("IDAT") + 4];
  const rows = unzlibSync(png.subarray(start, start + png.readUInt32BE(start - 8)));
  const { cmin, cmax } = data.at(-1).marker;
  return (x, y) => {
    const colour =
      rows[Math.floor((height * (top - y)) / sizey) * (width + 1) + 1 + Math.floor((width * (x - left)) / sizex)];
    return colour === 0 ? undefined : cmin + ((colour - 1) / 64) * (cmax - cmin);
  };
}

test("a unit is as long on both axes, whatever the shape and the size", () => {
  const meshes = [
    squareMesh(2),
    gridMesh([0, 5], [0, 1]),
    gridMesh([0, 1e-6], [0, 1e-4]),
    gridMesh([1e6, 1e6 + 1], [-3, 0]),
  ];
  const figures = meshes.flatMap((mesh) => [
    plotMesh(mesh),
    plotMesh(mesh, { width: 300, height: 100, title: "t" }),
    plotField(interpolate(lagrange(mesh), 1)),
  ]);
  figures.push(plotStencil(recoveryOperator(lagrange(squareMesh(4), 2)).stencil([0.625, 0.5])));
  for (const { layout } of figures) {
    const { width, height } = paperBox(layout);
    const [x, y] = [layout.xaxis.range, layout.yaxis.range];
    expect(width / (x[1] - x[0]) / (height / (y[1] - y[0]))).toBeCloseTo(1, 5);
    expect(layout.yaxis.scaleanchor).toBe("x");
  }
});

describe("plotMesh", () => {
  test("draws every edge once", () => {
    for (const mesh of [
      squareMesh(5, "chevron"),
      QUADS,
      polygonMesh(
        [
          [0, 0],
          [1, 0],
          [0, 1],
        ],
        { size: 0.15 },
      ),
    ]) {
      const { vertices } = mesh.edges;
      const total = vertices.reduce((sum, vertex, end) => sum + mesh.distance(vertex, vertices[end ^ 1]) / 2, 0);
      expect(sumOverSegments(plotMesh(mesh).data[0], (a, b, c, d) => Math.hypot(c - a, d - b))).toBeCloseTo(total, 2);
    }
  });

  test("fills the area of a highlight, with its holes, in cells of either orientation", () => {
    const area = (mesh, cells) =>
      sumOverSegments(plotMesh(mesh, { highlight: { cells } }).data[0], (a, b, c, d) => (a * d - b * c) / 2);
    const mesh = squareMesh(4);
    const ring = [...Array(32).keys()].filter((cell) => !mesh.cellsAt(12).includes(cell));
    expect(area(mesh, ring)).toBeCloseTo(26 / 32, 9);
    expect(area(QUADS, [0, 1])).toBeCloseTo(2, 9);
  });

  test("draws a huge mesh as an image and says so, but a close-up of it as lines", () => {
    const mesh = squareMesh(160);
    const whole = plotMesh(mesh);
    expect(textsOf(whole)).toMatch(/51,200 cells/);
    expect(JSON.stringify(whole).length).toBeLessThan(50_000);
    expect(plotMesh(mesh, { xRange: [0, 0.1], yRange: [0, 0.1] }).layout.images).toBeUndefined();
  });

  test("refuses what it cannot draw", () => {
    expect(() => plotMesh(QUADS, { highlight: { a: [2] } })).toThrow(/"a".*from 0 to 1, not 2/);
    expect(() => plotMesh(QUADS, { points: { z: [0.5, 0.5] } })).toThrow(/point 0 of "z" must be \[x, y\]/);
    expect(() => plotMesh(squareMesh(30), { labels: "cells" })).toThrow(/1800 cells are too many/);
    expect(() => plotMesh(new Mesh({ shape: "interval", points: [0, 0, 1, 1], spaceDim: 2, cells: [0, 1] }))).toThrow(
      /cannot be drawn on a mesh of interval/,
    );
  });
});

describe("plotField", () => {
  test("colours each point by the value there, inside the cells of any degree", () => {
    const u = (x, y) => x * x * y - y * y;
    for (const mesh of [squareMesh(1), QUADS]) {
      const figure = plotField(interpolate(lagrange(mesh, 3), u), { range: [-1, 1] });
      for (const [x, y] of [
        [0.3, 0.6],
        [0.9, 0.2],
        [0.5, 0.95],
      ])
        expect(Math.abs(reader(figure)(x, y) - u(x, y))).toBeLessThan(0.025);
    }
  });

  test("leaves the outside blank, and shows a vector's length or one component", () => {
    const field = interpolate(lagrange(lShapeMesh(2)), [3, 4]);
    expect(reader(plotField(field))(0.5, -0.5)).toBeUndefined();
    expect(reader(plotField(field))(-0.5, 0.5)).toBeCloseTo(5, 9);
    expect(reader(plotField(field, { component: 0 }))(-0.5, 0.5)).toBeCloseTo(3, 9);
    expect(() => plotField(field, { component: 2 })).toThrow(/from 0 to 1/);
  });

  test("keeps a jump sharp", () => {
    const at = reader(plotField(new Field(discontinuous(squareMesh(1)), [0, 0, 0, 1, 1, 1])));
    expect([at(0.505, 0.495), at(0.495, 0.505)].sort()).toEqual([0, 1]);
  });

  test("gives values on cells a log scale, on which zero is the lowest colour and NaN is blank", () => {
    const figure = plotField({ mesh: squareMesh(2), values: [1, 1e-2, 0, 1e-30, NaN, 1, 1, 1] }, { log: true });
    expect(figure.data.at(-1).marker).toMatchObject({ cmin: -8, cmax: 0 });
    const areas = figure.data
      .filter(({ fill }) => fill)
      .map((trace) => sumOverSegments(trace, (a, b, c, d) => 4 * (a * d - b * c)));
    expect(areas).toEqual([2, 1, 4]);
    expect(textsOf(figure)).toMatch(/not finite/);
    expect(() => plotField({ mesh: QUADS, values: [1] })).toThrow(/2 cells.*not 1/);
  });

  test("is no larger on a fine mesh", () => {
    const figure = plotField(interpolate(lagrange(squareMesh(150)), (x, y) => Math.sin(3 * x) * y));
    expect(JSON.stringify(figure).length).toBeLessThan(40_000);
    expect(toSvg(figure).length).toBeLessThan(40_000);
  });
});

describe("plotStencil", () => {
  const written = ({ data }) =>
    data.flatMap(({ text = [], x, y }) => text.map((label, i) => ({ label, x: x[i], y: y[i] })));
  const quadratic = recoveryOperator(lagrange(squareMesh(8), 2));

  test("writes each weight at its node, over the common denominator", () => {
    const stencil = quadratic.stencil([0.5, 0.5]);
    const figure = plotStencil(stencil);
    expect(textsOf(figure)).toContain("1/(30<i>h</i>)");
    expect(written(figure)).toHaveLength(19);
    for (const { label, x, y } of written(figure))
      expect(Number(label.replace("−", "-"))).toBeCloseTo(30 * stencil.weightAt([x, y]), 9);
    expect(written(plotStencil(stencil, { weights: false }))).toEqual([]);
  });

  test("keeps the largest P2 stencil readable in half a notebook's width", () => {
    const { data, layout } = plotStencil(quadratic.stencil([0.5625, 0.5625]), { width: 430 });
    const spacing = (0.5 * paperBox(layout).width) / (layout.xaxis.range[1] - layout.xaxis.range[0]);
    const { textfont, marker } = data.find(({ text }) => text);
    expect(textfont.size).toBeGreaterThanOrEqual(11);
    expect(marker.size).toBeLessThan(spacing);
  });

  test("writes each copy of a shared node inside its own cell, in decimals if need be", () => {
    const weights = Float64Array.from([1, 2, 3, 4, 5, 6], (k) => k * Math.PI);
    const space = discontinuous(squareMesh(1));
    const labels = written(plotStencil(new Stencil(space, [0, 0], Int32Array.from(weights.keys()), weights, {})));
    expect(labels.map(({ label }) => label)).toEqual(["3.1", "6.3", "9.4", "12.6", "15.7", "18.8"]);
    const isBelowDiagonal = (cell) => space.mesh.cellVertices(cell).includes(space.mesh.nearestVertex([1, 0]));
    labels.forEach(({ x, y }, node) => {
      expect(isBelowDiagonal(Math.floor(node / 3)) ? x - y : y - x).toBeGreaterThan(0.1);
    });
  });
});

test.each([100, 160, 400])("the ring round a stencil's node on the rim is whole in a plot %i pixels high", (height) => {
  const { data, layout } = plotStencil(recoveryOperator(lagrange(squareMesh(6))).stencil([0.5, 0]), { height });
  const [low, high] = layout.yaxis.range;
  expect((-low / (high - low)) * paperBox(layout).height).toBeGreaterThan(data.at(-1).marker.size / 2 + 1);
});

test("a field marks named points as its mesh does", () => {
  const points = {
    probes: [
      [0.5, 0.25],
      [1.5, 0.75],
    ],
  };
  for (const field of [interpolate(lagrange(QUADS, 1), "x"), { mesh: QUADS, values: [1, 2] }]) {
    const marks = plotField(field, { points }).data.find(({ name }) => name === "probes");
    expect(marks).toMatchObject({ mode: "markers", x: [0.5, 1.5], y: [0.25, 0.75] });
    expect(() => plotField(field, { points: { z: [0.5, 0.5] } })).toThrow(/point 0 of "z" must be/);
  }
});
