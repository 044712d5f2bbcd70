import { COARSER, formatBytes, MemoryLimitError } from "../memory";
import { BINARY } from "./binary";

/** WebAssembly addresses 4 GiB. */
export const HEAP_LIMIT = 2 ** 32;
const PAGE = 2 ** 16;
const ALIGNMENT = 64;

type KernelName =
  | "scratchSize"
  | "eliminate"
  | "clearFront"
  | "extendAdd"
  | "packFactor"
  | "packUpdate"
  | "solveForward"
  | "solveBackward"
  | "measureRows"
  | "seedAggregates"
  | "completeAggregates"
  | "smoothProlongation"
  | "countColumns"
  | "transposeRows"
  | "galerkinRows"
  | "listRows"
  | "lowerRows"
  | "mirrorRows"
  | "sweepForward"
  | "sweepBackward"
  | "transfer"
  | "advanceDirection"
  | "takeStep"
  | "transposedProduct"
  | "addComplexProduct"
  | "addBlockProducts";

/** The functions of assembly/. An array is passed as its address in bytes, and a truth value as 0 or 1. */
type Kernels = Record<KernelName, (...values: number[]) => number>;

interface Memory {
  buffer: ArrayBuffer;
  grow(pages: number): number;
}

// Neither the language's library nor Node's types declare this.
declare const WebAssembly: {
  Module: new (bytes: Uint8Array) => object;
  Memory: new (limits: { initial: number }) => Memory;
  Instance: new (module: object, imports: object) => { exports: Kernels };
};

let compiled: object | undefined;

/** Refuses a job whose heap would be too large. */
export function requireAddressable(bytes: number, what: string, remedy: string): void {
  if (bytes <= HEAP_LIMIT) return;
  throw new MemoryLimitError(
    `${what} needs about ${formatBytes(bytes)} of working memory, but WebAssembly can address ` +
      `${formatBytes(HEAP_LIMIT)}; ${remedy}`,
  );
}

/** A memory with the kernels that work in it. Growth invalidates views, so take them afresh after allocating. */
export class Heap {
  readonly kernels: Kernels;
  /** The whole memory. */
  doubles: Float64Array;
  ints: Int32Array;
  private readonly memory: Memory;
  /** The allocated ranges, by address. Address 0 stands for no array. */
  private readonly blocks = [{ address: 0, end: ALIGNMENT }];

  /** Pages that are never touched cost nothing, so `expectedBytes` may be generous. */
  constructor(expectedBytes: number) {
    compiled ??= new WebAssembly.Module(Uint8Array.from(atob(BINARY), (character) => character.charCodeAt(0)));
    this.memory = new WebAssembly.Memory({ initial: Math.ceil(Math.min(expectedBytes + 1, HEAP_LIMIT) / PAGE) });
    this.kernels = new WebAssembly.Instance(compiled, { env: { memory: this.memory } }).exports;
    this.doubles = new Float64Array(this.memory.buffer);
    this.ints = new Int32Array(this.memory.buffer);
  }

  /** Makes the addresses below `end` usable. */
  extendTo(end: number): void {
    const size = 8 * this.doubles.length;
    if (end <= size) return;
    requireAddressable(end, "the linear solver", COARSER);
    this.memory.grow(Math.ceil((Math.min(1.25 * end, HEAP_LIMIT) - size) / PAGE));
    // The view that tells the size comes last, so that a heap interrupted here is mended by the next call.
    this.ints = new Int32Array(this.memory.buffer);
    this.doubles = new Float64Array(this.memory.buffer);
  }

  /** The address of the lowest free range of this size. It holds whatever was there before. */
  allocate(bytes: number): number {
    const { blocks } = this;
    const size = aligned(bytes);
    let k = 1;
    while (k < blocks.length && blocks[k].address - blocks[k - 1].end < size) k++;
    const address = blocks[k - 1].end;
    this.extendTo(address + size);
    blocks.splice(k, 0, { address, end: address + size });
    return address;
  }

  /** A new array of `count` integers, all `value`. */
  newInts(count: number, value: number): number {
    const address = this.allocate(4 * count);
    this.intsAt(address, count).fill(value);
    return address;
  }

  /** A new array with these integers. */
  copyInts(values: ArrayLike<number>): number {
    const address = this.allocate(4 * values.length);
    this.intsAt(address, values.length).set(values);
    return address;
  }

  /** A new array of `count` zeros in double precision, padded to an even count. */
  newDoubles(count: number): number {
    const address = this.allocate(8 * (count + 1));
    this.doublesAt(address, count + 1).fill(0);
    return address;
  }

  /**
   * Cuts or extends an array to `bytes`, keeping its first `kept` bytes. Returns its address, the lowest that has room.
   */
  reallocate(address: number, bytes: number, kept: number): number {
    this.free(address);
    const moved = this.allocate(bytes);
    if (moved !== address) this.ints.copyWithin(moved / 4, address / 4, (address + kept) / 4);
    return moved;
  }

  free(...addresses: number[]): void {
    for (const address of addresses) {
      this.blocks.splice(
        this.blocks.findIndex((block) => block.address === address),
        1,
      );
    }
  }

  intsAt(address: number, count: number): Int32Array {
    return new Int32Array(this.memory.buffer, address, count);
  }

  floatsAt(address: number, count: number): Float32Array {
    return new Float32Array(this.memory.buffer, address, count);
  }

  doublesAt(address: number, count: number): Float64Array {
    return new Float64Array(this.memory.buffer, address, count);
  }
}

function aligned(bytes: number): number {
  return ALIGNMENT * (Math.floor(bytes / ALIGNMENT) + 1);
}
