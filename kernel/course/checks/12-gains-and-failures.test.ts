import { gradientError, ppr, valueError } from "../../../lib";
import { describeLesson } from "../lessons.fixture";
import { LESSON_12 } from "./12-gains-and-failures";

const step = (coarse, fine, p) => fine + (fine - coarse) / (2 ** p - 1);
const order = (a, b, c) => Math.log2((a - b) / (b - c));

describeLesson("12-gains-and-failures", LESSON_12, {
  "corrected-eigenvalue": [
    [(lambda, uh) => lambda - gradientError(uh, ppr(uh)), /squared estimate/],
    [(lambda, uh) => lambda - gradientError(uh, ppr(uh)) ** 2, /right for an eigenfunction of norm 1/],
    [(lambda, uh) => lambda - (gradientError(uh, ppr(uh)) / valueError(uh, 0)) ** 2, /energy norm/],
  ],
  "repeated-extrapolation": [
    [([coarse, fine]) => step(coarse, fine, 2), /exponent 4\/3/],
    [([coarse, fine], [p]) => step(coarse, fine, p), /removes one term/],
  ],
  "guarded-extrapolation": [
    [([, b, c, d]) => step(c, d, order(b, c, d)), /differ by more than 0.1/],
    [
      ([a, b, c, d]) => (Math.abs(order(a, b, c) - order(b, c, d)) <= 0.1 ? step(c, d, order(b, c, d)) : d),
      /Steps that grow/,
    ],
  ],
});
