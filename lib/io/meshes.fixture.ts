// Meshes with fields and names for the tests of the formats, and the checks that every format must pass.
import fc from "fast-check";
import { expect } from "vitest";
import { cubeMesh, squareMesh } from "../mesh/grid";
import type { Mesh } from "../mesh/mesh";
import { icosphereMesh } from "../mesh/surface-meshes";
import { mapMesh, nameParts } from "../mesh/transform";
import { curvedMesh } from "../space/curve";
import { interpolate } from "../space/field";
import { lagrange } from "../space/space";
import { asMeshFile, type MeshFile } from "./mesh-file";
import { readMesh } from "./read";
import { bytesOf, type FileContents } from "./text";

export const QUADRATIC = "1 + 2*x - 3*y + z + x^2 - 2*x*y + 0.5*y^2 + y*z";

const SHAPES: readonly (() => Mesh)[] = [
  () => squareMesh(3, "union-jack"),
  () => squareMesh(3, "quadrilateral"),
  () => cubeMesh(2),
  () => icosphereMesh(1),
];

/** Files of every shape, order and curvature, with a scalar `u`, a vector `v`, cell data `c`, regions and boundaries. */
export const meshFiles: fc.Arbitrary<MeshFile> = fc
  .tuple(fc.constantFrom(...SHAPES), fc.constantFrom("linear", "quadratic", "curved"), fc.integer({ min: -9, max: 6 }))
  .map(([make, order, exponent]) => {
    const plain = make();
    const boundaries = plain.boundaryFacets.length > 0 ? { "in let": "x == 0", wall: () => true } : undefined;
    const named = nameParts(plain, { regions: { left: "x < 0.5", "all <&> é": () => true }, boundaries });
    const axes = ["x", "y", "z"].slice(0, plain.spaceDim);
    const bent =
      order === "curved"
        ? curvedMesh(
            named,
            axes.map((axis) => `${axis} + 0.05*x^2*y`),
          )
        : named;
    const mesh = mapMesh(
      bent,
      axes.map((axis) => `${10 ** exponent / 3} * ${axis}`),
    );
    const space = lagrange(mesh, order === "linear" ? 1 : 2);
    const c = new Float64Array(mesh.cellCount).map((_, cell) => cell / 7);
    return asMeshFile(mesh, { u: interpolate(space, QUADRATIC), v: interpolate(space, "[x, -y, x*y]"), c });
  });

/** The positions of the nodes of each cell, with the values there of the fields: equal for equal files, whatever their order. */
function cellRecords(file: MeshFile, cells: Iterable<number>): string[] {
  const { cellDofs, dofsPerCell: size } = file.space;
  const fields = [...file.fields, ...file.cellFields].map((name) => file.field(name));
  const { points, nodes } = file.contents;
  return Array.from(cells, (cell) => {
    const own = Array.from(file.layout.entries.subarray(size * cell, size * (cell + 1)), (entry) => nodes[entry]);
    const values = fields.map(({ space, values, components }) =>
      Array.from(space.cellDofs.subarray(space.dofsPerCell * cell, space.dofsPerCell * (cell + 1)), (dof) =>
        values.subarray(components * dof, components * (dof + 1)),
      ),
    );
    return `${own.map((node) => points.subarray(3 * node, 3 * node + 3))} ${values} ${cellDofs.length}`;
  }).sort();
}

/** Expects the same cells, fields and names, to the last bit. */
export function expectSameFile(found: MeshFile, expected: MeshFile): void {
  const summary = (file: MeshFile): unknown => ({
    shape: [file.mesh.cell.shape, file.mesh.spaceDim, file.degree, file.mesh.vertexCount, !!file.mesh.curved],
    fields: [file.fields, file.cellFields],
    cells: cellRecords(file, new Int32Array(file.mesh.cellCount).keys()),
    regions: Object.fromEntries(Array.from(file.mesh.regions, ([name, cells]) => [name, cellRecords(file, cells)])),
    boundaries: Object.fromEntries(
      Array.from(file.mesh.boundaries, ([name, facets]) => [
        name,
        cellRecords(
          file,
          facets.map((f) => file.mesh.facetCell(f)),
        ),
      ]),
    ),
  });
  expect(summary(found)).toEqual(summary(expected));
}

/** Expects that a file, however it is cut or changed, is read or refused in one line of our own. */
export function expectToSurviveDamage(contents: FileContents, numRuns: number = 300): void {
  const bytes = bytesOf(contents, "the sample");
  const place = fc.nat(bytes.length - 1);
  const edits = fc.oneof(
    fc.tuple(place, fc.constant(bytes.length), fc.constant<number[]>([])),
    fc.tuple(place, fc.nat(3), fc.array(fc.nat(255), { maxLength: 3 })),
    fc.tuple(
      place,
      fc.nat(2),
      fc
        .constantFrom("-1", "0", "99999999", "4000000000", "1e308", "nan", "\n", " ")
        .map((text) => [...bytesOf(text, "")]),
    ),
  );
  const property = fc.property(edits, ([at, removed, added]) => {
    try {
      const file = readMesh(Uint8Array.from([...bytes.subarray(0, at), ...added, ...bytes.subarray(at + removed)]));
      for (const name of [...file.fields, ...file.cellFields]) file.field(name);
    } catch (error) {
      expect(error).not.toBeInstanceOf(TypeError);
      expect((error as Error).message).not.toMatch(
        /\n|undefined|Invalid|out of bounds|outside the bounds|allocation|call stack/,
      );
    }
  });
  fc.assert(property, { seed: 2005, numRuns });
}
