import type { Surface } from '@tetkit/core';
import {
  Growable,
  IntList,
  sortedFace,
  squaredDistanceToTriangle,
  TripleTable,
} from '@tetkit/core/internal';
import { buildBvh, nearestTriangleWithin, type Bvh } from '@tetkit/surface';
import { NO_UNDO, type UndoLog } from '../state/undo-log.js';

/** A face within this share of the squared limit holds a sample well enough, so the search for a nearer one stops. */
const NEAR_ENOUGH = 0.5;

/** A split is not checked, and rounding may take a sample this far past the squared limit; it is still held. */
const ROUNDING_ALLOWANCE = 1.01;

/** The place of the next face in a list, going round. */
function following(faces: IntList, at: number): number {
  return at + 4 < faces.length ? at + 4 : 0;
}

/**
 * Keeps a changing surface near some fixed points, its witnesses. Each is held by one face, and faces may be
 * replaced only by others that can take over all their points. So every point always has a face within its limit.
 */
export class Witnesses {
  private readonly samples: Float64Array;
  private readonly sampleCount: number;
  private readonly squaredLimits: Float64Array;
  private readonly faces: TripleTable;
  /** Linked lists in one array: the next of each sample, then the first of each face. An entry is a sample plus one, or 0. */
  private readonly links: Growable<Int32Array>;
  private readonly released = new IntList();

  /** `limit` is one distance, or one for each sample. Samples that are not within it to begin with are ignored. */
  constructor(
    samples: Float64Array,
    limit: number | Float64Array,
    surface: Surface,
    bvh = buildBvh(surface),
  ) {
    const { triangles } = surface;
    this.samples = samples;
    this.sampleCount = samples.length / 3;
    const limits =
      typeof limit === 'number' ? new Float64Array(this.sampleCount).fill(limit) : limit;
    this.squaredLimits = limits.map((distance) => distance * distance);
    this.faces = new TripleTable(triangles.length);
    this.links = new Growable(Int32Array, this.sampleCount + triangles.length + 1);
    this.links.length = this.sampleCount;
    let found = -1;
    let head = -1;
    for (let sample = this.attachCorners(surface); sample < this.sampleCount; sample++) {
      // Samples come in rows along ridges, so the triangle that took the last one mostly saves a search.
      if (found < 0 || !this.isHeldWell(bvh, found, sample)) {
        found = nearestTriangleWithin(bvh, samples, 3 * sample, limits[sample], found);
        if (found < 0) continue;
        head = this.headOf(triangles, 3 * bvh.order[found], true);
      }
      this.attach(sample, head, NO_UNDO);
    }
  }

  /** Whether the new faces can hold all the samples of the old. */
  admits(points: Float64Array, before: IntList, after: IntList): boolean {
    const links = this.links.data;
    for (let at = 0; at < before.length; at += 4) {
      const head = this.headOf(before.data, at, false);
      if (head < 0) continue;
      // The face in the same place of the new list is most often the old one, moved.
      let holder = at < after.length ? at : 0;
      for (let sample = links[head] - 1; sample >= 0; sample = links[sample] - 1) {
        holder = this.findHolder(points, after, holder, sample);
        if (holder < 0) return false;
      }
    }
    return true;
  }

  /** Hands each sample of the old faces to a new one that is near. One that an unchecked change has left behind is forgotten. */
  commit(points: Float64Array, before: IntList, after: IntList, log: UndoLog): void {
    const { released } = this;
    released.length = 0;
    if (before === after) this.releaseStrays(points, before, log);
    else this.release(before, log);
    let holder = 0;
    let head = -1;
    for (let n = 0; n < released.length; n++) {
      // Samples come face by face, so the face that took the last one is tried first.
      const best = this.findNearHolder(points, after, holder, released.data[n]);
      if (best < 0) continue;
      if (best !== holder || head < 0) head = this.headOf(after.data, best, true);
      holder = best;
      this.attach(released.data[n], head, log);
    }
  }

  /**
   * `sampleWitnesses` lists the corners of the triangles first, each where it first occurs. Samples that follow that
   * order are given to their triangles with no search. Returns how many there are.
   */
  private attachCorners({ points, triangles }: Surface): number {
    const { samples } = this;
    const isMet = new Uint8Array(points.length / 3);
    let sample = 0;
    for (let corner = 0; corner < triangles.length; corner++) {
      const v = triangles[corner];
      if (isMet[v]) continue;
      isMet[v] = 1;
      for (let k = 0; k < 3; k++) if (samples[3 * sample + k] !== points[3 * v + k]) return sample;
      this.attach(sample++, this.headOf(triangles, corner - (corner % 3), true), NO_UNDO);
    }
    return sample;
  }

  /** Whether the triangle at a place in a hierarchy is well within the limit of a sample. */
  private isHeldWell({ corners }: Bvh, place: number, sample: number): boolean {
    const at = 9 * place;
    const squared = squaredDistanceToTriangle(
      corners,
      at,
      at + 3,
      at + 6,
      this.samples,
      3 * sample,
    );
    return squared <= NEAR_ENOUGH * this.squaredLimits[sample];
  }

  /** Takes all samples from some faces, into `released`. */
  private release(faces: IntList, log: UndoLog): void {
    const { links, released } = this;
    for (let at = 0; at < faces.length; at += 4) {
      const head = this.headOf(faces.data, at, false);
      if (head < 0 || links.data[head] === 0) continue;
      for (let sample = links.data[head] - 1; sample >= 0; sample = links.data[sample] - 1) {
        released.push(sample);
      }
      log.write(links, head, 0);
    }
  }

  /** Takes from some faces that have only moved the samples that they no longer hold well, into `released`. */
  private releaseStrays(points: Float64Array, faces: IntList, log: UndoLog): void {
    const { links, released, squaredLimits } = this;
    for (let at = 0; at < faces.length; at += 4) {
      let previous = this.headOf(faces.data, at, false);
      if (previous < 0) continue;
      while (links.data[previous] > 0) {
        const sample = links.data[previous] - 1;
        const squared = this.squaredDistanceTo(points, faces, at, sample);
        if (squared <= NEAR_ENOUGH * squaredLimits[sample]) {
          previous = sample;
        } else {
          released.push(sample);
          log.write(links, previous, links.data[sample]);
        }
      }
    }
  }

  /** The first face from `start` on that is within the limit of a sample, or -1. */
  private findHolder(points: Float64Array, faces: IntList, start: number, sample: number): number {
    const squaredLimit = this.squaredLimits[sample];
    let at = start;
    for (let left = faces.length; left > 0; left -= 4) {
      if (!(this.squaredDistanceTo(points, faces, at, sample) > squaredLimit)) return at;
      at = following(faces, at);
    }
    return -1;
  }

  /** The first face from `start` on that is well within the limit, or else the nearest that is within it, or -1. */
  private findNearHolder(
    points: Float64Array,
    faces: IntList,
    start: number,
    sample: number,
  ): number {
    const squaredLimit = this.squaredLimits[sample];
    let best = -1;
    let least = ROUNDING_ALLOWANCE * squaredLimit;
    let at = start;
    for (let left = faces.length; left > 0 && least > NEAR_ENOUGH * squaredLimit; left -= 4) {
      const squared = this.squaredDistanceTo(points, faces, at, sample);
      if (squared < least) {
        best = at;
        least = squared;
      }
      at = following(faces, at);
    }
    return best;
  }

  /** Where in `links` the list of the face at `faces[at]` starts; -1 if it has none and is not to be added. */
  private headOf(faces: Int32Array, at: number, add: boolean): number {
    const face = sortedFace(this.faces, faces[at], faces[at + 1], faces[at + 2], add);
    if (face < 0) return -1;
    const head = this.sampleCount + face;
    if (head === this.links.length) this.links.push(0);
    return head;
  }

  private attach(sample: number, head: number, log: UndoLog): void {
    log.write(this.links, sample, this.links.data[head]);
    log.write(this.links, head, sample + 1);
  }

  private squaredDistanceTo(
    points: Float64Array,
    { data }: IntList,
    at: number,
    sample: number,
  ): number {
    const a = 3 * data[at];
    const b = 3 * data[at + 1];
    const c = 3 * data[at + 2];
    return squaredDistanceToTriangle(points, a, b, c, this.samples, 3 * sample);
  }
}
