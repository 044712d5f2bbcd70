import { requireInteger, requirePositive } from "../numeric/checks";
import { type Figure, type Layout, panelSuffixes, paperBox, type Trace } from "./figure";
import { smallPrint, titleAnnotation, titled, underTop } from "./frame";
import { inSamePlaces } from "./places";
import { plotlyFigure } from "./plotly";
import { FAINT_INK, GRID } from "./style";
import { escapeText, significant } from "./text";

/** The settings of `slider`. */
export interface SliderOptions {
  /** Plain text above every frame. */
  title?: string;
  /** What is written under each frame; by default 0, 1, 2, ... */
  labels?: readonly (string | number)[];
  /** Written before each label, as in "t = ". */
  prefix?: string;
  /** The frame that is shown at first, and in the picture; by default 0. */
  active?: number;
  /** Adds buttons to play and pause: `true` for five frames a second, or the number of frames a second. */
  play?: boolean | number;
  /** A line of small print under the label. */
  note?: string;
}

/** Heights and widths in pixels of what is put under the figures. */
const LABEL_ROOM = 17;
const RAIL_ROOM = 38;
const BUTTONS_ROOM = 96;
const SIDE = 16;

const NO_TRACE: Trace = { x: [], y: [], mode: "lines", showlegend: false };
const NO_SCENE_TRACE = { type: "scatter3d", visible: false };
const NO_ANNOTATION = underTop("", 0);

function isObject(value: unknown): value is Record<string, unknown> {
  return typeof value === "object" && value !== null && !Array.isArray(value);
}

/**
 * What each of `versions` does not share with all the others, or nothing if they are alike. Plotly merges a frame into
 * the one before it, key by key and item by item of a list of objects, so what a version lacks is set to null.
 */
function differences(versions: unknown[], name?: string): unknown[] | undefined {
  const first = JSON.stringify(versions[0]);
  if (versions.every((version) => JSON.stringify(version) === first)) return undefined;
  const given = versions.filter((version) => version !== undefined);
  if (given.every(isObject)) {
    const keys = [...new Set(given.flatMap(Object.keys))];
    const parts = keys.map((key) =>
      differences(
        versions.map((version) => (isObject(version) ? version[key] : undefined)),
        key,
      ),
    );
    // Plotly fails on a line or a marker that is null, yet it draws a colour bar unless that is null as a whole.
    return versions.map((version, i) =>
      name === "colorbar" && !version
        ? null
        : Object.fromEntries(keys.flatMap((key, k) => (parts[k] ? [[key, parts[k][i]]] : []))),
    );
  }
  if (given.every(Array.isArray) && given.some((list) => isObject(list[0]))) {
    const items = Array.from({ length: Math.max(...given.map((list) => list.length)) }, (_, k) =>
      differences(versions.map((list) => (list as unknown[] | undefined)?.[k] ?? {})),
    );
    return versions.map((_, i) => items.map((item) => item?.[i] ?? {}));
  }
  return versions.map((version) => version ?? null);
}

/** The figures with their panels and legends in the same places. Throws unless they can take each other's place. */
export function madeAlike(given: readonly Figure[], nameOf: (index: number) => string): Figure[] {
  const figures = inSamePlaces(given);
  const shapeOf = (figure: Figure): string => {
    const { width, height } = paperBox(figure.layout);
    const plot = figure.layout.yaxis?.scaleanchor ? `of ${width} × ${height}` : `${height} high`;
    return `${figure.layout.width} pixels wide with ${panelSuffixes(figure).length} panel(s) in a box ${plot}`;
  };
  figures.forEach((figure, i) => {
    if (figure.frames) throw new Error(`${nameOf(i)} has a slider already; a figure can have only one`);
    if (shapeOf(figure) === shapeOf(figures[0])) return;
    throw new Error(
      `the frames must be of one size, but ${nameOf(0)} is ${shapeOf(figures[0])} and ${nameOf(i)} is ` +
        `${shapeOf(figure)}; give them the same width, height, xRange and yRange`,
    );
  });
  return figures;
}

/** The figures with the same margins and as many traces and annotations each, and with their labels under them. */
function aligned(figures: readonly Figure[], labels: string[], note: string | undefined, room: number): Figure[] {
  const [l, r, t, b] = (["l", "r", "t", "b"] as const).map((side) =>
    Math.max(...figures.map(({ layout }) => layout.margin[side])),
  );
  const { height } = paperBox(figures[0].layout);
  const remarks = note ? [smallPrint(escapeText(note), height + b + LABEL_ROOM)] : [];
  const foot = LABEL_ROOM * (1 + remarks.length) + (figures.length > 1 ? room : 0);
  const margin = { l, r, t, b: b + foot, autoexpand: false } as const;
  const padded = <T>(lists: T[][], blank: T): T[][] => {
    const length = Math.max(...lists.map((list) => list.length));
    return lists.map((list) => Array.from({ length }, (_, k) => list[k] ?? blank));
  };
  const data = padded(
    figures.map((figure) => figure.data),
    NO_TRACE,
  );
  const notes = padded(
    figures.map(({ layout }) => [...titleAnnotation(layout), ...(layout.annotations ?? [])]),
    NO_ANNOTATION,
  );
  // Frames can be rotated only if they all can, in the same panels.
  const panelsWithScenes = new Set(figures.map(({ scenes = [] }) => scenes.map(({ xref }) => xref).join()));
  const rotatable = panelsWithScenes.size === 1 && figures[0].scenes;
  const sceneData = (figures[0].scenes ?? []).map((_, k) =>
    padded(
      figures.map(({ scenes }) => scenes?.[k]?.data ?? []),
      NO_SCENE_TRACE,
    ),
  );
  return figures.map(({ layout: { title: _title, ...layout }, scenes }, i) => {
    const annotations = [underTop(escapeText(labels[i]), height + b), ...remarks, ...notes[i]];
    const figure = { data: data[i], layout: { ...layout, height: t + height + margin.b, margin, annotations } };
    return rotatable ? { ...figure, scenes: scenes?.map((scene, k) => ({ ...scene, data: sceneData[k][i] })) } : figure;
  });
}

/** A label as text. Twelve digits turn 0.30000000000000004 back into 0.3. */
export function labelText(label: string | number): string {
  return String(typeof label === "number" ? significant(label, 12) : label);
}

/** The active figure with a frame for each of `figures`, named by its index, and `room` pixels free at its foot. */
export function framesOf(
  figures: readonly Figure[],
  labels: string[],
  active: number,
  note: string | undefined,
  room: number,
): Figure {
  const versions = aligned(figures, labels, note, room);
  if (figures.length === 1) return versions[0];
  const changes = differences(versions.map(plotlyFigure)) as Partial<Figure>[] | undefined;
  return { ...versions[active], frames: versions.map((_, i) => ({ name: String(i), ...changes?.[i] })) };
}

/** Plotly's slider, and its buttons if there is a `rate` of frames a second, at the foot of `layout`. */
function controls(layout: Layout, count: number, active: number, rate: number | undefined): Partial<Layout> {
  const paper = paperBox(layout);
  const at = (left: number, drop: number): object => ({
    x: significant((left - paper.left) / paper.width, 4),
    y: significant((RAIL_ROOM - drop - layout.margin.b) / paper.height, 4),
    xanchor: "left",
    yanchor: "top",
  });
  const animate = (label: string, frames: (string | null)[] | null, duration = 0): object => {
    const timing = { mode: "immediate", frame: { duration }, transition: { duration: 0 } };
    return { label, method: "animate", args: [frames, frames ? timing : { ...timing, fromcurrent: true }] };
  };
  const left = SIDE + (rate ? BUTTONS_ROOM : 0);
  const rail = {
    ...at(left, 4),
    lenmode: "pixels",
    len: layout.width - left - SIDE,
    pad: { t: 0 },
    active,
    bgcolor: GRID,
    bordercolor: FAINT_INK,
    ticklen: 0,
    minorticklen: 0,
    transition: { duration: 0 },
    currentvalue: { visible: false },
    steps: Array.from({ length: count }, (_, i) => animate("", [String(i)])),
  };
  if (!rate) return { sliders: [rail] };
  const buttons = [animate("Play", null, 1000 / rate), animate("Stop", [null])];
  return {
    sliders: [rail],
    updatemenus: [{ ...at(SIDE / 2, 0), type: "buttons", direction: "right", showactive: false, buttons }],
  };
}

/**
 * Figures of one size as one figure, with a slider through them that needs no kernel. What they all share is stored
 * once. Its picture is the active frame.
 *
 * @example slider(times.map((t) => plotField(u(t), { range: [-1, 1] })), { labels: times, prefix: "t = ", play: true })
 */
export function slider(figures: readonly Figure[], options: SliderOptions = {}): Figure {
  if (!Array.isArray(figures) || figures.length === 0) throw new Error("slider needs an array of one or more figures");
  const alike = madeAlike(figures, (i) => `figure ${i}`);
  const { title, labels = [...figures.keys()], prefix = "", active = 0, play = false, note } = options;
  if (labels.length !== figures.length) {
    throw new Error(`${figures.length} figures need as many labels, not ${labels.length}`);
  }
  requireInteger("the active frame", active, 0, figures.length - 1);
  if (typeof play !== "boolean") requirePositive("play, the number of frames a second,", play);

  const texts = Array.from(labels, (label) => prefix + labelText(label));
  const figure = framesOf(alike, texts, active, note, RAIL_ROOM);
  if (figures.length === 1) return titled(figure, title);
  const { layout } = figure;
  const rate = play === true ? 5 : play || undefined;
  return titled({ ...figure, layout: { ...layout, ...controls(layout, figures.length, active, rate) } }, title);
}
