/** Hears that the work named `label` has reached `fraction`, from 0 to 1. A fraction of 1 ends it. */
export type ProgressListener = (label: string, fraction: number) => void;

let listener: ProgressListener | undefined;

/** Sends the progress of long work to `next`, and returns the listener that it replaces. */
export function setProgressListener(next: ProgressListener | undefined): ProgressListener | undefined {
  const previous = listener;
  listener = next;
  return previous;
}

/**
 * Reports long work, every few milliseconds at most. Nothing is remembered between calls, because an interrupt stops
 * a cell without running its `finally` blocks: a listener must expect work that never reaches 1.
 */
export function reportProgress(label: string, fraction: number): void {
  listener?.(label, fraction);
}
