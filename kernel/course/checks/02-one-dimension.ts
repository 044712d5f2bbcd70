import type { Exercises } from "../exercise";

export const LESSON_2: Exercises = {};
