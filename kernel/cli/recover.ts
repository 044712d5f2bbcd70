import { basename } from "node:path";
import { formatPoint } from "../../lib/numeric/checks";
import { setProgressListener } from "../../lib/numeric/progress";
import { counted } from "../../lib/numeric/words";
import { aboutFile, printable, printNotes } from "../messages";
import { type Command, UsageError } from "./command";
import { openMesh, pathOf, READ_OPTIONS } from "./file-options";
import { alignColumns, drawProgress, eraseProgress, printPieces } from "./terminal";

/** `superconv recover` */
export const recover: Command = {
  name: "recover",
  summary: "Recover the gradient of a field in a mesh file, and estimate its error.",
  usage: "FILE [--field NAME | --expr U] [--out FILE]... [OPTIONS]",
  example: "superconv recover result.vtu --field temperature --hessian --out recovered.vtu",
  options: {
    field: { value: "NAME", help: "The field to recover from. Default: the only one at the nodes." },
    expr: { value: "U", help: "A formula in x, y and z, taken at the nodes, in place of a field." },
    component: { value: "I", help: "One component of a vector field, from 0. Default: all." },
    method: {
      value: "METHOD",
      help: "ppr, pppr, zz, simple-average, weighted-average, l2-projection or patch-interpolation. Default: ppr; pppr on a surface.",
    },
    hessian: { help: "Recover the Hessian too." },
    "by-region": { help: "Recover within each region alone, so that jumps between materials stay sharp." },
    out: {
      value: "FILE",
      multiple: true,
      help: "Write the input and the results as .vtu, .msh or .csv, or a report as .html.",
    },
    json: { help: "Print the values at the vertices as JSON." },
    ...READ_OPTIONS,
  },
  maxPositionals: 1,
  async run(args) {
    const { RECOVERY_METHODS } = await import("../../lib/recovery/operator.js");
    const { totalEstimate } = await import("../../lib/study/estimate.js");
    const { readOutputs } = await import("./outputs.js");
    const { chooseField, methodFor, recoverAll } = await import("./recover-job.js");
    const { recoveryJson } = await import("./recover-json.js");
    const path = pathOf(args, "recover");
    const choice = { name: args.text("field"), expr: args.text("expr"), component: args.integer("component", 0) };
    if (choice.name !== undefined && choice.expr !== undefined)
      throw new UsageError("give --field or --expr, not both");
    const [asked, byRegion] = [args.choice("method", RECOVERY_METHODS), args.flag("by-region")];
    const write = readOutputs(args, path);

    setProgressListener((label, fraction) => drawProgress({ label, fraction }));
    const { file, notes } = await openMesh(path, args);
    const { mesh } = file;
    const method = methodFor(mesh, asked);
    const { field, name, whole } = aboutFile(path, () => chooseField(file, choice));
    const recovered = aboutFile(path, () => recoverAll(field, { method, byRegion, hessian: args.flag("hessian") }));
    const { gradient, hessian, indicators } = recovered;
    const estimator = aboutFile(path, () => totalEstimate(indicators));
    eraseProgress();
    if (field.space !== file.space)
      notes.push("the field jumps between cells, and the estimator does not count the jumps");

    const how = `${method}${byRegion ? ", by region" : ""}`;
    await write({
      source: file,
      fields: { ...(choice.expr && { expr: whole }), gradient, ...(hessian && { hessian }), indicator: indicators },
      field,
      report: { title: basename(path), name, ...recovered, summary: { Recovery: how }, notes },
    });
    printNotes(path, notes);
    if (args.flag("json")) {
      const head = { field: name, components: field.components, method, estimator, notes };
      await printPieces(recoveryJson(head, recovered, byRegion));
      return 0;
    }
    const worst = indicators.reduce((best, indicator, cell) => (indicator > indicators[best] ? cell : best), 0);
    const summary = [
      [
        "mesh",
        `${counted(mesh.cellCount, mesh.cell.shape)} of order ${file.degree}, ${mesh.vertexCount.toLocaleString("en-US")} vertices`,
      ],
      ["field", field.components > 1 ? `${name}, ${field.components} components` : name],
      ["recovered", `gradient${hessian ? " and Hessian" : ""}, by ${how}`],
      ["estimator", estimator.toExponential(3)],
      [
        "largest indicator",
        `${indicators[worst].toExponential(3)}, near ${formatPoint(mesh.vertex(mesh.cellVertices(worst)[0]))}`,
      ],
      ["written", args.texts("out").join(", ") || "nothing; add --out FILE or --json for the values"],
    ];
    console.log(alignColumns(summary.map((row) => row.map(printable))));
    return 0;
  },
};
