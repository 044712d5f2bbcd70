// Local refinement of triangles. Every rule turns each triangle so that its base, the edge that is cut first, lies
// opposite its first vertex; chooses edges to cut; closes that set under "a cut triangle has a cut base"; and splits.
import { choose, requireKnownKeys } from "../numeric/checks";
import { childMesh } from "./children";
import { Mesh } from "./mesh";
import { cellsIn, type Selection } from "./region";

/** The settings of every rule of local refinement. */
export interface CutOptions {
  /**
   * The edges of a marked triangle that are cut: `one`, its longest or the one opposite its newest vertex, or `all`. By
   * default `one`, but `all` in `redGreenBlue`.
   */
  cut?: "one" | "all";
}

/** The settings of `bisect`. */
export interface BisectOptions extends CutOptions {
  /**
   * The newest vertex in a mesh that was not bisected before: the one opposite the `longest-edge` (the default), the
   * `lowest-vertex` by number, or the `first-vertex` that the cell lists.
   */
  start?: "longest-edge" | "lowest-vertex" | "first-vertex";
}

/** How good corner l of the triangle at `cells[p]` is as its first vertex. Of equal ones, the earliest wins. */
type Merit = (mesh: Mesh, p: number, l: number) => number;

const MERITS: Record<Required<BisectOptions>["start"], Merit> = {
  "longest-edge": (mesh, p, l) => mesh.distance(mesh.cells[p + ((l + 1) % 3)], mesh.cells[p + ((l + 2) % 3)]),
  "lowest-vertex": (mesh, p, l) => mesh.vertexCount - mesh.cells[p + l],
  "first-vertex": () => 1,
};

/** The same triangles, each turned so that its corner of greatest merit is first. */
function turned(mesh: Mesh, meritOf: Merit): Mesh {
  const cells = new Int32Array(mesh.cells.length);
  for (let p = 0; p < cells.length; p += 3) {
    let [apex, best] = [0, 0];
    for (let l = 0; l < 3; l++) {
      const merit = meritOf(mesh, p, l);
      if (merit > best * (1 + 1e-12)) [apex, best] = [l, merit];
    }
    for (let l = 0; l < 3; l++) cells[p + l] = mesh.cells[p + ((apex + l) % 3)];
  }
  return new Mesh({ points: mesh.points, cells, spaceDim: mesh.spaceDim });
}

/** The edges to split: the first `sides` of each marked triangle, and the base of every triangle with a split edge. */
function closure(mesh: Mesh, marked: Int32Array, sides: number): number[] {
  const { edges, twins } = mesh;
  const isSplit = new Uint8Array(edges.count);
  const split: number[] = [];
  for (const cell of marked) {
    for (let l = 0; l < sides; l++) {
      for (let facet = 3 * cell + l; facet >= 0 && !isSplit[edges.ofCell[facet]]; ) {
        isSplit[edges.ofCell[facet]] = 1;
        split.push(edges.ofCell[facet]);
        facet = 3 * mesh.facetCell(twins[facet]);
      }
    }
  }
  return split;
}

interface Rule extends CutOptions {
  /** Chooses the bases, unless the mesh has them already. */
  merit?: Merit;
  /** Whether a triangle with three cut edges gets four similar children, and is not bisected three times. */
  red?: boolean;
  /** Whether the next refinement is to go on from the newest vertices. */
  newestFirst?: boolean;
}

function refineBy(mesh: Mesh, marked: Selection | undefined, { merit, cut = "one", red, newestFirst }: Rule): Mesh {
  if (mesh.cell.shape !== "triangle") {
    throw new Error(
      `bisection needs triangles, not ${mesh.cell.shape} cells; rectangles are refined locally by tMesh(n).split(cells)`,
    );
  }
  const labelled = merit ? turned(mesh, merit) : mesh;
  const { edges } = labelled;
  const split = closure(labelled, cellsIn(mesh, marked), choose("choice of edges to cut", cut, { one: 1, all: 3 }));
  const midpoint = new Int32Array(edges.count).fill(-1);
  const ends = new Int32Array(2 * split.length);
  split.forEach((edge, k) => {
    midpoint[edge] = mesh.vertexCount + k;
    ends.set(edges.vertices.subarray(2 * edge, 2 * edge + 2), 2 * k);
  });

  const cells = new Int32Array(3 * (mesh.cellCount + 2 * split.length));
  let size = 0;
  /** Adds the triangle with the base from a to b, in two halves if that has the midpoint m. */
  const add = (apex: number, a: number, b: number, m: number = -1): void => {
    if (m >= 0) {
      add(m, apex, a);
      add(m, b, apex);
    } else {
      cells[size++] = apex;
      cells[size++] = a;
      cells[size++] = b;
    }
  };
  const first = new Int32Array(mesh.cellCount + 1);
  for (let p = 0; p < labelled.cells.length; p += 3) {
    const apex = labelled.cells[p];
    const a = labelled.cells[p + 1];
    const b = labelled.cells[p + 2];
    const m = midpoint[edges.ofCell[p]];
    const towardsB = midpoint[edges.ofCell[p + 1]];
    const towardsA = midpoint[edges.ofCell[p + 2]];
    if (m < 0) add(apex, a, b);
    else if (red && towardsA >= 0 && towardsB >= 0) {
      add(apex, towardsA, towardsB);
      add(towardsA, a, m);
      add(towardsB, m, b);
      add(m, towardsB, towardsA);
    } else {
      add(m, apex, a, towardsA);
      add(m, b, apex, towardsB);
    }
    first[p / 3 + 1] = size / 3;
  }
  const firstChild = (cell: number): number => first[cell];
  return childMesh(
    mesh,
    { means: [[ends, 2]], cells: cells.slice(0, size), firstChild, newestFirst },
    "bisection",
    "bisect",
  );
}

/**
 * Newest vertex bisection: halves the `marked` triangles (by default all), and as many others as keep the mesh
 * conforming. With `cut: "all"` both halves are halved again. The old vertices keep their numbers.
 *
 * @example bisect(lShapeMesh(4), "hypot(x, y) < 0.3")
 */
export function bisect(mesh: Mesh, marked?: Selection, options: BisectOptions = {}): Mesh {
  requireKnownKeys("option", options, ["cut", "start"]);
  const merit = choose("first labelling", options.start ?? "longest-edge", MERITS);
  return refineBy(mesh, marked, { cut: options.cut, merit: mesh.newestFirst ? undefined : merit, newestFirst: true });
}

/**
 * Longest-edge bisection: cuts the longest edge of the `marked` triangles (by default all), and then of every triangle
 * with a cut edge. Each is halved through its longest edge, and the halves through any other cut edge.
 */
export function bisectLongestEdges(mesh: Mesh, marked?: Selection, options: CutOptions = {}): Mesh {
  requireKnownKeys("option", options, ["cut"]);
  return refineBy(mesh, marked, { cut: options.cut, merit: MERITS["longest-edge"] });
}

/**
 * Red-green-blue refinement: cuts all edges of the `marked` triangles, and then the longest edge of every triangle with a
 * cut edge. Three cuts give four similar children (red); one or two are bisections, the longest first (green, blue).
 */
export function redGreenBlue(mesh: Mesh, marked?: Selection, options: CutOptions = {}): Mesh {
  requireKnownKeys("option", options, ["cut"]);
  return refineBy(mesh, marked, { cut: options.cut ?? "all", merit: MERITS["longest-edge"], red: true });
}
