import { requireMemory } from "../../linalg/memory";
import { reportProgress } from "../../numeric/progress";
import { areaNormal, between, distance, dot, type Triple } from "../../numeric/vectors";
import type { SizeFunction } from "../size";
import type { Extraction } from "./extract";
import { HalfEdges } from "./half-edges";
import type { LevelFunction } from "./level-function";
import { MOST_REDUCTION, refuseSize } from "./sizes";

/** Edges are split above, and collapsed below, these multiples of their wanted length (Botsch and Kobbelt, 2004). */
const LONG = 4 / 3;
const SHORT = 3 / 4;
/** The angle, in radians, by which the normal may turn along an edge of the wanted length. */
const TURN = 0.5;
/** The most that the wanted length grows for each unit of distance. */
const GRADING = 0.3;
/** A change may lower the quality of its triangles to this, or not at all if it is lower already. */
const FAIR = 0.25;
/** The sine of 20 degrees: a mesh with a triangle of lower quality is refused. */
const ACCEPTABLE = 0.342;
/** The rounds after the number of vertices has settled, the most rounds in all, and those that only raise angles. */
const SETTLED_ROUNDS = 5;
const MOST_ROUNDS = 60;
const POLISHING_ROUNDS = 4;
const BYTES_PER_VERTEX = 1000;

interface Vertex {
  point: Triple;
  /** The direction of ∇Φ. */
  normal: Triple;
  /** The wanted length of its edges. */
  size: number;
}

/** The sine of a triangle's smallest angle, times the cosine of its tilt against the surface: negative if it is folded over. */
function quality(a: Vertex, b: Vertex, c: Vertex): number {
  const normal = areaNormal(a.point, b.point, c.point);
  const ab = distance(a.point, b.point);
  const bc = distance(b.point, c.point);
  const ca = distance(c.point, a.point);
  const area = Math.min(dot(normal, a.normal), dot(normal, b.normal), dot(normal, c.normal));
  return area / Math.max(ab * bc, bc * ca, ca * ab) || 0;
}

/** The length of an edge over its wanted length. */
function stretch(a: Vertex, b: Vertex): number {
  return (2 * distance(a.point, b.point)) / (a.size + b.size);
}

/** Local changes that bring a triangulation of a level set towards equilateral triangles of a given size. */
class Remesher {
  readonly edges: HalfEdges;
  readonly vertices: Vertex[];

  constructor(
    { points, cells }: Extraction,
    private readonly phi: LevelFunction,
    private readonly size: SizeFunction,
  ) {
    this.edges = new HalfEdges(cells, points.length);
    this.vertices = points.map((point) => ({ point, normal: phi.direction(point), size: 0 }));
  }

  /** The vertices that have not been removed. */
  get living(): number[] {
    return [...this.vertices.keys()].filter((v) => this.edges.leaving[v] >= 0);
  }

  /** The lowest quality of the triangles from `centre` to a ring, less those at the vertex `without`. */
  private worst(centre: Vertex, ring: readonly number[], without: number = -1): number {
    let worst = 1;
    for (let k = 0, last = ring[ring.length - 1]; k < ring.length; last = ring[k++]) {
      if (last === without || ring[k] === without) continue;
      worst = Math.min(worst, quality(centre, this.vertices[last], this.vertices[ring[k]]));
    }
    return worst;
  }

  /** Sets the wanted lengths: the user's size, less where the normal turns fast, and graded. */
  measure(): void {
    const { vertices, edges } = this;
    const pending = this.living;
    for (const v of pending) {
      const vertex = vertices[v];
      const given = this.size(vertex.point);
      vertex.size = given;
      for (const w of edges.ring(v)) {
        const turn = distance(vertex.normal, vertices[w].normal);
        // A smaller turn may be round-off, between vertices that all but coincide.
        if (turn > 1e-3) vertex.size = Math.min(vertex.size, (TURN * distance(vertex.point, vertices[w].point)) / turn);
      }
      if (!(vertex.size >= given / MOST_REDUCTION)) refuseSize(this.size, vertex.point);
    }
    // The smallest go first, so that few vertices are lowered twice. The list grows while it is read.
    for (const v of pending.sort((a, b) => vertices[a].size - vertices[b].size)) {
      for (const w of edges.ring(v)) {
        const limit = vertices[v].size + GRADING * distance(vertices[v].point, vertices[w].point);
        if (vertices[w].size <= 1.01 * limit) continue;
        vertices[w].size = limit;
        pending.push(w);
      }
    }
  }

  /** How many vertices a mesh with the wanted lengths has. */
  expectedVertices(): number {
    const { origin } = this.edges;
    let count = 0;
    for (let e = 0; e < origin.length; e += 3) {
      if (origin[e] < 0) continue;
      const [a, b, c] = origin.slice(e, e + 3).map((v) => this.vertices[v]);
      const size = (a.size + b.size + c.size) / 3;
      count += Math.hypot(...areaNormal(a.point, b.point, c.point)) / (Math.sqrt(3) * size * size);
    }
    return count;
  }

  splitLongEdges(): number {
    const { vertices, edges } = this;
    return edges.countEdges((e) => {
      const [a, b] = [vertices[edges.origin[e]], vertices[edges.end(e)]];
      const foot = stretch(a, b) > LONG && this.phi.project(between(a.point, b.point, 0.5));
      if (!foot || dot(foot.normal, a.normal) <= 0) return false;
      vertices.push({ point: foot.point, normal: foot.normal, size: (a.size + b.size) / 2 });
      edges.split(e);
      return true;
    });
  }

  collapseShortEdges(): number {
    const { vertices, edges } = this;
    const collapse = (e: number): boolean => {
      const [from, to] = [edges.origin[e], edges.end(e)];
      const ring = edges.ring(from);
      if (ring.some((v) => stretch(vertices[to], vertices[v]) > LONG)) return false;
      const after = this.worst(vertices[to], ring, to);
      if ((after < FAIR && after < this.worst(vertices[from], ring)) || !edges.canCollapse(e)) return false;
      edges.collapse(e);
      return true;
    };
    return edges.countEdges(
      (e) =>
        stretch(vertices[edges.origin[e]], vertices[edges.end(e)]) < SHORT && (collapse(e) || collapse(edges.twin[e])),
    );
  }

  /** Flips the edges for which that raises the quality or, if `regular`, brings their vertices nearer to six neighbours. */
  flipEdges(regular: boolean): void {
    const { vertices, edges } = this;
    const valence = new Int32Array(vertices.length);
    for (const v of edges.origin) if (v >= 0) valence[v]++;
    edges.countEdges((e) => {
      const [a, b, c, d] = edges.diamond(e);
      const before = Math.min(
        quality(vertices[a], vertices[b], vertices[c]),
        quality(vertices[b], vertices[a], vertices[d]),
      );
      // Half of the fall in the sum of (valence - 6)².
      const gain = regular ? valence[a] + valence[b] - valence[c] - valence[d] - 2 : 0;
      if (gain < 0 && before > FAIR) return false;
      const after = Math.min(
        quality(vertices[d], vertices[c], vertices[a]),
        quality(vertices[c], vertices[d], vertices[b]),
      );
      if (!(after > before || (gain > 0 && after > FAIR)) || !edges.canFlip(e)) return false;
      edges.flip(e);
      for (const v of [a, b]) valence[v]--;
      for (const v of [c, d]) valence[v]++;
      return true;
    });
  }

  /** Moves each vertex along the surface towards the middle of its neighbours, if the quality stays above `least` or rises. */
  smooth(least: number): void {
    const { vertices, edges } = this;
    for (const v of this.living) {
      const [vertex, ring] = [vertices[v], edges.ring(v)];
      let [middle, total] = [vertex.point, 0];
      for (const w of ring) {
        const weight = 1 / (vertex.size + vertices[w].size);
        total += weight;
        middle = between(middle, vertices[w].point, weight / total);
      }
      const height = dot(middle, vertex.normal) - dot(vertex.point, vertex.normal);
      const foot = this.phi.project(middle.map((c, i) => c - height * vertex.normal[i]));
      if (!foot) continue;
      const moved = { point: foot.point, normal: foot.normal, size: vertex.size };
      const after = this.worst(moved, ring);
      if (after > least || after > this.worst(vertex, ring)) vertices[v] = moved;
    }
  }

  requireGoodAngles(): void {
    for (const v of this.living) {
      const vertex = this.vertices[v];
      if (this.worst(vertex, this.edges.ring(v)) < ACCEPTABLE) refuseSize(this.size, vertex.point);
    }
  }
}

/** The extracted surface with triangles of good shape and size, and the same topology. Some points are left unused. */
export function remesh(
  extraction: Extraction,
  phi: LevelFunction,
  size: SizeFunction,
): { points: Triple[]; cells: number[] } {
  const remesher = new Remesher(extraction, phi, size);
  const label = "meshing the surface";
  for (let round = 0, settled = 0; round < MOST_ROUNDS && settled < SETTLED_ROUNDS; round++) {
    remesher.measure();
    const expected = Math.round(remesher.expectedVertices());
    const what = `a surface mesh of about ${expected.toLocaleString("en")} vertices`;
    requireMemory(BYTES_PER_VERTEX * expected, what, "choose a larger size, and refine the result");
    // The slivers of the extraction go first: splitting them would fold the mesh.
    const changes = (round < 2 ? 0 : remesher.splitLongEdges()) + remesher.collapseShortEdges();
    remesher.flipEdges(true);
    remesher.smooth(FAIR);
    if (round >= 2 && changes < 0.1 * remesher.living.length) settled++;
    reportProgress(label, (settled + round / (round + 1)) / (SETTLED_ROUNDS + 2));
  }
  for (let round = 0; round < POLISHING_ROUNDS; round++) {
    remesher.flipEdges(false);
    remesher.smooth(1);
  }
  reportProgress(label, 1);
  remesher.requireGoodAngles();
  return { points: remesher.vertices.map(({ point }) => point), cells: remesher.edges.origin.filter((v) => v >= 0) };
}
