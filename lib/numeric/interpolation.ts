import { requireInteger, requireKnownKeys } from "./checks";

/** Writes φ_i(x) = Π_{l≠i} (x - x_l) / (x_i - x_l) for each node x_i. It checks and allocates nothing, for hot loops. */
export function writeLagrangeWeights(nodes: Float64Array, x: number, out: Float64Array): void {
  for (let i = 0; i < nodes.length; i++) {
    let weight = 1;
    for (let l = 0; l < nodes.length; l++) if (l !== i) weight *= (x - nodes[l]) / (nodes[i] - nodes[l]);
    out[i] = weight;
  }
}

/** The settings of `lagrangeWeights`. */
export interface LagrangeWeightsOptions {
  /** The order of the derivative of the polynomial; by default 0, its value. */
  derivative?: number;
}

/**
 * The weight of the value at each of `nodes` in their interpolating polynomial at `x`: the Lagrange basis φ_i(x). Its
 * derivatives are the weights of finite differences.
 *
 * @example lagrangeWeights([-1, 0, 1], 0, { derivative: 2 }) // [1, -2, 1]
 */
export function lagrangeWeights(nodes: ArrayLike<number>, x: number, options: LagrangeWeightsOptions = {}): number[] {
  requireKnownKeys("option", options, ["derivative"]);
  const { derivative = 0 } = options;
  const list = Array.from(nodes);
  requireInteger("the number of interpolation nodes", list.length, 1);
  requireInteger("the order of the derivative", derivative, 0);
  if (!Number.isFinite(x)) throw new RangeError(`the point to interpolate at must be a finite number, not ${x}`);
  list.forEach((node, i) => {
    if (!Number.isFinite(node)) throw new RangeError(`interpolation node ${i} is ${node}; it must be a finite number`);
    const first = list.indexOf(node);
    if (first < i) throw new RangeError(`interpolation nodes ${first} and ${i} are both ${node}; remove one of them`);
  });
  return list.map((node, i) => {
    // The derivatives of the product so far. Each further factor is linear, so Leibniz's rule has two terms.
    const jet = [1, ...Array<number>(derivative).fill(0)];
    for (const other of list.filter((_, l) => l !== i)) {
      for (let r = derivative; r >= 0; r--)
        jet[r] = (jet[r] * (x - other) + (r > 0 ? r * jet[r - 1] : 0)) / (node - other);
    }
    return jet[derivative];
  });
}
