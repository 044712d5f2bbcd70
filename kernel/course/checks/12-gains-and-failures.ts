import type { Exercises } from "../exercise";

export const LESSON_12: Exercises = {};
