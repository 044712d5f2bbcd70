import type { Exercises } from "../exercise";

export const LESSON_8: Exercises = {};
