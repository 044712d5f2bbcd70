import type { Product } from "../../linalg/blocks";
import { requireKnownKeys } from "../../numeric/checks";
import { COORDINATES, constant, substitute } from "../../numeric/formula/expression";
import { formulaOf, type Scalar, type TimeScalar, timeExpression } from "../../numeric/formula/formula";
import { assembleLoad } from "../../space/assemble";
import { Field, interpolate } from "../../space/field";
import type { Space } from "../../space/space";
import type { Forcing } from "../time/system";

/** The source f = `amplitude` · sin(`frequency` t + `phase`), whose load is assembled only once. */
export interface HarmonicSource {
  /** A function of the position alone. */
  amplitude: Scalar | Field;
  /** The angular frequency. */
  frequency: number;
  /** By default 0. */
  phase?: number;
}

/** The equation u_tt - Δu = f. What is left out is 0. */
export interface WaveProblem {
  /** u at t = 0. It is interpolated at the nodes; a field on the same mesh may be of any space. */
  initial?: Scalar | Field;
  /** u_t at t = 0, in the same way. */
  initialVelocity?: Scalar | Field;
  /** f: a harmonic source, or a formula in x, y and t, which is assembled anew at every stage of every step. */
  source?: HarmonicSource | TimeScalar;
  /** u = 0 (`dirichlet`, the default), ∂u/∂n = 0 (`neumann`), or `periodic` on a mesh of equal rectangles. */
  boundary?: "dirichlet" | "neumann" | "periodic";
}

function nodalValues(space: Space, data: Scalar | Field, what: string): Float64Array {
  const field = data instanceof Field ? data : interpolate(space, data);
  if (field.mesh !== space.mesh) throw new Error(`${what} lies on another mesh; build it on that of the space`);
  if (field.shape.length > 0) throw new Error(`${what} must be a scalar, but has ${field.components} components`);
  return field.space === space ? field.values : field.sampleCells(space.element.nodes).values;
}

/** The values of u and then of v at t = 0. */
export function initialState(space: Space, { initial = 0, initialVelocity = 0 }: WaveProblem): Float64Array {
  const state = new Float64Array(2 * space.dofCount);
  state.set(nodalValues(space, initial, "the initial displacement"));
  state.set(nodalValues(space, initialVelocity, "the initial velocity"), space.dofCount);
  return state;
}

/** What the source adds to the rates of u and of v: 0 and M⁻¹ F(t). */
export function forcingOf(
  space: Space,
  { source = 0 }: WaveProblem,
  inverseM: Product,
  degree?: number,
): Forcing | undefined {
  if (source === 0) return undefined;
  const n = space.dofCount;
  if (typeof source !== "object" || source === null) {
    const f = timeExpression(source, "the source");
    const at = (t: number, out: Float64Array): void => {
      const [now] = substitute([f], [...COORDINATES, constant(t)]);
      inverseM(assembleLoad(space, formulaOf(now), { quadratureDegree: degree }), out.subarray(n), 1);
    };
    return { at };
  }
  requireKnownKeys("part of the source", source, ["amplitude", "frequency", "phase"]);
  const { amplitude, frequency, phase = 0 } = source;
  if (!(Number.isFinite(frequency) && Number.isFinite(phase))) {
    throw new RangeError(`the source needs a finite frequency and phase, not ${frequency} and ${phase}`);
  }
  const load = assembleLoad(space, amplitude, { quadratureDegree: degree });
  const [cos, sin] = [Math.sin(phase), Math.cos(phase)].map((weight) => {
    const rate = new Float64Array(2 * n);
    inverseM(load, rate.subarray(n), weight);
    return rate;
  });
  return { frequency, cos, sin };
}
