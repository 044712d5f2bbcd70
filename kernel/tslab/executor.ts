import type { Diagnostic } from "tslab/dist/converter";
import type { Executor } from "tslab/dist/executor";
import { createCellConverter } from "./compiler";
import { type CellError, compileError, isInterrupt, runtimeError } from "./errors";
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
  let diagnostics: Diagnostic[] = [];
  let reports: unknown[][] = [];
  const converter = createCellConverter();
  const { convert } = converter;
  converter.convert = (declarations, code) => {
    const result = convert(declarations, code);
    diagnostics = result.diagnostics;
    return result;
  };
  const { createExecutor }: typeof import("tslab/dist/executor") = fromTslab("./executor");
  const inner = createExecutor(
    process.cwd(),
    { node: converter, browser: converter, close: converter.close },
    { log: console.log, error: (...args) => reports.push(args) },
  );
  usePlainVariables(inner);

  const executor: CellExecutor = {
    ...inner,
    async execute(code: string): Promise<boolean> {
      [diagnostics, reports, executor.failure] = [[], [], undefined];
      const succeeded = await inner.execute(code).catch((error) => void reports.push([error]));
      if (succeeded) {
        // A cell marked `@module` succeeds even when it has errors to report.
        for (const report of reports) console.error(...report);
        return true;
      }
      const thrown = reports[0]?.[0];
      if (isInterrupt(thrown)) forgetUnfinishedImports();
      executor.failure = diagnostics.length > 0 ? compileError(diagnostics, code) : runtimeError(thrown);
      return false;
    },
  };
  return executor;
}
