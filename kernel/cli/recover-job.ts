import type { MeshFile } from "../../lib/io/mesh-file";
import { quote, quoteAll } from "../../lib/io/text";
import type { Mesh } from "../../lib/mesh/mesh";
import { counted } from "../../lib/numeric/words";
import { recoverByRegion } from "../../lib/recovery/by-region";
import { hessianFrom, recoverHessian } from "../../lib/recovery/hessian";
import { type RecoveryMethod, recoverGradient } from "../../lib/recovery/operator";
import { type Field, interpolate } from "../../lib/space/field";
import { errorIndicators } from "../../lib/study/estimate";

/** Which field to take: one of the file's, or a formula at its nodes; and all of it, or one component. */
interface FieldChoice {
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

/** What is recovered from one field. */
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
  if (name === undefined && fields.length > 1) {
    throw new Error(`it has the fields ${quoteAll(fields, 50)}; choose one with --field`);
  }
  if (name === undefined && fields.length === 0) {
    const others = cellFields.length > 0 ? `, only ${quoteAll(cellFields, 50)} in the cells` : "";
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
  const indicators = errorIndicators(field, gradient);
  if (!job.hessian) return { gradient, indicators };
  const hessian = byRegion
    ? recoverByRegion(field, (part) => recoverHessian(part, method))
    : hessianFrom(gradient, (part) => recoverGradient(part, method));
  return { gradient, hessian, indicators };
}
