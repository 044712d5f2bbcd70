import { lagrangeWeights, ppr, recoverHessian } from "../../../lib";
import { describeLesson } from "../lessons.fixture";
import { LESSON_6 } from "./06-ultraconvergence";

const opposite = (offsets, j) => offsets.findIndex(([x, y]) => x === -offsets[j][0] && y === -offsets[j][1]);
const upTo = (p) => Array.from({ length: p + 1 }, (_, j) => j);

describeLesson("06-ultraconvergence", LESSON_6, {
  "odd-stencil": [
    [(offsets, w) => w.map((weight, j) => weight - w[opposite(offsets, j)]), /even terms are gone, but/],
    [(_, w) => w.map((weight, j) => (weight - w.at(-1 - j)) / 2), /anywhere in the list/],
  ],
  "one-sided-stencil": [
    [(p) => lagrangeWeights(upTo(p), p / 2, { derivative: 1 }), /only order 1 at the end point/],
    [(p) => lagrangeWeights(upTo(p), 0), /no first derivative/],
  ],
  "mixed-derivative": [
    [(uh) => ppr(ppr(uh).component(0)).component(1), /x and y are exchanged/],
    [(uh) => recoverHessian(uh).component(1).scaled(2), /at the centre it is 6/],
    [recoverHessian, /scalar field/],
  ],
});
