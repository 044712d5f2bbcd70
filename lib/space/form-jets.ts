import { Heap } from "../linalg/wasm/heap";
import { type BasisFunctions, type MutableFunction, unitFunctions } from "./basis-functions";
import type { BasisFunction, BilinearForm } from "./form";
import type { MovingPoint } from "./form-point";
import type { Integration } from "./integration";

/** All forms share one heap, since making one takes longer than a small assembly. It carries nothing over. */
const SHARED_BYTES = 2 ** 22;
let sharedHeap: Heap | undefined;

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
  /**
   * Holds the block, and then two matrices with a row for each row of C that is not zero: v_r of every test function,
   * and Σ C_rs u_s of every trial function. The rows of the block and of the last are padded to this `stride`.
   */
  private readonly heap: Heap;
  private readonly stride: number;
  private readonly room: number;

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
    this.stride = (width + 3) & ~3;
    sharedHeap ??= new Heap(SHARED_BYTES);
    this.heap = sharedHeap;
    this.heap.extendTo(8 * (height * this.stride + this.room * (height + this.stride)));
  }

  /** Integrates the form between these functions of the present cell or facet. `symmetric` says that C is. */
  prepare(trial: BasisFunctions, test: BasisFunctions, symmetric: boolean): void {
    const { C, parts, height, width, room, stride, heap } = this;
    this.readCoefficients(trial.current(), test.current(), symmetric);
    const { table, gradients } = trial;
    const { doubles } = heap;
    const testJets = height * stride;
    const fluxes = testJets + height * room;
    let terms = 0;
    for (let q = 0; q < this.rule.count; q++) {
      for (let r = 0; r < parts; r++) {
        const c = 16 * q + 4 * r;
        const c0 = C[c],
          c1 = C[c + 1],
          c2 = C[c + 2],
          c3 = C[c + 3];
        if (c0 === 0 && c1 === 0 && c2 === 0 && c3 === 0) continue;
        const jets = r === 0 ? test.table : test.gradients;
        const step = r === 0 ? 4 : 3;
        for (let i = 0, p = step * q * height + Math.max(0, r - 1); i < height; i++, p += step) {
          doubles[testJets + height * terms + i] = jets[p];
        }
        for (let j = 0, k = q * width; j < width; j++, k++) {
          doubles[fluxes + stride * terms + j] =
            c0 * table[4 * k] + c1 * gradients[3 * k] + c2 * gradients[3 * k + 1] + c3 * gradients[3 * k + 2];
        }
        terms++;
      }
    }
    heap.kernels.transposedProduct(8 * testJets, 8 * fluxes, 0, height, stride, terms, Number(symmetric));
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

  /** The integral of the form with test function i and trial function j; if it is symmetric, for j ≤ i. */
  entry(i: number, j: number): number {
    return this.heap.doubles[this.stride * i + j];
  }
}
