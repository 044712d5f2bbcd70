// In version 4.1 a group is a set of entities, so the cells of one entity must all be in the same groups.
import { CELL_TYPES, type CellGroup, type MeshContents } from "../../contents";
import { type Entity, keyOf, type Native } from "./model";

/** The largest tag that Gmsh takes for a group or an entity. */
const MAX_TAG = 2 ** 31 - 1;

/** Hands out the numbers of one kind of thing, each once in each dimension. */
class Numbering {
  private readonly taken: Set<number> = new Set();
  private readonly next: number[] = [1, 1, 1, 1];

  /** `tag`, if it is valid and was free. */
  claim(dim: number, tag: number = 0): number | undefined {
    if (!(Number.isInteger(tag) && tag > 0 && tag <= MAX_TAG) || this.taken.has(keyOf(dim, tag))) return undefined;
    this.taken.add(keyOf(dim, tag));
    return tag;
  }

  fresh(dim: number): number {
    while (!this.claim(dim, this.next[dim])) this.next[dim]++;
    return this.next[dim];
  }
}

/** The number of each group: its own, or the one that its name spells, where Gmsh allows that. */
export function groupTags(groups: readonly CellGroup[]): number[] {
  const numbering = new Numbering();
  const wanted = groups.map(({ dim, tag, name }) => numbering.claim(dim, tag ?? Number(name)));
  return wanted.map((tag, k) => tag ?? numbering.fresh(groups[k].dim));
}

/** The cells of one entity of the input that are in the same groups: those of `parent`, and `physical`. */
interface Piece {
  readonly dim: number;
  readonly entity: number;
  readonly parent?: Piece;
  readonly physical?: number;
}

/** The pieces, and the piece of each cell. Each group in turn splits the pieces that it meets. */
function piecesOf({ types, groups }: MeshContents, tags: readonly number[], native?: Native): [Piece[], Int32Array] {
  const pieces: Piece[] = [];
  const numberOf = (known: Map<number, number>, key: number, make: () => Piece): number => {
    if (!known.has(key)) known.set(key, pieces.push(make()) - 1);
    return known.get(key) as number;
  };
  const wholes = new Map<number, number>();
  const pieceOf = new Int32Array(types.length).map((_, cell) => {
    const [dim, entity] = [CELL_TYPES[types[cell]].dim, native?.cellEntities[cell] ?? 0];
    return numberOf(wholes, keyOf(dim, entity), () => ({ dim, entity }));
  });
  groups.forEach(({ cells }, k) => {
    const [inside, before] = [new Map<number, number>(), pieces.length];
    for (const cell of cells) {
      if (pieceOf[cell] >= before) continue;
      const parent = pieces[pieceOf[cell]];
      pieceOf[cell] = numberOf(inside, pieceOf[cell], () => ({ ...parent, parent, physical: tags[k] }));
    }
  });
  return [pieces, pieceOf];
}

function physicalsOf(piece: Piece, original?: Entity): number[] {
  const physicals: number[] = [];
  const reversed = new Set(original?.physicals.filter((tag) => tag < 0));
  for (let at: Piece | undefined = piece; at?.physical; at = at.parent) {
    physicals.push(reversed.has(-at.physical) ? -at.physical : at.physical);
  }
  return physicals.reverse();
}

/** The box round the cells of each piece that has any, in the order of their first cells. */
function boxesOf({ points, offsets, nodes }: MeshContents, pieceOf: Int32Array): Map<number, number[]> {
  const boxes = new Map<number, number[]>();
  pieceOf.forEach((piece, cell) => {
    const box = boxes.get(piece) ?? [Infinity, Infinity, Infinity, -Infinity, -Infinity, -Infinity];
    boxes.set(piece, box);
    for (let p = offsets[cell]; p < offsets[cell + 1]; p++) {
      for (let i = 0; i < 3; i++) {
        box[i] = Math.min(box[i], points[3 * nodes[p] + i]);
        box[3 + i] = Math.max(box[3 + i], points[3 * nodes[p] + i]);
      }
    }
  });
  return boxes;
}

/** The entities to write, by their keys, and the tag of each cell's. Those of a Gmsh file stay, and keep their tags. */
export function entitiesOf(
  contents: MeshContents,
  tags: readonly number[],
  native?: Native,
): [Map<number, Entity>, Int32Array] {
  const [entities, numbering] = [new Map(native?.entities), new Numbering()];
  const [pieces, pieceOf] = piecesOf(contents, tags, native);
  const boxes = boxesOf(contents, pieceOf);
  const entityOf = new Int32Array(pieces.length);
  for (const k of boxes.keys()) entityOf[k] = numbering.claim(pieces[k].dim, pieces[k].entity) ?? 0;
  // Version 2 does not describe its entities, and a link may join some that have no cells.
  for (const { dim, tag, master } of native?.periodic ?? []) {
    for (const one of [tag, master].filter((other) => !entities.has(keyOf(dim, other)))) {
      entities.set(keyOf(dim, one), {
        dim,
        tag: one,
        box: Array(dim === 0 ? 3 : 6).fill(0),
        physicals: [],
        bounds: [],
      });
    }
  }
  for (const { dim, tag } of entities.values()) numbering.claim(dim, tag);
  for (const [k, box] of boxes) {
    const { dim } = pieces[k];
    const tag = entityOf[k] || numbering.fresh(dim);
    const original = native?.entities.get(keyOf(dim, tag));
    const physicals = physicalsOf(pieces[k], original);
    // meshio refuses a file in which only some cells have a group. The group 0 is none.
    if (physicals.length === 0 && tags.length > 0) physicals.push(0);
    entities.set(keyOf(dim, tag), {
      dim,
      tag,
      box: box.slice(0, dim === 0 ? 3 : 6),
      bounds: [],
      ...original,
      physicals,
    });
    entityOf[k] = tag;
  }
  return [entities, pieceOf.map((piece) => entityOf[piece])];
}
