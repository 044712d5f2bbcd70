import { requireInteger } from "../numeric/checks";
import { type Axis, type Figure, type Layout, panelSuffixes, paperBox, pixelIn, type Trace } from "./figure";
import { page, requireFigure, smallPrint, titleAnnotation } from "./frame";
import { MOST_SCENES } from "./plotly";
import { styledByName } from "./series";
import { NOTE_SIZE } from "./style";
import { significant } from "./text";

/** The settings of `panels`. */
export interface PanelsOptions {
  /** Plain text above all the panels. */
  title?: string;
  /** The number of panels in a row; by default 2, or 3 for exactly three. */
  columns?: number;
}

/** The width in pixels that a row of panels shares, which fits a notebook on a laptop. */
const ROW_WIDTH = 860;
const NARROWEST_PANEL = 280;

/** The number of panels in a row, out of `count`. */
function columnCount(count: number, { columns = count === 3 ? 3 : 2 }: PanelsOptions): number {
  requireInteger("columns", columns, 1);
  return Math.min(columns, count);
}

/** The default width of each of `count` panels. */
export function panelWidth(count: number, options: PanelsOptions): number {
  return Math.max(Math.floor(ROW_WIDTH / Math.max(columnCount(count, options), 2)), NARROWEST_PANEL);
}

/** Copies `figure` into `whole`, with its top left corner `left` and `top` pixels into the paper. */
function insert(whole: Figure, figure: Figure, left: number, top: number): void {
  const { layout } = figure;
  const [from, to] = [paperBox(layout), paperBox(whole.layout)];
  const moveX = (x: number): number => significant((left + pixelIn(from, x, 0)[0]) / to.width, 6);
  const moveY = (y: number): number => significant(1 - (top + pixelIn(from, 0, y)[1]) / to.height, 6);

  const taken = panelSuffixes(whole).length;
  const suffixes = panelSuffixes(figure);
  /** The new suffix of the panel that has the axis `reference`, such as "x2". */
  const renamed = (reference = "x"): string => {
    const number = taken + suffixes.indexOf(reference.slice(1)) + 1;
    return number === 1 ? "" : String(number);
  };

  for (const old of suffixes) {
    const suffix = renamed(`x${old}`);
    const moved = (axis: Axis | undefined, move: (value: number) => number, anchor: string): Axis => {
      const [low, high] = axis?.domain ?? [0, 1];
      const scale = axis?.scaleanchor ? { scaleanchor: `x${suffix}` } : {};
      return { ...axis, domain: [move(low), move(high)], anchor: anchor + suffix, ...scale };
    };
    whole.layout[`xaxis${suffix}`] = moved(layout[`xaxis${old}`], moveX, "y");
    whole.layout[`yaxis${suffix}`] = moved(layout[`yaxis${old}`], moveY, "x");
    const legend = layout[`legend${old}`] ?? { x: 1.02, y: 1, xanchor: "left", yanchor: "top" };
    whole.layout[`legend${suffix}`] = { ...legend, x: moveX(legend.x), y: moveY(legend.y) };
  }
  for (const trace of figure.data) {
    const suffix = renamed(trace.xaxis);
    const copy: Trace = { ...trace, xaxis: `x${suffix}`, yaxis: `y${suffix}`, legend: `legend${suffix}` };
    if (trace.legendgroup) copy.legendgroup = `${suffix}:${trace.legendgroup}`;
    if (layout.showlegend === false) copy.showlegend = false;
    const bar = trace.marker?.colorbar;
    if (bar) {
      const len = significant((bar.len * from.height) / to.height, 6);
      copy.marker = { ...trace.marker, colorbar: { ...bar, x: moveX(bar.x), y: moveY(bar.y), len } };
    }
    whole.data.push(copy);
  }
  const onAxes = <T extends { xref: string }>(item: T): T => {
    const suffix = renamed(item.xref);
    return { ...item, xref: `x${suffix}`, yref: `y${suffix}` };
  };
  for (const note of [...titleAnnotation(layout), ...(layout.annotations ?? [])]) {
    const moved = note.xref === "paper" ? { ...note, x: moveX(note.x), y: moveY(note.y) } : onAxes(note);
    whole.layout.annotations?.push(moved);
  }
  whole.layout.images?.push(...(layout.images ?? []).map(onAxes));
  for (const scene of figure.scenes ?? []) {
    whole.scenes = [...(whole.scenes ?? []), { ...scene, xref: `x${renamed(scene.xref)}` }];
  }
}

/** Figures side by side as one figure. Each keeps its size, and the tops of the plots in a row are level. */
export function panels(figures: readonly Figure[], options: PanelsOptions = {}): Figure {
  if (!Array.isArray(figures) || figures.length === 0) throw new Error("panels needs an array of one or more figures");
  figures.forEach(requireFigure);
  if (figures.some(({ frames }) => frames)) {
    throw new Error("a slider cannot be a panel; show it on its own, or make a slider whose frames are panels");
  }
  const columns = columnCount(figures.length, options);
  const columnWidth = Math.max(...figures.map(({ layout }) => layout.width));

  const tops: number[] = [];
  let height = 0;
  for (let first = 0; first < figures.length; first += columns) {
    const row: Layout[] = figures.slice(first, first + columns).map(({ layout }) => layout);
    const level = height + Math.max(...row.map(({ margin }) => margin.t));
    tops.push(...row.map(({ margin }) => level - margin.t));
    height = level + Math.max(...row.map((layout) => layout.height - layout.margin.t));
  }

  const isStill = figures.flatMap(({ scenes = [] }) => scenes).length > MOST_SCENES;
  const layout = page(options.title, columns * columnWidth, height, { l: 0, r: 0, b: isStill ? 2 * NOTE_SIZE : 0 }, 0);
  const whole: Figure = { data: [], layout: { ...layout, annotations: [], images: [] } };
  styledByName(figures).forEach((figure, i) => {
    insert(whole, figure, (i % columns) * columnWidth + (columnWidth - figure.layout.width) / 2, tops[i]);
  });
  if (!isStill) return whole;
  whole.layout.annotations?.push(smallPrint(`A figure with more than ${MOST_SCENES} views cannot be rotated.`, height));
  return { data: whole.data, layout: whole.layout };
}
