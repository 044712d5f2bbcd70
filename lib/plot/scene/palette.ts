import type { Bitmap } from "../png";
import type { Photo } from "./film";

/** A colour 0xrrggbb and the number of pixels that have it. */
type Entry = [colour: number, count: number];

/** Some colours that one stands for. */
interface Cluster {
  entries: Entry[];
  mean: number[];
  /** The channel in which they differ most, and the sum of their squared errors in it. */
  channel: number;
  error: number;
}

const WHITE = 0xffffff;
/** A pixel repeats the one before it, which compresses well, if that adds no more than this to its squared error. */
const UNSEEN_ERROR = 30;

function channelOf(colour: number, channel: number): number {
  return (colour >> (16 - 8 * channel)) & 255;
}

function clusterOf(entries: Entry[]): Cluster {
  const total = (term: (colour: number) => number): number =>
    entries.reduce((sum, [colour, count]) => sum + count * term(colour), 0);
  const pixels = total(() => 1);
  const mean = [0, 1, 2].map((i) => total((colour) => channelOf(colour, i)) / pixels);
  const errors = mean.map((middle, i) => total((colour) => (channelOf(colour, i) - middle) ** 2));
  const error = Math.max(...errors);
  return { entries, mean, channel: errors.indexOf(error), error };
}

/**
 * A photo in at most `most` colours, with white left clear. The cluster with the largest error is halved until there
 * are enough. There is no dithering, which would not compress.
 */
export function withPalette({ width, height, rgb }: Photo, most: number): [Bitmap, number[][]] {
  const colours = new Int32Array(width * height).map(
    (_, p) => (rgb[3 * p] << 16) | (rgb[3 * p + 1] << 8) | rgb[3 * p + 2],
  );
  const counts = new Map<number, number>();
  for (const colour of colours) if (colour !== WHITE) counts.set(colour, (counts.get(colour) ?? 0) + 1);

  const clusters = counts.size > 0 ? [clusterOf([...counts])] : [];
  while (clusters.length < most && clusters[0]?.error > 0) {
    const [{ entries, mean, channel }] = clusters;
    const half = (upper: boolean): Cluster =>
      clusterOf(entries.filter(([colour]) => channelOf(colour, channel) > mean[channel] === upper));
    clusters.splice(0, 1, half(false), half(true));
    clusters.sort((a, b) => b.error - a.error);
  }
  const numbers = new Map(clusters.flatMap(({ entries }, i) => entries.map(([colour]): Entry => [colour, i + 1])));
  const palette = clusters.map(({ mean }) => mean.map(Math.round));
  const errorAt = (p: number, number: number): number => {
    const colour = palette[number - 1];
    return colour
      ? (rgb[3 * p] - colour[0]) ** 2 + (rgb[3 * p + 1] - colour[1]) ** 2 + (rgb[3 * p + 2] - colour[2]) ** 2
      : Infinity;
  };
  const pixels = new Uint8Array(colours.length);
  colours.forEach((colour, p) => {
    const own = numbers.get(colour) ?? 0;
    pixels[p] = own > 0 && errorAt(p, pixels[p - 1]) <= errorAt(p, own) + UNSEEN_ERROR ? pixels[p - 1] : own;
  });
  return [{ width, height, pixels }, palette];
}
