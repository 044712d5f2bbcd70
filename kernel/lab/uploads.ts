import { randomUUID } from "node:crypto";
import { appendFileSync, renameSync, rmSync } from "node:fs";
import path from "node:path";
import { Refusal } from "./http";

/** The number of an upload's last chunk. The others count from 1. */
const LAST = -1;

/** Large files, which arrive in chunks. They gather in a hidden file, so that a broken upload replaces nothing. */
export class Uploads {
  private readonly pending = new Map<string, { part: string; next: number }>();

  /** Adds a chunk to the upload of `file`, and returns the file that holds the bytes so far. */
  add(file: string, chunk: unknown, bytes: Buffer): string {
    if (chunk === 1) {
      this.abandon(file);
      this.pending.set(file, { part: path.join(path.dirname(file), `.upload-${randomUUID()}`), next: 1 });
    }
    const upload = this.pending.get(file);
    try {
      if (!upload || (chunk !== upload.next && chunk !== LAST)) {
        throw new Refusal(400, `Chunk ${chunk} of the upload came out of order. Upload the file again.`);
      }
      appendFileSync(upload.part, bytes, { flush: chunk === LAST });
      upload.next++;
      if (chunk !== LAST) return upload.part;
      renameSync(upload.part, file);
      this.pending.delete(file);
      return file;
    } catch (error) {
      this.abandon(file);
      throw error;
    }
  }

  abandonAll(): void {
    for (const file of this.pending.keys()) this.abandon(file);
  }

  private abandon(file: string): void {
    const upload = this.pending.get(file);
    this.pending.delete(file);
    if (upload) rmSync(upload.part, { force: true });
  }
}
