import { interpolate } from "../../../lib";
import { describeLesson } from "../lessons.fixture";
import { LESSON_3 } from "./03-supercloseness";

const miss = (a, b, c, d) => Math.hypot(a[0] + b[0] - c[0] - d[0], a[1] + b[1] - c[1] - d[1]);
const subtracting = (height) => (uh, f, n) =>
  uh.minus(interpolate(uh.space, (x, y) => ((-1) ** Math.round(n * (x + y)) * height * f(x, y)) / n ** 2));

describeLesson("03-supercloseness", LESSON_3, {
  "parallelogram-defect": [
    [miss, /Divide by the edge's length/],
    [(a, b, c, d) => miss(a, c, b, d), /diagonals are ab and cd/],
  ],
  "five-point-factor": [
    [(p, q) => 4 - Math.cos(p) - Math.cos(q), /turns a constant into 0/],
    [(p, q) => p * p + q * q, /where the wave is 1/],
  ],
  "remove-checkerboard": [
    [subtracting(1 / 3), /divide the load's error by λ/],
    [subtracting(1 / 48), /smaller, but has order 1.0/],
  ],
});
