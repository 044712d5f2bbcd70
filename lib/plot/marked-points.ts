import type { Mesh } from "../mesh/mesh";
import { counted } from "../numeric/words";
import type { Trace } from "./figure";
import { scatter } from "./plane";
import type { Window } from "./raster";
import type { PointSet } from "./scene/dots";
import { inPlane } from "./solid";
import { markerSize, PAPER, seriesStyle } from "./style";
import { escapeText } from "./text";

const MOST_POINTS = 5000;

function checkedPoints(name: string, set: PointSet): ArrayLike<number>[] {
  if (!(Symbol.iterator in set)) throw new TypeError(`on a plane mesh, "${name}" must be a list of points [x, y]`);
  const points = [...set] as ArrayLike<number>[];
  const bad = points.findIndex((point) => !(Number.isFinite(point?.[0]) && Number.isFinite(point[1])));
  if (bad >= 0) throw new TypeError(`point ${bad} of "${name}" must be [x, y], not ${JSON.stringify(points[bad])}`);
  return points;
}

/** Named sets of points as markers over a plane mesh or a field on it, with a note for each set that is thinned. */
export function markedPoints(
  mesh: Mesh,
  sets: Readonly<Record<string, PointSet>>,
  window: Window,
  firstStyle: number,
): { traces: Trace[]; notes: string[] } {
  const notes: string[] = [];
  const traces = Object.entries(sets).map(([name, set], i): Trace => {
    const all = checkedPoints(name, set).map((point) => inPlane(mesh, point));
    const stride = Math.ceil(all.length / MOST_POINTS);
    if (stride > 1) notes.push(`${name}: one in ${stride} of ${counted(all.length, "point")} is shown.`);
    const { colour, shape } = seriesStyle(firstStyle + i);
    const size = all.length > 1000 ? 3 : all.length > 100 ? 5 : 9;
    const marker = {
      symbol: shape,
      size: markerSize(shape, size),
      color: colour,
      line: { color: PAPER, width: size > 5 ? 0.8 : 0 },
    };
    const shown = all.filter((_, k) => k % stride === 0);
    return { ...scatter(shown, window), mode: "markers", name: escapeText(name), marker };
  });
  return { traces, notes };
}
