import { once } from "node:events";
import { createReadStream, statSync } from "node:fs";
import type { IncomingMessage, ServerResponse } from "node:http";
import path from "node:path";
import { pipeline } from "node:stream/promises";
import { isRecord } from "../notebook/ipynb";

/** A JSON object, as a request's body is. */
export type Fields = Record<string, unknown>;

/** A request that is refused. JupyterLab shows the message to the user. */
export class Refusal extends Error {
  constructor(
    readonly status: number,
    message: string,
  ) {
    super(message);
  }
}

/** The status and the explanation of the file system's errors that a user can cause. */
const FILE_ERRORS: Record<string, [number, string]> = {
  ENOENT: [404, "There is no such file or folder."],
  ENOTDIR: [404, "There is no such folder."],
  EACCES: [403, "Permission denied: check the permissions of the file and its folder."],
  EPERM: [403, "Permission denied: check the permissions of the file and its folder."],
  EROFS: [403, "The disk is read-only."],
  EEXIST: [409, "That name is taken."],
  EISDIR: [400, "That is a folder, not a file."],
  EINVAL: [400, "That name or move is not possible."],
  ENAMETOOLONG: [400, "That name is too long."],
  EXDEV: [400, "That would move it to another disk. Use your file manager."],
  ENOSPC: [507, "The disk is full."],
};

/** The answer to give for anything that was thrown. */
export function asRefusal(error: unknown): Refusal {
  if (error instanceof Refusal) return error;
  const { code = "", message } = error as NodeJS.ErrnoException;
  return new Refusal(...(FILE_ERRORS[code] ?? [500, message]));
}

/** The string `name` of a request's body. It is required unless there is a `fallback`. */
export function textField(body: Fields, name: string, fallback?: string): string {
  const value = body[name] ?? fallback;
  if (typeof value !== "string") throw new Refusal(400, `The request needs a string "${name}".`);
  return value;
}

/** The most bytes in a request, or in a file that is opened: half of the longest string that Node can hold. */
export const LARGEST_DOCUMENT = 2 ** 28;

/** The JSON body of a request; `{}` if it has none. */
export async function readBody(request: IncomingMessage): Promise<Fields> {
  const chunks: Buffer[] = [];
  let size = 0;
  for await (const chunk of request) {
    size += chunk.length;
    if (size <= LARGEST_DOCUMENT) chunks.push(chunk);
  }
  if (size > LARGEST_DOCUMENT) throw new Refusal(413, "The document is larger than 256 MB. Clear some of its outputs.");
  try {
    const body: unknown = size === 0 ? {} : JSON.parse(Buffer.concat(chunks).toString());
    if (isRecord(body)) return body;
  } catch {
    // Refused below.
  }
  throw new Refusal(400, "The body of the request is not a JSON object.");
}

export function sendJson(response: ServerResponse, status: number, value: unknown): void {
  response.writeHead(status, { "Content-Type": "application/json" }).end(JSON.stringify(value));
}

const MEDIA_TYPES: Record<string, string> = {
  ".css": "text/css",
  ".gif": "image/gif",
  ".html": "text/html; charset=utf-8",
  ".jpeg": "image/jpeg",
  ".jpg": "image/jpeg",
  ".js": "text/javascript; charset=utf-8",
  ".png": "image/png",
  ".svg": "image/svg+xml",
  ".txt": "text/plain; charset=utf-8",
  ".webp": "image/webp",
};

/**
 * Sends a file. A `foreign` one is anybody's: opened as a page it has no origin and runs no script, and it has no
 * type that a page could load as a script or a worker.
 */
export async function sendFile(response: ServerResponse, file: string, owner: "ours" | "foreign"): Promise<void> {
  if (!statSync(file).isFile()) throw new Refusal(404, "That is not a file.");
  const ending = path.extname(file).toLowerCase();
  const type = MEDIA_TYPES[owner === "foreign" && ending === ".js" ? ".txt" : ending] ?? "application/octet-stream";
  const stream = createReadStream(file);
  await once(stream, "open");
  if (owner === "foreign") response.appendHeader("Content-Security-Policy", "sandbox");
  await pipeline(stream, response.writeHead(200, { "Content-Type": type }));
}
