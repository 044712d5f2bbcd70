import fc from "fast-check";
import { describe, expect, test } from "vitest";
import { integrate } from "../space/assemble";
import { curvedMesh } from "../space/curve";
import { crouzeixRaviart, discontinuous, lagrange } from "../space/space";
import { bisect } from "./bisect";
import { discMap, quarterAnnulusMap } from "./parameter-map";
import { refine } from "./refine";
import { connectedCells } from "./region";
import { type TMesh, tMesh } from "./t-mesh";
import { randomTMesh } from "./t-meshes.fixture";
import { mapMesh, submesh } from "./transform";

const indices = (count: number) => [...Array(count).keys()];
const bounds = (mesh: TMesh, cell: number) => [0, 2].map((l) => mesh.vertex(mesh.cells[4 * cell + l]));
const meet = ([a, b]: number[][], [c, d]: number[][]) => [0, 1].every((i) => a[i] <= d[i] && c[i] <= b[i]);
const forRandomMeshes = (check: (mesh: TMesh) => void) =>
  fc.assert(
    fc.property(fc.nat(1e6), (seed) => check(randomTMesh(seed))),
    { seed: 1, numRuns: 15 },
  );

describe("a T-mesh", () => {
  test("knows its vertices, and the cells that hold each, as their coordinates tell them", () => {
    forRandomMeshes((mesh) => {
      const places = indices(mesh.vertexCount).map((vertex) => mesh.vertex(vertex));
      expect(new Set(places.map(String)).size).toBe(mesh.vertexCount);
      places.forEach((place, vertex) => {
        const holders = indices(mesh.cellCount).filter((cell) => meet(bounds(mesh, cell), [place, place]));
        const onBoundary = place.some((c) => c === 0 || c === 1);
        expect(mesh.cellsAt(vertex)).toEqual(holders);
        expect(mesh.onBoundary[vertex]).toBe(+onBoundary);
        expect(mesh.basisVertices.includes(vertex)).toBe(onBoundary || holders.length === 4);
        expect(mesh.tJunctions.includes(vertex)).toBe(!mesh.basisVertices.includes(vertex));
      });
    });
  });

  test("finds the cells that touch a cell, across any jump of levels", () => {
    forRandomMeshes((mesh) => {
      const cells = indices(mesh.cellCount);
      for (const cell of cells) {
        const touching = cells.filter((other) => meet(bounds(mesh, cell), bounds(mesh, other)));
        expect(mesh.cellsTouching([cell])).toEqual(touching);
      }
    });
  });

  test("has the area and the boundary of its rectangle", () => {
    forRandomMeshes((mesh) => {
      expect(integrate(mesh, 1)).toBeCloseTo(1, 13);
      expect(integrate(mesh, "x", { over: "boundary" })).toBeCloseTo(2, 13);
    });
  });

  test("is refined as a whole, and keeps the numbers of its vertices", () => {
    const mesh = randomTMesh(3);
    const finer = refine(mesh);
    expect(finer.cellCount).toBe(4 * mesh.cellCount);
    expect(finer.points.subarray(0, mesh.points.length)).toEqual(mesh.points);
    expect(refine(tMesh(2), 2).conforming).toBe(true);
  });

  test("refuses whatever would overlook its T-junctions", () => {
    const mesh = tMesh(2).split([0]);
    const refused = [
      () => lagrange(mesh, 1),
      () => lagrange(mesh, 2),
      () => integrate(mesh, 1, { over: "interior-facets" }),
      () => connectedCells(mesh, [0]),
      () => submesh(mesh, [0]),
      () => mapMesh(mesh, "[x, y^2]"),
      () => curvedMesh(mesh, "[x, y^2]"),
      () => lagrange(tMesh(2, { map: discMap() }).split([0]).straight, 1),
    ];
    for (const work of refused) expect(work).toThrow(/T-junctions/);
    expect(() => integrate(mesh, 1, { singularities: [[0.5, 0.25]] })).toThrow(/T-junction; split cell 4/);
    expect(() => bisect(mesh)).toThrow(/split/);
    expect(() => crouzeixRaviart(mesh)).toThrow();
    expect(discontinuous(mesh, 1).dofCount).toBe(28);
    expect(lagrange(tMesh(2).split(), 1).dofCount).toBe(25);
  });

  test("refuses bad input", () => {
    expect(() => tMesh(0)).toThrow(/whole number/);
    expect(() => tMesh([0, 1] as never)).toThrow(/xs, ys/);
    expect(() => tMesh(2, { map: "[x, y, 1]" })).toThrow(/vector of 2/);
    expect(() => tMesh(2, { mpa: "[x, y]" } as never)).toThrow(/map/);
    expect(() => tMesh(2).split([4])).toThrow(/index of a cell/);
    expect(() => tMesh(2).endsOf(0)).toThrow(/not a T-junction/);
    expect(() => quarterAnnulusMap({ inner: 2 })).toThrow(/must exceed/);
    expect(() => indices(31).reduce((mesh) => mesh.split([0]), tMesh(1))).toThrow(/split 30 times/);
  });
});

describe("a mapped T-mesh", () => {
  test("covers the annulus and the disc", () => {
    const annulus = tMesh(8, { map: quarterAnnulusMap({ inner: 1, outer: 3 }) }).split([0, 9]);
    const disc = tMesh(8, { map: discMap() }).split([0, 9]);
    expect(integrate(annulus, 1)).toBeCloseTo(2 * Math.PI, 10);
    expect(integrate(disc, 1)).toBeCloseTo(Math.PI, 10);
    expect(integrate(disc, 1, { over: "boundary" })).toBeCloseTo(2 * Math.PI, 10);
    expect(integrate(disc.parametric, 1)).toBeCloseTo(1, 13);
  });

  test("knows where its map is singular", () => {
    expect([...tMesh(2, { map: discMap() }).singularVertices]).toEqual([0, 2, 6, 8]);
    expect([...tMesh(2, { map: quarterAnnulusMap() }).singularVertices]).toEqual([]);
  });
});
