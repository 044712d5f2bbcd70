import { SingularMatrixError } from "../linalg/errors";
import type { SparseMatrix } from "../linalg/sparse";
import type { Mesh } from "../mesh/mesh";
import { cellsIn, facetsIn, requireSome } from "../mesh/region";
import { invert } from "../mesh/topology";
import { requireKnownKeys } from "../numeric/checks";
import { coordinatesUsed, equals, sameExpression } from "../numeric/formula/expression";
import { requireShape, type Scalar, type Tensor, tensorOf } from "../numeric/formula/formula";
import { accurateDegree, assembleLoad, assembleMatrix, assembleVector } from "../space/assemble";
import { type DirichletCondition, dirichletConditions, listOf } from "../space/dirichlet";
import { type BilinearForm, dot, matrixDot } from "../space/form";
import type { FormPoint } from "../space/form-point";
import type { Space } from "../space/space";
import type { AssemblyOptions } from "./options";
import type { EllipticMaterial, EllipticProblem, NeumannCondition, RobinCondition } from "./problem";

type OnFacets<Condition> = Condition & { where: Int32Array };

/** The parts of the weak form of an elliptic problem that continuous and discontinuous methods share. */
export interface EllipticForms {
  /** (a p) · q at a point; on a facet, with the diffusion of the cell on one side. */
  diffusive(at: FormPoint, p: Float64Array, q: Float64Array, side?: 0 | 1): number;
  /** Whether the coefficients are constant and the cells are straight simplices, so that every integrand is a polynomial. */
  readonly constant: boolean;
  /** What errors call the coefficients. */
  readonly names: Readonly<Record<string, unknown>>;
  /** Whether the operator is self-adjoint. */
  readonly symmetric: boolean;
  /** Whether nothing but its mean can fix the solution: there is no reaction, and no Dirichlet or Robin condition. */
  readonly floating: boolean;
  /** The cell integrals and the Robin terms. */
  readonly matrix: SparseMatrix;
  /** The source and the Neumann and Robin data. */
  readonly load: Float64Array;
  /** The Dirichlet conditions, each with facets that no other condition has. */
  readonly dirichlet: readonly OnFacets<DirichletCondition>[];
}

const KEYS = "diffusion convection reaction source dirichlet neumann robin mean dim exact gradient flux".split(" ");

/** Refuses what is no problem for this mesh. `further` names the parts that the caller knows beside the usual ones. */
export function checkProblem(problem: EllipticProblem, mesh: Mesh, further: readonly string[] = []): void {
  if (typeof problem !== "object") throw new TypeError('a problem is an object, such as manufactured("x*y")');
  if ("drift" in problem && !further.includes("drift")) {
    throw new Error("only solveMixed takes a drift d; here, write it as the convection -d and the reaction -div d");
  }
  if (problem.regions !== undefined && !further.includes("regions")) {
    throw new Error('this solver takes no regions; write each coefficient as one formula, such as "x < 0.5 ? 1 : 4"');
  }
  requireKnownKeys("part of a problem", problem, [...KEYS, ...further]);
  checkConditions(problem);
  if ((problem.dim ?? 0) > mesh.spaceDim) {
    throw new Error(
      `the problem depends on ${"xyz"[(problem.dim as number) - 1]}, but the mesh has no such coordinate`,
    );
  }
}

export interface BoundaryParts {
  dirichlet: OnFacets<DirichletCondition>[];
  neumann: OnFacets<NeumannCondition>[];
  robin: OnFacets<RobinCondition>[];
}

/** A misspelt part of a condition would silently count as 0, or as the whole boundary. */
function checkConditions({ neumann, robin }: EllipticProblem): void {
  const kinds = [
    ["Neumann", listOf(neumann), ["where", "value", "flux"]],
    ["Robin", listOf(robin), ["where", "value", "flux", "coefficient"]],
  ] as const;
  for (const [kind, conditions, parts] of kinds) {
    for (const condition of conditions) {
      if (typeof condition !== "object" || condition === null)
        throw new TypeError(
          `a ${kind} condition is an object { ${parts.join(", ")} }, not ${JSON.stringify(condition)}`,
        );
      requireKnownKeys(`part of a ${kind} condition`, condition, parts);
    }
  }
}

/** The conditions with their facets. Where parts overlap, the last Dirichlet condition holds alone. */
export function boundaryParts(problem: EllipticProblem, mesh: Mesh): BoundaryParts {
  const partOf = ({ where }: NeumannCondition): Int32Array =>
    requireSome(facetsIn(mesh, mesh.boundaryFacets, where), "boundary facet");
  const natural = new Set([...listOf(problem.neumann), ...listOf(problem.robin)].flatMap((part) => [...partOf(part)]));
  const rest = mesh.boundaryFacets.filter((facet) => !natural.has(facet));
  const fixed = dirichletConditions(problem.dirichlet).map((condition) => ({
    value: condition.value,
    where: condition.where === undefined ? rest : partOf(condition),
  }));
  const owner = new Map(fixed.flatMap(({ where }, k) => Array.from(where, (facet) => [facet, k] as const)));
  const uncovered = <Condition extends NeumannCondition>(conditions: readonly Condition[]): OnFacets<Condition>[] =>
    conditions
      .map((condition) => ({ ...condition, where: partOf(condition).filter((facet) => !owner.has(facet)) }))
      .filter(({ where }) => where.length > 0);
  return {
    dirichlet: fixed
      .map(({ value, where }, k) => ({ value, where: where.filter((facet) => owner.get(facet) === k) }))
      .filter(({ where }) => where.length > 0),
    neumann: uncovered(listOf(problem.neumann)),
    robin: uncovered(listOf(problem.robin)),
  };
}

/** The right-hand side of a Neumann or Robin condition at a point. */
export function boundaryData({ value = 0, flux }: NeumannCondition, { spaceDim }: Mesh): (at: FormPoint) => number {
  if (flux === undefined) return (at) => at.value(value);
  requireShape(tensorOf(flux, "the boundary flux"), "the boundary flux", [spaceDim], [3]);
  return (at) => at.value(value) + at.normal.reduce((sum, n, i) => sum + n * at.vector(flux)[i], 0);
}

function addBoundaryData(load: Float64Array, space: Space, condition: NeumannCondition, degree?: number): void {
  const { where, value, flux } = condition;
  const data = boundaryData(condition, space.mesh);
  const names = { "the boundary value": value, "the boundary flux": flux };
  const options = { over: "boundary", where, quadratureDegree: degree, names } as const;
  assembleVector(space, (v, at) => data(at) * v.value, options).forEach((entry, i) => {
    load[i] += entry;
  });
}

type CellForms = Omit<EllipticForms, "dirichlet">;

/** The integrals over some cells, or over all, that have one material. */
function cellForms(space: Space, material: EllipticMaterial, degree?: number, where?: Int32Array): CellForms {
  const { mesh, element } = space;
  const { diffusion = 1, convection, reaction = 0, source = 0 } = material;
  const d = mesh.spaceDim;
  const names = { "the diffusion": diffusion, "the convection": convection, "the reaction": reaction };
  const first = space.pointsOf(Int32Array.of(0));
  const read = (name: keyof typeof names, ...shapes: number[][]): Tensor =>
    requireShape(tensorOf(names[name], name, first), name, ...shapes);
  const a = read("the diffusion", [], [d, d]);
  const b = convection === undefined ? [] : read("the convection", [d]).entries;
  const [c] = read("the reaction", []).entries;

  const diffusive: EllipticForms["diffusive"] =
    a.shape.length === 0
      ? (at, p, q, side) => at.value(diffusion as Scalar, side) * dot(p, q)
      : (at, p, q, side) => matrixDot(at.vector(diffusion as string, side), p, q);
  const form: BilinearForm = (u, v, at) =>
    diffusive(at, u.grad, v.grad) +
    (convection === undefined ? 0 : dot(at.vector(convection), u.grad) * v.value) +
    at.value(reaction) * u.value * v.value;

  const mirrored = (k: number): boolean => sameExpression(a.entries[k], a.entries[(k % d) * d + Math.floor(k / d)]);
  const symmetric = b.every((entry) => equals(entry, 0)) && a.entries.every((_, k) => mirrored(k));
  const constant = mesh.affine && coordinatesUsed([...a.entries, ...b, c]) === 0;
  const exactDegree = 2 * element.degree - (equals(c, 0) ? (b.length > 0 ? 1 : 2) : 0);
  const matrix = assembleMatrix(space, form, {
    quadratureDegree: degree ?? (constant ? exactDegree : accurateDegree(space)),
    symmetric,
    uniform: constant,
    names,
    where,
  });
  const load = assembleLoad(space, source, { quadratureDegree: degree, where });
  return { diffusive, constant, names, symmetric, floating: equals(c, 0), matrix, load };
}

/** The integrals over all cells, each with the material of its region. */
function allCellForms(space: Space, problem: EllipticProblem, degree?: number): CellForms {
  const { mesh } = space;
  const regions = Object.entries(problem.regions ?? {});
  if (regions.length === 0) return cellForms(space, problem, degree);
  const materialOf = new Int32Array(mesh.cellCount);
  const materials: EllipticMaterial[] = [problem];
  for (const [where, material] of regions) {
    requireKnownKeys(`part of the region "${where}"`, material, ["diffusion", "convection", "reaction", "source"]);
    for (const cell of requireSome(cellsIn(mesh, where), "cell")) materialOf[cell] = materials.length;
    materials.push({
      ...problem,
      ...Object.fromEntries(Object.entries(material).filter(([, data]) => data !== undefined)),
    });
  }
  const { start, items } = invert(materialOf, 1, materials.length);
  const byMaterial = materials.map((material, m) =>
    start[m] < start[m + 1] ? cellForms(space, material, degree, items.subarray(start[m], start[m + 1])) : undefined,
  );
  const parts = byMaterial.filter((part) => part !== undefined);
  return {
    diffusive: (at, p, q, side) =>
      (byMaterial[materialOf[side ? at.otherCell : at.cell]] as CellForms).diffusive(at, p, q, side),
    constant: parts.every(({ constant }) => constant),
    names: parts[0].names,
    symmetric: parts.every(({ symmetric }) => symmetric),
    floating: parts.every(({ floating }) => floating),
    matrix: parts.map(({ matrix }) => matrix).reduce((sum, matrix) => sum.plus(matrix)),
    load: parts.map(({ load }) => load).reduce((sum, load) => sum.map((entry, i) => entry + load[i])),
  };
}

/** Assembles the weak form of -div(a ∇u) + b · ∇u + c u = f, all but the Dirichlet condition. */
export function ellipticForms(space: Space, problem: EllipticProblem, options: AssemblyOptions): EllipticForms {
  const { mesh } = space;
  checkProblem(problem, mesh, ["regions"]);
  const { quadratureDegree: degree } = options;
  const inCells = allCellForms(space, problem, degree);
  let { matrix, load } = inCells;
  const { dirichlet, neumann, robin } = boundaryParts(problem, mesh);
  for (const condition of neumann) addBoundaryData(load, space, condition, degree);
  for (const condition of robin) {
    const { where, coefficient } = condition;
    const onPart = {
      over: "boundary",
      where,
      quadratureDegree: degree ?? accurateDegree(space),
      symmetric: true,
    } as const;
    matrix = matrix.plus(assembleMatrix(space, (u, v, at) => at.value(coefficient) * u.value * v.value, onPart));
    addBoundaryData(load, space, condition, degree);
  }
  const floating = dirichlet.length === 0 && robin.length === 0 && inCells.floating;
  return { ...inCells, floating, matrix, dirichlet };
}

/** Refuses a problem that leaves a constant free, or fixes it twice. */
export function requireOneSolution(
  { floating, symmetric }: Pick<EllipticForms, "floating" | "symmetric">,
  problem: EllipticProblem,
): void {
  if (floating && (problem.mean === undefined || !symmetric)) {
    throw new SingularMatrixError(
      "the system is singular: with no Dirichlet or Robin condition and no reaction, any constant can be added to the " +
        `solution; give one of them, such as dirichlet: 0, or ${symmetric ? "" : "for a symmetric operator "}its mean, as in mean: 0`,
    );
  }
  if (!floating && problem.mean !== undefined) {
    throw new Error("the boundary condition or the reaction already fixes the solution, so leave out its mean");
  }
}
