import { Adaptation } from "../study/adapt";
import type { Figure } from "./figure";
import { type LinesOptions, plotLines } from "./lines";

/**
 * The effectivity index of an adaptive run against its unknowns: the estimator over the error called `name`. A dashed
 * line marks 1.
 *
 * @example plotEffectivity(run, "gradient")
 */
export function plotEffectivity(run: Adaptation, name: string, options: LinesOptions = {}): Figure {
  if (!(run instanceof Adaptation)) throw new TypeError("plotEffectivity needs the result of adapt(...)");
  const x = run.study.sizes;
  return plotLines(
    { "estimator / error": { x, y: run.effectivity(name) }, exact: { x, y: x.map(() => 1), style: "dashed" } },
    { xLabel: "unknowns", xLog: true, ...options },
  );
}
