/** A linear system that has no solution, or more than one. */
export class SingularMatrixError extends Error {
  override name = "SingularMatrixError";
}

/** A solve that failed or stalled before it reached its tolerance. */
export class ConvergenceError extends Error {
  override name = "ConvergenceError";
}

/** The error for a matrix that is singular for the reason given. */
export function singularAt(cause: string): SingularMatrixError {
  return new SingularMatrixError(
    `the matrix is singular: ${cause}; look for a missing boundary condition or constraint, a coefficient that ` +
      "vanishes, or an equation given twice",
  );
}

/** The error for a matrix that takes a constant on the part of the mesh round `unknown` to zero. */
export function singularUpToConstant(unknown: number): SingularMatrixError {
  return new SingularMatrixError(
    `the matrix is singular: a constant can be added to unknown ${unknown} and those joined to it, as in a pure ` +
      "Neumann problem; give Dirichlet or Robin data on each piece of the domain, add a reaction term, or fix one " +
      "value or the mean",
  );
}
