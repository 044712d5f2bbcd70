import { asNumber, asNumbers, demand, type Exercises, gap, short } from "../exercise";

type PlaneField = (x: number, y: number) => number[];

const TOLERANCE = 1e-8;

/** The midpoints and unit normals of the edges of an uneven patch of five triangles round the origin. */
function patchEdges(): { midpoints: number[][]; normals: number[][] } {
  const rim = [1, 0.7, 1.2, 0.9, 0.6].map((r, k) => [r * Math.cos(1.2 * k), r * Math.sin(1.2 * k)]);
  const edges = rim.flatMap((end, k) => [[0, 0], rim[(k + 1) % rim.length]].map((start) => [...start, ...end]));
  return {
    midpoints: edges.map(([ax, ay, bx, by]) => [(ax + bx) / 2, (ay + by) / 2]),
    normals: edges.map(([ax, ay, bx, by]) => [by - ay, ax - bx].map((n) => n / Math.hypot(bx - ax, by - ay))),
  };
}

/** Whether `vector` is a combination of the independent columns of a matrix, by Gram-Schmidt. */
function isInRange(rows: number[][], vector: number[]): boolean {
  const columns = [...rows[0].map((_, j) => rows.map((row) => row[j])), vector];
  for (let j = 0; j < columns.length - 1; j++) {
    const along = (other: number[]): number => other.reduce((sum, entry, i) => sum + entry * columns[j][i], 0);
    for (let k = j + 1; k < columns.length; k++) {
      const share = along(columns[k]) / along(columns[j]);
      columns[k] = columns[k].map((entry, i) => entry - share * columns[j][i]);
    }
  }
  return Math.hypot(...columns[columns.length - 1]) < TOLERANCE;
}

export const LESSON_10: Exercises = {
  "mean-normal-flux": (answer: (q: PlaneField, a: number[], b: number[]) => number) => {
    // The edge has the length 5 and the normal (4, −3)/5, and x runs from 1 to 4 along it.
    const mean = (q: PlaneField): number => asNumber(answer(q, [1, 2], [4, 6]));
    const gives = (q: PlaneField, value: number): boolean => Math.abs(mean(q) - value) < TOLERANCE;
    const normal: PlaneField = () => [0.8, -0.6];
    demand(!gives(normal, -1), "The sign is wrong: the normal points to the right of the way from a to b.");
    demand(!gives(normal, 5), "It gives the integral over the edge. The mean is that over the length.");
    demand(gives(normal, 1), `For q = n it gives ${short(mean(normal))}, and should give 1.`);
    demand(
      gives(() => [3, 4], 0),
      "A field that runs along the edge should give 0.",
    );
    for (const k of [1, 2, 3]) {
      const exact = (4 ** (k + 1) - 1) / (3 * (k + 1));
      demand(
        gives((x, y) => [x ** k, (0.75 * y - 0.5) ** k], 0.2 * exact),
        `It is exact up to degree ${k - 1}, but not for degree ${k}. Which rule integrates cubics?`,
      );
    }
    return "It is the mean normal component, exactly for cubics.";
  },

  "corrected-outflows": (answer: (corners: number[][], gradient: number[], f: number) => number[]) => {
    // The triangle has the area 5.
    const outflows = (gradient: number[], f: number): number[] =>
      asNumbers(
        answer(
          [1, 5, 3].map((x, i) => [x, [1, 2, 4][i]]),
          gradient,
          f,
        ),
        3,
      );
    demand(
      gap(outflows([1, 3], 0), [8, 3, -11]) < TOLERANCE,
      "With f = 0, entry i should be gradient · n times the length of the edge opposite corner i, with n outwards.",
    );
    const fromSource = outflows([0, 0], 3);
    const total = fromSource.reduce((sum, part) => sum + part);
    demand(
      Math.abs(total + 15) < TOLERANCE,
      `It does not balance the source: the outflows add up to ${short(total)}, where −f |T| is −15.`,
    );
    demand(
      gap(fromSource, [-5, -5, -5]) < TOLERANCE,
      "It balances the source, but shares it wrongly among the edges. Is the correction zero at the centroid?",
    );
    demand(
      gap(outflows([1, 3], -6), [18, 13, -1]) < TOLERANCE,
      "It is right for the gradient alone and for the source alone, but not for both.",
    );
    return "It carries the gradient through the edges, and balances the source.";
  },

  "flux-fit": (answer: (midpoints: number[][], normals: number[][], means: number[]) => number[]) => {
    const { midpoints, normals } = patchEdges();
    const fit = (means: number[]): number[] =>
      asNumbers(answer(structuredClone(midpoints), structuredClone(normals), means), 2);
    const recovers = (q: PlaneField): boolean => {
      const means = midpoints.map(([x, y], i) => q(x, y)[0] * normals[i][0] + q(x, y)[1] * normals[i][1]);
      return gap(fit(means), q(0, 0)) < TOLERANCE;
    };
    demand(
      recovers(() => [2, -3]),
      "It does not recover the constant field (2, −3) from its normal components.",
    );
    demand(
      recovers((x, y) => [2 + x + 4 * y, -3 - 2 * x + 5 * y]),
      "It is exact on constant fields, but not on linear ones, which have six coefficients.",
    );
    // Of all the weights that are exact on linear fields, only those of least squares are the unknowns of such a field.
    const weights = midpoints.map((_, edge) => fit(midpoints.map((_, i) => Number(i === edge))));
    const rows = midpoints.map(([x, y], i) => normals[i].flatMap((n) => [n, n * x, n * y]));
    demand(
      [0, 1].every((axis) =>
        isInRange(
          rows,
          weights.map((weight) => weight[axis]),
        ),
      ),
      "It is exact on linear fields, but is not the least squares fit. Every edge should count, with the same weight.",
    );
    return "It is the least squares fit to the unknowns, and exact on linear fields.";
  },
};
