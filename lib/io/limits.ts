import { requirePositive } from "../numeric/checks";

/** Bounds on what a file may make a reader do. Each can be raised. */
export interface Limits {
  /** The size of the file in bytes; by default 2,000,000,000. */
  maxBytes: number;
  /** The number of nodes, or of cells, that it may declare; by default 100,000,000. */
  maxCount: number;
  /**
   * The bytes of all compressed or sparse arrays together once they are expanded. By default 200 times the size of the
   * file, but at least 64,000,000 and at most 4,000,000,000.
   */
  maxExpandedBytes: number;
}

/** The most elements of XML that may lie one inside another. Real files have six. */
export const MAX_NESTING = 64;

/** The most arrays, groups or sections of a file, and the most characters of a name, a word or a line of a header. */
export const MAX_NAMES = 100_000;
export const MAX_TEXT = 65_536;

export const LIMIT_NAMES = ["maxBytes", "maxCount", "maxExpandedBytes"] as const;

const grouped = (count: number): string => count.toLocaleString("en-US");

/** Refuses a file that is too large, before it is read. */
export function requireFileSize(bytes: number, { maxBytes = 2e9 }: Partial<Limits> = {}): void {
  requirePositive("maxBytes", maxBytes);
  if (bytes <= maxBytes) return;
  throw new RangeError(`it has ${grouped(bytes)} bytes, and the limit is ${grouped(maxBytes)}; raise maxBytes`);
}

/** Holds one reading of a file to its limits. A reader asks here before it allocates. */
export class Budget {
  private readonly maxCount: number;
  private readonly maxExpandedBytes: number;
  private expanded: number = 0;

  constructor(fileBytes: number, limits: Partial<Limits> = {}) {
    requireFileSize(fileBytes, limits);
    this.maxCount = limits.maxCount ?? 1e8;
    this.maxExpandedBytes = limits.maxExpandedBytes ?? Math.min(4e9, Math.max(64e6, 200 * fileBytes));
    requirePositive("maxCount", this.maxCount);
    requirePositive("maxExpandedBytes", this.maxExpandedBytes);
  }

  /** `count`, if it is a number of nodes or cells that a file may declare. `what` names them in the plural. */
  count(count: number, what: string): number {
    if (!(Number.isInteger(count) && count >= 0))
      throw new RangeError(`it declares ${count} ${what}, which is no count`);
    if (count <= this.maxCount) return count;
    throw new RangeError(
      `it declares ${grouped(count)} ${what}, and the limit is ${grouped(this.maxCount)}; if that is no damage, raise maxCount`,
    );
  }

  /** Accounts for `bytes` that the file does not hold one by one, because they are compressed or left out. */
  expand(bytes: number, what: string): void {
    this.expanded += bytes;
    if (this.expanded <= this.maxExpandedBytes) return;
    throw new RangeError(
      `with ${what} it would expand to ${grouped(this.expanded)} bytes, and the limit is ` +
        `${grouped(this.maxExpandedBytes)}; if that is no damage, raise maxExpandedBytes`,
    );
  }
}
