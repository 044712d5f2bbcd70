import { reportProgress } from "../progress";
import { add, leading, multiply, power, quotient, type Univariate } from "./univariate";

/** A polynomial in x and y with whole coefficients. Entry j is the polynomial in x at y^j, and the last is not zero. */
export type Bivariate = readonly Univariate[];

/** Removes the zero polynomials at the end of a list. */
export function trimRows(rows: Univariate[]): Bivariate {
  while (rows.length > 0 && leading(rows).length === 0) rows.pop();
  return rows;
}

/** The remainder in y of lc(b)^(deg a - deg b + 1) · a on division by b. */
function pseudoRemainder(a: Bivariate, b: Bivariate): Bivariate {
  let rest = [...a];
  for (let shift = a.length - b.length; shift >= 0; shift--) {
    const top = rest.pop() as Univariate;
    rest = rest.map((row, j) => add(multiply(row, leading(b)), multiply(top, b[j - shift] ?? []), -1n));
  }
  return trimRows(rest);
}

/**
 * The regular subresultants of f and g in y, up to sign, by rising degree and ending with the lower of f and g. The
 * first is the resultant, unless f and g share a factor. At an x where f and g keep their degrees, their greatest
 * common divisor is the first of these whose leading coefficient does not vanish.
 */
export function subresultants(f: Bivariate, g: Bivariate): Bivariate[] {
  if (f.length < g.length) return subresultants(g, f);
  const chain = [g];
  let principal = power(leading(g), f.length - g.length);
  let next = pseudoRemainder(f, g);
  while (next.length > 0) {
    const last = chain[0];
    const drop = last.length - next.length;
    const [gain, loss] = [power(leading(next), drop - 1), power(principal, drop - 1)];
    chain.unshift(next.map((row) => quotient(multiply(row, gain), loss)));
    if (next.length === 1) break;
    // The polynomials in x and their coefficients both grow, so nearly all of the work is in the last steps.
    reportProgress("eliminating", (1 - (next.length - 1) / g.length) ** 4);
    const divisor = multiply(multiply(loss, principal), leading(last));
    next = pseudoRemainder(last, next).map((row) => quotient(row, divisor));
    principal = leading(chain[0]);
  }
  reportProgress("eliminating", 1);
  return chain;
}
