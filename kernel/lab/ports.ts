import { once } from "node:events";
import type { AddressInfo, Server } from "node:net";

export const LOOPBACK = "127.0.0.1";

/** Jupyter's usual port, and the last one to try after it. */
const [FIRST, LAST] = [8888, 8987];

/** Listens on the loopback address: at `port`, or else at the first free one from 8888. Returns the port. */
export async function listen(server: Server, port?: number): Promise<number> {
  for (let candidate = port ?? FIRST; ; candidate++) {
    try {
      await once(server.listen(candidate, LOOPBACK), "listening");
      return (server.address() as AddressInfo).port;
    } catch (error) {
      const { code } = error as NodeJS.ErrnoException;
      if (code !== "EADDRINUSE" && code !== "EACCES") throw error;
      if (port !== undefined || candidate === LAST) {
        const state = code === "EACCES" ? "is reserved" : "is in use";
        throw new Error(`port ${candidate} ${state}; choose another with --port`);
      }
    }
  }
}
