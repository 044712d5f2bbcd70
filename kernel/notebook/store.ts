import { PROGRESS_MIME, shrinkFigure } from "../display/mime";
import { type Cell, displaysOf, formatNotebook, type Notebook, type Output } from "./ipynb";

/** The largest that a stored notebook may be. */
export const MOST_STORED_BYTES = 1_000_000;

function withoutTraces(cell: Cell): Cell {
  const { execution: _times, ExecuteTime: _olderTimes, trusted: _trusted, ...metadata } = cell.metadata;
  const isProgress = (output: Output): boolean => "data" in output && PROGRESS_MIME in output.data;
  const outputs = cell.outputs?.filter((output) => !isProgress(output)).map((output) => ({ ...output }));
  return { ...cell, metadata, outputs };
}

/**
 * The text in which a notebook is kept beside its source: without times and progress bars, and with its largest
 * figures reduced to their pictures until it fits the limit, if that is enough.
 */
export function storedText(notebook: Notebook): string {
  const stored = { ...notebook, cells: notebook.cells.map(withoutTraces) };
  const largestFirst = displaysOf(stored)
    .map((display) => ({ display, size: JSON.stringify(display.data).length }))
    .sort((a, b) => b.size - a.size);
  let text = formatNotebook(stored);
  for (const { display } of largestFirst) {
    if (Buffer.byteLength(text) <= MOST_STORED_BYTES) break;
    display.data = shrinkFigure(display.data);
    text = formatNotebook(stored);
  }
  return text;
}
