import { orient } from '@tetkit/core';
import { crossOf, groupBy, TripleTable, UnionFind } from '@tetkit/core/internal';
import type { Workpiece } from '@tetkit/smoothing/internal';
import { windingNumber, type SurfaceEnvelope } from '@tetkit/surface';
import type { Job } from '../soup/job.js';
import type { Crossings } from './crossings.js';

const VOTERS = 24;
/** The mean winding number that makes a solid of a space between a surface and its caps; and of a thin one, as under a bent sheet. */
const LIKELY = 0.35;
const SURE = 0.75;
/** A space is thin below this many tolerances. */
const THIN = 3;
/** A direction that is in no likely plane. */
const ASIDE = [0.5377, 0.6613, 0.523];

const normal = /* @__PURE__ */ new Float64Array(3);

export function volumeOf({ mesh: { points, tets } }: Workpiece, t: number): number {
  return orient(points, tets[4 * t], tets[4 * t + 1], tets[4 * t + 2], tets[4 * t + 3]);
}

/** The least altitude of a tet. */
export function thicknessOf(work: Workpiece, t: number): number {
  const { points, tets } = work.mesh;
  let widest = 0;
  for (let h = 4 * t; h < 4 * t + 4; h++) {
    widest = Math.max(widest, crossOf(points, tets[h ^ 1], tets[h ^ 2], tets[h ^ 3], normal));
  }
  return volumeOf(work, t) / widest || 0;
}

/** Whether all faces of a tet are in a layer, so that any of them may become a wall. */
export function liesWithin({ mesh }: Workpiece, t: number, layer: SurfaceEnvelope): boolean {
  return [0, 1, 2, 3].every((k) =>
    layer.contains(
      mesh.points,
      mesh.faceVertex(4 * t + k, 0),
      mesh.faceVertex(4 * t + k, 1),
      mesh.faceVertex(4 * t + k, 2),
    ),
  );
}

export function centroidOf(
  { mesh: { points, tets } }: Workpiece,
  t: number,
  out: Float64Array,
): Float64Array {
  for (let k = 0; k < 3; k++) {
    out[k] =
      (points[3 * tets[4 * t] + k] +
        points[3 * tets[4 * t + 1] + k] +
        points[3 * tets[4 * t + 2] + k] +
        points[3 * tets[4 * t + 3] + k]) /
      4;
  }
  return out;
}

/**
 * Labels each tet with its material. No tet crosses the capped soup, so its whole winding numbers divide the
 * mesh into regions. For a part with holes, each region goes by the generalized winding number (Hu et al. 2018, section 3.3).
 */
export function classify(job: Job, work: Workpiece, crossings: Crossings): void {
  const { mesh } = work;
  const { parts, snap } = job;
  const middle = new Float64Array(3);
  const table = new TripleTable();
  const insides: boolean[][] = [];
  const kinds = new Int32Array(mesh.slots).map((_, t) => {
    if (!mesh.isSolid(t)) return -1;
    centroidOf(work, t, middle);
    // Flat tets that lie in the surface must all go to one side of it.
    if (work.quality[t] < 0.05 && thicknessOf(work, t) < 2 * snap) {
      for (let k = 0; k < 3; k++) middle[k] += 8 * snap * ASIDE[k];
    }
    const windings = crossings.count(middle[0], middle[1], middle[2]);
    let kind = -1;
    for (let part = 0; part < windings.length; part++) kind = table.add(kind, windings[part], 0);
    insides[kind] ??= Array.from(windings, (winding) => winding > 0);
    return kind;
  });
  if (!parts.some(({ isOpen }) => isOpen)) {
    const materials = insides.map(job.materialOf);
    return kinds.forEach((kind, t) => kind >= 0 && (mesh.labels[t] = materials[kind]));
  }

  const regions = new UnionFind(mesh.slots);
  for (let h = 0; h < 4 * mesh.slots; h++) {
    if (kinds[h >> 2] >= 0 && kinds[h >> 2] === kinds[mesh.opposite[h] >> 2]) {
      regions.join(h >> 2, mesh.opposite[h] >> 2);
    }
  }
  const { starts, members } = groupBy(
    kinds.map((kind, t) => (kind < 0 ? -1 : regions.find(t))),
    mesh.slots,
  );
  for (let region = 0; region < mesh.slots; region++) {
    if (starts[region] === starts[region + 1]) continue;
    const own = members.subarray(starts[region], starts[region + 1]);
    const count = Math.min(VOTERS, own.length);
    const step = own.reduce((sum, t) => sum + volumeOf(work, t), 0) / count;
    const voters: number[] = [];
    let covered = 0;
    for (const t of own) {
      for (
        covered += volumeOf(work, t);
        (voters.length + 0.5) * step < covered && voters.length < count;
      ) {
        voters.push(t);
      }
    }
    let area = 0;
    for (const t of own) {
      for (let h = 4 * t; h < 4 * t + 4; h++) {
        if (kinds[mesh.opposite[h] >> 2] !== kinds[t]) {
          area +=
            crossOf(mesh.points, mesh.tets[h ^ 1], mesh.tets[h ^ 2], mesh.tets[h ^ 3], normal) / 2;
        }
      }
    }
    const isThin = covered / 3 < THIN * job.epsilon * area;
    const material = job.materialOf(
      parts.map(({ isOpen, tree }, part) => {
        const isCapped = insides[kinds[region]][part];
        if (!isOpen || voters.length === 0) return isCapped;
        const votes = voters.reduce(
          (sum, t) => (
            centroidOf(work, t, middle),
            sum + windingNumber(tree, middle[0], middle[1], middle[2])
          ),
          0,
        );
        return votes >= (isThin ? SURE : isCapped ? LIKELY : 0.5) * voters.length;
      }),
    );
    for (const t of own) mesh.labels[t] = material;
  }
}
