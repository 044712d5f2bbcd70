type Line = number[][];

/** A function is sampled this far inside the triangle, where a zero along a side cannot turn into noise. */
const MARGIN = 1e-4;

/** The line without the points that move it by less than `tolerance`, by the rule of Douglas and Peucker. */
export function simplified(line: Line, tolerance: number): Line {
  const [first, last] = [line[0], line[line.length - 1]];
  const [dx, dy] = [last[0] - first[0], last[1] - first[1]];
  let [farthest, most] = [0, tolerance];
  for (let i = 1; i < line.length - 1; i++) {
    const [x, y] = [line[i][0] - first[0], line[i][1] - first[1]];
    const t = Math.min(Math.max((x * dx + y * dy) / (dx * dx + dy * dy) || 0, 0), 1);
    const distance = Math.hypot(x - t * dx, y - t * dy);
    if (distance > most) [farthest, most] = [i, distance];
  }
  if (farthest === 0) return [first, last];
  return [
    ...simplified(line.slice(0, farthest + 1), tolerance),
    ...simplified(line.slice(farthest), tolerance).slice(1),
  ];
}

/** Joins segments, given as pairs of points, into whole lines and loops. No point has more than two segments. */
function chains(segments: readonly number[]): number[][] {
  const neighbours: number[][] = [];
  segments.forEach((point, end) => {
    neighbours[point] = [...(neighbours[point] ?? []), segments[end ^ 1]];
  });
  const ends = [...neighbours.keys()].filter((point) => neighbours[point].length === 1);
  return [...ends, ...neighbours.keys()].flatMap((start) => {
    const chain = [start];
    for (let point = start; neighbours[point].length > 0; ) {
      const next = neighbours[point].pop() as number;
      neighbours[next].splice(neighbours[next].indexOf(point), 1);
      chain.push(next);
      point = next;
    }
    return chain.length > 1 ? [chain] : [];
  });
}

/** The lines where f changes sign in the triangle (0, 0), (1, 0), (0, 1), which is cut into `divisions`² parts. */
export function zeroLines(f: (s: number, t: number) => number, divisions: number): Line[] {
  const width = divisions + 1;
  const place = (index: number): number => MARGIN + ((1 - 3 * MARGIN) * index) / divisions;
  const values = new Float64Array(width * width);
  for (let j = 0; j < width; j++) for (let i = 0; i + j < width; i++) values[width * j + i] = f(place(i), place(j));

  const [points, segments, numbers] = [[] as number[], [] as number[], new Map<number, number>()];
  /** Adds the zero between two samples, if their signs differ, as the end of a segment. The lower sample comes first. */
  const cross = (a: number, b: number): void => {
    if (values[a] > 0 === values[b] > 0) return;
    const key = a * values.length + b;
    if (!numbers.has(key)) {
      const share = values[a] / (values[a] - values[b]);
      const between = (from: number, to: number): number => place(from + share * (to - from));
      numbers.set(key, numbers.size);
      points.push(between(a % width, b % width), between(Math.floor(a / width), Math.floor(b / width)));
    }
    segments.push(numbers.get(key) as number);
  };
  const march = (a: number, b: number, c: number): void => {
    cross(a, b);
    cross(b, c);
    cross(a, c);
  };
  for (let j = 0; j < divisions; j++) {
    for (let i = 0, k = width * j; i + j < divisions; i++, k++) {
      march(k, k + 1, k + width);
      if (i + j + 1 < divisions) march(k + 1, k + width, k + width + 1);
    }
  }

  return chains(segments).map((chain) => chain.map((point) => points.slice(2 * point, 2 * point + 2)));
}
