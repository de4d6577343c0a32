import { TripleTable } from '@tetkit/core/internal';
import {
  EnvelopeGuard,
  markFeatures,
  NOISE_LENGTH,
  owns,
  PINNED,
  wallsOf,
  WITNESS_SHARE,
  Witnesses,
  type Walls,
  type Workpiece,
} from '@tetkit/smoothing/internal';
import {
  findFeatures,
  sampleWitnesses,
  segmentsOf,
  SurfaceEnvelope,
  type FeatureOptions,
  type Features,
} from '@tetkit/surface';
import { HULL } from '../insertion/background.js';
import type { Job } from '../soup/job.js';
import type { Simplified } from '../soup/simplify-soup.js';

/** While the debris of the cuts is cleared, walls keep to this share of the tolerance from the inserted soup. */
export const TIGHT = 1 / 40;

/** Tags the faces between labels by those and the sheet that they lie on. Returns the sheet of each tag. */
export function tagWalls(
  { mesh }: Workpiece,
  { soup }: Simplified,
  near: SurfaceEnvelope,
): number[] {
  const { labels, opposite, points } = mesh;
  const kinds = new TripleTable();
  const sheets: number[] = [];
  const middle = new Float64Array(3);
  const several = soup.patches.some((sheet) => sheet !== 0);
  for (let h = 0; h < 4 * mesh.slots; h++) {
    if (!mesh.isSolid(h >> 2) || !mesh.isSolid(opposite[h] >> 2) || !owns(labels, h, opposite[h])) {
      continue;
    }
    if (labels[h >> 2] === labels[opposite[h] >> 2]) {
      mesh.setTag(h, 0);
      continue;
    }
    for (let k = 0; k < 3; k++) {
      middle[k] =
        (points[3 * mesh.tets[h ^ 1] + k] +
          points[3 * mesh.tets[h ^ 2] + k] +
          points[3 * mesh.tets[h ^ 3] + k]) /
        3;
    }
    const sheet = several ? soup.patches[near.nearest(middle)] : 0;
    const tag = HULL + 1 + kinds.add(labels[h >> 2], labels[opposite[h] >> 2], sheet);
    mesh.setTag(h, tag);
    sheets[tag] = sheet;
  }
  return sheets;
}

export function markWalls(
  work: Workpiece,
  options: FeatureOptions,
): { walls: Walls; features: Features } {
  const walls = wallsOf(work);
  const features = findFeatures(walls, options);
  markFeatures(work, walls, features);
  walls.triangles.forEach(
    (v, at) => walls.patches[(at / 3) | 0] === HULL && (work.kinds[v] = PINNED),
  );
  return { walls, features };
}

/** Holds the walls to the inserted soup. Bends are not looked for, since the normals of slivers are noise. */
export function holdTightly(
  job: Job,
  work: Workpiece,
  { soup }: Simplified,
  near: SurfaceEnvelope,
): void {
  const { walls, features } = markWalls(work, { angle: 180, minLength: 0 });
  work.guard = new EnvelopeGuard(
    near,
    segmentsOf(walls.points, features.creases),
    new Witnesses(sampleWitnesses(soup, 4 * job.epsilon), TIGHT * job.epsilon, walls),
  );
}

/** Finds the creases of the walls, where parts cross too, and holds the walls within the envelope of the input. */
export function holdToInput(
  job: Job,
  work: Workpiece,
  { soup, smoothEdges, original }: Simplified,
): void {
  const { epsilon } = job;
  const given = segmentsOf(job.soup.points, original.features.creases);
  const smooth = new SurfaceEnvelope(segmentsOf(soup.points, smoothEdges), 2 * TIGHT * epsilon);
  const sharp = new SurfaceEnvelope(given, epsilon);
  const isSmooth = (a: number, b: number): boolean =>
    smooth.contains(work.mesh.points, a, b, b) && !sharp.contains(work.mesh.points, a, b, b);
  const { walls, features } = markWalls(work, {
    angle: job.creaseAngle,
    minLength: NOISE_LENGTH * epsilon,
    isSmooth,
  });
  const { creases } = features;
  const found = creases.filter(
    (_, end) =>
      !sharp.contains(walls.points, creases[end & ~1], creases[end | 1], creases[end | 1]),
  );
  const points = new Float64Array(walls.points.length + given.points.length);
  points.set(walls.points);
  points.set(given.points, walls.points.length);
  const curves = segmentsOf(
    points,
    Int32Array.from([
      ...found,
      ...original.features.creases.map((v) => v + walls.points.length / 3),
    ]),
  );
  work.guard = new EnvelopeGuard(
    new SurfaceEnvelope(job.soup, 0.98 * epsilon, { bvh: original.bvh }),
    curves,
    new Witnesses(original.witnesses, WITNESS_SHARE * epsilon, walls),
  );
}
