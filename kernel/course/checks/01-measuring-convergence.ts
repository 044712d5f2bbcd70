import { asNumber, demand, type Exercises, short } from "../exercise";

type FromErrors = (sizes: number[], errors: number[]) => number;

const near = (a: number, b: number): boolean => Math.abs(a - b) < 1e-8;

export const LESSON_1: Exercises = {
  "observed-order": (answer: (coarse: number[], fine: number[]) => number) => {
    const order = (h: number, H: number, p: number): number => asNumber(answer([H, 7 * H ** p], [h, 7 * h ** p]));
    const halved = order(0.05, 0.1, 2);
    demand(!near(halved, -2), "The sign is wrong: an error that falls with h has a positive order.");
    demand(near(halved, 2), `For e = 7h² and h = 0.1, 0.05 it gives ${short(halved)}, and should give 2.`);
    const uneven = order(0.04, 0.06, 1.5);
    demand(
      near(uneven, 1.5),
      `It is right when h is halved, but gives ${short(uneven)} for e = 7h^1.5 and h = 0.06, 0.04.`,
    );
    return "It finds the exponent whatever the constant and the ratio of the sizes.";
  },

  "fitted-order": (answer: FromErrors) => {
    const sizes = [0.5, 0.2, 0.1, 0.07, 0.02];
    const fit = (factors: number[]): number =>
      asNumber(
        answer(
          [...sizes],
          sizes.map((h, i) => 3 * h ** 2 * factors[i]),
        ),
      );
    const clean = fit([1, 1, 1, 1, 1]);
    demand(
      near(clean, 2),
      `For e = 3h² it gives ${short(clean)}, and should give 2. Do you fit the logarithms, with a constant term?`,
    );
    const moved = sizes.map((_, row) => fit(sizes.map((_, i) => (i === row ? Math.E : 1))) - 2);
    const ignored = moved.findIndex((change) => near(change, 0));
    demand(
      ignored < 0,
      `It is exact on a clean power, but takes no notice of row ${ignored}. The fit should use every row.`,
    );
    // The residual of a least squares line is orthogonal to 1 and to log h, and noise of that kind leaves the slope alone.
    const [a, b, c] = sizes.map(Math.log);
    const noisy = fit([Math.exp(b - c), Math.exp(c - a), Math.exp(a - b), 1, 1]);
    demand(
      near(noisy, 2),
      `It uses every row, but is not the least squares slope: it gives ${short(noisy)} where that is 2.`,
    );
    return "It is the least squares slope of log e against log h.";
  },

  "order-without-solution": (answer: (coarse: number, middle: number, fine: number) => number) => {
    const order = (limit: number, constant: number, p: number): number => {
      const [coarse, middle, fine] = [0.2, 0.1, 0.05].map((h) => limit + constant * h ** p);
      return asNumber(answer(coarse, middle, fine));
    };
    const plain = order(0, 1, 2);
    demand(
      near(plain, 2),
      `For the values h² it gives ${short(plain)}, and should give 2. The finest value is not the limit.`,
    );
    const shifted = order(5, 1, 2);
    demand(
      near(shifted, 2),
      `It works when the limit is 0, but gives ${short(shifted)} for 5 + h². Differences remove the limit.`,
    );
    const rising = order(5, -3, 4 / 3);
    demand(near(rising, 4 / 3), `For 5 − 3h^(4/3) it gives ${short(rising)}, and should give 1.333.`);
    return "It finds the order from three values, whatever their limit.";
  },
};
