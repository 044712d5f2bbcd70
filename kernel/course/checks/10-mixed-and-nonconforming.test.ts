import { SparseMatrix, solveLinear } from "../../../lib";
import { describeLesson } from "../lessons.fixture";
import { LESSON_10 } from "./10-mixed-and-nonconforming";

const throughEdge = (q, [ax, ay], [bx, by]) => {
  const [qx, qy] = q((ax + bx) / 2, (ay + by) / 2);
  return qx * (by - ay) - qy * (bx - ax);
};
const outflows = (q, corners) => [0, 1, 2].map((i) => throughEdge(q, corners[(i + 1) % 3], corners[(i + 2) % 3]));

function weightedFit(rows, means, weight) {
  const sum = (term) => rows.reduce((total, row, i) => total + weight(i) * term(row, i), 0);
  const gram = rows[0].map((_, j) => rows[0].map((_, k) => sum((row) => row[j] * row[k])));
  const load = rows[0].map((_, j) => sum((row, i) => row[j] * means[i]));
  return Array.from(solveLinear(SparseMatrix.fromDense(gram), load)).slice(0, 2);
}

describeLesson("10-mixed-and-nonconforming", LESSON_10, {
  "mean-normal-flux": [
    [throughEdge, /integral over the edge/],
    [(q, a, b) => throughEdge(q, a, b) / Math.hypot(b[0] - a[0], b[1] - a[1]), /not for degree 2/],
  ],
  "corrected-outflows": [
    [(corners, gradient) => outflows(() => gradient, corners), /does not balance/],
    [(corners, [gx, gy], f) => outflows((x, y) => [gx - (f * x) / 2, gy - (f * y) / 2], corners), /centroid/],
  ],
  "flux-fit": [
    [(_, normals, means) => weightedFit(normals, means, () => 1), /not on linear ones/],
    [
      (midpoints, normals, means) => {
        const rows = midpoints.map(([x, y], i) => [1, x, y].flatMap((term) => normals[i].map((n) => n * term)));
        return weightedFit(rows, means, (i) => 1 / Math.hypot(...midpoints[i]));
      },
      /not the least squares fit/,
    ],
  ],
});
