import { requireInteger } from "../../numeric/checks";
import { BAR_ROOM, Colouring, type ColourOptions, NOT_FINITE } from "../colouring";
import type { Axis, Figure, FigureOptions, LayoutImage, Scene, Trace } from "../figure";
import { frame, requireSizes } from "../frame";
import { FIELD_WIDTH, fillTrace, PLANE_WIDTH } from "../plane";
import { pngSource } from "../png";
import { seriesStyle } from "../style";
import { counted, escapeText } from "../text";
import { Camera, type ViewOptions } from "./camera";
import { coarsened } from "./coarsen";
import { type Balls, type Dots, dotsOf, type PointSet, someOf } from "./dots";
import { FINEST_AREA, Film } from "./film";
import { type Look, PLAIN } from "./look";
import { withPalette } from "./palette";
import { partOf, type Skin, type Skins } from "./skin";
import { ballTrace, skinTraces } from "./traces";

/** The settings of every plot in space. */
export interface SceneOptions extends FigureOptions, ViewOptions, ColourOptions {
  /** Sets of points to mark, by name: lists of points or, in space, also `{ points, values, radii }`. */
  points?: Readonly<Record<string, PointSet>>;
  /** The most triangles in the plot that can be rotated (20,000); 0 for a picture alone. The picture has them all. */
  maxTriangles?: number;
}

/** What a scene shows, beside the `points` of its options. */
export interface Content {
  skins?: Skins;
  /** Whether the edges of the mesh are drawn. */
  edges?: boolean;
  /** The regions that the skins number from 1. */
  regions?: { name: string; colour: string }[];
  /** Points that get no entry in the legend. */
  cloud?: Dots;
  /** What the camera is aimed at, if not the skin itself. */
  subject?: Skin;
  notes?: string[];
}

const MAX_TRIANGLES = 20_000;
const MOST_POINTS = 10_000;
/** About the most triangles that curved cells and fields of higher degree are cut into, for a picture and for a live plot. */
const PIECES = { picture: 400_000, live: 12_000 };
/** Pixels of the image along one of the screen, and its colours, from the best down to what any picture can afford. */
const QUALITIES = [2, 1.6, 1.3, 1];
/** The characters that an image may take for each square pixel of its box. */
const BYTES_PER_PIXEL = 0.4;
const SIDE = 8;
const NOWHERE = { x: [null], y: [null] };

/** The triangles that a close-up shows, with a margin that rotating it brings into sight. */
function inSight(skin: Skin, camera: Camera): Skin {
  if (camera.front === Infinity) return skin;
  const seen = camera.project(skin.points);
  const beyond = (corner: number): number => camera.beyond(seen, skin.triangles[corner], camera.width / 8);
  return partOf(skin, (t) => (beyond(3 * t) & beyond(3 * t + 1) & beyond(3 * t + 2)) === 0);
}

function areaOf({ points, triangles }: Skin): number {
  let area = 0;
  for (let t = 0; t < triangles.length; t += 3) {
    let [uu, uv, vv] = [0, 0, 0];
    for (let i = 0; i < 3; i++) {
      const origin = points[3 * triangles[t] + i];
      const [u, v] = [points[3 * triangles[t + 1] + i] - origin, points[3 * triangles[t + 2] + i] - origin];
      [uu, uv, vv] = [uu + u * u, uv + u * v, vv + v * v];
    }
    area += Math.sqrt(Math.max(uu * vv - uv * uv, 0)) / 2;
  }
  return area;
}

/** The dots in sight, thinned if they are many, with a size and the colour of the series `index`. */
function ballsOf(dots: Dots, index: number, camera: Camera, thinned: (note: string) => void): Balls {
  const seen = camera.project(dots.points);
  const near = someOf(
    dots,
    (p) => camera.beyond(seen, p, camera.width / 8 + camera.scale * (dots.radii?.[p] ?? 0)) === 0,
  );
  const total = near.points.length / 3;
  // Multiples of the golden ratio pick evenly, where a fixed stride would draw stripes on points in rows.
  const shown = someOf(near, (p) => (p * 0.6180339887498949) % 1 < MOST_POINTS / total);
  const count = shown.points.length / 3;
  if (count < total) thinned(`${count.toLocaleString("en-US")} of ${counted(total, "point")} are shown.`);
  const pixels = Math.min(Math.max(9 / count ** 0.25, 0.8), 3.5);
  return {
    ...shown,
    radii: shown.radii ?? new Float64Array(count).fill(pixels / camera.scale),
    colour: seriesStyle(index).colour,
  };
}

/** The picture of a scene, as sharp as its share of bytes allows. */
function imageOf(skin: Skin | undefined, balls: Balls[], camera: Camera, look: Look): LayoutImage {
  const film = new Film(camera, look);
  if (skin) film.drawSkin(skin);
  film.drawOutline();
  for (const set of balls) film.drawBalls(set);
  const { width, height } = camera;
  const colours = look.colouring ? 255 : 12 * (look.tints.length + balls.length + 1);
  let source = "";
  for (const density of QUALITIES) {
    source = pngSource(...withPalette(film.develop(density), Math.min(colours, 255)));
    if (source.length <= BYTES_PER_PIXEL * width * height) break;
  }
  return {
    source,
    x: 0,
    y: height,
    sizex: width,
    sizey: height,
    xref: "x",
    yref: "y",
    sizing: "stretch",
    layer: "below",
  };
}

/** All the values in sight, if anything has values. */
function valuesOf(skin: Skin | undefined, balls: Balls[]): Float64Array {
  const { values, triangles = [] } = skin ?? {};
  const lists = [
    values && new Float64Array(triangles.length).map((_, k) => values[triangles[k]]),
    ...balls.map((set) => set.values),
  ];
  const all = new Float64Array(lists.reduce((sum, list) => sum + (list?.length ?? 0), 0));
  let at = 0;
  for (const list of lists) {
    all.set(list ?? [], at);
    at += list?.length ?? 0;
  }
  return all;
}

/** A figure of things in space: a picture, and the scene that takes its place in a live plot. */
export function plotScene(content: Content, options: SceneOptions): Figure {
  const { skins, edges = false, regions = [], cloud } = content;
  const { maxTriangles = MAX_TRIANGLES } = options;
  requireSizes(options);
  requireInteger("maxTriangles", maxTriangles, 0);
  if (["xRange", "yRange"].some((name) => Reflect.get(options, name))) {
    throw new Error("xRange and yRange are for the plane; in space use closeUp: { centre: [x, y, z], radius }");
  }
  const named = Object.entries(options.points ?? {}).map(([name, set]) => ({ name, dots: dotsOf(`"${name}"`, set) }));
  const sets = [...(cloud ? [{ name: "", dots: cloud }] : []), ...named];
  const partsFor = (pieces: number, cells: number): number =>
    Math.max(Math.min(Math.floor(Math.sqrt(pieces / cells)), skins?.divisions ?? 1), 1);
  const parts = partsFor(PIECES.picture, skins?.cellCount ?? 1);
  const whole = skins?.at(parts);

  const hasBar = Boolean(whole?.values) || sets.some(({ dots }) => dots.values);
  const { width = hasBar ? FIELD_WIDTH : PLANE_WIDTH } = options;
  const room = { l: SIDE, r: hasBar ? BAR_ROOM : SIDE, b: 12 };
  const camera = new Camera(
    content.subject ?? whole,
    sets.map(({ dots }) => dots),
    width - room.l - room.r,
    options,
  );
  const notes = [...(content.notes ?? [])];
  const skin = whole && inSight(whole, camera);
  const balls = sets.map(({ name, dots }, i) =>
    ballsOf(dots, regions.length + i, camera, (note) => notes.push(name ? `${name}: ${note}` : note)),
  );
  if (!skin?.edges.length && balls.every(({ points }) => points.length === 0)) {
    throw new Error(
      `there is nothing to draw${options.closeUp ? " in this close-up; move its centre or widen its radius" : ""}`,
    );
  }

  // The triangles in sight if each edge is left whole, and the area of one on the page.
  const count = Math.ceil((skin?.edges.length ?? 0) / parts ** 2);
  const area = skin ? areaOf(skin) : 0;
  const meanArea = (area * camera.scale ** 2) / count;
  const values = valuesOf(skin, balls);
  if (!values.every(Number.isFinite)) notes.push(NOT_FINITE);
  const look: Look = {
    colouring: hasBar ? new Colouring(values, options) : undefined,
    tints: [PLAIN, ...regions.map(({ colour }) => colour)],
    edgeWidth: edges && count > 0 ? Math.min(0.075 * Math.sqrt(meanArea), 0.75) * (whole?.values ? 0.7 : 1) : 0,
    ambient: whole?.values ? 0.7 : 0.55,
  };
  if (edges && meanArea < FINEST_AREA) notes.push("The edges are too fine to tell apart; set closeUp to see them.");

  let live = skin;
  const isStill = maxTriangles === 0 || (count > maxTriangles && edges);
  if (skins && skin && !isStill) {
    const liveParts = Math.min(partsFor(Math.min(PIECES.live, maxTriangles), count), parts);
    live = liveParts === parts ? skin : inSight(skins.at(liveParts), camera);
    if (count > maxTriangles) {
      live = coarsened(live, area, maxTriangles);
      notes.push(
        `When rotated, its ${counted(count, "triangle")} are reduced to ${live.edges.length.toLocaleString("en-US")}.`,
      );
    }
  } else if (isStill && maxTriangles > 0) {
    notes.push(`${counted(count, "triangle")}: too many to rotate. Set view or closeUp.`);
  }

  const data: Trace[] = [
    ...regions.map(({ name, colour }) => ({ ...fillTrace(NOWHERE, colour), name: escapeText(name), showlegend: true })),
    ...sets.flatMap(({ name, dots }, i): Trace[] =>
      name && !dots.values
        ? [{ ...NOWHERE, mode: "markers", name: escapeText(name), marker: { size: 7, color: balls[i].colour } }]
        : [],
    ),
    ...(look.colouring ? [look.colouring.bar(camera.width, camera.height)] : []),
  ];
  const [xaxis, yaxis] = [camera.width, camera.height].map((length): Axis => ({ visible: false, range: [0, length] }));
  const images = [imageOf(skin, balls, camera, look)];
  const figure = frame(
    { data, xaxis, yaxis, width: camera.width, height: camera.height, room, images, notes },
    width,
    options.title,
  );
  return isStill ? figure : { ...figure, scenes: [sceneOf(live, balls, camera, look)] };
}

function sceneOf(skin: Skin | undefined, balls: Balls[], camera: Camera, look: Look): Scene {
  const { layout, cube } = camera.sceneLayout([...(skin ? [skin] : []), ...balls]);
  const tolerance = 0.03 / camera.scale;
  const data = [
    ...(skin ? skinTraces(skin, look, tolerance, cube) : []),
    ...balls.map((set) => ballTrace(set, look, tolerance, camera.scale)),
  ];
  return { xref: "x", data, layout };
}

/**
 * Points in space, with any values in colour and any radii.
 *
 * @example plotPoints({ points: centres, values: charges, radii }, { colours: "diverging" })
 */
export function plotPoints(points: PointSet, options: SceneOptions = {}): Figure {
  return plotScene({ cloud: dotsOf("the set of points", points) }, options);
}
