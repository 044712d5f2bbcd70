// The numbers of a DataArray element. Binary ones follow a header: their size in bytes or, if they are compressed, the
// number of blocks, the size of a block, that of the last (or 0 if it is full), and the compressed size of each.
import { decodeNumbers, sizeOfType } from "../../binary";
import type { NumberType } from "../../contents";
import type { Budget } from "../../limits";
import { NumberList } from "../../lists";
import { Scanner } from "../../scanner";
import { quote } from "../../text";
import { Base64Source, type ByteSource } from "./base64";
import { inflateInto } from "./inflate";
import { asPrinted, XML_TYPES } from "./numbers";
import type { XmlElement } from "./xml";

const UNDERSCORE = "_".charCodeAt(0);

function titleOf(array: XmlElement): string {
  const name = array.attribute("Name");
  return name ? `the array ${quote(name)}` : "an array without a name";
}

function refuse(array: XmlElement, problem: string): never {
  return array.fail(`${titleOf(array)} ${problem}; the file is cut short or damaged, so save or copy it again`);
}

/** The type of an array's numbers; `undefined` if it holds something else, such as strings. */
export function numberTypeOf(array: XmlElement): NumberType | undefined {
  const type = array.attribute("type")?.toLowerCase() as NumberType;
  return XML_TYPES.has(type) ? type : undefined;
}

function textNumbers(array: XmlElement, count: number | undefined): Float64Array {
  const { bytes, runs } = array;
  const room = runs.length > 0 ? (runs[runs.length - 1] - runs[0] + 1) >>> 1 : 0;
  const numbers = new NumberList(Math.min(count ?? 0, room));
  const what = `a number of ${titleOf(array)}`;
  for (let k = 0; k < runs.length; k += 2) {
    const scanner = new Scanner(bytes.subarray(0, runs[k + 1]));
    scanner.position = runs[k];
    while (!scanner.atEnd()) numbers.push(scanner.number(what));
  }
  if (numbers.length !== (count ?? numbers.length)) refuse(array, `has ${numbers.length} numbers instead of ${count}`);
  return numbers.numbers;
}

/** The text of an element, without the comments and children that interrupt it. */
function ownText({ bytes, runs }: XmlElement): Uint8Array {
  if (runs.length <= 2) return bytes.subarray(runs[0] ?? 0, runs[1] ?? 0);
  const text = new Uint8Array(runs[runs.length - 1] - runs[0]);
  let length = 0;
  for (let k = 0; k < runs.length; length += runs[k + 1] - runs[k], k += 2) {
    text.set(bytes.subarray(runs[k], runs[k + 1]), length);
  }
  return text.subarray(0, length);
}

/** Decodes the arrays of one file. */
export class ArrayDecoder {
  private readonly littleEndian: boolean;
  private readonly headerType: NumberType;
  private readonly compressor: string;
  private readonly appended?: { readonly data: Uint8Array; readonly isRaw: boolean };
  /** The bytes of the file that no array has had yet. Appended arrays can share theirs, and so exceed the file. */
  private unread: number;

  constructor(
    root: XmlElement,
    private readonly budget: Budget,
  ) {
    this.littleEndian = root.attribute("byte_order")?.toLowerCase() !== "bigendian";
    this.headerType = root.attribute("header_type")?.endsWith("64") ? "uint64" : "uint32";
    this.compressor = root.attribute("compressor") ?? "";
    const { bytes } = root;
    this.unread = bytes.length;
    const [element] = root.all("AppendedData");
    if (!element) return;
    const mark = bytes.indexOf(UNDERSCORE, element.to);
    const isRaw = element.attribute("encoding")?.toLowerCase() !== "base64";
    this.appended = { data: bytes.subarray(mark < 0 ? bytes.length : mark + 1), isRaw };
  }

  /** The numbers of an array, which must be `count` if that is given. */
  numbers(array: XmlElement, count: number | undefined): Float64Array {
    const type =
      numberTypeOf(array) ??
      array.fail(`${titleOf(array)} has the type ${quote(array.attribute("type") ?? "")}, which is no type of number`);
    const format = array.attribute("format")?.toLowerCase() ?? "ascii";
    if (format === "ascii") return asPrinted(textNumbers(array, count), type);
    if (format !== "binary" && format !== "appended") {
      array.fail(`${titleOf(array)} has the format ${quote(format)}, and not ascii, binary or appended`);
    }
    if (count === 0) return new Float64Array(0);
    const take = this.taker(array, format === "appended");
    const header = (length: number): Float64Array =>
      decodeNumbers(take(length * sizeOfType(this.headerType)), this.headerType, this.littleEndian);
    const size = sizeOfType(type);
    const checked = (length: number): number => {
      const expected = size * (count ?? Math.ceil(length / size));
      return length === expected ? length : refuse(array, `declares ${length} bytes instead of ${expected}`);
    };
    if (this.compressor === "") return decodeNumbers(take(checked(header(1)[0])), type, this.littleEndian);

    if (this.compressor !== "vtkZLibDataCompressor") {
      const name = /^vtk(LZ4|LZMA)/.exec(this.compressor)?.[1] ?? quote(this.compressor);
      throw new Error(`it is compressed with ${name}, which is not supported; save it with ZLib or no compressor`);
    }
    const [blocks, full, last] = header(3);
    const length = checked(blocks === 0 ? 0 : (blocks - 1) * full + (last || full));
    this.budget.expand((8 * length) / size, titleOf(array));
    const streams = header(blocks);
    const bytes = new Uint8Array(length);
    streams.forEach((stream, k) => {
      const block = bytes.subarray(k * full, k + 1 < blocks ? (k + 1) * full : length);
      if (block.length === 0 ? blocks === 1 : inflateInto(block, take(stream))) return;
      refuse(array, `has a block that does not inflate to its ${block.length} bytes`);
    });
    return decodeNumbers(bytes, type, this.littleEndian);
  }

  /** A function that gives the next bytes of an array. */
  private taker(array: XmlElement, isAppended: boolean): (length: number) => Uint8Array {
    if (isAppended && !this.appended) refuse(array, "lies in appended data that are missing");
    const stored = isAppended ? this.appended?.data.subarray(array.count("offset")) : undefined;
    const source =
      stored && this.appended?.isRaw
        ? new RawSource(stored)
        : new Base64Source(stored ?? ownText(array), (problem) => refuse(array, problem));
    return (length) => {
      const from = source.position;
      const bytes = source.take(length) ?? refuse(array, "ends too early");
      const read = source.position - from;
      if (read > this.unread) this.budget.expand(8 * (read - this.unread), "arrays that share their bytes");
      this.unread = Math.max(0, this.unread - read);
      return bytes;
    };
  }
}

class RawSource implements ByteSource {
  position: number = 0;

  constructor(private readonly bytes: Uint8Array) {}

  take(length: number): Uint8Array | undefined {
    if (this.position + length > this.bytes.length) return undefined;
    this.position += length;
    return this.bytes.subarray(this.position - length, this.position);
  }
}
