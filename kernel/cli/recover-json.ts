// The JSON of `superconv recover`, in pieces: that of a million vertices is too long to hold at once.
import type { Mesh } from "../../lib/mesh/mesh";
import type { Field } from "../../lib/space/field";
import { totalEstimate } from "../../lib/study/estimate";
import { printable } from "../messages";
import type { Recovered } from "./recover-job";

const ROWS_A_PIECE = 2000;

const json = (value: unknown): string => printable(JSON.stringify(value));

/** An array of `count` arrays. Entry k of each is number `picks[k]` of the `width` that `values` has for it, or 0 for -1. */
function* rows(values: Float64Array, width: number, count: number, picks: readonly number[]): Generator<string> {
  for (let from = 0; from < count; from += ROWS_A_PIECE) {
    const piece = Array.from({ length: Math.min(ROWS_A_PIECE, count - from) }, (_, k) =>
      picks.map((pick) => (pick < 0 ? 0 : values[width * (from + k) + pick])),
    );
    yield `${from === 0 ? "[" : ","}${JSON.stringify(piece).slice(1, -1)}`;
  }
  yield "]";
}

/** The picks that give `count` rows of `dim` numbers three each, and add rows of zeros up to `padded`. */
function picksOf(dim: number, count: number, padded: number = count): number[] {
  return Array.from({ length: 3 * padded }, (_, k) =>
    k % 3 < dim && k < 3 * count ? dim * Math.floor(k / 3) + (k % 3) : -1,
  );
}

/** The vertices of some cells, in increasing order. */
function verticesOf(mesh: Mesh, cells: Int32Array): Int32Array {
  const corners = mesh.cell.vertexCount;
  const all = new Int32Array(corners * cells.length).map(
    (_, p) => mesh.cells[corners * cells[Math.floor(p / corners)] + (p % corners)],
  );
  return all.sort().filter((vertex, p) => vertex !== all[p - 1]);
}

/** A discontinuous field at the `vertices` of some `cells`: the mean of the values that those cells have there. */
function meanAtVertices(
  { mesh, space, values, components }: Field,
  cells: Int32Array,
  vertices: Int32Array,
): Float64Array {
  const corners = mesh.cell.vertexCount;
  const place = new Int32Array(mesh.vertexCount);
  for (let k = 0; k < vertices.length; k++) place[vertices[k]] = k;
  const [means, counts] = [new Float64Array(components * vertices.length), new Int32Array(vertices.length)];
  for (const cell of cells) {
    for (let l = 0; l < corners; l++) {
      const k = place[mesh.cells[corners * cell + l]];
      const from = components * space.cellDofs[space.dofsPerCell * cell + l];
      counts[k]++;
      for (let c = 0, p = components * k; c < components; c++, p++)
        means[p] += (values[from + c] - means[p]) / counts[k];
    }
  }
  return means;
}

/** The members "gradient" and "hessian", at `count` vertices. */
function* derivatives(
  { gradient, hessian }: Recovered,
  count: number,
  valuesOf: (field: Field) => Float64Array,
): Generator<string> {
  const d = gradient.mesh.spaceDim;
  yield ',"gradient":';
  yield* rows(valuesOf(gradient), gradient.components, count, picksOf(d, gradient.components / d));
  if (!hessian) return;
  yield ',"hessian":';
  yield* rows(valuesOf(hessian), d * d, count, picksOf(d, d, 3));
}

/** One JSON object: the members of `head`, the values at the vertices and, `byRegion`, those of each region alone. */
export function* recoveryJson(head: object, recovered: Recovered, byRegion: boolean): Generator<string> {
  const { mesh } = recovered.gradient;
  const within = (cells: Int32Array, vertices: Int32Array): Generator<string> =>
    derivatives(recovered, vertices.length, (field) => meanAtVertices(field, cells, vertices));
  const upTo = (count: number): Int32Array => new Int32Array(count).map((_, k) => k);
  yield `${json(head).slice(0, -1)},"points":`;
  yield* rows(mesh.points, mesh.spaceDim, mesh.vertexCount, picksOf(mesh.spaceDim, 1));
  if (byRegion) {
    yield* within(upTo(mesh.cellCount), upTo(mesh.vertexCount));
    let before = ',"regions":[';
    for (const [name, cells] of mesh.regions) {
      const vertices = verticesOf(mesh, cells);
      const estimator = totalEstimate(Float64Array.from(cells, (cell) => recovered.indicators[cell]));
      yield `${before}{"name":${json(name)},"estimator":${estimator},"vertices":[${vertices.join()}]`;
      yield* within(cells, vertices);
      before = "},";
    }
    yield "}]";
  } else {
    // The vertices are the first nodes of a continuous field.
    yield* derivatives(recovered, mesh.vertexCount, ({ values }) => values);
  }
  yield "}\n";
}
