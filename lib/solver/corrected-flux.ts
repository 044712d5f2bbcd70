import { type Matrix, type Scalar, tensorOf } from "../numeric/formula/formula";
import { accurateDegree, assembleVector } from "../space/assemble";
import { broken, raviartThomas } from "../space/dual-spaces";
import { Field } from "../space/field";
import { dot, matrixDot } from "../space/form";
import type { FormPoint } from "../space/form-point";
import { l2Projection } from "../space/l2-projection";
import { discontinuous } from "../space/space";
import { checkProblem } from "./elliptic-forms";
import type { EllipticProblem } from "./problem";

const ELEMENTS = ["Crouzeix-Raviart", "Rannacher-Turek"];

/**
 * The flux a ∇u_h of a Crouzeix-Raviart or Rannacher-Turek solution, corrected on each cell to the field p of RT0 with
 * (p, ∇v) = (a ∇u_h, ∇v) for the element's functions v, and -div p = s, the mean of f - b · ∇u_h - c u_h. Its normal
 * component is continuous if that residual is constant on each cell.
 *
 * @example edgeAverage(correctedFlux(solveElliptic(crouzeixRaviart(mesh), problem), problem))
 */
export function correctedFlux(uh: Field, problem: EllipticProblem): Field {
  if (!(uh instanceof Field && ELEMENTS.includes(uh.space.element.name) && uh.shape.length === 0)) {
    throw new TypeError("a flux is corrected from a solution in crouzeixRaviart(mesh) or rannacherTurek(mesh)");
  }
  const { mesh, space } = uh;
  checkProblem(problem, mesh);
  const { diffusion = 1, convection, reaction = 0, source = 0 } = problem;
  const residual = (at: FormPoint): number =>
    at.value(source) -
    (convection === undefined ? 0 : dot(at.vector(convection), at.gradient(uh))) -
    at.value(reaction) * at.value(uh);
  const s = l2Projection(discontinuous(mesh, 0), residual, { quadratureDegree: accurateDegree(space) });
  const isScalar = tensorOf(diffusion, "the diffusion", space.pointsOf(Int32Array.of(0))).shape.length === 0;
  const diffusive = (at: FormPoint, grad: Float64Array): number =>
    isScalar
      ? at.value(diffusion as Scalar) * dot(at.gradient(uh), grad)
      : matrixDot(at.vector(diffusion as Matrix), at.gradient(uh), grad);
  // By Green's formula, the flow out of a cell through an edge is (p, ∇v) + (div p, v) for that edge's function v.
  const outflows = assembleVector(broken(space), (v, at) => diffusive(at, v.grad) - s.values[at.cell] * v.value);
  const fluxes = broken(raviartThomas(mesh, 0));
  const unitOutflows = assembleVector(fluxes, (q) => q.div, { quadratureDegree: 0 });
  return new Field(
    fluxes,
    outflows.map((flow, p) => flow / unitOutflows[p]),
  );
}
