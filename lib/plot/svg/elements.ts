import type { Pixel } from "../canvas";
import type { Annotation, Box, Font, Line, Marker, MarkerShape } from "../figure";
import { FONT_SIZE, INK, LINE_HEIGHT } from "../style";
import { escapeText, parseMarkup, type Run, SCRIPT_SCALE, textWidth } from "../text";

type Attributes = Record<string, string | number | undefined>;

/** A coordinate to a tenth of a pixel. */
export function pixels(value: number): number {
  return Math.round(value * 10) / 10;
}

/** An SVG element. Its attributes are escaped; `content` is markup already. */
export function element(name: string, attributes: Attributes, content = ""): string {
  const written = Object.entries(attributes)
    .filter(([, value]) => value !== undefined)
    .map(([key, value]) => ` ${key}="${typeof value === "number" ? pixels(value) : escapeText(value as string)}"`);
  return `<${name}${written.join("")}${content === "" ? "/>" : `>${content}</${name}>`}`;
}

/** The attributes that put an element on `box`. */
export function placed({ left, top, width, height }: Box): Attributes {
  return { x: left, y: top, width, height };
}

/** The attributes of a stroke, with Plotly's dashes. */
export function stroke({ color = INK, width = 2, dash = "solid" }: Line): Attributes {
  const unit = Math.max(width, 3);
  const dashes = { solid: undefined, dot: `${unit}`, dash: `${3 * unit}` };
  return width > 0 ? { stroke: color, "stroke-width": String(width), "stroke-dasharray": dashes[dash] } : {};
}

/** Path data for a straight stroke. */
export function segment(x0: number, y0: number, x1: number, y1: number): string {
  return `M${pixels(x0)} ${pixels(y0)} ${pixels(x1)} ${pixels(y1)}`;
}

const HALF_BASE = 2 / Math.sqrt(3);
/** The corners x, y, x, y, ... of Plotly's markers of radius 1. */
const CORNERS: Record<Exclude<MarkerShape, "circle">, number[]> = {
  square: [-1, -1, 1, -1, 1, 1, -1, 1],
  diamond: [1.3, 0, 0, 1.3, -1.3, 0, 0, -1.3],
  "triangle-up": [-HALF_BASE, 0.5, HALF_BASE, 0.5, 0, -1],
  "triangle-down": [-HALF_BASE, -0.5, HALF_BASE, -0.5, 0, 1],
  "triangle-left": [0.5, -HALF_BASE, 0.5, HALF_BASE, -1, 0],
  "triangle-right": [-0.5, -HALF_BASE, -0.5, HALF_BASE, 1, 0],
};

/** The same marker at each of the pixels `centres`. */
export function markers(centres: Pixel[], marker: Marker, colour: string): string {
  if (centres.length === 0 || marker.opacity === 0) return "";
  const { symbol = "circle", size = 6, line } = marker;
  const corners: number[] | undefined = CORNERS[symbol.replace("-open", "") as keyof typeof CORNERS];
  const r = pixels(size / 2);
  const outline = ([x, y]: Pixel): string =>
    corners
      ? `M${corners.map((c, i) => pixels((i % 2 === 0 ? x : y) + r * c)).join(" ")}z`
      : `M${pixels(x - r)} ${pixels(y)}a${r} ${r} 0 1 0 ${2 * r} 0a${r} ${r} 0 1 0 ${-2 * r} 0z`;
  const paint = symbol.endsWith("-open")
    ? { fill: "none", ...stroke({ color: colour, width: line?.width ?? 1 }) }
    : { fill: colour, ...stroke({ width: 0, ...line }) };
  return element("path", { d: centres.map(outline).join(""), ...paint, opacity: marker.opacity?.toString() });
}

/** One line of text. Scripts are moved with `dy`, which more programs honour than `baseline-shift`. */
function spans(runs: Run[], size: number): string {
  let raised = 0;
  const span = ({ text, tags }: Run): string => {
    const rise = size * (tags.includes("sup") ? 0.42 : tags.includes("sub") ? -0.21 : 0);
    const dy = raised - rise;
    raised = rise;
    if (tags.length === 0 && dy === 0) return escapeText(text);
    const style = {
      dy: dy || undefined,
      "font-size": rise === 0 ? undefined : SCRIPT_SCALE * size,
      "font-style": tags.includes("i") ? "italic" : undefined,
      "font-weight": tags.includes("b") ? "bold" : undefined,
    };
    return element("tspan", style, escapeText(text));
  };
  return runs.map(span).join("");
}

/** A Plotly label whose anchor, by default its middle, is at the pixel (x, y). Its lines are centred on each other. */
export function label(
  markup: string,
  x: number,
  y: number,
  { xanchor = "center", yanchor = "middle" }: Pick<Annotation, "xanchor" | "yanchor"> = {},
  { size = FONT_SIZE, color }: Font = {},
): string {
  const lines = parseMarkup(String(markup));
  const step = LINE_HEIGHT * size;
  const top = y - { top: 0, middle: 0.5, bottom: 1 }[yanchor] * lines.length * step;
  const toMiddle = { left: 0.5, center: 0, right: -0.5 }[xanchor];
  const several = lines.length > 1;
  const attributes = {
    x: several ? x + toMiddle * textWidth(markup, size) : x,
    "text-anchor": several ? undefined : { left: "start", center: undefined, right: "end" }[xanchor],
    "font-size": size === FONT_SIZE ? undefined : size,
    fill: color,
  };
  const baseline = (i: number): number => top + (i + 0.5) * step + 0.35 * size;
  return lines.map((runs, i) => element("text", { ...attributes, y: baseline(i) }, spans(runs, size))).join("");
}
