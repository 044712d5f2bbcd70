// A lesson's exercises, marked as nbgrader marks them: https://nbgrader.readthedocs.io/en/stable/contributor_guide/metadata.html
import { basename } from "node:path";
import { catalogue, latestNotebook } from "../notebook/catalogue";
import { type Cell, isRecord, type Metadata, type Notebook, newNotebook } from "../notebook/ipynb";
import { BLANK } from "./exercise";

/** An exercise as a lesson sets it. */
export interface Task {
  readonly id: string;
  readonly points: number;
  /** The cell with the solution, whose `grade_id` is the id. */
  readonly answer: Cell;
  /** The cell that checks it. */
  readonly check: Cell;
}

export interface Lesson {
  /** The name of its file, such as "04-averaging-and-zz.ipynb". */
  readonly file: string;
  readonly notebook: Notebook;
  readonly tasks: readonly Task[];
}

/** What nbgrader knows of a cell. */
export function gradingOf({ metadata }: Cell): Metadata {
  return isRecord(metadata.nbgrader) ? metadata.nbgrader : {};
}

/** The exercises that a cell's code checks. */
export function checkedIds({ cell_type, source }: Cell): string[] {
  return cell_type === "code" ? Array.from(source.matchAll(/\bcheck\(\s*["'`]([\w-]+)["'`]/g), ([, id]) => id) : [];
}

export function lessonOf(file: string, notebook: Notebook): Lesson {
  const tasks = notebook.cells.flatMap((check) =>
    checkedIds(check).map((id) => {
      const answer = notebook.cells.find((cell) => gradingOf(cell).grade_id === id);
      if (!answer) throw new Error(`${file} checks "${id}", but no cell has that grade_id`);
      return { id, points: Number(gradingOf(check).points ?? 1), answer, check };
    }),
  );
  return { file, notebook, tasks };
}

/** The lessons of the course, in order. */
export function lessons(): Lesson[] {
  return catalogue().lessons.map((entry) => lessonOf(basename(entry.notebook), latestNotebook(entry)));
}

const SOLUTION = /^([ \t]*).*BEGIN SOLUTION.*\n(?:.*\n)*?.*END SOLUTION.*$/gm;

/** The text of a cell with a stub for each solution. A solution cell without delimiters is all solution. */
export function withoutSolutions(cell: Cell): string {
  const stub = (indent: string): string =>
    cell.cell_type === "code"
      ? `${indent}// YOUR CODE HERE\n${indent}throw new Error("${BLANK}");`
      : "YOUR ANSWER HERE";
  const source = cell.source.replace(SOLUTION, (_, indent: string) => stub(indent));
  if (/(BEGIN|END) SOLUTION/.test(source)) {
    throw new Error(`a solution in the cell ${gradingOf(cell).grade_id} lacks its BEGIN SOLUTION or its END SOLUTION`);
  }
  return source === cell.source && gradingOf(cell).solution ? stub("") : source;
}

/** The students' copy: no solutions, and no outputs, which would give the predictions away. */
export function handoutOf({ notebook }: Lesson): Notebook {
  const cells = notebook.cells.map((cell) => {
    const { solution, locked, grade_id } = gradingOf(cell);
    const protection = {
      ...(grade_id !== undefined && { deletable: false }),
      ...(locked === true && !solution && { editable: false }),
    };
    // A handout's folder stands alone, so a link out of it becomes the path in a folder made by `superconv init`.
    const source = withoutSolutions(cell).replace(/\[([^\]]*)\]\(\.\.\/([^)]*\.ipynb)\)/g, "$1 (`$2`)");
    return { cell_type: cell.cell_type, source, metadata: { ...cell.metadata, ...protection } };
  });
  return newNotebook(cells);
}
