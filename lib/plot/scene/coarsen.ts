import { partOf, type Skin } from "./skin";

/** The skin with all points in each cube of a grid merged into their mean, and without the triangles that collapse. */
function clustered(skin: Skin, spacing: number): Skin {
  const { points, values } = skin;
  const numbers = new Map<number, number>();
  const sums: number[][] = []; // of x, y, z, the value and 1
  const triangles = skin.triangles.map((p) => {
    let key = 0;
    for (let i = 0; i < 3; i++) key = key * 2 ** 17 + Math.round((points[3 * p + i] - points[i]) / spacing);
    const number = numbers.get(key) ?? sums.push([0, 0, 0, 0, 0]) - 1;
    numbers.set(key, number);
    for (let i = 0; i < 3; i++) sums[number][i] += points[3 * p + i];
    sums[number][3] += values?.[p] ?? 0;
    sums[number][4]++;
    return number;
  });
  const merged = {
    ...skin,
    triangles,
    points: Float64Array.from(sums.flatMap(([x, y, z, , count]) => [x / count, y / count, z / count])),
    values: values && Float64Array.from(sums, (sum) => sum[3] / sum[4]),
  };
  const differ = (p: number, q: number): boolean => triangles[p] !== triangles[q];
  return partOf(merged, (t) => differ(3 * t, 3 * t + 1) && differ(3 * t + 1, 3 * t + 2) && differ(3 * t + 2, 3 * t));
}

/** A skin of about this `area` in at most `most` triangles. */
export function coarsened(skin: Skin, area: number, most: number): Skin {
  // A surface meets about 1.5 cubes for each square of its area, and has two triangles for each point.
  for (let spacing = Math.sqrt((3 * area) / most); ; spacing *= 1.2) {
    const coarse = clustered(skin, spacing);
    if (coarse.edges.length <= most) return coarse;
  }
}
