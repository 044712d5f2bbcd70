/** Edits (insertions, deletions, substitutions, swaps of neighbours) that turn `a` into `b`. */
function editDistance(a: string, b: string): number {
  const rows = [Array.from({ length: b.length + 1 }, (_, j) => j)];
  for (let i = 1; i <= a.length; i++) {
    const row = [i];
    for (let j = 1; j <= b.length; j++) {
      row[j] = Math.min(rows[i - 1][j] + 1, row[j - 1] + 1, rows[i - 1][j - 1] + (a[i - 1] === b[j - 1] ? 0 : 1));
      const swapped = i > 1 && j > 1 && a[i - 1] === b[j - 2] && a[i - 2] === b[j - 1];
      if (swapped) row[j] = Math.min(row[j], rows[i - 2][j - 2] + 1);
    }
    rows.push(row);
  }
  return rows[a.length][b.length];
}

/** The valid name that `name` most likely misspells, if one is close. */
export function nearestName(name: string, valid: readonly string[]): string | undefined {
  let best: string | undefined;
  let least = Math.min(name.length, Math.floor(name.length / 3) + 2);
  for (const candidate of valid) {
    if (Math.abs(candidate.length - name.length) >= least) continue;
    const distance = editDistance(name.toLowerCase(), candidate.toLowerCase());
    if (distance < least) [best, least] = [candidate, distance];
  }
  return best;
}

/** The message for a name that is not among the valid ones: `unknown pattern "chevrn"; did you mean "chevron"?` */
export function unknownName(what: string, name: string, valid: readonly string[]): string {
  const nearest = nearestName(name, valid);
  const choices = valid.length > 0 ? `the choices are ${valid.join(", ")}` : "there are none";
  return `unknown ${what} ${JSON.stringify(name)}; ${nearest ? `did you mean "${nearest}"?` : choices}`;
}

/** The entry `name` of `table`, or an error that offers the nearest name. */
export function choose<T>(what: string, name: string, table: Readonly<Record<string, T>>): T {
  if (!Object.hasOwn(table, name)) throw new Error(unknownName(what, String(name), Object.keys(table)));
  return table[name];
}

/** Throws if an object has a key that is not among the valid ones, such as a misspelt option. */
export function requireKnownKeys(what: string, object: object, valid: readonly string[]): void {
  if (object === null || typeof object === "string") {
    throw new TypeError(`expected an object with some of ${valid.join(", ")}, not ${JSON.stringify(object)}`);
  }
  const stray = Object.keys(object).find((key) => !valid.includes(key));
  if (stray !== undefined) throw new Error(unknownName(what, stray, valid));
}

/** Throws unless `value` is a whole number from `least` to `most`. */
export function requireInteger(what: string, value: number, least: number, most: number = Infinity): void {
  if (Number.isInteger(value) && value >= least && value <= most) return;
  const range = most === Infinity ? `of at least ${least}` : `from ${least} to ${most}`;
  throw new RangeError(`${what} must be a whole number ${range}, not ${value}`);
}

/** Throws unless `value` is a finite number above zero. */
export function requirePositive(what: string, value: number): void {
  if (!(Number.isFinite(value) && value > 0)) throw new RangeError(`${what} must be a positive number, not ${value}`);
}

/** A point as error messages write it: `(0.5, 0.333333)`. */
export function formatPoint(point: ArrayLike<number>): string {
  return `(${Array.from(point, (c) => Number(c.toPrecision(6))).join(", ")})`;
}
