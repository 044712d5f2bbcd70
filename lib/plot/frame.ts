import { requireInteger } from "../numeric/checks";
import {
  type Annotation,
  type Axis,
  type Figure,
  type FigureOptions,
  isFigure,
  type Layout,
  type Legend,
  paperBox,
  type Trace,
} from "./figure";
import { legendEntries, legendSize } from "./legend";
import { FAINT_INK, FONT_FAMILY, FONT_SIZE, INK, LINE_HEIGHT, NOTE_SIZE, PAPER, TITLE_SIZE } from "./style";
import { significant, wrapText } from "./text";

/** The room in pixels round the box of a plot. */
export interface Room {
  l: number;
  r: number;
  b: number;
}

/** What a builder has decided; `frame` makes the figure round it. */
export interface Plot {
  data: Trace[];
  xaxis: Axis;
  yaxis: Axis;
  /** The size of the box inside the axes, in pixels. */
  width: number;
  height: number;
  /** What the axes and a colour bar need. */
  room: Room;
  annotations?: Annotation[];
  images?: Layout["images"];
  /** Where the legend's top left corner lies in the box, in pixels. Without it the legend goes under the plot. */
  legendAt?: [number, number];
  /** Plain sentences in small print at the foot. */
  notes?: string[];
}

/** The room under a plot for tick labels and the title of the x axis. */
export const AXIS_ROOM = 48;
/** The space above a title and below a note. */
const EDGE = 8;

/** An axis as all plots draw it: a closed frame with ticks outside. `title` is markup. */
export function framedAxis(title: string | undefined, axis: Axis): Axis {
  const look: Axis = { linecolor: INK, mirror: true, ticks: "outside", zeroline: false, exponentformat: "power" };
  return { ...look, ...(title ? { title: { text: title, standoff: 6 } } : {}), ...axis };
}

/** Throws unless the sizes among `options` leave room for a plot. */
export function requireSizes({ width, height }: FigureOptions): void {
  if (width !== undefined) requireInteger("a figure's width", width, 200, 4000);
  if (height !== undefined) requireInteger("a plot's height", height, 60, 4000);
}

/** Throws unless `toSvg` can draw `figure`. */
export function requireFigure(figure: Figure): void {
  if (!isFigure(figure)) {
    throw new TypeError("expected a figure, { data, layout }; make one with plotLines, plotMesh or another builder");
  }
  const { width, height, margin } = figure.layout;
  if (![width, height, margin?.l, margin?.r, margin?.t, margin?.b].every(Number.isFinite)) {
    throw new TypeError("a figure's layout needs a width, a height and a margin { l, r, t, b }, in pixels");
  }
  figure.data.forEach(({ type = "scatter", x, y, mode }, i) => {
    if (type === "scatter" && Array.isArray(x) && Array.isArray(y) && typeof mode === "string") return;
    throw new TypeError(`trace ${i} cannot be drawn: it must be of type "scatter", with a mode and arrays x and y`);
  });
}

/** A layout on white paper, with `title` at its top and `top` pixels between that and the rest. */
export function page(title: string | undefined, width: number, height: number, room: Room, top: number): Layout {
  const lines = wrapText(title ?? "", TITLE_SIZE, width - Math.abs(room.l - room.r) - 2 * EDGE);
  const t = top + (lines.length > 0 ? EDGE + Math.round(lines.length * LINE_HEIGHT * TITLE_SIZE) : 0);
  const layout: Layout = {
    width,
    height: t + height + room.b,
    margin: { ...room, t, autoexpand: false },
    font: { family: FONT_FAMILY, size: FONT_SIZE, color: INK },
    paper_bgcolor: PAPER,
    plot_bgcolor: PAPER,
    showlegend: true,
  };
  if (lines.length === 0) return layout;
  // Plotly hangs a title of one line from its top, and one of several from its first baseline.
  const y = significant(1 - (EDGE + (lines.length > 1 ? TITLE_SIZE : 4)) / layout.height, 4);
  const text = lines.join("<br>");
  return { ...layout, title: { text, font: { size: TITLE_SIZE }, x: 0.5, xref: "paper", y, yanchor: "top" } };
}

/** A layout's title, if it has one, as an annotation in the same place. */
export function titleAnnotation({ title, margin }: Layout): Annotation[] {
  if (!title?.text) return [];
  const font = { size: TITLE_SIZE, ...title.font };
  return [{ ...underTop(title.text, EDGE - margin.t), font }];
}

/** A figure with `title`, if there is one, above all that it has. */
export function titled(figure: Figure, title: string | undefined): Figure {
  if (!title) return figure;
  const { layout } = figure;
  const above = page(title, layout.width, paperBox(layout).height, layout.margin, layout.margin.t);
  const annotations = [...(layout.annotations ?? []), ...titleAnnotation(layout)];
  return {
    ...figure,
    layout: { ...layout, height: above.height, margin: above.margin, title: above.title, annotations },
  };
}

/** A centred text that starts `depth` pixels under the top of the paper. */
export function underTop(text: string, depth: number): Annotation {
  return {
    text,
    x: 0.5,
    y: 1,
    xref: "paper",
    yref: "paper",
    xanchor: "center",
    yanchor: "top",
    yshift: -depth,
    showarrow: false,
  };
}

/** The same in small, faint type. */
export function smallPrint(text: string, depth: number): Annotation {
  return { ...underTop(text, depth), font: { size: NOTE_SIZE, color: FAINT_INK } };
}

/** A figure `width` pixels wide: the plot in its middle, the title above, and below it the legend and the notes. */
export function frame(plot: Plot, width: number, title: string | undefined): Figure {
  const { data, xaxis, yaxis, room, height, images, annotations = [] } = plot;
  const l = room.l + Math.floor((width - plot.width - room.l - room.r) / 2);
  const r = width - plot.width - l;
  const centredWidth = width - Math.abs(l - r) - 2 * EDGE;
  let b = room.b;

  const entries = legendEntries(data);
  const legendAt = ([left, top]: [number, number]): Legend => {
    const [x, y] = [significant(left / plot.width, 4), significant(1 - top / height, 4)];
    return { x, y, xanchor: "left", yanchor: "top", traceorder: "normal", bgcolor: PAPER };
  };
  let legend: Legend | undefined;
  if (entries.length > 0 && plot.legendAt) {
    legend = { ...legendAt(plot.legendAt), bordercolor: "#cccccc", borderwidth: 1 };
  } else if (entries.length > 0) {
    const orientation = legendSize(entries, "h").width <= plot.width - 20 ? "h" : "v";
    const size = legendSize(entries, orientation);
    legend = { ...legendAt([Math.max((plot.width - size.width) / 2, -l), height + b - 4]), orientation };
    b += size.height;
  }

  const lines = (plot.notes ?? []).flatMap((note) => wrapText(note, NOTE_SIZE, centredWidth));
  const note = smallPrint(lines.join("<br>"), height + b - 2);
  if (lines.length > 0) b += Math.round(lines.length * LINE_HEIGHT * NOTE_SIZE) + EDGE;

  const layout: Layout = { ...page(title, width, height, { l, r, b }, 10), xaxis, yaxis };
  if (legend) layout.legend = legend;
  if (images) layout.images = images;
  layout.annotations = lines.length > 0 ? [...annotations, note] : annotations;
  return { data, layout };
}
