import { Mesh } from "../mesh/mesh";
import { nearestName } from "../numeric/checks";
import { Field } from "../space/field";
import { lagrange, type Space, serendipity } from "../space/space";
import { cellArrayOf, fieldOf, nodeArrayOf, type Place } from "./build/fields";
import { contentsOf } from "./build/from-mesh";
import type { Layout } from "./build/layout";
import type { DataArray, MeshContents } from "./contents";
import type { MeshFormat } from "./format";
import { FreeNames } from "./names";
import { quote, quoteAll } from "./text";

/** Fields by name. A plain array has one value for each cell, as error indicators do. */
export type NamedFields = Readonly<Record<string, Field | ArrayLike<number>>>;

const PLACES: readonly Place[] = ["nodeData", "cornerData", "cellData"];

/** The arrays of a file under names that differ. The steps of a series are name@0, name@1, ... */
export function namedArrays(contents: MeshContents): Map<string, [DataArray, Place]> {
  const arrays = new Map<string, [DataArray, Place]>();
  const names = new FreeNames();
  for (const place of PLACES) {
    const counts = new Map<string, number>();
    for (const { name } of contents[place] ?? []) counts.set(name, (counts.get(name) ?? 0) + 1);
    const seen = new Map<string, number>();
    for (const array of contents[place] ?? []) {
      const index = seen.get(array.name) ?? 0;
      seen.set(array.name, index + 1);
      const wanted = counts.get(array.name) === 1 ? array.name : `${array.name}@${array.step ?? index}`;
      arrays.set(names.claim(wanted), [array, place]);
    }
  }
  return arrays;
}

/** A mesh with its fields, and with all else that its file held, so that none of it is lost when it is saved again. */
export class MeshFile {
  /** The cells of the highest dimension, with the file's groups as its `regions` and `boundaries`. */
  readonly mesh: Mesh;
  /** The order of the file's cells. */
  readonly degree: 1 | 2;
  /** The names of the fields that have values at the nodes. */
  readonly fields: readonly string[];
  /** The names of those with one value in each cell. */
  readonly cellFields: readonly string[];
  /** Whatever was merged, cut or left out of the mesh. Each is a clause: "merged 4 nodes ...". */
  readonly notes: readonly string[];
  /** The format that was read, or "arrays". */
  readonly format: MeshFormat | "arrays";
  /** @internal All that the file held. */
  readonly contents: MeshContents;
  /** @internal Where the mesh lies in that. */
  readonly layout: Layout;
  private readonly arrays: Map<string, [DataArray, Place]>;
  private known?: Space;

  /** @internal */
  constructor(format: MeshFile["format"], contents: MeshContents, layout: Layout) {
    this.format = format;
    this.contents = contents;
    this.layout = layout;
    ({ mesh: this.mesh, notes: this.notes } = layout);
    this.degree = layout.type.degree;
    this.arrays = namedArrays(contents);
    const names = [...this.arrays.keys()];
    this.fields = names.filter((name) => this.arrays.get(name)?.[1] !== "cellData");
    this.cellFields = names.slice(this.fields.length);
  }

  /** The space whose nodes are the file's: Lagrange of its `degree`, or serendipity for quadrilaterals of 8 nodes. */
  get space(): Space {
    this.known ??= (this.layout.type.nodeCount === 8 ? serendipity : lagrange)(this.mesh, this.degree);
    return this.known;
  }

  /** The field of this name, or with no name the only one at the nodes. It is discontinuous where the file's cells disagree. */
  field(name?: string): Field {
    const found = this.arrays.get(name ?? (this.fields.length === 1 ? this.fields[0] : "\0"));
    if (found) return fieldOf(this.contents, this.layout, this.space, ...found);
    const names = [...this.arrays.keys()];
    const choices = names.length === 0 ? "it has no fields" : `its fields are ${quoteAll(names, 50)}`;
    if (name === undefined) throw new Error(names.length === 0 ? choices : `name a field; ${choices}`);
    const nearest = nearestName(String(name), names);
    throw new Error(
      `unknown field ${quote(String(name))}; ${choices}${nearest ? `; did you mean ${quote(nearest)}?` : ""}`,
    );
  }

  /** The same file with further fields on its mesh. None is replaced: a name that is taken gets a number. */
  withFields(fields: NamedFields): MeshFile {
    const { mesh, space } = this;
    let { contents } = this;
    const [names, notes] = [new FreeNames(this.arrays.keys()), [...this.notes]];
    for (const [wanted, data] of Object.entries(fields)) {
      checkField(wanted, data, mesh);
      const name = names.claim(wanted);
      if (name !== wanted) notes.push(`named the new field ${quote(name)}, since there is a ${quote(wanted)} already`);
      const degree = data instanceof Field ? data.nodal.space.element.degree : 0;
      if (degree > this.degree)
        notes.push(`took ${quote(name)}, of degree ${degree}, at the nodes of degree ${this.degree}`);
      const [array, place] =
        data instanceof Field && degree > 0
          ? nodeArrayOf(contents, this.layout, space, name, data)
          : [cellArrayOf(contents, this.layout, name, data instanceof Field ? data.nodal : data), "cellData" as const];
      contents = { ...contents, [place]: [...(contents[place] ?? []), array] };
    }
    return new MeshFile(this.format, contents, { ...this.layout, notes });
  }
}

function checkField(name: string, data: Field | ArrayLike<number>, mesh: Mesh): void {
  if (data instanceof Field) {
    if (data.mesh !== mesh) throw new Error(`the field ${quote(name)} lies on another mesh; save it with its own`);
    return;
  }
  if (data?.length !== mesh.cellCount) {
    throw new Error(`${quote(name)} must be a Field, or have one value for each of the ${mesh.cellCount} cells`);
  }
  for (let cell = 0; cell < data.length; cell++) {
    if (!Number.isFinite(data[cell]))
      throw new Error(`${quote(name)} is ${data[cell]} in cell ${cell}; it must be finite`);
  }
}

/** A mesh or a file with further fields. A bare mesh gets cells of second order if it is curved or a field needs them. */
export function asMeshFile(source: Mesh | MeshFile, fields: NamedFields = {}): MeshFile {
  if (source instanceof MeshFile) return source.withFields(fields);
  if (!(source instanceof Mesh))
    throw new TypeError("what is saved is a Mesh or a MeshFile; its fields follow by name");
  const degrees = Object.values(fields).map((data) => (data instanceof Field ? data.nodal.space.element.degree : 0));
  const degree = Math.max(source.curved?.degree ?? 1, ...degrees) > 1 ? 2 : 1;
  return new MeshFile("arrays", ...contentsOf(source, degree)).withFields(fields);
}
