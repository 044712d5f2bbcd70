import { BasisValues } from "./basis-values";
import type { CellMap } from "./cell-map";
import { DualValues } from "./dual-values";
import type { BasisFunction } from "./form";
import { HessianValues } from "./hessians";
import type { Integration } from "./integration";
import type { Space } from "./space";

export type MutableFunction = { -readonly [Key in keyof BasisFunction]: BasisFunction[Key] };

const PARTS = ["value", "grad", "hessian", "vector", "div"] as const;

/** A form has read a part that the functions of its space do not have. */
export class LackingPartError extends TypeError {
  constructor(
    readonly part: string,
    own: readonly string[],
  ) {
    super(
      `the form reads .${part}, but the functions of this space have only ${own.map((name) => `.${name}`).join(", ")}`,
    );
  }
}

/** Stands behind a basis function's own parts, so that a form that reads another gets an error and not a NaN. */
const LACKING: object = Object.defineProperties(
  {},
  Object.fromEntries(
    PARTS.map((part) => [
      part,
      {
        get(this: object): never {
          throw new LackingPartError(
            part,
            PARTS.filter((name) => Object.hasOwn(this, name)),
          );
        },
      },
    ]),
  ),
);

function withParts(parts: object, side: 0 | 1, normal: Float64Array): MutableFunction {
  return {
    __proto__: LACKING,
    ...parts,
    side,
    normal,
    sign: side === 0 ? 1 : -1,
    share: 1,
  } as unknown as MutableFunction;
}

/** The scalar functions with one part equal to 1 and the others 0. Part 0 is the value, and 1 + i the derivative along axis i. */
export function unitFunctions(spaceDim: number): MutableFunction[] {
  const zero = new Float64Array(spaceDim);
  return Array.from({ length: 1 + spaceDim }, (_, part) =>
    withParts({ value: +(part === 0), grad: zero.map((_, i) => +(part === 1 + i)) }, 0, zero),
  );
}

/** The basis functions that a form is given, at every point of a cell map. */
export class BasisFunctions {
  /** Function i at point q has the index `q * dofsPerCell + i`. */
  private readonly all: MutableFunction[];
  /** The same numbers in flat arrays, unless the element is dual: the value at `4 * index`, the gradient from `3 * index`. */
  readonly table: Float64Array = new Float64Array(0);
  readonly gradients: Float64Array = new Float64Array(0);
  private readonly refresh: () => void;
  private position: number = -1;

  /** @param map One of the rule's present maps, which always serves the same side. */
  constructor(
    private readonly space: Space,
    map: CellMap,
    private readonly rule: Integration,
  ) {
    const side = map === rule.sides[0] ? 0 : 1;
    const { dofsPerCell, element, mesh } = space;
    const complete = (parts: object, k: number): MutableFunction =>
      withParts(parts, side, rule.normals[side][Math.floor(k / dofsPerCell)]);
    if (element.dual) {
      const values = new DualValues(space, map);
      this.all = values.parts.map(complete);
      this.refresh = () => values.refresh(this.all);
      return;
    }
    const basis = new BasisValues(space, map);
    const gradients = new Float64Array(3 * map.count * dofsPerCell);
    [this.table, this.gradients] = [basis.table, gradients];
    this.all = Array.from({ length: map.count * dofsPerCell }, (_, k) =>
      complete({ value: basis.table[4 * k], grad: gradients.subarray(3 * k, 3 * k + mesh.spaceDim) }, k),
    );
    this.refresh = () => basis.gradients(gradients);
    if (!element.hessians) return;
    const [second, hessians] = [new HessianValues(space, map), new Float64Array(9 * this.all.length)];
    this.all.forEach((u, k) => {
      Object.defineProperty(u, "hessian", { value: hessians.subarray(9 * k, 9 * k + mesh.spaceDim ** 2) });
    });
    this.refresh = () => {
      basis.gradients(gradients);
      second.ofBasis(hessians);
    };
  }

  /** The functions at the present cell or facet. */
  current(): BasisFunction[] {
    const { all, rule } = this;
    if (this.position === rule.position) return all;
    this.position = rule.position;
    this.refresh();
    if (rule.mesh.curved && rule.onFacets) this.shareUnequally();
    else if (all[0].share * rule.sideCount !== 1) for (const u of all) u.share = 1 / rule.sideCount;
    return all;
  }

  private shareUnequally(): void {
    const { all, rule } = this;
    for (let q = 0, k = 0; q < rule.count; q++) {
      const share = rule.sideCount === 1 ? 1 : all[0].side === 0 ? rule.shares[q] : 1 - rule.shares[q];
      for (let i = 0; i < this.space.dofsPerCell; i++) all[k++].share = share;
    }
  }
}
