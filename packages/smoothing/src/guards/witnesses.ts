import type { Surface } from '@tetkit/core';
import {
  Growable,
  IntList,
  sortedFace,
  squaredDistanceToTriangle,
  TripleTable,
} from '@tetkit/core/internal';
import { buildBvh, nearestTriangleWithin } from '@tetkit/surface';

/** A face within this share of the squared limit holds a sample as well as the nearest would. */
const NEAR_ENOUGH = 0.5;

/**
 * Keeps a changing surface near some fixed points. Each is held by one face, and faces may be replaced
 * only by others that can take over all their points. Faces are given as four numbers each: three vertices and one that is ignored.
 */
export class Witnesses {
  private readonly samples: Float64Array;
  private readonly squaredLimit: number;
  private readonly faces: TripleTable;
  /** Linked lists in one array: the next of each sample, then the first of each face; each is a sample plus one. */
  private readonly links: Growable<Int32Array>;
  private readonly count: number;
  private readonly moving = new IntList();
  /** Places in `links` with their earlier values, while changes may be taken back. */
  private undo: IntList | undefined;
  private readonly log = new IntList();

  /** Samples that are not within the limit of the surface to begin with are ignored. */
  constructor(samples: Float64Array, limit: number, surface: Surface, bvh = buildBvh(surface)) {
    const { triangles } = surface;
    this.samples = samples;
    this.squaredLimit = limit * limit;
    this.count = samples.length / 3;
    this.faces = new TripleTable(triangles.length);
    this.links = new Growable(Int32Array, this.count + triangles.length + 1);
    this.links.length = this.count;
    for (let sample = 0, found = -1; sample < this.count; sample++) {
      found = nearestTriangleWithin(bvh, samples, 3 * sample, limit, found);
      if (found >= 0) this.attach(sample, this.headOf(triangles, 3 * bvh.order[found], true));
    }
  }

  private headOf(faces: Int32Array, at: number, add: boolean): number {
    const face = sortedFace(this.faces, faces[at], faces[at + 1], faces[at + 2], add);
    if (this.count + face === this.links.length) this.links.push(0);
    return face < 0 ? -1 : this.count + face;
  }

  private write(at: number, value: number): void {
    this.undo?.push(at);
    this.undo?.push(this.links.data[at]);
    this.links.data[at] = value;
  }

  private attach(sample: number, head: number): void {
    this.write(sample, this.links.data[head]);
    this.write(head, sample + 1);
  }

  private distanceTo(points: Float64Array, { data }: IntList, at: number, sample: number): number {
    return squaredDistanceToTriangle(
      points,
      3 * data[at],
      3 * data[at + 1],
      3 * data[at + 2],
      this.samples,
      3 * sample,
    );
  }

  admits(points: Float64Array, before: IntList, after: IntList): boolean {
    const links = this.links.data;
    for (let at = 0; at < before.length; at += 4) {
      const head = this.headOf(before.data, at, false);
      let holder = at < after.length ? at : 0;
      for (let sample = head < 0 ? -1 : links[head] - 1; sample >= 0; sample = links[sample] - 1) {
        let left = after.length;
        for (
          ;
          left > 0 && this.distanceTo(points, after, holder, sample) > this.squaredLimit;
          left -= 4
        ) {
          holder = holder + 4 < after.length ? holder + 4 : 0;
        }
        if (left === 0) return false;
      }
    }
    return true;
  }

  /** Hands each sample of the old faces to a new one that is near, or forgets it if a change that was not checked has left it behind. */
  commit(points: Float64Array, before: IntList, after: IntList): void {
    const { moving } = this;
    moving.length = 0;
    for (let at = 0; at < before.length; at += 4) {
      const head = this.headOf(before.data, at, false);
      if (head < 0) continue;
      for (
        let sample = this.links.data[head] - 1;
        sample >= 0;
        sample = this.links.data[sample] - 1
      ) {
        moving.push(sample);
      }
      this.write(head, 0);
    }
    for (let n = 0, holder = 0, head = -1; n < moving.length && after.length > 0; n++) {
      let best = -1;
      let least = 1.01 * this.squaredLimit;
      // Samples come face by face, so the face that took the last is tried first.
      for (
        let left = after.length, at = holder;
        left > 0 && least > NEAR_ENOUGH * this.squaredLimit;
        left -= 4
      ) {
        const squared = this.distanceTo(points, after, at, moving.data[n]);
        if (squared < least) {
          best = at;
          least = squared;
        }
        at = at + 4 < after.length ? at + 4 : 0;
      }
      if (best < 0) continue;
      if (best !== holder || head < 0) head = this.headOf(after.data, (holder = best), true);
      this.attach(moving.data[n], head);
    }
  }

  begin(): void {
    this.undo = this.log;
    this.log.length = 0;
  }

  /** Keeps or takes back what was committed since {@link begin}. */
  end(keep: boolean): void {
    const { log } = this;
    for (let at = log.length - 2; at >= 0 && !keep; at -= 2) {
      this.links.data[log.data[at]] = log.data[at + 1];
    }
    this.undo = undefined;
  }
}
