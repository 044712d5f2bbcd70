import type { Pixel } from "../canvas";
import {
  type Annotation,
  type Box,
  type Figure,
  type LayoutImage,
  type Legend,
  type Marker,
  panelSuffixes,
  paperBox,
  pixelIn,
  type Trace,
} from "../figure";
import { requireFigure, titleAnnotation } from "../frame";
import { entryWidth, LEGEND_PADDING, LEGEND_ROW, LEGEND_SAMPLE, legendEntries, legendSize } from "../legend";
import { colourAt, FONT_FAMILY, FONT_SIZE, INK, PAPER, seriesStyle } from "../style";
import { drawAxes, drawGrid, type Panel, settlePanel, TICK } from "./axes";
import { element, label, markers, pixels, placed, segment, stroke } from "./elements";

function isPlaced([x, y]: Pixel): boolean {
  return Number.isFinite(x + y);
}

/** Path data through `points`, broken where one has no place. */
function pathThrough(points: Pixel[]): string {
  const step = (point: Pixel, i: number): string =>
    isPlaced(point) ? `${i > 0 && isPlaced(points[i - 1]) ? " " : "M"}${pixels(point[0])} ${pixels(point[1])}` : "";
  return points.map(step).join("");
}

/** A trace with its line or polygons through `path`, and its markers at `centres`. */
function drawShapes(trace: Trace, path: Pixel[], centres: Pixel[]): string {
  const { mode, marker = {}, line = {} } = trace;
  const d = mode.includes("lines") || trace.fill ? pathThrough(path) : "";
  const paint = { fill: trace.fill ? trace.fillcolor : "none", ...(mode.includes("lines") ? stroke(line) : {}) };
  const colour = typeof marker.color === "string" ? marker.color : (line.color ?? INK);
  return (d && element("path", { d, ...paint })) + (mode.includes("markers") ? markers(centres, marker, colour) : "");
}

function drawTrace(trace: Trace, { x, y }: Panel): string {
  const points = trace.x.map((value, i): Pixel => [x.pixel(value), y.pixel(trace.y[i])]);
  const texts = (trace.mode.includes("text") ? (trace.text ?? []) : []).map((text, i) =>
    points[i] && isPlaced(points[i]) ? label(text, ...points[i], {}, trace.textfont) : "",
  );
  return drawShapes(trace, points, points.filter(isPlaced)) + texts.join("");
}

function drawImage(image: LayoutImage, { x, y }: Panel): string {
  if (!image.source.startsWith("data:image/png;")) throw new Error("a figure's image must be a PNG in a data URL");
  const [left, top] = [x.at(image.x), y.at(image.y)];
  const box = { left, top, width: x.at(image.x + image.sizex) - left, height: y.at(image.y - image.sizey) - top };
  return element("image", { ...placed(box), preserveAspectRatio: "none", "xlink:href": image.source });
}

function drawLegend(entries: Trace[], legend: Legend | undefined, paper: Box): string {
  if (entries.length === 0) return "";
  const orientation = legend?.orientation ?? "v";
  const size = legendSize(entries, orientation);
  const [left, top] = pixelIn(paper, legend?.x ?? 1.02, legend?.y ?? 1);
  const rim = stroke({ color: legend?.bordercolor, width: legend?.borderwidth ?? 0 });
  const parts = [element("rect", { ...placed({ left, top, ...size }), fill: legend?.bgcolor ?? PAPER, ...rim })];
  let [x, y] = [left, top + LEGEND_PADDING + LEGEND_ROW / 2];
  for (const entry of entries) {
    const [from, to] = [x + LEGEND_PADDING, x + LEGEND_SAMPLE - LEGEND_PADDING];
    const xs = entry.fill ? [from, to, to, from, from] : [from, to];
    const ys = entry.fill ? [y - 4, y - 4, y + 4, y + 4, y - 4] : [y, y];
    const sample = xs.map((value, i): Pixel => [value, ys[i]]);
    parts.push(drawShapes(entry, sample, [[(from + to) / 2, y]]));
    parts.push(label(entry.name ?? "", x + LEGEND_SAMPLE, y, { xanchor: "left" }));
    if (orientation === "v") y += LEGEND_ROW;
    else x += entryWidth(entry);
  }
  return parts.join("");
}

function drawColourBar({ colorbar, colorscale, cmin = 0, cmax = 1 }: Marker, paper: Box): string {
  if (!colorbar || !colorscale) return "";
  const [left, top] = pixelIn(paper, colorbar.x, colorbar.y + colorbar.len / 2);
  const box = { left, top, width: colorbar.thickness, height: colorbar.len * paper.height };
  // Each band runs down to the foot of the bar and is covered by the next, so that no seam shows between them.
  const count = 48;
  const bands = Array.from({ length: count }, (_, i) => {
    const band = { ...box, top: top + (box.height * i) / count, height: box.height * (1 - i / count) };
    return element("rect", { ...placed(band), fill: colourAt(colorscale, 1 - i / (count - 1)) });
  });
  const ticks = colorbar.tickvals.map((value, i) => {
    const [x, y] = pixelIn(box, 1, (value - cmin) / (cmax - cmin));
    const mark = element("path", { d: segment(x, y, x + TICK, y), stroke: INK });
    return mark + label(colorbar.ticktext[i], x + TICK + 3, y, { xanchor: "left" });
  });
  const outline = element("rect", { ...placed(box), fill: "none", ...stroke({ width: colorbar.outlinewidth }) });
  return [...bands, outline, ...ticks].join("");
}

function drawAnnotation(annotation: Annotation, [x, y]: Pixel): string {
  // Plotly pads an annotation by two pixels.
  const dx = { left: 2, center: 0, right: -2 }[annotation.xanchor ?? "center"] + (annotation.xshift ?? 0);
  const dy = { top: 1, middle: 0, bottom: -1 }[annotation.yanchor ?? "middle"] - (annotation.yshift ?? 0);
  return label(annotation.text, x + dx, y + dy, annotation, annotation.font);
}

/**
 * A figure as the text of an SVG file. It needs no browser, and the same figure always gives the same text.
 *
 * @example toSvg(plotMesh(squareMesh(4)))
 */
export function toSvg(figure: Figure): string {
  requireFigure(figure);
  const { layout } = figure;
  const { width, height, annotations = [], images = [] } = layout;
  const data = figure.data.map((trace, i) => ({ ...trace, line: { color: seriesStyle(i).colour, ...trace.line } }));
  const paper = paperBox(layout);
  const parts = [element("rect", { width, height, fill: layout.paper_bgcolor ?? PAPER })];
  for (const suffix of panelSuffixes(figure)) {
    const traces = data.filter((trace) => (trace.xaxis ?? "x") === `x${suffix}`);
    const panel = settlePanel(layout, suffix, traces);
    const content = [
      ...images.filter((image) => image.xref === `x${suffix}`).map((image) => drawImage(image, panel)),
      ...traces.map((trace) => drawTrace(trace, panel)),
    ];
    // An inner <svg> clips to the panel without needing an id, which two figures on one page could share.
    const viewBox = Object.values(placed(panel.box)).map((value) => pixels(Number(value)));
    const clipped = element("svg", { ...placed(panel.box), viewBox: viewBox.join(" ") }, content.join(""));
    parts.push(drawGrid(panel), clipped, drawAxes(panel));
    for (const note of annotations.filter(({ xref }) => xref === `x${suffix}`)) {
      parts.push(drawAnnotation(note, [panel.x.at(note.x), panel.y.at(note.y)]));
    }
    if (layout.showlegend !== false) parts.push(drawLegend(legendEntries(traces), layout[`legend${suffix}`], paper));
    parts.push(...traces.map((trace) => drawColourBar(trace.marker ?? {}, paper)));
  }
  for (const note of [...titleAnnotation(layout), ...annotations.filter(({ xref }) => xref === "paper")]) {
    parts.push(drawAnnotation(note, pixelIn(paper, note.x, note.y)));
  }
  const root = {
    xmlns: "http://www.w3.org/2000/svg",
    "xmlns:xlink": images.length > 0 ? "http://www.w3.org/1999/xlink" : undefined,
    width,
    height,
    viewBox: `0 0 ${width} ${height}`,
    "font-family": layout.font?.family ?? FONT_FAMILY,
    "font-size": FONT_SIZE,
    "text-anchor": "middle",
    "stroke-linejoin": "round",
    fill: layout.font?.color ?? INK,
  };
  return element("svg", root, parts.join(""));
}
