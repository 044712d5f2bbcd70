import { delaunaySquareMesh } from "../../../lib/mesh/delaunay";
import { squareMesh } from "../../../lib/mesh/grid";
import type { Mesh } from "../../../lib/mesh/mesh";
import { simpleAverage, weightedAverage } from "../../../lib/recovery/average";
import { ppr } from "../../../lib/recovery/ppr";
import { zz } from "../../../lib/recovery/zz";
import { Field, interpolate } from "../../../lib/space/field";
import { lagrange } from "../../../lib/space/space";
import { asNumber, asNumbers, demand, type Exercises, gap, short } from "../exercise";

type Recover = (uh: Field) => Field;

const ROUND_OFF = 1e-9;

/** PPR, spoilt at one vertex by `error` times a second derivative there: 0 for u_xx, 1 for u_xy, 3 for u_yy. */
function spoilt(vertex: number, derivative: number, error: number[]): Recover {
  return (uh) => {
    const gradient = ppr(uh);
    const size = ppr(gradient).values[4 * vertex + derivative] / (derivative === 1 ? 1 : 2);
    const values = gradient.values.map((value, i) => value + (i >> 1 === vertex ? size * error[i % 2] : 0));
    return new Field(uh.space, values, [2]);
  };
}

export const LESSON_4: Exercises = {
  "slope-between-cells": (answer: (a: number, b: number, left: number, right: number) => number) => {
    const linear = asNumber(answer(0.2, 0.5, 3, 3));
    demand(
      Math.abs(linear - 3) < ROUND_OFF,
      `When both slopes are 3 it gives ${short(linear)}. The two weights should sum to 1.`,
    );
    // The chords of u = x + x² on either side of 0.
    const slope = (a: number, b: number): number => asNumber(answer(a, b, 1 - a, 1 + b));
    demand(
      Math.abs(slope(0.3, 0.3) - 1) < ROUND_OFF,
      "It is exact on lines, but not on x + x², even with equal cells.",
    );
    for (const [a, b] of [
      [0.2, 0.5],
      [0.7, 0.1],
    ]) {
      demand(
        Math.abs(slope(a, b) - 1) < ROUND_OFF,
        `It is exact on equal cells, but for u = x + x², a = ${a} and b = ${b} it gives u′(0) = ${short(slope(a, b))}. At which point is each slope exact?`,
      );
    }
    return "It is exact on quadratics, whatever the lengths of the cells.";
  },

  "average-at-vertex": (answer: (uh: Field, vertex: number) => number[]) => {
    const space = lagrange(delaunaySquareMesh(4), 1);
    const everywhere = (u: string): number[] => {
      const uh = interpolate(space, u);
      return Array.from({ length: space.dofCount }, (_, vertex) => asNumbers(answer(uh, vertex), 2)).flat();
    };
    demand(
      gap(everywhere("2*x - 3*y"), interpolate(space, [2, -3]).values) < ROUND_OFF,
      "It does not give [2, −3] for u = 2x − 3y. Do you divide by the sum of the weights?",
    );
    const curved = "exp(x) * sin(3*y)";
    const isGivenBy = (recover: Recover): boolean =>
      gap(everywhere(curved), recover(interpolate(space, curved)).values) < ROUND_OFF;
    demand(!isGivenBy(simpleAverage), "It is the plain mean of the gradients. Larger triangles should count for more.");
    demand(
      isGivenBy(weightedAverage),
      "It is exact on linear functions, but is not the mean of the gradient over the patch. Does every triangle count, by its area?",
    );
    return "It is the mean of the gradient over the patch, inside and on the boundary.";
  },

  "quadratic-defect": (answer: (recover: Recover, mesh: Mesh) => number) => {
    const mesh = squareMesh(4, "chevron");
    const defect = (recover: Recover): number => asNumber(answer(recover, mesh));
    const none = defect(ppr);
    demand(
      Math.abs(none) < ROUND_OFF,
      `For a recovery that is exact on quadratics it gives ${short(none)}. Do you subtract the right gradients?`,
    );
    const inner = mesh.nearestVertex([0.75, 0.25]);
    for (const [u, derivative] of Object.entries({ "x²": 0, xy: 1, "y²": 3 })) {
      const found = defect(spoilt(inner, derivative, [0.3, -0.4]));
      demand(Math.abs(found) > ROUND_OFF, `It misses a recovery that is wrong only for ${u}, at one interior vertex.`);
      demand(
        Math.abs(found - 0.5) < ROUND_OFF,
        `For the one error [0.3, −0.4] it gives ${short(found)}, and should give its length, 0.5.`,
      );
    }
    demand(
      Math.abs(defect(spoilt(mesh.nearestVertex([0.5, 0]), 1, [1, 1]))) < ROUND_OFF,
      "It counts an error at a boundary vertex. Leave those out.",
    );
    const striped = defect(zz);
    demand(
      Math.abs(striped - 1 / 28) < ROUND_OFF,
      `It finds a single error, but of many it should take the largest. For ZZ on a chevron mesh it gives ${short(striped)}.`,
    );
    return "It finds the largest error on quadratics at the interior vertices.";
  },
};
