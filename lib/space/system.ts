import { type LinearSolverOptions, linearSolverOptions, solveLinear } from "../linalg/solve";
import { SparseMatrix, sortEntries } from "../linalg/sparse";
import { vertexWeights } from "../mesh/reference-cell";
import { type DirichletData, fixedValues } from "./dirichlet";
import { Elimination } from "./elimination";
import { Field } from "./field";
import { FloatingConstant } from "./floating";
import type { Space } from "./space";
import { SplineSpace } from "./spline-space";

/** The settings of the linear solver that a finite element solve passes on. */
export type SolveOptions = Omit<LinearSolverOptions, "coordinates" | "initial" | "symmetric" | "coarseSpace">;

/** What `solveSystem` knows of a system beyond its matrix and its load. */
export interface SystemOptions {
  /** The values on the boundary, or on parts of it; by default none. */
  dirichlet?: DirichletData;
  /** The mean of the solution, for a symmetric matrix whose null space is the constants. */
  mean?: number;
  /** A promise that the matrix is symmetric, which saves the solver the check. */
  symmetric?: boolean;
}

/** The hat functions of the free vertices at the free nodes: multigrid's first coarse level for a higher degree. */
function hatFunctions(space: Space, free: Int32Array): SparseMatrix | undefined {
  const { mesh, cellDofs, dofsPerCell, element } = space;
  if (cellDofs === mesh.cells || element.shared.vertex !== 1) return undefined;
  const corners = mesh.cell.vertexCount;
  const weights = Float64Array.from(element.nodes.flatMap((node) => vertexWeights(mesh.cell, node)));
  // The vertices are the first unknowns, so they are also the first free ones.
  const column = new Int32Array(mesh.vertexCount).fill(-1);
  let columns = 0;
  for (; free[columns] < mesh.vertexCount; columns++) column[free[columns]] = columns;
  if (columns === 0) return undefined;
  const { start, items } = space.dofCells;
  const rowStart = new Int32Array(free.length + 1);
  const [columnIndex, values] = [new Int32Array(corners * free.length), new Float64Array(corners * free.length)];
  let size = 0;
  for (let row = 0; row < free.length; row++) {
    const cell = items[start[free[row]]];
    let i = 0;
    while (cellDofs[dofsPerCell * cell + i] !== free[row]) i++;
    for (let l = 0; l < corners; l++) {
      columnIndex[size] = column[mesh.cells[corners * cell + l]];
      values[size] = weights[corners * i + l];
      if (columnIndex[size] >= 0 && values[size] > 1e-12) size++;
    }
    sortEntries(columnIndex, values, rowStart[row], size);
    rowStart[row + 1] = size;
  }
  return new SparseMatrix(free.length, columns, rowStart, columnIndex.subarray(0, size), values.subarray(0, size));
}

/** The equations A u = b of a space, with the unknowns on the Dirichlet boundary eliminated. */
export class LinearSystem {
  /** The matrix of the free unknowns. */
  readonly matrix: SparseMatrix;
  /** The load of the free unknowns, less what the boundary values contribute. */
  readonly load: Float64Array;
  /** The unknown of the space that each row stands for. */
  readonly free: Int32Array;
  private readonly elimination: Elimination;
  private readonly symmetric?: boolean;
  private readonly floating?: FloatingConstant;

  /** @internal */
  constructor(
    /** The space of the solution. */
    readonly space: Space,
    matrix: SparseMatrix,
    load: ArrayLike<number>,
    { dirichlet, symmetric, mean }: SystemOptions = {},
  ) {
    const n = space.dofCount;
    if (matrix.rows !== n || matrix.columns !== n || load.length !== n) {
      throw new Error(
        `the space has ${n} unknowns, but the matrix is ${matrix.rows} by ${matrix.columns} and the load has ` +
          `${load.length} entries; assemble both on this space`,
      );
    }
    const { fixed, values } = fixedValues(space, dirichlet);
    if (mean !== undefined) {
      if (fixed.includes(1))
        throw new Error("the Dirichlet condition already fixes the solution, so leave out its mean");
      this.floating = new FloatingConstant(space, mean);
      load = this.floating.compatible(load);
      fixed[0] = 1;
    }
    this.elimination = new Elimination(space, fixed, values);
    this.free = this.elimination.free;
    this.load = this.elimination.pick(load);
    this.matrix = this.elimination.reduce(matrix, this.load);
    this.symmetric = symmetric;
  }

  /** The solution, with its boundary values. */
  solve(options: SolveOptions = {}): Field {
    const { free, space, symmetric, elimination } = this;
    // Multigrid takes the constant to have equal unknowns, and those of a spline include derivatives.
    const solver = space instanceof SplineSpace && options.solver !== "amg" ? "direct" : options.solver;
    const isNodal = !space.element.dual && !(space instanceof SplineSpace);
    const coarseSpace = solver !== "direct" && isNodal ? hatFunctions(space, free) : undefined;
    const solution = solveLinear(this.matrix, this.load, {
      ...linearSolverOptions(options),
      solver,
      symmetric,
      coarseSpace,
      coordinates: elimination.coordinates(),
    });
    const values = elimination.complete(solution);
    this.floating?.shift(values);
    return new Field(space, values);
  }
}

/**
 * The field u with A u = b at the free nodes and the given values on the Dirichlet boundary.
 *
 * @example solveSystem(space, assembleMatrix(space, (u, v) => dot(u.grad, v.grad)), assembleLoad(space, 1), { dirichlet: 0 })
 */
export function solveSystem(
  space: Space,
  matrix: SparseMatrix,
  load: ArrayLike<number>,
  options: SystemOptions & SolveOptions = {},
): Field {
  const { dirichlet, symmetric, mean, ...solverOptions } = options;
  return new LinearSystem(space, matrix, load, { dirichlet, symmetric, mean }).solve(solverOptions);
}
