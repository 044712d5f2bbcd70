import { randomUUID } from "node:crypto";
import path from "node:path";
import { isRecord } from "../notebook/ipynb";
import { KERNEL_NAME } from "../tslab/kernelspec";
import { Bridge } from "./bridge";
import type { Contents } from "./contents";
import { type Fields, Refusal, textField } from "./http";
import { clientPath } from "./root";

/** Ties a notebook or a console to a kernel. Several may share one. */
interface Session {
  id: string;
  path: string;
  name: string;
  type: string;
  kernel: Bridge;
}

/** The sessions and their kernels. One whose kernel is dead no longer exists. */
export class Sessions {
  private sessions: Session[] = [];

  constructor(private readonly contents: Contents) {}

  list(): Fields[] {
    return this.live().map(describe);
  }

  read(id: string): Fields {
    return describe(this.session(id));
  }

  /** The session of a path, which is started unless it has one. */
  async open(body: Fields): Promise<Fields> {
    const file = this.pathIn(body);
    const present = this.live().find((session) => session.path === file);
    if (present) return describe(present);

    const id = randomUUID();
    const labels = { name: textField(body, "name", ""), type: textField(body, "type", "notebook") };
    const shared = this.sharedKernel(body.kernel);
    const session: Session = { id, path: file, ...labels, kernel: shared ?? new Bridge(() => this.folderOf(session)) };
    this.sessions.push(session);
    if (!shared) await session.kernel.start();
    return describe(session);
  }

  /** Renames a session, or gives it another kernel. */
  async update(id: string, body: Fields): Promise<Fields> {
    const session = this.session(id);
    session.path = this.pathIn(body, session.path);
    session.name = textField(body, "name", session.name);
    session.type = textField(body, "type", session.type);
    if (body.kernel) {
      const [previous, shared] = [session.kernel, this.sharedKernel(body.kernel)];
      session.kernel = shared ?? new Bridge(() => this.folderOf(session));
      await Promise.all([this.release(previous), shared ?? session.kernel.start()]);
    }
    return describe(session);
  }

  async close(id: string): Promise<void> {
    const closed = this.session(id);
    this.sessions = this.sessions.filter((session) => session !== closed);
    await this.release(closed.kernel);
  }

  async closeAll(): Promise<void> {
    await Promise.all(this.kernels().map((kernel) => kernel.shutDown()));
  }

  kernels(): Bridge[] {
    return [...new Set(this.live().map((session) => session.kernel))];
  }

  kernel(id: string): Bridge {
    const kernel = this.kernels().find((candidate) => candidate.id === id);
    if (!kernel) throw new Refusal(404, "There is no such kernel.");
    return kernel;
  }

  private live(): Session[] {
    this.sessions = this.sessions.filter((session) => !session.kernel.isDead);
    return this.sessions;
  }

  private session(id: string): Session {
    const session = this.live().find((candidate) => candidate.id === id);
    if (!session) throw new Refusal(404, "There is no such session.");
    return session;
  }

  private pathIn(body: Fields, fallback?: string): string {
    const file = clientPath(textField(body, "path", fallback));
    this.contents.root.resolve(file);
    return file;
  }

  /** The running kernel that a request asks for, or nothing if it asks for a new one. */
  private sharedKernel(wish: unknown): Bridge | undefined {
    const { id, name } = isRecord(wish) ? wish : ({} as Fields);
    if (id) return this.kernel(String(id));
    if (name && name !== KERNEL_NAME)
      throw new Refusal(400, `The only kernel here is "${KERNEL_NAME}", not "${name}".`);
    return undefined;
  }

  /** A kernel starts beside its notebook, or in the root if that folder is gone. */
  private folderOf(session: Session): string {
    const folder = path.posix.dirname(`/${session.path}`);
    return this.contents.root.resolve(this.contents.find(folder)?.path ?? "");
  }

  private async release(kernel: Bridge): Promise<void> {
    if (!this.kernels().includes(kernel)) await kernel.shutDown();
  }
}

function describe(session: Session): Fields {
  return { ...session, kernel: session.kernel.model };
}
