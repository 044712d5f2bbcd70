import { type MimeBundle, PLOTLY_MIME, PROGRESS_MIME, shrinkFigure } from "../display/mime";
import { type Cell, displaysOf, formatNotebook, isRecord, type Notebook, type Output } from "./ipynb";

/** The largest that a stored notebook may be. */
export const MOST_STORED_BYTES = 1_000_000;

function withoutTraces(cell: Cell): Cell {
  const { execution: _times, ExecuteTime: _olderTimes, trusted: _trusted, ...metadata } = cell.metadata;
  const isProgress = (output: Output): boolean => "data" in output && PROGRESS_MIME in output.data;
  const outputs = cell.outputs?.filter((output) => !isProgress(output)).map((output) => ({ ...output }));
  return { ...cell, metadata, outputs };
}

function isSlider(data: MimeBundle): boolean {
  const figure = data[PLOTLY_MIME];
  return isRecord(figure) && Array.isArray(figure.frames);
}

/**
 * The text in which a notebook is kept beside its source: without times and progress bars, and with as many figures
 * reduced to their pictures as the limit needs. Room goes first to the pictures' SVG copies, then to keeping sliders
 * live, since a picture shows only one of their frames, and then to small figures before large ones.
 */
export function storedText(notebook: Notebook): string {
  const stored = { ...notebook, cells: notebook.cells.map(withoutTraces) };
  const whole = formatNotebook(stored);
  if (Buffer.byteLength(whole) <= MOST_STORED_BYTES) return whole;

  const figures = displaysOf(stored)
    .filter(({ data }) => PLOTLY_MIME in data)
    .map((display) => ({ display, live: display.data, size: JSON.stringify(display.data).length }))
    .sort((a, b) => +isSlider(b.live) - +isSlider(a.live) || a.size - b.size);
  for (const { display, live } of figures) display.data = shrinkFigure(live, false);
  const upgrade = ({ display }: (typeof figures)[number], better: MimeBundle): void => {
    const before = display.data;
    if (PLOTLY_MIME in before) return;
    display.data = better;
    if (Buffer.byteLength(formatNotebook(stored)) > MOST_STORED_BYTES) display.data = before;
  };
  for (const figure of figures) upgrade(figure, shrinkFigure(figure.live, true));
  for (const figure of figures) upgrade(figure, figure.live);
  return formatNotebook(stored);
}
