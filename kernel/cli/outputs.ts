import { existsSync, statSync } from "node:fs";
import type { MeshFile, NamedFields } from "../../lib/io/mesh-file";
import type { Mesh } from "../../lib/mesh/mesh";
import type { Field } from "../../lib/space/field";
import { checkOutput, MESH_EXTENSIONS, saveMesh } from "../mesh-files";
import type { ReportOptions } from "../site/field-report";
import type { Arguments } from "./command";

/** What `--out` writes: `fields` on `source` for a mesh file, and the pictures of `field` for a report. */
export interface Results {
  source: Mesh | MeshFile;
  fields: NamedFields;
  field: Field;
  report: ReportOptions;
}

/** Checks every `--out` now, and returns the function that writes them. The `input` comes last, if it is one of them. */
export function readOutputs(args: Arguments, input: string): (results: Results) => Promise<void> {
  const isInput = (path: string): boolean => {
    const [output, read] = [path, input].map((name) =>
      existsSync(name) ? statSync(name, { bigint: true }) : undefined,
    );
    return output !== undefined && output.ino === read?.ino && output.dev === read.dev;
  };
  const outputs = [...new Set(args.texts("out"))]
    .map((path) => ({
      path,
      isReport: checkOutput(path, [...Object.keys(MESH_EXTENSIONS), ".html"]) === ".html",
      isInput: isInput(path),
    }))
    .sort((a, b) => Number(a.isInput) - Number(b.isInput));
  const clash = outputs.find(({ isReport, isInput }) => isReport && isInput);
  if (clash) throw new Error(`${clash.path}: a report would replace the mesh that it is about; give it another name`);
  return async ({ source, fields, field, report }) => {
    for (const { path, isReport } of outputs) {
      if (isReport) (await import("../site/field-report.js")).saveReport(field, path, report);
      else saveMesh(source, path, fields);
    }
  };
}
