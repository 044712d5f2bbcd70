import type { Mesh } from "../../lib/mesh/mesh";
import { requireKnownKeys } from "../../lib/numeric/checks";
import { counted } from "../../lib/numeric/words";
import { type CellData, type FieldPlotOptions, plotField } from "../../lib/plot/field";
import { toSvg } from "../../lib/plot/svg/render";
import { recoverGradient } from "../../lib/recovery/operator";
import { Field } from "../../lib/space/field";
import { Space } from "../../lib/space/space";
import { errorIndicators, totalEstimate } from "../../lib/study/estimate";
import { boundsOf } from "../measures";
import { checkOutput } from "../mesh-files";
import { aboutFile, printable } from "../messages";
import { writeAtomically } from "../notebook/files";
import { escapeHtml, htmlPage } from "./html";

/** What a report shows beside its field. Every name and note is plain text. */
export interface ReportOptions {
  /** The heading of the page. */
  title?: string;
  /** What the field is called; by default "u". */
  name?: string;
  /** The recovered gradient; by default PPR's, or on a surface PPPR's. */
  gradient?: Field;
  /** A recovered Hessian, to draw too. */
  hessian?: Field;
  /** The error indicator of each cell; by default those of `gradient`. */
  indicators?: ArrayLike<number>;
  /** Further fields to draw, by name. */
  fields?: Readonly<Record<string, Field>>;
  /** Further lines of the summary, by name. */
  summary?: Readonly<Record<string, string | number>>;
  /** Remarks, such as the `notes` of a file. */
  notes?: readonly string[];
}

/** Narrow enough for its labels to be read on a phone. Two fit side by side on a desk. */
const WIDTH = 440;
/** The edges of more cells than this would hide the colours. */
const MOST_CELLS_WITH_EDGES = 2000;
/** On more cells than this each picture takes seconds, so the gradient gets only that of its length. */
const MOST_CELLS_WITH_COMPONENTS = 200_000;

const FRONT = [0.9, -1.5, 1.3];

/** The page holds pictures and text alone, and tells the browser so. */
const HEAD = `<meta http-equiv="Content-Security-Policy" content="default-src 'none'; img-src data:; style-src 'unsafe-inline'">`;

type View = readonly [caption: string, options: FieldPlotOptions];

const text = (words: string | number): string => escapeHtml(printable(String(words)));

/** The ways to look at a mesh: a surface from two sides, and a solid from outside and cut across its thinnest extent. */
function viewsOf(mesh: Mesh): View[] {
  if (mesh.spaceDim < 3) return [["", {}]];
  const picture = { maxTriangles: 0, density: 2 };
  if (mesh.dim === 2) {
    return [
      ["from the front", { ...picture, view: FRONT }],
      ["from behind", { ...picture, view: FRONT.map((c) => -c) }],
    ];
  }
  const extents = boundsOf(mesh).map(([min, max]) => max - min);
  const axis = extents.lastIndexOf(Math.min(...extents));
  // The middle of the bounds may lie between two bodies, so the plane goes through the median cell.
  const corners = mesh.cell.vertexCount;
  const centres = new Float64Array(mesh.cellCount);
  for (let p = 0; p < mesh.cells.length; p++)
    centres[Math.floor(p / corners)] += mesh.points[3 * mesh.cells[p] + axis] / corners;
  const level = centres.sort()[mesh.cellCount >> 1];
  const name = "xyz"[axis];
  return [
    ["on the boundary", picture],
    [
      `in the section ${name} = ${Number(level.toPrecision(6))}`,
      { section: { [name]: level } as FieldPlotOptions["section"] },
    ],
  ];
}

/** Curved tetrahedra cannot be drawn, so their values are shown on the straight ones. */
function drawable(data: Field | CellData): Field | CellData {
  const { mesh } = data;
  if (mesh.dim < 3 || !mesh.curved) return data;
  if (!(data instanceof Field)) return { ...data, mesh: mesh.straight };
  const { space, values, shape } = data.nodal;
  return new Field(new Space(mesh.straight, space.element), values, shape);
}

function figures(
  label: string,
  data: Field | CellData,
  views: readonly View[],
  options: FieldPlotOptions = {},
): string[] {
  return views.map(([where, view]) => {
    const svg = toSvg(plotField(drawable(data), { width: WIDTH, ...view, ...options }));
    const caption = text(`${label} ${where}`.trim());
    const source = `data:image/svg+xml;base64,${Buffer.from(svg).toString("base64")}`;
    return `<figure><img alt="${caption}" src="${source}"><figcaption>${caption}</figcaption></figure>`;
  });
}

function reportPage(field: Field, options: ReportOptions): string {
  const { name = "u", title = `Recovery of ${name}`, hessian, fields = {}, summary = {}, notes = [] } = options;
  const { gradient = recoverGradient(field), indicators = errorIndicators(field, gradient) } = options;
  const { mesh } = field;
  const views = viewsOf(mesh);
  const facts = [
    ["Field", name],
    ["Mesh", `${counted(mesh.cellCount, mesh.cell.shape)}, ${mesh.vertexCount.toLocaleString("en-US")} vertices`],
    ["Elements", `${field.space.element.name}, ${counted(field.space.dofCount, "node")}`],
    ["Estimator", totalEstimate(indicators).toExponential(3)],
    ...Object.entries(summary),
  ];
  const remarks = [...notes, ...(mesh.dim === 3 && mesh.curved ? ["drew the curved tetrahedra straight"] : [])];
  const section = (heading: string, about: string, pictures: readonly string[]): string =>
    pictures.length === 0
      ? ""
      : `<h2>${heading}</h2>\n${about && `<p>${about}</p>\n`}<div class="figures">\n${pictures.join("\n")}\n</div>`;
  // In the plane there is one view, which leaves room for the components.
  const axes =
    mesh.spaceDim === 2 && field.shape.length === 0 && mesh.cellCount <= MOST_CELLS_WITH_COMPONENTS ? ["x", "y"] : [];
  const edges = mesh.cellCount <= MOST_CELLS_WITH_EDGES;
  const body = [
    `<h1>${text(title)}</h1>`,
    `<table class="facts">${facts.map(([key, value]) => `<tr><th>${text(key)}</th><td>${text(value)}</td></tr>`).join("\n")}</table>`,
    remarks.length > 0 ? `<h2>Notes</h2>\n<ul>${remarks.map((note) => `<li>${text(note)}</li>`).join("\n")}</ul>` : "",
    section(
      "Field",
      "",
      [[name, field] as const, ...Object.entries(fields)].flatMap(([label, data]) => figures(label, data, views)),
    ),
    section("Recovered gradient", "", [
      ...figures("The length of the gradient", gradient, views),
      ...axes.flatMap((axis, component) => figures(`The derivative in ${axis}`, gradient, views, { component })),
    ]),
    section("Recovered Hessian", "", hessian ? figures("The Frobenius norm of the Hessian", hessian, views) : []),
    section(
      "Error indicators",
      "A cell's indicator is the L2 distance there between the recovered gradient and the field's own. The estimator is the root of the sum of their squares.",
      figures("The indicators", { mesh, values: indicators }, views, { edges }),
    ),
  ];
  return htmlPage(printable(title), body.filter(Boolean).join("\n"), HEAD);
}

/**
 * Writes one HTML file with pictures of a field, of its recovered gradient and of its error indicators. It needs no
 * other file and no network, and its size does not grow with the mesh.
 *
 * @example saveReport(file.field("temperature"), "plate.html", { name: "temperature", notes: file.notes })
 */
export function saveReport(field: Field, path: string, options: ReportOptions = {}): void {
  if (!(field instanceof Field)) throw new TypeError('a report is of a Field: saveReport(uh, "report.html")');
  requireKnownKeys("option", options, "title name gradient hessian indicators fields summary notes".split(" "));
  checkOutput(path, [".html"]);
  aboutFile(path, () => writeAtomically(path, reportPage(field, options)));
}
