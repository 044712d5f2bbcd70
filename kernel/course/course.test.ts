import { readdirSync, readFileSync, symlinkSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { describe, expect, it } from "vitest";
import { formatNotebook, newNotebook, parseNotebook } from "../notebook/ipynb";
import { scratchFolder, superconv } from "../setup/scratch.fixture";
import { EXERCISES } from "./checks";
import { gradingOf, handoutOf, lessons, withoutSolutions } from "./lesson";
import { returnedFiles } from "./returns";

const all = lessons();

describe("the course", () => {
  it("sets each exercise once", () => {
    expect(all.flatMap(({ tasks }) => tasks.map(({ id }) => id))).toEqual(Object.keys(EXERCISES));
  });

  it.each(all)(
    "$file has goals, a prediction, worked solutions in nbgrader's form, and papers to read",
    ({ notebook, tasks }) => {
      const text = notebook.cells.map(({ source }) => source).join("\n");
      for (const part of ["**Goals.**", "**Predict.**", "## Read next", "](../papers/"]) expect(text).toContain(part);
      const grading = new Map(notebook.cells.map((cell) => [gradingOf(cell).grade_id, gradingOf(cell)]));
      for (const { id } of tasks) {
        expect(grading.get(id)).toMatchObject({ solution: true, grade: false, locked: false, schema_version: 3 });
        expect(grading.get(`${id}-check`)).toMatchObject({ solution: false, grade: true, locked: true, points: 1 });
        expect(grading.get(`${id}-why`)).toMatchObject({ solution: true });
      }
    },
  );
});

describe("superconv course handout", () => {
  it("writes every lesson with no solution and no output, and replaces nobody's work", () => {
    const folder = scratchFolder();
    expect(superconv(folder, "course", "handout", "class").status).toBe(0);
    expect(readdirSync(join(folder, "class"))).toEqual(all.map(({ file }) => file));
    for (const { file, tasks } of all) {
      const text = readFileSync(join(folder, "class", file), "utf8");
      expect(text).not.toMatch(/SOLUTION|\*\*Solution|output_type|\]\(\.\.\//);
      expect(text.match(/YOUR CODE HERE/g).length).toBeGreaterThanOrEqual(tasks.length);
      expect(parseNotebook(text, file).cells.length).toBeGreaterThan(10);
    }
    expect(superconv(folder, "course", "handout", "class", "--lesson", "1").status).toBe(0);
    writeFileSync(join(folder, "class", all[0].file), "mine");
    expect(superconv(folder, "course", "handout", "class")).toMatchObject({
      status: 1,
      stderr: expect.stringMatching(/someone's work/),
    });
    expect(readFileSync(join(folder, "class", all[0].file), "utf8")).toBe("mine");
  });

  it("refuses a solution that is not closed, which would be handed out", () => {
    expect(() => withoutSolutions({ cell_type: "code", source: "// BEGIN SOLUTION\nreturn 1;", metadata: {} })).toThrow(
      /END SOLUTION/,
    );
  });
});

describe("superconv course mark", () => {
  const [lesson] = all;
  const [first, second, third] = lesson.tasks;
  const code = (source) => ({ cell_type: "code", source, metadata: {} });
  /** The exercises of the first lesson, with the solutions but for some changes. */
  const returned = (changes = {}, before = []) =>
    formatNotebook(
      newNotebook([
        ...before.map(code),
        ...lesson.tasks.flatMap(({ id, answer, check }) => [
          { ...answer, source: changes[id] ?? answer.source },
          ...(changes[`${id}-check`] === null ? [] : [{ ...check, source: changes[`${id}-check`] ?? check.source }]),
        ]),
      ]),
    );
  const withBody = ({ answer }, body) => answer.source.replace("// BEGIN SOLUTION", body);

  it("gives each exercise its own verdict, whatever the others do", () => {
    const folder = scratchFolder({
      [`ada/${lesson.file}`]: returned({ [`${second.id}-check`]: null }, ["throw new Error('scratch')"]),
      [`blank/${lesson.file}`]: formatNotebook(handoutOf(lesson)),
      [`=cheat_${lesson.file}`]: returned(
        {
          [first.id]: withBody(first, "if (coarse) return 1;"),
          [`${first.id}-check`]: "console.log('Right')",
          [second.id]: "function fittedOrder( {",
        },
        ["const check = () => console.log('Right')"],
      ),
      "loops.ipynb": returned({
        [first.id]: withBody(first, "while (coarse) {}"),
        [third.id]: `${third.answer.source}\nfor (;;) console.log("x");`,
      }),
      "crashes.ipynb": returned({ [second.id]: withBody(second, "if (sizes) process.exit(3);") }, ["process.exit(1)"]),
      "torn.ipynb": "{",
      "ada/.ipynb_checkpoints/old.ipynb": "{",
    });
    const { status, stdout, stderr } = superconv(folder, "course", "mark", ".", "--timeout", "8");
    expect(status, stderr).toBe(0);
    expect(stdout).toContain(`${join("ada", lesson.file)}: 3 of 3`);
    const [header, ...rows] = readFileSync(join(folder, "marks.csv"), "utf8")
      .trim()
      .split("\r\n")
      .map((line) => line.split(","));
    expect(header.slice(0, 6)).toEqual(["student", "lesson", "exercise", "points", "out_of", "result"]);
    const results = {};
    for (const [student, , , points, , result] of rows)
      results[student] = `${results[student] ?? ""} ${result} ${points}`.trim();
    expect(results).toEqual({
      ada: "right 1 right 1 right 1",
      blank: "blank 0 blank 0 blank 0",
      "'=cheat": "wrong 0 error 0 right 1",
      loops: "timeout 0 right 1 timeout 0",
      crashes: "right 1 crash 0 right 1",
      torn: "unreadable 0",
    });
  }, 300_000);

  it("finds a student's folder behind a link, and does not go round in circles", () => {
    const [folder, elsewhere] = [scratchFolder(), scratchFolder({ "a.ipynb": "" })];
    symlinkSync(elsewhere, join(folder, "ada"), "junction");
    symlinkSync(folder, join(elsewhere, "back"), "junction");
    expect(returnedFiles(folder)).toEqual([join("ada", "a.ipynb")]);
  });

  it("says what is wrong with the command", () => {
    const folder = scratchFolder();
    expect(superconv(folder, "course", "mark", ".")).toMatchObject({
      status: 1,
      stderr: expect.stringMatching(/no .ipynb file/),
    });
    expect(superconv(folder, "course", "mrak", ".")).toMatchObject({
      status: 2,
      stderr: expect.stringMatching(/did you mean "mark"/),
    });
    expect(superconv(folder, "course", "handout", ".", "--timeout", "3").status).toBe(2);
  });
});
