import { counted } from "../../lib/numeric/words";
import { aboutFile, printable } from "../messages";
import type { Command } from "./command";
import { openMesh, pathOf, READ_OPTIONS } from "./file-options";
import type { FieldRange, FileInfo } from "./info-facts";
import { alignColumns } from "./terminal";

const short = (value: number): string => String(Number(value.toPrecision(6)));

/** Two ends, with as many digits as it takes to see how far apart they are. */
function span(min: number, max: number): string {
  const shared = max > min ? Math.floor(Math.log10(Math.max(-min, max) / (max - min))) : 0;
  return [min, max].map((end) => Number(end.toPrecision(Math.min(17, 6 + Math.max(0, shared))))).join(" to ");
}

function describeRange({ components, min, max, missing }: FieldRange): string {
  return [
    ...(components > 1 ? [counted(components, "component")] : []),
    ...(min === null || max === null ? [] : [span(min, max)]),
    ...(missing > 0 ? [`${counted(missing, "value")} missing or not finite`] : []),
  ].join(", ");
}

function describe(facts: FileInfo): string {
  const { bounds, ranges, dimension } = facts;
  const measure = dimension === 3 ? "volume" : "area";
  const place = dimension === 3 ? "" : facts.space_dimension === 3 ? ", on a surface" : ", in the plane";
  const fields = (names: readonly string[]): string[][] => names.map((name) => [name, describeRange(ranges[name])]);
  const sections = Object.entries({
    Mesh: [
      ["format", facts.format],
      ["vertices", facts.vertices.toLocaleString("en-US")],
      ["cells", facts.cells.toLocaleString("en-US")],
      ["shape", `${facts.shape} of order ${facts.order}${place}`],
      [measure, short(facts.measure)],
      ...bounds.slice(0, facts.space_dimension).map(([min, max], axis) => ["xyz"[axis], span(min, max)]),
    ],
    "Fields at the nodes": fields(facts.fields),
    "Fields in the cells": fields(facts.cell_fields),
    Regions: facts.regions.map((part) => [
      part.name,
      `${counted(part.cells, "cell")}, ${measure} ${short(part.measure)}`,
    ]),
    Boundaries: facts.boundaries.map(({ name, facets }) => [name, counted(facets, dimension === 3 ? "face" : "edge")]),
    Notes: facts.notes.map((note) => [note]),
  });
  return sections
    .filter(([, rows]) => rows.length > 0)
    .map(([heading, rows]) => `${heading}\n${alignColumns(rows.map((row) => row.map(printable)))}`)
    .join("\n\n");
}

/** `superconv info` */
export const info: Command = {
  name: "info",
  summary: "Say what a mesh file holds: its cells, fields, regions and boundaries.",
  usage: "FILE [--json] [OPTIONS]",
  example: "superconv info result.vtu",
  options: { json: { help: "Print it as JSON." }, ...READ_OPTIONS },
  maxPositionals: 1,
  async run(args) {
    const { factsOf } = await import("./info-facts.js");
    const path = pathOf(args, "info");
    const { file, notes } = await openMesh(path, args);
    const facts = aboutFile(path, () => factsOf(file, notes));
    console.log(args.flag("json") ? printable(JSON.stringify(facts)) : describe(facts));
    return 0;
  },
};
