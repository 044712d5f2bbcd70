import type { Exercises } from "../exercise";

export const LESSON_3: Exercises = {};
