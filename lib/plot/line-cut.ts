import { choose, requireInteger, requireKnownKeys } from "../numeric/checks";
import { Field } from "../space/field";
import { locate } from "../space/locate";
import type { Curve } from "./lines";

/** Points on a line along an axis: an array of values for that coordinate, and a number for each other one. */
export type AxisLine = Readonly<Partial<Record<"x" | "y" | "z", number | readonly number[]>>>;

/** The settings of `lineCut`. */
export interface LineCutOptions {
  /** The component of a vector field, from 0. By default its length. */
  component?: number;
  /** Reads this derivative instead of the value. */
  derivative?: "x" | "y" | "z";
}

/**
 * A field along a line parallel to an axis, as a curve for `plotLines`. It has a gap where the line leaves the mesh.
 *
 * @example plotLines({ "∂u/∂y": lineCut(uh, { x: 0.5, y: linspace(0, 1, 101) }, { derivative: "y" }) })
 */
export function lineCut(field: Field, line: AxisLine, options: LineCutOptions = {}): Curve {
  if (!(field instanceof Field)) throw new TypeError("lineCut needs a Field");
  const { mesh, components } = field;
  const axes = (["x", "y", "z"] as const).slice(0, mesh.spaceDim);
  requireKnownKeys("coordinate", line ?? {}, axes);
  requireKnownKeys("option", options, ["component", "derivative"]);
  const coordinates = axes.map((axis) => line?.[axis]);
  const running: number[][] = coordinates.filter(Array.isArray);
  if (running.length !== 1 || !coordinates.flat().every(Number.isFinite)) {
    throw new TypeError(
      `the line needs ${axes.join(", ")}: an array of finite numbers for one, and a number for the rest`,
    );
  }
  const { component, derivative } = options;
  if (component !== undefined) requireInteger("the component", component, 0, components - 1);
  const direction =
    derivative && choose("derivative", derivative, Object.fromEntries(axes.map((axis, i) => [axis, i])));

  const y = running[0].map((place) => {
    const point = coordinates.map((c) => (typeof c === "number" ? c : place));
    if (!locate(mesh, point)) return null;
    const vector =
      direction === undefined
        ? field.vectorAt(point)
        : field.gradientAt(point).filter((_, i) => i % axes.length === direction);
    return components > 1 && component === undefined ? Math.hypot(...vector) : vector[component ?? 0];
  });
  if (y.every((value) => value === null)) throw new RangeError("no point of the line lies in the mesh");
  return { x: running[0], y };
}
