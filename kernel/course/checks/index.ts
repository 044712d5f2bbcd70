import type { Exercises } from "../exercise";
import { LESSON_1 } from "./01-measuring-convergence";
import { LESSON_2 } from "./02-one-dimension";
import { LESSON_3 } from "./03-supercloseness";
import { LESSON_4 } from "./04-averaging-and-zz";
import { LESSON_5 } from "./05-polynomial-preserving-recovery";
import { LESSON_6 } from "./06-ultraconvergence";
import { LESSON_7 } from "./07-natural-points";
import { LESSON_8 } from "./08-adaptivity";
import { LESSON_9 } from "./09-discontinuous-galerkin";
import { LESSON_10 } from "./10-mixed-and-nonconforming";
import { LESSON_11 } from "./11-surfaces";
import { LESSON_12 } from "./12-gains-and-failures";

export const EXERCISES: Exercises = {
  ...LESSON_1,
  ...LESSON_2,
  ...LESSON_3,
  ...LESSON_4,
  ...LESSON_5,
  ...LESSON_6,
  ...LESSON_7,
  ...LESSON_8,
  ...LESSON_9,
  ...LESSON_10,
  ...LESSON_11,
  ...LESSON_12,
};
