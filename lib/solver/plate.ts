import { PlaneCell } from "../element/plane-cell";
import type { SparseMatrix } from "../linalg/sparse";
import type { Mesh } from "../mesh/mesh";
import { facetsIn, requireSome, type Selection } from "../mesh/region";
import { formatPoint, requireKnownKeys, requirePositive } from "../numeric/checks";
import { differentiate } from "../numeric/formula/derivative";
import { add, constant, multiply, nodesOf, sum } from "../numeric/formula/expression";
import { type Formula, formulaOf, type Scalar, scalarExpression } from "../numeric/formula/formula";
import { assembleLoad, assembleMatrix } from "../space/assemble";
import { morley } from "../space/dual-spaces";
import { Field } from "../space/field";
import { type BilinearForm, dot } from "../space/form";
import type { FormPoint } from "../space/form-point";
import type { IntegralOptions } from "../space/integration";
import { l2Projection } from "../space/l2-projection";
import { discontinuous, lagrange, Space } from "../space/space";
import { type SolveOptions, solveSystem } from "../space/system";
import type { AssemblyOptions } from "./options";
import { SOLVE_OPTIONS } from "./options";

/** The law σ = D ((1 - ν) ∇²u + ν Δu I), from the curvature of a plate to its moments. */
export interface PlateMaterial {
  /** D; by default 1. */
  rigidity?: number;
  /** ν; by default 0.3. */
  poissonRatio?: number;
}

/** Kirchhoff's plate, div div σ = f. An edge is clamped unless it is simply supported or free. */
export interface PlateProblem extends PlateMaterial {
  /** f, which may be a field on the same mesh; by default 0. */
  source?: Scalar | Field;
  /** The function whose value and normal slope the deflection has on the clamped edges; by default 0. */
  clampedTo?: Scalar;
  /** The edges where u = 0 and n · σ n = 0. */
  simplySupported?: Selection;
  /** The edges that nothing holds. */
  free?: Selection;
}

/** A clamped plate together with its solution. */
export interface ManufacturedPlate extends PlateProblem {
  /** The deflection u. */
  readonly exact: Formula;
  /** σ, by rows. */
  readonly moments: readonly (readonly Formula[])[];
  /** The load that gives that deflection. */
  readonly source: Formula;
}

/** The result of `solvePlate`. */
export interface PlateSolution {
  /** u: in Morley's space, or continuous and linear for the mixed method. */
  readonly deflection: Field;
  /** σ, a symmetric 2 x 2 matrix that is constant on each cell. */
  readonly moments: Field;
}

/** The settings of `solvePlate`: the rule for the load, and the linear solver, which is `direct` by default. */
export type PlateOptions = AssemblyOptions & SolveOptions & Pick<IntegralOptions, "singularities">;

const MATERIAL = ["rigidity", "poissonRatio"];
const KEYS = [...MATERIAL, "source", "clampedTo", "simplySupported", "free", "exact", "moments"];

/** The factors in σ = twisting · ∇²u + bending · Δu I. */
function lawOf({ rigidity = 1, poissonRatio = 0.3 }: PlateMaterial): { twisting: number; bending: number } {
  requirePositive("the rigidity", rigidity);
  if (!(typeof poissonRatio === "number" && Math.abs(poissonRatio) < 1)) {
    throw new RangeError(`Poisson's ratio must lie strictly between -1 and 1, not ${poissonRatio}`);
  }
  return { twisting: rigidity * (1 - poissonRatio), bending: rigidity * poissonRatio };
}

/**
 * The clamped plate whose deflection is `u`: its moments, load and boundary data follow from the formula.
 *
 * @example manufacturedPlate("(sin(pi*x) * sin(pi*y))^2", { poissonRatio: 0.25 })
 */
export function manufacturedPlate(u: string | Formula, material: PlateMaterial = {}): ManufacturedPlate {
  requireKnownKeys("option", material, MATERIAL);
  const { twisting, bending } = lawOf(material);
  const deflection = scalarExpression(u, "the exact deflection");
  if ([...nodesOf([deflection])].some(({ kind }) => kind === "callback")) {
    throw new TypeError(
      "the load takes four derivatives, too many for a plain function; write the deflection as a formula",
    );
  }
  const axes = [0, 1];
  const hessian = axes.map((i) =>
    axes.map((j) => differentiate(differentiate(deflection, Math.min(i, j)), Math.max(i, j))),
  );
  const laplacian = add(hessian[0][0], hessian[1][1]);
  const moments = hessian.map((row, i) =>
    row.map((entry, j) =>
      add(multiply(constant(twisting), entry), multiply(constant(i === j ? bending : 0), laplacian)),
    ),
  );
  const bilaplacian = sum(axes.map((i) => differentiate(differentiate(laplacian, i), i)));
  const exact = formulaOf(deflection);
  return {
    ...material,
    exact,
    clampedTo: exact,
    moments: moments.map((row) => row.map(formulaOf)),
    source: formulaOf(multiply(constant(twisting + bending), bilaplacian)),
  };
}

/** The clamped facets, and the vertices that only a simple support holds. */
function supports(mesh: Mesh, { simplySupported, free }: PlateProblem): { clamped: Int32Array; resting: Set<number> } {
  const [supported, loose] = [simplySupported, free].map(
    (where) =>
      new Set(where === undefined ? [] : requireSome(facetsIn(mesh, mesh.boundaryFacets, where), "boundary facet")),
  );
  const both = [...supported].find((facet) => loose.has(facet));
  if (both !== undefined) {
    const [from, to] = mesh.facetVertices(both).map((vertex) => formatPoint(mesh.vertex(vertex)));
    throw new Error(`the edge from ${from} to ${to} is both simply supported and free; keep it in one region`);
  }
  const clamped = mesh.boundaryFacets.filter((facet) => !supported.has(facet) && !loose.has(facet));
  const resting = new Set([...supported].flatMap((facet) => mesh.facetVertices(facet)));
  for (const facet of clamped) for (const vertex of mesh.facetVertices(facet)) resting.delete(vertex);
  return { clamped, resting };
}

/** Makes the equations of some unknowns say that they are zero, and keeps the matrix symmetric. */
function holdAtZero(
  { rows, rowStart, columnIndex, values }: SparseMatrix,
  load: Float64Array,
  held: Set<number>,
): void {
  for (let i = 0; i < rows; i++) {
    for (let p = rowStart[i]; p < rowStart[i + 1]; p++) {
      if (columnIndex[p] !== i && (held.has(i) || held.has(columnIndex[p]))) values[p] = 0;
    }
  }
  for (const unknown of held) load[unknown] = 0;
}

/** The field of the HHJ space with these moments on each cell, whose n · σ n must be continuous. */
function normalMoments(space: Space, { values: moments }: Field): Field {
  const cell = new PlaneCell(space.mesh);
  const values = new Float64Array(space.dofCount);
  for (let k = 0; k < space.mesh.cellCount; k++) {
    cell.moveTo(k);
    for (let l = 0; l < 3; l++) {
      const nx = cell.normals[2 * l];
      const ny = cell.normals[2 * l + 1];
      values[space.cellDofs[3 * k + l]] =
        nx * nx * moments[4 * k] + 2 * nx * ny * moments[4 * k + 1] + ny * ny * moments[4 * k + 3];
    }
  }
  return new Field(space, values);
}

/**
 * The deflection and the moments of a plate, in `morley(mesh)` or in `hellanHerrmannJohnson(mesh)`. The mixed method of
 * Hellan, Herrmann and Johnson is solved as Morley's with the load (f, I_h v), where I_h interpolates linearly: that has
 * the same moments and vertex values, and a positive definite matrix.
 *
 * @example solvePlate(morley(squareMesh(32)), { source: 1, simplySupported: "y == 0 or y == 1" }).deflection
 */
export function solvePlate(space: Space, problem: PlateProblem, options: PlateOptions = {}): PlateSolution {
  const name = space instanceof Space ? space.element.name : undefined;
  const isMixed = name === "Hellan-Herrmann-Johnson";
  if (!isMixed && name !== "Morley")
    throw new TypeError("a plate is solved in morley(mesh) or hellanHerrmannJohnson(mesh)");
  if (typeof problem !== "object") throw new TypeError("a plate problem is an object, such as { source: 1 }");
  requireKnownKeys("part of a plate problem", problem, KEYS);
  requireKnownKeys("option", options, ["quadratureDegree", "singularities", ...SOLVE_OPTIONS]);
  const { mesh } = space;
  const { source = 0, clampedTo = 0 } = problem;
  const { quadratureDegree: degree, singularities, solver = "direct", ...solverOptions } = options;
  const { twisting, bending } = lawOf(problem);
  const { clamped, resting } = supports(mesh, problem);

  const quadratics = isMixed ? morley(mesh) : space;
  const energy: BilinearForm = ({ hessian: a }, { hessian: b }) =>
    twisting * dot(a, b) + bending * (a[0] + a[3]) * (b[0] + b[3]);
  const matrix = assembleMatrix(quadratics, energy, { quadratureDegree: 0, symmetric: true });
  const tests = isMixed ? lagrange(mesh, 1) : space;
  // The vertices are the first unknowns of both spaces.
  const load = new Float64Array(quadratics.dofCount);
  load.set(assembleLoad(tests, source, { quadratureDegree: degree, singularities }));
  if (resting.size > 0) holdAtZero(matrix, load, resting);
  const dirichlet = clamped.length > 0 ? { value: clampedTo, where: clamped } : undefined;
  const uh = solveSystem(quadratics, matrix, load, { ...solverOptions, solver, dirichlet, symmetric: true });

  const sigma = new Float64Array(4);
  const law = (at: FormPoint): Float64Array => {
    const H = at.hessian(uh);
    for (let k = 0; k < 4; k++) sigma[k] = twisting * H[k] + (k % 3 === 0 ? bending * (H[0] + H[3]) : 0);
    return sigma;
  };
  const moments = l2Projection(discontinuous(mesh, 0), law, { shape: [2, 2], quadratureDegree: 0 });
  if (!isMixed) return { deflection: uh, moments };
  return { deflection: new Field(tests, uh.values.slice(0, mesh.vertexCount)), moments: normalMoments(space, moments) };
}
