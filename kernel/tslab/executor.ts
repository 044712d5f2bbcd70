import { setImmediate } from "node:timers/promises";
import type { ConvertResult } from "tslab/dist/converter";
import type { Executor } from "tslab/dist/executor";
import { startCellConverter } from "./compiler-thread";
import { type CellError, compileError, INTERRUPTED, isInterrupt, runtimeError } from "./errors";
import { fromTslab } from "./modules";
import { forgetUnfinishedImports } from "./packages";

/** tslab's executor, which also says why a cell failed. */
export interface CellExecutor extends Executor {
  /** The error of the cell that ran last, if it failed. */
  failure?: CellError;
}

/** The global through which tslab hands a cell its variables. */
declare const __tslab__: {
  exports: Record<string, unknown>;
  define(name: string, property: PropertyDescriptor): void;
};

/** Moves the cells' variables from tslab's Proxy, which slows a loop that uses them manyfold, to a plain object. */
function usePlainVariables(executor: Executor): void {
  const variables: Record<string, unknown> = {};
  __tslab__.exports = variables;
  __tslab__.define = (name, property) => {
    variables[name] = property.get ? property.get() : property.value;
  };
  // The executor looks in `locals` for the value of a cell's last expression. A direct prototype would be slow to write to.
  Object.setPrototypeOf(executor.locals, new Proxy(variables, {}));
}

/** The executor for this process's working folder. */
export function createCellExecutor(): CellExecutor {
  const converter = startCellConverter();
  const { createExecutor }: typeof import("tslab/dist/executor") = fromTslab("./executor");
  const { getCodeMetadata }: typeof import("tslab/dist/metadata") = fromTslab("./metadata");
  let declarations = "";
  let compiled: ConvertResult | undefined;
  let reports: unknown[][] = [];
  let interrupted = false;
  const precompiled = { ...converter, convert: () => compiled as ConvertResult };
  const inner = createExecutor(
    process.cwd(),
    { node: precompiled, browser: converter, close: converter.close },
    { log: console.log, error: (...args) => reports.push(args) },
  );
  usePlainVariables(inner);

  /** Compiles apart from running, with a whole turn of the event loop between, or an interrupt meanwhile would be lost. */
  const compileAndRun = async (code: string): Promise<boolean> => {
    const { module, mode } = getCodeMetadata(code);
    if (module || mode === "browser") return inner.execute(code);
    compiled = converter.convert(declarations, code);
    await setImmediate();
    await setImmediate();
    if (interrupted) compiled.output = `throw new Error("${INTERRUPTED}");`;
    if (!(await inner.execute(code))) return false;
    declarations = compiled.declOutput ?? "";
    return true;
  };

  const executor: CellExecutor = {
    ...inner,
    interrupt(): void {
      interrupted = true;
      inner.interrupt();
    },
    async execute(code: string): Promise<boolean> {
      compiled = executor.failure = undefined;
      [reports, interrupted] = [[], false];
      if (await compileAndRun(code).catch((error) => void reports.push([error]))) {
        // A cell marked `@module` succeeds even when it has errors to report.
        for (const report of reports) console.error(...report);
        return true;
      }
      const thrown = reports[0]?.[0];
      if (isInterrupt(thrown)) forgetUnfinishedImports();
      const diagnostics = (compiled as ConvertResult | undefined)?.diagnostics ?? [];
      executor.failure = diagnostics.length > 0 ? compileError(diagnostics, code) : runtimeError(thrown);
      return false;
    },
  };
  return executor;
}
