import { boundingBox, type Box, type EditableMesh, type PeriodicSides } from '@tetkit/core';
import { wallsOf } from '../constraints/walls.js';

/**
 * The planes that bound a periodic cell. A set of sides is six bits: bit `axis` is the low side along that axis,
 * and bit `axis + 3` the high one, as in a `Box`.
 */
export class CellSides {
  /** The box of the mesh, in its own coordinates. */
  readonly box: Box;
  /** The axes along which the cell repeats. */
  readonly axes: readonly number[];
  private readonly mesh: EditableMesh;
  private readonly sideOfTag: number[] = [];

  constructor(mesh: EditableMesh, axes: readonly number[], box: Box, scale: number) {
    this.mesh = mesh;
    this.axes = axes;
    this.box = boundingBox(Float64Array.from(box, (x) => x * scale));
  }

  /** The sides in whose planes a vertex lies. */
  at(v: number): number {
    let sides = 0;
    for (const axis of this.axes) {
      const x = this.mesh.points[3 * v + axis];
      if (x === this.box[axis]) sides |= 1 << axis;
      if (x === this.box[axis + 3]) sides |= 8 << axis;
    }
    return sides;
  }

  /** The side that a triangle lies in, as a set, or 0. */
  ofFace(a: number, b: number, c: number): number {
    return this.at(a) & this.at(b) & this.at(c);
  }

  /** Learns which tags are those of sides, once the walls are tagged. */
  noteTags(): void {
    const { triangles, patches } = wallsOf(this.mesh);
    for (const [wall, tag] of patches.entries()) {
      const [a, b, c] = triangles.subarray(3 * wall, 3 * wall + 3);
      this.sideOfTag[tag] = this.ofFace(a, b, c);
    }
  }

  /** The side that the walls with a tag lie in, as a set, or 0. */
  ofTag(tag: number): number {
    return this.sideOfTag[tag] ?? 0;
  }

  /** Moves a point of one side to the opposite one. Its other coordinates keep their bits. */
  carryAcross(point: Float64Array, axis: number): Float64Array {
    point[axis] = point[axis] === this.box[axis] ? this.box[axis + 3] : this.box[axis];
    return point;
  }
}

/** Whether a set of sides has one along an axis. */
export function hasAxis(sides: number, axis: number): boolean {
  return (sides & (9 << axis)) !== 0;
}

/** Makes exact translates of pairs that another program has rounded. */
export function alignPairs(points: Float64Array, tets: Int32Array, sides: PeriodicSides[]): void {
  if (sides.length === 0) return;
  const box = boundingBox(points, tets);
  for (const { axis, pairs } of sides) {
    for (let at = 0; at < pairs.length; at += 2) {
      const [low, high] = [3 * pairs[at], 3 * pairs[at + 1]];
      points.copyWithin(high, low, low + 3);
      points[low + axis] = box[axis];
      points[high + axis] = box[axis + 3];
    }
  }
}
