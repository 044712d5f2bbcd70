import { sep } from "node:path";
import type { DisplayMetadata, MimeBundle } from "./mime";

/** The content of Jupyter's `display_data` and `update_display_data` messages. */
interface DisplayContent {
  data: MimeBundle;
  metadata: DisplayMetadata;
  transient: { display_id?: string };
}

/** Sends an output to the running cell. tslab makes a new one for each cell. */
export type CellWriter = (content: DisplayContent, update: boolean) => void;

interface JupyterExports {
  lastWriteDisplayData?: CellWriter | null;
}

const JUPYTER_MODULE = ["", "tslab", "dist", "jupyter.js"].join(sep);
let running: JupyterExports | undefined;

/**
 * The writer of the running cell, or nothing outside a kernel. tslab's public display sends one MIME type at a time, so
 * we use the writer behind it, from whichever copy of tslab is running.
 */
export function cellWriter(): CellWriter | undefined {
  running ??= Object.keys(require.cache)
    .filter((path) => path.endsWith(JUPYTER_MODULE))
    .map((path) => require.cache[path]?.exports as JupyterExports)
    .find((jupyter) => jupyter.lastWriteDisplayData);
  return running?.lastWriteDisplayData ?? undefined;
}

/** Shows an output in the running cell, or prints its text outside a kernel. `name` is the stem of a file for it. */
export function publish(data: MimeBundle, name: string | undefined): void {
  const writer = cellWriter();
  if (writer) writer({ data, metadata: name ? { superconvergence: { name } } : {}, transient: {} }, false);
  else console.log(data["text/plain"]);
}
