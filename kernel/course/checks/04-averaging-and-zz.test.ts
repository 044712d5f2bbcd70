import { cellMeasures, gradientError, interpolate, lagrange, manufactured, simpleAverage } from "../../../lib";
import { describeLesson } from "../lessons.fixture";
import { LESSON_4 } from "./04-averaging-and-zz";

const defect = (monomials, where) => (recover, mesh) =>
  Math.max(
    ...monomials.map((u) =>
      gradientError(recover(interpolate(lagrange(mesh, 1), u)), manufactured(u), { norm: "max", where }),
    ),
  );

describeLesson("04-averaging-and-zz", LESSON_4, {
  "slope-between-cells": [
    [(a, b, left, right) => (a * left + b * right) / (a + b), /exact on equal cells/],
    [(a, b, left, right) => b * left + a * right, /sum to 1/],
  ],
  "average-at-vertex": [
    [(uh, v) => simpleAverage(uh).vectorAt(uh.mesh.vertex(v)), /plain mean/],
    [(uh, v) => uh.gradientAt(uh.mesh.vertex(v)), /not the mean of the gradient/],
    [(uh, v) => uh.gradientAt(uh.mesh.vertex(v)).map((g) => g * cellMeasures(uh.mesh)[0]), /divide/],
  ],
  "quadratic-defect": [
    [defect(["x^2", "y^2"], "x*(1 - x)*y*(1 - y) > 0"), /wrong only for xy/],
    [defect(["x^2", "x*y", "y^2"], undefined), /boundary vertex/],
  ],
});
