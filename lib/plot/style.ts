import type { ColourScale, MarkerShape } from "./figure";

// A figure is ink on its own white paper, so that it reads the same in a dark theme, a light theme and print.
export const PAPER = "#ffffff";
export const INK = "#222222";
export const FAINT_INK = "#666666";
export const GRID = "#e6e6e6";

export const FONT_FAMILY = "Helvetica, Arial, sans-serif";
export const FONT_SIZE = 12;
export const TITLE_SIZE = 14;
export const NOTE_SIZE = 11;
/** The distance between lines of text, in font sizes. */
export const LINE_HEIGHT = 1.3;

/** Okabe and Ito's colours, which stay apart under colour blindness, less the yellow that is lost on white. */
const COLOURS = ["#0072b2", "#d55e00", "#009e73", "#cc79a7", "#e69f00", "#56b4e9", "#000000"];
const SHAPES: MarkerShape[] = [
  "circle",
  "square",
  "triangle-up",
  "diamond",
  "triangle-down",
  "triangle-left",
  "triangle-right",
];

/** The colour and marker of the series with this index. No two of the first 49 share both. */
export function seriesStyle(index: number): { colour: string; shape: MarkerShape } {
  const round = Math.floor(index / COLOURS.length);
  return { colour: COLOURS[index % COLOURS.length], shape: SHAPES[(index + round) % SHAPES.length] };
}

/** The size at which `shape` looks as heavy as a circle of `size`. */
export function markerSize(shape: MarkerShape, size: number): number {
  return shape.startsWith("triangle") ? Math.round(1.35 * size) : size;
}

function evenScale(colours: string[]): ColourScale {
  return colours.map((colour, i) => [i / (colours.length - 1), colour]);
}

/** Viridis, and ColorBrewer's scale from blue through white to red. */
export const COLOUR_SCALES = {
  sequential: evenScale("#440154 #472d7b #3b528b #2c728e #21918c #28ae80 #5ec962 #addc30 #fde725".split(" ")),
  diverging: evenScale("#2166ac #4393c3 #92c5de #d1e5f0 #f7f7f7 #fddbc7 #f4a582 #d6604d #b2182b".split(" ")),
};

/** The red, green and blue of `#rrggbb`. */
export function channels(colour: string): number[] {
  return [1, 3, 5].map((at) => Number.parseInt(colour.slice(at, at + 2), 16));
}

/** The colour a fraction `t` of the way from one to another. */
export function mix(from: string, to: string, t: number): string {
  const target = channels(to);
  const mixed = channels(from).map((value, i) => Math.round(value + t * (target[i] - value)));
  return `#${mixed.map((value) => value.toString(16).padStart(2, "0")).join("")}`;
}

/** The colour at `t`, from 0 to 1, of a scale. */
export function colourAt(scale: ColourScale, t: number): string {
  let upper = 1;
  while (upper < scale.length - 1 && scale[upper][0] < t) upper++;
  const [[t0, from], [t1, to]] = [scale[upper - 1], scale[upper]];
  return mix(from, to, (t - t0) / (t1 - t0));
}
