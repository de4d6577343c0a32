import type { Front } from './front.js';
import { buildBvh, intersectSegment } from '@tetkit/surface';
import type { Profile } from './options.js';
import { Role, type RegionFace } from './regions.js';
import type { Slide } from './rims.js';
import { Stacks } from './stacks.js';

/** Without a first height, the last layer is this share of the wall's edges high. */
const BLENDING_SHARE = 0.25;

/** Nor is the stack then higher than this share of them, since the tets would have to give way too far. */
const BLENDING_STACK_SHARE = 1;

/** So many sweeps even out the edge lengths that such heights follow. */
const EVENING_SWEEPS = 4;

/** A stack may take this share of a gap, which leaves the tets between two stacks almost as much. */
const GAP_SHARE = 0.36;

/** The most by which a column may be longer than another, for each unit of distance between them. */
const MAX_SLOPE = 0.5;

/** Planned stacks keep this share of their triangle's area. It is more than they must, since they do not all grow at once. */
const PLANNED_TOP_SHARE = 0.3;

/** Columns that run into each other are cut to this share, again and again. */
const CUT = 0.85;

/** After so many cuts a column is under a thousandth of its length. */
const MAX_CUTS = 45;

/** The height of the stack that each column would have if there were room. */
export function wantedHeights(
  front: Front,
  { layers, levels, firstHeight }: Profile,
): Float64Array {
  if (firstHeight) return new Float64Array(front.size).fill(firstHeight * levels[layers]);
  let spacings = front.spacings;
  for (let sweep = 0; sweep < EVENING_SWEEPS; sweep++) {
    spacings = spacings.map((own, column, old) => {
      const corners = front.cornersAt(column);
      let sum = 1 / own;
      for (const corner of corners) sum += 1 / old[front.after(corner)];
      return (corners.length + 1) / sum;
    });
  }
  const inLastLayers = levels[layers] / (levels[layers] - levels[layers - 1]);
  const share = Math.min(BLENDING_SHARE * inLastLayers, BLENDING_STACK_SHARE);
  return spacings.map((spacing) => share * spacing);
}

/** The columns as they are wanted. */
export interface Aim {
  front: Front;
  slides: (Slide | undefined)[];
  directions: Float64Array[];
  /** The length of each column if there were room. */
  wanted: Float64Array;
}

/** The point at some length along a column. */
export function pointAlong(
  { front, directions }: Aim,
  column: number,
  length: number,
): Float64Array {
  return directions[column].map((x, k) => front.points[3 * column + k] + length * x);
}

/** How far each column could run before it met a face; Infinity if that is too far to matter. */
export function findGaps(points: Float64Array, faces: RegionFace[], aim: Aim): Float64Array {
  const { front, slides, wanted } = aim;
  const triangles = Int32Array.from(faces.flatMap(({ corners }) => corners));
  const bvh = buildBvh({ points, triangles });
  return wanted.map((length, column) => {
    const reach = length / GAP_SHARE;
    if (reach === 0) return 0;
    const hits = intersectSegment(bvh, pointAlong(aim, column, 0), pointAlong(aim, column, reach));
    for (let hit = 0; hit < hits.count; hit++) {
      const { corners, role } = faces[hits.triangles[hit]];
      const isGrazed = slides[column] !== undefined && role === Role.side;
      if (!isGrazed && !corners.includes(front.feet[column])) return hits.fractions[hit] * reach;
    }
    return Infinity;
  });
}

/** Shortens the columns round some short ones, so that the top of the stack has no steps. Columns of length 0 do not count. */
function limitSlopes(front: Front, lengths: Float64Array, changed: Set<number>): void {
  const queue = [...changed];
  for (const column of queue) {
    if (lengths[column] === 0) continue;
    for (const corner of front.cornersAt(column)) {
      const other = front.after(corner);
      const most = lengths[column] + MAX_SLOPE * front.distance(column, other);
      if (lengths[other] <= most) continue;
      lengths[other] = most;
      queue.push(other);
      changed.add(other);
    }
  }
}

/** The length to grow each column to: less than is wanted in narrow gaps, and in concave corners where columns would meet. */
export function planLengths(aim: Aim, gaps: Float64Array, profile: Profile): Float64Array {
  const { front, wanted } = aim;
  const lengths = wanted.map((length, column) => Math.min(length, GAP_SHARE * gaps[column]));
  const trial = new Stacks(front, { layers: 1, levels: profile.levels.subarray(0, 2) });
  let changed = new Set(lengths.keys());
  for (let cuts = 0; cuts < MAX_CUTS && changed.size > 0; cuts++) {
    limitSlopes(front, lengths, changed);
    const triangles = new Set<number>();
    for (const column of changed) {
      trial.set(column, pointAlong(aim, column, lengths[column]), lengths[column] > 0 ? 1 : 0);
      for (const corner of front.cornersAt(column)) triangles.add(Math.floor(corner / 3));
    }
    changed = new Set();
    for (const f of triangles) {
      if (trial.topShare(f) > PLANNED_TOP_SHARE && trial.isSound(f)) continue;
      for (const column of front.triangles.subarray(3 * f, 3 * f + 3)) changed.add(column);
    }
    for (const column of changed) lengths[column] *= CUT;
  }
  return lengths;
}
