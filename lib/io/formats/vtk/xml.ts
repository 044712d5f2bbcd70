// As much of XML as VTK's files use. It works on bytes, since appended data are no XML, and never reads a DTD.

import { MAX_NAMES, MAX_NESTING, MAX_TEXT } from "../../limits";
import { Scanner } from "../../scanner";
import { CUT_SHORT, decodeText, quote } from "../../text";

const [OPEN, CLOSE, DOUBLE_QUOTE, SINGLE_QUOTE] = [..."<>\"'"].map((c) => c.charCodeAt(0));
const ENTITIES = new Map(Object.entries({ lt: "<", gt: ">", amp: "&", quot: '"', apos: "'" }));
const MAX_TAGS = 4 * MAX_NAMES;

/** Replaces the five entities of XML and the characters given by number. Any other entity stays as it is written. */
function unescaped(text: string): string {
  return text.replace(/[\t\n]|\r\n?/g, " ").replace(/&(#\d{1,7}|#x[\da-f]{1,6}|[a-z]{2,4});/gi, (whole, name) => {
    if (name[0] !== "#") return ENTITIES.get(name) ?? whole;
    const code = Number(`0${name.slice(1)}`);
    return code <= 0x10ffff ? String.fromCodePoint(code) : whole;
  });
}

/** Text as the value of an attribute. It must hold only characters that XML allows. */
export function escaped(text: string): string {
  return text.replace(/[<>&"'\t\n\r]/g, (c) => `&#${c.charCodeAt(0)};`);
}

function failAt(bytes: Uint8Array, position: number, message: string): never {
  const scanner = new Scanner(bytes);
  scanner.position = position;
  return scanner.fail(message);
}

/** An element, which keeps only places in the file. */
export class XmlElement {
  readonly children: XmlElement[] = [];
  /** The start and the end of each run of its own text. */
  readonly runs: number[] = [];

  /** Its start tag takes the `bytes` from `from` up to `to`. */
  constructor(
    readonly name: string,
    readonly bytes: Uint8Array,
    private readonly from: number,
    readonly to: number,
  ) {}

  attribute(name: string): string | undefined {
    const tag = decodeText(this.bytes.subarray(this.from + 1 + this.name.length, this.to));
    const pair = /\s*([^\s=]+)\s*=\s*(?:"([^"]*)"|'([^']*)')|\s*\/?>$/y;
    for (;;) {
      const match = pair.exec(tag) ?? this.fail(`the attributes of ${quote(this.name)} are not all name="value"`);
      if (match[1] === undefined) return undefined;
      if (match[1] === name) return unescaped(match[2] ?? match[3]);
    }
  }

  /** An attribute that is a whole number from 0 on. It is required unless it has a value `otherwise`. */
  count(name: string, otherwise?: number): number {
    const text = this.attribute(name)?.trim();
    if (!text) return otherwise ?? this.fail(`${this.name} lacks its ${name}; the file is damaged`);
    return /^\d{1,15}$/.test(text) ? Number(text) : this.fail(`${name} is ${quote(text)}, which is no count`);
  }

  all(name: string): XmlElement[] {
    return this.children.filter((child) => child.name === name);
  }

  /** Throws `message`, after the element's line. */
  fail(message: string): never {
    return failAt(this.bytes, this.from, message);
  }
}

function hasAt(bytes: Uint8Array, position: number, text: string): boolean {
  for (let i = 0; i < text.length; i++) if (bytes[position + i] !== text.charCodeAt(i)) return false;
  return true;
}

/** The place after the next `text`. */
function after(bytes: Uint8Array, from: number, text: string): number {
  for (let p = from; p < bytes.length; p++) if (hasAt(bytes, p, text)) return p + text.length;
  return failAt(bytes, from, `the file ends before ${quote(text)}; ${CUT_SHORT}`);
}

/** The place after the tag that starts at `from`. */
function endOfTag(bytes: Uint8Array, from: number): number {
  for (let p = from, mark = -1; p < bytes.length; p++) {
    if (p - from > MAX_TEXT) failAt(bytes, from, `a tag has more than ${MAX_TEXT} characters`);
    if (mark >= 0) mark = bytes[p] === mark ? -1 : mark;
    else if (bytes[p] === DOUBLE_QUOTE || bytes[p] === SINGLE_QUOTE) mark = bytes[p];
    else if (bytes[p] === CLOSE) return p + 1;
  }
  return failAt(bytes, from, `the file ends within a tag; ${CUT_SHORT}`);
}

/** The root element. Reading stops after the start tag of an element named `last`, whose contents may be anything. */
export function parseXml(bytes: Uint8Array, last: string): XmlElement {
  const open: XmlElement[] = [];
  for (let position = 0, tags = 0; ; tags++) {
    const parent = open.at(-1);
    const from = bytes.indexOf(OPEN, position);
    if (from < 0) {
      const where = parent ? `within ${quote(parent.name)}` : "before its first element";
      failAt(bytes, bytes.length, `the file ends ${where}; ${CUT_SHORT}`);
    }
    if (tags > MAX_TAGS) failAt(bytes, from, `it has more than ${MAX_TAGS} tags, which is the limit`);
    while (position < from && bytes[position] <= 32) position++;
    if (position < from) parent?.runs.push(position, from);
    if (hasAt(bytes, from, "<!--")) position = after(bytes, from + 4, "-->");
    else if (hasAt(bytes, from, "<?")) position = after(bytes, from, "?>");
    else if (hasAt(bytes, from, "<![CDATA[")) {
      position = after(bytes, from, "]]>");
      parent?.runs.push(from + 9, position - 3);
    } else {
      position = endOfTag(bytes, from);
      const tag = decodeText(bytes.subarray(from, position));
      if (tag[1] === "!") {
        if (tag.includes("[")) failAt(bytes, from, "it defines entities in a DTD, which is never read; remove that");
        continue;
      }
      // A copy of the name, since a part of a string would keep the whole tag alive.
      const name = [...(/^<\/?([^\s/>]{0,100})/.exec(tag) as string[])[1]].join("");
      if (tag[1] !== "/") {
        const element = new XmlElement(name, bytes, from, position);
        parent?.children.push(element);
        if (open.push(element) > MAX_NESTING) element.fail(`its elements are nested more than ${MAX_NESTING} deep`);
        if (name === last) return open[0];
        if (!tag.endsWith("/>")) continue;
      } else if (name !== parent?.name) {
        const expected = parent ? `the end of ${quote(parent.name)}` : "an element";
        failAt(bytes, from, `expected ${expected}, but found ${quote(tag)}; the file is damaged`);
      }
      const closed = open.pop() as XmlElement;
      if (open.length === 0) return closed;
    }
  }
}
