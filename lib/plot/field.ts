import { Mesh } from "../mesh/mesh";
import { requireInteger } from "../numeric/checks";
import { counted } from "../numeric/words";
import { Field } from "../space/field";
import { restrict } from "../space/section";
import { discontinuous } from "../space/space";
import { BAR_ROOM, Colouring, NOT_FINITE } from "./colouring";
import type { Figure, Trace } from "./figure";
import { frame } from "./frame";
import { isLine } from "./intervals";
import { markedPoints } from "./marked-points";
import { cellMiddle } from "./outline";
import {
  cellsIn,
  FIELD_WIDTH,
  fillTrace,
  MAX_SEGMENTS,
  type PlaneOptions,
  planePlot,
  requirePlanar,
  rimPath,
  scatter,
  wireframe,
} from "./plane";
import { polygonsOf } from "./polygons";
import { type ExactFunction, type ProfileOptions, plotProfile } from "./profile";
import { Raster, type Window } from "./raster";
import { sampleScalar, subdivision } from "./samples";
import { plotScene, type SceneOptions } from "./scene/plot";
import { cellDataSkins, fieldSkins, isSurface } from "./scene/skin";
import { defaultView, type SolidOptions, visiblePart } from "./solid";
import { INK } from "./style";
import { signed, significant } from "./text";

/** One number for each cell of a mesh, such as its error indicator. */
export interface CellData {
  /** The mesh whose cells are coloured. */
  mesh: Mesh;
  /** The value on each cell. */
  values: ArrayLike<number>;
}

/** The settings of `plotField`. */
export interface FieldPlotOptions extends PlaneOptions, SceneOptions, SolidOptions, ProfileOptions {
  /** Over intervals: a function to draw beside the field, dashed. */
  exact?: ExactFunction;
}

/** A function on a mesh, cell by cell. */
interface Samples {
  /** The values in all cells, `perCell` for each. */
  values: Float64Array;
  perCell: number;
  /** The place of each value, as x, y, x, y, ... */
  points: Float64Array;
  paint(raster: Raster, cell: number, colouring: Colouring): void;
}

/** About the number of small triangles that a field is cut into: a few pixels each. */
const PIECES = 60_000;
const MOST_DIVISIONS = 48;
/** Values on up to this many cells are drawn as polygons. */
const MOST_POLYGONS = 600;
/** The number of places along each side of the plot at which the pointer can read a value. */
const PROBES = 16;

function sampleField(field: Field, component: number | undefined): Samples {
  const { mesh } = field;
  const piece = subdivision(mesh.cell, Math.min(Math.ceil(Math.sqrt(PIECES / mesh.cellCount)), MOST_DIVISIONS));
  const { points, values } = sampleScalar(field, piece.points, component);
  const perCell = piece.points.length;
  const paint = (raster: Raster, cell: number, colouring: Colouring): void => {
    for (const triangle of piece.triangles) {
      const a = perCell * cell + triangle[0];
      const b = perCell * cell + triangle[1];
      const c = perCell * cell + triangle[2];
      raster.triangle(points, a, b, c, (s, t) =>
        colouring.numberOf(values[a] + s * (values[b] - values[a]) + t * (values[c] - values[a])),
      );
    }
  };
  return { values, perCell, points, paint };
}

function requireValueForEachCell({ mesh, values }: CellData): void {
  if (values?.length !== mesh.cellCount) {
    throw new Error(
      `the mesh has ${counted(mesh.cellCount, "cell")}, so it needs as many values, not ${values?.length ?? "none"}`,
    );
  }
}

function sampleCellData({ mesh, values }: CellData): Samples {
  const polygons = polygonsOf(mesh);
  const points = new Float64Array(2 * mesh.cellCount);
  for (let cell = 0; cell < mesh.cellCount; cell++) points.set(cellMiddle(mesh, cell), 2 * cell);
  return {
    values: Float64Array.from(values),
    perCell: 1,
    points,
    paint: (raster, cell, colouring) => raster.polygon(polygons, cell, colouring.numberOf(values[cell])),
  };
}

/** One filled path for each colour in use. A hairline of the same colour hides the seams between them. */
function polygonTraces(mesh: Mesh, cells: number[], values: Float64Array, colouring: Colouring): Trace[] {
  return colouring.palette.flatMap((colour, i) => {
    const coloured = cells.filter((cell) => colouring.numberOf(values[cell]) === i + 1);
    if (coloured.length === 0) return [];
    return { ...fillTrace(rimPath(mesh, coloured), colour), line: { color: colour, width: 0.5, simplify: false } };
  });
}

/** Unseen markers at the samples nearest to the points of a coarse grid, which tell their values to the pointer. */
function probeTrace({ values, points }: Samples, indices: Int32Array, window: Window): Trace {
  const nearest = new Int32Array(PROBES * PROBES).fill(-1);
  const leastSquare = new Float64Array(PROBES * PROBES).fill(Infinity);
  for (const index of indices) {
    const u = (PROBES * (points[2 * index] - window.x[0])) / (window.x[1] - window.x[0]);
    const v = (PROBES * (points[2 * index + 1] - window.y[0])) / (window.y[1] - window.y[0]);
    if (u < 0 || u >= PROBES || v < 0 || v >= PROBES) continue;
    const box = PROBES * Math.floor(v) + Math.floor(u);
    const square = (u - Math.floor(u) - 0.5) ** 2 + (v - Math.floor(v) - 0.5) ** 2;
    if (square < leastSquare[box]) {
      leastSquare[box] = square;
      nearest[box] = index;
    }
  }
  const chosen = [...nearest].filter((index) => index >= 0);
  const places = chosen.map((index) => points.subarray(2 * index, 2 * index + 2));
  const hovertext = chosen.map((index) => signed(significant(values[index], 4)));
  const marker = { opacity: 0, color: INK };
  return {
    ...scatter(places, window),
    mode: "markers",
    marker,
    hovertext,
    hoverinfo: "x+y+text",
    showlegend: false,
  };
}

/**
 * A field of any degree, or one value for each cell, as a curve over intervals, or in colour on the plane, a surface
 * or a solid. Jumps between cells stay sharp.
 *
 * @example plotField(ppr(uh), { component: 0, edges: true })
 * @example plotField({ mesh, values: indicators }, { log: true })
 */
export function plotField(field: Field | CellData, options: FieldPlotOptions = {}): Figure {
  const isField = field instanceof Field;
  const mesh = field?.mesh;
  if (!(mesh instanceof Mesh))
    throw new TypeError("plotField needs a Field, or { mesh, values } with a value for each cell");
  if (!isField) requireValueForEachCell(field);
  if (isLine(mesh)) return plotProfile(isField ? field : new Field(discontinuous(mesh, 0), field.values), options);
  if (options.exact !== undefined || options.marks) {
    throw new Error(`exact and marks are drawn only over intervals, and the cells here are ${mesh.cell.shape}s`);
  }
  const part = visiblePart(mesh, options);
  if (part && isField) return plotField(restrict(field, part), options);
  if (part) return plotField({ mesh: part, values: Array.from(part.parents, (cell) => field.values[cell]) }, options);
  const { component, edges = false, maxSegments = MAX_SEGMENTS } = options;
  const isNorm = isField && field.components > 1 && component === undefined;
  const notes = isNorm ? [`The Euclidean norm of the ${field.components} components.`] : [];
  if (isSurface(mesh)) {
    const skins = isField ? fieldSkins(field, component) : cellDataSkins(mesh, field.values);
    return plotScene({ skins, edges, notes }, { ...defaultView(mesh), ...options });
  }
  requirePlanar(mesh);
  requireInteger("maxSegments", maxSegments, 0);
  const samples = isField ? sampleField(field, component) : sampleCellData(field);

  const [plot, window] = planePlot(mesh, BAR_ROOM, { width: FIELD_WIDTH, ...options });
  const cells = cellsIn(mesh, window);
  const { perCell } = samples;
  const indices = new Int32Array(cells.length * perCell);
  const shown = new Float64Array(indices.length);
  for (let i = 0; i < indices.length; i++) {
    indices[i] = perCell * cells[Math.floor(i / perCell)] + (i % perCell);
    shown[i] = samples.values[indices[i]];
  }
  const colouring = new Colouring(shown, options);
  if (!shown.every(Number.isFinite)) notes.push(NOT_FINITE);

  const wires = wireframe(mesh, cells, INK, edges ? maxSegments : 0);
  const rasterEdges = edges && !wires.inner;
  if (!isField && cells.length <= MOST_POLYGONS && !rasterEdges) {
    plot.data.push(...polygonTraces(mesh, cells, samples.values, colouring));
  } else {
    const raster = new Raster(window, plot.width, plot.height);
    for (const cell of cells) samples.paint(raster, cell, colouring);
    plot.images = [
      raster.image(
        rasterEdges ? raster.shadeEdges(polygonsOf(mesh).points, wires.edges, colouring.palette) : colouring.palette,
      ),
    ];
  }
  if (edges && wires.inner) plot.data.push(wires.inner);
  plot.data.push(wires.outline, probeTrace(samples, indices, window), colouring.bar(plot.width, plot.height));
  // The first colour is a blue, which both colour maps hold.
  const marked = markedPoints(mesh, options.points ?? {}, window, 1);
  plot.data.push(...marked.traces);
  notes.push(...marked.notes);
  return frame({ ...plot, notes }, options.width ?? FIELD_WIDTH, options.title);
}
