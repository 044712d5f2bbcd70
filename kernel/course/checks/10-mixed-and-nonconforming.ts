import type { Exercises } from "../exercise";

export const LESSON_10: Exercises = {};
