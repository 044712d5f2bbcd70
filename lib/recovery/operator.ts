import type { SparseMatrix } from "../linalg/sparse";
import { choose, formatPoint, requireKnownKeys } from "../numeric/checks";
import { Field } from "../space/field";
import { PhtSpace } from "../space/pht-splines";
import { Space } from "../space/space";
import { averageRecovery } from "./average";
import { patchInterpolationRecovery } from "./patch-interpolation";
import { type PprOptions, ppprRecovery, ppr, pprRecovery } from "./ppr";
import { projectionRecovery } from "./projection";
import { applyRecovery, type Recovery } from "./recovery";
import { Stencil, type StencilOptions } from "./stencil";
import { type ZzOptions, zzRecovery } from "./zz";

/** The options of each method of recovery, by its name. Only the methods that fit have any. */
export interface RecoveryOptions {
  /** Polynomial preserving recovery. */
  ppr: PprOptions;
  /** Its parametric form, for surfaces. */
  pppr: PprOptions;
  /** Zienkiewicz-Zhu patch recovery. */
  zz: ZzOptions;
  /** The plain mean of the cells' gradients. */
  "simple-average": Record<string, never>;
  /** Their mean by area or volume. */
  "weighted-average": Record<string, never>;
  /** The continuous field nearest to the gradient in L2. */
  "l2-projection": Record<string, never>;
  /** Interpolation at the Gauss points of four rectangles. */
  "patch-interpolation": Record<string, never>;
}

/** The name of a method that recovers a gradient. */
export type RecoveryMethod = keyof RecoveryOptions;

function withoutOptions(build: (space: Space) => Recovery): (space: Space, options: object) => Recovery {
  return (space, options) => {
    requireKnownKeys("option", options, []);
    return build(space);
  };
}

const METHODS: { [M in RecoveryMethod]: (space: Space, options: RecoveryOptions[M]) => Recovery } = {
  ppr: pprRecovery,
  pppr: ppprRecovery,
  zz: zzRecovery,
  "simple-average": withoutOptions((space) => averageRecovery(space, "equal")),
  "weighted-average": withoutOptions((space) => averageRecovery(space, "measure")),
  "l2-projection": withoutOptions(projectionRecovery),
  "patch-interpolation": withoutOptions(patchInterpolationRecovery),
};

/** The names of the methods of recovery. */
export const RECOVERY_METHODS = Object.keys(METHODS) as readonly RecoveryMethod[];

function builder(method: RecoveryMethod | undefined, options: object = {}): (space: Space) => Recovery {
  const methods = METHODS as Record<string, (space: Space, options: object) => Recovery>;
  return (space) => {
    const name = method ?? (space.mesh.dim < space.mesh.spaceDim ? "pppr" : "ppr");
    return choose("recovery", name, methods)(space, options);
  };
}

/**
 * The gradient of a field, recovered by the method of that name: by default PPR, and on a surface PPPR.
 *
 * @example recoverGradient(uh, "zz", { boundary: "merge" })
 */
export function recoverGradient<M extends RecoveryMethod = "ppr">(
  field: Field,
  method?: M,
  options?: RecoveryOptions[M],
): Field {
  if (field?.space instanceof PhtSpace && (method ?? "ppr") === "ppr") return ppr(field, options);
  return applyRecovery(field, builder(method, options));
}

/** A recovery as sparse matrices. It is cheap to apply again, and each of its rows is a difference stencil. */
export class RecoveryOperator {
  /** @internal */
  constructor(
    /** The space of the fields that it takes. */
    readonly space: Space,
    /** The space of each component of the gradient. */
    readonly target: Space,
    /** One an axis: row n gives that derivative at node n of `target` from the unknowns of `space`. */
    readonly matrices: readonly SparseMatrix[],
  ) {}

  /** The recovered gradient of a field of the operator's space. */
  apply(field: Field): Field {
    const { space, target, matrices } = this;
    if (field.mesh !== space.mesh || field.space.element.name !== space.element.name) {
      throw new Error(
        `this operator was built for ${space.element.name} on its own mesh; build another for this field`,
      );
    }
    const width = field.components * matrices.length;
    const values = new Float64Array(width * target.dofCount);
    for (let k = 0; k < width; k++) {
      const derivative = matrices[k % matrices.length].apply(field.component(Math.floor(k / matrices.length)).values);
      for (let node = 0; node < derivative.length; node++) values[width * node + k] = derivative[node];
    }
    return new Field(target, values, [...field.shape, matrices.length]);
  }

  /** The stencil at a node, given by its index or its coordinates. */
  stencil(at: number | readonly number[], options: StencilOptions = {}): Stencil {
    requireKnownKeys("option", options, ["axis", "h"]);
    const { target } = this;
    const node = typeof at === "number" ? at : target.nearestNode(at);
    const centre = target.node(node);
    const size = target.mesh.cellDiameter(target.dofCells.items[target.dofCells.start[node]]);
    if (typeof at !== "number" && Math.hypot(...centre.map((c, i) => c - at[i])) > 1e-6 * size) {
      throw new Error(`there is no node at ${formatPoint(at)}; the nearest is at ${formatPoint(centre)}`);
    }
    const axes = Object.fromEntries(this.matrices.map((matrix, i) => ["xyz"[i], matrix]));
    const { rowStart, columnIndex, values } = choose("axis", options.axis ?? "x", axes);
    const [from, to] = [rowStart[node], rowStart[node + 1]];
    return new Stencil(this.space, centre, columnIndex.subarray(from, to), values.subarray(from, to), options);
  }
}

/**
 * The recovery of that name on a space, as sparse matrices: by default PPR, and on a surface PPPR.
 *
 * @example recoveryOperator(lagrange(squareMesh(8), 1), "zz").stencil([0.5, 0.5])
 */
export function recoveryOperator<M extends RecoveryMethod = "ppr">(
  space: Space,
  method?: M,
  options?: RecoveryOptions[M],
): RecoveryOperator {
  if (!(space instanceof Space)) throw new TypeError("a recovery operator is built on a Space, such as uh.space");
  if (space instanceof PhtSpace) {
    throw new Error(
      "PPR for PHT-splines has no matrix form; apply ppr to a field, or see its samples with splinePatch",
    );
  }
  const recovery = builder(method, options)(space);
  return new RecoveryOperator(space, recovery.target, recovery.matrices());
}
