import type { Surface } from '@tetkit/core';
import { crossOf, distanceBetween, findEdges, nextSide } from '@tetkit/core/internal';

/** Longer loops are cut in two first, since the best triangulation takes cubic time. */
const MAX_LOOP = 250;
/** The cut starts and ends at one of about this many vertices of the loop, since the search takes quadratic time. */
const CUT_PLACES = 500;
/**
 * The cost of a squared edge length, next to twice the area. It is small, so that it only breaks ties:
 * all proper triangulations of a plane loop have the same area, and then short edges win.
 */
const LENGTH_WEIGHT = 1e-4;

/** The border of a hole. */
export interface Rim {
  /** Its vertices, each once, in the direction that a cap's sides must run. */
  loop: number[];
  /** The open side that ends at each of those, and starts at the next. */
  sides: number[];
}

/** The sides of triangles that no side cancels by running the other way, by the vertex at which they end. */
function findOpenSides(triangles: Int32Array): Map<number, number[]> {
  const { starts, members } = findEdges(triangles);
  const endingAt = new Map<number, number[]>();
  for (let edge = 0; edge + 1 < starts.length; edge++) {
    const first = starts[edge];
    const from = triangles[members[first]];
    const isClosedPair = starts[edge + 1] - first === 2 && triangles[members[first + 1]] !== from;
    if (isClosedPair) continue;
    const sides = [...members.subarray(first, starts[edge + 1])];
    const up = sides.filter((side) => triangles[side] === from);
    const down = sides.filter((side) => triangles[side] !== from);
    const open = up.length > down.length ? up.slice(down.length) : down.slice(up.length);
    for (const side of open) {
      const end = triangles[nextSide(side)];
      endingAt.set(end, [...(endingAt.get(end) ?? []), side]);
    }
  }
  return endingAt;
}

/** The rims of a welded soup. It walks backwards along open sides, and cuts off a loop whenever it meets its own path. */
export function findRims({ points, triangles }: Surface): Rim[] {
  const endingAt = findOpenSides(triangles);
  const placeInPath = new Int32Array(points.length / 3).fill(-1);
  const rims: Rim[] = [];
  for (const start of endingAt.keys()) {
    const path = [start];
    const walked: number[] = [];
    placeInPath[start] = 0;
    let side = endingAt.get(start)?.pop();
    while (side !== undefined) {
      const v = triangles[side];
      walked.push(side);
      if (placeInPath[v] < 0) {
        placeInPath[v] = path.length;
        path.push(v);
      } else {
        const rest = path.splice(placeInPath[v] + 1);
        for (const other of rest) placeInPath[other] = -1;
        rims.push({ loop: [v, ...rest], sides: walked.splice(placeInPath[v]) });
      }
      side = endingAt.get(v)?.pop();
    }
    placeInPath[start] = -1;
  }
  return rims;
}

/** Two loops that make up a long one. They share a short chord, and each has at least a quarter of its vertices. */
function cutLoop(points: Float64Array, loop: number[]): number[][] {
  const count = loop.length;
  const step = Math.ceil(count / CUT_PLACES);
  const quarter = count >> 2;
  let from = 0;
  let to = 0;
  let shortest = Infinity;
  for (let i = 0; i < count; i += step) {
    for (let j = i + quarter; j < Math.min(count, i + count - quarter); j += step) {
      const length = distanceBetween(points, loop[i], loop[j]);
      if (length < shortest) {
        from = i;
        to = j;
        shortest = length;
      }
    }
  }
  return [loop.slice(from, to + 1), [...loop.slice(to), ...loop.slice(0, from + 1)]];
}

/**
 * The cheapest triangulation of a loop, by dynamic programming. Entry `loop.length * i + j` is the apex of
 * the triangle on the chord from place `i` to place `j`, in the best triangulation of the places between them.
 */
function findApexes(points: Float64Array, loop: number[]): Int32Array {
  const count = loop.length;
  const costs = new Float64Array(count * count);
  const apexes = new Int32Array(count * count);
  const normal = new Float64Array(3);
  for (let i = count - 3; i >= 0; i--) {
    for (let j = i + 2; j < count; j++) {
      let best = Infinity;
      for (let k = i + 1; k < j; k++) {
        const eitherSide = costs[count * i + k] + costs[count * k + j];
        if (eitherSide >= best) continue;
        const cost = eitherSide + crossOf(points, loop[i], loop[k], loop[j], normal);
        if (cost < best) {
          best = cost;
          apexes[count * i + j] = k;
        }
      }
      const length = distanceBetween(points, loop[i], loop[j]);
      costs[count * i + j] = best + LENGTH_WEIGHT * length * length;
    }
  }
  return apexes;
}

/** Adds to `out` the triangles of least area that span a loop. */
export function span(points: Float64Array, loop: number[], out: number[]): void {
  if (loop.length > MAX_LOOP) {
    for (const half of cutLoop(points, loop)) span(points, half, out);
    return;
  }
  const apexes = findApexes(points, loop);
  const addBetween = (i: number, j: number): void => {
    if (j < i + 2) return;
    const k = apexes[loop.length * i + j];
    out.push(loop[i], loop[k], loop[j]);
    addBetween(i, k);
    addBetween(k, j);
  };
  addBetween(0, loop.length - 1);
}
