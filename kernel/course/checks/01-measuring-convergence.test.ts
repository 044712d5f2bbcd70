import { describeLesson } from "../lessons.fixture";
import { LESSON_1 } from "./01-measuring-convergence";

const step = (h, e, i, j) => Math.log(e[i] / e[j]) / Math.log(h[i] / h[j]);

describeLesson("01-measuring-convergence", LESSON_1, {
  "observed-order": [
    [([, E], [, e]) => Math.log2(E / e), /right when h is halved/],
    [([, E], [, e]) => Math.log2(e / E), /sign is wrong/],
  ],
  "fitted-order": [
    [(h, e) => step(h, e, 0, h.length - 1), /no notice of row 1/],
    [
      (h, e) => h.slice(1).reduce((sum, _, i) => sum + step(h, e, i, i + 1), 0) / (h.length - 1),
      /not the least squares slope/,
    ],
  ],
  "order-without-solution": [
    [(coarse, middle) => Math.log2(coarse / middle), /works when the limit is 0/],
    [(coarse, middle, fine) => Math.log2((coarse - fine) / (middle - fine)), /finest value is not the limit/],
  ],
});
