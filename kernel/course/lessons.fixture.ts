// For the tests of a lesson's checks. The solution and the blank are taken from the lesson itself.
import { join } from "node:path";
import { runInThisContext } from "node:vm";
import ts from "typescript";
import { describe, expect, it } from "vitest";
import * as library from "../../lib";
import { readNotebook } from "../notebook/pairs";
import { PACKAGE_ROOT } from "../setup/paths";
import { verdictOn } from "./check";
import type { Exercises } from "./exercise";
import { lessonOf, type Task, withoutSolutions } from "./lesson";

/** The function that a cell defines and the check is given. It may use the package's names, and no other cell's. */
function answerIn(source: string, { check }: Task): unknown {
  const name = /,\s*(\w+)\s*\)/.exec(check.source)?.[1];
  const code = ts.transpile(source, { target: ts.ScriptTarget.ES2022 });
  return runInThisContext(`({ ${Object.keys(library)} }) => { { ${code}\nreturn ${name}; } }`)(library);
}

/** For each exercise, answers that a student might well give, each with what the check must say about it. */
export type Mistakes = Record<string, [answer: unknown, reason: RegExp][]>;

/** Tests that each check of a lesson accepts its solution, and rejects the blank and the mistakes. */
export function describeLesson(stem: string, exercises: Exercises, mistakes: Mistakes): void {
  const { tasks } = lessonOf(stem, readNotebook(join(PACKAGE_ROOT, "notebooks", "course", "src", `${stem}.ts`)));
  it("sets every exercise that has a check, and three at least", () => {
    expect(tasks.map(({ id }) => id)).toEqual(Object.keys(exercises));
    expect(tasks.length).toBeGreaterThanOrEqual(3);
  });
  describe.each(tasks)("$id", (task) => {
    const verdict = (answer: unknown) => verdictOn(task.id, exercises[task.id], answer);
    it("accepts the solution", () => {
      const { result, reason } = verdict(answerIn(task.answer.source, task));
      expect(result, reason).toBe("right");
    });
    it("rejects the blank, and answers that compute nothing", () => {
      expect(verdict(answerIn(withoutSolutions(task.answer), task)).result).toBe("blank");
      for (const idle of [() => undefined, () => 0, () => NaN, () => [], (given: unknown) => given]) {
        expect(verdict(idle).result, String(idle)).not.toBe("right");
      }
    });
    it("says what is wrong with a plausible answer", () => {
      expect(mistakes[task.id]?.length).toBeGreaterThan(0);
      for (const [answer, reason] of mistakes[task.id]) {
        expect(verdict(answer)).toMatchObject({ result: "wrong", reason: expect.stringMatching(reason) });
      }
    });
  });
}
