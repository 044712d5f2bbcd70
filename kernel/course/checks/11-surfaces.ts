import { dot } from "../../../lib/space/form";
import { asNumbers, demand, type Exercises, gap, short } from "../exercise";

type FromVectors = (first: number[], second: number[]) => number[];

const TOLERANCE = 1e-8;

/** A vertex at the origin and six neighbours, with no symmetry. */
const SITES = [0, 1, 0.7, 1.2, 0.9, 0.6, 1.1].map((r, k) => [0.2 * r * Math.cos(k), 0.2 * r * Math.sin(k)]);

export const LESSON_11: Exercises = {
  "tangential-gradient": (answer: FromVectors) => {
    const tangent = [4, 1, -3];
    const projected = (along: number, length: number): number[] => {
      const normal = [1, 2, 2].map((entry) => (length * entry) / 3);
      const gradient = tangent.map((entry, i) => entry + along * normal[i]);
      return asNumbers(answer(gradient, normal), 3);
    };
    demand(gap(projected(0, 1), tangent) < TOLERANCE, "It changes a gradient that is tangent already.");
    demand(gap(projected(5, 1), tangent) < TOLERANCE, "It does not take away just the part along the normal.");
    demand(
      gap(projected(2, -3), tangent) < TOLERANCE,
      "It is right for a unit normal, but not for one of length 3. How often does the length enter?",
    );
    return "It keeps the tangential part and removes the rest, for a normal of any length.";
  },

  "fitted-normal": (answer: (points: number[][]) => number[]) => {
    const normalOf = (height: (x: number, y: number) => number): number[] =>
      asNumbers(answer(SITES.map(([x, y]) => [x, y, height(x, y)])), 3);
    const plane = (x: number, y: number): number => 0.5 * x - 0.25 * y;
    const normal = normalOf(plane);
    const length = Math.hypot(...normal);
    demand(Math.abs(length - 1) < TOLERANCE, `Its result has the length ${short(length)}, and should have 1.`);
    demand(normal[2] > 0, "Its normal should point upwards.");
    demand(
      Math.hypot(dot(normal, [1, 0, 0.5]), dot(normal, [0, 1, -0.25])) < TOLERANCE,
      "Its result is not perpendicular to the plane z = x/2 − y/4. Check the signs.",
    );
    const curved = normalOf((x, y) => plane(x, y) + x * x - 3 * x * y + 2 * y * y);
    demand(
      gap(curved, normal) < TOLERANCE,
      "It is exact on planes, but curvature tilts it. On a patch with no symmetry it has order 1.",
    );
    return "It is exact on quadratic surfaces, with no symmetry of the patch.";
  },

  "parametric-gradient": (answer: FromVectors) => {
    const slopes = [2, -3];
    const gradient = (a: number, b: number): number[] => asNumbers(answer([a, b], [...slopes]), 3);
    demand(
      gap(gradient(0, 0), [...slopes, 0]) < TOLERANCE,
      "Where the height has no slope, it should return the slopes of the value, and 0.",
    );
    for (const [a, b] of [
      [0.5, 0.25],
      [-1, 2],
    ]) {
      const G = gradient(a, b);
      demand(
        Math.abs(dot(G, [-a, -b, 1])) < TOLERANCE,
        "It is right on a level surface, but its result is not tangent to a sloping one.",
      );
      demand(
        gap([dot(G, [1, 0, a]), dot(G, [0, 1, b])], slopes) < TOLERANCE,
        "Its result is tangent, but breaks the chain rule. The two tangents are not orthonormal.",
      );
    }
    return "It is tangent to the fitted surface, and obeys the chain rule.";
  },
};
