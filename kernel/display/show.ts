import { extname } from "node:path";
import { Mesh } from "../../lib/mesh/mesh";
import { choose } from "../../lib/numeric/checks";
import { Polynomial } from "../../lib/numeric/exact/polynomial";
import { counted } from "../../lib/numeric/words";
import { type ConvergencePlotOptions, type PrintedSeries, plotConvergence } from "../../lib/plot/convergence";
import { type CellData, type FieldPlotOptions, plotField } from "../../lib/plot/field";
import { type Figure, isFigure } from "../../lib/plot/figure";
import { requireFigure, titled } from "../../lib/plot/frame";
import { type Curve, plotLines } from "../../lib/plot/lines";
import { type MeshPlotOptions, plotMesh } from "../../lib/plot/mesh";
import { type MeshesPlotOptions, plotMeshes } from "../../lib/plot/meshes";
import { type PanelsOptions, panels, panelWidth } from "../../lib/plot/panels";
import type { PointData } from "../../lib/plot/scene/dots";
import { plotPoints, type SceneOptions } from "../../lib/plot/scene/plot";
import { plotStencil, type StencilPlotOptions } from "../../lib/plot/stencil";
import { toSvg } from "../../lib/plot/svg/render";
import { Stencil } from "../../lib/recovery/stencil";
import { Field } from "../../lib/space/field";
import { Adaptation } from "../../lib/study/adapt";
import { Comparison } from "../../lib/study/comparison";
import type { PublishedTable } from "../../lib/study/published";
import { Study } from "../../lib/study/study";
import { aboutFile } from "../messages";
import { writeWithFolders } from "../notebook/files";
import { publish } from "./channel";
import { figureBundle } from "./figure-bundle";
import { listSheet, listVerdictSheet } from "./list-tables";
import { RESULTS_MIME } from "./mime";
import { adaptationSheet, comparedStudy, studySheet, verdictSheet } from "./study-tables";
import { sheetOf, type Table, tableBundle, tableOfRecords } from "./table";

/** What can be drawn. */
export type Plottable = Mesh | Field | CellData | PointData | Stencil | Study | Comparison | Adaptation | Figure;

/** The settings that `show` has for everything. */
export interface ShowOptions {
  /** Plain text above the figure or the table. */
  title?: string;
  /** The stem of the file that `superconv reproduce` saves it in. */
  name?: string;
}

/** The settings of a study or a comparison. */
export interface StudyShowOptions extends ShowOptions, ConvergencePlotOptions {
  /** Shows only the table, only the plot, or neither. A comparison's verdicts are always shown. */
  only?: "table" | "plot" | "verdicts";
}

/** The settings of an adaptive run: those of its meshes, and those of its study. */
export interface AdaptationShowOptions extends ShowOptions, MeshesPlotOptions, ConvergencePlotOptions {
  /** Shows only the slider through the meshes, only the table, or only the plot of the errors. */
  only?: "meshes" | "table" | "plot";
}

/** The settings of several things side by side. Each panel takes those that apply to it; `width` is a panel's. */
export interface PanelsShowOptions
  extends ShowOptions,
    PanelsOptions,
    MeshPlotOptions,
    FieldPlotOptions,
    StencilPlotOptions,
    ConvergencePlotOptions {
  /** A title for each panel. */
  titles?: readonly string[];
}

type AnyOptions = PanelsShowOptions & { only?: (AdaptationShowOptions | StudyShowOptions)["only"] };

/** A saved picture of a surface need not be small, and has about 300 pixels to the inch. */
const PRINT_DENSITY = 3;

function isRecord(thing: unknown): thing is Record<string, unknown> {
  if (typeof thing !== "object" || thing === null) return false;
  const prototype = Object.getPrototypeOf(thing);
  return prototype === null || Object.getPrototypeOf(prototype) === null;
}

function isTable(thing: unknown): thing is Table {
  return isRecord(thing) && Array.isArray(thing.columns) && Array.isArray(thing.rows);
}

function isCellData(thing: unknown): thing is CellData {
  return isRecord(thing) && thing.mesh instanceof Mesh && "values" in thing;
}

function isPointData(thing: unknown): thing is PointData {
  const { points } = (thing ?? {}) as Partial<PointData>;
  return Array.isArray(points) || ArrayBuffer.isView(points);
}

function kindOf(thing: unknown): string {
  if (thing === null || thing === undefined) return String(thing);
  if (Array.isArray(thing) && thing.length === 0) return "an empty array";
  if (isRecord(thing)) return `an object with the keys { ${Object.keys(thing).slice(0, 6).join(", ")} }`;
  return `a value of type ${typeof thing === "object" ? thing.constructor?.name : typeof thing}`;
}

function panelsOf(things: unknown[], options: AnyOptions): Figure {
  const { title, titles, ...shared } = options;
  if (titles && titles.length !== things.length) {
    throw new Error(`${things.length} panels need as many titles, not ${titles.length}`);
  }
  const width = options.width ?? panelWidth(things.length, options);
  return panels(
    things.map((thing, i) => figureOf(thing, { ...shared, width, title: titles?.[i] })),
    options,
  );
}

/** The printed numbers of a comparison. */
function printedValues({ printed }: Comparison): PrintedSeries | undefined {
  const numbers = printed?.series.map(({ id, values }) => [
    id,
    values.map((text) => (text === null ? null : Number(text))),
  ]);
  return numbers && { series: Object.fromEntries(numbers) };
}

/** A table without orders, on linear axes: our columns as lines, and the printed ones dashed in the same colours. */
function columnsFigure(comparison: Comparison, study: Study, options: AnyOptions): Figure {
  const { name, values } = (comparison.printed as PublishedTable).key;
  const keys = values.map((key, row) => (typeof key === "number" ? key : row + 1));
  const printed = printedValues(comparison)?.series ?? {};
  const curves: Record<string, Curve> = {};
  for (const series of options.series ?? Object.keys(study.series)) {
    const rows = study.errors(series).flatMap((y, row) => (y === null ? [] : { x: keys[row], y }));
    if (rows.length > 0) curves[series] = { x: rows.map(({ x }) => x), y: rows.map(({ y }) => y) };
    if (printed[series]) curves[`${series}, printed`] = { x: keys, y: printed[series], style: "dashed" };
  }
  const figure = plotLines(curves, { xLabel: name, ...options, title: options.title ?? comparison.title });
  for (const trace of figure.data) {
    const ours = figure.data.find((other) => `${other.name}, printed` === trace.name);
    if (ours) trace.line = { ...trace.line, color: ours.line?.color };
  }
  return figure;
}

function figureOf(thing: unknown, options: AnyOptions): Figure {
  if (thing instanceof Mesh) return plotMesh(thing, options);
  if (thing instanceof Field || isCellData(thing)) return plotField(thing, options);
  if (thing instanceof Stencil) return plotStencil(thing, options);
  if (thing instanceof Study) return plotConvergence(thing, options);
  if (thing instanceof Comparison) {
    const study = comparedStudy(thing);
    if (!study) throw new Error(`the comparison "${thing.id}" has no study to plot; show it on its own`);
    if (thing.printed?.orderIn === null) return columnsFigure(thing, study, options);
    return plotConvergence(study, {
      printed: printedValues(thing),
      ...options,
      title: options.title ?? thing.title,
    });
  }
  if (isFigure(thing)) {
    requireFigure(thing);
    return titled(thing, options.title);
  }
  if (thing instanceof Adaptation) return plotMeshes(thing, options as MeshesPlotOptions);
  if (isPointData(thing)) return plotPoints(thing, options);
  if (Array.isArray(thing) && thing.length > 0) return panelsOf(thing, options);
  throw new TypeError(
    `cannot draw ${kindOf(thing)}; show takes a mesh, a field, { mesh, values }, { points }, a stencil, a study, a comparison, ` +
      "an adaptive run, a polynomial, a figure, an array of these, an array of records, or { columns, rows }. For anything else use console.log",
  );
}

/** The verdicts of a comparison. They carry its results, so they are shown wherever it is. */
function showVerdicts(comparison: Comparison, title: string, name: string): void {
  const sheet = comparison.lists ? listVerdictSheet(comparison) : verdictSheet(comparison);
  publish({ ...tableBundle({ ...sheet, title }), [RESULTS_MIME]: comparison.results }, name);
}

function showStudy(thing: Study | Comparison, options: AnyOptions): void {
  if (options.only !== undefined) choose("part", options.only, { table: 0, plot: 0, verdicts: 0 });
  const comparison = thing instanceof Comparison ? thing : undefined;
  const study = thing instanceof Study ? thing : comparedStudy(thing);
  const { title = thing.title, name = comparison?.id, only } = options;
  // Everything is built before anything is shown, so that a wrong option leaves no half of an output.
  if (only === "verdicts" && !comparison) throw new Error("only a comparison with a paper has verdicts");
  const sheet =
    (only ?? "table") === "table" &&
    (study ? studySheet(study, options.series, comparison?.printed) : comparison?.lists && listSheet(comparison));
  const table = sheet && tableBundle({ ...sheet, title });
  const plot = study && (only ?? "plot") === "plot" && figureBundle(figureOf(thing, options));
  if (table) publish(table, name);
  if (comparison) showVerdicts(comparison, table ? "" : title, study || table ? `${name}-checks` : `${name}`);
  if (plot) publish(plot, name);
}

function showAdaptation(run: Adaptation, options: AnyOptions): void {
  const { xRange: _x, yRange: _y, only, name, title = run.study.title, ...ofStudy } = options;
  const parts = {
    meshes: () => figureBundle(figureOf(run, options), inWords(run)),
    table: () => tableBundle({ ...adaptationSheet(run, options.series), title }),
    plot: () => figureBundle(plotConvergence(run.study, { ...ofStudy, title })),
  };
  if (only !== undefined) {
    publish(choose("part", only, parts)(), name);
    return;
  }
  const [meshes, table, plot] = [run.last.mesh.dim === 2 && parts.meshes(), parts.table(), parts.plot()];
  if (meshes) publish(meshes, name && `${name}-meshes`);
  publish(table, name);
  publish(plot, name);
}

/** What a figure of `thing` says, for the reader who gets only text. */
function inWords(thing: unknown): string[] {
  if (thing instanceof Stencil) return [String(thing)];
  if (thing instanceof Mesh) return [`a mesh of ${counted(thing.cellCount, thing.cell.shape)}`];
  if (thing instanceof Adaptation) return [`${counted(thing.steps.length, "step")}, to ${inWords(thing.last.mesh)}`];
  if (thing instanceof Field) return [`a ${thing.space.element.name} field on ${inWords(thing.mesh)}`];
  return isCellData(thing) ? [`values on ${inWords(thing.mesh)}`] : [];
}

function showFigure(thing: unknown, options: AnyOptions): void {
  const items = [thing].flat(Infinity);
  const plot = figureBundle(figureOf(thing, options), items.flatMap(inWords));
  for (const item of items) {
    if (item instanceof Comparison && item.verdicts.length > 0) showVerdicts(item, item.title, `${item.id}-checks`);
  }
  publish(plot, options.name);
}

function showPolynomial(polynomial: Polynomial): void {
  publish({ "text/latex": `$\\displaystyle ${polynomial.toLatex()}$`, "text/plain": String(polynomial) }, undefined);
}

/** Draws a mesh. */
export function show(mesh: Mesh, options?: MeshPlotOptions & ShowOptions): void;
/** Draws a field, or one value for each cell of a mesh: in colour, or over intervals as a curve. */
export function show(field: Field | CellData, options?: FieldPlotOptions & ShowOptions): void;
/** Draws points in space, with any colours and radii. */
export function show(points: PointData, options?: SceneOptions & ShowOptions): void;
/** Draws a stencil's weights on its patch. */
export function show(stencil: Stencil, options?: StencilPlotOptions & ShowOptions): void;
/** Shows the table and the log-log plot of a study, or of a comparison with a paper. */
export function show(study: Study | Comparison, options?: StudyShowOptions): void;
/** Shows an adaptive run: a slider through its meshes, then the table and the plot of its errors. */
export function show(run: Adaptation, options?: AdaptationShowOptions): void;
/** Typesets an exact polynomial. */
export function show(polynomial: Polynomial): void;
/** Draws several things side by side. */
export function show(things: readonly Plottable[], options?: PanelsShowOptions): void;
/** Shows a figure, a table, or an array of records as a table. Outside a notebook, `show` prints text. */
export function show(thing: Figure | Table | readonly object[], options?: ShowOptions): void;
export function show(thing: unknown, given: object = {}): void {
  const options: AnyOptions = given;
  const isRow = (item: unknown): boolean =>
    isRecord(item) && !isFigure(item) && !isCellData(item) && !isPointData(item);
  const table = Array.isArray(thing) && thing.length > 0 && thing.every(isRow) ? tableOfRecords(thing) : thing;
  if (isTable(table)) publish(tableBundle(sheetOf({ ...table, title: options.title ?? table.title })), options.name);
  else if (thing instanceof Study || thing instanceof Comparison) showStudy(thing, options);
  else if (thing instanceof Adaptation) showAdaptation(thing, options);
  else if (thing instanceof Polynomial) showPolynomial(thing);
  else showFigure(thing, options);
}

/**
 * Saves the figure that `show` would draw as an SVG file, making its folder if need be. An old file is replaced in one step.
 *
 * @example saveFigure(study, "figures/errors.svg", { slopes: [1, 2] })
 */
export function saveFigure(
  thing: Plottable | readonly Plottable[],
  file: string,
  options: Omit<PanelsShowOptions, "name"> = {},
): void {
  if (typeof file !== "string" || extname(file).toLowerCase() !== ".svg") {
    throw new Error(`figures are saved as SVG, so the file's name must end in .svg; found ${JSON.stringify(file)}`);
  }
  const svg = toSvg(figureOf(thing, { density: PRINT_DENSITY, ...options }));
  aboutFile(file, () => writeWithFolders(file, `${svg}\n`));
}
