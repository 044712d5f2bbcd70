import type { Exercises } from "../exercise";

export const LESSON_9: Exercises = {};
