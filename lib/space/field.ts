import { JET, type ReferencePoint } from "../element/element";
import type { Mesh } from "../mesh/mesh";
import { choose, formatPoint, requireInteger, requireKnownKeys } from "../numeric/checks";
import { describeShape, type Matrix, type Scalar, tensorOf, type Vector } from "../numeric/formula/formula";
import { CellMap } from "./cell-map";
import { fieldDerivatives, refuseSingular } from "./derivatives";
import { parentValues } from "./dual-basis";
import { mapAt } from "./locate";
import { discontinuous, mapReferencePoints, Space } from "./space";
import { SplineSpace } from "./spline-space";
import { type InterpolationOptions, unknownsOf } from "./unknowns";

/** Values at the same reference points of every cell. Point q of cell c has the index `c * referencePoints + q`. */
export interface CellSamples {
  /** The coordinates of each point. */
  readonly points: Float64Array;
  /** The components at each point. */
  readonly values: Float64Array;
}

/** A finite element function: a solution, an interpolant or a recovered gradient. It may be vector or matrix valued. */
export class Field {
  /** Component c at node n is `values[components * n + c]`. A space of fluxes or moments has one value an unknown. */
  readonly values: Float64Array;
  /** The numbers at each point: 1 for a scalar, and the product of `shape` otherwise. */
  readonly components: number;
  private converted?: Field;

  /** The field of a space with these `values`, all of which must be finite. It is scalar unless `shape` says otherwise. */
  constructor(
    /** The space of each component or, for a flux or a moment, of the whole. */
    readonly space: Space,
    values: ArrayLike<number>,
    /** `[]` for a scalar, `[n]` for a vector, `[rows, columns]` for a matrix. */
    readonly shape: readonly number[] = space?.element?.dual?.shape ?? [],
  ) {
    if (!(space instanceof Space)) throw new TypeError("a field is built on a Space, such as lagrange(mesh, 1)");
    this.components = shape.reduce((product, length) => product * length, 1);
    this.values = values instanceof Float64Array ? values : Float64Array.from(values);
    const { dual, name } = space.element;
    if (dual && `${dual.shape}` !== `${shape}`) {
      throw new Error(`a field in ${name} is ${describeShape(dual.shape)}, not ${describeShape(shape)}`);
    }
    const expected = space.dofCount * (dual ? 1 : this.components);
    if (values.length !== expected) {
      throw new Error(
        `${describeShape(shape)} field on ${space.dofCount} nodes has ${expected} values, not ${values.length}`,
      );
    }
    for (let p = 0; p < expected; p++) {
      if (Number.isFinite(this.values[p])) continue;
      const node = Math.floor((p * space.dofCount) / expected);
      throw new Error(`the field is ${values[p]} at node ${node}, ${formatPoint(space.node(node))}; it must be finite`);
    }
  }

  /** The mesh of its space. */
  get mesh(): Mesh {
    return this.space.mesh;
  }

  /** The same function by its values at nodes: the field itself, unless its unknowns are moments or derivatives. */
  get nodal(): Field {
    const { space, values, shape } = this;
    if (space instanceof SplineSpace) {
      this.converted ??= new Field(space.pieces, space.pieceValues(values, this.components), shape);
      return this.converted;
    }
    const parent = space.element.dual?.parent;
    if (!parent) return this;
    this.converted ??= new Field(discontinuous(space.mesh, parent.degree), parentValues(space, values), shape);
    return this.converted;
  }

  /** One component, as a scalar field. Those of a matrix are counted by rows. */
  component(index: number): Field {
    const { space, values, components } = this.space instanceof SplineSpace ? this : this.nodal;
    requireInteger("the component", index, 0, components - 1);
    return new Field(
      space,
      new Float64Array(space.dofCount).map((_, node) => values[components * node + index]),
    );
  }

  /** This field plus `factor` times another of the same space. */
  plus(other: Field, factor: number = 1): Field {
    const describe = ({ shape, space }: Field): string => `${describeShape(shape)} in ${space.element.name}`;
    if (other.mesh !== this.mesh) throw new Error("cannot combine fields on different meshes");
    if (describe(other) !== describe(this)) throw new Error(`cannot combine ${describe(this)} with ${describe(other)}`);
    return new Field(
      this.space,
      this.values.map((value, p) => value + factor * other.values[p]),
      this.shape,
    );
  }

  /** This field less another of the same space. */
  minus(other: Field): Field {
    return this.plus(other, -1);
  }

  /** This field times a number. */
  scaled(factor: number): Field {
    return new Field(
      this.space,
      this.values.map((value) => factor * value),
      this.shape,
    );
  }

  /** The value and the gradient of each component at a point. */
  private jetsAt(point: readonly number[]): number[][] {
    const { cell, reference, duals } = mapAt(this.mesh, point);
    const { space, values } = this.nodal;
    const { element, cellDofs, dofsPerCell } = space;
    const jet = new Float64Array(JET);
    const sums = Array.from({ length: this.components }, () => [0, 0, 0, 0]);
    for (let i = 0; i < dofsPerCell; i++) {
      element.basis(i, reference[0], jet);
      sums.forEach((sum, c) => {
        for (let k = 0; k < 4; k++) sum[k] += values[this.components * cellDofs[dofsPerCell * cell + i] + c] * jet[k];
      });
    }
    return sums.map(([value, a, b, c]) => [
      value,
      ...point.map((_, i) => a * duals[i] + b * duals[3 + i] + c * duals[6 + i]),
    ]);
  }

  /** The value of a scalar field at any point of its mesh. On a facet, the cell of lowest number is read. */
  valueAt(point: readonly number[]): number {
    if (this.shape.length > 0) throw new Error(`this is ${describeShape(this.shape)} field; use vectorAt`);
    return this.jetsAt(point)[0][0];
  }

  /** All components at a point; those of a matrix by rows. */
  vectorAt(point: readonly number[]): number[] {
    return this.jetsAt(point).map(([value]) => value);
  }

  /** The gradient at a point; for a vector field, that of each component in turn. */
  gradientAt(point: readonly number[]): number[] {
    const gradient = this.jetsAt(point).flatMap((jet) => jet.slice(1));
    return gradient.some(Number.isNaN) ? refuseSingular(point) : gradient;
  }

  /** The values or the derivatives of each component, at the same reference points of every cell. */
  sampleCells(
    referencePoints: readonly ReferencePoint[],
    quantity: "value" | "gradient" | "hessian" = "value",
  ): CellSamples {
    const { mesh } = this;
    const map = new CellMap(mesh, referencePoints);
    const operand = fieldDerivatives(this, [choose("quantity", quantity, { value: 0, gradient: 1, hessian: 2 })], map);
    const { stride, offsets } = operand;
    const values = new Float64Array(mesh.cellCount * map.count * offsets.length);
    for (let cell = 0, p = 0; cell < mesh.cellCount; cell++) {
      map.moveTo(cell);
      operand.refresh();
      for (let q = 0; q < map.count; q++)
        for (let k = 0; k < offsets.length; k++) values[p++] = operand.values[stride * q + offsets[k]];
    }
    return { points: mapReferencePoints(mesh, referencePoints), values };
  }
}

/**
 * The canonical interpolant: the field with the same unknowns as `f`, be they values at nodes, means or moments.
 *
 * @example interpolate(lagrange(squareMesh(8), 2), "sin(pi*x) * y")
 */
export function interpolate(space: Space, f: Scalar | Vector | Matrix, options: InterpolationOptions = {}): Field {
  requireKnownKeys("option", options, ["quadratureDegree"]);
  const what = "the function to interpolate";
  const tensor = tensorOf(f, what, space.pointsOf(Int32Array.of(0)));
  return new Field(space, unknownsOf(space, tensor, what, options), space.element.dual?.shape ?? tensor.shape);
}
