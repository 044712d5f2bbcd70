import { type MutableFunction, unitFunctions } from "./basis-functions";
import type { BasisFunction, BilinearForm } from "./form";
import type { MovingPoint } from "./form-point";
import type { Integration } from "./integration";

/** Puts the probes on the side, and at the point, of a basis function. */
function place(probes: readonly MutableFunction[], { side, normal, sign, share }: BasisFunction): void {
  for (const probe of probes) {
    probe.side = side;
    probe.normal = normal;
    probe.sign = sign;
    probe.share = share;
  }
}

/**
 * Integrates a form for elements with many basis functions. At a point, a bilinear form is Σ C_rs v_r u_s over the parts
 * r, s of v and u. So it is called for each pair of parts, and not for each pair of functions.
 */
export class JetForm {
  private readonly parts: number;
  private readonly trials: MutableFunction[];
  private readonly tests: MutableFunction[];
  private readonly C: Float64Array = new Float64Array(16);
  /** For each function in turn, four numbers at each point: v_r, and the weight times Σ C_rs u_s. */
  private readonly testJets: Float64Array;
  private readonly fluxes: Float64Array;

  constructor(
    private readonly form: BilinearForm,
    private readonly rule: Integration,
    private readonly at: MovingPoint,
    private readonly height: number,
    private readonly width: number,
  ) {
    const { spaceDim } = rule.mesh;
    this.parts = 1 + spaceDim;
    [this.trials, this.tests] = [unitFunctions(spaceDim), unitFunctions(spaceDim)];
    this.testJets = new Float64Array(4 * rule.count * height);
    this.fluxes = new Float64Array(4 * rule.count * width);
  }

  /** Reads the form between these functions of the present cell or facet. `symmetric` says that C is. */
  prepare(us: readonly BasisFunction[], vs: readonly BasisFunction[], symmetric: boolean): void {
    const { form, at, parts, trials, tests, C, testJets, fluxes, height, width } = this;
    const { count, weights } = this.rule;
    for (let q = 0; q < count; q++) {
      at.q = q;
      place(trials, us[q * width]);
      place(tests, vs[q * height]);
      for (let r = 0; r < parts; r++) {
        for (let s = 0; s < (symmetric ? r + 1 : parts); s++) {
          C[4 * r + s] = weights[q] * form(trials[s], tests[r], at);
          if (symmetric) C[4 * s + r] = C[4 * r + s];
        }
      }
      for (let i = 0; i < height; i++) {
        const { value, grad } = vs[q * height + i];
        const p = 4 * (count * i + q);
        testJets[p] = value;
        for (let r = 1; r < parts; r++) testJets[p + r] = grad[r - 1];
      }
      for (let j = 0; j < width; j++) {
        const { value, grad } = us[q * width + j];
        const x = grad[0];
        const y = parts > 2 ? grad[1] : 0;
        const z = parts > 3 ? grad[2] : 0;
        for (let p = 4 * (count * j + q), c = 0; c < 4 * parts; c += 4) {
          fluxes[p++] = C[c] * value + C[c + 1] * x + C[c + 2] * y + C[c + 3] * z;
        }
      }
    }
  }

  /** The integral of the form with test function i and trial function j. */
  entry(i: number, j: number): number {
    const { testJets: v, fluxes: u } = this;
    const length = 4 * this.rule.count;
    let sum = 0;
    for (let a = length * i, b = length * j, end = a + length; a < end; a += 4, b += 4) {
      sum += v[a] * u[b] + v[a + 1] * u[b + 1] + (v[a + 2] * u[b + 2] + v[a + 3] * u[b + 3]);
    }
    return sum;
  }
}
