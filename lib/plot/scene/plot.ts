import { requireInteger } from "../../numeric/checks";
import { counted } from "../../numeric/words";
import { BAR_ROOM, Colouring, type ColourOptions, NOT_FINITE } from "../colouring";
import type { Axis, Figure, FigureOptions, Trace } from "../figure";
import { frame, requireSizes } from "../frame";
import { FIELD_WIDTH, fillTrace, PLANE_WIDTH, type PlaneOptions } from "../plane";
import { seriesStyle } from "../style";
import { escapeText } from "../text";
import { Camera, type ViewOptions } from "./camera";
import { coarsened } from "./coarsen";
import { type Balls, type Dots, dotsOf, type PointSet, someOf } from "./dots";
import { FINEST_AREA } from "./film";
import { type Look, PLAIN } from "./look";
import { pictureOf } from "./picture";
import { areaOf, partOf, type Skin, type Skins } from "./skin";
import { sceneOf } from "./traces";

/** The settings of every plot in space. */
export interface SceneOptions extends FigureOptions, ViewOptions, ColourOptions {
  /** Sets of points to mark, by name: lists of points or, in space, also `{ points, values, radii }`. */
  points?: Readonly<Record<string, PointSet>>;
  /** The most triangles in the plot that can be rotated (20,000); 0 for a picture alone. The picture has them all. */
  maxTriangles?: number;
  /** Pixels of the picture along one of the screen, from 1 to 4. By default up to 2, as about 45 kB allow. */
  density?: number;
}

/** A highlighted set of cells. */
interface Region {
  name: string;
  colour: string;
}

/** What a scene shows, beside the `points` of its options. */
export interface Content {
  skins?: Skins;
  /** Whether the edges of the mesh are drawn. */
  edges?: boolean;
  /** The regions that the skins number from 1. */
  regions?: Region[];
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
const SIDE = 8;
const NOWHERE = { x: [null], y: [null] };

/** The triangles that a close-up shows, with a margin that rotating it brings into sight. */
function inSight(skin: Skin, camera: Camera): Skin {
  if (camera.front === Infinity) return skin;
  const seen = camera.project(skin.points);
  const beyond = (corner: number): number => camera.beyond(seen, skin.triangles[corner], camera.width / 8);
  return partOf(skin, (t) => (beyond(3 * t) & beyond(3 * t + 1) & beyond(3 * t + 2)) === 0);
}

/** The dots in sight, with a size and the colour of the series `index`. If they are thinned, `notes` is told. */
function ballsOf(dots: Dots, index: number, camera: Camera, notes: string[]): Balls {
  const seen = camera.project(dots.points);
  const near = someOf(
    dots,
    (p) => camera.beyond(seen, p, camera.width / 8 + camera.scale * (dots.radii?.[p] ?? 0)) === 0,
  );
  const total = near.points.length / 3;
  // Multiples of the golden ratio pick evenly, where a fixed stride would draw stripes on points in rows.
  const shown = someOf(near, (p) => (p * 0.6180339887498949) % 1 < MOST_POINTS / total);
  const count = shown.points.length / 3;
  if (count < total)
    notes.push(
      `${dots.name ? `${dots.name}: ` : ""}${count.toLocaleString("en-US")} of ${counted(total, "point")} are shown.`,
    );
  const pixels = Math.min(Math.max(9 / count ** 0.25, 0.8), 4.5);
  return {
    ...shown,
    radii: shown.radii ?? new Float64Array(count).fill(pixels / camera.scale),
    colour: seriesStyle(index).colour,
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

/** Into how many parts the edges of `cells` cells can be cut, to make about `pieces` triangles at most. */
function partsFor({ divisions }: Skins, cells: number, pieces: number): number {
  return Math.max(Math.min(Math.floor(Math.sqrt(pieces / cells)), divisions), 1);
}

/** The part of a surface that is in sight. */
interface Surface {
  skin: Skin;
  /** The width of its edges in pixels. */
  edgeWidth: number;
  /** The skin of the live plot, if there is one. */
  live?: Skin;
  notes: string[];
}

/** What `camera` sees of `whole`, which is `skins.at(parts)`. */
function surfaceOf(skins: Skins, whole: Skin, parts: number, camera: Camera, edges: boolean, most: number): Surface {
  const skin = inSight(whole, camera);
  // The number of triangles before the cells were cut up, and the area of one on the page.
  const count = Math.max(Math.ceil(skin.edges.length / parts ** 2), 1);
  const area = areaOf(skin);
  const meanArea = (area * camera.scale ** 2) / count;
  const edgeWidth = edges ? Math.min(0.075 * Math.sqrt(meanArea), 0.75) * (skin.values ? 0.7 : 1) : 0;
  const notes = edges && meanArea < FINEST_AREA ? ["The edges are too fine to tell apart."] : [];
  if (most === 0) return { skin, edgeWidth, notes };
  // The edges of a coarser surface would not be those of the mesh.
  if (count > most && edges) {
    notes.push(`${counted(count, "triangle")}: too many to rotate. Set view or closeUp.`);
    return { skin, edgeWidth, notes };
  }
  const liveParts = Math.min(partsFor(skins, count, Math.min(PIECES.live, most)), parts);
  let live = liveParts === parts ? skin : inSight(skins.at(liveParts), camera);
  if (count > most) {
    live = coarsened(live, area, most);
    notes.push(
      `To be rotated, the ${counted(count, "triangle")} are reduced to ${live.edges.length.toLocaleString("en-US")}.`,
    );
  }
  return { skin, edgeWidth, live, notes };
}

/** Entries of the legend for the regions, and for the named sets of points that have one colour. */
function legendTraces(regions: Region[], balls: Balls[]): Trace[] {
  return [
    ...regions.map(({ name, colour }) => ({ ...fillTrace(NOWHERE, colour), name: escapeText(name), showlegend: true })),
    ...balls
      .filter(({ name, values }) => name && !values)
      .map(
        ({ name = "", colour }): Trace => ({
          ...NOWHERE,
          mode: "markers",
          name: escapeText(name),
          marker: { size: 7, color: colour },
        }),
      ),
  ];
}

/** A figure of things in space: a picture, and the scene that takes its place in a live plot. */
export function plotScene(content: Content, options: SceneOptions & Pick<PlaneOptions, "xRange" | "yRange">): Figure {
  const { skins, edges = false, regions = [], cloud, subject } = content;
  const { maxTriangles = MAX_TRIANGLES, points = {}, density } = options;
  requireSizes(options);
  requireInteger("maxTriangles", maxTriangles, 0);
  if (density !== undefined) requireInteger("density", density, 1, 4);
  if (options.xRange || options.yRange) {
    throw new Error("xRange and yRange are for the plane; in space use closeUp: { centre: [x, y, z], radius }");
  }
  const named = Object.entries(points).map(([name, set]) => ({ ...dotsOf(`"${name}"`, set), name }));
  const sets = cloud ? [cloud, ...named] : named;
  const parts = skins ? partsFor(skins, skins.cellCount, PIECES.picture) : 1;
  const whole = skins?.at(parts);

  const hasBar = [whole, ...sets].some((part) => part?.values);
  const { width = hasBar ? FIELD_WIDTH : PLANE_WIDTH } = options;
  const room = { l: SIDE, r: hasBar ? BAR_ROOM : SIDE, b: 12 };
  const camera = new Camera(subject ?? whole, sets, width - room.l - room.r, options);
  const surface = skins && whole && surfaceOf(skins, whole, parts, camera, edges, maxTriangles);
  const skin = surface?.skin;
  const notes = [...(content.notes ?? []), ...(surface?.notes ?? [])];
  const balls = sets.map((dots, i) => ballsOf(dots, regions.length + i, camera, notes));
  if (!skin?.edges.length && balls.every((set) => set.points.length === 0)) {
    throw new Error(
      `there is nothing to draw${options.closeUp ? " in this close-up; move its centre or widen its radius" : ""}`,
    );
  }

  const values = valuesOf(skin, balls);
  if (!values.every(Number.isFinite)) notes.push(NOT_FINITE);
  const look: Look = {
    colouring: hasBar ? new Colouring(values, options) : undefined,
    tints: [PLAIN, ...regions.map(({ colour }) => colour)],
    edgeWidth: surface?.edgeWidth ?? 0,
    ambient: skin?.values ? 0.72 : 0.6,
    density,
  };
  const box = { width: camera.width, height: camera.height };
  const data = [
    ...legendTraces(regions, balls),
    ...(look.colouring ? [look.colouring.bar(box.width, box.height)] : []),
  ];
  const [xaxis, yaxis] = [box.width, box.height].map((length): Axis => ({ visible: false, range: [0, length] }));
  const images = [pictureOf(skin, balls, camera, look)];
  const figure = frame({ data, xaxis, yaxis, ...box, room, images, notes }, width, options.title);
  const isLive = surface ? surface.live : maxTriangles > 0;
  return isLive ? { ...figure, scenes: [sceneOf(surface?.live, balls, camera, look)] } : figure;
}

/**
 * Points in space, with any values in colour and any radii.
 *
 * @example plotPoints({ points: centres, values: charges, radii }, { colours: "diverging" })
 */
export function plotPoints(points: PointSet, options: SceneOptions = {}): Figure {
  return plotScene({ cloud: dotsOf("the set of points", points) }, options);
}
