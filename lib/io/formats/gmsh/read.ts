// From the lists of a file, which refer to each other by tags, to its contents.

import { indicesWhere } from "../../../mesh/topology";
import { CELL_TYPES, type CellGroup, type DataArray, type MeshContents, unsupportedCells } from "../../contents";
import type { Budget } from "../../limits";
import type { Cells } from "../../lists";
import { quote } from "../../text";
import { GroupList } from "../groups";
import { pick, withoutCopies } from "./copies";
import { describeElements, type Entity, keyOf, type Native, type PeriodicLink } from "./model";
import { arraysOf } from "./read-data";
import type { ElementListing, NodeListing } from "./read-mesh";
import { Listing } from "./sections";
import { areDistinct, indexTags, type TagIndex } from "./tags";

/** The tags, points and entities of the nodes. A node that is listed again, as each partition may do, counts once. */
function nodesOf(listing: NodeListing): [Float64Array, Float64Array, Float64Array, TagIndex] {
  const [tags, points, entities] = [listing.tags.numbers, listing.points.numbers, listing.entities.numbers];
  const index = indexTags(tags);
  if (areDistinct(tags, index)) return [tags, points, entities, index];
  const kept = indicesWhere(tags.length, (node) => {
    const first = index(tags[node]);
    if (first === node || [0, 1, 2].every((i) => points[3 * node + i] === points[3 * first + i])) return first === node;
    throw new Error(`two nodes at different places have the tag ${tags[node]}; give each its own`);
  });
  const distinct = pick(tags, kept);
  return [distinct, pick(points, kept, 3), pick(entities, kept), indexTags(distinct)];
}

function cellsOf(listing: ElementListing, nodeIndex: TagIndex): Cells {
  if (listing.refusedLines) throw unsupportedCells(describeElements(listing.refusedLines));
  const [types, tags] = [new Uint8Array(listing.types.numbers), listing.nodeTags.numbers];
  const [offsets, nodes] = [new Int32Array(types.length + 1), new Int32Array(tags.length)];
  for (let cell = 0; cell < types.length; cell++) {
    offsets[cell + 1] = offsets[cell] + CELL_TYPES[types[cell]].nodeCount;
    for (let p = offsets[cell]; p < offsets[cell + 1]; p++) {
      nodes[p] = nodeIndex(tags[p]);
      if (nodes[p] >= 0) continue;
      throw new Error(`element ${listing.tags.numbers[cell]} refers to node ${tags[p]}, which is not among its nodes`);
    }
  }
  return { types, offsets, nodes };
}

/** Calls `visit` for each run of cells of one entity that the file describes. */
function forEachRun(
  { entities, elements }: Listing,
  types: Uint8Array,
  visit: (entity: Entity, from: number, to: number) => void,
): void {
  const tags = elements.entities.numbers;
  for (let from = 0, to = 0; from < types.length; from = to) {
    while (tags[to] === tags[from] && types[to] === types[from]) to++;
    const entity = entities.get(keyOf(CELL_TYPES[types[from]].dim, tags[from]));
    if (entity) visit(entity, from, to);
  }
}

function groupsOf(listing: Listing, types: Uint8Array, budget: Budget): CellGroup[] {
  const list = new GroupList();
  listing.elements.physicals.numbers.forEach((tag, cell) => {
    if (tag !== 0) list.cellsOf(CELL_TYPES[types[cell]].dim, tag).push(cell);
  });
  forEachRun(listing, types, ({ dim, physicals }, from, to) => {
    budget.expand(16 * physicals.length * (to - from), "its groups");
    for (const tag of new Set(physicals.map(Math.abs))) {
      if (tag === 0) continue;
      const cells = list.cellsOf(dim, tag);
      for (let cell = from; cell < to; cell++) cells.push(cell);
    }
  });
  if (
    listing.input.version === 2 &&
    listing.groupNames.length > 0 &&
    !listing.elements.physicals.numbers.some(Boolean)
  ) {
    listing.notes.add("found no element in its groups, which version 2 loses with Mesh.SaveAll and version 4.1 keeps");
  }
  const highest = types.reduce((dim, type) => Math.max(dim, CELL_TYPES[type].dim), 0);
  const names = new Map<number, string>();
  for (const { dim, tag, name } of listing.groupNames) {
    for (const one of dim === undefined ? [0, 1, 2, 3] : [dim]) names.set(keyOf(one, tag), name);
    if (dim === undefined) continue;
    if (dim <= highest) list.cellsOf(dim, tag);
    else listing.notes.add(`left out the group ${quote(name)}, which has no elements`);
  }
  return list.groups.map((group) => ({ ...group, name: names.get(keyOf(group.dim, group.tag)) || group.name }));
}

/** The partition of each cell, as an array, if the mesh is partitioned. */
function partitionsOf(listing: Listing, types: Uint8Array): DataArray[] {
  const values = new Float64Array(types.length);
  values.set(listing.elements.partitions.numbers);
  forEachRun(listing, types, ({ partition = 0 }, from, to) => values.fill(partition, from, to));
  return values.some((value) => value !== 0) ? [{ name: "partition", components: 1, values, type: "int32" }] : [];
}

/** A link between the places of nodes. Gmsh also lists the pairs of nodes that it has not saved. */
function placed(link: PeriodicLink, nodeIndex: TagIndex): PeriodicLink {
  const pairs = link.pairs.map((tag) => nodeIndex(tag));
  return { ...link, pairs: pairs.filter((node, p) => node >= 0 && pairs[p ^ 1] >= 0) };
}

/** Reads a file of version 2, 4.0 or 4.1, in text or binary. */
export function readGmsh(bytes: Uint8Array, budget: Budget): MeshContents {
  const listing = new Listing(bytes, budget);
  const { elements, entities, periodic, others, fullNames, notes } = listing;
  const [nodeTags, points, nodeEntities, nodeIndex] = nodesOf(listing.nodes);
  const mesh = { points, nodeTags, ...cellsOf(elements, nodeIndex), cellTags: elements.tags.numbers };
  const inFull = <T extends { name: string }>(item: T): T => ({ ...item, name: fullNames.get(item.name) ?? item.name });
  const arrays = arraysOf(listing.data.map(inFull), mesh, nodeIndex, budget, notes);
  arrays.cellData.push(...partitionsOf(listing, mesh.types));
  const groups = groupsOf(listing, mesh.types, budget).map(inFull);
  if (listing.nodes.isParametric) notes.add("passed over the parametric coordinates of its nodes");
  const listed = { ...mesh, ...arrays, groups, notes: [...notes] };
  const [contents, kept] = listing.input.version === 2 ? withoutCopies(listed, elements.physicals.numbers) : [listed];
  const cellEntities = kept ? pick(elements.entities.numbers, kept) : elements.entities.numbers;
  const gmsh: Native = {
    entities,
    cellEntities,
    nodeEntities,
    periodic: periodic.map((link) => placed(link, nodeIndex)),
    sections: others,
  };
  const sections = new Set([...(periodic.length > 0 ? ["Periodic"] : []), ...others.map(([name]) => name)]);
  const nativeParts = Array.from(sections, (name) => `the section ${quote(`$${name}`)}`);
  const entityTags = { name: "gmsh:geometrical", components: 1, values: cellEntities, type: "int32" } as const;
  const nativeCellData = cellEntities.some((tag) => tag !== cellEntities[0]) ? [entityTags] : [];
  return { ...contents, native: { gmsh }, nativeCellData, nativeParts };
}
