import { dot, leastSquaresWeights } from "../../../lib";
import { describeLesson } from "../lessons.fixture";
import { LESSON_11 } from "./11-surfaces";

const fitted = (degree, sign) => (points) => {
  const [sites, heights] = [points.map(([x, y]) => [x, y]), points.map(([, , z]) => z)];
  const [, a, b] = leastSquaresWeights(sites, degree).map((row) => row.reduce((sum, w, i) => sum + w * heights[i], 0));
  return [sign * a, sign * b, 1].map((entry) => entry / Math.hypot(a, b, 1));
};

describeLesson("11-surfaces", LESSON_11, {
  "tangential-gradient": [[(g, n) => g.map((entry, i) => entry - dot(g, n) * n[i]), /right for a unit normal/]],
  "fitted-normal": [
    [fitted(1, -1), /curvature tilts it/],
    [fitted(2, 1), /not perpendicular/],
  ],
  "parametric-gradient": [
    [(_, slopes) => [...slopes, 0], /not tangent/],
    [([a, b], [p, q]) => [p, q, a * p + b * q], /breaks the chain rule/],
  ],
});
