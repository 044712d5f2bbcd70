// The set-up of smoothed aggregation. A matrix is three arrays of compressed rows, whose columns need not be sorted.
// Functions work on the rows from `from` up to `to`, so that a long pass can be made in pieces.
import { Doubles, Floats, Ints } from "./span";

/** The aggregate of an unknown that has none yet, and of one that the smoother handles alone. */
const FREE = -1;
const DECOUPLED = -2;

/** A row is decoupled if its negative entries sum to less than this share of its diagonal. */
const DOMINANCE = 0.2;

/**
 * Finds each row's diagonal and its `pull`, the size of its most negative entry, and frees or decouples it.
 * Returns how many entries lie below the diagonal, or -1 if a diagonal entry is not positive.
 */
export function measureRows(
  from: i32,
  to: i32,
  start: Ints,
  index: Ints,
  values: Doubles,
  diagonal: Doubles,
  pull: Doubles,
  aggregates: Ints,
): i32 {
  let below = 0;
  for (let i = from; i < to; i++) {
    let own = 0.0;
    let least = f64x2.splat(0);
    let sum = least;
    for (let p = start[i], end = start[i + 1]; p < end; p++) {
      const value = v128.load64_zero(values.address(p));
      least = f64x2.pmin(least, value);
      sum = f64x2.add(sum, f64x2.pmin(f64x2.splat(0), value));
      below += i32(index[p] < i);
      if (index[p] === i) own = values[p];
    }
    if (!(own > 0)) return -1;
    diagonal[i] = own;
    pull[i] = -f64x2.extract_lane(least, 0);
    aggregates[i] = -f64x2.extract_lane(sum, 0) < DOMINANCE * own ? DECOUPLED : FREE;
  }
  return below;
}

/**
 * Makes an aggregate of each unknown whose strong neighbours are all free, with them. Unknown j is a strong neighbour
 * of i if -a_ij is at least `strength` times the pull of both, so aggregates follow anisotropy and stop at jumps. Takes
 * and returns the number of aggregates.
 */
export function seedAggregates(
  from: i32,
  to: i32,
  start: Ints,
  index: Ints,
  values: Doubles,
  pull: Doubles,
  strength: f64,
  aggregates: Ints,
  count: i32,
): i32 {
  for (let i = from; i < to; i++) {
    if (aggregates[i] !== FREE) continue;
    const end = start[i + 1];
    let free = 0;
    let p = start[i];
    for (; p < end; p++) {
      if (!isStrong(values[p], strength, pull[i], pull[index[p]])) continue;
      if (aggregates[index[p]] >= 0) break;
      free++;
    }
    if (p < end || free === 0) continue;
    for (p = start[i]; p < end; p++) {
      if (isStrong(values[p], strength, pull[i], pull[index[p]])) aggregates[index[p]] = count;
    }
    aggregates[i] = count++;
  }
  return count;
}

function isStrong(value: f64, strength: f64, pull: f64, otherPull: f64): bool {
  return bool(i32(-value >= strength * pull) & i32(-value >= strength * otherPull));
}

/**
 * Copies `seeded` to `aggregates`, and puts each unknown that is still free with the seeded neighbour that pulls it
 * most; or by itself, if none pulls it strongly. Takes and returns the number of aggregates.
 */
export function completeAggregates(
  from: i32,
  to: i32,
  start: Ints,
  index: Ints,
  values: Doubles,
  pull: Doubles,
  strength: f64,
  seeded: Ints,
  aggregates: Ints,
  count: i32,
): i32 {
  for (let i = from; i < to; i++) {
    let chosen = seeded[i];
    if (chosen === FREE) {
      let most = 0.999 * strength * pull[i];
      for (let p = start[i], end = start[i + 1]; p < end; p++) {
        if (-values[p] > most && seeded[index[p]] >= 0) {
          most = -values[p];
          chosen = seeded[index[p]];
        }
      }
      if (chosen === FREE) chosen = count++;
    }
    aggregates[i] = chosen;
  }
  return count;
}

/**
 * Writes the rows of P = (I - damping D^-1 F) T. T is 1 where an unknown lies in an aggregate; F is the matrix with the
 * entries above -`strength` times the row's pull moved to its diagonal D. `slot` has an entry below 0 for each
 * aggregate.
 */
export function smoothProlongation(
  from: i32,
  to: i32,
  start: Ints,
  index: Ints,
  values: Doubles,
  pull: Doubles,
  strength: f64,
  damping: f64,
  aggregates: Ints,
  slot: Ints,
  startOfP: Ints,
  indexOfP: Ints,
  weights: Floats,
): void {
  let size = startOfP[from];
  for (let i = from; i < to; i++) {
    if (aggregates[i] >= 0 && pull[i] > 0) {
      const first = size;
      const limit = -strength * pull[i];
      const unit = 1 / pull[i];
      let strong = 0.0;
      let sum = 0.0;
      slot[aggregates[i]] = size;
      indexOfP[size] = aggregates[i];
      weights[size++] = 0;
      for (let p = start[i], end = start[i + 1]; p < end; p++) {
        sum += values[p];
        if (values[p] > limit) continue;
        strong -= values[p];
        const aggregate = aggregates[index[p]];
        if (aggregate < 0) continue;
        const isNew = slot[aggregate] < first;
        const q = select(size, slot[aggregate], isNew);
        weights[size] = 0;
        indexOfP[q] = aggregate;
        slot[aggregate] = q;
        weights[q] -= f32(values[p] * unit);
        size += i32(isNew);
      }
      const factor = (damping * pull[i]) / (strong + max(sum, 0.0));
      for (let q = first; q < size; q++) weights[q] *= f32(factor);
      weights[first] += f32(1 - damping);
    }
    startOfP[i + 1] = size;
  }
}

/** Adds to `counts[j]` the number of entries of column j among those from `from` up to `to`. */
export function countColumns(from: i32, to: i32, index: Ints, counts: Ints): void {
  for (let p = from; p < to; p++) counts[index[p]] += 1;
}

/** Writes the entries of P to the rows of its transpose R, where `next` points. */
export function transposeRows(
  from: i32,
  to: i32,
  start: Ints,
  index: Ints,
  weights: Floats,
  next: Ints,
  indexOfR: Ints,
  weightsOfR: Floats,
): void {
  for (let i = from; i < to; i++) {
    for (let p = start[i], end = start[i + 1]; p < end; p++) {
      const q = next[index[p]];
      next[index[p]] = q + 1;
      indexOfR[q] = i;
      weightsOfR[q] = weights[p];
    }
  }
}

/**
 * Writes the rows of C = R A P, each by way of its row of R A. Stops at a row that might not fit in `capacity` entries,
 * and returns the row that it has reached. The sums come and go as zeros, and the marks come below 0.
 */
export function galerkinRows(
  from: i32,
  to: i32,
  startOfR: Ints,
  indexOfR: Ints,
  weightsOfR: Floats,
  start: Ints,
  index: Ints,
  values: Doubles,
  startOfP: Ints,
  indexOfP: Ints,
  weightsOfP: Floats,
  startOfC: Ints,
  indexOfC: Ints,
  valuesOfC: Doubles,
  capacity: i32,
  fineSums: Doubles,
  fineMarks: Ints,
  fineList: Ints,
  coarseSums: Doubles,
  coarseMarks: Ints,
  coarseSize: i32,
): i32 {
  for (let row = from; row < to; row++) {
    let size = startOfC[row];
    if (size + coarseSize >= capacity) return row;
    // A column is always written at the end of its list, which grows only if it is new: no branch to mispredict.
    let listed = 0;
    for (let r = startOfR[row], last = startOfR[row + 1]; r < last; r++) {
      const weight = f64(weightsOfR[r]);
      for (let p = start[indexOfR[r]], end = start[indexOfR[r] + 1]; p < end; p++) {
        const k = index[p];
        fineList[listed] = k;
        listed += i32(fineMarks[k] !== row);
        fineMarks[k] = row;
        fineSums[k] += weight * values[p];
      }
    }
    for (let l = 0; l < listed; l++) {
      const k = fineList[l];
      const sum = fineSums[k];
      fineSums[k] = 0;
      for (let p = startOfP[k], end = startOfP[k + 1]; p < end; p++) {
        const column = indexOfP[p];
        indexOfC[size] = column;
        size += i32(coarseMarks[column] !== row);
        coarseMarks[column] = row;
        coarseSums[column] += sum * f64(weightsOfP[p]);
      }
    }
    for (let p = startOfC[row]; p < size; p++) {
      valuesOfC[p] = coarseSums[indexOfC[p]];
      coarseSums[indexOfC[p]] = 0;
    }
    startOfC[row + 1] = size;
  }
  return to;
}

/** Writes the row of each entry. */
export function listRows(from: i32, to: i32, start: Ints, rows: Ints): void {
  for (let i = from; i < to; i++) for (let p = start[i], end = start[i + 1]; p < end; p++) rows[p] = i;
}

/** Copies the entries below the diagonal. The targets need one spare entry. */
export function lowerRows(
  from: i32,
  to: i32,
  start: Ints,
  index: Ints,
  values: Doubles,
  startOfL: Ints,
  indexOfL: Ints,
  lower: Doubles,
): void {
  let size = startOfL[from];
  for (let i = from; i < to; i++) {
    for (let p = start[i], end = start[i + 1]; p < end; p++) {
      indexOfL[size] = index[p];
      lower[size] = values[p];
      size += i32(index[p] < i);
    }
    startOfL[i + 1] = size;
  }
}

/** Finds a_ji for each entry (i, j) below the diagonal. */
export function mirrorRows(
  from: i32,
  to: i32,
  start: Ints,
  index: Ints,
  values: Doubles,
  startOfL: Ints,
  indexOfL: Ints,
  upper: Doubles,
): void {
  for (let i = from; i < to; i++) {
    for (let q = startOfL[i]; q < startOfL[i + 1]; q++) {
      upper[q] = 0;
      for (let p = start[indexOfL[q]]; p < start[indexOfL[q] + 1]; p++) if (index[p] === i) upper[q] = values[p];
    }
  }
}
