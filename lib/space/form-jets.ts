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
  /** The weight of point q times C_rs there, at `16 * q + 4 * r + s`. */
  private readonly C: Float64Array;
  /** v_r and Σ C_rs u_s for each row of C that is not zero. There are `terms` of them, in a `room` for each function. */
  private readonly testJets: Float64Array;
  private readonly fluxes: Float64Array;
  private readonly room: number;
  private terms: number = 0;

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
    this.C = new Float64Array(16 * rule.count);
    this.room = this.parts * rule.count;
    this.testJets = new Float64Array(this.room * height);
    this.fluxes = new Float64Array(this.room * width);
  }

  /** Reads the form between these functions of the present cell or facet. `symmetric` says that C is. */
  prepare(us: readonly BasisFunction[], vs: readonly BasisFunction[], symmetric: boolean): void {
    const { C, parts, testJets, fluxes, height, width, room } = this;
    this.readCoefficients(us, vs, symmetric);
    let terms = 0;
    for (let q = 0; q < this.rule.count; q++) {
      for (let r = 0; r < parts; r++) {
        const c = 16 * q + 4 * r;
        if (C[c] === 0 && C[c + 1] === 0 && C[c + 2] === 0 && C[c + 3] === 0) continue;
        for (let i = 0; i < height; i++) {
          const v = vs[q * height + i];
          testJets[room * i + terms] = r === 0 ? v.value : v.grad[r - 1];
        }
        for (let j = 0; j < width; j++) {
          const { value, grad } = us[q * width + j];
          let flux = C[c] * value + C[c + 1] * grad[0];
          if (parts > 2) flux += C[c + 2] * grad[1];
          if (parts > 3) flux += C[c + 3] * grad[2];
          fluxes[room * j + terms] = flux;
        }
        terms++;
      }
    }
    this.terms = terms;
  }

  private readCoefficients(us: readonly BasisFunction[], vs: readonly BasisFunction[], symmetric: boolean): void {
    const { form, at, parts, trials, tests, C } = this;
    const { count, weights } = this.rule;
    for (let q = 0; q < count; q++) {
      at.q = q;
      place(trials, us[q * this.width]);
      place(tests, vs[q * this.height]);
      for (let r = 0; r < parts; r++) {
        for (let s = 0; s < (symmetric ? r + 1 : parts); s++) {
          C[16 * q + 4 * r + s] = weights[q] * form(trials[s], tests[r], at);
          if (symmetric) C[16 * q + 4 * s + r] = C[16 * q + 4 * r + s];
        }
      }
    }
  }

  /** The integral of the form with test function i and trial function j. */
  entry(i: number, j: number): number {
    const { testJets: v, fluxes: u, room } = this;
    const end = room * i + this.terms;
    let a = room * i;
    let b = room * j;
    let sum = 0;
    for (; a + 3 < end; a += 4, b += 4) {
      sum += v[a] * u[b] + v[a + 1] * u[b + 1] + (v[a + 2] * u[b + 2] + v[a + 3] * u[b + 3]);
    }
    while (a < end) sum += v[a++] * u[b++];
    return sum;
  }
}
