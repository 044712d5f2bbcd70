import { describe, expect, test } from "vitest";
import { ConvergenceError } from "../linalg/errors";
import { cubeMesh, squareMesh } from "../mesh/grid";
import { Mesh } from "../mesh/mesh";
import { valueError } from "../space/norms";
import { lagrange } from "../space/space";
import { subdomain } from "../space/subdomain";
import { solveNernstPlanck } from "./nernst-planck";
import { manufactured } from "./problem";

const SCHEMES = ["fitted", "galerkin", "recovered"];
const salt = (dirichlet) => [1, -1].map((charge) => ({ charge, dirichlet }));

function lineSpace(n, length) {
  const points = Array.from({ length: n + 1 }, (_, i) => (length * i) / n);
  return lagrange(new Mesh({ points, cells: points.slice(1).flatMap((_, i) => [i, i + 1]), shape: "interval" }));
}

function failureOf(solve) {
  try {
    solve();
  } catch (error) {
    return error;
  }
  return undefined;
}

test.each(SCHEMES)("%s has order 2 with three species, varying coefficients and nonlinear diffusion", (drift) => {
  const [u, charges, exact] = ["sin(2*x + y)", [2, -1, 0], ["1 + x*y", "2 + cos(3*x)", "exp(y - x)"]];
  const species = charges.map((charge, i) => {
    const driven = manufactured(`${charge} * ${u}`, { diffusion: "1 + y" });
    const { source } = manufactured(exact[i], {
      diffusion: `(1 + y) * (1 + (${exact[i]})^2 / 4)`,
      convection: driven.gradient.map((slope) => (x, y) => -(1 + y) * slope(x, y)),
      reaction: driven.source,
    });
    return { charge, source, dirichlet: exact[i], diffusion: "1 + y", nonlinearity: (c) => 1 + (c * c) / 4 };
  });
  const field = manufactured(u, { diffusion: "2 + x" }).source;
  const source = (x, y) => field(x, y) - 3 * (2 * (1 + x * y) - 2 - Math.cos(3 * x));
  const problem = { species, source, dirichlet: u, permittivity: "2 + x", coupling: 3 };
  const [coarse, fine] = [12, 24].map((n) => {
    const { potential, concentrations } = solveNernstPlanck(lagrange(squareMesh(n)), problem, {
      drift,
      tolerance: 1e-8,
    });
    return [valueError(potential, u), ...concentrations.map((c, i) => valueError(c, exact[i]))];
  });
  for (const [k, error] of fine.entries()) expect(Math.log2(coarse[k] / error)).toBeGreaterThan(1.85);
});

describe("a salt at a charged wall", () => {
  // With 2 κ c = 1 the Debye length is 1, and u = 4 artanh(tanh(u₀/4) e⁻ˣ).
  const space = lineSpace(1000, 20);
  const problem = { dirichlet: "x < 1 ? 4 : 0", species: salt({ where: "x == 20", value: 0.5 }) };

  test("has Gouy and Chapman's potential, and no flux", () => {
    const [coarse, solution] = [lineSpace(500, 20), space].map((line) =>
      solveNernstPlanck(line, problem, { tolerance: 1e-10 }),
    );
    const error = ({ potential }) => valueError(potential, "4 * atanh(tanh(1) * exp(-x))", { norm: "max" });
    expect(Math.log2(error(coarse) / error(solution))).toBeCloseTo(2, 1);
    expect(solution.concentrations[1].values[0]).toBeCloseTo(0.5 * Math.exp(4), 7);
    expect(Math.hypot(...solution.fluxes("x < 3"))).toBeLessThan(1e-9);
  });

  test("does not settle without the stabilising term, and the error says so", () => {
    const error = failureOf(() => solveNernstPlanck(space, problem, { stabilize: false, maxSweeps: 12 }));
    expect(error).toBeInstanceOf(ConvergenceError);
    expect(error.message).toMatch(/Gummel's iteration .* last relative changes were .*set stabilize: true/);
  });

  test("keeps the history when the sweeps run out", () => {
    const error = failureOf(() => solveNernstPlanck(space, problem, { maxSweeps: 3 }));
    expect(error.message).toMatch(/has not settled after 3 sweeps/);
    expect(error.history).toEqual(solveNernstPlanck(space, problem).history.slice(0, 3));
  });
});

describe("a pore through a membrane", () => {
  const space = lagrange(cubeMesh(6));
  const solvent = subdomain(space.mesh, "abs(z - 1/2) > 1/6 or max(abs(x - 1/2), abs(y - 1/2)) < 1/6");
  const channel = (voltage) => ({
    solvent,
    species: salt(1),
    permittivity: solvent.indicator(1, 0.1),
    pointCharges: { points: [[0.15, 0.5, 0.45]], charges: [-2] },
    dirichlet: { where: "z == 0 or z == 1", value: `${voltage} * z` },
  });

  test.each(SCHEMES)("carries one current through every cut, mostly by the counter-ions: %s", (drift) => {
    const solution = solveNernstPlanck(space, channel(2), { drift });
    const [cations, anions] = solution.fluxes("z > 0.4");
    expect(cations).toBeGreaterThan(-1.2 * anions);
    expect(anions).toBeLessThan(0);
    expect(solution.current("z > 0.6")).toBeCloseTo(cations - anions, 12);
    expect(solution.current("z < 0.6")).toBeCloseTo(anions - cations, 12);
  });

  test("carries none at rest, by the fitted scheme", () => {
    const baths = salt({ where: "z == 0 or z == 1", value: 1 });
    expect(solveNernstPlanck(space, { ...channel(0), species: baths }).current("z > 0.4")).toBeCloseTo(0, 13);
  });

  test("has one solution, with or without the stabilising term and by either solver, and a start there ends at once", () => {
    const solution = solveNernstPlanck(space, channel(2), { tolerance: 1e-11 });
    const other = solveNernstPlanck(space, channel(2), {
      tolerance: 1e-11,
      stabilize: false,
      linearSolver: { solver: "amg" },
    });
    expect(valueError(other.potential, solution.potential)).toBeLessThan(1e-10);
    expect(solveNernstPlanck(space, channel(2), { start: solution }).history.length).toBe(1);
  });

  test("refuses what has no solution or does not fit", () => {
    const solve = (parts, options) => () => solveNernstPlanck(space, { ...channel(1), ...parts }, options);
    const pocket = subdomain(space.mesh, "z < 1/6 or max(abs(x - 1/2), abs(y - 1/2), abs(z - 1/2)) < 1/6");
    expect(solve({ solvent: pocket })).toThrow(/48 cells.* are cut off .* connectedCells/);
    expect(solve({ species: [{ charge: 1 }] })).toThrow(/nothing fixes the concentration of species 0/);
    expect(solve({ species: [{ charge: 1, dirichlet: 1, nonlinearity: (c) => -c }] })).toThrow(
      /is -1 at the concentration 1/,
    );
    expect(solve({ species: [] })).toThrow(/list of species/);
    expect(solve({ dirichlet: undefined })).toThrow(/nothing fixes the potential/);
    expect(solve({ permittivity: 0 })).toThrow(/permittivity is 0/);
    expect(solve({ solvent: subdomain(cubeMesh(2), [0]) })).toThrow(/part of the space's mesh/);
    expect(solve({}, { start: { concentrations: [1] } })).toThrow(/1 concentrations for 2 species/);
    expect(solve({}, { start: { potential: pocket.indicator() } })).toThrow(/linear elements of the same mesh/);
    expect(solve({}, { stabilise: true })).toThrow(/did you mean "stabilize"/);
    expect(() => solve({})().current("z > -1")).toThrow(/one side of a cut/);
  });
});

test("a neutral bar obeys Ohm's law, and settles even where its potential is zero", () => {
  const species = [2, 3].map((diffusion, i) => ({ charge: 1 - 2 * i, diffusion, dirichlet: 0.5 }));
  const current = (dirichlet) => solveNernstPlanck(lineSpace(7, 4), { species, dirichlet }).current("x > 2");
  expect(current("x")).toBeCloseTo((2 + 3) * 0.5, 12);
  expect(current(0)).toBeCloseTo(0, 13);
});
