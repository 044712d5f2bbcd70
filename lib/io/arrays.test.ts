import fc from "fast-check";
import { describe, expect, it } from "vitest";
import {
  cellMeasures,
  cubeMesh,
  discontinuous,
  errorIndicators,
  formula,
  interpolate,
  lagrange,
  mapMesh,
  meshFromArrays,
  ppr,
  randomNumbers,
  recoverGradient,
  recoverHessian,
  squareMesh,
} from "../index";
import { clipEars } from "./build/ears";
import { layOut } from "./build/layout";
import { withoutCornerData } from "./build/split-nodes";
import { CELL } from "./contents";
import { CellList } from "./lists";
import { asMeshFile, MeshFile } from "./mesh-file";
import { expectSameFile, meshFiles, QUADRATIC } from "./meshes.fixture";

const reread = (contents, options) => new MeshFile("arrays", contents, layOut(contents, options));
const total = (mesh) => cellMeasures(mesh).reduce((a, b) => a + b);
const rows = (flat, width) =>
  Array.from({ length: flat.length / width }, (_, i) => Array.from(flat.slice(width * i, width * (i + 1))));

function contentsOf(points, cells, more = {}) {
  const list = new CellList();
  for (const [type, ...nodes] of cells) {
    for (const node of nodes) list.add(node);
    list.end(type);
  }
  return {
    points: Float64Array.from(points.flatMap(([x, y, z = 0]) => [x, y, z])),
    ...list.cells,
    nodeData: [],
    cellData: [],
    groups: [],
    notes: [],
    ...more,
  };
}
const STRIP = [
  [0, 0],
  [1, 0],
  [2, 0],
  [0, 1],
  [1, 1],
  [2, 1],
];

describe("the mesh of a file", () => {
  it("is the mesh that the contents were made from", () => {
    fc.assert(
      fc.property(meshFiles, (file) => expectSameFile(reread(file.contents), file)),
      { seed: 1, numRuns: 30 },
    );
  });

  it("recovers a quadratic exactly at any position, scale, stretch and tilt", () => {
    const u = formula(QUADRATIC);
    const kinds = fc.constantFrom("regular", "criss-cross", "quadrilateral", "cube", "tilted");
    const exponent = (min, max) => fc.integer({ min, max }).map((e) => 10 ** e);
    const property = fc.property(
      kinds,
      fc.constantFrom(1, 2),
      exponent(-12, 9),
      exponent(-4, 0),
      exponent(0, 3),
      fc.nat(6),
      (kind, degree, scale, thin, far, angle) => {
        const random = randomNumbers(angle);
        const plain = kind === "cube" ? cubeMesh(3) : squareMesh(4, kind === "tilted" ? "chevron" : kind);
        const unit = mapMesh(plain, (...p) => p.slice(0, plain.dim).map((c) => c + 0.06 * random()));
        const { contents } = asMeshFile(unit, { u: interpolate(lagrange(unit, degree), u) });
        const [cos, sin, tilt] = [Math.cos(angle), Math.sin(angle), kind === "tilted" ? 0.6 : 0];
        const axes = [
          [cos * Math.cos(tilt), sin, cos * Math.sin(tilt)],
          [-sin * Math.cos(tilt) * thin, cos * thin, -sin * Math.sin(tilt) * thin],
          [0, 0, 1],
        ];
        const place = (p) =>
          [0, 1, 2].map((i) => scale * ((i < 2 ? far * thin : 0) + p.reduce((sum, c, a) => sum + c * axes[a][i], 0)));
        const field = reread({
          ...contents,
          points: Float64Array.from(rows(contents.points, 3).flatMap(place)),
        }).field();
        const gradients = rows(recoverGradient(field).values, field.mesh.spaceDim);
        for (let vertex = 0; vertex < unit.vertexCount; vertex++) {
          for (let a = 0; a < unit.dim; a++) {
            const along = gradients[vertex].reduce((sum, g, i) => sum + g * scale * axes[a][i], 0);
            expect(Math.abs(along - u.derivative("xyz"[a])(...unit.vertex(vertex)))).toBeLessThan(1e-6);
          }
        }
      },
    );
    fc.assert(property, { seed: 2, numRuns: 80 });
  });

  it("has triangles where shapes are mixed, and gives results back to the file's own cells", () => {
    const cells = [
      [CELL.line, 0, 3],
      [CELL.quadrilateral, 0, 1, 4, 3],
      [CELL.triangle, 1, 2, 5],
      [CELL.triangle, 1, 5, 4],
      [CELL.triangle, 4, 1, 5],
    ];
    const groups = [
      { name: "left", dim: 1, cells: Int32Array.of(0) },
      { name: "a", dim: 2, cells: Int32Array.of(1, 4) },
    ];
    const file = reread(contentsOf([...STRIP, [9, 9]], cells, { groups }));
    expect([file.mesh.cellCount, file.mesh.vertexCount, total(file.mesh)]).toEqual([4, 6, 2]);
    expect([...file.mesh.regions.get("a")]).toEqual([0, 1, 3]);
    expect(file.mesh.facetVertices(file.mesh.boundaries.get("left")[0]).sort()).toEqual([0, 3]);
    expect(file.notes.join()).toMatch(/cut 1 cell .*counted once 1 cell .*without 1 node/);
    expect([...file.withFields({ eta: [3, 4, 1, 2] }).contents.cellData[0].values]).toEqual([0, 5, 1, 2, 2]);
  });

  it("keeps the new half of a quadrilateral whose other half is listed as a triangle", () => {
    const cells = [
      [CELL.triangle, 0, 1, 4],
      [CELL.quadrilateral, 0, 1, 4, 3],
    ];
    const file = reread(contentsOf(STRIP, cells, { groups: [{ name: "a", dim: 2, cells: Int32Array.of(1) }] }));
    expect([...file.mesh.regions.get("a")]).toEqual([1]);
    expect([...file.withFields({ eta: [3, 4] }).contents.cellData[0].values]).toEqual([3, 4]);
  });

  it("covers a polygon that is not convex", () => {
    const stars = fc.array(fc.integer({ min: 1, max: 9 }), { minLength: 4, maxLength: 30 });
    const property = fc.property(stars, (radii) => {
      const step = (2 * Math.PI) / radii.length;
      const corners = radii.map((r, k) => [r * Math.cos(k * step), 0, r * Math.sin(k * step)]);
      const { mesh } = reread(contentsOf(corners, [[CELL.polygon, ...radii.keys()]]), { isSoup: true });
      expect(clipEars(corners).length).toBe(3 * (radii.length - 2));
      expect(total(mesh)).toBeCloseTo(
        radii.reduce((sum, r, k) => sum + (r * radii.at(k - 1) * Math.sin(step)) / 2, 0),
        9,
      );
    });
    fc.assert(property, { seed: 3 });
  });

  it("merges repeated nodes, unless they are the sides of a crack", () => {
    const points = [...STRIP, [1, -0]];
    const cells = [
      [0, 1, 4],
      [0, 4, 3],
      [6, 2, 5],
      [6, 5, 4],
    ];
    const count = (values, merge) => meshFromArrays({ points, cells, fields: { u: values }, merge }).mesh.vertexCount;
    expect([count([0, 1, 2, 3, 4, 5, 1]), count([0, 1, 2, 3, 4, 5, 1], false)]).toEqual([6, 7]);
    expect([count([0, 1, 2, 3, 4, 5, 9]), count([0, 1, 2, 3, 4, 5, 9], true)]).toEqual([7, 6]);
    expect(meshFromArrays({ points, cells, fields: { u: [0, 1, 2, 3, 4, 5, 9] } }).notes[0]).toMatch(
      /kept apart 1 node .*"u" differs/,
    );
  });

  it("keeps a discontinuous field through nodes that are repeated", () => {
    const mesh = squareMesh(3);
    const dg = interpolate(discontinuous(mesh, 1), "x*y");
    dg.values.set(dg.values.map((value, p) => value + Math.floor(p / 3)));
    const file = reread(withoutCornerData(asMeshFile(mesh, { dg }).contents));
    expect(file.mesh.vertexCount).toBe(mesh.vertexCount);
    expect(file.field().values).toEqual(dg.values);
    expect(errorIndicators(file.field()).length).toBe(18);
  });

  it("takes quadrilaterals of eight nodes, straight or curved", () => {
    for (const bulge of [0, 0.02]) {
      const space = lagrange(squareMesh(3, "quadrilateral"), 2);
      const points = rows(space.nodes, 2).map(([x, y]) => [x + bulge * Math.sin(9 * y), y]);
      const cells = rows(space.cellDofs, 9).map((cell) => cell.slice(0, 8));
      const file = meshFromArrays({ points, cells, fields: { u: points.map(([x, y]) => x * x * y) } });
      expect([file.space.element.name, !!file.mesh.curved]).toEqual(["serendipity S2", bulge > 0]);
      expect(recoverHessian(file.field()).vectorAt(file.mesh.vertex(0))[1]).toBeCloseTo(0, 9);
      const stored = file.withFields({ g: ppr(file.field()) }).field("g");
      expect(stored.vectorAt(file.mesh.vertex(15))[1]).toBeCloseTo(file.mesh.vertex(15)[0] ** 2, 9);
    }
  });

  it("names what is wrong", () => {
    const given = {
      points: STRIP,
      cells: [
        [1, 2, 5],
        [1, 5, 4],
      ],
      firstNode: 1,
      fields: { u: [0, 0, NaN, 0, NaN, 0], "T\u001b": [1, 2, 3, 4, 5, 6] },
    };
    const file = meshFromArrays(given);
    expect(() => file.field("u")).toThrow('the field "u" is NaN or missing at node 4 at (1, 1, 0)');
    expect(() => file.field("p")).toThrow('unknown field "p"; its fields are "u", "T\\u001b"');
    expect(() => file.field()).toThrow(/name a field/);
    expect(file.withFields({ u: [1, 2] }).cellFields).toEqual(["u_2"]);
    expect(() => meshFromArrays({ ...given, cells: [[1, 2, 7]] })).toThrow(
      /cell 0 refers to a node that does not exist/,
    );
    expect(() => meshFromArrays({ ...given, cells: [[1, 2, 3]] })).toThrow(/cell 0, with node 0 at .* has zero area/);
    expect(() => meshFromArrays({ ...given, fields: { u: [1, 2] } })).toThrow(/"u" has 2 numbers/);
    expect(() => reread(contentsOf(STRIP, [[CELL.line, 0, 1]]))).toThrow(/only lines/);
  });
});
