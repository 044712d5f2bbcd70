import { combine } from "../../mesh/reference-cell";
import { requirePositive } from "../../numeric/checks";
import { cross, dot, type Triple, unit } from "../../numeric/vectors";
import { significant } from "../text";
import type { Dots } from "./dots";
import type { Skin } from "./skin";

/** Where a scene is seen from. */
export interface ViewOptions {
  /** The direction [x, y, z] from the scene to the eye. The z axis points up, or the y axis in a view along z. */
  view?: readonly number[];
  /** Shows what lies within `radius` of the point `centre`; unless `view` is given, face on. */
  closeUp?: { centre: readonly number[]; radius: number };
}

const DEFAULT_VIEW = [0.9, -1.5, 1.3];
/** The room round a scene, as a part of its size. */
const AIR = 0.03;
/** A close-up leaves out what is more than this many radii in front of its centre. */
const FOREGROUND = 3;

function requireVector(what: string, given: Triple): void {
  if (given?.length === 3 && Array.from(given).every(Number.isFinite)) return;
  throw new TypeError(`${what} must be three numbers [x, y, z], not ${JSON.stringify(given)}`);
}

/** The least and the greatest coordinate along `direction` of some sets of balls. */
function reach(sets: Dots[], direction: Triple): [number, number] {
  let [low, high] = [Infinity, -Infinity];
  for (const { points, radii } of sets) {
    for (let p = 0; p < points.length; p += 3) {
      const along = points[p] * direction[0] + points[p + 1] * direction[1] + points[p + 2] * direction[2];
      low = Math.min(low, along - (radii?.[p / 3] ?? 0));
      high = Math.max(high, along + (radii?.[p / 3] ?? 0));
    }
  }
  return [low, high];
}

/**
 * The normal of the triangle nearest to `centre`. It points out of a closed skin, where a ray meets the skin an even
 * number of times, and otherwise to the side of the default view.
 */
function faceOn({ points, triangles }: Skin, centre: Triple): Triple {
  let [nearest, least] = [0, Infinity];
  for (let t = 0; t < triangles.length; t += 3) {
    let square = 0;
    for (let k = 0; k < 9; k++) square += (points[3 * triangles[t + Math.floor(k / 3)] + (k % 3)] - centre[k % 3]) ** 2;
    if (square < least) [nearest, least] = [t, square];
  }
  const cornersOf = (t: number, origin: Triple): Triple[] =>
    [0, 1, 2].map((k) => origin.map((from, i) => points[3 * triangles[t + k] + i] - from));
  const corners = cornersOf(nearest, [0, 0, 0]);
  const [, u, v] = cornersOf(nearest, corners[0]);
  const either = unit(cross(u, v));
  const normal = dot(either, DEFAULT_VIEW) < 0 ? either.map((value) => -value) : either;

  // The ray starts off the triangle's middle, so that on a symmetric mesh it meets no edge.
  const start = combine(corners, [0.29, 0.33, 0.38]);
  let hits = 0;
  for (let t = 0; t < triangles.length; t += 3) {
    const [a, b, c] = cornersOf(t, start);
    const volume = dot(a, cross(b, c));
    if (t !== nearest && [cross(a, b), cross(b, c), cross(c, a)].every((side) => volume * dot(side, normal) > 0))
      hits++;
  }
  return hits % 2 === 0 ? normal : normal.map((value) => -value);
}

/** A parallel projection onto a box of the page. */
export class Camera {
  /** Unit vectors: to the right on the page, up on it, and towards the eye. */
  private readonly axes: Triple[];
  /** The point in the middle of the box. */
  private readonly centre: Triple;
  private readonly isAlongZ: boolean;
  /** The height of the box, in pixels. */
  readonly height: number;
  /** Pixels to a unit of length. */
  readonly scale: number;
  /** The depth in pixels in front of which nothing is drawn. */
  readonly front: number;

  /** Aims at a skin and some dots. Without a `height`, the box is as high as they need, and at most square. */
  constructor(
    skin: Skin | undefined,
    dots: Dots[],
    readonly width: number,
    options: ViewOptions & { height?: number },
  ) {
    const { closeUp } = options;
    if (closeUp) {
      requireVector("the centre of a close-up", closeUp.centre);
      requirePositive("the radius of a close-up", closeUp.radius);
    }
    const { view = closeUp && skin ? faceOn(skin, closeUp.centre) : DEFAULT_VIEW } = options;
    requireVector("view", view);
    if (Math.hypot(...view) === 0) throw new RangeError("view is the direction towards the eye, so it cannot be zero");
    const eye = unit(view);
    this.isAlongZ = Math.abs(eye[2]) > 0.999;
    const right = unit(cross(this.isAlongZ ? [0, 1, 0] : [0, 0, 1], eye));
    this.axes = [right, cross(eye, right), eye];

    const sets = closeUp
      ? [{ points: Float64Array.from(closeUp.centre), radii: Float64Array.of(closeUp.radius) }]
      : [...(skin ? [skin] : []), ...dots];
    const spans = this.axes.map((axis) => reach(sets, axis));
    this.centre = [0, 1, 2].map((i) =>
      spans.reduce((sum, [low, high], k) => sum + (this.axes[k][i] * (low + high)) / 2, 0),
    );
    const lengths = spans.map(([low, high]) => high - low);
    const air = closeUp ? 0 : 2 * AIR * (Math.max(...lengths) || 1);
    const [across, up] = lengths.map((length) => length + air);
    // Heights come in steps, so that two meshes of one surface mostly get the same.
    this.height = options.height ?? Math.min(20 * Math.ceil(Math.max((width * up) / across, width / 2) / 20), width);
    this.scale = Math.min(width / across, this.height / up);
    this.front = closeUp ? FOREGROUND * closeUp.radius * this.scale : Infinity;
  }

  /** For each point, in pixels: its distances from the left and the top of the box, and how far it is in front. */
  project(points: Float64Array): Float32Array {
    const { centre, scale } = this;
    const [right, up, eye] = this.axes;
    const seen = new Float32Array(points.length);
    const offset = [0, 0, 0];
    for (let p = 0; p < points.length; p += 3) {
      for (let i = 0; i < 3; i++) offset[i] = scale * (points[p + i] - centre[i]);
      seen[p] = this.width / 2 + dot(offset, right);
      seen[p + 1] = this.height / 2 - dot(offset, up);
      seen[p + 2] = dot(offset, eye);
    }
    return seen;
  }

  /** One bit for each side of the box, widened by `margin` pixels, that a projected point lies beyond, and one for the front. */
  beyond(seen: Float32Array, point: number, margin: number): number {
    const [x, y, z] = [seen[3 * point], seen[3 * point + 1], seen[3 * point + 2]];
    return (
      +(x < -margin) +
      2 * +(x > this.width + margin) +
      4 * +(y < -margin) +
      8 * +(y > this.height + margin) +
      16 * +(z > this.front)
    );
  }

  /** Plotly's scene with the same view, in a cube that holds `sets`. */
  sceneLayout(sets: Dots[]): { layout: object; cube: number[][] } {
    const { centre, scale, height } = this;
    const spans = [0, 1, 2].map((i) =>
      reach(
        sets,
        [0, 1, 2].map((k) => +(k === i)),
      ),
    );
    const farthest = Math.max(1 / scale, ...spans.flatMap(([low, high], i) => [centre[i] - low, high - centre[i]]));
    // A power of two, so that the frames of a slider mostly share it, and with it the reader's zoom.
    const pixels = 2 ** Math.ceil(Math.log2(1.05 * farthest * scale));
    const cube = centre.map((middle) => [middle - pixels / scale, middle + pixels / scale]);
    // Plotly's parallel projection shows one unit above and below the middle, and nothing behind the eye.
    const side = significant((4 * pixels) / height, 5);
    const distance = Math.min(side, (2 * this.front) / height + 1);
    const xyz = (vector: Triple): object =>
      Object.fromEntries(vector.map((value, i) => ["xyz"[i], significant(value, 5)]));
    const [xaxis, yaxis, zaxis] = cube.map((range) => ({ range, visible: false, showspikes: false }));
    const camera = {
      eye: xyz(this.axes[2].map((value) => distance * value)),
      up: xyz(this.isAlongZ ? this.axes[1] : [0, 0, 1]),
      projection: { type: "orthographic" },
    };
    const dragmode = this.isAlongZ ? "orbit" : "turntable";
    return {
      layout: { xaxis, yaxis, zaxis, aspectmode: "manual", aspectratio: xyz([side, side, side]), camera, dragmode },
      cube,
    };
  }
}
