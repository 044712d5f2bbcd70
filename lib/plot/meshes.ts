import { Mesh } from "../mesh/mesh";
import { requireInteger } from "../numeric/checks";
import { counted } from "../numeric/words";
import { Adaptation } from "../study/adapt";
import type { Figure } from "./figure";
import { type MeshPlotOptions, plotMesh, plotSurfaceMesh } from "./mesh";
import { requirePlanar, windowRound, withAir } from "./plane";
import { plotlyFigure } from "./plotly";
import { polygonsOf } from "./polygons";
import { isSurface } from "./scene/skin";
import { type SliderOptions, slider } from "./slider";
import { visiblePart } from "./solid";

/** The settings of `plotMeshes`. `labels` and `active` count all the meshes; the last is active by default. */
export interface MeshesPlotOptions extends Omit<MeshPlotOptions, "highlight" | "labels">, Omit<SliderOptions, "note"> {
  /** The most meshes that are shown (20). A longer run is thinned evenly. */
  maxFrames?: number;
  /** About the most bytes that the frames may take (200,000; ten times that for surfaces). The run is thinned to fit. */
  maxBytes?: number;
}

/** Beyond this many segments, an image of a mesh takes less room than its lines. */
const FRAME_SEGMENTS = 1500;

/** At most `most` of `items`, evenly spread, with the first and the last among them. */
export function thinned<T>(items: readonly T[], most: number): T[] {
  if (items.length <= most) return [...items];
  return Array.from({ length: most }, (_, i) => items[Math.round((i * (items.length - 1)) / (most - 1))]);
}

/** What draws each of some plane meshes in the window that holds them all. */
function planeDrawer(meshes: readonly Mesh[], options: MeshPlotOptions): (mesh: Mesh) => Figure {
  meshes.forEach(requirePlanar);
  const corners = meshes
    .map((mesh) => windowRound(polygonsOf(mesh).points))
    .flatMap(({ x, y }) => [x[0], y[0], x[1], y[1]]);
  const whole = withAir(windowRound(corners));
  const { xRange = whole.x, yRange = whole.y, maxSegments = FRAME_SEGMENTS } = options;
  return (mesh) => plotMesh(mesh, { ...options, xRange, yRange, maxSegments });
}

/**
 * A slider through meshes of the plane, a surface or a solid, or through those of an adaptive run, all in one window.
 *
 * @example plotMeshes(run, { xRange: [-0.01, 0.01], yRange: [-0.01, 0.01] })
 */
export function plotMeshes(run: readonly Mesh[] | Adaptation, options: MeshesPlotOptions = {}): Figure {
  const meshes = run instanceof Adaptation ? run.steps.map(({ mesh }) => mesh) : run;
  if (!Array.isArray(meshes) || meshes.length === 0 || !meshes.every((mesh) => mesh instanceof Mesh)) {
    throw new TypeError("plotMeshes needs an array of one or more meshes, or the result of adapt(...)");
  }
  const parts = meshes.map((mesh) => visiblePart(mesh, options) ?? mesh);
  const onSurface = parts.every(isSurface);
  const { title = run instanceof Adaptation ? run.study.title : undefined, labels, prefix, play, ...look } = options;
  const { active = meshes.length - 1, maxFrames = 20, maxBytes = onSurface ? 2_000_000 : 200_000 } = options;
  requireInteger("the active mesh", active, 0, meshes.length - 1);
  requireInteger("maxFrames", maxFrames, 2);
  requireInteger("maxBytes", maxBytes, 1);
  if (labels && labels.length !== meshes.length) {
    throw new Error(`${meshes.length} meshes need as many labels, not ${labels.length}`);
  }

  const draw = onSurface
    ? (mesh: Mesh): Figure => plotSurfaceMesh(mesh, look, parts[parts.length - 1])
    : planeDrawer(parts, look);
  const drawn = new Map<number, Figure>();
  const figureAt = (step: number): Figure => {
    const figure = drawn.get(step) ?? draw(parts[step]);
    drawn.set(step, figure);
    return figure;
  };
  const labelAt = (step: number): string | number => {
    const unknowns = run instanceof Adaptation ? `, ${counted(run.steps[step].dofs, "unknown")}` : "";
    return labels?.[step] ?? `mesh ${step}: ${counted(meshes[step].cellCount, "cell")}${unknowns}`;
  };

  for (let count = Math.min(maxFrames, meshes.length); ; ) {
    const steps = thinned([...meshes.keys()], count);
    // The active mesh takes the place of the one nearest to it.
    const distances = steps.map((step) => Math.abs(step - active));
    const place = distances.indexOf(Math.min(...distances));
    steps[place] = active;
    const note = count < meshes.length ? `${count} of the ${meshes.length} meshes are shown.` : undefined;
    const figure = slider(steps.map(figureAt), {
      title,
      labels: steps.map(labelAt),
      prefix,
      play,
      note,
      active: place,
    });
    const bytes = JSON.stringify(plotlyFigure(figure)).length;
    if (bytes <= maxBytes || count <= 2) return figure;
    count = Math.max(Math.floor((count * maxBytes) / bytes), 2);
  }
}
