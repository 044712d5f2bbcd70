import { formatPoint, requireKnownKeys } from "../numeric/checks";
import type { Scalar } from "../numeric/formula/formula";
import { rootBetween } from "../numeric/roots";
import { requirePoint } from "./mesh";
import { type LevelSet, toLevelSet } from "./surface";

/** The settings of `radialMap`. */
export interface RadialMapOptions {
  /** The point that the rays start from; by default the origin. */
  centre?: readonly number[];
}

/** A ray is checked for further crossings at this many points, out to twice as far as the first one found. */
const CHECKS = 32;

/**
 * The map that takes a direction to the point where its ray crosses a star-shaped level set.
 *
 * @example parametricMesh(icosphereMesh(3), radialMap("x^4 + y^4 + z^4 - 1"))
 */
export function radialMap(
  surface: LevelSet | Scalar,
  options: RadialMapOptions = {},
): (x: number, y: number, z: number) => number[] {
  requireKnownKeys("option", options, ["centre"]);
  const { centre = [0, 0, 0] } = options;
  requirePoint(centre, 3);
  const { level } = toLevelSet(surface);
  const [cx, cy, cz] = centre;
  const inside = Math.sign(level(cx, cy, cz));
  if (!inside) throw new Error(`the level set function is ${level(cx, cy, cz)} at the centre; choose one inside`);
  return (x, y, z) => {
    const refuse = (fault: string): never => {
      throw new Error(
        `the ray from ${formatPoint(centre)} along ${formatPoint([x, y, z])} ${fault}; ` +
          "choose a centre from which all of the surface is seen, or use levelSetMesh",
      );
    };
    const depth = (r: number): number => inside * level(cx + r * x, cy + r * y, cz + r * z);
    let far = 1;
    while (depth(far) > 0 && far < 1e30) far *= 2;
    if (!(depth(far) <= 0)) refuse("does not meet the surface");
    const r = rootBetween(depth, 0, far);
    for (let k = 0; k < CHECKS; k++) {
      const share = (2 * k + 1) / CHECKS;
      if (depth(share * r) * (1 - share) < 0) refuse("meets the surface more than once");
    }
    return [cx + r * x, cy + r * y, cz + r * z];
  };
}
