import { JET } from "../element/element";
import type { Mesh } from "../mesh/mesh";
import { requireInteger, requireKnownKeys } from "../numeric/checks";
import { counted } from "../numeric/words";
import { Field } from "../space/field";
import type { Figure, Trace } from "./figure";
import { frame } from "./frame";
import { labelled } from "./labels";
import { CHART_WIDTH, type Curve, curveTrace, linesPlot } from "./lines";
import type { MeshPlotOptions } from "./mesh";
import { roundTo } from "./outline";
import { fillTrace, lineTrace } from "./plane";
import type { PointSet } from "./scene/dots";
import { INK, seriesStyle } from "./style";
import { escapeText } from "./text";
import { extent, givenRange } from "./ticks";

type Range = readonly [number, number];

/** A cell of a mesh of the line, with its ends in increasing order. */
export interface Segment {
  cell: number;
  left: number;
  right: number;
}

/** About the number of points that a curved field is drawn through, and the most in one cell. */
const POINTS = 240;
const MOST_DIVISIONS = 100;
/** Beyond this many cells, a field is drawn by its least and greatest value in each of so many strips. */
export const MOST_SEGMENTS = 800;

/** Whether `mesh` is made of straight intervals on the line. */
export function isLine(mesh: Mesh): boolean {
  return mesh.spaceDim === 1 && !mesh.curved;
}

/** The range of x to show, and the cells that reach into it from left to right. */
export function segmentsIn(mesh: Mesh, xRange?: Range): [Segment[], Range] {
  const { points, cells } = mesh;
  const window = extent(xRange ? givenRange("xRange", xRange, false) : points);
  const segments: Segment[] = [];
  for (let cell = 0; cell < mesh.cellCount; cell++) {
    const [a, b] = [points[cells[2 * cell]], points[cells[2 * cell + 1]]];
    const [left, right] = a < b ? [a, b] : [b, a];
    if (right > window[0] && left < window[1]) segments.push({ cell, left, right });
  }
  if (segments.length === 0) {
    throw new RangeError(`xRange [${xRange}] holds no part of the mesh, which spans [${extent(points)}]`);
  }
  return [segments.sort((a, b) => a.left - b.left), window];
}

/** A function of x that is read in a given cell, so that it has two values at a jump. */
export type CellFunction = (cell: number, x: number) => number;

/** One component of a field over intervals, or by default its length. */
export function cellFunction(field: Field, component: number | undefined): CellFunction {
  if (!(field instanceof Field && isLine(field.mesh))) {
    const found = field instanceof Field ? `one on ${field.mesh.cell.shape}s in ${field.mesh.spaceDim}D` : typeof field;
    throw new TypeError(`expected a field on intervals of the line, not ${found}; plotField draws any field`);
  }
  const { space, values, components, mesh } = field.nodal;
  if (component !== undefined) requireInteger("the component", component, 0, components - 1);
  const { element, cellDofs, dofsPerCell } = space;
  const [jet, point, sums] = [new Float64Array(JET), [0], Array<number>(components)];
  return (cell, x) => {
    const [a, b] = [mesh.points[mesh.cells[2 * cell]], mesh.points[mesh.cells[2 * cell + 1]]];
    point[0] = (x - a) / (b - a);
    sums.fill(0);
    for (let i = 0; i < dofsPerCell; i++) {
      element.basis(i, point, jet);
      for (let c = 0; c < components; c++)
        sums[c] += values[components * cellDofs[dofsPerCell * cell + i] + c] * jet[0];
    }
    return components > 1 && component === undefined ? Math.hypot(...sums) : sums[component ?? 0];
  };
}

/** The least and the greatest point of a curve in each strip of the window, in their order. */
function envelope({ x, y }: Curve, [from, to]: Range): Curve {
  const strips = new Map<number, [least: number, greatest: number]>();
  for (let i = 0; i < x.length; i++) {
    const value = y[i];
    if (value === null) continue;
    const strip = Math.floor((MOST_SEGMENTS * (Number(x[i]) - from)) / (to - from));
    const ends = strips.get(strip) ?? [i, i];
    if (value < Number(y[ends[0]])) ends[0] = i;
    if (value > Number(y[ends[1]])) ends[1] = i;
    strips.set(strip, ends);
  }
  const kept = [...strips.values()].flatMap((ends) => ends.sort((a, b) => a - b));
  return { x: kept.map((i) => x[i]), y: kept.map((i) => y[i]), style: "line" };
}

/** The graph of `f` over the window, with the pen lifted between cells. It looks like a polynomial of `degree` in each. */
export function graph(f: CellFunction, degree: number, segments: Segment[], window: Range): Curve {
  const divisions =
    degree <= 1 ? 1 : Math.min(Math.max(Math.ceil(POINTS / segments.length), 2 * degree), MOST_DIVISIONS);
  const x: (number | null)[] = [];
  const y: (number | null)[] = [];
  for (const { cell, left, right } of segments) {
    const [from, to] = [Math.max(left, window[0]), Math.min(right, window[1])];
    for (let i = 0; i <= divisions; i++) {
      const at = i === divisions ? to : from + ((to - from) * i) / divisions;
      x.push(at);
      y.push(f(cell, at));
    }
    x.push(null);
    y.push(null);
  }
  return segments.length > MOST_SEGMENTS ? envelope({ x, y }, window) : { x, y, style: "line" };
}

/** The settings of `fieldCurve`. */
export interface FieldCurveOptions {
  /** The component of a vector field, from 0. By default its length. */
  component?: number;
  /** The part of the x axis; by default the whole mesh. */
  xRange?: Range;
}

/**
 * A field over intervals as a curve for `plotLines`, broken between cells.
 *
 * @example plotLines({ P1: fieldCurve(linear), P2: fieldCurve(quadratic) })
 */
export function fieldCurve(field: Field, options: FieldCurveOptions = {}): Curve {
  requireKnownKeys("option", options, ["component", "xRange"]);
  const { component, xRange } = options;
  const f = cellFunction(field, component);
  const degree = field.space.element.degree + (field.components > 1 && component === undefined ? 2 : 0);
  return graph(f, degree, ...segmentsIn(field.mesh, xRange));
}

/** Upright strokes from `low` to `high` at the ends of the cells. Those much closer than a pixel are drawn once. */
export function cellEnds(segments: Segment[], [from, to]: Range, [low, high]: number[], color: string): Trace {
  const ends = new Set(segments.flatMap(({ left, right }) => [left, right].map((x) => roundTo(x, (to - from) / 2000))));
  const path = { x: [...ends].flatMap((x) => [x, x, null]), y: [...ends].flatMap(() => [low, high, null]) };
  return lineTrace(path, { color, width: 1 });
}

/** The x of each point of a named set, given as numbers or as `[x]`. */
export function placesOnLine(name: string, set: PointSet): number[] {
  const given = Symbol.iterator in Object(set) ? [...(set as Iterable<number | ArrayLike<number>>)] : [Number.NaN];
  const places = given.map((point) => (typeof point === "number" ? point : point?.[0]));
  if (places.every(Number.isFinite)) return places;
  throw new TypeError(`over intervals, the points "${name}" must be a list of finite numbers x, or of [x]`);
}

/** A mesh of the line as a ruler with a stroke at each vertex. */
export function plotIntervals(
  mesh: Mesh,
  regions: { name: string; cells: number[]; colour: string }[],
  { points = {}, labels, xRange, width = CHART_WIDTH, height = 60, title }: MeshPlotOptions,
): Figure {
  const [segments, window] = segmentsIn(mesh, xRange);
  const along = (some: Segment[], across: number[]): Pick<Trace, "x" | "y"> => {
    const runs: number[][] = [];
    for (const { left, right } of some) {
      const last = runs.at(-1);
      if (last?.[1] === left) last[1] = right;
      else runs.push([left, right]);
    }
    const [low, high] = across;
    return {
      x: [...runs.flatMap(([a, b]) => [a, b, b, a, a, null]), null],
      y: [...runs.flatMap(() => [low, low, high, high, low, null]), null],
    };
  };
  const fills = regions.map(({ name, cells, colour }): Trace => {
    const chosen = new Set(cells);
    const path = along(
      segments.filter(({ cell }) => chosen.has(cell)),
      [-0.3, 0.3],
    );
    return { ...fillTrace(path, colour), name: escapeText(name), showlegend: true };
  });
  const marks = Object.entries(points).map(([name, set], i) => {
    const x = placesOnLine(name, set);
    return curveTrace(name, { x, y: x.map(() => 0), style: "markers" }, regions.length + i, {});
  });
  const cells = segments.map(({ cell }) => cell);
  const texts = (labels ? labelled(mesh, cells, labels) : []).map(([kind, numbers]): Trace => {
    const isCell = kind === "cells";
    const middle = (cell: number): number => mesh.cellVertices(cell).reduce((sum, v) => sum + mesh.points[v] / 2, 0);
    return {
      ...lineTrace(
        { x: numbers.map((n) => (isCell ? middle(n) : mesh.points[n])), y: numbers.map(() => (isCell ? 0.6 : -0.6)) },
        {},
      ),
      mode: "text",
      text: numbers.map(String),
      textfont: { size: 10, color: isCell ? seriesStyle(0).colour : INK },
    };
  });
  const ruler = [
    lineTrace(along(segments, [0, 0]), { color: INK, width: 1 }),
    cellEnds(segments, window, [-0.3, 0.3], INK),
  ];
  const air = xRange ? 0 : 0.03 * (window[1] - window[0]);
  const [plot] = linesPlot(marks, {
    xLabel: "x",
    xRange: [window[0] - air, window[1] + air],
    yRange: [-1, 1],
    width,
    height,
  });
  if (segments.length > plot.width) plot.notes?.push(`${counted(segments.length, "cell")}. Set xRange for a close-up.`);
  const xaxis = { ...plot.xaxis, showgrid: false };
  const yaxis = { ...plot.yaxis, showgrid: false, tickvals: [], ticktext: [] };
  return frame({ ...plot, data: [...fills, ...ruler, ...texts, ...plot.data], xaxis, yaxis }, width, title);
}
