import { counted } from "../../numeric/words";

/** Points in space, such as a point cloud or the atoms of a molecule. */
export interface PointData {
  /** A list of [x, y, z], or the same numbers in one flat array. */
  points: Iterable<ArrayLike<number>> | Iterable<number>;
  /** A value for each point, shown in colour. */
  values?: ArrayLike<number>;
  /** A radius for each point or one for all, in the units of the coordinates. By default the points are small dots. */
  radii?: ArrayLike<number> | number;
}

/** Points alone, or with their values and radii. */
export type PointSet = PointData["points"] | PointData;

/** A set of points, checked. */
export interface Dots {
  /** Its entry in the legend. */
  name?: string;
  /** Coordinate i of point p is `points[3 * p + i]`. */
  points: Float64Array;
  values?: Float64Array;
  radii?: Float64Array;
}

/** Dots with their look settled. */
export interface Balls extends Dots {
  radii: Float64Array;
  /** The colour of those without a value. */
  colour: string;
}

/** Checks a set of points. `what` names it in an error. */
export function dotsOf(what: string, set: PointSet): Dots {
  const isList = (thing: unknown): thing is PointData["points"] => Symbol.iterator in Object(thing);
  const { points: given, values, radii }: Partial<PointData> = isList(set) ? { points: set } : (set ?? {});
  if (!isList(given)) throw new TypeError(`${what} must be a list of [x, y, z], or { points, values, radii }`);
  const rows = [...given];
  const isFlat = typeof rows[0] === "number";
  const count = isFlat ? Math.ceil(rows.length / 3) : rows.length;
  const points = new Float64Array(3 * count);
  for (let p = 0; p < count; p++) {
    const point = (isFlat ? rows.slice(3 * p, 3 * p + 3) : rows[p]) as ArrayLike<number>;
    if (point?.length !== 3 || !Array.from(point).every(Number.isFinite)) {
      throw new TypeError(`point ${p} of ${what} must be [x, y, z], not ${JSON.stringify(point)}`);
    }
    points.set(point, 3 * p);
  }
  const oneEach = (name: string, list: ArrayLike<number> | undefined): Float64Array | undefined => {
    if (list === undefined) return undefined;
    if (list.length === count) return Float64Array.from(list);
    throw new Error(`${what} has ${counted(count, "point")}, so it needs as many ${name}, not ${list.length}`);
  };
  const sizes = oneEach("radii", typeof radii === "number" ? new Float64Array(count).fill(radii) : radii);
  const bad = sizes?.findIndex((radius) => !(radius >= 0 && radius < Infinity)) ?? -1;
  if (bad >= 0) throw new RangeError(`radius ${bad} of ${what} must be finite and not negative, not ${sizes?.[bad]}`);
  return { points, values: oneEach("values", values), radii: sizes };
}

/** The dots that `keeps` picks. */
export function someOf<T extends Dots>(dots: T, keeps: (point: number) => boolean): T {
  const kept = new Uint8Array(dots.points.length / 3).map((_, p) => +keeps(p));
  const [values, radii] = [dots.values, dots.radii].map((list) => list?.filter((_, p) => kept[p]));
  return { ...dots, points: dots.points.filter((_, i) => kept[Math.floor(i / 3)]), values, radii };
}
