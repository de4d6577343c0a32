import { TetkitError } from '@tetkit/core';
import { PLAIN_ENGINE, type Engine } from '@tetkit/core/internal';
import { advanceSearches, beginSearches, WIDTH } from './portable-search.js';
import { scratch, type CutSearch, type Evaluator, type SteeredSampler } from './sampler.js';

/** This many segments are searched at a time, which keeps them in the cache. */
const SEGMENTS = 512;

function signOf(value: number): number {
  if (value < 0) return -1;
  return value > 0 ? 1 : 0;
}

function notANumber(points: Float64Array, i: number): TetkitError {
  const place = Array.from(points.subarray(3 * i, 3 * i + 3), (x) => Number(x.toPrecision(8))).join(
    ', ',
  );
  return new TetkitError(
    'bad-field',
    `the field is not a number at (${place}); it must have a value throughout its bounds`,
  );
}

/** Derives signs and cuts from values. */
export function completeSampler({ values, range }: Evaluator): SteeredSampler {
  let own: CutSearch | undefined;
  const buffer = scratch();
  return {
    values,
    range,
    cuts(inside, outside, count, out, given) {
      if (!given) own ??= cutSearch(PLAIN_ENGINE);
      (given ?? own)?.(values, inside, outside, count, out);
    },
    signs(points, count, out) {
      const found = buffer(count);
      values(points, count, found);
      for (let i = 0; i < count; i++) {
        const value = found[i];
        if (Number.isNaN(value)) throw notANumber(points, i);
        out[i] = signOf(value);
      }
    },
  };
}

/** Returns the search for cuts that runs on an engine. */
export function cutSearch({ allocate, bind }: Engine): CutSearch {
  const [inside, outside, points, state, found, out] = [3, 3, 3, WIDTH, 1, 1].map((width) =>
    allocate(Float64Array, width * SEGMENTS),
  );
  const search = {
    inside,
    outside,
    points,
    state,
    found,
    out,
    active: allocate(Int32Array, SEGMENTS),
  };
  const begin = bind(beginSearches, search);
  const advance = bind(advanceSearches, search);
  return (values, insideEnds, outsideEnds, total, fractions) => {
    for (let first = 0; first < total; first += SEGMENTS) {
      const count = Math.min(SEGMENTS, total - first);
      inside.set(insideEnds.subarray(3 * first, 3 * (first + count)));
      outside.set(outsideEnds.subarray(3 * first, 3 * (first + count)));
      values(inside, count, out);
      values(outside, count, found);
      let left = begin(count);
      for (let step = 0; left > 0; step++) {
        values(points, left, found);
        left = advance(left, step);
      }
      if (left < 0) throw notANumber(points, -1 - left);
      fractions.set(out.subarray(0, count), first);
    }
  };
}
