import { squareMesh } from "../../../lib/mesh/grid";
import { eigenmodes } from "../../../lib/solver/eigenmodes";
import type { Field } from "../../../lib/space/field";
import { lagrange } from "../../../lib/space/space";
import { asNumber, demand, type Exercises, short } from "../exercise";

const TOLERANCE = 1e-8;

/** The values of `quantity` for h = 1/2, 1/4, and so on. */
function halving(count: number, quantity: (h: number) => number): number[] {
  return Array.from({ length: count }, (_, level) => quantity(0.5 ** (level + 1)));
}

export const LESSON_12: Exercises = {
  "corrected-eigenvalue": (answer: (lambda: number, uh: Field, a: string) => number) => {
    /** The errors of the raw eigenvalue and of the answer, against elements of degree 5. */
    const errors = (diffusion: string, scale: number): number[] => {
      const options = { count: 1, dirichlet: 0, diffusion };
      const [exact] = eigenmodes(lagrange(squareMesh(3), 5), options).values;
      const { values, modes } = eigenmodes(lagrange(squareMesh(24), 1), options);
      return [values[0] - exact, asNumber(answer(values[0], modes[0].scaled(scale), diffusion)) - exact];
    };
    const gains = ([before, after]: number[]): boolean => Math.abs(after) < before / 50;
    const change = ([before, after]: number[]): string => `turns an error of ${short(before)} into ${short(after)}`;
    const plain = errors("1", 1);
    demand(gains(plain), `For a = 1 it ${change(plain)}. Subtract the squared estimate.`);
    demand(
      Math.abs(errors("1", -3)[1] - plain[1]) < TOLERANCE,
      "It is right for an eigenfunction of norm 1, but changes when that is multiplied by −3.",
    );
    const varying = errors("2 + 3*x^2", 1);
    demand(gains(varying), `It is right for a = 1, but for a = 2 + 3x² it ${change(varying)}. Use the energy norm.`);
    return `For a = 2 + 3x² it ${change(varying)}, and the scaling does not matter.`;
  },

  "repeated-extrapolation": (answer: (values: number[], exponents: number[]) => number) => {
    const demandLimit = (exponents: number[], opening: string): void => {
      const values = halving(exponents.length + 1, (h) => exponents.reduce((sum, p, i) => sum + (i + 2) * h ** p, 5));
      const limit = asNumber(answer(values, [...exponents]));
      demand(Math.abs(limit - 5) < TOLERANCE, `${opening} it gives ${short(limit)}, where the limit is 5.`);
    };
    demandLimit([2], "For 5 + 2h²");
    demandLimit([4 / 3], "It removes h², but for the exponent 4/3");
    demandLimit([4 / 3, 2], "It removes one term, but with two");
    demandLimit([1, 1.5, 2, 4], "It removes two terms, but with four");
    return "It removes every term of the expansion.";
  },

  "guarded-extrapolation": (answer: (values: number[]) => number) => {
    const gives = (values: number[], wanted: number): boolean =>
      Math.abs(asNumber(answer([...values])) - wanted) < TOLERANCE;
    /** Values whose steps shrink with these two orders, and whose last step is from 4 to 5. */
    const withOrders = (early: number, late: number): number[] => [
      4 - 2 ** late * (1 + 2 ** early),
      4 - 2 ** late,
      4,
      5,
    ];
    const [square, corner] = [(h: number) => 5 + h ** 2, (h: number) => 5 - 3 * h ** (4 / 3)].map((Q) => halving(4, Q));
    demand(gives(square, 5), "For 5 + h² it should give the limit, 5.");
    demand(gives(corner, 5), "It is right for order 2, but not for 5 − 3h^(4/3). Use the observed order.");
    demand(gives(withOrders(1.08, 1), 6), "For the orders 1.08 and 1 it should extrapolate, with the later one.");
    demand(
      gives(withOrders(1.15, 1), 5) && gives(withOrders(1, 2), 5),
      "When the two orders differ by more than 0.1, it should return the finest value.",
    );
    demand(gives(withOrders(-2, -2), 5), "Steps that grow, as with round-off, have no limit: return the finest value.");
    demand(gives([1, 9, 5, 7], 7), "Steps that change sign have no order: return the finest value.");
    return "It extrapolates when the order has settled, and only then.";
  },
};
