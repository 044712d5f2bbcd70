import { chmodSync, existsSync, mkdirSync, readFileSync, renameSync, rmSync, statSync } from "node:fs";
import path from "node:path";
import { writeAtomically } from "../notebook/files";
import { Refusal } from "./http";
import type { Root } from "./root";

export interface Checkpoint {
  id: string;
  last_modified: Date;
}

/** One copy of each file as it was last saved by hand, kept where Jupyter keeps it. Autosave leaves it alone. */
export class Checkpoints {
  constructor(private readonly root: Root) {}

  list(file: string): Checkpoint[] {
    const copy = this.copyOf(file);
    return existsSync(copy) ? [{ id: "checkpoint", last_modified: statSync(copy).mtime }] : [];
  }

  create(file: string): Checkpoint {
    const copy = this.copyOf(file);
    const original = this.root.resolve(file);
    mkdirSync(path.dirname(copy), { recursive: true });
    writeAtomically(copy, readFileSync(original));
    chmodSync(copy, statSync(original).mode | 0o200);
    return this.list(file)[0];
  }

  read(file: string): Buffer {
    return readFileSync(this.copyOf(file));
  }

  remove(file: string): void {
    rmSync(this.copyOf(file), { force: true });
  }

  /** Lets the checkpoint follow a file that is renamed. */
  move(from: string, to: string): void {
    const [source, target] = [this.copyOf(from), this.copyOf(to)];
    if (!existsSync(source)) return;
    mkdirSync(path.dirname(target), { recursive: true });
    renameSync(source, target);
  }

  private copyOf(file: string): string {
    const { dir, name, ext } = path.posix.parse(file);
    const relative = path.posix.join(dir, ".ipynb_checkpoints", `${name}-checkpoint${ext}`);
    const copy = this.root.resolve(relative);
    // A link that came with the folder must not turn a checkpoint into the loss of another file.
    if (copy !== this.root.entry(relative))
      throw new Refusal(403, `The checkpoint "${relative}" is a link. Remove it.`);
    return copy;
  }
}
