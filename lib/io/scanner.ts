import { decodeNumbers, sizeOfType } from "./binary";
import type { NumberType } from "./contents";
import { MAX_TEXT } from "./limits";
import { CUT_SHORT, decodeText, quote } from "./text";

const [LINE_FEED, RETURN, SPACE, PLUS, MINUS, POINT, ZERO] = [..."\n\r +-.0"].map((c) => c.charCodeAt(0));
const POWERS_OF_TEN = Array.from({ length: 23 }, (_, k) => Number(`1e${k}`));
const DECIMAL = /^[+-]?(\d+(\.\d*)?|\.\d+)([ed][+-]?\d+)?$/i;

/** The number that a word spells, with Fortran's exponent and C's "nan" and "inf"; `undefined` if it is none. */
export function parseNumber(word: string): number | undefined {
  if (DECIMAL.test(word)) return Number(word.replace(/d/i, "e"));
  if (/^[+-]?(nan(\(\w*\))?|1\.#(IND|QNAN)\d*)$/i.test(word)) return NaN;
  if (/^[+-]?(inf|infinity|1\.#INF\d*)$/i.test(word)) return word.startsWith("-") ? -Infinity : Infinity;
  return undefined;
}

/**
 * Reads words, numbers, lines and binary runs from the bytes of a file, without ever making one string of it. Each
 * method takes the name of what it expects, and fails with that and the line.
 */
export class Scanner {
  position: number = 0;
  private readonly comment: number;
  /** Whether binary data have been passed, after which lines mean nothing. */
  private pastBinary: boolean = false;

  /** @param comment A character that, at the start of a word, begins a comment up to the end of the line. */
  constructor(
    readonly bytes: Uint8Array,
    comment?: string,
  ) {
    this.comment = comment?.charCodeAt(0) ?? -1;
  }

  /** Throws `message`, after the present line or, in a binary file, the present byte. */
  fail(message: string): never {
    const { bytes, position } = this;
    if (this.pastBinary) throw new Error(`byte ${position}: ${message}`);
    let line = 1;
    for (let p = 0; p < position; p++) {
      if (bytes[p] === LINE_FEED || (bytes[p] === RETURN && bytes[p + 1] !== LINE_FEED)) line++;
    }
    throw new Error(`line ${line}: ${message}`);
  }

  protected cutShort(what: string): never {
    this.fail(`the file ends where ${what} should be; ${CUT_SHORT}`);
  }

  private endOfLine(from: number): number {
    const { bytes } = this;
    let p = from;
    while (p < bytes.length && bytes[p] !== LINE_FEED && bytes[p] !== RETURN) p++;
    return p;
  }

  /** Passes blanks, line ends and comments, and says whether that is the end of the file. */
  atEnd(): boolean {
    const { bytes, comment } = this;
    let p = this.position;
    while (p < bytes.length) {
      if (bytes[p] <= SPACE) p++;
      else if (bytes[p] === comment) p = this.endOfLine(p);
      else break;
    }
    this.position = p;
    return p >= bytes.length;
  }

  /** Passes blanks, and says whether the line has no further word. */
  atEndOfLine(): boolean {
    const { bytes } = this;
    let p = this.position;
    while (p < bytes.length && bytes[p] <= SPACE && bytes[p] !== LINE_FEED && bytes[p] !== RETURN) p++;
    this.position = p;
    return p >= bytes.length || bytes[p] <= SPACE || bytes[p] === this.comment;
  }

  /** Moves to the start of the next line. */
  skipLine(): void {
    const { bytes } = this;
    const end = this.endOfLine(this.position);
    this.position = Math.min(bytes.length, end + (bytes[end] === RETURN && bytes[end + 1] === LINE_FEED ? 2 : 1));
  }

  private textUpTo(end: number, what: string): string {
    if (end - this.position > MAX_TEXT) this.fail(`${what} has more than ${MAX_TEXT} characters`);
    return decodeText(this.bytes.subarray(this.position, end));
  }

  /** The rest of the present line, trimmed, which may be empty. Moves to the start of the next. */
  line(what: string): string {
    return this.untrimmedLine(what).trim();
  }

  /** The same with its blanks, for a format in which columns count. */
  untrimmedLine(what: string): string {
    if (this.position >= this.bytes.length) this.cutShort(what);
    const text = this.textUpTo(this.endOfLine(this.position), what);
    this.skipLine();
    return text;
  }

  /** The next word, without passing it; "" at the end of the file. */
  peek(): string {
    const { bytes } = this;
    this.atEnd();
    let end = this.position;
    while (end < bytes.length && bytes[end] > SPACE && end - this.position <= MAX_TEXT) end++;
    return this.textUpTo(end, "a word");
  }

  /** The next word, on this line or a later one. */
  word(what: string): string {
    const { bytes } = this;
    const word = this.peek();
    if (word === "") this.cutShort(what);
    while (this.position < bytes.length && bytes[this.position] > SPACE) this.position++;
    return word;
  }

  /** The next number, correctly rounded. It may be NaN or infinite, if the file says so. */
  number(what: string): number {
    if (this.atEnd()) this.cutShort(what);
    const { bytes } = this;
    let p = this.position;
    const sign = bytes[p] === MINUS ? -1 : 1;
    if (sign < 0 || bytes[p] === PLUS) p++;
    let [mantissa, digits, exponent] = [0, 0, 0];
    for (let inFraction = false; p < bytes.length; p++) {
      const digit = bytes[p] - ZERO;
      if (digit >= 0 && digit <= 9) {
        mantissa = 10 * mantissa + digit;
        digits++;
        if (inFraction) exponent--;
      } else if (bytes[p] === POINT && !inFraction) inFraction = true;
      else break;
    }
    if (p + 1 < bytes.length && (bytes[p] | 32) === 101) {
      const direction = bytes[++p] === MINUS ? -1 : 1;
      if (direction < 0 || bytes[p] === PLUS) p++;
      let power = bytes[p] >= ZERO && bytes[p] <= ZERO + 9 ? 0 : NaN;
      for (; bytes[p] >= ZERO && bytes[p] <= ZERO + 9; p++) power = 10 * power + bytes[p] - ZERO;
      exponent += direction * power;
    }
    const wellFormed = digits > 0 && !Number.isNaN(exponent) && (p >= bytes.length || bytes[p] <= SPACE);
    if (!wellFormed || p - this.position > 100) return this.unusualNumber(what);
    const from = this.position;
    this.position = p;
    // Both factors are exact, so one operation rounds correctly (Clinger, 1990).
    if (mantissa < 2 ** 53 && Math.abs(exponent) <= 22) {
      return sign * (exponent < 0 ? mantissa / POWERS_OF_TEN[-exponent] : mantissa * POWERS_OF_TEN[exponent]);
    }
    return Number(String.fromCharCode.apply(null, bytes.subarray(from, p) as unknown as number[]));
  }

  private unusualNumber(what: string): number {
    const word = this.word(what);
    const number = parseNumber(word);
    if (number !== undefined) return number;
    const remedy = /^[+-]?\d+,\d+(e[+-]?\d+)?$/i.test(word) ? "; save it with decimal points, not commas" : "";
    this.fail(`expected ${what}, but found ${quote(word)}${remedy}`);
  }

  /** The next number, which must be whole. */
  integer(what: string): number {
    const number = this.number(what);
    if (!Number.isSafeInteger(number)) this.fail(`expected ${what}, which is a whole number, but found ${number}`);
    return number;
  }

  /** Fails unless the rest of the file has room for `count` of `what`, in the plural, with `bytesEach` or more to one. */
  requireRoom(count: number, bytesEach: number, what: string): void {
    const left = this.bytes.length - this.position;
    if (count >= 0 && count * bytesEach <= left + 1) return;
    this.fail(
      `it declares ${count} ${what}, but only ${left} bytes follow; the file is cut short or the count is wrong`,
    );
  }

  /** The next `count` numbers, written as text. `what` names them in the plural. */
  numbers(count: number, what: string): Float64Array {
    this.requireRoom(count, 2, what);
    const [numbers, one] = [new Float64Array(count), `one of the ${what}`];
    for (let i = 0; i < count; i++) numbers[i] = this.number(one);
    return numbers;
  }

  /** The next `length` bytes, not copied. `what` names their contents in the plural. */
  take(length: number, what: string): Uint8Array {
    this.pastBinary = true;
    const left = this.bytes.length - this.position;
    if (!(length >= 0 && length <= left)) {
      this.fail(`the ${what} take ${length} bytes, but only ${left} follow; the file is cut short or a count is wrong`);
    }
    this.position += length;
    return this.bytes.subarray(this.position - length, this.position);
  }

  /** Passes the bytes of one binary number, and gives the place of the first. */
  advance(length: number, what: string): number {
    if (this.position + length > this.bytes.length) this.cutShort(what);
    this.position += length;
    return this.position - length;
  }

  /** The next `count` binary numbers. */
  binary(count: number, type: NumberType, littleEndian: boolean, what: string): Float64Array {
    return decodeNumbers(this.take(count * sizeOfType(type), what), type, littleEndian);
  }
}
