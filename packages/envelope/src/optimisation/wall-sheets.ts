import { IntList, squaredDistanceToTriangle } from '@tetkit/core/internal';
import { trianglesWithin, type SurfaceEnvelope } from '@tetkit/surface';
import { ENVELOPE_DEFAULTS } from '../options.js';
import type { Job, Sheets } from '../soup/job.js';

/** A face that spans a gap has its centroid a third of the way across, so both sides are within this many times the nearer one's distance. */
const BOTH_SIDES = 2.5;
/** Sheets within this many snapping distances of a wall lie on each other, and rounding decides which is nearer. */
const COINCIDENT = 2;

/**
 * Finds the sheet that a wall lies on. Where solids touch, two sheets lie on each other or cross back and forth.
 * Taking the nearer would speckle the contact with two patches, whose borders the mesh would then have to keep.
 */
export class WallSheets {
  private readonly job: Job;
  private readonly soup: Sheets;
  private readonly near: SurfaceEnvelope;
  /** The labels from 1 to this are each the inside of one input. */
  private readonly inputMaterials: number;
  private readonly nearby = new IntList();

  constructor(job: Job, soup: Sheets, near: SurfaceEnvelope) {
    this.job = job;
    this.soup = soup;
    this.near = near;
    const { combine = ENVELOPE_DEFAULTS.combine, outside, regions } = job.options;
    const inputs = job.parts.length - (job.bounds ? 1 : 0);
    const inputsAreMaterials = combine === 'materials' && outside !== 'only' && !regions;
    this.inputMaterials = inputsAreMaterials && inputs > 1 ? inputs : 0;
  }

  /** The sheet of the wall that has its centroid at `point`, and the two labels on its sides. */
  at(point: Float64Array, labels: [number, number]): number {
    const { job, soup, inputMaterials } = this;
    const nearest = this.near.nearest(point);
    // Where inputs overlap the later wins, and a gap goes to the earlier, so the later one's surface is the wall.
    const owner = Math.max(...labels.map((label) => (label <= inputMaterials ? label : 0))) - 1;
    const isOnBox = job.sheets[soup.patches[nearest]].part >= inputMaterials;
    const own = owner >= 0 && !isOnBox ? this.nearestOfPart(point, owner) : -1;
    return own >= 0 ? this.firstAround(point, own, owner) : this.firstAround(point, nearest);
  }

  /** The triangles within some distance of a point. */
  private within(point: Float64Array, reach: number): Int32Array {
    const { nearby, near } = this;
    trianglesWithin(near.bvh, point, 0, reach, nearby);
    return nearby.data.subarray(0, nearby.length).map((place) => near.bvh.order[place]);
  }

  private distanceTo(t: number, point: Float64Array): number {
    const { points, triangles } = this.soup;
    const [a, b, c] = triangles.subarray(3 * t, 3 * t + 3);
    return Math.sqrt(squaredDistanceToTriangle(points, 3 * a, 3 * b, 3 * c, point, 0));
  }

  /** The nearest triangle of a part, or -1 if none is within the tolerance. */
  private nearestOfPart(point: Float64Array, part: number): number {
    const { job, soup } = this;
    let nearest = -1;
    let least = Infinity;
    for (const t of this.within(point, job.tolerances.at(point, 0))) {
      const distance =
        job.sheets[soup.patches[t]].part === part ? this.distanceTo(t, point) : Infinity;
      if (distance >= least) continue;
      nearest = t;
      least = distance;
    }
    return nearest;
  }

  /** The first of the sheets, of one part or of any, that are about as near as a triangle. Across the mouth of a closed gap that keeps their border from zigzagging. */
  private firstAround(point: Float64Array, nearest: number, part?: number): number {
    const { job, soup } = this;
    const reach = Math.max(BOTH_SIDES * this.distanceTo(nearest, point), COINCIDENT * job.snap);
    let first = soup.patches[nearest];
    for (const t of this.within(point, reach)) {
      const sheet = soup.patches[t];
      if (part === undefined || job.sheets[sheet].part === part) first = Math.min(first, sheet);
    }
    return first;
  }
}
