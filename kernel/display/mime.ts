/** One output of a cell: the same thing in several forms, by MIME type. */
export type MimeBundle = Record<string, unknown>;

/** A figure's Plotly data and layout. A figure also has `text/html`, `text/plain` and one picture. */
export const PLOTLY_MIME = "application/vnd.plotly.v1+json";
/** A figure's picture, as SVG text. */
export const SVG_MIME = "image/svg+xml";
/** A figure's picture, as a PNG in base 64. */
export const PNG_MIME = "image/png";
/** A table's unrounded numbers: a `TableData`. */
export const TABLE_MIME = "application/vnd.superconvergence.table+json";
/** The `results` of a comparison with a paper. */
export const RESULTS_MIME = "application/vnd.superconvergence.results+json";
/** A progress bar: a `ProgressData`. It is not worth storing. */
export const PROGRESS_MIME = "application/vnd.superconvergence.progress+json";

/** What `TABLE_MIME` holds. */
export interface TableData {
  title: string;
  columns: string[];
  rows: (string | number | null)[][];
}

/** What `PROGRESS_MIME` holds. A `fraction` of 1 empties the bar. */
export interface ProgressData {
  label: string;
  fraction: number;
}

/** The metadata of a figure or a table. `name` is the stem of the file to save it in. */
export interface DisplayMetadata {
  superconvergence?: { name: string };
}

/** A figure's bundle reduced to its picture and its line of text. Any other bundle is returned as it is. */
export function shrinkFigure(data: MimeBundle): MimeBundle {
  if (!(PLOTLY_MIME in data && (SVG_MIME in data || PNG_MIME in data))) return data;
  const { [PLOTLY_MIME]: _live, "text/html": _page, ...picture } = data;
  return picture;
}
