import { TetkitError } from '@tetkit/core';
import {
  checkpoint,
  circumcentre,
  enlarged,
  IntList,
  type EditableMesh,
} from '@tetkit/core/internal';
import { DEFAULT_MAX_TETS, type DelaunayOptions } from '../batch.js';
import { isBadlyShaped } from './bad-shape.js';
import type { VertexChooser } from './choose-vertex.js';
import { ROUNDING } from './lattices.js';
import type { Region } from './region.js';
import { Verdict } from './tet-search.js';

/** What a refinement works on, and to what bounds. */
export interface Refinement {
  mesh: EditableMesh;
  chooser: VertexChooser;
  region: Region;
  /** The vertices below this are input vertices, whose tets are always kept. */
  inputCount: number;
  /** The length in the model of one unit of the mesh. */
  toModel: number;
  /** The greatest ratio of a tet's circumradius to its shortest edge. */
  maxRadiusEdge: number;
  options: DelaunayOptions;
}

/** Progress is reported, and the signal looked at, once in so many tets. */
const TETS_PER_CHECKPOINT = 0x10000;

/** Enforces size and quality until no tet needs either (Labelle 2007, Algorithms 1 and 3). */
export class Refiner {
  private readonly task: Refinement;
  /** The tets that have yet to be inspected. A queue lists each with its first vertex, which is another once its slot is used again. */
  private pending = new IntList();
  /** The tets that have passed inspection, and have yet to be searched for dips of the sizing function. */
  private readonly accepted = new IntList();
  private kept = new Uint8Array(0);
  private visits = 0;
  /** The corners of the tet at hand, in the model's units. */
  private readonly corners = new Float64Array(12);
  /** Its circumcentre, in the mesh's units. */
  private readonly centre = new Float64Array(3);
  /** Its circumradius, in the mesh's units. */
  private radius = 0;

  constructor(task: Refinement) {
    this.task = task;
  }

  /** Refines the mesh, and returns 1 for each tet that meets the domain. */
  run(): Uint8Array {
    for (let t = 0; t < this.task.mesh.slots; t++) this.enqueue(this.pending, t);
    let spare = new IntList();
    while (this.pending.length > 0) {
      const round = this.pending;
      this.pending = spare;
      this.drain(round, (t) => this.inspect(t));
      spare = round;
      // The search for dips is slow, so it waits for the tets that are left when all else is done.
      if (this.pending.length === 0) this.drain(this.accepted, (t) => this.searchForDip(t));
    }
    return this.kept;
  }

  private enqueue(queue: IntList, t: number): void {
    queue.push(t);
    queue.push(this.task.mesh.tets[4 * t]);
  }

  /** Visits the solid tets of a queue that are still in the mesh, and empties it. */
  private drain(queue: IntList, visit: (t: number) => void): void {
    const { mesh, options } = this.task;
    for (let at = 0; at < queue.length; at += 2) {
      if (this.visits % TETS_PER_CHECKPOINT === 0) {
        checkpoint(options, 'refining', at / queue.length);
      }
      this.visits++;
      const t = queue.data[at];
      if (mesh.tets[4 * t] === queue.data[at + 1] && mesh.isSolid(t)) visit(t);
    }
    queue.length = 0;
  }

  /** Makes a tet the one at hand, and returns its circumradius in the model's units. */
  private load(t: number): number {
    const { corners, centre } = this;
    const { mesh, toModel } = this.task;
    const { tets, points } = mesh;
    const a = tets[4 * t];
    for (let corner = 0; corner < 4; corner++) {
      const from = 3 * tets[4 * t + corner];
      corners[3 * corner] = toModel * points[from];
      corners[3 * corner + 1] = toModel * points[from + 1];
      corners[3 * corner + 2] = toModel * points[from + 2];
    }
    this.radius = circumcentre(
      points,
      a,
      tets[4 * t + 1],
      tets[4 * t + 2],
      tets[4 * t + 3],
      centre,
    );
    for (let k = 0; k < 3; k++) centre[k] += points[3 * a + k];
    return toModel * this.radius;
  }

  /** Leaves a tet out if it misses the domain, refines it if it is too large or badly shaped, and else accepts it. */
  private inspect(t: number): void {
    const { corners } = this;
    const { mesh, region, inputCount, maxRadiusEdge } = this.task;
    const { tets } = mesh;
    const radius = this.load(t);
    if (t >= this.kept.length) this.kept = enlarged(this.kept, mesh.marks.length);
    this.kept[t] = 0;
    const hasInput =
      Math.min(tets[4 * t], tets[4 * t + 1], tets[4 * t + 2], tets[4 * t + 3]) < inputCount;
    const verdict = hasInput ? Verdict.found : region.meets(corners);
    if (verdict === Verdict.clear) return;
    if (region.isPlainlyTooLarge(corners, radius * (1 - ROUNDING))) return this.refine(t, false);
    if (verdict === Verdict.blind) return;
    if (isBadlyShaped(corners, radius / maxRadiusEdge)) return this.refine(t, true);
    this.kept[t] = 1;
    this.enqueue(this.accepted, t);
  }

  private searchForDip(t: number): void {
    const radius = this.load(t);
    if (this.task.region.hidesSmallerSize(this.corners, radius * (1 - ROUNDING))) {
      this.refine(t, false);
    }
  }

  /** Removes the tet at hand by inserting a vertex, and queues the new tets. */
  private refine(t: number, badShape: boolean): void {
    const { mesh, chooser, options } = this.task;
    const { maxTets = DEFAULT_MAX_TETS } = options;
    chooser.refine(t, this.centre, this.radius, badShape);
    if (mesh.liveCount > maxTets) throw tooManyTets(maxTets);
    for (let n = 0; n < mesh.created.length; n++) this.enqueue(this.pending, mesh.created.data[n]);
  }
}

/** The error for a mesh that is over the limit, or is estimated to be. */
export function tooManyTets(maxTets: number, estimate?: number): TetkitError {
  const count = (value: number): string => Number(value.toPrecision(2)).toLocaleString('en-US');
  const advice = estimate
    ? `sizes ${Number((1.1 * Math.cbrt(estimate / maxTets)).toPrecision(2))} times as large or more`
    : 'larger sizes';
  return new TetkitError(
    'limit-exceeded',
    `the mesh would have ${estimate ? `at least ${count(estimate)} tets, over` : 'more tets than'} the limit of ${maxTets.toLocaleString('en-US')}; use ${advice}, or raise the tet limit`,
  );
}
