import { linearMap } from "../numeric/generate";
import { unitFunctions } from "./basis-functions";
import { BasisValues } from "./basis-values";
import type { BasisFunction } from "./form";
import type { Integration } from "./integration";
import type { Space } from "./space";
import type { AddBlock } from "./sparsity";

/**
 * Adds the integrals over affine cells of a form with constant coefficients. Such a form is Σ C_rs v_r u_s over the
 * parts r, s of v and u. In a cell's reference coordinates C becomes G, and the cell's matrix is Σ G_αβ R^αβ, where the
 * matrices R^αβ = ∫ v_α u_β of the reference cell are computed once.
 */
export function addUniformForm(
  addBlock: AddBlock,
  rule: Integration,
  trial: Space,
  test: Space,
  form: (u: BasisFunction, v: BasisFunction) => number,
  symmetric: boolean,
): void {
  const { dim, spaceDim } = rule.mesh;
  const [map] = rule.sides;
  const units = unitFunctions(spaceDim);
  const parts = Array.from({ length: 1 + spaceDim }, (_, part) => part);
  const referenceParts = (part: number): number[] => (part === 0 ? [0] : parts.slice(1, 1 + dim));

  // Each term of G is a coefficient times two entries of the change of coordinates, which is 1 and then the duals.
  const pairs: number[] = [];
  const terms = parts.flatMap((r) =>
    parts.flatMap((s) => {
      const coefficient = form(units[s], units[r]);
      if (!Number.isFinite(coefficient))
        throw new Error(`the form gives ${coefficient}; it must return a finite number`);
      if (coefficient === 0) return [];
      const entry = (alpha: number, part: number): number => (part === 0 ? 9 : 3 * (alpha - 1) + part - 1);
      return referenceParts(r).flatMap((alpha) =>
        referenceParts(s).flatMap((beta) => {
          if (symmetric && beta > alpha) return [];
          if (!pairs.includes(4 * alpha + beta)) pairs.push(4 * alpha + beta);
          return { coefficient, pair: pairs.indexOf(4 * alpha + beta), left: entry(alpha, r), right: entry(beta, s) };
        }),
      );
    }),
  );
  const coefficients = Float64Array.from(terms, (term) => term.coefficient);
  const places = Int32Array.from(terms.flatMap(({ pair, left, right }) => [pair, left, right]));

  const [vs, us] = [new BasisValues(test, map), new BasisValues(trial, map)];
  const moment = (i: number, alpha: number, j: number, beta: number): number =>
    rule.referenceWeights.reduce(
      (sum, weight, q) =>
        sum + weight * (vs.table[4 * (q * vs.size + i) + alpha] * us.table[4 * (q * us.size + j) + beta]),
      0,
    );
  const toBlock = linearMap(vs.size * us.size, pairs.length, (row, k) => {
    const [i, j, alpha, beta] = [Math.floor(row / us.size), row % us.size, pairs[k] >> 2, pairs[k] & 3];
    return moment(i, alpha, j, beta) + (symmetric && alpha !== beta ? moment(i, beta, j, alpha) : 0);
  });

  const change = new Float64Array(10).fill(1);
  const G = new Float64Array(pairs.length);
  const block = new Float64Array(vs.size * us.size);
  rule.forEach("assembling a matrix", () => {
    const { duals, measures, cell } = map;
    for (let p = 0; p < 3 * dim; p++) change[p] = duals[p];
    for (let k = 0; k < G.length; k++) G[k] = 0;
    for (let t = 0, p = 0; t < coefficients.length; t++, p += 3) {
      G[places[p]] += measures[0] * coefficients[t] * change[places[p + 1]] * change[places[p + 2]];
    }
    toBlock(G, block);
    addBlock(block, cell, cell);
  });
}
