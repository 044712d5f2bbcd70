import type { Tuples } from "./reference-cell";

/** Lists in one array: list i is `items` from `start[i]` up to `start[i + 1]`. */
export interface Adjacency {
  /** Where each list begins, and after the last the number of items. */
  readonly start: Int32Array;
  /** The lists, one after another. */
  readonly items: Int32Array;
}

/** Edges, each once. */
export interface Edges {
  /** The number of edges. */
  readonly count: number;
  /** The two vertices of each edge, the lower first. */
  readonly vertices: Int32Array;
  /** The edges of each cell, in the order of the reference cell. */
  readonly ofCell: Int32Array;
}

/** For each of `count` values, the rows of `table` (of `width` entries each) that hold it, in increasing order. */
export function invert(table: Int32Array, width: number, count: number): Adjacency {
  // Counted two places ahead, so that filling moves each start into its final place.
  const start = new Int32Array(count + 2);
  for (let p = 0; p < table.length; p++) start[table[p] + 2]++;
  for (let i = 2; i < start.length; i++) start[i] += start[i - 1];
  const items = new Int32Array(table.length);
  for (let row = 0, p = 0; p < table.length; row++) {
    for (const end = p + width; p < end; p++) items[start[table[p] + 1]++] = row;
  }
  return { start: start.subarray(0, count + 1), items };
}

/**
 * Finds the parts (edges or facets, of up to three vertices) that cells share. Part l of cell c has the index
 * c · parts.length + l; the result gives, for each, the lowest index of a part with the same vertices.
 */
function firstOccurrences(cells: Int32Array, perCell: number, vertexCount: number, parts: Tuples): Int32Array {
  const total = (cells.length / perCell) * parts.length;
  const [first, second, third] = [0, 1, 2].map((i) => Int32Array.from(parts, (part) => part[i] ?? part[0]));
  const triples = parts[0].length === 3;
  // The distinct parts whose lowest vertex is v form a chain that starts at head[v], and is told apart by the other two.
  const head = new Int32Array(vertexCount).fill(-1);
  const chain = new Int32Array(3 * total);
  const result = new Int32Array(total);
  const middles = new Int32Array(triples ? total : 0);
  for (let base = 0, index = 0, used = 0; base < cells.length; base += perCell) {
    for (let l = 0; l < first.length; l++, index++) {
      const a = cells[base + first[l]];
      const b = cells[base + second[l]];
      const c = cells[base + third[l]];
      const low = Math.min(a, b, c);
      const high = Math.max(a, b, c);
      if (triples) middles[index] = a + b + c - low - high;
      let link = head[low];
      while (link >= 0 && (chain[link + 1] !== high || (triples && middles[chain[link + 2]] !== middles[index]))) {
        link = chain[link];
      }
      if (link < 0) {
        link = used;
        used += 3;
        chain[link] = head[low];
        chain[link + 1] = high;
        chain[link + 2] = index;
        head[low] = link;
      }
      result[index] = chain[link + 2];
    }
  }
  return result;
}

/** Numbers the edges in the order in which the cells first reach them. */
export function numberEdges(cells: Int32Array, perCell: number, vertexCount: number, local: Tuples): Edges {
  const ofCell = local.length > 0 ? firstOccurrences(cells, perCell, vertexCount, local) : new Int32Array(0);
  let count = 0;
  for (let index = 0; index < ofCell.length; index++) if (ofCell[index] === index) count++;
  const vertices = new Int32Array(2 * count);
  for (let base = 0, index = 0, edge = 0; index < ofCell.length; base += perCell) {
    for (let l = 0; l < local.length; l++, index++) {
      if (ofCell[index] < index) {
        ofCell[index] = ofCell[ofCell[index]];
        continue;
      }
      const a = cells[base + local[l][0]];
      const b = cells[base + local[l][1]];
      vertices[2 * edge] = Math.min(a, b);
      vertices[2 * edge + 1] = Math.max(a, b);
      ofCell[index] = edge++;
    }
  }
  return { count, vertices, ofCell };
}

/** For each facet of each cell, the same facet as the neighbouring cell has it, or -1 on the boundary. */
export function pairFacets(cells: Int32Array, perCell: number, vertexCount: number, local: Tuples): Int32Array {
  const twins = firstOccurrences(cells, perCell, vertexCount, local);
  for (let facet = 0; facet < twins.length; facet++) {
    const other = twins[facet];
    if (other === facet) twins[facet] = -1;
    else if (twins[other] < 0) twins[other] = facet;
    else {
      const owners = [other, twins[other], facet].map((f) => Math.floor(f / local.length));
      const corners = local[facet % local.length].map((l) => cells[owners[2] * perCell + l]);
      throw new Error(
        `cells ${owners.join(", ")} share one facet (vertices ${corners.join(", ")}), which can have two cells at ` +
          "most; remove the repeated or overlapping cell",
      );
    }
  }
  return twins;
}

/** The numbers below `count` that pass `test`. */
export function indicesWhere(count: number, test: (index: number) => boolean): Int32Array {
  const found = new Int32Array(count);
  let size = 0;
  for (let index = 0; index < count; index++) if (test(index)) found[size++] = index;
  return size === count ? found : found.slice(0, size);
}
