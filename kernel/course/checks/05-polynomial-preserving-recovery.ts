import type { Exercises } from "../exercise";

export const LESSON_5: Exercises = {};
