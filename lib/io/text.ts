/** The contents of a file: its text, or its bytes. */
export type FileContents = string | Uint8Array | ArrayBuffer;

/** The end of a message about a file that stops too soon. */
export const CUT_SHORT = "it is cut short, so save or copy it again";

/** The bytes that are converted at a time, so that no long string is made. */
const PIECE = 1 << 20;

const UTF8 = new TextDecoder("utf-8", { fatal: true });

/** UTF-16 shows by its byte-order mark, or else by the zero byte in its first character, if that is ASCII. */
function encodingOf([first, second]: Uint8Array): string {
  if ((first === 0xff && second === 0xfe) || (first > 0 && second === 0)) return "utf-16le";
  if ((first === 0xfe && second === 0xff) || (first === 0 && second > 0)) return "utf-16be";
  return "utf-8";
}

/** The bytes of a file. It is tested by its parts, because a notebook's cells have classes of their own. */
export function bytesOf(contents: FileContents, what: string): Uint8Array {
  if (typeof contents === "string") return new TextEncoder().encode(contents);
  if (contents?.byteLength === undefined) {
    throw new TypeError(`${what} is read from its text or its bytes, as readFileSync gives them`);
  }
  // A plain view: the subarrays of Node's Buffer are slow to make.
  return ArrayBuffer.isView(contents)
    ? new Uint8Array(contents.buffer, contents.byteOffset, contents.byteLength)
    : new Uint8Array(contents);
}

/** The same bytes without a byte-order mark, and in UTF-8 if they are UTF-16. */
export function asUtf8(bytes: Uint8Array): Uint8Array {
  const encoding = encodingOf(bytes);
  if (encoding === "utf-8")
    return bytes[0] === 0xef && bytes[1] === 0xbb && bytes[2] === 0xbf ? bytes.subarray(3) : bytes;
  const [decoder, encoder] = [new TextDecoder(encoding), new TextEncoder()];
  const converted = new Uint8Array(Math.ceil(1.5 * bytes.length));
  let length = 0;
  for (let from = 0; from < bytes.length; from += PIECE) {
    const text = decoder.decode(bytes.subarray(from, from + PIECE), { stream: true });
    length += encoder.encodeInto(text, converted.subarray(length)).written;
  }
  return converted.subarray(0, length);
}

/** A word or a line as text. What is not UTF-8 is taken as Windows-1252, in which every byte is a character. */
export function decodeText(bytes: Uint8Array): string {
  if (bytes.length < 8 && bytes.every((byte) => byte < 0x80)) return String.fromCharCode(...bytes);
  try {
    return UTF8.decode(bytes);
  } catch {
    return new TextDecoder("windows-1252").decode(bytes);
  }
}

/** Text from a file as a message shows it: quoted, short, on one line, and with nothing that a terminal would obey. */
export function quote(text: string): string {
  const quoted = JSON.stringify(text.length > 60 ? `${text.slice(0, 57)}...` : text);
  return quoted.replace(/[\p{Cc}\p{Cf}\p{Zl}\p{Zp}]/gu, (c) => `\\u${c.charCodeAt(0).toString(16).padStart(4, "0")}`);
}

/** The first `most` of some names, quoted. */
export function quoteAll(names: readonly string[], most: number): string {
  return names.slice(0, most).map(quote).join(", ") + (names.length > most ? ", ..." : "");
}

/** The shortest digits that give the same number again, even -0. */
export function exactDigits(value: number): string {
  return Object.is(value, -0) ? "-0" : String(value);
}
