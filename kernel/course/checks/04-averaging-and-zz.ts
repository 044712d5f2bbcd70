import type { Exercises } from "../exercise";

export const LESSON_4: Exercises = {};
