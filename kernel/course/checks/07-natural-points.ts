import type { Exercises } from "../exercise";

export const LESSON_7: Exercises = {};
