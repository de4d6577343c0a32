import {
  checkpoint,
  findCoincidentPoints,
  Growable,
  MinHeap,
  squaredDistanceBetween,
} from '@tetkit/core/internal';
import { EnvelopeGuard, NOISE_LENGTH, ON_WALL, Witnesses } from '@tetkit/smoothing/internal';
import {
  buildBvh,
  findFeatures,
  safeTolerances,
  sampleWitnesses,
  segmentsOf,
  SurfaceEnvelope,
  type Bvh,
  type Features,
} from '@tetkit/surface';
import type { Job, Sheets } from './job.js';
import { shellsOf } from './shells.js';
import { Skin } from './skin.js';

/** The share of the tolerance that simplifying may use up. The rest leaves the tets room to move. */
const SHARE = 0.75;
/** Beside a narrow gap it may still use the first share, or the second if that is between two shells, which may as well cross. */
const LEAST_SHARE = 0.05;
const LEAST_SHARE_APART = 0.3;
/** Edges are split above the one multiple of the target length, and collapsed below the other (Hu et al. 2018, section 3.2). */
export const LONG = 4 / 3;
export const SHORT = 4 / 5;
const MAX_PASSES = 14;

/** The soup that is inserted, and what is known of the one that was given. */
export interface Simplified {
  soup: Sheets;
  /** The ends of its edges that are no creases. */
  smoothEdges: Int32Array;
  original: { bvh: Bvh; features: Features; witnesses: Float64Array };
}

function squaredTarget({ sizing }: Job, { points }: Skin, a: number, b: number): number {
  const length =
    sizing.at?.(
      (points[3 * a] + points[3 * b]) / 2,
      (points[3 * a + 1] + points[3 * b + 1]) / 2,
      (points[3 * a + 2] + points[3 * b + 2]) / 2,
    ) ?? sizing.most;
  return length * length;
}

/** Tries to collapse each changed vertex along its two shortest edges. */
function collapsePass(job: Job, skin: Skin, active: number[]): void {
  const { points } = skin;
  for (const a of active) {
    for (let tries = 0, above = -1; tries < 2 && skin.fans[a].length > 0; tries++) {
      let b = -1;
      let least = Infinity;
      for (const face of skin.fans[a]) {
        const p = skin.next(face, a, 1);
        const squared = squaredDistanceBetween(points, a, p);
        if (
          squared > above &&
          squared < least &&
          (skin.kinds[a] === ON_WALL || skin.creaseOf(a, p) > 0)
        ) {
          b = p;
          least = squared;
        }
      }
      const target = b < 0 ? 0 : squaredTarget(job, skin, a, b);
      if (!(least < SHORT * SHORT * target) || skin.collapse(a, b, LONG * LONG * target)) break;
      above = least;
    }
  }
}

function flipPass(skin: Skin, active: number[]): void {
  for (const a of active) {
    for (let n = 0; n < skin.fans[a].length; n++) {
      const face = skin.fans[a][n];
      const b = skin.next(face, a, 1);
      const c = skin.next(face, a, 2);
      const { points } = skin;
      const squared = squaredDistanceBetween(points, a, b);
      // Only an edge that faces a wide angle can gain.
      if (
        squared >
        0.75 * (squaredDistanceBetween(points, a, c) + squaredDistanceBetween(points, b, c))
      ) {
        skin.flip(face, a, b);
      }
    }
  }
}

function splitLongEdges(job: Job, skin: Skin): void {
  const queue = new MinHeap();
  const ends: number[] = [];
  const offer = (a: number, b: number): void => {
    const squared = squaredDistanceBetween(skin.points, a, b);
    if (squared > LONG * LONG * squaredTarget(job, skin, a, b)) {
      queue.push(ends.push(a, b) - 2, -squared);
    }
  };
  skin.fans.forEach((fan, a) =>
    fan.forEach((face) => a < skin.next(face, a, 1) && offer(a, skin.next(face, a, 1))),
  );
  while (queue.size > 0 && skin.vertexCount < job.maxTets) {
    const edge = queue.pop();
    if (skin.facesAt(ends[edge], ends[edge + 1]).length === 0) continue;
    const v = skin.split(ends[edge], ends[edge + 1]);
    // Without flips, the halves of long thin triangles would be split again and again.
    for (const face of skin.fans[v].slice()) {
      if (skin.faces.data[face] >= 0) skin.flip(face, skin.next(face, v, 1), skin.next(face, v, 2));
    }
    for (const face of skin.fans[v]) offer(v, skin.next(face, v, 1));
  }
}

function settle(job: Job, skin: Skin, stage: number): void {
  for (let pass = 0; pass < MAX_PASSES && !job.isLate(); pass++) {
    checkpoint(job.options, 'simplifying', (stage + pass / MAX_PASSES) / 2);
    const active = skin.changed.flatMap((changed, v) =>
      changed && skin.fans[v].length > 0 ? [v] : [],
    );
    const before = skin.faces.length;
    skin.changed.fill(false);
    collapsePass(job, skin, active);
    flipPass(skin, active);
    if (
      skin.faces.length - before <
      0.02 * 12 * skin.fans.reduce((alive, fan) => alive + (fan.length > 0 ? 1 : 0), 0)
    ) {
      break;
    }
  }
}

/** Remeshes the soup within the envelope (Hu et al. 2018, section 3.4), so that most of its triangles are faces of the Delaunay mesh. */
export function simplifySoup(job: Job): Simplified {
  const { soup, epsilon, snap } = job;
  const bvh = buildBvh(soup);
  const shells = shellsOf(soup);
  const witnesses = sampleWitnesses(soup, epsilon);
  const features = findFeatures(soup, {
    angle: job.creaseAngle,
    minLength: NOISE_LENGTH * epsilon,
  });
  const envelope = new SurfaceEnvelope(
    soup,
    safeTolerances(
      soup,
      bvh,
      SHARE * epsilon,
      (t, other) => (shells[t] === shells[other] ? LEAST_SHARE : LEAST_SHARE_APART) * epsilon,
      true,
    ),
    { bvh },
  );
  const skin = new Skin(
    soup,
    features,
    new EnvelopeGuard(
      envelope,
      segmentsOf(soup.points, features.creases),
      new Witnesses(witnesses, SHARE * epsilon, soup, bvh),
    ),
  );
  settle(job, skin, 0);
  splitLongEdges(job, skin);
  settle(job, skin, 1);

  const points = skin.points.slice(0, 3 * skin.vertexCount);
  const first = findCoincidentPoints(points, snap);
  const { data, length } = skin.faces;
  const triangles = new Growable(Int32Array);
  const patches = new Growable(Int32Array);
  const smoothEdges = new Growable(Int32Array);
  for (let face = 0; face < length; face += 4) {
    if (data[face] < 0) continue;
    triangles.push3(first[data[face]], first[data[face + 1]], first[data[face + 2]]);
    patches.push(data[face + 3]);
    for (let k = 0; k < 3; k++) {
      const a = data[face + k];
      const b = data[face + ((k + 1) % 3)];
      if (a < b && skin.creaseOf(a, b) === 0) smoothEdges.append([a, b]);
    }
  }
  return {
    soup: { points, triangles: triangles.finish(), patches: patches.finish() },
    smoothEdges: smoothEdges.finish(),
    original: { bvh, features, witnesses },
  };
}
