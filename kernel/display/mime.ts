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
/** The verdict on an answer to an exercise: a `CheckData`. */
export const CHECK_MIME = "application/vnd.superconvergence.check+json";

/** What `CHECK_MIME` holds. */
export interface CheckData {
  exercise: string;
  result: "right" | "wrong" | "blank" | "error";
  reason: string;
}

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

/**
 * A figure's bundle reduced to its picture and its line of text; any other bundle is returned as it is. The picture is
 * kept as HTML, since an untrusted notebook shows no SVG output, and with `keepSvg` also as SVG, for other viewers.
 */
export function shrinkFigure(data: MimeBundle, keepSvg: boolean): MimeBundle {
  if (!(PLOTLY_MIME in data && SVG_MIME in data)) return data;
  const { [PLOTLY_MIME]: _live, [SVG_MIME]: svg, ...rest } = data;
  // Shorter than base 64, most of all where the picture holds an image that is in base 64 already.
  const escaped = String(svg).replace(/[%#&'<>\n]/g, (c) => `%${c.charCodeAt(0).toString(16).padStart(2, "0")}`);
  const alt = /<img (alt="[^"]*")/.exec(String(data["text/html"]))?.[1] ?? 'alt=""';
  const picture = `<img ${alt} style="max-width:100%" src='data:${SVG_MIME},${escaped}'>`;
  return { ...rest, "text/html": picture, ...(keepSvg && { [SVG_MIME]: svg }) };
}
