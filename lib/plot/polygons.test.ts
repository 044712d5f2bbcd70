import { expect, test } from "vitest";
import { squareMesh } from "../mesh/grid";
import type { Mesh } from "../mesh/mesh";
import { discMap } from "../mesh/parameter-map";
import { tMesh } from "../mesh/t-mesh";
import { randomTMesh } from "../mesh/t-meshes.fixture";
import { curvedMesh } from "../space/curve";
import { plotMesh } from "./mesh";
import { rimPath } from "./plane";
import { drawnPoint, facetEdges } from "./polygons";

function rimOf(mesh: Mesh) {
  const { x, y } = rimPath(mesh, Array(mesh.cellCount).keys());
  expect(x).not.toContain(null);
  return x.map((c, i) => [c, y[i]] as number[]);
}

test("the outline of a T-mesh is its boundary, with no seams at T-junctions", () => {
  for (const point of rimOf(randomTMesh(5))) expect(point.some((c) => c === 0 || c === 1)).toBe(true);
});

test("the outline of a mapped T-mesh follows the circle", () => {
  const rim = rimOf(tMesh(4, { map: discMap() }).split([0, 5]).split([2]));
  expect(rim.length).toBeGreaterThan(200);
  for (const point of rim) expect(Math.hypot(...point)).toBeCloseTo(1, 4);
});

test("curved cells are drawn where their nodes are, and the window holds their bulges", () => {
  const mesh = curvedMesh(squareMesh(1), "[x + 2, y + 4*x*(1 - x)]");
  const lifts = [...mesh.boundaryFacets]
    .flatMap((facet) => facetEdges(mesh, facet).map((point) => drawnPoint(mesh, point)))
    .filter(([x]) => Math.abs(x - 2.5) < 0.499)
    .map(([x, y]) => Math.abs(y - 4 * (x - 2) * (3 - x) - 0.5));
  expect(lifts.length).toBeGreaterThan(100);
  for (const lift of lifts) expect(lift).toBeCloseTo(0.5, 12);
  expect(plotMesh(mesh).layout.yaxis?.range?.[1]).toBeGreaterThan(2);
});
