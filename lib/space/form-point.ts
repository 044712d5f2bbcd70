import { centreOf } from "../mesh/region";
import { describeShape, Evaluator, type Matrix, type Scalar, tensorOf, type Vector } from "../numeric/formula/formula";
import type { CellMap } from "./cell-map";
import { fieldDerivatives } from "./derivatives";
import { Field } from "./field";
import type { Integration } from "./integration";

/** The quadrature point at which a form is being evaluated. Its arrays are reused, so copy any that you keep. */
export interface FormPoint {
  /** The first coordinate. */
  readonly x: number;
  /** The second coordinate; 0 on a line. */
  readonly y: number;
  /** The third coordinate; 0 in the plane. */
  readonly z: number;
  /** On a facet, the unit normal: outward on the boundary, from the first cell to the second inside. */
  readonly normal: Float64Array;
  /** The diameter of the cell or facet. */
  readonly h: number;
  /** The index of the cell; on a facet, of its first cell. */
  readonly cell: number;
  /** On an interior facet, the index of its second cell; elsewhere the same as `cell`. */
  readonly otherCell: number;
  /** The mean of the first cell's vertices, which is the centroid of a simplex or a parallelogram. */
  readonly centre: Float64Array;
  /**
   * A coefficient or a scalar field here. It is evaluated once a point, however many basis functions ask for it. On a
   * facet, `side` asks for the limit from inside that cell, which matters where the coefficient or the field jumps.
   */
  value(f: Scalar | Field, side?: 0 | 1): number;
  /** A vector here, or a matrix by rows. */
  vector(f: Vector | Matrix | Field, side?: 0 | 1): Float64Array;
  /** The gradient of a field here; for a vector or a matrix, that of each component in turn. */
  gradient(f: Field, side?: 0 | 1): Float64Array;
  /** The divergence of a vector field here. */
  divergence(f: Field, side?: 0 | 1): number;
  /** The second derivatives of a scalar field here, by rows. */
  hessian(f: Field, side?: 0 | 1): Float64Array;
}

/** Whether `f` is a function of the quadrature point. One of (x, y) is told from it by its parameters. */
export function readsPoint(f: unknown): boolean {
  return typeof f === "function" && f.length < 2 && !("derivative" in f);
}

/** More coefficients than a form can mean: they are being made anew at every call. */
const MOST_COEFFICIENTS = 64;

/** A limit on a facet is extrapolated from this share of the way to the middle of the cell, and from twice as far. */
const INSET = 1e-6;

/** Stands for the side where a coefficient is read on the facet itself, and a field in the first cell. */
const NO_SIDE = -1;

/** Makes one `T` for each cell map that it is asked about. */
export function perMap<T>(create: (map: CellMap) => T): (map: CellMap) => T {
  const made = new Map<CellMap, T>();
  let lastMap: CellMap | undefined;
  let last: T;
  return (map) => {
    if (map !== lastMap) {
      last = made.get(map) ?? create(map);
      made.set(map, last);
      lastMap = map;
    }
    return last;
  };
}

/** The function that writes to `values` the limits of a coefficient at the present facet, from one of its cells. */
function oneSided(evaluator: Evaluator, rule: Integration, side: number, values: Float64Array): () => void {
  const { count, mesh } = rule;
  const [inside, samples] = [new Float64Array(6 * count), new Float64Array(2 * values.length)];
  return () => {
    const { cell, points } = rule.sides[side];
    for (let i = 0; i < mesh.spaceDim; i++) {
      const middle = centreOf(mesh, cell, i);
      for (let p = i; p < 3 * count; p += 3) {
        inside[p] = points[p] + INSET * (middle - points[p]);
        inside[3 * count + p] = points[p] + 2 * INSET * (middle - points[p]);
      }
    }
    evaluator.evaluate(inside, 2 * count, samples);
    for (let k = 0; k < values.length; k++) values[k] = 2 * samples[k] - samples[values.length + k];
  };
}

/** One coefficient, or a derivative of a field, at all points of the present cell or facet. */
class Coefficient {
  readonly shape: readonly number[];
  readonly values: Float64Array;
  /** The part of `values` at each point. */
  readonly vectors: Float64Array[];
  position: number = -1;
  readonly refresh: () => void;

  constructor(
    readonly source: unknown,
    readonly side: number,
    readonly order: number,
    rule: Integration,
    name: string,
  ) {
    const { count, sides } = rule;
    const tensor = source instanceof Field ? undefined : tensorOf(source, name, sides[0].points);
    this.shape = [...(tensor ?? (source as Field)).shape, ...Array(order).fill(rule.mesh.spaceDim)];
    const size = this.shape.reduce((product, length) => product * length, 1);
    const values = new Float64Array(count * size);
    this.values = values;
    this.vectors = Array.from({ length: count }, (_, q) => values.subarray(q * size, (q + 1) * size));
    if (tensor) {
      const evaluator = new Evaluator(tensor.entries, name);
      const inPlace = (): void => {
        if (!evaluator.constant || this.position < 0) evaluator.evaluate(sides[0].points, count, values);
      };
      const mayJump = side !== NO_SIDE && rule.onFacets && !evaluator.constant;
      this.refresh = mayJump ? oneSided(evaluator, rule, side, values) : inPlace;
      return;
    }
    const operandOn = perMap((map) => fieldDerivatives(source as Field, [order], map));
    this.refresh = () => {
      const operand = operandOn(sides[side === NO_SIDE ? 0 : side]);
      const { values: found, stride, offsets } = operand;
      operand.refresh();
      for (let q = 0, p = 0; q < count; q++)
        for (let k = 0; k < size; k++) values[p++] = found[stride * q + offsets[k]];
    };
  }
}

/** The point `q` of an integration's present cell or facet. */
export class MovingPoint implements FormPoint {
  q: number = 0;
  private readonly coefficients: Coefficient[] = [];
  private diameter: number = 0;
  private diameterAt: number = -1;
  private readonly middle: Float64Array;
  private middleOf: number = -1;

  /** @param names What errors call the coefficients. */
  constructor(
    private readonly rule: Integration,
    private readonly names: Readonly<Record<string, unknown>> = {},
  ) {
    this.middle = new Float64Array(rule.mesh.spaceDim);
  }

  get normal(): Float64Array {
    return this.rule.normals[0][this.q];
  }

  get x(): number {
    return this.rule.sides[0].points[3 * this.q];
  }

  get y(): number {
    return this.rule.sides[0].points[3 * this.q + 1];
  }

  get z(): number {
    return this.rule.sides[0].points[3 * this.q + 2];
  }

  get h(): number {
    if (this.diameterAt !== this.rule.position) {
      this.diameter = this.rule.diameter;
      this.diameterAt = this.rule.position;
    }
    return this.diameter;
  }

  get otherCell(): number {
    return this.rule.sides[this.rule.sideCount - 1].cell;
  }

  get cell(): number {
    return this.rule.sides[0].cell;
  }

  get centre(): Float64Array {
    const { middle, cell } = this;
    if (this.middleOf !== cell) for (let i = 0; i < middle.length; i++) middle[i] = centreOf(this.rule.mesh, cell, i);
    this.middleOf = cell;
    return middle;
  }

  value(f: Scalar | Field, side: number = NO_SIDE): number {
    if (typeof f === "number") return f;
    const { shape, values } = this.current(f, side);
    if (shape.length > 0) throw new Error(`value() takes a scalar, not ${describeShape(shape)}; use vector()`);
    return values[this.q];
  }

  vector(f: Vector | Matrix | Field, side: number = NO_SIDE): Float64Array {
    return this.current(f, side).vectors[this.q];
  }

  gradient(f: Field, side: number = NO_SIDE): Float64Array {
    if (!(f instanceof Field)) throw new TypeError("gradient() takes a Field");
    return this.current(f, side, 1).vectors[this.q];
  }

  divergence(f: Field, side: number = NO_SIDE): number {
    const { spaceDim } = this.rule.mesh;
    if (!(f instanceof Field) || f.shape.length !== 1 || f.components !== spaceDim) {
      throw new TypeError(`divergence() takes a Field that is a vector of ${spaceDim}`);
    }
    const gradient = this.gradient(f, side);
    let trace = 0;
    for (let k = 0; k < gradient.length; k += spaceDim + 1) trace += gradient[k];
    return trace;
  }

  hessian(f: Field, side: number = NO_SIDE): Float64Array {
    if (!(f instanceof Field) || f.shape.length > 0) throw new TypeError("hessian() takes a scalar Field");
    return this.current(f, side, 2).vectors[this.q];
  }

  private current(source: unknown, side: number, order: number = 0): Coefficient {
    const { coefficients, rule } = this;
    let k = 0;
    for (; k < coefficients.length; k++) {
      const known = coefficients[k];
      if (known.source === source && known.side === side && known.order === order) break;
    }
    if (k === coefficients.length) this.add(source, side, order);
    const coefficient = coefficients[k];
    if (coefficient.position !== rule.position) {
      if (side >= rule.sideCount) throw new Error("side 1 exists only on interior facets");
      coefficient.refresh();
      coefficient.position = rule.position;
    }
    return coefficient;
  }

  private add(source: unknown, side: number, order: number): void {
    if (this.coefficients.length === MOST_COEFFICIENTS) {
      throw new Error("the form makes a new function or array at every call; define its coefficients outside it");
    }
    const named = Object.keys(this.names).find((name) => this.names[name] === source);
    const name = named ?? (typeof source === "string" ? `the coefficient "${source}"` : "a coefficient");
    this.coefficients.push(new Coefficient(source, side, order, this.rule, name));
  }
}
