import { expect, test } from "vitest";
import { encodeNumbers } from "../binary";
import { expectToSurviveDamage } from "../meshes.fixture";
import { readMesh } from "../read";

const FACETS = [
  ["0 0 0", "1 0 0", "0 1 0"],
  ["1 0 0", "1 1 0", "0 1 0"],
];
const facet = (corners: string[]) =>
  ` facet normal 0 0 1\n  outer loop\n${corners.map((corner) => `   vertex ${corner}\n`).join("")}  endloop\n endfacet\n`;
const TEXT = `solid\n${FACETS.map(facet).join("")}endsolid`;

function binary(header: string) {
  const bytes = new Uint8Array(184);
  bytes.set(new TextEncoder().encode(header));
  bytes[80] = 2;
  FACETS.forEach((corners, k) => {
    bytes.set(
      encodeNumbers(Float64Array.from(`0 0 1 ${corners.join(" ")}`.split(" "), Number), "float32"),
      84 + 50 * k,
    );
  });
  return bytes;
}

test.each([[TEXT], [TEXT.toUpperCase()], [binary("")], [binary("solid part")], [binary("a")]])(
  "encoding %# gives the mesh",
  (sample) => {
    const { mesh, notes } = readMesh(sample);
    expect([[...mesh.points], mesh.cellCount, notes]).toEqual([[0, 0, 1, 0, 0, 1, 1, 1], 2, []]);
    expectToSurviveDamage(sample, 150);
  },
);

test("several solids are regions", () => {
  const text = FACETS.map((corners, k) => `solid part ${k}\n${facet(corners)}endsolid part ${k}\n`).join("");
  expect([...readMesh(text).mesh.regions.keys()]).toEqual(["part 0", "part 1"]);
});

test.each([
  [TEXT.replace("endsolid", ""), /cut short/],
  [TEXT.slice(0, -3), /cut short/],
  [TEXT.replace("endloop", "vertex 1 1 1"), /line 7: expected "endloop"/],
  ["solid a\nendsolid a", /no facets/],
  [binary("solid part").slice(0, -10), /declares 2 triangles.* 10 bytes too few/],
  [binary("solid part").slice(0, 100), /binary STL that is cut short/],
  [Uint8Array.from([...binary(""), 0, 0]), /2 bytes too many; it is padded/],
])("fault %# is refused", (sample, message) => {
  expect(() => readMesh(sample)).toThrow(message);
});
