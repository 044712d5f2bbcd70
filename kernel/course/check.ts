import { choose } from "../../lib/numeric/checks";
import { escapeText } from "../../lib/plot/text";
import { publish } from "../display/channel";
import { CHECK_MIME, type CheckData } from "../display/mime";
import { BLANK, type Exercise, type Exercises, Miss } from "./exercise";

/** The exercises of all lessons. They are loaded on first use. */
export function allExercises(): Exercises {
  return (require("./checks") as typeof import("./checks")).EXERCISES;
}

/** Tries an answer. Whatever it throws is part of the verdict. */
export function verdictOn(exercise: string, tryAnswer: Exercise, answer: unknown): CheckData {
  if (typeof answer !== "function") {
    return { exercise, result: "wrong", reason: "The answer should be a function. Pass its name, without calling it." };
  }
  try {
    return { exercise, result: "right", reason: tryAnswer(answer as never) };
  } catch (error) {
    if (error instanceof Miss) return { exercise, result: "wrong", reason: error.message };
    const message = String((error as Error | undefined)?.message ?? error);
    if (message === BLANK)
      return { exercise, result: "blank", reason: "Write your code in the cell above, and run both cells." };
    return { exercise, result: "error", reason: `It stopped with an error: ${message.slice(0, 500)}` };
  }
}

/** White on these is legible in any theme. */
const BADGES: Record<CheckData["result"], [label: string, colour: string]> = {
  right: ["Right", "#00694d"],
  wrong: ["Not yet", "#b3400a"],
  error: ["Not yet", "#b3400a"],
  blank: [BLANK, "#555555"],
};

/**
 * Tries your answer to an exercise of the course on problems of its own, and says whether it is right, and if not, why.
 *
 * @example check("observed-order", observedOrder)
 */
export function check(exercise: string, answer: unknown): void {
  const verdict = verdictOn(exercise, choose("exercise", exercise, allExercises()), answer);
  const [label, colour] = BADGES[verdict.result];
  const badge = `<b style="color:#ffffff;background-color:${colour};padding:1px 6px">${label}</b>`;
  const html = `<div class="mathjax_ignore tex2jax_ignore" style="margin:6px 0">${badge} ${escapeText(verdict.reason)}</div>`;
  publish({ "text/html": html, "text/plain": `${label}. ${verdict.reason}`, [CHECK_MIME]: verdict }, undefined);
  // In class, "Run All" should go on past an open exercise. But nbgrader gives its marks by whether a cell fails.
  if (verdict.result !== "right" && process.env.NBGRADER_EXECUTION) throw new Error(verdict.reason);
}
