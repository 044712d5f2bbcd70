import { describeShape, Evaluator, type Matrix, type Scalar, tensorOf, type Vector } from "../numeric/formula/formula";
import { BasisValues } from "./basis-values";
import type { CellMap } from "./cell-map";
import { Field } from "./field";
import type { Integration } from "./integration";

/** The quadrature point at which a form is being evaluated. Its arrays are reused, so copy any that you keep. */
export interface FormPoint {
  readonly x: number;
  readonly y: number;
  readonly z: number;
  /** On a facet, the unit normal: outward on the boundary, from the first cell to the second inside. */
  readonly normal: Float64Array;
  /** The diameter of the cell or facet. */
  readonly h: number;
  /** The index of the cell; on a facet, of its first cell. */
  readonly cell: number;
  /**
   * A coefficient or a scalar field here. It is evaluated once a point, however many basis functions ask for it. On a
   * facet, `side` asks for the limit from inside that cell, which matters where the coefficient or the field jumps.
   */
  value(f: Scalar | Field, side?: 0 | 1): number;
  /** A vector here, or a matrix by rows. */
  vector(f: Vector | Matrix | Field, side?: 0 | 1): Float64Array;
  /** The gradient of a scalar field here. */
  gradient(f: Field, side?: 0 | 1): Float64Array;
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
  const { cells, spaceDim } = mesh;
  const corners = mesh.cell.vertexCount;
  const [inside, samples] = [new Float64Array(6 * count), new Float64Array(2 * values.length)];
  return () => {
    const { cell, points } = rule.sides[side];
    for (let i = 0; i < spaceDim; i++) {
      let middle = 0;
      for (let l = 0; l < corners; l++) middle += mesh.points[spaceDim * cells[corners * cell + l] + i] / corners;
      for (let p = i; p < 3 * count; p += 3) {
        inside[p] = points[p] + INSET * (middle - points[p]);
        inside[3 * count + p] = points[p] + 2 * INSET * (middle - points[p]);
      }
    }
    evaluator.evaluate(inside, 2 * count, samples);
    for (let k = 0; k < values.length; k++) values[k] = 2 * samples[k] - samples[values.length + k];
  };
}

/** One coefficient at all points of the present cell or facet. */
class Coefficient {
  readonly shape: readonly number[];
  readonly values: Float64Array;
  /** The part of `values` at each point. */
  readonly vectors: Float64Array[];
  /** For a field, the gradient of its first component at each point. */
  readonly gradients: Float64Array[] = [];
  position: number = -1;
  readonly refresh: () => void;

  constructor(
    readonly source: unknown,
    readonly side: number,
    rule: Integration,
    name: string,
  ) {
    const { count, sides } = rule;
    const tensor = source instanceof Field ? undefined : tensorOf(source, name, sides[0].points);
    this.shape = (tensor ?? (source as Field)).shape;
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
    const field = (source as Field).nodal;
    const jets = new Float64Array(4 * count * size);
    const basisOn = perMap((map) => new BasisValues(field.space, map));
    this.gradients = this.vectors.map((_, q) => jets.subarray(4 * q * size + 1, 4 * q * size + 1 + rule.mesh.spaceDim));
    this.refresh = () => {
      basisOn(sides[side === NO_SIDE ? 0 : side]).evaluate(field.values, size, jets);
      for (let k = 0; k < values.length; k++) values[k] = jets[4 * k];
    };
  }
}

/** The point `q` of an integration's present cell or facet. */
export class MovingPoint implements FormPoint {
  q: number = 0;
  private readonly coefficients: Coefficient[] = [];
  private diameter: number = 0;
  private diameterAt: number = -1;

  /** @param names What errors call the coefficients. */
  constructor(
    private readonly rule: Integration,
    private readonly names: Readonly<Record<string, unknown>> = {},
  ) {}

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

  get cell(): number {
    return this.rule.sides[0].cell;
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
    if (!(f instanceof Field) || f.shape.length > 0) throw new TypeError("gradient() takes a scalar Field");
    return this.current(f, side).gradients[this.q];
  }

  private current(source: unknown, side: number): Coefficient {
    const { coefficients, rule } = this;
    let k = 0;
    while (k < coefficients.length && (coefficients[k].source !== source || coefficients[k].side !== side)) k++;
    if (k === coefficients.length) this.add(source, side);
    const coefficient = coefficients[k];
    if (coefficient.position !== rule.position) {
      if (side >= rule.sideCount) throw new Error("side 1 exists only on interior facets");
      coefficient.refresh();
      coefficient.position = rule.position;
    }
    return coefficient;
  }

  private add(source: unknown, side: number): void {
    if (this.coefficients.length === MOST_COEFFICIENTS) {
      throw new Error("the form makes a new function or array at every call; define its coefficients outside it");
    }
    const named = Object.keys(this.names).find((name) => this.names[name] === source);
    const name = named ?? (typeof source === "string" ? `the coefficient "${source}"` : "a coefficient");
    this.coefficients.push(new Coefficient(source, side, this.rule, name));
  }
}
