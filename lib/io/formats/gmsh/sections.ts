// Goes through the sections of a file, and gathers what each lists.
import type { Budget } from "../../limits";
import { quote } from "../../text";
import { MshScanner } from "./input";
import { DATA_SECTIONS, type DataPlace, type Entity, type PeriodicLink } from "./model";
import { type DataSection, readDataSection } from "./read-data";
import { ElementListing, NodeListing, readEntities, readPeriodic } from "./read-mesh";

/** All that a file lists. */
export class Listing {
  readonly input: MshScanner;
  readonly nodes: NodeListing;
  readonly elements: ElementListing;
  readonly entities: Map<number, Entity> = new Map();
  /** Version 2.0 gives the names of groups no dimension. */
  readonly groupNames: { dim?: number; tag: number; name: string }[] = [];
  /** The names that Gmsh could not have read, by those that stand for them. */
  readonly fullNames: Map<string, string> = new Map();
  readonly periodic: PeriodicLink[] = [];
  readonly data: DataSection[] = [];
  readonly others: [string, Uint8Array][] = [];
  readonly notes: Set<string> = new Set();

  constructor(
    bytes: Uint8Array,
    private readonly budget: Budget,
  ) {
    const input = new MshScanner(bytes);
    this.input = input;
    this.nodes = new NodeListing(input, budget);
    this.elements = new ElementListing(input, budget);
    const seen = new Set<string>();
    for (let count = 1; !input.atEnd(); count++) {
      input.few(count, "sections");
      const word = input.word("a section");
      if (!/^\$(?!end)./i.test(word)) input.fail(`expected a section such as $Nodes, but found ${quote(word)}`);
      if (/^\$(NOD|NOE)$/.test(word))
        input.fail("version 1 of Gmsh's format is not supported; save it in version 4.1 or 2.2");
      const name = word.slice(1);
      if (input.isBinary || input.atEndOfLine()) input.skipLine();
      this.readSection(name);
      input.endSection(name);
      seen.add(name.toLowerCase().replace("parametric", ""));
    }
    const missing = ["Nodes", "Elements"].find((name) => !seen.has(name.toLowerCase()));
    if (!missing) return;
    const remedy =
      this.data.length > 0 ? "save the data together with the mesh" : "it is cut short, or was saved before meshing";
    throw new Error(`it has no section $${missing}; ${remedy}`);
  }

  private readSection(name: string): void {
    const { input, nodes, elements } = this;
    const key = name.toLowerCase();
    const place = (Object.keys(DATA_SECTIONS) as DataPlace[]).find((one) => DATA_SECTIONS[one].toLowerCase() === key);
    const hasBlocks = input.version >= 4;
    if (place) this.data.push(readDataSection(input, place));
    else if (key === "meshformat") this.readFormat();
    else if (key === "physicalnames") this.readGroupNames();
    else if (key === "fullnames") this.readFullNames();
    else if (key === "nodes" && hasBlocks) nodes.readBlocks();
    else if (key === "nodes" || key === "parametricnodes") nodes.readList(key !== "nodes");
    else if (key === "elements" && hasBlocks) elements.readBlocks();
    else if (key === "elements") elements.readList();
    else if (key === "entities" || key === "partitionedentities")
      readEntities(input, this.budget, this.entities, key !== "entities");
    else if (key === "periodic" && !(input.version === 4 && input.isBinary)) readPeriodic(input, this.periodic);
    else {
      const body = input.skipSection(name);
      // What is written is text, and is one mesh.
      const isKept = key !== "ghostelements" && !body.includes(0);
      if (isKept) this.others.push([name, body.slice()]);
      else this.notes.add(`passed over the section ${quote(`$${name}`)}`);
    }
  }

  private readFormat(): void {
    const { input } = this;
    const before = input.version;
    input.readFormat();
    if (input.version !== before && this.elements.tags.length > 0) {
      input.fail("it joins meshes in two versions of the format; merge them in Gmsh");
    }
  }

  private readGroupNames(): void {
    const { input, groupNames } = this;
    for (let left = input.few(input.integer("the number of names"), "names of groups"); left > 0; left--) {
      const first = input.integer("the dimension of a group");
      const dim = input.peek().startsWith('"') ? undefined : input.dimension(first);
      const tag = Math.abs(dim === undefined ? first : input.integer("the number of a group"));
      groupNames.push({ dim, tag, name: input.name("the name of a group") });
      input.few(groupNames.length, "names of groups");
    }
  }

  private readFullNames(): void {
    const { input } = this;
    const readString = (): string => {
      input.atEnd();
      const line = input.line("a name");
      try {
        return JSON.parse(`"${line.slice(1, -1)}"`);
      } catch {
        return input.fail(`expected a name in quotes, but found ${quote(line)}`);
      }
    };
    for (let left = input.few(input.integer("the number of names"), "names"); left > 0; left--) {
      this.fullNames.set(readString(), readString());
    }
  }
}
