/** A point or a vector in three dimensions. */
export type Triple = readonly number[];

export function dot(a: Triple, b: Triple): number {
  return a[0] * b[0] + a[1] * b[1] + a[2] * b[2];
}

/** The vector product a × b. */
export function cross(a: Triple, b: Triple): number[] {
  return [a[1] * b[2] - a[2] * b[1], a[2] * b[0] - a[0] * b[2], a[0] * b[1] - a[1] * b[0]];
}

/** The vector of length 1 along a. */
export function unit(a: Triple): number[] {
  const length = Math.hypot(...a);
  return a.map((value) => value / length);
}

export function distance(a: Triple, b: Triple): number {
  return Math.sqrt((a[0] - b[0]) ** 2 + (a[1] - b[1]) ** 2 + (a[2] - b[2]) ** 2);
}

/** The point at the share t of the way from a to b. */
export function between(a: Triple, b: Triple, t: number): number[] {
  return [a[0] + t * (b[0] - a[0]), a[1] + t * (b[1] - a[1]), a[2] + t * (b[2] - a[2])];
}

/** (b - a) × (c - a): the normal of a triangle, as long as twice its area. */
export function areaNormal(a: Triple, b: Triple, c: Triple): number[] {
  return [
    (b[1] - a[1]) * (c[2] - a[2]) - (b[2] - a[2]) * (c[1] - a[1]),
    (b[2] - a[2]) * (c[0] - a[0]) - (b[0] - a[0]) * (c[2] - a[2]),
    (b[0] - a[0]) * (c[1] - a[1]) - (b[1] - a[1]) * (c[0] - a[0]),
  ];
}
