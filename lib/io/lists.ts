import type { DataArray, MeshContents } from "./contents";

/** A list of numbers that grows outside the JavaScript heap, for formats that declare no counts. */
export class NumberList {
  length: number = 0;
  private values: Float64Array;

  /** @param expected The length to make room for at once. */
  constructor(expected: number = 0) {
    this.values = new Float64Array(Math.max(64, expected));
  }

  push(value: number): void {
    if (this.length === this.values.length) {
      const longer = new Float64Array(2 * this.length);
      longer.set(this.values);
      this.values = longer;
    }
    this.values[this.length++] = value;
  }

  /** The numbers so far, not copied. */
  get numbers(): Float64Array {
    return this.values.subarray(0, this.length);
  }
}

/** The cells of a file, without their data. */
export type Cells = Pick<MeshContents, "types" | "offsets" | "nodes">;

/** Node numbers as 32-bit integers. What is none becomes -1, and so is refused later, where wrapping round might not be. */
export function nodeNumbers(numbers: ArrayLike<number>): Int32Array {
  const nodes = new Int32Array(numbers.length);
  for (let p = 0; p < nodes.length; p++) nodes[p] = (numbers[p] | 0) === numbers[p] ? numbers[p] : -1;
  return nodes;
}

/** The tags 1, 2, 3, ... */
export function countFromOne(length: number): Float64Array {
  return new Float64Array(length).map((_, k) => k + 1);
}

/** Gathers cells one by one: `add` each node, then `end` the cell. */
export class CellList {
  private readonly types: NumberList = new NumberList();
  private readonly offsets: NumberList = new NumberList();
  private readonly nodes: NumberList = new NumberList();

  constructor() {
    this.offsets.push(0);
  }

  get count(): number {
    return this.types.length;
  }

  add(node: number): void {
    this.nodes.push(node);
  }

  end(type: number): void {
    this.types.push(type);
    this.offsets.push(this.nodes.length);
  }

  get cells(): Cells {
    const { types, offsets, nodes } = this;
    return {
      types: new Uint8Array(types.numbers),
      offsets: new Int32Array(offsets.numbers),
      nodes: nodeNumbers(nodes.numbers),
    };
  }
}

/** Cells of one type, `size` nodes to each. */
export function uniformCells(type: number, size: number, nodes: Int32Array): Cells {
  const offsets = new Int32Array(nodes.length / size + 1);
  for (let cell = 0; cell < offsets.length; cell++) offsets[cell] = size * cell;
  return { types: new Uint8Array(offsets.length - 1).fill(type), offsets, nodes };
}

/** An array of the columns `picks` of a table with `width` numbers to a row. */
export function pickColumns(name: string, table: Float64Array, width: number, picks: readonly number[]): DataArray {
  const components = picks.length;
  const values = new Float64Array((table.length / width) * components);
  for (let from = 0, to = 0; from < table.length; from += width) {
    for (let c = 0; c < components; c++) values[to++] = picks[c] < 0 ? 0 : table[from + picks[c]];
  }
  return { name, components, values };
}

/** Gathers a long text as UTF-8, in pieces that stay small. */
export class TextParts {
  private readonly done: Uint8Array[] = [];
  private pending: string = "";

  write(text: string): void {
    this.pending += text;
    if (this.pending.length > 0xffff) this.flush();
  }

  /** Adds bytes as they are. */
  writeBytes(bytes: Uint8Array): void {
    this.flush();
    this.done.push(bytes);
  }

  private flush(): void {
    if (this.pending !== "") this.done.push(new TextEncoder().encode(this.pending));
    this.pending = "";
  }

  get parts(): readonly Uint8Array[] {
    this.flush();
    return this.done;
  }
}
