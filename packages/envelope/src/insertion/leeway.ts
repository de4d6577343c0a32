import type { EditableMesh } from '@tetkit/core';
import { SurfaceEnvelope } from '@tetkit/surface';
import type { Job } from '../soup/job.js';

/** A wall that relabelling makes may use this share of the tolerance. The rest leaves its vertices room to move. */
const SHARE = 0.8;

/** Says where giving tets another label may put a wall: anywhere within the tolerance of the input. */
export class Leeway {
  private readonly job: Job;
  /** It is built at the first question, which many models never ask. */
  private envelope: SurfaceEnvelope | undefined;

  constructor(job: Job) {
    this.job = job;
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
}
