/** Functions by their code, so that one that is needed again is already optimised. */
const recent = new Map<string, unknown>();

/**
 * The function that `source` defines, which sees the names of `scope`. Hot loops with sizes known only at run time are
 * written out this way. The code is made of numbers and our own names only, never of a user's text.
 *
 * @param reuse Whether equal code always means an equal function, which is not so if the scope differs.
 */
export function generate<T>(source: string, scope: Readonly<Record<string, unknown>> = {}, reuse: boolean = true): T {
  if (reuse && recent.has(source)) return recent.get(source) as T;
  const made = new Function(
    "scope",
    `"use strict"; const { ${Object.keys(scope).join(", ")} } = scope; return ${source};`,
  )(scope);
  if (recent.size >= 512) recent.clear();
  if (reuse) recent.set(source, made);
  return made as T;
}

/** Writes M x to `out`. */
export type LinearMap = (x: Float64Array, out: Float64Array) => void;

/** Longer code than this many products is slow to compile, and no faster than a loop. */
const MOST_PRODUCTS = 1500;

/** The product with a small fixed matrix, written out without its zeros and with equal rows worked out once. */
export function linearMap(rows: number, columns: number, entry: (i: number, j: number) => number): LinearMap {
  const matrix = Float64Array.from({ length: rows * columns }, (_, p) => entry(Math.floor(p / columns), p % columns));
  if (matrix.filter((value) => value !== 0).length > MOST_PRODUCTS) {
    return (x, out) => {
      // Two rows at a time, so that neither sum waits for itself. An odd last row is its own partner.
      for (let i = 0; i < rows; i += 2) {
        const next = Math.min(i + 1, rows - 1);
        let first = 0;
        let second = 0;
        for (let j = 0, p = columns * i, q = columns * next; j < columns; j++) {
          const entry = x[j];
          first += matrix[p + j] * entry;
          second += matrix[q + j] * entry;
        }
        out[i] = first;
        out[next] = second;
      }
    };
  }
  const lines = Array.from({ length: columns }, (_, j) => `const x${j} = x[${j}];`);
  const rowOf = new Map<string, number>();
  for (let i = 0; i < rows; i++) {
    const row = Array.from(matrix.subarray(columns * i, columns * (i + 1)));
    const sum =
      row.flatMap((value, j) => (value === 0 ? [] : value === 1 ? `x${j}` : `${value} * x${j}`)).join(" + ") || "0";
    if (!rowOf.has(sum)) lines.push(`const y${i} = ${sum};`);
    rowOf.set(sum, rowOf.get(sum) ?? i);
    lines.push(`out[${i}] = y${rowOf.get(sum)};`);
  }
  return generate(`function linearMap(x, out) {\n${lines.join("\n")}\n}`);
}
