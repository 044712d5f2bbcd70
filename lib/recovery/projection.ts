import { l2Projection } from "../space/l2-projection";
import type { Space } from "../space/space";
import { type Recovery, targetOf } from "./recovery";

/** The continuous field that is nearest to the gradient in L2, with the consistent mass matrix. */
export function projectionRecovery(space: Space): Recovery {
  const target = targetOf(space);
  const quadratureDegree = space.mesh.affine ? 2 * target.element.degree - 1 : undefined;
  return {
    target,
    values: (field) => l2Projection(target, (at) => at.gradient(field), { quadratureDegree }).values,
    matrices: () => {
      throw new Error(
        "the L2 projection couples all nodes, so it has no sparse matrix and no stencil; " +
          'apply it with recoverGradient(uh, "l2-projection")',
      );
    },
  };
}
