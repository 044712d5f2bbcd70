import type { Box, Trace } from "./figure";

/** A place in pixels from the top left corner of a plot's box. */
export type Pixel = [number, number];

/** What turns a value into a coordinate on an axis (its logarithm, or itself), and the range of coordinates shown. */
export interface Span {
  log: boolean;
  range: [number, number];
}

/** The box of a plot, with a record of the pixels that are inked, so that more can be put where there is room. */
export class Canvas {
  private readonly inked: Uint8Array;

  constructor(
    readonly width: number,
    readonly height: number,
    readonly x: Span,
    readonly y: Span,
  ) {
    this.inked = new Uint8Array(width * height);
  }

  /** The pixel of the values (x, y). */
  pixel(x: number, y: number): Pixel {
    const fraction = ({ log, range }: Span, value: number): number =>
      ((log ? Math.log10(value) : value) - range[0]) / (range[1] - range[0]);
    return [this.width * fraction(this.x, x), this.height * (1 - fraction(this.y, y))];
  }

  /** The coordinates at a pixel: powers of ten on a log axis. */
  coordinates([left, top]: Pixel): [number, number] {
    const along = ({ range }: Span, fraction: number): number => range[0] + fraction * (range[1] - range[0]);
    return [along(this.x, left / this.width), along(this.y, 1 - top / this.height)];
  }

  /** Records a box as inked. */
  inkBox({ left, top, width, height }: Box): void {
    const [from, to] = [Math.max(Math.round(left), 0), Math.min(Math.round(left + width), this.width)];
    if (to <= from) return;
    for (let row = Math.max(Math.round(top), 0); row < Math.min(top + height, this.height); row++) {
      this.inked.fill(1, row * this.width + from, row * this.width + to);
    }
  }

  /** Records the line and the markers of a trace as inked, with a little air round them. */
  inkTrace({ x, y, mode, marker }: Trace): void {
    const dot = (left: number, top: number, r: number): void =>
      this.inkBox({ left: left - r, top: top - r, width: 2 * r, height: 2 * r });
    let previous: Pixel | undefined;
    x.forEach((value, i) => {
      const point = value === null || y[i] === null ? undefined : this.pixel(value, y[i]);
      if (point && mode.includes("markers")) dot(...point, (marker?.size ?? 0) / 2 + 2);
      if (point && previous && mode.includes("lines")) {
        const [dx, dy] = [point[0] - previous[0], point[1] - previous[1]];
        const steps = Math.min(Math.ceil(Math.hypot(dx, dy) / 2) + 1, 2000);
        for (let k = 0; k <= steps; k++) dot(previous[0] + (dx * k) / steps, previous[1] + (dy * k) / steps, 3);
      }
      previous = point;
    });
  }

  /** Whether `box` lies inside the plot and has no ink, or none on the pixels that `covers` picks. */
  isClear(box: Box, covers: (left: number, top: number) => boolean = () => true): boolean {
    const [right, bottom] = [box.left + box.width, box.top + box.height];
    if (!(box.left >= 2 && box.top >= 2 && right <= this.width - 2 && bottom <= this.height - 2)) return false;
    for (let top = Math.round(box.top); top <= bottom; top++) {
      for (let left = Math.round(box.left); left <= right; left++) {
        if (this.inked[top * this.width + left] && covers(left, top)) return false;
      }
    }
    return true;
  }
}
