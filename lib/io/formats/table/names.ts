// What the names of a table's columns mean.

/** The spellings of x, y and z, in lower case and without blanks or units. An earlier one prevails over a later one. */
const SPELLINGS: readonly (readonly RegExp[])[] = [
  ["0", "1", "2"].map((k) => `(points|coordinates|coords)[:_]?${k}`),
  ["x", "y", "z"],
  ["x", "y", "z"].map((axis) => {
    const word = "(coord(inate)?s?|pos(ition)?|points?|loc(ation)?|node)";
    return `${word}[-_.:]?${axis}|${axis}[-_.]?${word}|${axis}[_/]([nuµμmck]?m|in|ft)`;
  }),
  ["east(ing)?", "north(ing)?"],
  ["lon(g|gitude)?|lng", "lat(itude)?"],
  ["x_?0", "x_?1", "x_?2"],
  ["x_?1", "x_?2", "x_?3"],
].map((patterns) => patterns.map((pattern) => new RegExp(`^(${pattern})$`)));

const plain = (name: string): string => name.split(/[[(]/, 1)[0].replace(/\s/g, "").toLowerCase();

/** The columns that are named as x, as y and as z; `undefined` unless there are some for x and y. */
export function coordinateColumns(names: readonly string[]): number[][] | undefined {
  const plainNames = names.map(plain);
  const matching = (pattern?: RegExp): number[] => plainNames.flatMap((name, k) => (pattern?.test(name) ? k : []));
  const found = SPELLINGS.map((axes) => [0, 1, 2].map((axis) => matching(axes[axis])));
  return found.find(([x, y]) => x.length > 0 && y.length > 0);
}

/** Whether a reader might take a column of this name for a coordinate. */
export function isCoordinate(name: string): boolean {
  return SPELLINGS.flat().some((pattern) => pattern.test(plain(name)));
}

/** Whether a first column of this name may just number the rows. */
export function isIndex(name: string): boolean {
  return /^(|#|i|n|no\.?|nr\.?|idx|index|row|unnamed:0|(node|point|vertex)?[-_]?(id|number)?)$/.test(plain(name));
}

/** The fields that some columns make: u:0, u:1, ... are one, as are u_0, u_1, ... and u[0], u[1], ... */
export function joinComponents(columns: readonly { name: string }[]): { name: string; picks: number[] }[] {
  const places = new Map(columns.map(({ name }, k) => [name, k]));
  const fields = new Map(columns.map(({ name }, k) => [k, { name, picks: [k] }]));
  for (const { name: first } of columns) {
    const ending = /(:0|_0|\[0\])$/.exec(first)?.[0];
    const name = first.slice(0, -(ending?.length ?? 0));
    if (!ending || name === "" || places.has(name)) continue;
    const placeOf = (component: number): number | undefined =>
      places.get(name + ending.replace("0", String(component)));
    const picks: number[] = [];
    for (let place = placeOf(0); place !== undefined; place = placeOf(picks.length)) picks.push(place);
    if (picks.length < 2) continue;
    for (const pick of picks.slice(1)) fields.delete(pick);
    fields.set(picks[0], { name, picks });
  }
  return [...fields.values()];
}
