import { Mesh } from "../mesh/mesh";
import { Section } from "../mesh/section";
import { requireInteger } from "../numeric/checks";
import { counted } from "../numeric/words";
import type { Figure, Trace } from "./figure";
import { frame } from "./frame";
import { isLine, plotIntervals } from "./intervals";
import { labelled } from "./labels";
import { markedPoints } from "./marked-points";
import { cellMiddle } from "./outline";
import {
  cellsIn,
  fillTrace,
  MAX_SEGMENTS,
  PLANE_WIDTH,
  type PlaneOptions,
  planePlot,
  requirePlanar,
  rimPath,
  scatter,
  wireframe,
} from "./plane";
import { drawnPoint, polygonsOf } from "./polygons";
import { Raster, type Window } from "./raster";
import { plotScene, type SceneOptions } from "./scene/plot";
import { isSurface, meshSkins } from "./scene/skin";
import { defaultView, type SolidOptions, visiblePart } from "./solid";
import { INK, mix, PAPER, seriesStyle } from "./style";
import { escapeText } from "./text";

/** The settings of `plotMesh`. */
export interface MeshPlotOptions extends PlaneOptions, SceneOptions, SolidOptions {
  /** Sets of cells to colour, by the names that the legend gives them. */
  highlight?: Readonly<Record<string, Iterable<number>>>;
  /** Writes the number of each vertex or cell, of a few hundred at most. */
  labels?: "vertices" | "cells" | "both";
}

const EDGE_COLOUR = "#444444";

function regionsOf(
  mesh: Mesh,
  { highlight = {} }: MeshPlotOptions,
): { name: string; cells: number[]; colour: string }[] {
  return Object.entries(highlight).map(([name, set], i) => {
    const cells = [...new Set(set)];
    for (const cell of cells) requireInteger(`each cell of highlight "${name}"`, cell, 0, mesh.cellCount - 1);
    // Shading needs stronger tints than white paper does.
    const strength = (i % 2 === 0 ? 0.3 : 0.45) + (isSurface(mesh) ? 0.25 : 0);
    return { name, cells, colour: mix(PAPER, seriesStyle(i).colour, strength) };
  });
}

function labelTraces(mesh: Mesh, cells: number[], window: Window, labels: string): Trace[] {
  return labelled(mesh, cells, labels).map(([kind, numbers]): Trace => {
    const places = numbers.map((n) => (kind === "cells" ? cellMiddle(mesh, n) : drawnPoint(mesh, n)));
    const size = numbers.length > 100 ? 8 : 10;
    const text = numbers.map(String);
    const trace = { ...scatter(places, window), text, showlegend: false, hoverinfo: "skip" } as const;
    if (kind === "cells") return { ...trace, mode: "text", textfont: { size, color: seriesStyle(0).colour } };
    const marker = { size: size * (0.6 + 0.45 * Math.max(2, ...text.map((t) => t.length))), color: PAPER };
    return { ...trace, mode: "markers+text", marker, textfont: { size, color: INK } };
  });
}

/** The options for drawing a part of a solid, with the triangles of its highlighted cells. */
function optionsOn(part: Section, options: MeshPlotOptions): MeshPlotOptions {
  if (options.labels) throw new Error("labels are written only on plane meshes; on a solid use highlight or points");
  const sets = regionsOf(part.solid, options).map(({ name, cells }) => [name, part.cellsFrom(cells)]);
  return { ...options, highlight: Object.fromEntries(sets) };
}

/** A surface mesh, seen by a camera that is aimed at `subject`. */
export function plotSurfaceMesh(mesh: Mesh, options: MeshPlotOptions, subject?: Mesh): Figure {
  if (options.labels) throw new Error("labels are written only on plane meshes; on a surface use highlight or points");
  const regions = regionsOf(mesh, options);
  const skins = meshSkins(
    mesh,
    regions.map(({ cells }) => cells),
  );
  const notes = regions
    .filter(({ cells }) => mesh instanceof Section && !mesh.normal && cells.length === 0)
    .map(({ name }) => `${name}: out of sight. Set cutAway or section.`);
  return plotScene(
    { skins, edges: true, regions, notes, subject: subject && meshSkins(subject).at(1) },
    { ...defaultView(mesh), ...options },
  );
}

/**
 * A mesh of the line, the plane, a surface or a solid, with any sets of cells coloured and sets of points marked.
 *
 * @example plotMesh(mesh, { highlight: { patch: [3, 4, 9] }, points: { centre: [[0.5, 0.5]] } })
 */
export function plotMesh(mesh: Mesh, options: MeshPlotOptions = {}): Figure {
  if (!(mesh instanceof Mesh)) throw new TypeError("plotMesh needs a Mesh; a field's is field.mesh");
  const part = visiblePart(mesh, options);
  if (part) return plotMesh(part, optionsOn(part, options));
  if (isSurface(mesh)) return plotSurfaceMesh(mesh, options);
  if (isLine(mesh)) return plotIntervals(mesh, regionsOf(mesh, options), options);
  requirePlanar(mesh);
  const { points = {}, labels, maxSegments = MAX_SEGMENTS } = options;
  requireInteger("maxSegments", maxSegments, 0);
  const regions = regionsOf(mesh, options).map((region) => ({ ...region, rim: rimPath(mesh, region.cells) }));

  const [plot, window] = planePlot(mesh, 18, options);
  const marked = markedPoints(mesh, points, window, regions.length);
  const cells = cellsIn(mesh, window);
  const { edges, inner, outline } = wireframe(mesh, cells, EDGE_COLOUR, maxSegments);
  const asImage = !inner || regions.reduce((sum, { rim }) => sum + rim.x.length, 0) > 2 * maxSegments;
  const notes: string[] = [];

  for (const { name, rim, colour } of regions) {
    const path = asImage || rim.x.length === 0 ? { x: [null], y: [null] } : rim;
    plot.data.push({ ...fillTrace(path, colour), name: escapeText(name), showlegend: true });
  }
  if (asImage) {
    const raster = new Raster(window, plot.width, plot.height);
    regions.forEach((region, i) => {
      for (const cell of region.cells) raster.polygon(polygonsOf(mesh), cell, i + 1);
    });
    const tints = regions.map(({ colour }) => colour);
    plot.images = [raster.image(raster.shadeEdges(polygonsOf(mesh).points, edges, tints))];
    notes.push(
      `${counted(cells.length, "cell")}: too many to draw one by one, so shown as an image. Set xRange and yRange for a close-up.`,
    );
  } else {
    plot.data.push(inner);
  }
  plot.data.push(outline);
  if (labels) plot.data.push(...labelTraces(mesh, cells, window, labels));

  plot.data.push(...marked.traces);
  notes.push(...marked.notes);
  return frame({ ...plot, notes }, options.width ?? PLANE_WIDTH, options.title);
}
