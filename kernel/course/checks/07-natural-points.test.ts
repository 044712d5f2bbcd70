import { legendre } from "../../../lib";
import { describeLesson } from "../lessons.fixture";
import { LESSON_7 } from "./07-natural-points";

const meanSlope = (uh, [x, y], offset) => (uh.gradientAt([x - offset, y])[0] + uh.gradientAt([x + offset, y])[0]) / 2;

describeLesson("07-natural-points", LESSON_7, {
  "linear-error-shape": [
    [([uxx], h, [x]) => uxx * (x - h / 2), /For u = xy/],
    [([uxx, uxy], _, [x, y]) => uxx * (x - 0.5) + uxy * y, /h = 0.25/],
  ],
  "slope-from-natural-points": [
    [(uh, _, vertex) => uh.gradientAt(vertex)[0], /with order 2\.0/],
    [(uh, h, vertex) => meanSlope(uh, vertex, (h * (1 - 1 / Math.sqrt(3))) / 2), /with order 2\.0/],
    [(uh, _, vertex) => uh.gradientAt(vertex)[1], /does not converge/],
  ],
  "spline-error-shape": [
    [(k, s) => (legendre(k, s).value - legendre(k - 2, s).value) / (2 * k - 1), /its second derivative at/],
    [(_, s) => s ** 4 / 8 - s ** 2 / 4, /Integrate from −1/],
  ],
});
