import { channels, mix, PAPER } from "../style";
import { extent } from "../ticks";
import type { Camera } from "./camera";
import type { Balls } from "./dots";
import { EDGE_INK, LIGHT, type Look, PLAIN } from "./look";
import type { Skin } from "./skin";

/** Red, green and blue of each pixel, by rows from the top. */
export interface Photo {
  width: number;
  height: number;
  rgb: Uint8ClampedArray;
}

/** Samples along one pixel of the screen. */
const SAMPLES = 4;
/** The edges of a triangle of less area than this, in square pixels, only tint it: lines would make moiré. */
export const FINEST_AREA = 2;
/** The most that edges darken the colour under them. */
const EDGE_OPACITY = 0.8;
/** A step in depth of more pixels than this, between two samples, is the outline of one part against another. */
const CLIFF = 12;
/** How far the farthest dots of a cloud fade into the paper. */
const HAZE = 0.6;

const INK = channels(EDGE_INK);

/** The samples of a picture, each with the colour and the depth of the nearest thing drawn there. */
export class Film {
  private readonly width: number;
  private readonly height: number;
  private readonly rgb: Uint8ClampedArray;
  private readonly depth: Float32Array;
  /** The channels of the colour with each number of the look's colouring. */
  private readonly palette: number[][];

  constructor(
    private readonly camera: Camera,
    private readonly look: Look,
  ) {
    this.width = SAMPLES * camera.width;
    this.height = SAMPLES * camera.height;
    this.rgb = new Uint8ClampedArray(3 * this.width * this.height).fill(channels(PAPER)[0]);
    this.depth = new Float32Array(this.width * this.height).fill(-Infinity);
    this.palette = [PLAIN, ...(look.colouring?.palette ?? [])].map(channels);
  }

  /** Points in units of samples, where whole numbers are the middles of samples. */
  private project(points: Float64Array): Float32Array {
    const seen = this.camera.project(points);
    for (let i = 0; i < seen.length; i++) seen[i] = SAMPLES * seen[i] - 0.5;
    return seen;
  }

  private paint(sample: number, colour: number[], brightness: number, ink: number): void {
    const { rgb } = this;
    const light = (1 - ink) * brightness;
    rgb[3 * sample] = light * colour[0] + ink * INK[0];
    rgb[3 * sample + 1] = light * colour[1] + ink * INK[1];
    rgb[3 * sample + 2] = light * colour[2] + ink * INK[2];
  }

  /** Draws flat shaded triangles. Each draws its own half of an edge, so that hidden edges are hidden with it. */
  drawSkin({ points, triangles, edges, values, regions }: Skin): void {
    const { width, height, depth, palette } = this;
    const { colouring, ambient, edgeWidth } = this.look;
    const tints = this.look.tints.map(channels);
    const seen = this.project(points);
    const halfWidth = (SAMPLES * edgeWidth) / 2;
    const slack = 1e-6; // so that a sample exactly on a side is painted from one side at least
    for (let t = 0; t < edges.length; t++) {
      const [a, b, c] = [triangles[3 * t], triangles[3 * t + 1], triangles[3 * t + 2]];
      const [x0, y0, z0] = [seen[3 * a], seen[3 * a + 1], seen[3 * a + 2]];
      const [x1, y1, z1] = [seen[3 * b] - x0, seen[3 * b + 1] - y0, seen[3 * b + 2] - z0];
      const [x2, y2, z2] = [seen[3 * c] - x0, seen[3 * c + 1] - y0, seen[3 * c + 2] - z0];
      const [left, right] = [
        Math.max(Math.ceil(x0 + Math.min(0, x1, x2)), 0),
        Math.min(x0 + Math.max(0, x1, x2), width - 1),
      ];
      const [top, bottom] = [
        Math.max(Math.ceil(y0 + Math.min(0, y1, y2)), 0),
        Math.min(y0 + Math.max(0, y1, y2), height - 1),
      ];
      if (left > right || top > bottom) continue;

      // The normal is as long as twice the area, and its last component is twice the area on the page, with a sign.
      const [nx, ny, nz] = [y1 * z2 - z1 * y2, z1 * x2 - x1 * z2, x1 * y2 - y1 * x2];
      const length = Math.hypot(nx, ny, nz);
      const facing = (Math.sign(nz) * (nx * LIGHT[0] - ny * LIGHT[1] + nz * LIGHT[2])) / length;
      const brightness = ambient + (1 - ambient) * Math.max(facing, 0);
      // A barycentric coordinate times the height over the opposite side is the distance from that side.
      const bits = halfWidth > 0 ? edges[t] : 0;
      const h0 = bits & 1 ? Math.abs(nz) / Math.hypot(x2 - x1, y2 - y1) : Infinity;
      const h1 = bits & 2 ? Math.abs(nz) / Math.hypot(x2, y2) : Infinity;
      const h2 = bits & 4 ? Math.abs(nz) / Math.hypot(x1, y1) : Infinity;
      const isTinted = bits === 0 || length < 2 * FINEST_AREA * SAMPLES ** 2;
      const covered = 1 - Math.max(1 - halfWidth * (1 / h0 + 1 / h1 + 1 / h2), 0) ** 2;

      for (let y = top; y <= bottom; y++) {
        for (let x = left; x <= right; x++) {
          const u = ((x - x0) * y2 - x2 * (y - y0)) / nz;
          const v = (x1 * (y - y0) - (x - x0) * y1) / nz;
          if (!(u >= -slack && v >= -slack && u + v <= 1 + slack)) continue;
          const sample = y * width + x;
          const z = z0 + u * z1 + v * z2;
          if (z <= depth[sample]) continue;
          depth[sample] = z;
          const colour =
            values && colouring
              ? palette[colouring.numberOf(values[a] + u * (values[b] - values[a]) + v * (values[c] - values[a]))]
              : tints[regions?.[t] ?? 0];
          // The part of this sample's width that the nearest edge covers on this side.
          const distance = Math.min((1 - u - v + 2 * slack) * h0, (u + 2 * slack) * h1, (v + 2 * slack) * h2);
          const onEdge = Math.max(Math.min(halfWidth, distance + 0.5) - Math.max(-halfWidth, distance - 0.5), 0);
          this.paint(sample, colour, brightness, EDGE_OPACITY * (isTinted ? covered : onEdge));
        }
      }
    }
  }

  /** Inks the outline of what has been drawn, against the paper and against its own farther parts. */
  drawOutline(): void {
    const { width, depth, rgb } = this;
    const darken = (near: number): void => {
      for (let i = 0; i < 3; i++) rgb[3 * near + i] += EDGE_OPACITY * (INK[i] - rgb[3 * near + i]);
    };
    const compare = (p: number, q: number): void => {
      if (!(Math.abs(depth[p] - depth[q]) > CLIFF * SAMPLES)) return;
      darken(p);
      darken(q);
    };
    for (let sample = 0; sample < depth.length; sample++) {
      if ((sample + 1) % width !== 0) compare(sample, sample + 1);
      if (sample + width < depth.length) compare(sample, sample + width);
    }
  }

  /** Draws shaded spheres. With `haze`, those of one colour pale with distance, which gives a cloud its depth. */
  drawBalls({ points, radii, values, colour }: Balls, haze: boolean): void {
    const { width, height, depth, palette } = this;
    const seen = this.project(points);
    const [far, near] = extent(seen.filter((_, i) => i % 3 === 2));
    const plain = (z: number): number[] =>
      channels(mix(colour, PAPER, haze ? (HAZE * (near - z)) / Math.max(near - far, 50 * SAMPLES) : 0));
    radii.forEach((radius, p) => {
      const [x0, y0, z0] = seen.subarray(3 * p, 3 * p + 3);
      const r = SAMPLES * this.camera.scale * radius;
      const own = values ? palette[this.look.colouring?.numberOf(values[p]) ?? 0] : plain(z0);
      // Shading would not be seen on a small dot, and would make the file larger.
      const ambient = r < 2.5 * SAMPLES ? 1 : 0.5;
      for (let y = Math.max(Math.ceil(y0 - r), 0); y <= Math.min(y0 + r, height - 1); y++) {
        for (let x = Math.max(Math.ceil(x0 - r), 0); x <= Math.min(x0 + r, width - 1); x++) {
          const rise = Math.sqrt(r * r - (x - x0) ** 2 - (y - y0) ** 2);
          // Lifted by its radius, a dot on a surface is seen whole.
          const z = z0 + rise + Math.min(r, 5 * SAMPLES);
          if (!(z > depth[y * width + x])) continue;
          depth[y * width + x] = z;
          const facing = ((x - x0) * LIGHT[0] - (y - y0) * LIGHT[1] + rise * LIGHT[2]) / r;
          this.paint(y * width + x, own, ambient + (1 - ambient) * Math.max(facing, 0), 0);
        }
      }
    });
  }

  /** The picture with about `density` pixels along one of the screen, each the mean of the samples that it covers. */
  develop(density: number): Photo {
    const [width, height] = [this.camera.width, this.camera.height].map((length) => Math.round(density * length));
    const [dx, dy] = [this.width / width, this.height / height];
    const rgb = new Uint8ClampedArray(3 * width * height);
    const samples = this.rgb;
    for (let row = 0, p = 0; row < height; row++) {
      const top = row * dy;
      const bottom = Math.min(Math.ceil(top + dy), this.height);
      for (let column = 0; column < width; column++) {
        const left = column * dx;
        const right = Math.min(Math.ceil(left + dx), this.width);
        let red = 0;
        let green = 0;
        let blue = 0;
        for (let y = Math.floor(top); y < bottom; y++) {
          const tall = Math.min(y + 1, top + dy) - Math.max(y, top);
          for (let x = Math.floor(left), s = 3 * (y * this.width + x); x < right; x++) {
            const share = (Math.min(x + 1, left + dx) - Math.max(x, left)) * tall;
            red += share * samples[s++];
            green += share * samples[s++];
            blue += share * samples[s++];
          }
        }
        rgb[p++] = red / (dx * dy);
        rgb[p++] = green / (dx * dy);
        rgb[p++] = blue / (dx * dy);
      }
    }
    return { width, height, rgb };
  }
}
