import { choose, requireInteger } from "../../numeric/checks";
import type { Arithmetic } from "../../numeric/precision/arithmetic";
import type { AddForcing, TimeOperator } from "./system";

/** An explicit method. On u' = L u, a step of each is the Taylor polynomial of exp(Δt L) of the method's order. */
export type TimeMethod = "ssp-rk2" | "ssp-rk3" | "rk4" | "taylor";

/** Advances `u` in place from the time `t` by `dt`. */
type Stepper<T> = (u: Float64Array, t: T, dt: T) => void;

const ORDERS: Record<TimeMethod, number> = { "ssp-rk2": 2, "ssp-rk3": 3, rk4: 4, taylor: 8 };
/** Beyond this order, cancellation among the terms of a stable step takes more than half the digits of a double. */
const HIGHEST_ORDER = 40;

/** The order of a method, which only the Taylor method leaves to be chosen. */
export function orderOf(method: TimeMethod, order?: number): number {
  const usual = choose("method", method, ORDERS);
  if (order === undefined || order === usual) return usual;
  if (method !== "taylor") throw new Error(`${method} has order ${usual}; for order ${order} use the method "taylor"`);
  requireInteger("the order", order, 1, HIGHEST_ORDER);
  return order;
}

/** A method as messages and legends name it. */
export function methodName(method: TimeMethod, order: number): string {
  return method === "taylor" ? `Taylor of order ${order}` : method.toUpperCase();
}

/** The step of a method for u' = L u + g(t), with its work vectors. */
export function stepperOf<T>(
  math: Arithmetic<T>,
  L: TimeOperator,
  forcing: readonly AddForcing<T>[],
  method: TimeMethod,
  order: number,
): Stepper<T> {
  const { add, multiply, divide, combine, of } = math;
  const [slope, stage, sum] = [0, 1, 2].map(() => new Float64Array(math.words * L.size));
  const whole = Array.from({ length: order + 1 }, (_, j) => of(j));
  const one = whole[1];
  const [half, third, twoThirds, quarter, threeQuarters, sixth] = [6, 4, 8, 3, 9, 2].map((n) => divide(of(n), of(12)));

  /** slope = L u + factor times a derivative of g. */
  const findSlope = (u: Float64Array, t: T, derivative = 0, factor = one): void => {
    L.apply(u, slope, math.round(t));
    for (let k = 0; k < forcing.length; k++) forcing[k](t, derivative, factor, slope);
  };
  /** stage = u + dt u', of which the strong stability preserving methods are convex combinations. */
  const euler = (u: Float64Array, t: T, dt: T): void => {
    findSlope(u, t);
    combine(one, u, dt, slope, stage);
  };

  const steppers: Record<TimeMethod, Stepper<T>> = {
    "ssp-rk2": (u, t, dt) => {
      euler(u, t, dt);
      euler(stage, add(t, dt), dt);
      combine(half, u, half, stage, u);
    },
    "ssp-rk3": (u, t, dt) => {
      euler(u, t, dt);
      euler(stage, add(t, dt), dt);
      combine(threeQuarters, u, quarter, stage, stage);
      euler(stage, add(t, multiply(half, dt)), dt);
      // The two rounded weights must add up to 1 exactly, or the solution drifts a little with every step.
      combine(math.subtract(one, twoThirds), u, twoThirds, stage, u);
    },
    rk4: (u, t, dt) => {
      const halfStep = multiply(half, dt);
      euler(u, t, halfStep);
      combine(sixth, slope, whole[0], slope, sum);
      for (let k = 0; k < 2; k++) {
        findSlope(stage, add(t, halfStep));
        combine(one, sum, third, slope, sum);
        combine(one, u, k === 0 ? halfStep : dt, slope, stage);
      }
      findSlope(stage, add(t, dt));
      combine(one, sum, sixth, slope, sum);
      combine(one, u, dt, sum, u);
    },
    // Term j is dt^j / j! times the derivative u^(j) = L u^(j-1) + g^(j-1). The terms are summed before they meet u.
    taylor: (u, t, dt) => {
      sum.fill(0);
      for (let j = 1, power = one; j <= order; j++) {
        const ratio = divide(dt, whole[j]);
        findSlope(j === 1 ? u : stage, t, j - 1, power);
        combine(ratio, slope, whole[0], slope, stage);
        combine(one, sum, one, stage, sum);
        power = multiply(power, ratio);
      }
      combine(one, u, one, sum, u);
    },
  };
  return steppers[method];
}
