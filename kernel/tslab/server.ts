// tslab's Jupyter server, with its handling of execution replaced so that failures are Jupyter errors.
import { writeSync } from "node:fs";
import { setTimeout as sleep } from "node:timers/promises";
import type { Router } from "zeromq";
import type { CellExecutor } from "./executor";
import { LANGUAGE_INFO } from "./kernelspec";
import { fromTslab, replaceExports } from "./modules";
import { beginCell } from "./positions";

type Jupyter = typeof import("tslab/dist/jupyter");
type Request = Parameters<InstanceType<Jupyter["ZmqServer"]>["handleExecute"]>[1];

/** The private part of tslab's handler that sends `console` and displays to a cell, and runs it. */
interface HandlerInternals {
  handleExecuteImpl(
    request: object,
    writeStream: (name: string, text: string) => void,
    writeDisplay: (content: object, update: boolean) => void,
  ): Promise<unknown>;
}

class UnhandledRequest {
  constructor(readonly request: Request) {}
}

/** How long a failed cell holds back its reply, for the rest of a "Run All" to arrive and be aborted. */
const ABORT_MILLISECONDS = 200;

/** tslab does not await its sends, so zeromq refuses the 513th of a burst. Immediate, unbounded sends need no waiting. */
function sendWithoutWaiting(): void {
  const immediate = { sendTimeout: 0, sendHighWaterMark: 0 };
  replaceExports<typeof import("zeromq")>("zeromq", ({ Publisher, Router }) => ({
    Publisher: Publisher.bind(null, immediate),
    Router: Router.bind(null, immediate),
  }));
}

/** Answers Jupyter on the ports that `connectionFile` names, until it asks for a shutdown. */
export async function serve(executor: CellExecutor, connectionFile: string): Promise<void> {
  sendWithoutWaiting();
  const { JupyterHandlerImpl, ZmqServer }: Jupyter = fromTslab("./jupyter");
  const handler = new JupyterHandlerImpl(executor, false);
  const server = new ZmqServer(handler, connectionFile);

  const send = (socket: object, request: Request, type: string, content: object, metadata: object = {}): void => {
    const message = Object.assign(request.createReply(), { content, metadata });
    message.header.msg_type = type;
    message.signAndSend(server.connInfo.key, socket);
  };

  let count = 0;
  let received = 0;
  let abortedUpTo = 0;
  const execute = async (request: Request, turn: number): Promise<object> => {
    if (turn <= abortedUpTo) return { status: "aborted" };
    const publish = (type: string, content: object): void => send(server.iopub, request, type, content);
    const { code, silent, stop_on_error } = request.content as { code: string; [option: string]: unknown };
    if (!silent) publish("execute_input", { code, execution_count: ++count });
    beginCell(count, code);
    await (handler as unknown as HandlerInternals)
      .handleExecuteImpl(
        request.content,
        (name, text) => publish("stream", { name, text }),
        (content, update) => publish(update ? "update_display_data" : "display_data", content),
      )
      .catch(() => {}); // It throws to say that the cell failed, and the executor knows why.
    const { failure } = executor;
    if (!failure) return { status: "ok", execution_count: count, payload: [], user_expressions: {} };
    publish("error", failure);
    if (stop_on_error !== false) {
      await sleep(ABORT_MILLISECONDS);
      abortedUpTo = received;
    }
    return { status: "error", execution_count: count, ...failure };
  };

  // tslab says "busy" when a request arrives, so a "Run All" would read as idle from the end of its first cell.
  const publishStatus = server.publishStatus.bind(server);
  server.publishStatus = (state: string, request: Request): void => {
    // This is tslab's first use of a verified message, and so the place to take one that it has no handler for.
    if (request.header.msg_type === "history_request") throw new UnhandledRequest(request);
    if (request.header.msg_type !== "execute_request") publishStatus(state, request);
  };
  let queue: Promise<unknown> = Promise.resolve();
  server.handleExecute = async (socket: Router, request: Request): Promise<void> => {
    const turn = ++received;
    const done = queue.then(async () => {
      publishStatus("busy", request);
      try {
        const content = await execute(request, turn);
        send(socket, request, "execute_reply", content, { peak_mb: process.resourceUsage().maxRSS / 1024 });
      } finally {
        publishStatus("idle", request);
      }
    });
    queue = done.catch(() => {});
    await done;
  };
  server.handleKernelInfo = (socket: Router, request: Request): void => {
    const content = { status: "ok", ...handler.handleKernel(), language_info: LANGUAGE_INFO, help_links: [] };
    send(socket, request, "kernel_info_reply", content);
  };
  server.handleCommInfoRequest = (socket: Router, request: Request): void => {
    send(socket, request, "comm_info_reply", { status: "ok", comms: {} });
  };
  server.handleShutdown = (socket: Router, request: Request): void => {
    send(socket, request, "shutdown_reply", { status: "ok", restart: false, ...request.content });
    // A timer that a cell left behind would keep the process alive.
    setTimeout(() => process.exit(0), 100);
  };

  // tslab's error for a wrong signature holds the right one, so it must reach neither a notebook nor a log.
  const handleMessage = server.handleShellMessage.bind(server);
  server.handleShellMessage = (socket, ...frames) =>
    handleMessage(socket, ...frames).catch((error: Error | UnhandledRequest) => {
      if (error instanceof UnhandledRequest) {
        publishStatus("busy", error.request);
        send(socket, error.request, "history_reply", { status: "ok", history: [] });
        publishStatus("idle", error.request);
        return;
      }
      const { message } = error;
      writeSync(2, `ignored a message: ${message.startsWith("invalid hmac") ? "wrong signature" : message}\n`);
    });
  await server.init();
}
