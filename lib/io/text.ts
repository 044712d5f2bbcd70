import { requirePositive } from "../numeric/checks";

/** The contents of a file: its text, or its bytes. */
export type FileContents = string | Uint8Array | ArrayBuffer;

export interface ReadOptions {
  /** Anything longer is refused; by default 256 MiB. */
  maxBytes?: number;
}

/** UTF-16 shows by its byte-order mark, or else by the zero byte in its first character, if that is ASCII. */
function encodingOf([first, second]: Uint8Array): string {
  if ((first === 0xff && second === 0xfe) || (first > 0 && second === 0)) return "utf-16le";
  if ((first === 0xfe && second === 0xff) || (first === 0 && second > 0)) return "utf-16be";
  return "utf-8";
}

/** The lines of a text file in UTF-8 or UTF-16, with any line ends, and without byte-order marks. */
export function readLines(contents: FileContents, what: string, { maxBytes = 2 ** 28 }: ReadOptions = {}): string[] {
  requirePositive("maxBytes", maxBytes);
  // Tested by its parts, because a notebook's cells have classes of their own.
  const size = typeof contents === "string" ? contents.length : contents?.byteLength;
  if (size === undefined) throw new TypeError(`${what} is read from its text or its bytes, as readFileSync gives them`);
  if (size > maxBytes) throw new RangeError(`${what} has ${size} bytes, and the limit is ${maxBytes}; raise maxBytes`);
  let text: string;
  if (typeof contents === "string") text = contents;
  else {
    const bytes = ArrayBuffer.isView(contents) ? contents : new Uint8Array(contents);
    text = new TextDecoder(encodingOf(bytes)).decode(bytes);
  }
  if (text.includes("\0")) {
    throw new Error(
      `${what} has a zero byte, so it is not plain text; unpack it if it is compressed, and pass its bytes if it is UTF-16`,
    );
  }
  return text.replaceAll("\uFEFF", "").split(/\r\n?|\n/);
}
