import { availableParallelism, totalmem } from "node:os";

/** How much a pool may run at once. */
export interface PoolLimits<T> {
  /** The most items; by default one a core. */
  jobs?: number;
  /** The memory that an item needs, in GB; by default none. */
  gigabytesOf?(item: T): number;
  /** The memory that they share, in GB; by default what the machine has to spare. */
  gigabytes?: number;
}

/** Only Linux counts its file cache as available, so elsewhere a share of the whole is the better guess. */
function spareGigabytes(): number {
  return (process.platform === "linux" ? 0.9 * process.availableMemory() : 0.7 * totalmem()) / 2 ** 30;
}

/**
 * Does `work` on every item. Whenever there is room it starts the first waiting item that fits; one that is too large
 * for the memory runs alone. After an error nothing more is started.
 */
export async function runPool<T>(
  items: readonly T[],
  work: (item: T) => Promise<void>,
  limits: PoolLimits<T> = {},
): Promise<void> {
  const { jobs = availableParallelism(), gigabytesOf = () => 0, gigabytes = spareGigabytes() } = limits;
  const waiting = [...items];
  const running = new Map<Promise<unknown>, number>();
  while (waiting.length > 0 || running.size > 0) {
    const free = [...running.values()].reduce((left, taken) => left - taken, gigabytes);
    const fits = (item: T): boolean => running.size === 0 || gigabytesOf(item) <= free;
    const next = running.size < jobs ? waiting.findIndex(fits) : -1;
    if (next < 0) {
      await Promise.race(running.keys());
    } else {
      const [item] = waiting.splice(next, 1);
      const job: Promise<unknown> = work(item).then(() => running.delete(job));
      running.set(job, gigabytesOf(item));
    }
  }
}
