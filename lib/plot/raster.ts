import { requireInteger } from "../numeric/checks";
import type { LayoutImage } from "./figure";
import { pngSource } from "./png";
import type { Polygons } from "./polygons";
import { channels, mix, PAPER } from "./style";

/** A rectangle of the plane. */
export interface Window {
  x: [number, number];
  y: [number, number];
}

/** Raster pixels to one of the screen: sharp on a dense display, and about 250 to the inch in print. */
const DENSITY = 2;

/** A picture of a window, for what has too many pieces to draw one by one. A pixel is 0 (clear) or a colour's number. */
export class Raster {
  readonly width: number;
  readonly height: number;
  readonly pixels: Uint8Array;

  /** `width` and `height` are in pixels of the screen. */
  constructor(
    private readonly window: Window,
    width: number,
    height: number,
  ) {
    this.width = DENSITY * width;
    this.height = DENSITY * height;
    this.pixels = new Uint8Array(this.width * this.height);
  }

  /** The column of x, where whole numbers are the middles of pixels. */
  private column(x: number): number {
    return (this.width * (x - this.window.x[0])) / (this.window.x[1] - this.window.x[0]) - 0.5;
  }

  private row(y: number): number {
    return (this.height * (this.window.y[1] - y)) / (this.window.y[1] - this.window.y[0]) - 0.5;
  }

  /** Paints the triangle of `points` a, b, c. `colour` gets a pixel's barycentric coordinates for b and c. */
  triangle(points: Float64Array, a: number, b: number, c: number, colour: (s: number, t: number) => number): void {
    const x0 = this.column(points[2 * a]);
    const x1 = this.column(points[2 * b]);
    const x2 = this.column(points[2 * c]);
    const y0 = this.row(points[2 * a + 1]);
    const y1 = this.row(points[2 * b + 1]);
    const y2 = this.row(points[2 * c + 1]);
    const area = (x1 - x0) * (y2 - y0) - (x2 - x0) * (y1 - y0);
    const slack = 1e-9; // so that a pixel exactly on an edge is painted from one side at least
    const left = Math.max(Math.ceil(Math.min(x0, x1, x2) - slack), 0);
    const right = Math.min(Math.max(x0, x1, x2) + slack, this.width - 1);
    const top = Math.max(Math.ceil(Math.min(y0, y1, y2) - slack), 0);
    const bottom = Math.min(Math.max(y0, y1, y2) + slack, this.height - 1);
    for (let y = top; y <= bottom; y++) {
      for (let x = left; x <= right; x++) {
        const s = ((x - x0) * (y2 - y0) - (x2 - x0) * (y - y0)) / area;
        const t = ((x1 - x0) * (y - y0) - (x - x0) * (y1 - y0)) / area;
        if (s >= -slack && t >= -slack && s + t <= 1 + slack) this.pixels[y * this.width + x] = colour(s, t);
      }
    }
  }

  /** Paints a cell, as a fan of triangles about its hub or else its first vertex. */
  polygon({ points, ring, hub }: Polygons, cell: number, colour: number): void {
    const vertices = ring(cell);
    const fan = hub ? [hub(cell), ...vertices, vertices[0]] : vertices;
    for (let i = 2; i < fan.length; i++) this.triangle(points, fan[0], fan[i - 1], fan[i], () => colour);
  }

  /**
   * Darkens the pixels under edges, given as pairs of `points`, so that colours show even where edges cover them all.
   * Returns `colours` with the darker ones added.
   */
  shadeEdges(points: Float64Array, edges: ArrayLike<number>, colours: string[]): string[] {
    const darker = colours.length + 1;
    requireInteger("the number of colours in an image", colours.length, 0, 127);
    for (let end = 0; end < edges.length; end += 2) {
      const [x0, y0] = [this.column(points[2 * edges[end]]), this.row(points[2 * edges[end] + 1])];
      const [dx, dy] = [this.column(points[2 * edges[end + 1]]) - x0, this.row(points[2 * edges[end + 1] + 1]) - y0];
      const steps = Math.ceil(Math.max(Math.abs(dx), Math.abs(dy), 1));
      // A close-up makes edges far longer than the picture: visit only the steps that can be in it.
      const [start, change, size] = Math.abs(dx) > Math.abs(dy) ? [x0, dx, this.width] : [y0, dy, this.height];
      const [enter, leave] = [(steps * (-1 - start)) / change, (steps * (size - start)) / change];
      const last = Math.min(Math.max(enter, leave), steps);
      for (let k = Math.max(Math.floor(Math.min(enter, leave)), 0); k <= last; k++) {
        const [x, y] = [Math.round(x0 + (dx * k) / steps), Math.round(y0 + (dy * k) / steps)];
        const inside = x >= 0 && x < this.width && y >= 0 && y < this.height;
        if (inside && this.pixels[y * this.width + x] < darker) this.pixels[y * this.width + x] += darker;
      }
    }
    return [...colours, ...[PAPER, ...colours].map((colour) => mix(colour, "#000000", 0.5))];
  }

  /** The picture, laid over its window. */
  image(colours: string[]): LayoutImage {
    const { x, y } = this.window;
    const source = pngSource(this, colours.map(channels));
    const place = { x: x[0], y: y[1], sizex: x[1] - x[0], sizey: y[1] - y[0] };
    return { source, ...place, xref: "x", yref: "y", sizing: "stretch", layer: "below" };
  }
}
