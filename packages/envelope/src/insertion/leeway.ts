import type { EditableMesh } from '@tetkit/core';
import { segmentsOf, SurfaceEnvelope } from '@tetkit/surface';
import type { Job } from '../soup/job.js';

/** A wall that relabelling makes may use this share of the tolerance. The rest leaves its vertices room to move. */
const SHARE = 0.8;

/** Says what giving tets another label may change: a wall may go anywhere within the tolerance of the input. */
export class Leeway {
  private readonly job: Job;
  private readonly creases: Int32Array;
  /** Each envelope is built at the first question to it, which many models never ask. */
  private envelope: SurfaceEnvelope | undefined;
  private nearCrease: SurfaceEnvelope | undefined;

  /** @param creases - The ends of the creases of the job's soup. */
  constructor(job: Job, creases: Int32Array) {
    this.job = job;
    this.creases = creases;
  }

  /** Whether a half-face may become a wall. */
  admits(mesh: EditableMesh, h: number): boolean {
    const { soup, tolerances } = this.job;
    this.envelope ??= new SurfaceEnvelope(
      soup,
      tolerances.ofTriangle.map((tolerance) => SHARE * tolerance),
      { bvh: tolerances.bvh },
    );
    const { points, tets } = mesh;
    return this.envelope.contains(points, tets[h ^ 1], tets[h ^ 2], tets[h ^ 3]);
  }

  /** Whether an edge runs along a crease of the input. */
  isOnCrease({ points }: EditableMesh, a: number, b: number): boolean {
    if (!this.nearCrease) {
      const segments = segmentsOf(this.job.soup.points, this.creases);
      this.nearCrease = new SurfaceEnvelope(segments, this.job.tolerances.along(segments, SHARE));
    }
    return this.nearCrease.contains(points, a, b, b);
  }
}
