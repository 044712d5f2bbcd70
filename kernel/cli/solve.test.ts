import { expect, test } from "vitest";
import { scratchFolder, superconv } from "../setup/scratch.fixture";

const cwd = scratchFolder();
const solve = (words) => superconv(cwd, "solve", ...words.split(" "));
const rowsOf = (words) => JSON.parse(solve(`${words} --json`).stdout).rows;

test("the errors fall at their orders, and the total is the sum of its phases", () => {
  const [coarse, fine] = rowsOf(
    "--mesh regular:16 --degree 2 --exact exp(x)*sin(y) --diffusion [[2,0.5],[0.5,1+x^2]] --reaction 1 --levels 2",
  );
  expect([coarse.cells, coarse.dofs, fine.cells]).toEqual([512, 1089, 2048]);
  const order = (name) => Math.log2(coarse[name] / fine[name]);
  expect(order("l2")).toBeCloseTo(3, 1);
  expect(order("h1")).toBeCloseTo(2, 1);
  expect(order("recovered_l2")).toBeGreaterThan(2.9);
  expect(fine.estimator / fine.h1).toBeCloseTo(1, 2);
  const { mesh, assemble, solve, errors, total } = fine.cpu;
  expect(total).toBeCloseTo(mesh + assemble + solve + errors, 12);
});

test.each([1, 2, 3])("multigrid and the direct solver give the same errors for degree %i", (degree) => {
  const [[direct], [amg]] = ["direct", "amg"].map((solver) =>
    rowsOf(`--mesh union-jack:24 --degree ${degree} --exact sin(3*x)*exp(y) --solver ${solver}`),
  );
  expect([direct.solver, amg.solver]).toEqual(["cholesky", "amg-cg"]);
  expect(amg.l2 / direct.l2).toBeCloseTo(1, 4);
});

test("without an exact solution there is the estimator alone", () => {
  expect(rowsOf("--mesh chevron:8 --source 1 --recovery zz")[0]).toMatchObject({
    l2: null,
    h1: null,
    recovered_l2: null,
  });
  const lines = solve("--mesh criss-cross:4 --source 1 --dirichlet x --levels 2").stdout.trim().split("\n");
  expect(lines.map((line) => line.trim().split(/\s+/).slice(0, 2))).toEqual([
    ["cells", "dofs"],
    ["64", "41"],
    ["256", "145"],
  ]);
  expect(lines[0]).toMatch(/h +estimator +order +seconds/);
});

const SINGULAR = "--mesh regular:4 --exact sqrt(hypot(x,y))*sin(atan2(y,x)/2)";

test("--adapt restores the best order at a singularity, with an estimator that tends to the error", () => {
  const rows = rowsOf(`${SINGULAR} --adapt --max-dofs 2000`);
  const [from, before, last] = [rows.find((row) => row.dofs > 300), ...rows.slice(-2)];
  expect([before.dofs <= 2000, last.dofs > 2000]).toEqual([true, true]);
  expect(Math.log(from.h1 / last.h1) / Math.log(last.dofs / from.dofs)).toBeCloseTo(0.5, 1);
  expect(last.estimator / last.h1).toBeCloseTo(1, 1);
  const { mesh, assemble, solve, errors, total } = last.cpu;
  expect(total).toBeCloseTo(mesh + assemble + solve + errors, 12);

  const [uniform] = rowsOf(SINGULAR);
  expect({ ...rows[0], cpu: Object.keys(rows[0].cpu), peak_mb: 0 }).toEqual({
    ...uniform,
    cpu: Object.keys(uniform.cpu),
    peak_mb: 0,
  });
});

test("--adapt marks by the chosen recovery and fraction", () => {
  const cells = (words) => rowsOf(`${SINGULAR} --adapt ${words}`).map((row) => row.cells);
  expect(cells("--levels 3 --fraction 1")).toEqual([32, 64, 128]);
  const [byPpr, byAverage] = [cells("--recovery ppr"), cells("--recovery simple-average")];
  expect([byPpr.length, byAverage.length]).toEqual([20, 20]);
  expect(byAverage).not.toEqual(byPpr);
});

test("--adapt stops at its tolerance, and fails with its rows if another limit comes first", () => {
  const words = "--mesh chevron:4 --source 1 --degree 2 --adapt --tolerance 1e-3";
  const estimators = rowsOf(words).map((row) => row.estimator);
  expect(estimators.findIndex((estimator) => estimator <= 1e-3)).toBe(estimators.length - 1);
  const { status, stdout, stderr } = solve(`${words} --levels 2`);
  expect([status, stdout.trim().split("\n").length]).toEqual([1, 3]);
  expect(stdout).toMatch(/cells +dofs +estimator +order +seconds/);
  expect(stderr).toMatch(/after 2 levels, above the tolerance 0.001; raise --levels/);
});

test("cube:N solves on Kuhn tetrahedra, and doubles N", () => {
  const [coarse, fine] = rowsOf("--mesh cube:4 --levels 2 --exact exp(x)*sin(y+z)");
  expect([fine.cells, fine.dofs]).toEqual([6 * 8 ** 3, 9 ** 3]);
  expect(Math.log2(coarse.l2 / fine.l2)).toBeCloseTo(2, 1);
  expect(Math.log2(coarse.h1 / fine.h1)).toBeCloseTo(1, 1);
});

test("the table of an adaptive run has orders in the unknowns, and the effectivity", () => {
  const words = `${SINGULAR} --adapt --levels 2`;
  const [coarse, fine] = rowsOf(words);
  const [headings, , entries] = solve(words)
    .stdout.trim()
    .split("\n")
    .map((line) => line.trim().split(/\s+/));
  const order = Math.log(coarse.h1 / fine.h1) / Math.log(fine.dofs / coarse.dofs);
  expect(entries[headings.indexOf("h1") + 1]).toBe(order.toFixed(2));
  expect(entries[headings.indexOf("effectivity")]).toBe((fine.estimator / fine.h1).toFixed(3));
});

test.each([
  ["--mesh quadrilateral:4 --exact x --adapt", 2, /cannot refine quadrilaterals; use/],
  ["--mesh cube:4 --exact x --adapt", 2, /cannot refine tetrahedra; use/],
  ["--mesh cube:4 --exact x --degree 3", 1, /tetrahedron must be a whole number from 1 to 2/],
  ["--mesh cube:64 --exact x --levels 6", 1, /cube:2048 needs about .* of memory.*lower N/],
  ["--mesh regular:4 --exact x --max-dofs 100", 2, /--max-dofs steers the adaptive loop; add --adapt/],
  ["--mesh regular:4 --exact x --adapt --fraction 30", 2, /above 0 and at most 1, not "30"/],
  ["--mesh regular:4 --exact x --adapt --tolerance small", 2, /--tolerance must be a number above 0/],
  ["--exact x", 2, /--mesh takes PATTERN:N/],
  ["--mesh chevrn:4 --exact x", 2, /did you mean "chevron"/],
  ["--mesh regular:0 --exact x", 2, /whole number of at least 1/],
  ["--mesh regular:4", 2, /give the solution with --exact/],
  ["--mesh regular:4 --exact x --source 1", 2, /leave out --source/],
  ["--mesh regular:4 --exact x --recovery prp", 2, /did you mean "ppr"/],
  ["--mesh regular:4 --exact sni(x)", 1, /did you mean "sin"/],
  ["--mesh regular:4 --source 1 --diffusion 0", 1, /singular/],
  ["--mesh regular:4 --exact log(x)", 1, /is -Infinity at \(0, /],
  ["--mesh regular:1 --exact x", 1, /too small for a fit/],
  ["--mesh regular:8 --exact x --levels 20", 1, /needs about .* of memory.*lower N/],
])("%s gets one line", (words, code, message) => {
  const { status, stdout, stderr } = solve(words);
  expect([status, stdout, stderr.trim().split("\n").length]).toEqual([code, "", 1]);
  expect(stderr).toMatch(message);
});
