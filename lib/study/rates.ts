/** What errors are plotted against: the mesh size, or the number of unknowns. */
export type SizeName = "h" | "dofs";

/**
 * The order of convergence that fits errors best in the log-log plane: p in error ~ h^p, or in error ~ dofs^(-p).
 * Rows without an error are passed over. It is null unless two or more different sizes have errors, all positive.
 */
export function fittedOrder(
  sizes: readonly number[],
  errors: readonly (number | null)[],
  sizeName: SizeName,
): number | null {
  const rows = errors.flatMap((error, i) => (error === null ? [] : [[Math.log(sizes[i]), Math.log(error)]]));
  const [meanX, meanY] = [0, 1].map((k) => rows.reduce((sum, row) => sum + row[k], 0) / rows.length);
  const spread = rows.reduce((sum, [x]) => sum + (x - meanX) ** 2, 0);
  const slope = rows.reduce((sum, [x, y]) => sum + (x - meanX) * (y - meanY), 0) / spread;
  if (!Number.isFinite(slope) || spread < 1e-24) return null;
  return sizeName === "h" ? slope : -slope;
}
