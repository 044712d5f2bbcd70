import type { ProgressListener } from "../../lib/numeric/progress";
import { escapeText } from "../../lib/plot/text";
import type { CellWriter } from "./channel";
import { type MimeBundle, PROGRESS_MIME } from "./mime";

/** Milliseconds of work before a bar appears, and between its updates. */
const DELAY = 1000;
const INTERVAL = 250;

/** A piece of work that has started and not ended. */
interface Work {
  label: string;
  fraction: number;
}

/** The progress of one cell. */
interface CellProgress {
  writer: CellWriter;
  /** The outermost work comes first. */
  nested: Work[];
  /** When the bar may next be drawn. */
  due: number;
  displayId?: string;
  visible: boolean;
}

function barBundle(nested: Work[]): MimeBundle {
  if (nested.length === 0) return { "text/html": "", "text/plain": "", [PROGRESS_MIME]: { label: "", fraction: 1 } };
  const percent = (fraction: number): string => `${Math.floor(100 * fraction)}%`;
  const { fraction } = nested[0];
  const text = nested.map((work) => `${work.label} ${percent(work.fraction)}`).join(" › ");
  return {
    "text/html": `<div class="mathjax_ignore"><progress max="1" value="${fraction.toFixed(3)}"></progress> ${escapeText(text)}</div>`,
    "text/plain": text,
    [PROGRESS_MIME]: { label: nested.map((work) => work.label).join(" › "), fraction },
  };
}

/**
 * A listener that keeps one bar in the running cell. All that it knows belongs to that cell's writer, so work that
 * was interrupted is forgotten when the next cell brings a new one.
 */
export function progressBar(currentWriter: () => CellWriter | undefined, now: () => number): ProgressListener {
  let cell: CellProgress | undefined;
  let bars = 0;

  return (label, fraction) => {
    const writer = currentWriter();
    if (!writer) return;
    if (cell?.writer !== writer) cell = { writer, nested: [], due: 0, visible: false };
    const { nested } = cell;
    if (nested.length === 0) cell.due = now() + DELAY;

    // A report of outer work ends whatever ran inside it.
    const depth = nested.findIndex((work) => work.label === label);
    if (depth >= 0) nested.length = depth;
    if (fraction < 1) nested.push({ label, fraction: Math.max(fraction, 0) });

    if (nested.length === 0 ? !cell.visible : now() < cell.due) return;
    const update = cell.displayId !== undefined;
    cell.displayId ??= `superconvergence-progress-${process.pid}-${++bars}`;
    cell.visible = nested.length > 0;
    cell.due = now() + INTERVAL;
    writer({ data: barBundle(nested), metadata: {}, transient: { display_id: cell.displayId } }, update);
  };
}
