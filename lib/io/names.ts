/** Hands out names that differ, in time proportional to their count even if all want the same. */
export class FreeNames {
  private readonly taken: Set<string>;
  /** For each name that was wanted again, the number to try next. */
  private readonly numbers: Map<string, number> = new Map();

  constructor(taken: Iterable<string> = []) {
    this.taken = new Set(taken);
  }

  /** The first of `name`, `name_2`, `name_3`, ... that is free. It is taken from now on. */
  claim(name: string): string {
    let [free, number] = [name, this.numbers.get(name) ?? 2];
    while (this.taken.has(free)) free = `${name}_${number++}`;
    if (free !== name) this.numbers.set(name, number);
    this.taken.add(free);
    return free;
  }
}
