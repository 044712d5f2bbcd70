import { type ChildProcess, spawn } from "node:child_process";
import { randomBytes, randomUUID } from "node:crypto";
import { EventEmitter, once } from "node:events";
import { mkdtempSync, rmSync, statSync, writeFileSync } from "node:fs";
import { type AddressInfo, createServer } from "node:net";
import { tmpdir } from "node:os";
import { join } from "node:path";
import { setTimeout as sleep } from "node:timers/promises";
import { Dealer, Subscriber } from "zeromq";
import { kernelSpec } from "../tslab/kernelspec";
import { type Channel, type Content, decodeMessage, encodeMessage, type Message } from "./messages";

export type { Channel, Content, Header, Message } from "./messages";

/** How to start a kernel. */
export interface KernelOptions {
  /** The folder in which its cells run. */
  cwd: string;
  /** Its command line, with `{connection_file}` in it; our own kernel by default. */
  argv?: readonly string[];
  /** Added to the environment of this process. */
  env?: Record<string, string>;
}

/** The answer to a request. */
export interface Response {
  reply: Message;
  /** What the kernel published meanwhile, less its status. */
  outputs: Message[];
}

type Ports = Record<`${Channel | "hb"}_port`, number>;

const START_SECONDS = 120;
const LOG_CHARACTERS = 4000;

/** A running kernel. It emits `message` for everything that it sends, and `exit` once, with the cause in words. */
export class Kernel extends EventEmitter<{ message: [Message]; exit: [string] }> {
  private readonly session = randomUUID();
  private readonly dealers = new Map<Channel, Dealer>();
  private log = "";
  private ending: string | undefined;

  constructor(
    private readonly child: ChildProcess,
    private readonly key: string,
    ports: Ports,
  ) {
    super();
    this.setMaxListeners(0);
    // No limits on the queues: a burst of output or of requests is never dropped, and a send never waits.
    const unbounded = { linger: 0, receiveHighWaterMark: 0 };
    const iopub = new Subscriber(unbounded);
    iopub.subscribe();
    const sockets = new Map<Channel, Dealer | Subscriber>([["iopub", iopub]]);
    for (const channel of ["shell", "control", "stdin"] as const) {
      const dealer = new Dealer({ ...unbounded, sendTimeout: 0, sendHighWaterMark: 0, routingId: this.session });
      this.dealers.set(channel, dealer);
      sockets.set(channel, dealer);
    }
    for (const [channel, socket] of sockets) {
      socket.connect(`tcp://127.0.0.1:${ports[`${channel}_port`]}`);
      // A socket that is closed in the middle of a burst fails the read that was under way.
      this.listen(channel, socket).catch((error) => {
        if (!this.ending) throw error;
      });
    }

    child.stderr?.setEncoding("utf8").on("data", (text: string) => {
      this.log = (this.log + text).slice(-LOG_CHARACTERS);
    });
    const end = (cause: string): void => {
      if (this.ending) return;
      this.ending = [cause, this.log.trim()].filter(Boolean).join(":\n");
      for (const socket of sockets.values()) socket.close();
      child.stderr?.destroy();
      this.emit("exit", this.ending);
    };
    child.on("error", (error) => end(`the kernel could not run (${error.message})`));
    child.on("exit", (code, signal) => {
      const cause = signal ? `the kernel was ended by ${signal}` : `the kernel exited with code ${code}`;
      // Its last words arrive with `close`, which never comes while a process that it started holds the pipe.
      child.on("close", () => end(cause));
      setTimeout(end, 500, cause).unref();
    });
  }

  /** The id of the kernel's process. */
  get pid(): number | undefined {
    return this.child.pid;
  }

  /** Signs and sends a message on its channel. One for a kernel that has exited is dropped. */
  send(message: Message): void {
    if (this.ending) return;
    const dealer = this.dealers.get(message.channel);
    if (!dealer) throw new Error(`a kernel takes messages on shell, control and stdin, not on ${message.channel}`);
    // With unbounded queues a send fails only on a closed socket, which `exit` reports.
    dealer.send(encodeMessage(this.key, message)).catch(() => {});
  }

  /** Sends a request on the shell channel, and waits for its reply and its last output. Rejects if the kernel exits. */
  request(type: string, content: Content = {}): Promise<Response> {
    return new Promise((resolve, reject) => {
      if (this.ending) throw new Error(this.ending);
      const request = this.compose(type, content);
      const outputs: Message[] = [];
      let reply: Message | undefined;
      let idle = false;
      const onMessage = (message: Message): void => {
        if (message.parent_header.msg_id !== request.header.msg_id) return;
        if (message.channel === "shell") reply = message;
        else if (message.header.msg_type !== "status") outputs.push(message);
        else if (message.content.execution_state === "idle") idle = true;
        if (!reply || !idle) return;
        this.off("message", onMessage).off("exit", onExit);
        resolve({ reply, outputs });
      };
      const onExit = (cause: string): void => reject(new Error(cause));
      this.on("message", onMessage).once("exit", onExit);
      this.send(request);
    });
  }

  /** Stops the running cell. The variables stay. */
  interrupt(): void {
    this.child.kill("SIGINT");
  }

  /** Ends the kernel at once, even in the middle of a cell. */
  async stop(): Promise<void> {
    if (this.ending) return;
    const exited = once(this, "exit");
    this.child.kill("SIGKILL");
    await exited;
  }

  /** Waits until the kernel answers. A subscriber misses what is published before it has joined, so we ask until it hears. */
  async ready(): Promise<void> {
    const deadline = Date.now() + START_SECONDS * 1000;
    let heard = false;
    const onMessage = (message: Message): void => {
      heard ||= message.channel === "iopub";
    };
    this.on("message", onMessage);
    while (!heard) {
      if (this.ending) throw new Error(this.ending);
      if (Date.now() > deadline) throw new Error(`the kernel did not answer in ${START_SECONDS} s\n${this.log}`.trim());
      this.send(this.compose("kernel_info_request", {}));
      await sleep(100);
    }
    this.off("message", onMessage);
    await this.request("kernel_info_request");
  }

  private compose(type: string, content: Content): Message {
    const date = new Date().toISOString();
    const header = { msg_id: randomUUID(), msg_type: type, session: this.session, username: "", version: "5.3", date };
    return { channel: "shell", header, parent_header: {}, metadata: {}, content };
  }

  private async listen(channel: Channel, socket: Dealer | Subscriber): Promise<void> {
    for await (const frames of socket) {
      const message = decodeMessage(this.key, channel, frames);
      if (message) this.emit("message", message);
    }
  }
}

/** Ports that were free a moment ago. */
async function freePorts(): Promise<Ports> {
  const servers = Array.from({ length: 5 }, () => createServer().listen(0, "127.0.0.1"));
  await Promise.all(servers.map((server) => once(server, "listening")));
  const [shell_port, control_port, stdin_port, iopub_port, hb_port] = servers.map(
    (server) => (server.address() as AddressInfo).port,
  );
  await Promise.all(servers.map((server) => once(server.close(), "close")));
  return { shell_port, control_port, stdin_port, iopub_port, hb_port };
}

async function launch({ cwd, argv = kernelSpec().argv, env }: KernelOptions): Promise<Kernel> {
  const ports = await freePorts();
  const key = randomBytes(32).toString("hex");
  const folder = mkdtempSync(join(tmpdir(), "superconv-kernel-"));
  let kernel: Kernel | undefined;
  try {
    const file = join(folder, "connection.json");
    const connection = { ip: "127.0.0.1", transport: "tcp", signature_scheme: "hmac-sha256", key, ...ports };
    writeFileSync(file, JSON.stringify(connection), { mode: 0o600 });
    const [program, ...args] = argv.map((word) => word.replace("{connection_file}", () => file));
    const child = spawn(program, args, {
      cwd,
      env: { ...process.env, JPY_PARENT_PID: String(process.pid), ...env },
      stdio: ["ignore", "ignore", "pipe"],
      windowsHide: true,
    });
    kernel = new Kernel(child, key, ports);
    await kernel.ready();
    return kernel;
  } catch (error) {
    await kernel?.stop();
    throw error;
  } finally {
    rmSync(folder, { recursive: true, force: true });
  }
}

/** Starts a kernel and waits until it answers. If it dies instead, the error holds what it wrote to standard error. */
export async function startKernel(options: KernelOptions): Promise<Kernel> {
  if (!statSync(options.cwd, { throwIfNoEntry: false })?.isDirectory()) {
    throw new Error(`the kernel cannot start in ${options.cwd}: there is no such folder`);
  }
  for (let attempt = 1; ; attempt++) {
    try {
      return await launch(options);
    } catch (error) {
      // Another program can take a port between our choosing it and the kernel's binding it.
      if (attempt === 3 || !/Address already in use/.test((error as Error).message)) throw error;
    }
  }
}
