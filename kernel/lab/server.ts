import { createServer, type IncomingMessage, type ServerResponse, STATUS_CODES } from "node:http";
import type { Duplex } from "node:stream";
import { WebSocketServer } from "ws";
import { KERNEL_NAME, kernelResources } from "../tslab/kernelspec";
import { createApi } from "./api";
import { Contents } from "./contents";
import { Gate } from "./gate";
import { asRefusal, Refusal, readBody, sendFile, sendJson } from "./http";
import { Notary } from "./notary";
import { labPage, labPath, viewAt } from "./page";
import { LOOPBACK, listen } from "./ports";
import { clientPath, Root } from "./root";
import { Sessions } from "./sessions";
import { Settings } from "./settings";

export interface ServerOptions {
  /** The folder to serve. */
  folder: string;
  /** The folder that holds the front end. */
  bundle: string;
  /** The folder in which settings and trust are remembered. */
  state: string;
  /** By default, the first free one from 8888. */
  port?: number;
}

/** A Jupyter server that is running, ours or the user's. */
export interface RunningLab {
  /** Its address, which ends in a slash. */
  url: string;
  token: string;
  /** Settles if it ends by itself. */
  ended: Promise<void>;
  /** Ends it and its kernels. */
  stop(): Promise<void>;
}

/** No other origin may frame or embed what we send, or learn the private prefix from a link. */
const HEADERS = new Map([
  ["Cache-Control", "no-store"],
  ["Content-Security-Policy", "frame-ancestors 'self'"],
  ["Cross-Origin-Resource-Policy", "same-origin"],
  ["Referrer-Policy", "same-origin"],
  ["X-Content-Type-Options", "nosniff"],
]);

/** Serves JupyterLab's front end, a folder and our kernel to one user on this machine. */
export async function startServer(options: ServerOptions): Promise<RunningLab> {
  const [root, bundle] = [new Root(options.folder), new Root(options.bundle)];
  const notary = new Notary(options.state);
  const contents = new Contents(root, notary);
  const sessions = new Sessions(contents);
  const api = createApi(contents, sessions, new Settings(options.bundle, options.state));
  const resources = new Map(Object.entries(kernelResources()).map(([name, file]) => [`${KERNEL_NAME}/${name}`, file]));

  const server = createServer();
  const port = await listen(server, options.port);
  // The same folder and port get the same prefix again, so that a tab that was left open can still save its work.
  const gate = new Gate(port, notary.sign(`${port} ${root.folder}`).slice(0, 24));

  async function respond(request: IncomingMessage, response: ServerResponse): Promise<void> {
    const { route, query } = gate.admit(request);
    const [, area, rest] = /^((?:lab\/)?api|[^/]*)(?:\/|$)(.*)/s.exec(route) as RegExpExecArray;
    if (area === "api" || area === "lab/api") {
      const [status, value] = await api(request.method ?? "", rest, await readBody(request), query);
      return sendJson(response, status, value);
    }
    if (request.method !== "GET" && request.method !== "HEAD") throw new Refusal(405, "That can only be read.");
    if (area === "files") return sendFile(response, root.resolve(clientPath(rest)), "foreign");
    if (area === "static") return sendFile(response, bundle.resolve(clientPath(rest)), "ours");
    const resource = area === "kernelspecs" && resources.get(rest);
    if (resource) return sendFile(response, resource, "ours");

    const view = viewAt(route);
    if (!view) throw new Refusal(404, "There is no such page.");
    if (area !== "" && request.url?.startsWith(gate.baseUrl) && !query.has("token")) {
      response.writeHead(200, { "Content-Type": "text/html" }).end(labPage(gate.baseUrl, view));
    } else {
      // Trades the token for the cookie, which also takes it out of the address bar.
      response.writeHead(302, { "Set-Cookie": gate.cookie, Location: gate.baseUrl + labPath(view.treePath) }).end();
    }
  }

  server.on("request", (request, response) => {
    respond(request, response.setHeaders(HEADERS)).catch((error: unknown) => {
      const { status, message } = asRefusal(error);
      if (response.headersSent) response.destroy();
      else sendJson(response, status, { message });
    });
  });

  // When its binary protocol is declined, JupyterLab falls back on JSON.
  const sockets = new WebSocketServer({ noServer: true, handleProtocols: () => false });
  server.on("upgrade", (request: IncomingMessage, stream: Duplex, head: Buffer) => {
    stream.on("error", () => stream.destroy());
    try {
      const { route } = gate.admit(request);
      // JupyterLab subscribes to the server's events, of which we have none.
      const id = /^api\/kernels\/([^/]+)\/channels$/.exec(route)?.[1] ?? "";
      const kernel = route === "api/events/subscribe" ? undefined : sessions.kernel(id);
      sockets.handleUpgrade(request, stream, head, (socket) => {
        socket.on("error", () => socket.terminate());
        kernel?.connect(socket);
      });
    } catch (error) {
      const { status } = asRefusal(error);
      stream.end(`HTTP/1.1 ${status} ${STATUS_CODES[status]}\r\nConnection: close\r\n\r\n`, () => stream.destroy());
    }
  });

  return {
    url: `http://${LOOPBACK}:${port}/`,
    token: gate.token,
    ended: new Promise((resolve) => server.on("close", resolve)),
    async stop(): Promise<void> {
      server.close().closeAllConnections();
      await sessions.closeAll();
      for (const socket of sockets.clients) socket.terminate();
      contents.uploads.abandonAll();
    },
  };
}
