import { PointCloud } from "./point-cloud";

/** Points of the unit sphere on n circles of latitude, with 2n on each. */
export function sphereCloud(n: number): PointCloud {
  return new PointCloud(
    Array.from({ length: 2 * n * n }, (_, k) => {
      const [polar, longitude] = [(k % n) + 0.5, Math.floor(k / n) + 0.37].map((steps) => (steps * Math.PI) / n);
      return [Math.sin(polar) * Math.cos(longitude), Math.sin(polar) * Math.sin(longitude), Math.cos(polar)];
    }),
  );
}
