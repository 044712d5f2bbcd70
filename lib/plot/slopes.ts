import { fittedOrder, type SizeName } from "../study/rates";
import type { Canvas, Pixel } from "./canvas";
import type { Annotation, Box, Trace } from "./figure";
import { FONT_SIZE, INK } from "./style";
import { escapeText, significant, textWidth } from "./text";

/** The end of a curve on log-log axes, from an earlier point to the last. */
export interface Tail {
  from: [number, number];
  to: [number, number];
  order: number;
  name: string;
  colour: string;
}

/** A step that changes the size by less than this ratio, as in adaptive refinement, has an order that is mostly noise. */
const LEAST_RATIO = 1.8;
/** The ratio of sizes over which the order is then fitted. */
const FITTED_RATIOS = { h: 3, dofs: 10 };

/** The tail of a curve of errors, if it has one: its last step, or its last few if they are small. */
export function tailOf(name: string, trace: Trace, sizeName: SizeName): Tail | undefined {
  const points = trace.x.flatMap((x, i): [number, number][] => {
    const y = trace.y[i];
    return x === null || y === null ? [] : [[x, y]];
  });
  if (points.length < 2) return undefined;
  const to = points[points.length - 1];
  const ratio = ([x]: [number, number]): number => Math.max(x / to[0], to[0] / x);
  const step = points.slice(-2);
  const tail = ratio(step[0]) >= LEAST_RATIO ? step : points.filter((point) => ratio(point) <= FITTED_RATIOS[sizeName]);
  const order = fittedOrder(
    tail.map(([x]) => x),
    tail.map(([, y]) => y),
    sizeName,
  );
  return order === null ? undefined : { from: tail[0], to, order, name, colour: trace.line?.color ?? INK };
}

/**
 * A measured order as one would quote it: the whole number within 5% (and 0.2), else the half, third or quarter within
 * 3% (and 0.05), else two significant digits.
 */
export function roundOrder(order: number): number {
  const isNear = (value: number, relative: number, absolute: number): boolean =>
    Math.abs(order - value) <= Math.min(relative * Math.abs(value), absolute);
  if (isNear(Math.round(order), 0.05, 0.2)) return Math.round(order);
  const denominators = Math.abs(order) < 1 ? [2, 3, 4] : Math.abs(order) < 2 ? [2, 3] : [2];
  const fractions = denominators.map((q) => Math.round(q * order) / q);
  return fractions.find((value) => isNear(value, 0.03, 0.05)) ?? significant(order, 2);
}

/** The label of a slope's size: "2", "3/2" or "1.8". */
export function slopeLabel(slope: number): string {
  const size = Math.abs(slope);
  const q = [1, 2, 3, 4].find((q) => Math.abs(q * size - Math.round(q * size)) < 1e-9);
  if (q === undefined || size > 3) return String(significant(size, 3));
  return q === 1 ? String(Math.round(size)) : `${Math.round(q * size)}/${q}`;
}

/** A right triangle in pixels: the ends of its hypotenuse, and the right angle, which is level with `level`. */
interface Triangle {
  level: Pixel;
  upright: Pixel;
  corner: Pixel;
}

/** Where the labels of the level leg and the upright leg go. */
function labelBoxes({ level, upright, corner }: Triangle, text: string): [Box, Box] {
  const box = (left: number, top: number, width: number): Box => ({
    left: left - width / 2,
    top: top - 6,
    width,
    height: 12,
  });
  const width = textWidth(text, FONT_SIZE) + 2;
  return [
    box((level[0] + corner[0]) / 2, corner[1] + 9 * Math.sign(corner[1] - upright[1]), 8),
    box(corner[0] + (width / 2 + 3) * Math.sign(corner[0] - level[0]), (upright[1] + corner[1]) / 2, width),
  ];
}

function boundingBox({ level, upright }: Triangle): Box {
  const [left, top] = [Math.min(level[0], upright[0]), Math.min(level[1], upright[1])];
  return { left, top, width: Math.abs(level[0] - upright[0]), height: Math.abs(level[1] - upright[1]) };
}

function isClear(canvas: Canvas, triangle: Triangle, text: string): boolean {
  const { level, upright, corner } = triangle;
  const covers = (left: number, top: number): boolean =>
    (left - corner[0]) / (level[0] - corner[0]) + (top - corner[1]) / (upright[1] - corner[1]) <= 1;
  return (
    canvas.isClear(boundingBox(triangle), covers) && labelBoxes(triangle, text).every((box) => canvas.isClear(box))
  );
}

/** Triangles of this slope beside the tails, at most `reach` pixels from them; the best places come first. */
function* candidates(canvas: Canvas, slope: number, tails: Tail[], reach: number): Generator<Triangle> {
  const [origin, decade] = [canvas.pixel(1, 1), canvas.pixel(10, 10 ** slope)];
  const gradient = (decade[1] - origin[1]) / (decade[0] - origin[0]);
  const steepness = Math.abs(gradient);
  const fullRun = Math.min(Math.max(52, 16 / steepness), canvas.width / 4, 56 / steepness);
  for (let gap = 8; gap <= Math.min(reach, canvas.height); gap *= 1.4) {
    for (const run of [fullRun, 0.7 * fullRun, 0.5 * fullRun]) {
      for (const side of [1, -1]) {
        for (const tail of tails) {
          const [from, to] = [canvas.pixel(...tail.from), canvas.pixel(...tail.to)];
          const length = Math.max(Math.abs(from[0] - to[0]), 1.4 * run) * Math.sign(from[0] - to[0]);
          for (const along of [0.5, 0.65, 0.35, 0.8, 1]) {
            const x = to[0] + along * length;
            const y =
              to[1] + ((from[1] - to[1]) * (x - to[0])) / (from[0] - to[0]) + side * gap * Math.hypot(1, gradient);
            // `side` is 1 under the curve, where the level leg is the lower one.
            const half = (side * Math.sign(gradient) * run) / 2;
            const level: Pixel = [x + half, y + gradient * half];
            const upright: Pixel = [x - half, y - gradient * half];
            yield { level, upright, corner: [upright[0], level[1]] };
          }
        }
      }
    }
  }
}

/** A slope triangle with the labels of its two legs. */
interface SlopeMark {
  trace: Trace;
  annotations: Annotation[];
}

/**
 * Puts a triangle of exactly `slope` beside one of `tails` and clear of all ink, if there is room. It has the colour of
 * its curve, or is black if it stands for several or only shows a slope for contrast.
 */
export function placeSlope(canvas: Canvas, slope: number, tails: Tail[], reach: number): SlopeMark | undefined {
  const text = slopeLabel(slope);
  const isOwn = tails.length === 1 && Math.abs(Math.abs(tails[0].order / slope) - 1) < 0.15;
  const [colour, name] = isOwn ? [tails[0].colour, escapeText(tails[0].name)] : [INK, undefined];
  for (const triangle of candidates(canvas, slope, tails, reach)) {
    if (!isClear(canvas, triangle, text)) continue;
    const boxes = labelBoxes(triangle, text);
    for (const { left, top, width, height } of [boundingBox(triangle), ...boxes]) {
      canvas.inkBox({ left: left - 3, top: top - 3, width: width + 6, height: height + 6 });
    }
    const corners = [triangle.level, triangle.corner, triangle.upright, triangle.level].map((p) =>
      canvas.coordinates(p),
    );
    const [x, y] = [0, 1].map((axis) => corners.map((corner) => significant(10 ** corner[axis], 6)));
    const annotations = boxes.map(({ left, top, width, height }, i): Annotation => {
      const [x, y] = canvas.coordinates([left + width / 2, top + height / 2]).map((c) => significant(c, 6));
      return {
        text: i === 0 ? "1" : text,
        name,
        x,
        y,
        xref: "x",
        yref: "y",
        font: { color: colour },
        showarrow: false,
      };
    });
    const line = { color: colour, width: 1 };
    return { trace: { x, y, mode: "lines", meta: name, line, showlegend: false, hoverinfo: "skip" }, annotations };
  }
  return undefined;
}
