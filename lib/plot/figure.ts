// The part of Plotly's figure format that `toSvg` can draw too. Names and meanings are Plotly's: lengths are pixels,
// "paper" runs from 0 to 1 inside the margins, and ranges and annotations on a log axis are in powers of ten.
// Every text is Plotly markup: <br>, <sup>, <sub>, <i>, <b>, and entities for the characters &, < and >.

/** A plot as plain data. Plotly draws it live, and `toSvg` draws it as a picture. */
export interface Figure {
  /** The traces: curves, markers, texts and fills. */
  data: Trace[];
  /** The size, axes, legends, annotations and images. */
  layout: Layout;
  /** For each place of a slider, the parts of `data` and `layout` that change. A picture shows none of them. */
  frames?: { name: string; data?: object[]; layout?: object }[];
  /** What can be rotated in a live plot. */
  scenes?: Scene[];
}

/** A view of space, which in a live plot takes the place of the image in one panel. */
export interface Scene {
  /** The x axis of that panel: "x", "x2". */
  xref: string;
  /** Plotly's traces of the types "mesh3d" and "scatter3d". */
  data: object[];
  /** Plotly's `layout.scene`, with the camera that the image was taken by. */
  layout: object;
}

/** The outline of a marker. */
export type MarkerShape = "circle" | "square" | "diamond" | `triangle-${"up" | "down" | "left" | "right"}`;

/** Colours as `#rrggbb`, each at its place from 0 to 1. */
export type ColourScale = [number, string][];

/** The size and colour of a text. */
export interface Font {
  family?: string;
  size?: number;
  color?: string;
}

/** The stroke of a curve or of a marker's rim. */
export interface Line {
  color?: string;
  width?: number;
  dash?: "solid" | "dash" | "dot";
  simplify?: boolean;
}

/** A bar that explains `colorscale`. Its left edge `x`, its middle `y` and its length `len` are in paper units. */
interface ColourBar {
  x: number;
  y: number;
  len: number;
  thickness: number;
  xpad: 0;
  ypad: 0;
  outlinewidth: number;
  ticks: "outside";
  tickvals: number[];
  ticktext: string[];
}

/** The markers of a trace. A colour bar belongs to a trace without points, whose `color` is an array. */
export interface Marker {
  symbol?: MarkerShape | `${MarkerShape}-open`;
  size?: number;
  color?: string | number[];
  opacity?: number;
  line?: Line;
  cmin?: number;
  cmax?: number;
  colorscale?: ColourScale;
  colorbar?: ColourBar;
}

/** Points, drawn as lines, markers, texts or filled polygons. A `null` coordinate lifts the pen. */
export interface Trace {
  type?: "scatter";
  x: (number | null)[];
  y: (number | null)[];
  mode: "lines" | "markers" | "text" | "lines+markers" | "markers+text";
  name?: string;
  /** The series whose colour and marker it has. */
  meta?: string;
  line?: Line;
  marker?: Marker;
  /** Written centred on the points. */
  text?: string[];
  textfont?: Font;
  fill?: "toself";
  fillcolor?: string;
  showlegend?: boolean;
  legendgroup?: string;
  hoverinfo?: "skip" | "x+y+text";
  hovertext?: string[];
  /** The axes and legend of its panel: "x2", "y2", "legend2". */
  xaxis?: string;
  yaxis?: string;
  legend?: string;
}

/** One axis of one panel. */
export interface Axis {
  type?: "linear" | "log";
  range?: [number, number];
  /** The part of the paper that it spans. */
  domain?: [number, number];
  anchor?: string;
  visible?: boolean;
  title?: { text: string; standoff?: number };
  tickvals?: number[];
  ticktext?: string[];
  /** Without `tickvals`: the most steps between ticks. */
  nticks?: number;
  /** On a log axis: short ticks at 2, ..., 9 times each power of ten. */
  minor?: { dtick: "D1"; ticks: "outside"; ticklen: 3 };
  /** On a y axis: the x axis whose unit of length it shares. */
  scaleanchor?: string;
  showgrid?: boolean;
  gridcolor?: string;
  linecolor?: string;
  mirror?: boolean;
  zeroline?: false;
  ticks?: "outside";
  exponentformat?: "power";
  hoverformat?: string;
}

/** A text at a point of the paper (`xref: "paper"`) or of a panel (`xref: "x"`), moved by `xshift` and `yshift`. */
export interface Annotation {
  text: string;
  /** The series whose colour it has. */
  name?: string;
  x: number;
  y: number;
  xref: string;
  yref: string;
  xanchor?: "left" | "center" | "right";
  yanchor?: "top" | "middle" | "bottom";
  xshift?: number;
  yshift?: number;
  font?: Font;
  showarrow: false;
}

/** A PNG, as a data URL, stretched under the traces of a panel from its top left corner (x, y). */
export interface LayoutImage {
  source: string;
  x: number;
  y: number;
  sizex: number;
  sizey: number;
  xref: string;
  yref: string;
  sizing: "stretch";
  layer: "below";
}

/** A legend in one column or ("h") one row, with its top left corner at (x, y) on the paper. */
export interface Legend {
  x: number;
  y: number;
  xanchor: "left";
  yanchor: "top";
  orientation?: "v" | "h";
  traceorder?: "normal";
  bgcolor?: string;
  bordercolor?: string;
  borderwidth?: number;
}

/** The slider or menu of one parameter of an explorer. Its texts are plain, not markup. */
export interface Control {
  name: string;
  kind: "slider" | "menu";
  labels: string[];
  /** The index of the label that it starts at. */
  active: number;
}

/** Everything in a figure but its traces. Panels after the first have `xaxis2`, `yaxis2`, `legend2` and so on. */
export interface Layout {
  width: number;
  height: number;
  margin: { l: number; r: number; t: number; b: number; autoexpand?: false };
  title?: { text: string; font?: Font; x?: 0.5; xref?: "paper"; y?: number; yanchor?: "top" };
  font?: Font;
  paper_bgcolor?: string;
  plot_bgcolor?: string;
  showlegend?: boolean;
  annotations?: Annotation[];
  images?: LayoutImage[];
  /** The slider and the buttons of a live plot. */
  sliders?: object[];
  updatemenus?: object[];
  /** Plotly passes this over. The page makes an explorer's controls from it; the last runs fastest through the frames. */
  meta?: { controls: Control[] };
  [axis: `${"x" | "y"}axis${string}`]: Axis | undefined;
  [legend: `legend${string}`]: Legend | undefined;
}

/** The settings that every plot has. */
export interface FigureOptions {
  /** Plain text above the plot. */
  title?: string;
  /** The width of the figure in pixels. */
  width?: number;
  /** The height of the box inside the axes in pixels; with equal axes, the most it may be. */
  height?: number;
}

/** A rectangle in pixels, with y running down. */
export interface Box {
  left: number;
  top: number;
  width: number;
  height: number;
}

/** The part of a figure inside its margins. */
export function paperBox({ width, height, margin }: Layout): Box {
  return { left: margin.l, top: margin.t, width: width - margin.l - margin.r, height: height - margin.t - margin.b };
}

/** The pixel at (x, y), where both run from 0 to 1 across `box` and y runs up. */
export function pixelIn(box: Box, x: number, y: number): [number, number] {
  return [box.left + x * box.width, box.top + (1 - y) * box.height];
}

/** What follows "x", "y" and "legend" in the names of each panel: "", "2", "3" and so on. */
export function panelSuffixes({ data, layout }: Figure): string[] {
  const declared = Object.keys(layout).filter((key) => key.startsWith("xaxis"));
  const used = data.map((trace) => (trace.xaxis ?? "x").slice(1));
  return [...new Set([...declared.map((key) => key.slice("xaxis".length)), ...used])];
}

/** Whether `thing` has the outward shape of a figure. */
export function isFigure(thing: unknown): thing is Figure {
  const { data, layout } = (thing ?? {}) as Partial<Figure>;
  return Array.isArray(data) && typeof layout === "object" && layout !== null;
}
