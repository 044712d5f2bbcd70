import type { Exercises } from "../exercise";

export const LESSON_11: Exercises = {};
