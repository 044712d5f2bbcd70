import { Stencil } from "../recovery/stencil";
import type { Figure, FigureOptions, Trace } from "./figure";
import { frame, underTop } from "./frame";
import { cellMiddle, edgesOf, type Path, pathOf, strokes } from "./outline";
import { cellsIn, equalAxes, fillTrace, lineTrace, PLANE_WIDTH, requirePlanar, scatter, windowRound } from "./plane";
import { drawnPoint, facetEdges, polygonsOf } from "./polygons";
import type { Window } from "./raster";
import { FAINT_INK, INK, mix, PAPER, seriesStyle } from "./style";
import { signed, sizeLabel, textWidth } from "./text";

/** The settings of `plotStencil`. */
export interface StencilPlotOptions extends FigureOptions {
  /** With `false`, only marks the nodes that are sampled, on the mesh round them. */
  weights?: boolean;
}

const [POSITIVE, NEGATIVE] = [seriesStyle(0).colour, seriesStyle(1).colour];
/** The part of the way to the middle of its cell that a copy of a shared node is moved. */
const INSET = 0.47;
/** The room under the patch for its caption, in pixels. */
const FOOT = 28;
/** The room round the patch for the discs and the ring on its rim, in pixels. */
const RIM = 28;

/** The weights as they are written: whole numbers over the denominator, or decimals of one length. */
function weightTexts({ entries, denominator }: Stencil): string[] {
  if (denominator !== undefined) return entries.map(({ weight }) => signed(Math.round(weight * denominator)));
  const largest = Math.max(...entries.map(({ weight }) => Math.abs(weight)));
  const decimals = Math.min(Math.max(2 - Math.floor(Math.log10(largest)), 0), 8);
  // A weight too small for these decimals is still told from one that is zero up to rounding.
  const text = (weight: number): string => (Math.abs(weight) <= 1e-12 * largest ? "0" : weight.toFixed(decimals));
  return entries.map(({ weight }) => signed(text(weight)));
}

/** The least distance between two of `points`. */
function leastDistance(points: number[][]): number {
  let least = Infinity;
  points.forEach((p, i) => {
    for (const q of points.slice(0, i)) least = Math.min(least, Math.hypot(p[0] - q[0], p[1] - q[1]));
  });
  return least;
}

/** Each weight in a disc at its place, tinted by its sign, and as large as `spacing` pixels allow. */
function weightTraces(texts: string[], places: number[][], window: Window, spacing: number): [Trace[], number] {
  const widest = Math.max(1.2, ...texts.map((text) => textWidth(text, 1)));
  const sizeFor = (diameter: number): number => Math.floor((diameter - 5) / widest);
  // The discs leave the edges between them in sight, unless that would take the type below 11 pixels.
  const size = Math.max(Math.min(sizeFor(0.65 * spacing), 13), Math.min(sizeFor(spacing - 2), 11), 7);
  const diameter = Math.ceil(Math.max(widest * size + 5, 1.9 * size));
  const colourOf = (text: string): string => (text === "0" ? FAINT_INK : text.startsWith("−") ? NEGATIVE : POSITIVE);
  const traces = [...new Set(texts.map(colourOf))].map((colour): Trace => {
    const isMine = (_: unknown, i: number): boolean => colourOf(texts[i]) === colour;
    const tint = colour === FAINT_INK ? PAPER : mix(PAPER, colour, 0.16);
    return {
      ...scatter(places.filter(isMine), window),
      mode: "markers+text",
      text: texts.filter(isMine),
      textfont: { size, color: colour === FAINT_INK ? FAINT_INK : INK },
      marker: { size: diameter, color: tint, line: { color: colour, width: 1 } },
      showlegend: false,
      hoverinfo: "x+y+text",
    };
  });
  return [traces, diameter];
}

function dots(points: number[][], window: Window, marker: Trace["marker"]): Trace {
  return { ...scatter(points, window), mode: "markers", marker, showlegend: false, hoverinfo: "x+y+text" };
}

/**
 * A stencil on its patch: the weight at each node, to be divided by the denominator and by h, and a ring round the
 * point where the derivative is recovered. Coordinates are offsets from that point in units of h.
 */
export function plotStencil(stencil: Stencil, options: StencilPlotOptions = {}): Figure {
  if (!(stencil instanceof Stencil))
    throw new TypeError("plotStencil needs a Stencil, such as recoveryOperator(space).stencil([0.5, 0.5])");
  const { mesh, cells, centre, h, axis, entries, denominator } = stencil;
  requirePlanar(mesh);
  const { weights = true, width = PLANE_WIDTH } = options;
  const offsetOf = (point: ArrayLike<number>): number[] => [0, 1].map((i) => (point[i] - centre[i]) / h);
  const offsets = polygonsOf(mesh).points.map((coordinate, i) => (coordinate - centre[i % 2]) / h);
  const edgePath = (edges: number[], loops: boolean): Path => pathOf(offsets, strokes(offsets, edges, loops));
  const patch = edgesOf(mesh, cells);
  const nodes = entries.map(({ point }) => offsetOf(point));

  // The window holds the patch and the discs on its rim or, without weights, some of the mesh round it.
  const bounds = windowRound([
    ...patch.rim.flatMap((vertex) => offsetOf(drawnPoint(mesh, vertex))),
    ...nodes.flat(),
    0,
    0,
  ]);
  const extent = Math.max(bounds.x[1] - bounds.x[0], bounds.y[1] - bounds.y[0]);
  const { height = Math.round(0.9 * width) } = options;
  const unitsPerPixel = Math.max(
    (bounds.x[1] - bounds.x[0]) / (width - 20 - 2 * RIM),
    (bounds.y[1] - bounds.y[0]) / Math.max(height - 2 * RIM, 10),
  );
  const air = weights ? RIM * unitsPerPixel : 0.2 * extent;
  const wanted: Window = { x: [bounds.x[0] - air, bounds.x[1] + air], y: [bounds.y[0] - air, bounds.y[1] + air] };
  const hidden = { visible: false };
  const room = { l: 10, r: 10, b: FOOT };
  const [plot, window] = equalAxes(wanted, room, { ...options, height }, [hidden, hidden]);
  const scale = plot.width / (window.x[1] - window.x[0]);

  const rim = edgePath(patch.rim, true);
  plot.data.push(fillTrace(rim, weights ? "#f6f6f6" : mix(PAPER, POSITIVE, 0.14)));
  if (!weights) {
    const [x, y] = [window.x, window.y].map((range, i) => range.map((end) => centre[i] + h * end) as [number, number]);
    const around = new Set(cellsIn(mesh, { x, y }));
    const boundary = [...mesh.boundaryFacets].flatMap((facet) =>
      around.has(mesh.facetCell(facet)) ? facetEdges(mesh, facet) : [],
    );
    plot.data.push(lineTrace(edgePath(edgesOf(mesh, around).all, false), { color: "#bbbbbb", width: 0.8 }));
    plot.data.push(lineTrace(edgePath(boundary, false), { color: INK, width: 1.8 }));
  }
  plot.data.push(lineTrace(edgePath(patch.all, false), { color: "#555555", width: 1 }));

  const shared = leastDistance(nodes) < 1e-9;
  const places = entries.map(({ cell }, i) => {
    if (!shared || cell === undefined) return nodes[i];
    return offsetOf(cellMiddle(mesh, cell)).map((middle, k) => nodes[i][k] + INSET * (middle - nodes[i][k]));
  });
  let ring = 16;
  if (weights) {
    const [traces, diameter] = weightTraces(weightTexts(stencil), places, window, scale * leastDistance(places));
    const centreHasWeight = places.some((place) => Math.hypot(...place) < 1e-9);
    if (centreHasWeight) ring = diameter + 6;
    else plot.data.push(dots([[0, 0]], window, { size: 6, color: INK }));
    plot.data.push(...traces);
  } else {
    plot.data.push(dots(places, window, { size: 8, color: POSITIVE, line: { color: PAPER, width: 0.8 } }));
  }
  plot.data.push(dots([[0, 0]], window, { symbol: "circle-open", size: ring, color: INK, line: { width: 2 } }));

  const factor = denominator === undefined || denominator === 1 ? "1/<i>h</i>" : `1/(${denominator}<i>h</i>)`;
  const unit = sizeLabel(h);
  const caption = weights
    ? `∂/∂<i>${axis}</i> at the circled node: weights × ${factor}${unit === "1" ? "" : `, <i>h</i> = ${unit}`}`
    : `${entries.length} samples for the circled node`;
  const foot = { ...underTop(caption, plot.height + 2), font: { size: 13 } };
  return frame({ ...plot, annotations: [foot] }, width, options.title);
}
