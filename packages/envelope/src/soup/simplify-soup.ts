import {
  checkpoint,
  findCoincidentPoints,
  Growable,
  MinHeap,
  squaredDistanceBetween,
} from '@tetkit/core/internal';
import { EnvelopeGuard, TOLERANCE_MULTIPLES } from '@tetkit/editing';
import {
  findFeatures,
  safeTolerances,
  sampleWitnesses,
  segmentsOf,
  SurfaceEnvelope,
  type Features,
} from '@tetkit/surface';
import { EDGE_LENGTHS } from '../optimisation/schedule.js';
import type { Job, Sheets } from './job.js';
import { SOUP_SIMPLIFYING } from './schedule.js';
import { shellsOf } from './shells.js';
import { Skin } from './skin.js';

const { long, short } = EDGE_LENGTHS;

/** What is known of the soup that was given. */
interface Original {
  features: Features;
  witnesses: Float64Array;
}

/** The soup that is inserted, and what is known of the one that was given. */
export interface Simplified {
  soup: Sheets;
  /** The ends of its edges that are no creases. */
  smoothEdges: Int32Array;
  original: Original;
}

/** The square of the length that an edge should have. */
function squaredTarget({ sizing }: Job, { points }: Skin, a: number, b: number): number {
  if (!sizing.at) return sizing.most * sizing.most;
  const length = sizing.at(
    (points[3 * a] + points[3 * b]) / 2,
    (points[3 * a + 1] + points[3 * b + 1]) / 2,
    (points[3 * a + 2] + points[3 * b + 2]) / 2,
  );
  return length * length;
}

/** The nearest neighbour that a vertex may slide to, among those whose squared distance is above a bound; or -1. */
function nearestTarget(skin: Skin, a: number, above: number): number {
  let nearest = -1;
  let least = Infinity;
  for (const b of skin.neighboursOf(a)) {
    const squared = squaredDistanceBetween(skin.points, a, b);
    if (squared > above && squared < least && skin.maySlide(a, b)) {
      nearest = b;
      least = squared;
    }
  }
  return nearest;
}

/** Tries to collapse a vertex along its shortest edges, if they are short. */
function collapseVertex(job: Job, skin: Skin, a: number): void {
  let triedUpTo = -1;
  for (let tries = 0; tries < SOUP_SIMPLIFYING.edgesTried; tries++) {
    const b = nearestTarget(skin, a, triedUpTo);
    if (b < 0) return;
    const squared = squaredDistanceBetween(skin.points, a, b);
    const target = squaredTarget(job, skin, a, b);
    if (!(squared < short * short * target) || skin.collapse(a, b, long * long * target)) return;
    triedUpTo = squared;
  }
}

function flipEdgesAt(skin: Skin, a: number): void {
  const { points } = skin;
  const fan = skin.fans[a];
  for (let n = 0; n < fan.length; n++) {
    const b = skin.next(fan[n], a, 1);
    const c = skin.next(fan[n], a, 2);
    const otherSides = squaredDistanceBetween(points, a, c) + squaredDistanceBetween(points, b, c);
    const facesWideAngle =
      squaredDistanceBetween(points, a, b) > SOUP_SIMPLIFYING.flipShare * otherSides;
    if (facesWideAngle) skin.flip(fan[n], a, b);
  }
}

/** Splits long edges, longest first. */
function splitLongEdges(job: Job, skin: Skin): void {
  const queue = new MinHeap();
  const ends: number[] = [];
  const offer = (a: number, b: number): void => {
    const squared = squaredDistanceBetween(skin.points, a, b);
    if (!(squared > long * long * squaredTarget(job, skin, a, b))) return;
    queue.push(ends.length, -squared);
    ends.push(a, b);
  };
  for (let a = 0; a < skin.vertexCount; a++) {
    for (const b of skin.neighboursOf(a)) if (a < b) offer(a, b);
  }

  while (queue.size > 0 && skin.vertexCount < job.maxTets) {
    const at = queue.pop();
    if (skin.facesAt(ends[at], ends[at + 1]).length === 0) continue;
    const v = skin.split(ends[at], ends[at + 1]);
    // Without flips, the halves of long thin triangles would be split again and again.
    for (const face of skin.fans[v].slice()) {
      const isGone = skin.faces.data[face] < 0;
      if (!isGone) skin.flip(face, skin.next(face, v, 1), skin.next(face, v, 2));
    }
    for (const b of skin.neighboursOf(v)) offer(v, b);
  }
}

/** Passes of collapses and flips over the vertices that have changed. `stage` is 0 or 1, for the progress. */
function settle(job: Job, skin: Skin, stage: number): void {
  const { maxPasses, idleTriangles } = SOUP_SIMPLIFYING;
  for (let pass = 0; pass < maxPasses && !job.isLate(); pass++) {
    checkpoint(job.options, 'simplifying', (stage + pass / maxPasses) / 2);
    const active = skin.takeChanged();
    const lengthBefore = skin.faces.length;
    for (const v of active) collapseVertex(job, skin, v);
    for (const v of active) flipEdgesAt(skin, v);

    const made = (skin.faces.length - lengthBefore) / 4;
    const vertices = skin.fans.reduce((count, fan) => count + (fan.length > 0 ? 1 : 0), 0);
    if (made < idleTriangles * vertices) break;
  }
}

/** The guard that keeps the soup within its share of the tolerance, and within less where it might otherwise cross itself. */
function guardSoup({ soup, tolerances }: Job, { features, witnesses }: Original): EnvelopeGuard {
  const { bvh, ofTriangle, most } = tolerances;
  const { toleranceShare, leastShare, leastShareApart } = SOUP_SIMPLIFYING;
  const shells = shellsOf(soup);
  const leastTolerance = (t: number, other: number): number =>
    (shells[t] === shells[other] ? leastShare : leastShareApart) *
    Math.min(ofTriangle[t], ofTriangle[other]);
  const safe = safeTolerances(soup, bvh, toleranceShare * most, leastTolerance, true).map(
    (tolerance, t) => Math.min(tolerance, toleranceShare * ofTriangle[t]),
  );
  const curves = segmentsOf(soup.points, features.creases);
  return new EnvelopeGuard({
    envelope: new SurfaceEnvelope(soup, safe, { bvh }),
    curves,
    curveTolerance: tolerances.along(curves, toleranceShare),
    witnesses,
    witnessTolerance: tolerances.atPoints(witnesses, toleranceShare),
    walls: soup,
    wallsBvh: bvh,
  });
}

/** The faces that are left, with vertices that have come within the snapping distance of each other joined. */
function toSoup(skin: Skin, snap: number): Omit<Simplified, 'original'> {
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
      if (a < b && skin.constraints.creaseOf(a, b) === 0) smoothEdges.append([a, b]);
    }
  }
  return {
    soup: { points, triangles: triangles.finish(), patches: patches.finish() },
    smoothEdges: smoothEdges.finish(),
  };
}

/** Remeshes the soup within the envelope (Hu et al. 2018, section 3.4), so that most of its triangles are faces of the Delaunay mesh. */
export function simplifySoup(job: Job): Simplified {
  const { soup, epsilon, tolerances } = job;
  const minLength = (v: number): number =>
    TOLERANCE_MULTIPLES.shortestCrease * tolerances.at(soup.points, v);
  const spacing = tolerances.ofTriangle.map((tolerance) =>
    Math.min(epsilon, SOUP_SIMPLIFYING.witnessSpacing * tolerance),
  );
  const original = {
    witnesses: sampleWitnesses(soup, spacing),
    features: findFeatures(soup, { angle: job.creaseAngle, minLength }),
  };
  const skin = new Skin(soup, original.features, guardSoup(job, original));
  settle(job, skin, 0);
  splitLongEdges(job, skin);
  settle(job, skin, 1);
  return { ...toSoup(skin, job.snap), original };
}
