import { choose } from "../numeric/checks";
import type { ColourScale, Marker, Trace } from "./figure";
import { roundTo } from "./outline";
import { COLOUR_SCALES, colourAt } from "./style";
import { significant } from "./text";
import { axisTicks, extent, givenRange, paddedRange } from "./ticks";

/** How values become colours. */
export interface ColourOptions {
  /** Colours the logarithm of the absolute value, over eight powers of ten at most unless `range` says more. */
  log?: boolean;
  /** The values at the two ends of the colour bar; those beyond get the end's colour. By default, all values. */
  range?: readonly [number, number];
  /** Viridis (the default), or blue through white to red with white at zero. */
  colours?: "sequential" | "diverging";
}

/** Fewer steps than this show as bands, and more make a larger PNG. It is odd, so that one lies at the middle. */
const STEPS = 65;
/** The most powers of ten that a log scale spans unless it is given a range. */
export const MOST_DECADES = 8;
const BAR_GAP = 10;
const BAR_THICKNESS = 14;
/** The room in pixels that a colour bar needs beside the plot. */
export const BAR_ROOM = 84;
export const NOT_FINITE = "Values that are not finite are left blank.";

/** The map from some values to the numbers of their colours, and the bar that explains it. */
export class Colouring {
  /** The colour with the number n is `palette[n - 1]`. */
  readonly palette: string[];
  private readonly scale: ColourScale;
  readonly log: boolean;
  /** The ends of the bar, as powers of ten on a log scale. */
  private readonly range: [number, number];

  constructor(values: Float64Array, { log = false, range, colours = "sequential" }: ColourOptions) {
    this.scale = choose("colours", colours, COLOUR_SCALES);
    this.palette = Array.from({ length: STEPS }, (_, i) => colourAt(this.scale, i / (STEPS - 1)));
    this.log = log;
    const [low, high] = extent(values.map((value) => this.coordinate(value)));
    const size = Math.max(-low, high);
    if (range) this.range = extent(givenRange("range", range, log));
    else if (log) this.range = paddedRange([Math.max(low, high - MOST_DECADES), high], 0);
    else this.range = paddedRange(colours === "diverging" ? [-size, size] : [low, high], 0);
  }

  /** The values at the two ends of the bar. */
  get ends(): [number, number] {
    return this.log ? [10 ** this.range[0], 10 ** this.range[1]] : this.range;
  }

  private coordinate(value: number): number {
    return this.log ? Math.log10(Math.abs(value)) : value;
  }

  /** The number of a value's colour; 0, for no colour, if it is not finite. */
  numberOf(value: number): number {
    if (!Number.isFinite(value)) return 0;
    const fraction = (this.coordinate(value) - this.range[0]) / (this.range[1] - this.range[0]);
    return 1 + Math.round((STEPS - 1) * Math.min(Math.max(fraction, 0), 1));
  }

  /** Values as Plotly colours them: their coordinates on the bar, and the settings of its scale. */
  forPlotly(values: number[]): [number[], Pick<Marker, "cmin" | "cmax" | "colorscale">] {
    const [cmin, cmax] = this.range;
    // A zero has no logarithm, and takes the lowest colour.
    const coordinates = values.map((value) => (this.log && value === 0 ? cmin : this.coordinate(value)));
    return [coordinates.map((value) => roundTo(value, (cmax - cmin) / 2000)), { cmin, cmax, colorscale: this.scale }];
  }

  /** A trace without points that carries the colour bar, beside a plot of this size. */
  bar(width: number, height: number): Trace {
    const [cmin, cmax] = this.range;
    const { tickvals, ticktext } = axisTicks("bar", this.log, this.range, height);
    const colorbar = {
      ...({
        x: significant(1 + BAR_GAP / width, 5),
        y: 0.5,
        len: 1,
        thickness: BAR_THICKNESS,
        xpad: 0,
        ypad: 0,
      } as const),
      outlinewidth: 1,
      ticks: "outside" as const,
      tickvals: tickvals.map((value) => this.coordinate(value)),
      ticktext,
    };
    const marker = { color: [cmin], cmin, cmax, colorscale: this.scale, colorbar };
    return { x: [null], y: [null], mode: "markers", marker, showlegend: false, hoverinfo: "skip" };
  }
}
