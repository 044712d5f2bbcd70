import type { Mesh } from "../mesh/mesh";
import { Section } from "../mesh/section";
import type { Axis, FigureOptions, Line, Trace } from "./figure";
import { AXIS_ROOM, framedAxis, type Plot, type Room, requireSizes } from "./frame";
import { edgesOf, type Path, pathOf, roundTo, strokes } from "./outline";
import { polygonsOf } from "./polygons";
import type { Window } from "./raster";
import { FONT_SIZE, INK } from "./style";
import { significant, textWidth } from "./text";
import { axisTicks, extent, givenRange, tickCount } from "./ticks";

/** The settings of every plot over a mesh. */
export interface PlaneOptions extends FigureOptions {
  /** The part of the x axis to show, for a close-up; by default the whole mesh. */
  xRange?: readonly [number, number];
  /** The part of the y axis to show. */
  yRange?: readonly [number, number];
  /** The most line segments that are drawn one by one (8000). More than that are drawn as an image. */
  maxSegments?: number;
}

/** The default width of a figure over a mesh. */
export const PLANE_WIDTH = 420;
/** The same with a colour bar. */
export const FIELD_WIDTH = 480;
export const MAX_SEGMENTS = 8000;

/** Throws unless `mesh` is made of polygons in the plane. */
export function requirePlanar(mesh: Mesh): void {
  if (mesh.cell.dim === 2 && mesh.spaceDim === 2) return;
  const found = `${mesh.cell.shape} cells in ${mesh.spaceDim} dimensions`;
  const remedy = mesh.dim === 3 ? "draw the mesh with highlight and points" : "use plotLines for a cut through it";
  throw new Error(`this plot cannot be drawn on a mesh of ${found}; ${remedy}`);
}

/** The smallest window that holds `points`, given as x, y, x, y, ... */
export function windowRound(points: ArrayLike<number>): Window {
  const along = (axis: number): [number, number] =>
    extent(new Float64Array(points.length / 2).map((_, i) => points[2 * i + axis]));
  return { x: along(0), y: along(1) };
}

/** A window with a little room on every side. */
export function withAir({ x, y }: Window): Window {
  const air = 0.03 * Math.max(x[1] - x[0], y[1] - y[0]);
  return { x: [x[0] - air, x[1] + air], y: [y[0] - air, y[1] + air] };
}

/** A plot without data that shows `window` with equal axes, as large as the options allow. */
export function equalAxes(window: Window, room: Room, options: FigureOptions, look: [Axis, Axis]): [Plot, Window] {
  requireSizes(options);
  const mostWidth = Math.max((options.width ?? PLANE_WIDTH) - room.l - room.r, 40);
  const [dx, dy] = [window.x[1] - window.x[0], window.y[1] - window.y[0]];
  const scale = Math.min(mostWidth / dx, (options.height ?? mostWidth) / dy);
  const [width, height] = [dx, dy].map((length) => Math.max(Math.round(scale * length), 40));
  const centred = ([low, high]: [number, number], pixels: number): [number, number] => {
    const [middle, half] = [(low + high) / 2, pixels / scale / 2];
    return [significant(middle - half, 14), significant(middle + half, 14)];
  };
  const shown = { x: centred(window.x, width), y: centred(window.y, height) };
  const xaxis: Axis = { ...look[0], range: shown.x };
  const yaxis: Axis = { ...look[1], range: shown.y, scaleanchor: "x" };
  return [{ data: [], xaxis, yaxis, width, height, room }, shown];
}

/** A plot without data over `mesh` or the close-up that the options ask for, with `right` pixels of room beside it. */
export function planePlot(mesh: Mesh, right: number, options: PlaneOptions): [Plot, Window] {
  const bounds = windowRound(polygonsOf(mesh).points);
  const along = (direction: "x" | "y", given?: readonly [number, number]): [number, number] =>
    given ? extent(givenRange(`${direction}Range`, given, false)) : withAir(bounds)[direction];
  const window = { x: along("x", options.xRange), y: along("y", options.yRange) };
  const labels = axisTicks("y", false, window.y, 320).ticktext.map((text) => textWidth(text, FONT_SIZE));
  const room = { l: Math.ceil(Math.max(...labels)) + 38, r: right, b: AXIS_ROOM };
  const axis = (name: string): Axis => framedAxis(`<i>${name}</i>`, { showgrid: false });
  const [across, up] = mesh instanceof Section ? mesh.axes : ["x", "y"];
  const [plot, shown] = equalAxes(window, room, options, [axis(across), axis(up)]);
  plot.xaxis.nticks = tickCount("x", false, plot.width);
  plot.yaxis.nticks = tickCount("y", false, plot.height);
  return [plot, shown];
}

/** The cells that reach into `window`. */
export function cellsIn(mesh: Mesh, { x, y }: Window): number[] {
  const { points, ring } = polygonsOf(mesh);
  const cells: number[] = [];
  for (let cell = 0; cell < mesh.cellCount; cell++) {
    let sides = 0b1111; // the sides of the window that all the cell's vertices lie beyond
    for (const point of ring(cell)) {
      const [px, py] = [points[2 * point], points[2 * point + 1]];
      sides &= (px <= x[0] ? 1 : 0) | (px >= x[1] ? 2 : 0) | (py <= y[0] ? 4 : 0) | (py >= y[1] ? 8 : 0);
    }
    if (sides === 0) cells.push(cell);
  }
  return cells;
}

/** The coordinates of `points`, rounded far below a pixel of `window`. */
export function scatter(points: ArrayLike<number>[], window: Window): Pick<Trace, "x" | "y"> {
  const along = (axis: number): number[] => points.map((p) => roundTo(p[axis], 1e-5 * (window.x[1] - window.x[0])));
  return { x: along(0), y: along(1) };
}

/** A path that is only drawn: it has no legend entry and no hover label. */
export function lineTrace(path: Path, line: Line): Trace {
  return { ...path, mode: "lines", line: { ...line, simplify: false }, showlegend: false, hoverinfo: "skip" };
}

/** The loops round a set of cells. */
export function rimPath(mesh: Mesh, cells: Iterable<number>): Path {
  const { points } = polygonsOf(mesh);
  return pathOf(points, strokes(points, edgesOf(mesh, cells).rim, true));
}

/** A path filled with one colour. */
export function fillTrace(path: Path, colour: string): Trace {
  return { ...lineTrace(path, { width: 0 }), fill: "toself", fillcolor: colour };
}

/** The edges of some cells of a mesh, ready to draw. */
interface Wireframe {
  edges: number[];
  /** The edges as strokes, unless there are too many. */
  inner: Trace | undefined;
  outline: Trace;
}

/** The wireframe of `cells`, with lines that are the thinner the more of them there are. */
export function wireframe(mesh: Mesh, cells: number[], colour: string, maxSegments: number): Wireframe {
  const { points } = polygonsOf(mesh);
  const { all, rim } = edgesOf(mesh, cells);
  const outline = lineTrace(pathOf(points, strokes(points, rim, true)), { color: INK, width: 1.1 });
  // Straight runs can make a regular mesh cheap, but past this many edges its lines would merge into one blot.
  const joined = all.length / 2 <= 8 * maxSegments ? strokes(points, all, false) : undefined;
  if (!joined || joined.reduce((sum, stroke) => sum + stroke.length - 1, 0) > maxSegments) {
    return { edges: all, inner: undefined, outline };
  }
  const width = significant(Math.min(Math.max(3 / cells.length ** 0.25, 0.25), 0.9), 2);
  return { edges: all, inner: lineTrace(pathOf(points, joined), { color: colour, width }), outline };
}
