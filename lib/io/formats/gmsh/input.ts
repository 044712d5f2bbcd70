import { viewOf } from "../../binary";
import { MAX_NAMES, MAX_TEXT } from "../../limits";
import { Scanner } from "../../scanner";
import { decodeText, quote } from "../../text";

const DOLLAR = "$".charCodeAt(0);

/** Reads the numbers of a Gmsh file, which has the same ones in text and in binary, under the names of their C types. */
export class MshScanner extends Scanner {
  version: 2 | 4 | 4.1 = 2;
  isBinary: boolean = false;
  private littleEndian: boolean = true;
  private sizeBytes: number = 8;
  private readonly view: DataView = viewOf(this.bytes);

  /** Reads the body of $MeshFormat. */
  readFormat(): void {
    const version = this.number("the version of the format");
    if (version >= 2 && version < 3) this.version = 2;
    else if (version === 4 || version === 4.1) this.version = version;
    else this.fail(`version ${version} of Gmsh's format is not supported; save it in version 4.1 or 2.2`);
    const encoding = this.integer("0 for text or 1 for binary");
    if (encoding !== 0 && encoding !== 1) this.fail(`expected 0 for text or 1 for binary, but found ${encoding}`);
    const size = this.integer("the size of a number");
    this.isBinary = encoding === 1;
    if (!this.isBinary) return;
    if (size !== 8 && (size !== 4 || version !== 4.1)) {
      this.fail(`binary numbers of ${size} bytes are not supported; save it as text`);
    }
    this.sizeBytes = size;
    this.skipLine();
    const one = this.take(4, "marks of the byte order").join("");
    if (one !== "1000" && one !== "0001") this.fail("it says that it is binary, but has no mark of its byte order");
    this.littleEndian = one === "1000";
  }

  int(what: string): number {
    return this.isBinary ? this.view.getInt32(this.advance(4, what), this.littleEndian) : this.integer(what);
  }

  double(what: string): number {
    return this.isBinary ? this.view.getFloat64(this.advance(8, what), this.littleEndian) : this.number(what);
  }

  size(what: string): number {
    if (!this.isBinary) return this.integer(what);
    const { view, littleEndian } = this;
    const at = this.advance(this.sizeBytes, what);
    const first = view.getUint32(at, littleEndian);
    if (this.sizeBytes === 4) return first;
    const second = view.getUint32(at + 4, littleEndian);
    const size = littleEndian ? first + 2 ** 32 * second : second + 2 ** 32 * first;
    if (!Number.isSafeInteger(size)) this.fail(`expected ${what}, but found a number above 2^53; the file is damaged`);
    return size;
  }

  /** The tag of a node or an element. */
  tag(what: string): number {
    return this.version === 4.1 ? this.size(what) : this.int(what);
  }

  dimension(dim: number): number {
    if (dim < 0 || dim > 3) this.fail(`expected a dimension from 0 to 3, but found ${dim}`);
    return dim;
  }

  /** `count`, if the file has room for so many of `what`, each of `numbersEach` numbers. */
  fitting(count: number, numbersEach: number, what: string): number {
    this.requireRoom(count, 2 * numbersEach, what);
    return count;
  }

  /** `count`, if a file may have so many of the things that are kept one by one. */
  few(count: number, what: string): number {
    if (count < 0 || count > MAX_NAMES) this.fail(`it has ${count} ${what}, where 0 to ${MAX_NAMES} are allowed`);
    return count;
  }

  /** A whole number that is text in binary files too, and the end of its line. */
  textInteger(what: string): number {
    const number = this.integer(what);
    if (this.isBinary) this.skipLine();
    return number;
  }

  /** The rest of the line, without the quotes around it. */
  name(what: string): string {
    const line = this.line(what);
    return line.length > 1 && line.startsWith('"') && line.endsWith('"') ? line.slice(1, -1) : line;
  }

  /** Passes the last line of a section, which must come next. */
  endSection(name: string): void {
    const word = this.word(quote(`$End${name}`));
    if (word.toLowerCase() === `$end${name}`.toLowerCase()) return;
    this.fail(`expected ${quote(`$End${name}`)}, but found ${quote(word)}; a count is wrong or the file is cut short`);
  }

  /** Passes all up to the last line of a section, and gives it. */
  skipSection(name: string): Uint8Array {
    const { bytes, position: from } = this;
    const wanted = `$end${name}`.toLowerCase();
    for (let p = bytes.indexOf(DOLLAR, from); p >= 0; p = bytes.indexOf(DOLLAR, p + 1)) {
      if ((bytes[p + 1] | 32) !== wanted.charCodeAt(1)) continue;
      let end = p + 1;
      while (bytes[end] > 32 && bytes[end] !== DOLLAR && end - p < MAX_TEXT) end++;
      if (decodeText(bytes.subarray(p, end)).toLowerCase() !== wanted) continue;
      this.position = p;
      return bytes.subarray(from, p);
    }
    this.position = bytes.length;
    this.cutShort(quote(`$End${name}`));
  }
}
