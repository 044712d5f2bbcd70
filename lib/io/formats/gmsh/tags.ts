/** The place of a tag in a list, or -1. Of equal tags it is the first. */
export type TagIndex = (tag: number) => number;

/** An index of whole numbers, whose memory is in proportion to their count, however large they are. */
export function indexTags(tags: Float64Array): TagIndex {
  let [least, greatest] = [Infinity, -Infinity];
  for (let k = 0; k < tags.length; k++) {
    least = Math.min(least, tags[k]);
    greatest = Math.max(greatest, tags[k]);
  }
  const sorted = greatest - least < 4 * tags.length ? undefined : tags.slice().sort();
  const slotOf = (tag: number): number => {
    if (!sorted) return tag - least;
    let [low, high] = [0, sorted.length];
    while (low < high) {
      const middle = (low + high) >>> 1;
      if (sorted[middle] < tag) low = middle + 1;
      else high = middle;
    }
    return sorted[low] === tag ? low : -1;
  };
  const places = new Int32Array(sorted?.length ?? Math.max(0, greatest - least + 1)).fill(-1);
  for (let k = tags.length - 1; k >= 0; k--) places[slotOf(tags[k])] = k;
  return (tag) => places[slotOf(tag)] ?? -1;
}

/** Whether no tag comes twice. */
export function areDistinct(tags: Float64Array, index: TagIndex = indexTags(tags)): boolean {
  return tags.every((tag, place) => index(tag) === place);
}
