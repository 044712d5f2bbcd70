/** A zero of a continuous function between `a` and `b`, where its signs differ, to round-off. */
export function rootBetween(f: (t: number) => number, a: number, b: number): number {
  let fa = f(a);
  let fb = f(b);
  if (fa === 0) return a;
  // False position, with the value at a stale end halved (the Illinois rule). Each fourth step bisects, for safety.
  for (let step = 1; fb !== 0 && Math.abs(b - a) > 4 * Number.EPSILON * Math.abs(b); step++) {
    const secant = b - (fb * (b - a)) / (fb - fa);
    const t = step % 4 !== 0 && (secant - a) * (b - secant) > 0 ? secant : (a + b) / 2;
    if (t === a || t === b) break;
    const ft = f(t);
    if (ft > 0 === fb > 0) fa /= 2;
    else {
      a = b;
      fa = fb;
    }
    b = t;
    fb = ft;
  }
  return b;
}
