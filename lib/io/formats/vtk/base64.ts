import { quote } from "../../text";

const DIGITS = new TextEncoder().encode("ABCDEFGHIJKLMNOPQRSTUVWXYZabcdefghijklmnopqrstuvwxyz0123456789+/");
const VALUES = new Int8Array(256).map((_, byte) => DIGITS.indexOf(byte));
const [PADDING, OPEN] = [..."=<"].map((c) => c.charCodeAt(0));

/** Bytes in base64, as ASCII. */
export function encodeBase64(bytes: Uint8Array): Uint8Array {
  const { length } = bytes;
  const text = new Uint8Array(4 * Math.ceil(length / 3));
  for (let p = 0, q = 0; p < length; p += 3, q += 4) {
    const bits = (bytes[p] << 16) | (p + 1 < length ? bytes[p + 1] << 8 : 0) | (p + 2 < length ? bytes[p + 2] : 0);
    text[q] = DIGITS[bits >> 18];
    text[q + 1] = DIGITS[(bits >> 12) & 63];
    text[q + 2] = DIGITS[(bits >> 6) & 63];
    text[q + 3] = DIGITS[bits & 63];
  }
  return text.fill(PADDING, text.length - ((3 - (length % 3)) % 3));
}

/** Hands out the bytes of an array in turn. */
export interface ByteSource {
  /** The next `length` bytes, or `undefined` if there are fewer. */
  take(length: number): Uint8Array | undefined;
}

/** Decodes base64 that may hold blanks, and padding anywhere: VTK encodes a header and its data together or apart. */
export class Base64Source implements ByteSource {
  position: number = 0;
  /** The last `spare` of these bits are decoded, but not yet taken. */
  private bits: number = 0;
  private spare: number = 0;

  constructor(
    private readonly text: Uint8Array,
    private readonly fail: (problem: string) => never,
  ) {}

  take(length: number): Uint8Array | undefined {
    const { text } = this;
    let { position: p, bits, spare } = this;
    if (8 * length > 6 * (text.length - p) + spare) return undefined;
    const bytes = new Uint8Array(length);
    for (let q = 0; q < length; p++) {
      for (; spare === 0 && q + 3 < length && p + 4 < text.length; p += 4, q += 3) {
        const group =
          (VALUES[text[p]] << 18) | (VALUES[text[p + 1]] << 12) | (VALUES[text[p + 2]] << 6) | VALUES[text[p + 3]];
        if (group < 0) break;
        bytes[q] = group >> 16;
        bytes[q + 1] = group >> 8;
        bytes[q + 2] = group;
      }
      if (p >= text.length || text[p] === OPEN) return undefined;
      if (VALUES[text[p]] >= 0) {
        bits = (bits << 6) | VALUES[text[p]];
        spare += 6;
        if (spare < 8) continue;
        spare -= 8;
        bytes[q++] = bits >> spare;
      } else if (text[p] === PADDING) spare = 0;
      else if (text[p] > 32) this.fail(`holds ${quote(String.fromCharCode(text[p]))}, which is not base64`);
    }
    [this.position, this.bits, this.spare] = [p, bits, spare];
    return bytes;
  }
}
