import { dirname, extname, join } from "node:path";
import { prepareFolderFor, writeWithFolders } from "../notebook/files";
import { formatNotebook, type Notebook, type Output, titleOf } from "../notebook/ipynb";
import { readNotebook, stemOf, workingFolder } from "../notebook/pairs";
import { withParameters } from "../notebook/parameters";
import { saveFiguresAndTables } from "../site/exports";
import { readAssignments } from "./arguments";
import { type Command, UsageError } from "./command";
import { drawProgress, eraseProgress } from "./terminal";

function printOutput(output: Output): void {
  eraseProgress();
  if (output.output_type === "stream") process[output.name].write(output.text);
  else if ("data" in output && output.data["text/plain"]) console.log(output.data["text/plain"]);
}

async function writePage(path: string, notebook: Notebook): Promise<void> {
  const { htmlPage, writeAssets } = await import("../site/html.js");
  const { renderNotebook } = await import("../site/notebook.js");
  writeAssets(dirname(path));
  writeWithFolders(path, htmlPage(titleOf(notebook) ?? stemOf(path), renderNotebook(notebook)));
}

/** `superconv run` */
export const run: Command = {
  name: "run",
  summary: "Execute a notebook or a script in the kernel, and print its text.",
  usage: "FILE [--param NAME=VALUE]... [--out FILE] [--figures DIR]",
  example: "superconv run study.ts --param degree=2 --out study.html",
  options: {
    param: { value: "NAME=VALUE", multiple: true, help: 'Set a variable of the cell tagged "parameters".' },
    out: { value: "FILE", help: "Write the executed notebook, as an .ipynb file or an .html page." },
    figures: { value: "DIR", help: "Save figures and tables in DIR. A script's go to NAME-figures by default." },
  },
  maxPositionals: 1,
  async run(args) {
    const [file] = args.positionals;
    if (!file) throw new UsageError("run needs a file: superconv run study.ts");
    const out = args.text("out");
    if (out && ![".ipynb", ".html"].includes(extname(out))) {
      throw new UsageError(`--out must end in .ipynb or .html, unlike ${out}`);
    }
    const parameters = readAssignments(args.texts("param"));
    const input = withParameters(readNotebook(file), parameters);
    if (out) prepareFolderFor(out);

    const { executeNotebook } = await import("../notebook/execute.js");
    const listener = { onOutput: printOutput, onProgress: drawProgress };
    const { notebook, failure } = await executeNotebook(input, { cwd: workingFolder(file), ...listener });
    eraseProgress();

    if (out?.endsWith(".html")) await writePage(out, notebook);
    else if (out) writeWithFolders(out, formatNotebook(notebook));
    if (out) console.error(`Wrote ${out}`);
    const usual = extname(file) === ".ts" ? join(dirname(out ?? ""), `${stemOf(file)}-figures`) : undefined;
    const folder = args.text("figures") ?? usual;
    if (folder) for (const name of saveFiguresAndTables(notebook, folder)) console.error(`Wrote ${join(folder, name)}`);
    if (failure) throw new Error(`${file}, ${failure}`);
    return 0;
  },
};
