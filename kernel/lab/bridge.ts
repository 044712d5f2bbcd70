import { randomUUID } from "node:crypto";
import type { WebSocket } from "ws";
import { type Content, type Header, type Kernel, type Message, startKernel } from "../client/kernel";
import { isRecord } from "../notebook/ipynb";
import { KERNEL_NAME } from "../tslab/kernelspec";
import { type Fields, Refusal } from "./http";

/** The WebSocket close codes that we use. */
const [NORMAL_CLOSURE, UNSUPPORTED_DATA] = [1000, 1003];

/** A kernel as JupyterLab knows it: one id and its sockets, which outlive the kernel's processes. */
export class Bridge {
  readonly id = randomUUID();
  private readonly sockets = new Set<WebSocket>();
  private kernel: Kernel | undefined;
  /** Starts and stops happen one after the other. This is the last of them. */
  private lastChange: Promise<unknown> = Promise.resolve();
  /** Requests that came while there was no process. */
  private waiting: Message[] = [];
  /** The request of the cell that is running. */
  private running: Partial<Header> | undefined;
  private state = "starting";
  private lastActivity = new Date();

  /** `folder` gives the folder to start in, which can change between restarts. */
  constructor(private readonly folder: () => string) {}

  /** Whether it was shut down, or could not be started. */
  get isDead(): boolean {
    return this.state === "dead";
  }

  get model(): Fields {
    const { id, state, lastActivity, sockets } = this;
    return { id, name: KERNEL_NAME, execution_state: state, last_activity: lastActivity, connections: sockets.size };
  }

  /** Starts a process, in the place of the present one if there is one. */
  start(): Promise<void> {
    return this.inTurn(async () => {
      if (this.isDead) throw new Refusal(404, "The kernel was shut down.");
      this.state = "starting";
      await this.endProcess();
      try {
        this.adopt(await startKernel({ cwd: this.folder() }));
      } catch (error) {
        this.declareDead();
        throw error;
      }
    });
  }

  interrupt(): void {
    this.kernel?.interrupt();
  }

  shutDown(): Promise<void> {
    return this.inTurn(async () => {
      await this.endProcess();
      this.declareDead();
    });
  }

  /** Passes messages between a socket and the kernel, each as JSON with a `channel`. */
  connect(socket: WebSocket): void {
    this.sockets.add(socket);
    socket.on("close", () => this.sockets.delete(socket));
    socket.on("message", (data) => {
      const request = parseRequest(data.toString());
      if (!request) socket.close(UNSUPPORTED_DATA, "not a message for a kernel");
      else if (this.kernel) this.kernel.send(request);
      else this.waiting.push(request);
    });
  }

  private inTurn(change: () => Promise<void>): Promise<void> {
    const done = this.lastChange.then(change);
    this.lastChange = done.catch(() => {});
    return done;
  }

  private adopt(kernel: Kernel): void {
    this.kernel = kernel;
    this.state = "idle";
    this.running = undefined;
    kernel.on("message", (message) => this.relay(message));
    kernel.on("exit", (cause) => this.recover(cause));
    for (const request of this.waiting.splice(0)) kernel.send(request);
  }

  private async endProcess(): Promise<void> {
    const { kernel } = this;
    this.kernel = undefined;
    await kernel?.removeAllListeners().stop();
  }

  private relay(message: Message): void {
    const { header, parent_header, content } = message;
    this.lastActivity = new Date();
    if (header.msg_type === "execute_input") this.running = parent_header;
    if (header.msg_type === "status" && parent_header.msg_id === this.running?.msg_id) {
      if (content.execution_state === "idle") this.running = undefined;
    }
    this.state = this.running ? "busy" : "idle";
    this.broadcast(message);
  }

  /** Says why the kernel died, under the cell that was running, and starts another. */
  private recover(cause: string): void {
    this.kernel = undefined;
    console.error(`Restarting a kernel, because ${cause}`);
    if (this.running) {
      const traceback = [`KernelDied: ${cause}`, "A new kernel has no variables. Run the cells above this one again."];
      this.announce("error", { ename: "KernelDied", evalue: cause, traceback }, this.running);
    }
    this.announce("status", { execution_state: "restarting" });
    this.start().catch((error: Error) => console.error(`The kernel could not be restarted: ${error.message}`));
  }

  private declareDead(): void {
    this.state = "dead";
    this.announce("status", { execution_state: "dead" });
    for (const socket of this.sockets) socket.close(NORMAL_CLOSURE);
  }

  /** Speaks in the name of a kernel that cannot. */
  private announce(type: string, content: Content, parent: Partial<Header> = {}): void {
    const header = newHeader(type, this.id);
    this.broadcast({ channel: "iopub", header, parent_header: parent, metadata: {}, content });
  }

  private broadcast(message: Message): void {
    const text = JSON.stringify(message);
    for (const socket of this.sockets) socket.send(text);
  }
}

function newHeader(type: string, session: string): Header {
  return {
    msg_id: randomUUID(),
    msg_type: type,
    session,
    username: "",
    version: "5.3",
    date: new Date().toISOString(),
  };
}

function parseRequest(text: string): Message | undefined {
  try {
    const message = JSON.parse(text);
    return ["shell", "control", "stdin"].includes(message.channel) && isRecord(message.header) ? message : undefined;
  } catch {
    return undefined;
  }
}
