import { expect, test } from "vitest";
import { squareMesh } from "../mesh/grid";
import { assembleLoad, assembleMatrix } from "./assemble";
import { dot } from "./form";
import { valueError } from "./norms";
import { RepeatedSolver } from "./repeated-solver";
import { lagrange } from "./space";
import { solveSystem } from "./system";

const space = lagrange(squareMesh(12));
const load = assembleLoad(space, "x");
const matrixOf = (wind, options) =>
  assembleMatrix(space, (u, v) => dot(u.grad, v.grad) + wind * u.grad[0] * v.value, options);

test("a space that is assembled again shares its pattern, but not its values nor the pattern of a region", () => {
  const [first, second, third] = [1, 2, 1].map((wind) => matrixOf(wind));
  expect(third.columnIndex).toBe(second.columnIndex);
  expect(third.toDense()).toEqual(first.toDense());
  expect(matrixOf(1, { where: "x < 1/2" }).entries).toBeLessThan(0.6 * first.entries);
});

test.each(["auto", "direct", "amg"])("a series of systems gives what single solves do, by %s", (solver) => {
  const repeated = new RepeatedSolver(space, "1 + y", { solver });
  // Without wind the diagonals' entries vanish, so the ordering has to change on the way.
  for (const matrix of [0, 0, 3, 5, 0].map((wind) => matrixOf(wind))) {
    const single = solveSystem(space, matrix, load, { dirichlet: "1 + y" });
    expect(valueError(repeated.solve(matrix, load, single.scaled(0.9)), single)).toBeLessThan(1e-12);
    expect(valueError(repeated.factorize(matrix)(load), single)).toBeLessThan(1e-12);
  }
});
