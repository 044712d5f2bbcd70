import type { MeshFile } from "../../lib/io/mesh-file";
import { quote } from "../../lib/io/text";
import type { Mesh } from "../../lib/mesh/mesh";
import { counted } from "../../lib/numeric/words";
import { recoverByRegion } from "../../lib/recovery/by-region";
import { type RecoveryMethod, recoverGradient } from "../../lib/recovery/operator";
import { Field, interpolate } from "../../lib/space/field";
import { indicatorsOf } from "../measures";

/** Which field to take: one of the file's, or a formula at its nodes; and all of it, or one component. */
export interface FieldChoice {
  name?: string;
  expr?: string;
  component?: number;
}

/** How to recover. */
export interface RecoveryJob {
  method: RecoveryMethod;
  byRegion: boolean;
  hessian?: boolean;
}

export interface Recovered {
  gradient: Field;
  hessian?: Field;
  indicators: Float64Array;
}

/** The method that was asked for or, by default, PPR and on a surface PPPR. */
export function methodFor(mesh: Mesh, asked: RecoveryMethod | undefined): RecoveryMethod {
  return asked ?? (mesh.dim < mesh.spaceDim ? "pppr" : "ppr");
}

function storedField(file: MeshFile, name: string | undefined): Field {
  const { fields, cellFields } = file;
  const listed = (names: readonly string[]): string =>
    names.slice(0, 50).map(quote).join(", ") + (names.length > 50 ? ", ..." : "");
  if (name === undefined && fields.length > 1) {
    throw new Error(`it has the fields ${listed(fields)}; choose one with --field`);
  }
  if (name === undefined && fields.length === 0) {
    const others = cellFields.length > 0 ? `, only ${listed(cellFields)} in the cells` : "";
    throw new Error(`it has no field at its nodes${others}; give a formula with --expr`);
  }
  if (name !== undefined && cellFields.includes(name)) {
    throw new Error(
      `the field ${quote(name)} has one value in each cell, and a gradient is recovered from values at the nodes; ` +
        "save it as point data",
    );
  }
  return file.field(name);
}

/** The field to recover from, its name, and the whole field that it is a component of. */
export function chooseField(file: MeshFile, choice: FieldChoice): { field: Field; name: string; whole: Field } {
  const { expr, component } = choice;
  const whole = expr === undefined ? storedField(file, choice.name) : interpolate(file.space, expr);
  const name = expr ?? choice.name ?? file.fields[0];
  if (component === undefined) return { field: whole, name, whole };
  if (component >= whole.components) {
    throw new Error(
      `${quote(name)} has ${counted(whole.components, "component")}, counted from 0, so there is no --component ${component}`,
    );
  }
  return { field: whole.component(component), name: `${name}[${component}]`, whole };
}

/** Replaces the 3 × 3 matrix H at each node by P H Pᵀ. */
function project(matrices: Float64Array, projections: Float64Array): void {
  const half = new Float64Array(9);
  const times = (a: Float64Array, from: number, b: Float64Array, to: number): number =>
    a[from] * b[to] + a[from + 1] * b[to + 1] + a[from + 2] * b[to + 2];
  for (let at = 0; at < matrices.length; at += 9) {
    for (let i = 0; i < 3; i++)
      for (let j = 0; j < 3; j++) half[3 * i + j] = times(projections, at + 3 * i, matrices, at + 3 * j);
    for (let i = 0; i < 3; i++)
      for (let j = 0; j < 3; j++) matrices[at + 3 * j + i] = times(projections, at + 3 * i, half, 3 * j);
  }
}

/**
 * The symmetric part of the recovered gradient of a recovered gradient. On a surface the gradient also turns with the
 * normal, which is no second derivative, so the covariant Hessian is the tangential part. The projection onto the
 * tangent plane is the recovered gradient of the position.
 */
function hessianOf(gradient: Field, method: RecoveryMethod): Field {
  const hessian = recoverGradient(gradient, method);
  const { values, space, mesh } = hessian;
  const d = mesh.spaceDim;
  if (mesh.dim < d) project(values, recoverGradient(new Field(space, space.nodes, [d]), method).values);
  for (let at = 0; at < values.length; at += d * d) {
    for (let i = 0; i < d; i++) {
      for (let j = 0; j < i; j++) {
        const mean = (values[at + d * i + j] + values[at + d * j + i]) / 2;
        values[at + d * i + j] = mean;
        values[at + d * j + i] = mean;
      }
    }
  }
  return hessian;
}

/** Refuses `--by-region` on a mesh that has none. */
export function requireRegions(mesh: Mesh): void {
  if (mesh.regions.size === 0) throw new Error("the mesh names no regions (physical groups); leave out --by-region");
}

/** The gradient of a field, recovered on the whole mesh or in each region. */
export function recoverGradientBy(field: Field, { method, byRegion }: RecoveryJob): Field {
  return byRegion ? recoverByRegion(field, (part) => recoverGradient(part, method)) : recoverGradient(field, method);
}

/** The gradient of a field, its error indicators and, if asked for, its Hessian. */
export function recoverAll(field: Field, job: RecoveryJob): Recovered {
  const { method, byRegion } = job;
  if (byRegion) requireRegions(field.mesh);
  if (job.hessian && field.shape.length > 0) {
    throw new Error(`a Hessian needs a scalar, and the field has ${field.components} components; add --component 0`);
  }
  const gradient = recoverGradientBy(field, job);
  const indicators = indicatorsOf(field, gradient);
  if (!job.hessian) return { gradient, indicators };
  const hessian = byRegion
    ? recoverByRegion(field, (part) => hessianOf(recoverGradient(part, method), method))
    : hessianOf(gradient, method);
  return { gradient, hessian, indicators };
}
