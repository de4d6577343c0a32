import {
  closestPoint,
  intersectSegment,
  windingNumber,
  windingVariation,
  type WindingTree,
} from '@tetkit/surface';
import { enclosingRadius, type Sampler } from './sampler.js';

/** More than the error of the fast winding number. */
const WINDING_ERROR = 0.1;
/** A cut across a hole is found to a millionth of the segment, since there is no true surface to be exact about. */
const HOLE_BISECTIONS = 20;
/** Crossings within this share of a segment are as good as each other for its cut. */
const CLOSE_ENOUGH = 1e-9;
/** Crossings within this share of a segment are at one place, and have no gap between them to probe. */
const SAME_PLACE = 1e-12;

/** The signed distance to a soup. Its inside is where the winding number passes ½. */
export function surfaceSampler(tree: WindingTree): Sampler {
  const { boxes } = tree;
  const closed = tree.openLengths[0] === 0;
  const nearest = closestPoint(tree, 0, 0, 0);
  // The loaded segment, and where it meets the soup.
  const a = new Float64Array(3);
  const b = new Float64Array(3);
  const hits = intersectSegment(tree, a, b);

  // An open sheet winds up to ½ round far-off points; nothing outside the box is inside.
  const inBox = (x: number, y: number, z: number): boolean =>
    x >= boxes[0] &&
    y >= boxes[1] &&
    z >= boxes[2] &&
    x <= boxes[3] &&
    y <= boxes[4] &&
    z <= boxes[5];
  const isInside = (x: number, y: number, z: number): boolean =>
    inBox(x, y, z) && Math.abs(windingNumber(tree, x, y, z)) > 0.5;
  const insideAt = (t: number): boolean =>
    isInside(a[0] + t * (b[0] - a[0]), a[1] + t * (b[1] - a[1]), a[2] + t * (b[2] - a[2]));

  /** Loads the segment from point `i` of `from` to point `j` of `to`. */
  function load(from: Float64Array, i: number, to: Float64Array, j: number): void {
    for (let axis = 0; axis < 3; axis++) {
      a[axis] = from[3 * i + axis];
      b[axis] = to[3 * j + axis];
    }
    intersectSegment(tree, a, b, hits);
  }

  /** The crossing of the loaded segment at which the inside ends; others are buried faces. */
  function exitAmongHits(): number {
    const { fractions } = hits;
    let low = 0;
    let high = hits.count - 1;
    while (fractions[high] - fractions[low] > CLOSE_ENOUGH) {
      let middle = (low + high) >> 1;
      while (middle + 1 < high && fractions[middle + 1] - fractions[middle] < SAME_PLACE) middle++;
      while (middle > low && fractions[middle + 1] - fractions[middle] < SAME_PLACE) middle--;
      if (insideAt((fractions[middle] + fractions[middle + 1]) / 2)) low = middle + 1;
      else high = middle;
    }
    return fractions[low];
  }

  /** The cut of a loaded segment that leaves through a hole. */
  function bisectOnSign(): number {
    let low = 0;
    let width = 1;
    for (let step = 0; step < HOLE_BISECTIONS; step++) {
      width /= 2;
      if (insideAt(low + width)) low += width;
    }
    return low + width / 2;
  }

  return {
    values(points, count, out) {
      for (let i = 0; i < count; i++) {
        const x = points[3 * i];
        const y = points[3 * i + 1];
        const z = points[3 * i + 2];
        const { distance } = closestPoint(tree, x, y, z, nearest);
        out[i] = isInside(x, y, z) ? -distance : distance;
      }
    },
    signs(points, count, out) {
      for (let i = 0; i < count; i++) {
        // Round a closed surface the winding number changes only at a triangle, and looking for
        // one between neighbouring points is several times cheaper than summing it.
        if (closed && i > 0) {
          load(points, i - 1, points, i);
          if (hits.count === 0) {
            out[i] = out[i - 1];
            continue;
          }
        }
        out[i] = isInside(points[3 * i], points[3 * i + 1], points[3 * i + 2]) ? -1 : 1;
      }
    },
    cuts(inside, outside, count, out) {
      for (let i = 0; i < count; i++) {
        load(inside, i, outside, i);
        out[i] = hits.count > 0 ? exitAmongHits() : bisectOnSign();
      }
    },
    range(box, out) {
      const x = (box[0] + box[3]) / 2;
      const y = (box[1] + box[4]) / 2;
      const z = (box[2] + box[5]) / 2;
      const radius = enclosingRadius(box);
      const { distance } = closestPoint(tree, x, y, z, nearest);
      out[0] = -distance - radius;
      out[1] = distance + radius;
      if (distance <= radius) return;

      // No triangle meets the box. Unless the cap of a hole may pass through it, it is all on one side.
      const winding = Math.abs(windingNumber(tree, x, y, z));
      if (
        !closed &&
        Math.abs(winding - 0.5) <= WINDING_ERROR + windingVariation(tree, x, y, z, radius)
      ) {
        return;
      }
      if (winding < 0.5) out[0] = distance - radius;
      else if (inBox(box[0], box[1], box[2]) && inBox(box[3], box[4], box[5])) {
        out[1] = radius - distance;
      }
    },
  };
}
