import { assembleLoad, gaussPoints, lobattoPoints } from "../../../lib";
import { describeLesson } from "../lessons.fixture";
import { LESSON_2 } from "./02-one-dimension";

describeLesson("02-one-dimension", LESSON_2, {
  "two-material-green": [[(z, x) => Math.min(x, z) * (1 - Math.max(x, z)), /at x = 0.5, and should not change/]],
  "stress-points": [
    [(_left, _right, k) => gaussPoints(k), /outside the cell/],
    [(a, b, k) => lobattoPoints(k).map((s) => (a + b + s * (b - a)) / 2), /derivative is off/],
  ],
  "exact-end-slope": [
    [(uh, f) => uh.gradientAt([0])[0] - assembleLoad(uh.space, f)[0], /Check the sign/],
    [(uh, f) => uh.gradientAt([0])[0] + (f(0) * uh.mesh.vertex(1)[0]) / 2, /right for a constant source/],
  ],
});
