import { boundingBox, boxDiagonal } from '@tetkit/core';
import { dot3 } from '@tetkit/core/internal';
import type { Solid } from '@tetkit/envelope/internal';
import { intersectSegment, type Bvh } from '@tetkit/surface';
import { normalOf } from './samples.js';

/** The material of the space round a solid. */
export const EMPTY = 0;

/** Each part is shrunk by up to this share of a line's length, so that faces that coincide are always met in one order. */
const SHRINK = 1e-9;

/** A straight line through a solid: the triangles that it crosses, and the materials between them. */
export class Line {
  readonly start = new Float64Array(3);
  readonly end = new Float64Array(3);
  /** The length of every line. It reaches past the solid at both ends. */
  readonly length: number;
  /** The number of crossings. */
  count = 0;
  /** Where each crossing is, from 0 at the start to 1 at the end, in rising order. */
  readonly fractions: number[] = [];
  readonly triangles: number[] = [];
  /** For each crossing, 1 if the line enters a part there, and -1 if it leaves. */
  readonly signs: number[] = [];
  /** The material before each crossing, and then that after the last. */
  readonly materials: number[] = [];
  private readonly solid: Solid;
  private readonly bvh: Bvh;
  private readonly hits = { count: 0, fractions: [] as number[], triangles: [] as number[] };
  private readonly normal = new Float64Array(3);
  private readonly windings: Int32Array;
  private readonly inside: boolean[];

  /** `other` is anything else that the lines must reach past. */
  constructor(solid: Solid, bvh: Bvh, other: Bvh) {
    this.solid = solid;
    this.bvh = bvh;
    const corners = Float64Array.of(...bvh.boxes.subarray(0, 6), ...other.boxes.subarray(0, 6));
    this.length = 3 * boxDiagonal(boundingBox(corners));
    this.windings = new Int32Array(solid.partCount);
    this.inside = Array.from(this.windings, () => false);
  }

  /** Casts the line whose middle is `point`, along a unit vector. */
  cast(point: Float64Array, direction: Float64Array): void {
    const { start, end, hits, solid, normal } = this;
    for (let axis = 0; axis < 3; axis++) {
      start[axis] = point[axis] - (this.length / 2) * direction[axis];
      end[axis] = point[axis] + (this.length / 2) * direction[axis];
    }
    intersectSegment(this.bvh, start, end, hits);
    this.count = 0;
    for (let n = 0; n < hits.count; n++) {
      const triangle = hits.triangles[n];
      normalOf(solid.surface, triangle, normal);
      const sign = dot3(normal, 0, direction, 0) < 0 ? 1 : -1;
      const shrink = (SHRINK * (1 + solid.partOf[triangle])) / solid.partCount;
      this.insert(hits.fractions[n] + sign * shrink, triangle, sign);
    }
    this.leaveAll();
    this.materials[0] = EMPTY;
    for (let n = 0; n < this.count; n++) {
      this.pass(n);
      this.materials[n + 1] = solid.materialOf(this.inside);
    }
  }

  /** Whether a place on the line is inside each part. The next call writes over the answer. */
  insideAt(fraction: number): boolean[] {
    this.leaveAll();
    for (let n = 0; n < this.count && this.fractions[n] < fraction; n++) this.pass(n);
    return this.inside;
  }

  private insert(fraction: number, triangle: number, sign: number): void {
    const { fractions, triangles, signs } = this;
    let slot = this.count++;
    while (slot > 0 && fractions[slot - 1] > fraction) {
      fractions[slot] = fractions[slot - 1];
      triangles[slot] = triangles[slot - 1];
      signs[slot] = signs[slot - 1];
      slot--;
    }
    fractions[slot] = fraction;
    triangles[slot] = triangle;
    signs[slot] = sign;
  }

  private leaveAll(): void {
    this.windings.fill(0);
    this.inside.fill(false);
  }

  private pass(crossing: number): void {
    const part = this.solid.partOf[this.triangles[crossing]];
    this.windings[part] += this.signs[crossing];
    this.inside[part] = this.windings[part] > 0;
  }
}
