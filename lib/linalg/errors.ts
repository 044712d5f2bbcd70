/** A linear system that has no solution, or more than one. */
export class SingularMatrixError extends Error {
  override name = "SingularMatrixError";
}
