import { statSync } from "node:fs";
import { resolve } from "node:path";
import { findPairs, type Pair, pairOf, requirePath } from "../notebook/pairs";
import { checkPair, checkSize, syncPair } from "../notebook/sync";
import { type Command, UsageError } from "./command";
import { drawProgress, eraseProgress, printError } from "./terminal";

function pairsAt(path: string): Pair[] {
  requirePath(path);
  if (statSync(path).isDirectory()) {
    const pairs = findPairs(path);
    if (pairs.length > 0) return pairs;
    throw new Error(
      `there is no src/NAME.ts with "// %%" cells under ${resolve(path)}; name a notebook to give it one`,
    );
  }
  const pair = pairOf(path);
  if (!pair) throw new Error(`${path} has no pair; sync takes DIR/NAME.ipynb or its source DIR/src/NAME.ts`);
  return [pair];
}

/** `superconv sync` */
export const sync: Command = {
  name: "sync",
  summary: "Keep each notebook DIR/NAME.ipynb and its source DIR/src/NAME.ts alike.",
  usage: "[FILE...] [--check] [--execute] [--from notebook|source]",
  example: "superconv sync notebooks/src/start-here.ts --execute",
  options: {
    check: { help: "Write nothing, and fail if a pair differs or a notebook is over 1 MB." },
    execute: { help: "Also run each notebook and store its outputs." },
    from: { value: "notebook|source", help: "Overwrite the other file, even if it was edited. Needs a FILE." },
  },
  async run(args) {
    const from = args.choice("from", ["notebook", "source"]);
    if (args.flag("check") && (from || args.flag("execute"))) {
      throw new UsageError("--check writes nothing, so it cannot go with --execute or --from");
    }
    if (from && args.positionals.length === 0)
      throw new UsageError("--from overwrites edits, so name the file to sync");
    const found = (args.positionals.length > 0 ? args.positionals : ["."]).flatMap(pairsAt);
    const pairs = [...new Map(found.map((pair) => [resolve(pair.notebook), pair])).values()];

    const update = async (pair: Pair): Promise<void> => {
      for (const path of syncPair(pair, from)) console.log(`Wrote ${path}`);
      if (args.flag("execute")) {
        const { refreshOutputs } = await import("../notebook/refresh.js");
        const changed = await refreshOutputs(pair, { onProgress: drawProgress });
        eraseProgress();
        console.log(`Ran ${pair.notebook}: ${changed ? "its outputs are new" : "its outputs are as they were"}`);
      }
      checkSize(pair);
    };
    let failures = 0;
    for (const pair of pairs) {
      try {
        await (args.flag("check") ? checkPair(pair) : update(pair));
      } catch (error) {
        printError(error);
        failures++;
      }
    }
    if (failures > 0) return 1;
    console.log(`${pairs.length === 1 ? "1 pair is" : `${pairs.length} pairs are`} in step.`);
    return 0;
  },
};
