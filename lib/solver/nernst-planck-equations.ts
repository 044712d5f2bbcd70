import { SparseMatrix } from "../linalg/sparse";
import type { Rows } from "../mesh/mesh";
import { connectedCells } from "../mesh/region";
import { indicesWhere } from "../mesh/topology";
import { formatPoint, requireKnownKeys } from "../numeric/checks";
import type { Scalar } from "../numeric/formula/formula";
import { assembleLoad, assembleMatrix } from "../space/assemble";
import { type DirichletData, dirichletConditions } from "../space/dirichlet";
import { Field } from "../space/field";
import { pointLoad } from "../space/point-load";
import { type LoadSolver, RepeatedSolver } from "../space/repeated-solver";
import type { Space } from "../space/space";
import type { Subdomain } from "../space/subdomain";
import type { SolveOptions } from "../space/system";
import { type Carrier, cellMeans, DriftDiffusion, stiffnessMatrix } from "./drift-diffusion";

/** One kind of ion: -div(D (α(c) ∇c + q c ∇u)) = f. */
export interface Species extends Carrier {
  /** f; by default 0. */
  source?: Scalar | Field;
  /** The concentration in the baths. Without a `where`, it holds wherever the solvent reaches the mesh's boundary. */
  dirichlet: DirichletData;
}

/** -div(ε ∇u) = f + Σ Q_j δ(x - x_j) + κ Σ q c, with one equation for each species. The unit of u is kT/e. */
export interface NernstPlanckProblem {
  /** The kinds of ion; at least one. */
  species: readonly Species[];
  /** The potential on the boundary, or on parts of it. The rest is insulating. */
  dirichlet: DirichletData;
  /** ε, which counts by its mean over each cell; by default 1. */
  permittivity?: Scalar | Field;
  /** f, the density of fixed charge; by default 0. */
  source?: Scalar | Field;
  /** The points x_j and their charges Q_j, as `readPqr` gives them. */
  pointCharges?: { points: Rows; charges: ArrayLike<number> };
  /** κ, which turns a concentration into a density of charge; by default 1. */
  coupling?: number;
  /** Where the ions are; by default everywhere. They do not cross its interface. */
  solvent?: Subdomain;
}

function loadOf(space: Space, source: Scalar | Field | undefined): Float64Array {
  return source === undefined || source === 0 ? new Float64Array(space.dofCount) : assembleLoad(space, source);
}

/** The linear elements of the solvent, and their mass matrix. */
export class Solvent {
  readonly mass: SparseMatrix;

  constructor(
    readonly space: Space,
    readonly part: Subdomain | undefined,
  ) {
    this.mass = massMatrix(space);
  }

  /** Data on the solvent. A field may be given on the whole mesh. */
  restrict<Data>(data: Data): Data | Field {
    return data instanceof Field && data.mesh === this.part?.parent ? this.part.restrict(data) : data;
  }

  /** Adds `factor` times a vector of the solvent's nodes to one of all nodes. */
  addTo(whole: Float64Array, vector: Float64Array, factor: number): void {
    const vertices = this.part?.vertices;
    for (let i = 0; i < vector.length; i++) whole[vertices ? vertices[i] : i] += factor * vector[i];
  }
}

export function massMatrix(space: Space): SparseMatrix {
  return assembleMatrix(space, (u, v) => u.value * v.value, { symmetric: true, uniform: true });
}

/** The equation of one species. */
export class SpeciesEquation {
  readonly charge: number;
  readonly carrier: DriftDiffusion;
  private readonly space: Space;
  private readonly load: Float64Array;
  private readonly solver: RepeatedSolver;

  constructor(solvent: Solvent, species: Species, name: string, options: SolveOptions) {
    requireKnownKeys("part of a species", species, ["charge", "diffusion", "nonlinearity", "source", "dirichlet"]);
    this.space = solvent.space;
    this.charge = species.charge;
    this.carrier = new DriftDiffusion(this.space, { ...species, diffusion: solvent.restrict(species.diffusion) }, name);
    this.load = loadOf(this.space, solvent.restrict(species.source));
    const outer = solvent.part?.outerFacets;
    const baths = dirichletConditions(species.dirichlet).flatMap(({ value, where = outer }) =>
      where === outer && outer?.length === 0 ? [] : { value, where },
    );
    this.solver = new RepeatedSolver(this.space, baths, options);
    this.requireBath(name);
  }

  /** The concentration without drift or source. */
  atRest(): Field {
    const { space, solver } = this;
    const given = solver.boundaryValues.filter((_, node) => solver.fixed[node] === 1);
    const zeros = new Float64Array(space.dofCount);
    if (given.every((value) => value === given[0])) return new Field(space, zeros.fill(given[0]));
    return solver.solve(this.carrier.stiffness, zeros);
  }

  solve(matrix: SparseMatrix, last: Field): Field {
    return this.solver.solve(matrix, this.load, last);
  }

  /** In a pocket that no bath feeds, nothing says how many ions there are. */
  private requireBath(name: string): void {
    const { mesh } = this.space;
    const { fixed } = this.solver;
    if (!fixed.includes(1)) throw new Error(`nothing fixes the concentration of ${name}; give it \`dirichlet\` data`);
    const corners = mesh.cell.vertexCount;
    const fed = indicesWhere(mesh.cells.length, (p) => fixed[mesh.cells[p]] === 1).map((p) => Math.floor(p / corners));
    const reached = connectedCells(mesh, fed);
    if (reached.length === mesh.cellCount) return;
    let cell = 0;
    while (reached[cell] === cell) cell++;
    throw new Error(
      `${mesh.cellCount - reached.length} cells, one of them at ${formatPoint(mesh.vertex(mesh.cells[corners * cell]))}, ` +
        `are cut off from the Dirichlet boundary of ${name}; leave them out of the solvent with connectedCells`,
    );
  }
}

/** Poisson's equation for the potential, given the concentrations. */
export class PotentialEquation {
  private readonly coupling: number;
  private readonly charges: readonly number[];
  private readonly stiffness: SparseMatrix;
  private readonly fixedLoad: Float64Array;
  private readonly solver: RepeatedSolver;
  private factored?: LoadSolver;

  constructor(
    private readonly space: Space,
    private readonly solvent: Solvent,
    { species, dirichlet, permittivity = 1, source, pointCharges, coupling = 1 }: NernstPlanckProblem,
    options: SolveOptions,
  ) {
    if (!(coupling >= 0 && coupling < Infinity))
      throw new RangeError(`the coupling must be 0 or more, not ${coupling}`);
    this.coupling = coupling;
    this.charges = species.map(({ charge }) => charge);
    this.solver = new RepeatedSolver(space, dirichlet, { ...options, symmetric: true });
    if (!this.solver.fixed.includes(1))
      throw new Error("nothing fixes the potential; give the problem `dirichlet` data");
    this.stiffness = stiffnessMatrix(space, cellMeans(space.mesh, permittivity, "the permittivity"));
    const points = pointCharges && pointLoad(space, pointCharges.points, pointCharges.charges);
    this.fixedLoad = loadOf(space, source).map((entry, node) => entry + (points?.[node] ?? 0));
  }

  /** The potential without any charge. */
  uncharged(): Field {
    const zeros = new Float64Array(this.space.dofCount);
    const isGrounded = this.solver.boundaryValues.every((value) => value === 0);
    return isGrounded ? new Field(this.space, zeros) : this.solver.solve(this.stiffness, zeros);
  }

  solve(concentrations: readonly Field[], last: Field): Field {
    this.factored ??= this.solver.factorize(this.stiffness);
    return this.factored(this.load(concentrations), last);
  }

  /**
   * Adds H (u - u_last) to the left, with the lumped H = κ Σ q² |c|. That is how the ions' charge would answer the step
   * if they kept to Boltzmann's law, and it vanishes with the step.
   */
  solveStabilized(concentrations: readonly Field[], last: Field): Field {
    const { solvent, coupling } = this;
    const H = new Float64Array(this.space.dofCount);
    concentrations.forEach(({ values }, i) => {
      solvent.addTo(H, solvent.mass.apply(values.map(Math.abs)), coupling * this.charges[i] ** 2);
    });
    const load = this.load(concentrations).map((entry, node) => entry + H[node] * last.values[node]);
    return this.solver.solve(this.stiffness.plus(SparseMatrix.fromDiagonal(H)), load, last);
  }

  private load(concentrations: readonly Field[]): Float64Array {
    const { solvent, coupling } = this;
    const load = this.fixedLoad.slice();
    concentrations.forEach(({ values }, i) => {
      solvent.addTo(load, solvent.mass.apply(values), coupling * this.charges[i]);
    });
    return load;
  }
}
