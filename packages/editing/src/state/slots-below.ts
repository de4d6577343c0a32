// Each loop is a function of its own. V8 compiles a long loop while it runs, and would discard that code at the next one.

/** This many ratings are told apart between 0 and the bar. */
const SORT_LEVELS = 2 ** 20;

/** More than any slot's number. */
const SLOT_RANGE = 2 ** 30;

function countBelow(ratings: Float64Array, bar: number): number {
  let count = 0;
  for (let t = 0; t < ratings.length; t++) {
    if (ratings[t] < bar) count++;
  }
  return count;
}

/** Sorting doubles is far quicker than sorting by a callback, so each key carries its slot in its low bits. */
function writeKeys(ratings: Float64Array, bar: number, keys: Float64Array): void {
  for (let t = 0, n = 0; n < keys.length; t++) {
    if (!(ratings[t] < bar)) continue;
    const level = Math.floor(Math.max(0, ratings[t] / bar) * SORT_LEVELS);
    keys[n++] = level * SLOT_RANGE + t;
  }
}

function slotsOfKeys(keys: Float64Array): Int32Array {
  const slots = new Int32Array(keys.length);
  // The remainder of a division of doubles would take many times as long as this mask.
  for (let n = 0; n < keys.length; n++) slots[n] = keys[n] & (SLOT_RANGE - 1);
  return slots;
}

/** The slots that are rated below a positive bar, worst first. */
export function slotsBelow(ratings: Float64Array, bar: number): Int32Array {
  const keys = new Float64Array(countBelow(ratings, bar));
  writeKeys(ratings, bar, keys);
  return slotsOfKeys(keys.sort());
}
