/** Requests below this many bytes are granted without asking the system, which takes longer than they do. */
const SMALL_REQUEST = 2 ** 24;

/** The assumed limit where the host does not tell, as in most browsers. */
const DEFAULT_LIMIT = 4 * 2 ** 30;

/** What Node and browsers say about memory, where they do. */
interface Host {
  process?: {
    availableMemory?(): number;
    getBuiltinModule?(name: "node:os"): { totalmem(): number };
    platform?: string;
  };
  navigator?: { deviceMemory?: number };
}

/** The remedy for a linear system that is too large. */
export const COARSER = "use a coarser mesh or a lower degree";

let chosenLimit: number | undefined;

/**
 * Sets how many bytes one job may take, in place of what the system reports; `undefined` asks the system again.
 * Returns the setting that it replaces.
 */
export function setMemoryLimit(bytes: number | undefined): number | undefined {
  if (bytes !== undefined && !(bytes > 0)) throw new RangeError(`the memory limit must be above 0 bytes, not ${bytes}`);
  const previous = chosenLimit;
  chosenLimit = bytes;
  return previous;
}

/** The bytes that a job may still take. */
export function availableMemory(): number {
  if (chosenLimit !== undefined) return chosenLimit;
  const { process, navigator } = globalThis as Host;
  // macOS fills its memory with caches that it gives up on demand, and reports next to nothing as free.
  const total = process?.platform === "darwin" ? process.getBuiltinModule?.("node:os").totalmem() : undefined;
  return total || process?.availableMemory?.() || (navigator?.deviceMemory ?? 0) * 2 ** 30 || DEFAULT_LIMIT;
}

/** Whether a job that takes `bytes` more memory fits. */
export function fitsInMemory(bytes: number): boolean {
  return (chosenLimit === undefined && bytes < SMALL_REQUEST) || bytes <= availableMemory();
}

/** The refusal of a job that would not fit in memory. */
export class MemoryLimitError extends Error {
  override name = "MemoryLimitError";
}

/** Refuses a job that does not fit: "`what` needs about 12 GB of memory, but 7.5 GB is available; `remedy`". */
export function requireMemory(bytes: number, what: string, remedy: string): void {
  if (fitsInMemory(bytes)) return;
  throw new MemoryLimitError(
    `${what} needs about ${formatBytes(bytes)} of memory, but ${formatBytes(availableMemory())} is available; ${remedy}`,
  );
}

/** A size as error messages write it: `7.5 GB`. */
export function formatBytes(bytes: number): string {
  const units = ["bytes", "kB", "MB", "GB", "TB"];
  const power = Math.max(0, Math.min(units.length - 1, Math.floor(Math.log10(bytes) / 3)));
  return `${Number((bytes / 1000 ** power).toPrecision(3))} ${units[power]}`;
}
