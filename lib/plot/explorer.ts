import { choose } from "../numeric/checks";
import type { Control, Figure } from "./figure";
import { titled } from "./frame";
import { framesOf, labelText, madeAlike } from "./slider";

/** The values that each parameter of an explorer takes: numbers for a slider, or words for a menu. */
export type Choices = Readonly<Record<string, readonly number[] | readonly string[]>>;

/** One value of each parameter. */
export type Choice<C extends Choices> = { [Name in keyof C]: C[Name][number] };

/** The settings of `explorer`. */
export interface ExplorerOptions<C extends Choices = Choices> {
  /** Plain text above every frame. */
  title?: string;
  /** The values that are shown at first, and in the picture; by default the first of each parameter. */
  active?: Partial<Choice<C>>;
  /** A line of small print under the labels. */
  note?: string;
}

/** Every frame is drawn beforehand and stored in the notebook. */
const MOST_FRAMES = 200;

function controlOf(name: string, values: Choices[string], active: string | number | undefined): Control {
  const list: unknown[] = Array.isArray(values) ? Array.from<unknown>(values) : [];
  const isMenu = list.every((value) => typeof value === "string");
  if (list.length === 0 || !(isMenu || list.every(Number.isFinite))) {
    throw new TypeError(
      `the parameter "${name}" needs an array of one or more values, all finite numbers or all words`,
    );
  }
  const labels = values.map(labelText);
  const twice = labels.find((label, i) => labels.indexOf(label) < i);
  if (twice !== undefined) throw new Error(`the parameter "${name}" has the value ${twice} twice; leave one out`);
  const places = Object.fromEntries(labels.map((label, i) => [label, i]));
  const place = active === undefined ? 0 : choose(`value of ${name}`, labelText(active), places);
  return { name, kind: isMenu ? "menu" : "slider", labels, active: place };
}

/**
 * One figure with a control for each parameter: a slider for numbers, and a menu for words. `draw` is called at once for
 * every combination, 200 at most, so the controls need no kernel. Its figures must be of one size.
 *
 * @example explorer({ n: [2, 4, 8], pattern: ["regular", "chevron"] }, ({ n, pattern }) => plotMesh(squareMesh(n, pattern)))
 */
export function explorer<const C extends Choices>(
  choices: C,
  draw: (choice: Choice<C>) => Figure,
  // This is C, but is not used to infer it. The cells' TypeScript 5.0 has no word for that.
  options: ExplorerOptions<[C][C extends unknown ? 0 : never]> = {},
): Figure {
  const names = typeof choices === "object" && !Array.isArray(choices) ? Object.keys(choices ?? {}) : [];
  if (names.length === 0 || typeof draw !== "function") {
    throw new TypeError(
      "explorer needs parameters and a function that draws, as in explorer({ n: [2, 4] }, ({ n }) => plotMesh(squareMesh(n)))",
    );
  }
  const { title, note, active } = options;
  for (const name of Object.keys(active ?? {})) choose("parameter", name, choices);
  const controls = names.map((name) => controlOf(name, choices[name], active?.[name]));
  const counts = controls.map(({ labels }) => labels.length);
  const count = counts.reduce((product, n) => product * n);
  if (count > MOST_FRAMES) {
    throw new RangeError(
      `an explorer stores a frame for each combination, and ${counts.join(" × ")} values make ${count}; ` +
        `give fewer values, for ${MOST_FRAMES} frames at most`,
    );
  }

  // The place of each control, for each frame. The last parameter runs fastest.
  const places = counts.reduce<number[][]>(
    (heads, n) => heads.flatMap((head) => Array.from({ length: n }, (_, i) => [...head, i])),
    [[]],
  );
  const captions = places.map((at) => controls.map(({ name, labels }, k) => `${name}: ${labels[at[k]]}`).join(", "));
  const figures = places.map((at) =>
    draw(Object.fromEntries(names.map((name, k) => [name, choices[name][at[k]]])) as Choice<C>),
  );
  const alike = madeAlike(figures, (i) => `the figure for "${captions[i]}"`);
  const first = places.findIndex((at) => at.every((place, k) => place === controls[k].active));
  const figure = framesOf(alike, captions, first, note, 0);
  return titled(count > 1 ? { ...figure, layout: { ...figure.layout, meta: { controls } } } : figure, title);
}
