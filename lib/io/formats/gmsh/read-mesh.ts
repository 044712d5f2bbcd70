// The sections with the nodes, the elements and the geometry, as they are listed: tags are looked up later.
import { CELL_TYPES, unsupportedCells } from "../../contents";
import type { Budget } from "../../limits";
import { NumberList } from "../../lists";
import type { MshScanner } from "./input";
import {
  CELL_OF_ELEMENT,
  describeElements,
  type Entity,
  HIGH_ORDER_LINES,
  keyOf,
  otherOrder,
  type PeriodicLink,
} from "./model";

export class NodeListing {
  readonly tags: NumberList = new NumberList();
  readonly points: NumberList = new NumberList();
  readonly entities: NumberList = new NumberList();
  isParametric: boolean = false;

  constructor(
    private readonly input: MshScanner,
    private readonly budget: Budget,
  ) {}

  private declared(count: number): number {
    return this.input.fitting(this.budget.count(count, "nodes"), 4, "nodes");
  }

  private readPoint(): void {
    for (let axis = 0; axis < 3; axis++) this.points.push(this.input.double("a coordinate"));
  }

  private skipParameters(count: number): void {
    for (let k = 0; k < count; k++) this.input.double("a parametric coordinate");
    this.isParametric ||= count > 0;
  }

  /** Version 2: a tag and a point for each node, and in $ParametricNodes its entity and its place in that. */
  readList(isParametric: boolean): void {
    const { input } = this;
    for (let left = this.declared(input.textInteger("the number of nodes")); left > 0; left--) {
      this.tags.push(input.tag("the tag of a node"));
      this.readPoint();
      const dim = isParametric ? input.dimension(input.int("a dimension")) : 0;
      this.entities.push(isParametric ? keyOf(dim, input.int("the tag of an entity")) : 0);
      this.skipParameters(dim % 3);
    }
  }

  /** Version 4: a block for each entity. In 4.1 its tags come before its points. */
  readBlocks(): void {
    const { input } = this;
    const tagsFirst = input.version === 4.1;
    readBlocks(input, this.budget, "nodes", (dim, entity, parametric, count) => {
      this.declared(count);
      for (let k = 0; tagsFirst && k < count; k++) this.tags.push(input.tag("the tag of a node"));
      for (let k = 0; k < count; k++) {
        if (!tagsFirst) this.tags.push(input.tag("the tag of a node"));
        this.readPoint();
        this.entities.push(keyOf(dim, entity));
        this.skipParameters(parametric ? dim : 0);
      }
    });
  }
}

/** Reads the heads of a section of version 4 and of its blocks, and leaves the rest of each block to `readBlock`. */
function readBlocks(
  input: MshScanner,
  budget: Budget,
  what: string,
  readBlock: (dim: number, entity: number, kind: number, count: number) => void,
): void {
  const blocks = input.fitting(input.size("the number of blocks"), 4, "blocks");
  const total = budget.count(input.size(`the number of ${what}`), what);
  if (input.version === 4.1) for (const end of ["least", "greatest"]) input.size(`the ${end} tag`);
  let found = 0;
  for (let block = 0; block < blocks; block++) {
    const [first, second, kind] = [0, 1, 2].map(() => input.int(`the head of a block of ${what}`));
    const [dim, entity] = input.version === 4.1 ? [first, second] : [second, first];
    const count = input.size(`the number of ${what} in a block`);
    readBlock(input.dimension(dim), entity, kind, count);
    found += count;
  }
  if (found !== total) input.fail(`it declares ${total} ${what}, but their blocks hold ${found}; the file is damaged`);
}

export class ElementListing {
  readonly tags: NumberList = new NumberList();
  readonly types: NumberList = new NumberList();
  readonly nodeTags: NumberList = new NumberList();
  readonly entities: NumberList = new NumberList();
  /** In version 2, the group and the partition of each element, or 0. */
  readonly physicals: NumberList = new NumberList();
  readonly partitions: NumberList = new NumberList();
  /** The type of any lines of high order. They are refused last, since the cells that they bound tell the user more. */
  refusedLines?: number;

  constructor(
    private readonly input: MshScanner,
    private readonly budget: Budget,
  ) {}

  private declared(count: number): number {
    return this.input.fitting(this.budget.count(count, "elements"), 2, "elements");
  }

  private readNodes(element: number): void {
    const { input, nodeTags } = this;
    const type = CELL_OF_ELEMENT[element];
    if (type === undefined) {
      if (!HIGH_ORDER_LINES.includes(element)) throw unsupportedCells(describeElements(element));
      for (let k = HIGH_ORDER_LINES.indexOf(element) + 4; k > 0; k--) input.tag("a node of an element");
      this.refusedLines = element;
      return;
    }
    const { nodeCount } = CELL_TYPES[type];
    for (let k = 0; k < nodeCount; k++) nodeTags.push(input.tag("a node of an element"));
    if (otherOrder(type, nodeCount - 1) !== nodeCount - 1) nodeTags.numbers.subarray(-2).reverse();
    this.types.push(type);
  }

  /** The labels of an element of version 2 are its group, its entity, a number of partitions, and those. */
  private readLabelled(element: number, labels: number): void {
    let [physical, entity, partition] = [0, 0, 0];
    for (let k = 0, count = this.input.fitting(labels, 1, "tags of an element"); k < count; k++) {
      const label = this.input.int("a tag of an element");
      if (k === 0) physical = Math.abs(label);
      else if (k === 1) entity = label;
      else if (k === 3 || (k === 2 && count === 3)) partition = label;
    }
    this.physicals.push(physical);
    this.entities.push(entity);
    this.partitions.push(partition);
    this.readNodes(element);
  }

  /** Version 2. In text each element has its type and its number of labels; in binary, each run of elements has. */
  readList(): void {
    const { input } = this;
    for (let left = this.declared(input.textInteger("the number of elements")); left > 0; ) {
      if (!input.isBinary) this.tags.push(input.tag("the tag of an element"));
      const element = input.int("the type of an element");
      const count = input.isBinary ? input.int("the length of a run of elements") : 1;
      const labels = input.int("the number of tags of an element");
      if (count < 0 || count > left) input.fail(`a run has ${count} elements, but ${left} remain; the file is damaged`);
      for (let k = 0; k < count; k++, left--) {
        if (input.isBinary) this.tags.push(input.tag("the tag of an element"));
        this.readLabelled(element, labels);
      }
    }
  }

  /** Version 4: a block for each entity and type. */
  readBlocks(): void {
    readBlocks(this.input, this.budget, "elements", (_, entity, element, count) => {
      for (let left = this.declared(count); left > 0; left--) {
        this.tags.push(this.input.tag("the tag of an element"));
        this.entities.push(entity);
        this.readNodes(element);
      }
    });
  }
}

/** Reads $Entities or $PartitionedEntities into `entities`. */
export function readEntities(
  input: MshScanner,
  budget: Budget,
  entities: Map<number, Entity>,
  arePartitioned: boolean,
): void {
  const readTags = (what: string, each: number = 1): number[] => {
    const length = each * input.fitting(input.few(input.size(`the number of ${what}`), what), each, what);
    budget.expand(8 * length, "its entities");
    return Array.from({ length }, () => input.int(`one of the ${what}`));
  };
  if (arePartitioned) {
    input.size("the number of partitions");
    readTags("ghost entities", 2);
  }
  const counts = [0, 1, 2, 3].map(() => input.few(input.size("a number of entities"), "entities"));
  counts.forEach((count, dim) => {
    input.few(entities.size + count, "entities");
    for (let k = 0; k < count; k++) {
      const tag = input.int("the tag of an entity");
      const [parentDim] = arePartitioned ? [0, 1].map(() => input.int("the parent of an entity")) : [dim];
      const [partition] = arePartitioned ? readTags("partitions of an entity") : [];
      const length = dim === 0 && input.version === 4.1 ? 3 : 6;
      const box = Array.from({ length }, () => input.double("a coordinate of an entity")).slice(0, dim === 0 ? 3 : 6);
      const physicals = readTags("groups of an entity");
      const bounds = dim > 0 ? readTags("bounds of an entity") : [];
      // A seam between partitions carries the groups of the entity that it cuts, which are of another dimension.
      entities.set(keyOf(dim, tag), {
        dim,
        tag,
        box,
        physicals: parentDim === dim ? physicals : [],
        bounds,
        partition,
      });
    }
  });
}

/** Reads $Periodic, which before version 4.1 must be text. */
export function readPeriodic(input: MshScanner, links: PeriodicLink[]): void {
  const isOld = input.version !== 4.1;
  const int = (what: string): number => (isOld ? input.integer(what) : input.int(what));
  const size = (what: string): number => (isOld ? input.integer(what) : input.size(what));
  const count = input.few(size("the number of periodic links"), "periodic links");
  input.few(links.length + count, "periodic links");
  for (let link = 0; link < count; link++) {
    const [dim, tag, master] = [0, 1, 2].map(() => int("the head of a periodic link"));
    const hasAffine = isOld && /^affine$/i.test(input.peek()) && input.word("Affine") !== "";
    const length = isOld ? (hasAffine ? 16 : 0) : size("the size of an affine map");
    if (length < 0 || length > 16) input.fail(`an affine map has 16 numbers, but this one has ${length}`);
    const affine = Array.from({ length }, () =>
      isOld ? input.number("an affine map") : input.double("an affine map"),
    );
    const pairs = new Float64Array(2 * input.fitting(size("a number of periodic nodes"), 2, "periodic nodes"));
    for (let p = 0; p < pairs.length; p++) pairs[p] = size("a periodic node");
    links.push({ dim: input.dimension(dim), tag, master, affine, pairs });
  }
}
