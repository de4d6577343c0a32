import type { TaskOptions } from '@tetkit/core';
import { checkpoint, IntList } from '@tetkit/core/internal';
import type { Indicators } from '@tetkit/fields';
import type { Crowd } from './crowd.js';
import type { Junction, Space } from './space.js';

/** As shares of the spacing: the gap between new particles on one junction, the gap to any other, and the reach of their push. */
const OWN_GAP = 0.72;
const ANY_GAP = 0.6;
const REACH = 1.2;
const RELAXATIONS = 10;

/** For each dimension, the cells between eight voxels in which a junction of it may be, with the number of that junction. */
function findCandidates(
  { shape, voxels, starts }: Indicators,
  skipped: number,
  junctions: Junction[],
): IntList[] {
  const [nx, ny, nz] = shape;
  const lists = [0, 1, 2].map(() => new IntList());
  const numbers = new Map<string, number>();
  const cell = [0, 0, 0];
  const offer = (materials: number[], sides: number[]): void => {
    const dimension = 4 - materials.length - sides.filter(Boolean).length;
    const key = `${materials.join()};${sides.join()}`;
    if (dimension < 0 || dimension > 2 || (materials.length === 1 && materials[0] === skipped)) {
      return;
    }
    if (!numbers.has(key)) numbers.set(key, junctions.push({ materials, sides, dimension }) - 1);
    lists[dimension].push4(cell[0], cell[1], cell[2], numbers.get(key) as number);
  };
  for (let k = 0; k <= nz; k++) {
    for (let j = 0; j <= ny; j++) {
      for (let i = 0; i <= nx; i++) {
        const inner = i > 0 && j > 0 && k > 0 && i < nx && j < ny && k < nz;
        const v = i + nx * (j + ny * k);
        const materials: number[] = [];
        if (inner && starts[v] === starts[v + 1]) continue;
        for (let corner = 0; corner < 8; corner++) {
          const a = Math.max(0, Math.min(nx - 1, i - (corner & 1)));
          const b = Math.max(0, Math.min(ny - 1, j - ((corner >> 1) & 1)));
          const c = Math.max(0, Math.min(nz - 1, k - (corner >> 2)));
          if (!materials.includes(voxels[a + nx * (b + ny * c)])) {
            materials.push(voxels[a + nx * (b + ny * c)]);
          }
        }
        if (materials.length === 1 && (inner || materials[0] === skipped)) continue;
        [cell[0], cell[1], cell[2]] = [i, j, k];
        offer(
          materials.sort((a, b) => a - b),
          cell.map((index, axis) => (index === 0 ? -1 : index === shape[axis] ? 1 : 0)),
        );
      }
    }
  }
  return lists;
}

/** Whether all the conditions of one junction hold on another, as those of a surface do on its curves. */
function bounds(lower: Junction, upper: Junction): boolean {
  return (
    lower === upper ||
    (upper.materials.every((material) => lower.materials.includes(material)) &&
      upper.sides.every((side, axis) => side === 0 || lower.sides[axis] === side))
  );
}

/** Lets the particles from `first` on push each other apart, and those before push them (Whitaker et al. 2008, section 2). */
function relax(space: Space, crowd: Crowd, homes: Junction[], first: number): void {
  const point = new Float64Array(3);
  const push = new Float64Array(3);
  const points = crowd.points.data;
  const spacings = crowd.spacings.data;
  for (let p = first; p < crowd.count; p++) {
    for (let k = 0; k < 3; k++) point[k] = points[3 * p + k];
    const { data, length } = crowd.gather(point, REACH * spacings[p]);
    push.fill(0);
    for (let n = 0; n < length; n++) {
      const q = data[n];
      const reach = (REACH * (spacings[p] + spacings[q])) / 2;
      const squared = crowd.squaredDistanceTo(point, q);
      if (q === p || squared >= reach * reach || squared === 0) continue;
      const strength = (bounds(homes[q], homes[p]) ? 0.35 : 0.1) * (reach / Math.sqrt(squared) - 1);
      for (let k = 0; k < 3; k++) push[k] += strength * (point[k] - points[3 * q + k]);
    }
    for (let share = 1, isPlaced = false; share > 0.2 && !isPlaced; share /= 2) {
      for (let k = 0; k < 3; k++) point[k] = points[3 * p + k] + share * push[k];
      isPlaced =
        space.project(point, homes[p], spacings[p] / 2) &&
        crowd.hasRoom(point, 0.3 * spacings[p], (q) => (q === p ? 0 : Infinity));
      if (isPlaced) points.set(point, 3 * p);
    }
    spacings[p] = space.sizeAt(points.subarray(3 * p, 3 * p + 3));
  }
  crowd.refile();
}

/** Puts particles on the junctions of four materials, then of three, then of two, and relaxes each kind before the next. */
export function sampleJunctions(
  indicators: Indicators,
  space: Space,
  crowd: Crowd,
  skipped: number,
  options: TaskOptions,
): void {
  const junctions: Junction[] = [];
  const homes: Junction[] = [];
  const point = new Float64Array(3);
  const reach = 1.5 * Math.max(...space.spacing);
  findCandidates(indicators, skipped, junctions).forEach(({ data, length }, dimension) => {
    const first = crowd.count;
    for (let round = 0; round <= (dimension === 0 ? 0 : RELAXATIONS); round++) {
      checkpoint(options, ['points', 'curves', 'surfaces'][dimension], round / (RELAXATIONS + 1));
      if (round > 0) relax(space, crowd, homes, first);
      // The second seeding fills the holes that relaxing has opened.
      for (let at = 0; at < length && (round === 0 || round === RELAXATIONS >> 1); at += 4) {
        const junction = junctions[data[at + 3]];
        for (let k = 0; k < 3; k++) point[k] = data[at + k] * space.spacing[k];
        const size = space.sizeAt(point);
        const gapTo = (q: number): number =>
          (bounds(homes[q], junction) ? OWN_GAP : ANY_GAP) * size;
        if (
          !crowd.hasRoom(point, 0.8 * ANY_GAP * size) ||
          !space.project(point, junction, reach) ||
          !crowd.hasRoom(point, OWN_GAP * size, gapTo)
        ) {
          continue;
        }
        crowd.add(point, size);
        homes.push(junction);
      }
    }
  });
}
