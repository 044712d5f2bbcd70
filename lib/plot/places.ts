// Keeps the panels and legends of a slider's frames in one place, wherever each frame would have put its legend.
import { type Figure, type Layout, panelSuffixes, paperBox } from "./figure";
import { requireFigure } from "./frame";
import { NOTE_SIZE } from "./style";
import { significant } from "./text";

/** The top and the foot of each panel, in pixels under the top of the paper. */
function panelDepths(figure: Figure): number[][] {
  const { height } = paperBox(figure.layout);
  return panelSuffixes(figure).map((suffix) => {
    const [low, high] = figure.layout[`yaxis${suffix}`]?.domain ?? [0, 1];
    return [high, low].map((y) => Math.round((1 - y) * height));
  });
}

/** The top of each row of panels, and then the foot of the paper. */
function rowDepths(figure: Figure): number[] {
  const tops = [...new Set(panelDepths(figure).map(([top]) => top))].sort((a, b) => a - b);
  return [...tops, paperBox(figure.layout).height];
}

/** The figure with its rows, and all that hangs from them, moved to the depths `to`. */
function withRowsAt(figure: Figure, to: number[]): Figure {
  const from = rowDepths(figure);
  const [before, after] = [from[from.length - 1], to[to.length - 1]];
  const move = (y: number): number => {
    const depth = (1 - y) * before;
    const row = from.slice(1, -1).filter((top) => top <= depth + 0.5).length;
    return significant(1 - (depth + to[row] - from[row]) / after, 6);
  };
  const layout: Layout = { ...figure.layout, height: figure.layout.height + after - before };
  for (const suffix of panelSuffixes(figure)) {
    const [axis, legend] = [layout[`yaxis${suffix}`], layout[`legend${suffix}`]];
    if (axis?.domain) layout[`yaxis${suffix}`] = { ...axis, domain: [move(axis.domain[0]), move(axis.domain[1])] };
    if (legend) layout[`legend${suffix}`] = { ...legend, y: move(legend.y) };
  }
  layout.annotations = layout.annotations?.map((note) => (note.yref === "paper" ? { ...note, y: move(note.y) } : note));
  const data = figure.data.map((trace) => {
    const bar = trace.marker?.colorbar;
    if (!bar) return trace;
    const colorbar = { ...bar, y: move(bar.y), len: significant((bar.len * before) / after, 6) };
    return { ...trace, marker: { ...trace.marker, colorbar } };
  });
  return { ...figure, data, layout };
}

/** Gives each row of panels the most room that it has in any figure. Figures with unlike panels are left as they are. */
function withSameRows(figures: readonly Figure[]): readonly Figure[] {
  const rows = figures.map(rowDepths);
  const shapes = figures.map((figure, i) =>
    panelDepths(figure).map(([top, foot]) => [rows[i].indexOf(top), foot - top]),
  );
  if (new Set(shapes.map(String)).size > 1 || new Set(rows.map(String)).size === 1) return figures;
  let depth = 0;
  const shared = rows[0].map((_, k) => {
    depth += Math.max(...rows.map((depths) => depths[k] - (depths[k - 1] ?? 0)));
    return depth;
  });
  return figures.map((figure) => withRowsAt(figure, shared));
}

/** The figures with their rows of panels level, and each panel's legend at the lowest place that it has in any. */
export function inSamePlaces(given: readonly Figure[]): Figure[] {
  given.forEach(requireFigure);
  const figures = withSameRows(given).map((figure) => ({ ...figure, layout: { ...figure.layout } }));
  const layouts = figures.map(({ layout }) => layout);
  for (const suffix of panelSuffixes(figures[0])) {
    const [lowest] = layouts.flatMap((layout) => layout[`legend${suffix}`] ?? []).sort((a, b) => a.y - b.y);
    if (!lowest) continue;
    for (const layout of layouts) {
      // A legend that moved under the plot would cover the small print there.
      const hasSmallPrint = layout.annotations?.some(({ yref, font }) => yref === "paper" && font?.size === NOTE_SIZE);
      const isUnder = lowest.y < (layout[`yaxis${suffix}`]?.domain?.[0] ?? 0);
      if (!(hasSmallPrint && isUnder)) layout[`legend${suffix}`] = lowest;
    }
  }
  return figures;
}
