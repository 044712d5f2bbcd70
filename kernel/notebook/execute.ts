import { startKernel } from "../client/kernel";
import type { CellError } from "../tslab/errors";
import { type Cell, hasTag, type Notebook, newNotebook } from "./ipynb";
import { OutputCollector, type OutputListener } from "./outputs";

/** Where a notebook runs, and who hears it. */
export interface ExecuteOptions extends OutputListener {
  cwd: string;
}

/** A run of a notebook. */
export interface Execution {
  /** A copy with the new outputs. The cells after a failure have none. */
  notebook: Notebook;
  /** Wall-clock time, with the kernel's start. */
  seconds: number;
  /** The most memory that the kernel's process held, in MiB. */
  peakMb: number;
  /** Why the run stopped early, in one line: `cell [3], line 2: RangeError: ...`. */
  failure?: string;
}

function describeFailure(count: number, { ename, evalue, traceback }: CellError): string {
  const place = traceback.map((frame) => /^ {2}at (cell \[\d+\], line \d+)/.exec(frame)?.[1]).find(Boolean);
  return `${place ?? `cell [${count}]`}: ${ename}: ${evalue.trim().replace(/\s*\n\s*/g, " ")}`;
}

/** What V8 prints when it runs out of memory is a page long, and the system says nothing at all. */
function deathOfKernel(cause: string): CellError {
  const [headline] = cause.split(/:?\n/);
  const memory = /out of memory|SIGKILL/.test(cause) ? "; it may have run out of memory" : "";
  return { ename: "KernelDied", evalue: headline + memory, traceback: `KernelDied: ${cause}`.split("\n") };
}

/**
 * Runs the code cells in a new kernel, up to the first that fails. A cell tagged `raises-exception` may fail, and one
 * tagged `skip-execution` is not run.
 */
export async function executeNotebook(notebook: Notebook, options: ExecuteOptions): Promise<Execution> {
  const start = performance.now();
  const cells: Cell[] = notebook.cells.map(({ outputs: _outputs, execution_count: _count, ...cell }) => cell);
  const runnable = cells.filter((c) => c.cell_type === "code" && c.source.trim() && !hasTag(c, "skip-execution"));
  const collector = new OutputCollector(options);
  const kernel = await startKernel({ cwd: options.cwd });
  kernel.on("message", (message) => collector.receive(message));
  let peakMb = 0;
  let failure: string | undefined;
  for (const [index, cell] of runnable.entries()) {
    cell.outputs = collector.nextCell();
    cell.execution_count = index + 1;
    let error: CellError | undefined;
    try {
      const request = { code: cell.source, silent: false, allow_stdin: false, stop_on_error: false };
      const { content, metadata } = (await kernel.request("execute_request", request)).reply;
      peakMb = Number(metadata.peak_mb);
      if (content.status !== "ok" && !hasTag(cell, "raises-exception")) error = content as unknown as CellError;
    } catch (death) {
      error = deathOfKernel((death as Error).message);
      collector.add({ output_type: "error", ...error });
    }
    failure = error && describeFailure(index + 1, error);
    if (failure) break;
  }
  await kernel.stop();
  const seconds = (performance.now() - start) / 1000;
  return { notebook: newNotebook(cells, notebook.metadata), seconds, peakMb, failure };
}
