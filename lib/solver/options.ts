import type { SolveOptions } from "../space/system";

/** How the equations of a problem are integrated. */
export interface AssemblyOptions {
  /** The degree of every quadrature rule. By default constant coefficients are integrated exactly, the rest with 2k + 3. */
  quadratureDegree?: number;
}

/** The options that a solver hands on to the linear solver. */
export const SOLVE_OPTIONS: readonly (keyof SolveOptions)[] = [
  "solver",
  "tolerance",
  "maxIterations",
  "analysis",
  "onSolved",
];
