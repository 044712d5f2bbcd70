import { formula, type Scalar } from "../numeric/formula/formula";
import { counted } from "../numeric/words";
import { Field } from "../space/field";
import { MOST_DECADES } from "./colouring";
import type { Figure } from "./figure";
import { frame } from "./frame";
import {
  type CellFunction,
  cellEnds,
  cellFunction,
  graph,
  MOST_SEGMENTS,
  placesOnLine,
  type Segment,
  segmentsIn,
} from "./intervals";
import { CHART_WIDTH, type Curve, curveTrace, endsOf, type LinesOptions, linesPlot } from "./lines";
import type { PointSet } from "./scene/dots";
import { INK } from "./style";
import { extent } from "./ticks";

/** A function of x, or a manufactured problem that has one as its solution. */
export type ExactFunction = Scalar | { readonly exact: Scalar };

/** The settings of `plotError`, and of `plotField` over intervals. */
export interface ProfileOptions extends Omit<LinesOptions, "xLog" | "yLog"> {
  /** The component of a vector field to show, from 0. By default its length is shown. */
  component?: number;
  /** Draws the edges of the mesh; over intervals, a line at the ends of each cell. */
  edges?: boolean;
  /** Shows the absolute value on a logarithmic scale, over eight powers of ten at most unless `range` says more. */
  log?: boolean;
  /** The values at the two ends of the colour bar or, over intervals, of the y axis. */
  range?: readonly [number, number];
  /** Over intervals: named sets of points of [-1, 1] to mark in every cell, as in `{ Radau: radauPoints(3) }`. */
  marks?: Readonly<Record<string, readonly number[]>>;
  /** Sets of points to mark, by name: values of x over intervals, else lists of points or `{ points, values, radii }`. */
  points?: Readonly<Record<string, PointSet>>;
}

/** What one curve shows: a function on the cells of a field, which looks like a polynomial of `degree` in each. */
interface Layer {
  name: string;
  field: Field;
  f: CellFunction;
  degree: number;
}

const MOST_MARKED_CELLS = 200;
const EDGE_COLOUR = "#c8c8c8";

function functionOf(exact: ExactFunction): (x: number) => number {
  const f = formula(typeof exact === "object" && exact !== null && "exact" in exact ? exact.exact : exact);
  return (x) => f(x, 0, 0);
}

function marked(
  name: string,
  points: readonly number[],
  f: CellFunction,
  cells: Segment[],
  window: readonly number[],
): Curve {
  if (!Array.isArray(points) || !points.every((s) => Math.abs(s) <= 1)) {
    throw new RangeError(`marks "${name}" must be a list of points of [-1, 1], not ${JSON.stringify(points)}`);
  }
  if (cells.length > MOST_MARKED_CELLS) {
    throw new RangeError(`${cells.length} cells are too many to mark; choose at most ${MOST_MARKED_CELLS} with xRange`);
  }
  const places = cells
    .flatMap(({ cell, left, right }) => points.map((s) => [cell, ((1 - s) * left + (1 + s) * right) / 2]))
    .filter(([, x]) => x >= window[0] && x <= window[1]);
  return { x: places.map(([, x]) => x), y: places.map(([cell, x]) => f(cell, x)), style: "markers" };
}

/** Markers on the graph of `f` at the places that lie in `cells`. A vertex is read from the cell to its left. */
function markedAt(places: number[], f: CellFunction, cells: Segment[]): Curve {
  const y = places.map((x) => {
    const holder = cells.find(({ left, right }) => left <= x && x <= right);
    return holder ? f(holder.cell, x) : null;
  });
  return { x: places, y, style: "markers" };
}

/** The absolute values of some curves, with the range of a log axis. A zero is drawn under the foot of the plot. */
function onLogAxis(
  curves: Curve[],
  given?: readonly [number, number],
): [Curve[], readonly [number, number] | undefined] {
  const sizes = curves.map(({ y }) => Array.from(y, (value) => value && Math.abs(value)));
  const [least, greatest] = extent(sizes.flat().filter(Boolean));
  if (least > greatest) return [curves, given];
  const range = given ?? [Math.max(least, greatest / 10 ** MOST_DECADES) / 2, 2 * greatest];
  const floor = Math.min(least, ...range) / 10;
  return [curves.map((curve, i) => ({ ...curve, y: sizes[i].map((size) => (size === 0 ? floor : size)) })), range];
}

/** The layers as curves. Marks and points lie on the first, and the ends of the cells are those of its mesh. */
function plotLayers(layers: Layer[], options: ProfileOptions, exact?: ExactFunction): Figure {
  const { log = false, marks = {}, edges = false, width = CHART_WIDTH } = options;
  const [segments, window] = segmentsIn(layers[0].field.mesh, options.xRange);
  const named = layers.map(({ name, field, f, degree }): [string, Curve] => [
    name,
    graph(f, log && degree > 0 ? degree + 1 : degree, ...segmentsIn(field.mesh, window)),
  ]);
  for (const [name, points] of Object.entries(marks)) {
    named.push([name, marked(name, points, layers[0].f, segments, window)]);
  }
  for (const [name, set] of Object.entries(options.points ?? {})) {
    named.push([name, markedAt(placesOnLine(name, set), layers[0].f, segments)]);
  }
  if (exact !== undefined) {
    const x = Array.from({ length: 201 }, (_, i) => window[0] + ((window[1] - window[0]) * i) / 200);
    named.push(["exact", { x, y: x.map(functionOf(exact)), style: "dashed" }]);
  }
  const [plain, given] = [named.map(([, curve]) => curve), options.yRange ?? options.range];
  const [curves, yRange] = log ? onLogAxis(plain, given) : [plain, given];
  const settings = { xLabel: "x", ...options, xRange: options.xRange ?? window, yRange, xLog: false, yLog: log };
  const drawn = curves.map((curve, i) => curveTrace(named[i][0], curve, i, settings));
  const [last] = drawn[drawn.length - 1];
  if (exact !== undefined) last.line = { ...last.line, color: INK, width: 1 };
  if (drawn.length === 1) last.showlegend = false;

  const [plot, canvas] = linesPlot(drawn, settings);
  if (edges) {
    plot.data.splice(-drawn.length, 0, cellEnds(segments, window, endsOf(canvas.y), EDGE_COLOUR));
    plot.xaxis.showgrid = false;
  }
  if (segments.length > MOST_SEGMENTS) {
    plot.notes?.push(`${counted(segments.length, "cell")}: drawn by their extremes. Set xRange for a close-up.`);
  }
  return frame(plot, width, options.title);
}

/** A field over intervals, cell by cell. */
export function plotProfile(field: Field, options: ProfileOptions & { exact?: ExactFunction }): Figure {
  const { degree, name } = field.space.element;
  const isNorm = field.components > 1 && options.component === undefined;
  const layer = { name, field, f: cellFunction(field, options.component), degree: isNorm ? 2 * degree : degree };
  return plotLayers([layer], { yLabel: isNorm ? "Euclidean norm" : undefined, ...options }, options.exact);
}

/**
 * The error `exact` − field inside the cells of a mesh of intervals, for one field or for several by name.
 *
 * @example plotError(uh, "sin(x)", { marks: { "Radau points": radauPoints(3) }, xRange: [0, 1] })
 */
export function plotError(
  fields: Field | Readonly<Record<string, Field>>,
  exact: ExactFunction,
  options: ProfileOptions = {},
): Figure {
  const u = functionOf(exact);
  const layers = Object.entries(fields instanceof Field ? { error: fields } : (fields ?? {})).map(
    ([name, field]): Layer => {
      const uh = cellFunction(field, options.component);
      if (field.components > 1 && options.component === undefined) {
        throw new Error(`the field has ${field.components} components; choose one with the option component`);
      }
      return { name, field, f: (cell, x) => u(x) - uh(cell, x), degree: field.space.element.degree + 2 };
    },
  );
  if (layers.length === 0) throw new Error("plotError needs a field, or fields by name as in { P1: uh }");
  const edges = segmentsIn(layers[0].field.mesh, options.xRange)[0].length <= 40;
  return plotLayers(layers, { yLabel: options.log ? "|error|" : "error", edges, ...options });
}
