import type { Trace } from "./figure";
import { FONT_SIZE } from "./style";
import { textWidth } from "./text";

// Plotly's measures, in pixels: an entry is a sample of the trace and then its name.
export const LEGEND_ROW = 19;
export const LEGEND_SAMPLE = 40;
export const LEGEND_PADDING = 5;

/** The traces that a legend lists. */
export function legendEntries(traces: Trace[]): Trace[] {
  return traces.filter((trace) => trace.name !== undefined && trace.showlegend !== false);
}

/** The width of one entry. */
export function entryWidth(entry: Trace): number {
  return LEGEND_SAMPLE + textWidth(entry.name ?? "", FONT_SIZE) + LEGEND_PADDING / 2;
}

/** The size of a legend of one column ("v") or one row ("h"). */
export function legendSize(entries: Trace[], orientation: "v" | "h"): { width: number; height: number } {
  const widths = entries.map(entryWidth);
  const column = orientation === "v";
  return {
    width: (column ? Math.max(...widths) : widths.reduce((sum, width) => sum + width, 0)) + LEGEND_PADDING,
    height: (column ? entries.length : 1) * LEGEND_ROW + 2 * LEGEND_PADDING,
  };
}
