import { expect, test } from "vitest";
import { squareMesh } from "../mesh/grid";
import { icosphereMesh } from "../mesh/surface-meshes";
import { assembleMatrix, assembleVector } from "./assemble";
import { Field } from "./field";
import { dot, jump, mean } from "./form";
import { discontinuous } from "./space";

const wavy = (space) =>
  new Field(
    space,
    new Float64Array(space.dofCount).map((_, i) => Math.sin(i * i)),
  );

test.each([
  ["the plane", squareMesh(2, "quadrilateral")],
  ["a surface", icosphereMesh(0)],
])("on %s, the matrix of large elements times a field is the form with that field as u", (_, mesh) => {
  const [trial, testSpace] = [discontinuous(mesh, 3), discontinuous(mesh, 2)];
  const uh = wavy(trial);
  const cases = {
    cells: [
      (u, v, at) => at.x * dot(u.grad, v.grad) + u.grad[1] * v.value,
      (v, at) => at.x * dot(at.gradient(uh), v.grad) + at.gradient(uh)[1] * v.value,
    ],
    "interior-facets": [
      (u, v) => jump(u) * mean(v, dot(v.grad, v.normal)) + mean(u, u.grad[0]) * jump(v),
      (v, at) =>
        (at.value(uh, 0) - at.value(uh, 1)) * mean(v, dot(v.grad, v.normal)) +
        ((at.gradient(uh, 0)[0] + at.gradient(uh, 1)[0]) / 2) * jump(v),
    ],
  };
  for (const [over, [bilinear, linear]] of Object.entries(cases)) {
    const product = assembleMatrix(trial, bilinear, { testSpace, over, quadratureDegree: 6 }).apply(uh.values);
    const direct = assembleVector(testSpace, linear, { over, quadratureDegree: 6 });
    expect(Math.max(...product.map((entry, i) => Math.abs(entry - direct[i])))).toBeLessThan(1e-12);
  }
});

test.each([2, 3, 4])(
  "for degree %i, a symmetric form gives the matrix that is found without that promise",
  (degree) => {
    const space = discontinuous(squareMesh(2), degree);
    const form = (u, v, at) => (1 + at.x) * dot(u.grad, v.grad) + jump(u) * jump(v);
    for (const over of ["cells", "facets"]) {
      const [half, whole] = [true, false].map((symmetric) => assembleMatrix(space, form, { over, symmetric }));
      expect([...half.values]).toEqual([...whole.values].map((value) => expect.closeTo(value, 11)));
    }
  },
);
