import type { Interval } from "../../numeric/formula/interval";
import { type Box, CORNERS, centreOf, type LevelFunction } from "./level-function";

/** The surface is looked for this far from the origin. */
const FARTHEST = 1e9;
/** A pass ends when this many boxes may meet the surface, or after so many halvings. */
const BOXES = 1000;
const HALVINGS = 64;
const PASSES = 12;

const GIVE_BOUNDS = "give bounds such as [[-2, 2], [-2, 2], [-1, 1]]";

function octants(box: Box): Box[] {
  const centre = centreOf(box);
  return CORNERS.map((corner) => corner.map((end, i) => (end ? [centre[i], box[i][1]] : [box[i][0], centre[i]])));
}

/** The hull of what is left of a box when it is halved again and again, less the parts where Φ cannot be zero. */
function shrink(phi: LevelFunction, whole: Box): Box {
  let boxes = [whole];
  for (let step = 0; step < HALVINGS && boxes.length < BOXES; step++) {
    boxes = boxes.flatMap(octants).filter((box) => phi.mayVanish(box));
  }
  if (boxes.length === 0) throw new Error("there is no surface: the level set function is nowhere zero");
  return [0, 1, 2].map((i) => [Math.min(...boxes.map((box) => box[i][0])), Math.max(...boxes.map((box) => box[i][1]))]);
}

/** A box round all of the surface. */
export function findBounds(phi: LevelFunction): Box {
  if (!phi.hasRanges) {
    throw new Error(`the extent of the surface cannot be worked out from this level set function; ${GIVE_BOUNDS}`);
  }
  const volume = (box: Box): number => box.reduce((product, [from, to]) => product * (to - from), 1);
  let bounds: Box = [0, 1, 2].map(() => [-FARTHEST, FARTHEST]);
  // A narrower range of one coordinate may rule out more of another.
  for (let pass = 0, before = Infinity; pass < PASSES && volume(bounds) < before / 2; pass++) {
    before = volume(bounds);
    bounds = shrink(phi, bounds);
  }
  if (bounds.flat().some((end) => Math.abs(end) === FARTHEST)) {
    throw new Error(
      `the surface may reach to infinity, and only a closed one can be meshed; if it is closed, ${GIVE_BOUNDS}`,
    );
  }
  return bounds;
}

/** The user's bounds as a box. */
export function checkedBounds(bounds: Interval | Box): Box {
  const box = (typeof bounds?.[0] === "number" ? [bounds, bounds, bounds] : bounds) as Box;
  const isRange = (range: Interval): boolean =>
    Array.isArray(range) && range.length === 2 && range.every(Number.isFinite) && range[0] < range[1];
  if (Array.isArray(box) && box.length === 3 && box.every(isRange)) return box;
  throw new RangeError(
    `the bounds are one increasing range [from, to], or one for each of x, y and z; found ${JSON.stringify(bounds)}`,
  );
}
