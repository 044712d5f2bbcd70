// Jupyter's wire format: https://jupyter-client.readthedocs.io/en/latest/messaging.html#the-wire-protocol
import { createHmac, timingSafeEqual } from "node:crypto";

/** The sockets on which a kernel speaks. `iopub` carries outputs and status, from the kernel only. */
export type Channel = "shell" | "control" | "stdin" | "iopub";

/** A JSON object whose keys depend on the type of the message. */
export type Content = Record<string, unknown>;

/** Says what a message is, and who sent it. */
export interface Header {
  msg_id: string;
  msg_type: string;
  session: string;
  username: string;
  version: string;
  date: string;
}

/** A message to or from a kernel, in the shape that JupyterLab uses on its web socket. */
export interface Message {
  channel: Channel;
  header: Header;
  /** The header of the request that this answers; empty in a request. */
  parent_header: Partial<Header>;
  metadata: Content;
  content: Content;
}

const DELIMITER = Buffer.from("<IDS|MSG>");

function sign(key: string, parts: readonly Buffer[]): Buffer {
  const hmac = createHmac("sha256", key);
  for (const part of parts) hmac.update(part);
  return Buffer.from(hmac.digest("hex"));
}

/** The signed frames of `message`. */
export function encodeMessage(key: string, message: Message): Buffer[] {
  const { header, parent_header, metadata, content } = message;
  const parts = [header, parent_header, metadata, content].map((part) => Buffer.from(JSON.stringify(part ?? {})));
  return [DELIMITER, sign(key, parts), ...parts];
}

/** The message in `frames`, or undefined if it is cut short or was not signed with `key`. */
export function decodeMessage(key: string, channel: Channel, frames: readonly Buffer[]): Message | undefined {
  const start = frames.findIndex((frame) => frame.equals(DELIMITER));
  const [signature, ...parts] = frames.slice(start + 1, start + 6);
  if (start < 0 || parts.length < 4) return undefined;
  const expected = sign(key, parts);
  if (signature.length !== expected.length || !timingSafeEqual(signature, expected)) return undefined;
  const [header, parent_header, metadata, content] = parts.map((part) => JSON.parse(part.toString()));
  return { channel, header, parent_header, metadata, content };
}
