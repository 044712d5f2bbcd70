import { Evaluator, requireShape, tensorOf, type Vector } from "../numeric/formula/formula";

/** Points of `spaceDim` coordinates each, in one array. */
export interface Points {
  readonly points: Float64Array;
  readonly spaceDim: number;
}

/** The least and the greatest value of each coordinate, among points of `dim` coordinates each. */
export function boundingBox(points: ArrayLike<number>, dim: number): { low: number[]; high: number[] } {
  const [low, high]: number[][] = [[], []];
  for (let axis = 0; axis < dim; axis++) {
    let least = Infinity;
    let greatest = -Infinity;
    for (let p = axis; p < points.length; p += dim) {
      least = Math.min(least, points[p]);
      greatest = Math.max(greatest, points[p]);
    }
    low.push(least);
    high.push(greatest);
  }
  return { low, high };
}

/** Points of `dim` coordinates each, padded with zeros to x, y, z. */
export function padToThree(points: Float64Array, dim: number): Float64Array {
  if (dim === 3) return points;
  const padded = new Float64Array((3 * points.length) / dim);
  for (let p = 0, q = 0; p < points.length; q += 3) for (let i = 0; i < dim; i++) padded[q + i] = points[p++];
  return padded;
}

/** The images of points of `dim` coordinates each. */
export function mapPoints(map: Vector, points: Float64Array, dim: number): Points {
  const from = padToThree(points, dim);
  const { entries } = requireShape(tensorOf(map, "the map", from), "the map", [1], [2], [3]);
  const images = new Float64Array((entries.length * points.length) / dim);
  new Evaluator(entries, "the map").evaluate(from, points.length / dim, images);
  return { points: images, spaceDim: entries.length };
}

/** Some of the points, in the order given. */
export function pickPoints({ points, spaceDim }: Points, indices: Int32Array): Points {
  const picked = new Float64Array(spaceDim * indices.length);
  for (let k = 0; k < indices.length; k++) {
    for (let i = 0; i < spaceDim; i++) picked[spaceDim * k + i] = points[spaceDim * indices[k] + i];
  }
  return { points: picked, spaceDim };
}

/** Lists of `size` points each, by their indices. */
export type Groups = [indices: Int32Array, size: number];

/** The points, followed by the mean of each group. */
export function withMeans({ points, spaceDim }: Points, ...groups: Groups[]): Float64Array {
  const added = groups.reduce((count, [indices, size]) => count + indices.length / size, 0);
  const all = new Float64Array(points.length + spaceDim * added);
  all.set(points);
  let next = points.length;
  for (const [indices, size] of groups) {
    for (let p = 0; p < indices.length; p += size) {
      for (let i = 0; i < spaceDim; i++, next++) {
        for (let l = 0; l < size; l++) all[next] += points[spaceDim * indices[p + l] + i] / size;
      }
    }
  }
  return all;
}
