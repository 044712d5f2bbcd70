import type { Scene } from "../figure";
import { roundTo } from "../outline";
import { mix } from "../style";
import { significant } from "../text";
import type { Camera } from "./camera";
import type { Balls } from "./dots";
import { EDGE_INK, LIGHT, type Look, PLAIN } from "./look";
import { partOf, type Skin } from "./skin";

/** Plotly's light is placed in clip coordinates, where depth runs away from the eye and is shrunk 500 times. */
const LIGHT_POSITION = { x: 1e5 * LIGHT[0], y: 1e5 * LIGHT[1], z: -200 * LIGHT[2] };

function columns(points: (number | null)[][]): object {
  return Object.fromEntries(["x", "y", "z"].map((name, i) => [name, points.map((point) => point[i] ?? null)]));
}

function rounded(points: Float64Array, p: number, tolerance: number): number[] {
  return [0, 1, 2].map((i) => roundTo(points[3 * p + i], tolerance));
}

/** The distinct rows among those that `rowOf` gives for each of `indices`, and the number of each one's row. */
function welded(indices: Int32Array, rowOf: (index: number) => number[]): [number[][], Int32Array] {
  const numbers = new Map<string, number>();
  const rows: number[][] = [];
  const renumbered = indices.map((index) => {
    const row = rowOf(index);
    const key = row.join();
    if (!numbers.has(key)) numbers.set(key, rows.push(row) - 1);
    return numbers.get(key) as number;
  });
  return [rows, renumbered];
}

function hover({ colouring }: Look, variable: string | undefined): object {
  const value = variable ? `<b>${colouring?.log ? "log₁₀ " : ""}%{${variable}:.4~g}</b><br>` : "";
  return {
    hovertemplate: `${value}(%{x:.4~g}, %{y:.4~g}, %{z:.4~g})<extra></extra>`,
    hoverlabel: { bgcolor: "white" },
  };
}

/** Triangles in one `colour`, or else in the colours of their values. */
function triangleTrace(
  skin: Skin,
  colour: string | undefined,
  look: Look,
  tolerance: number,
  cube: number[][],
): object {
  const [coordinates, scale] =
    (!colour && look.colouring?.forPlotly(Array.from(skin.triangles, (p) => skin.values?.[p] ?? 0))) || [];
  const [rows, corners] = welded(
    skin.triangles.map((_, k) => k),
    (k) => [...rounded(skin.points, skin.triangles[k], tolerance), coordinates?.[k] ?? 0],
  );
  // Plotly stretches the data to fill a cube before it lights them. Two unused points make that stretch a uniform one.
  rows.push(...[0, 1].map((end) => [...cube.map((range) => range[end]), 0]));
  const [i, j, k] = [0, 1, 2].map((corner) => [...corners.filter((_, p) => p % 3 === corner)]);
  const { ambient } = look;
  return {
    type: "mesh3d",
    ...columns(rows),
    ...{ i, j, k },
    ...(colour ? { color: colour } : { intensity: rows.map((row) => row[3]), ...scale, showscale: false }),
    flatshading: true,
    lighting: { ambient, diffuse: significant(1 - ambient, 3), specular: 0, facenormalsepsilon: 0 },
    lightposition: LIGHT_POSITION,
    ...hover(look, colour ? undefined : "intensity"),
  };
}

/** The edges of the mesh, each once, joined into long strokes. */
function edgeTrace({ points, triangles, edges }: Skin, { edgeWidth }: Look, tolerance: number): object {
  const [rows, corners] = welded(triangles, (p) => rounded(points, p, tolerance));
  const neighbours = rows.map(() => new Set<number>());
  edges.forEach((bits, t) => {
    for (let k = 0; k < 3; k++) {
      if (!(bits & (1 << k))) continue;
      const [from, to] = [corners[3 * t + ((k + 1) % 3)], corners[3 * t + ((k + 2) % 3)]];
      neighbours[from].add(to);
      neighbours[to].add(from);
    }
  });
  const path: number[][] = [];
  neighbours.forEach((unvisited, start) => {
    while (unvisited.size > 0) {
      for (let here: number | undefined = start; here !== undefined; ) {
        path.push(rows[here]);
        const [next]: Set<number> = neighbours[here];
        neighbours[here].delete(next);
        neighbours[next]?.delete(here);
        here = next;
      }
      path.push([]); // lifts the pen
    }
  });
  const line = { color: mix(EDGE_INK, PLAIN, 0.15), width: significant(Math.max(3.5 * edgeWidth, 1.5), 2) };
  return { type: "scatter3d", mode: "lines", ...columns(path), line, hoverinfo: "skip", showlegend: false };
}

/** Plotly's traces for a skin in a scene that fills `cube`. Coordinates are rounded within `tolerance`. */
function skinTraces(skin: Skin, look: Look, tolerance: number, cube: number[][]): object[] {
  const { triangles, values, regions } = skin;
  const hasValues = (t: number): boolean => [0, 1, 2].every((k) => Number.isFinite(values?.[triangles[3 * t + k]]));
  const parts = [
    { colour: undefined, part: partOf(skin, hasValues) },
    ...look.tints.map((colour, i) => ({
      colour,
      part: partOf(skin, (t) => !hasValues(t) && (regions?.[t] ?? 0) === i),
    })),
  ];
  const traces = parts.flatMap(({ colour, part }) =>
    part.edges.length > 0 ? triangleTrace(part, colour, look, tolerance, cube) : [],
  );
  return look.edgeWidth > 0 ? [...traces, edgeTrace(skin, look, tolerance)] : traces;
}

/** Plotly's trace for balls, as discs of the size that they have at `scale` pixels to a unit. */
function ballTrace({ points, values, radii, colour }: Balls, look: Look, tolerance: number, scale: number): object {
  const sizes = Array.from(radii, (radius) => significant(2 * scale * radius, 3));
  const [color, colourScale] = (values && look.colouring?.forPlotly([...values])) ?? [colour];
  const line = { color: EDGE_INK, width: sizes.some((size) => size > 5) ? 1 : 0 };
  return {
    type: "scatter3d",
    mode: "markers",
    ...columns(sizes.map((_, p) => rounded(points, p, tolerance))),
    // Plotly draws a single size twice as large as the same size in an array.
    marker: { size: new Set(sizes).size === 1 ? sizes[0] / 2 : sizes, color, ...colourScale, opacity: 1, line },
    showlegend: false,
    ...hover(look, values && "marker.color"),
  };
}

/** A skin and some balls as Plotly draws them. */
export function sceneOf(skin: Skin | undefined, balls: Balls[], camera: Camera, look: Look): Scene {
  const { layout, cube } = camera.sceneLayout(skin ? [skin, ...balls] : balls);
  const tolerance = 0.03 / camera.scale;
  const surface = skin ? skinTraces(skin, look, tolerance, cube) : [];
  return {
    xref: "x",
    data: [...surface, ...balls.map((set) => ballTrace(set, look, tolerance, camera.scale))],
    layout,
  };
}
