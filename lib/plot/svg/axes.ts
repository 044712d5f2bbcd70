import { type Axis, type Box, type Layout, paperBox, pixelIn, type Trace } from "../figure";
import { FONT_SIZE, GRID, INK, LINE_HEIGHT, TITLE_SIZE } from "../style";
import { textWidth } from "../text";
import { axisTicks, extent, minorTicks, paddedRange } from "../ticks";
import { element, label, placed, segment } from "./elements";

/** An axis with its range settled. On a log axis a coordinate is the power of ten of a value. */
export class Scale {
  constructor(
    readonly axis: Axis,
    readonly range: [number, number],
    private readonly start: number,
    private readonly length: number,
  ) {}

  /** The pixel of a coordinate. */
  at(coordinate: number): number {
    return this.start + (this.length * (coordinate - this.range[0])) / (this.range[1] - this.range[0]);
  }

  /** The pixel of a value; not finite if the axis has no place for it. */
  pixel(value: number | null): number {
    return this.at(coordinateOf(this.axis, value));
  }

  /** The pixel of each minor tick. */
  minorTicks(): number[] {
    return this.axis.minor ? minorTicks(this.range).map((value) => this.pixel(value)) : [];
  }

  /** The pixel and the label of each tick. */
  ticks(direction: "x" | "y"): [number, string][] {
    const { tickvals, ticktext } = this.axis.tickvals
      ? { tickvals: this.axis.tickvals, ticktext: this.axis.ticktext }
      : axisTicks(direction, this.axis.type === "log", this.range, Math.abs(this.length));
    return tickvals
      .map((value, i): [number, string] => [this.pixel(value), ticktext?.[i] ?? String(value)])
      .filter(([pixel]) => Math.abs((pixel - this.start) / this.length - 0.5) < 0.5 + 1e-6);
  }
}

/** One pair of axes on the page. */
export interface Panel {
  box: Box;
  x: Scale;
  y: Scale;
}

function coordinateOf(axis: Axis, value: number | null): number {
  return axis.type === "log" ? Math.log10(value ?? Number.NaN) : (value ?? Number.NaN);
}

function rangeOf(axis: Axis, values: (number | null)[]): [number, number] {
  return axis.range ?? paddedRange(extent(values.map((value) => coordinateOf(axis, value))), 0.05);
}

function stretched([low, high]: [number, number], factor: number): [number, number] {
  const extra = ((Math.max(factor, 1) - 1) * (high - low)) / 2;
  return [low - extra, high + extra];
}

/** Places the panel whose axes have `suffix`, and settles its ranges. Equal axes widen the tighter range. */
export function settlePanel(layout: Layout, suffix: string, traces: Trace[]): Panel {
  const [xAxis, yAxis] = [layout[`xaxis${suffix}`] ?? {}, layout[`yaxis${suffix}`] ?? {}];
  const [[x0, x1], [y0, y1]] = [xAxis.domain ?? [0, 1], yAxis.domain ?? [0, 1]];
  const [left, top] = pixelIn(paperBox(layout), x0, y1);
  const [right, bottom] = pixelIn(paperBox(layout), x1, y0);
  const box = { left, top, width: right - left, height: bottom - top };
  const [xs, ys] = [traces.flatMap((trace) => trace.x), traces.flatMap((trace) => trace.y)];
  let [xRange, yRange] = [rangeOf(xAxis, xs), rangeOf(yAxis, ys)];
  if (yAxis.scaleanchor) {
    const ratio = Math.abs((yRange[1] - yRange[0]) / box.height / ((xRange[1] - xRange[0]) / box.width));
    [xRange, yRange] = [stretched(xRange, ratio), stretched(yRange, 1 / ratio)];
  }
  return { box, x: new Scale(xAxis, xRange, left, box.width), y: new Scale(yAxis, yRange, bottom, -box.height) };
}

/** The length of a tick in pixels. */
export const TICK = 5;
const MINOR_TICK = 3;
const AXIS_TITLE = { size: TITLE_SIZE };

/** The grid lines, which go under the traces. */
export function drawGrid({ box, x, y }: Panel): string {
  const lines = (scale: Scale, direction: "x" | "y", line: (pixel: number) => string): string => {
    if (scale.axis.visible === false || scale.axis.showgrid === false) return "";
    const d = scale.ticks(direction).map(([pixel]) => line(pixel));
    return element("path", { d: d.join(""), stroke: scale.axis.gridcolor ?? GRID });
  };
  return (
    lines(x, "x", (pixel) => segment(pixel, box.top, pixel, box.top + box.height)) +
    lines(y, "y", (pixel) => segment(box.left, pixel, box.left + box.width, pixel))
  );
}

/** The frame, the ticks with their labels, and the titles of the axes. */
export function drawAxes({ box, x, y }: Panel): string {
  if (x.axis.visible === false && y.axis.visible === false) return "";
  const bottom = box.top + box.height;
  const [xTicks, yTicks] = [x.axis.visible === false ? [] : x.ticks("x"), y.axis.visible === false ? [] : y.ticks("y")];
  const marks = [
    ...x.minorTicks().map((pixel) => segment(pixel, bottom, pixel, bottom + MINOR_TICK)),
    ...y.minorTicks().map((pixel) => segment(box.left - MINOR_TICK, pixel, box.left, pixel)),
    ...xTicks.map(([pixel]) => segment(pixel, bottom, pixel, bottom + TICK)),
    ...yTicks.map(([pixel]) => segment(box.left - TICK, pixel, box.left, pixel)),
  ];
  const ink = x.axis.linecolor ?? INK;
  const parts = [
    element("rect", { ...placed(box), fill: "none", stroke: ink }),
    element("path", { d: marks.join(""), stroke: ink }),
    ...xTicks.map(([pixel, text]) => label(text, pixel, bottom + TICK + 2, { yanchor: "top" })),
    ...yTicks.map(([pixel, text]) => label(text, box.left - TICK - 3, pixel, { xanchor: "right" })),
  ];
  if (x.axis.title) {
    const below = bottom + TICK + LINE_HEIGHT * FONT_SIZE + (x.axis.title.standoff ?? 6);
    parts.push(label(x.axis.title.text, box.left + box.width / 2, below, { yanchor: "top" }, AXIS_TITLE));
  }
  if (y.axis.title) {
    const labels = Math.max(0, ...yTicks.map(([, text]) => textWidth(text, FONT_SIZE)));
    const beside = box.left - TICK - labels - (y.axis.title.standoff ?? 6);
    const title = label(y.axis.title.text, -(box.top + box.height / 2), beside, { yanchor: "bottom" }, AXIS_TITLE);
    parts.push(element("g", { transform: "rotate(-90)" }, title));
  }
  return parts.join("");
}
