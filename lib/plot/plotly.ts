import type { Figure } from "./figure";

/** The most scenes that are live at once on a page. Each holds a WebGL context, of which Chromium keeps 16. */
export const MOST_SCENES = 8;

/** A figure as Plotly takes it: each scene lies over its panel, in place of the image there. */
export function plotlyFigure({ data, layout, frames, scenes = [] }: Figure): {
  data: object[];
  layout: object;
  frames?: object[];
} {
  if (scenes.length === 0) return { data, layout, frames };
  const nameOf = (index: number): string => `scene${index === 0 ? "" : index + 1}`;
  const placed = scenes.flatMap((scene, i) => {
    const [x, y] = (["xaxis", "yaxis"] as const).map(
      (axis) => layout[`${axis}${scene.xref.slice(1)}`]?.domain ?? [0, 1],
    );
    return [[nameOf(i), { ...scene.layout, domain: { x, y } }]];
  });
  const images = layout.images?.filter((image) => !scenes.some(({ xref }) => xref === image.xref));
  return {
    data: [...data, ...scenes.flatMap((scene, i) => scene.data.map((trace) => ({ ...trace, scene: nameOf(i) })))],
    layout: { ...layout, images, ...Object.fromEntries(placed) },
    frames,
  };
}
