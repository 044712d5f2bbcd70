import type { Exercises } from "../exercise";

export const LESSON_6: Exercises = {};
