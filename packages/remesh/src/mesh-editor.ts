import { TetkitError, type TetMesh, type Vec3, type WarningOptions } from '@tetkit/core';
import { IntList, sequence } from '@tetkit/core/internal';
import type { Rules } from '@tetkit/smoothing';
import {
  applyRules,
  close,
  NEEDLE_WEIGHT,
  open,
  TetShape,
  type Opened,
} from '@tetkit/smoothing/internal';
import { Toolbox } from './improve/toolbox.js';
import { insertShortEdge } from './operations/insertions.js';

/** A tet that is rated below this is flat but for rounding. */
const FLAT = 1e-7;

/**
 * Single operations on a copy of a mesh, for schedules of your own. Vertices keep the input's indices,
 * and new ones follow. An operation that would flatten or invert a tet, change the topology of a material or break
 * the rules changes nothing, and returns false or -1.
 *
 * @example
 * ```ts
 * const editor = new MeshEditor(mesh, { fixedBoundary: true });
 * const middle = editor.splitEdge(4, 7);
 * if (middle >= 0) editor.smoothVertex(middle);
 * const result = editor.toMesh();
 * ```
 */
export class MeshEditor {
  private readonly opened: Opened;
  private readonly tools: Toolbox;
  private readonly list = new IntList();

  constructor(mesh: TetMesh, rules: Rules & WarningOptions = {}) {
    this.opened = open(mesh, new TetShape(true, NEEDLE_WEIGHT), rules, false);
    applyRules(this.opened, rules);
    this.tools = new Toolbox(this.opened.work);
  }

  /** The four vertices of each tet as they now are. */
  tets(): Int32Array {
    const { mesh } = this.opened.work;
    return Int32Array.from(
      [...sequence(mesh.slots)].flatMap((t) =>
        mesh.isSolid(t) ? [...mesh.tets.subarray(4 * t, 4 * t + 4)] : [],
      ),
    );
  }

  /** Where a vertex is. */
  position(v: number): Vec3 {
    const { work, scale } = this.opened;
    const { points } = work.mesh;
    const at = 3 * this.checked(v);
    return [points[at] / scale, points[at + 1] / scale, points[at + 2] / scale];
  }

  /** The 2-3 flip: replaces the two tets at a face by three round a new edge. */
  flipFace(a: number, b: number, c: number): boolean {
    const t = this.tetWith(a, b, c);
    const { mesh } = this.opened.work;
    return (
      t >= 0 &&
      this.tools.flipper.removeFace(
        4 * t + 6 - mesh.cornerOf(t, a) - mesh.cornerOf(t, b) - mesh.cornerOf(t, c),
        FLAT,
      )
    );
  }

  /** Replaces the tets round an edge by the best that lack it: the 3-2, 4-4 and boundary 2-2 flips, and larger ones. */
  removeEdge(a: number, b: number): boolean {
    const t = this.tetWith(a, b);
    return t >= 0 && this.tools.flipper.removeEdge(t, a, b, FLAT);
  }

  /** Adds a vertex in the middle of an edge, and returns it. */
  splitEdge(a: number, b: number): number {
    const t = this.tetWith(a, b);
    return t < 0 ? -1 : this.tools.splitter.splitEdge(t, a, b, undefined, FLAT);
  }

  /** Merges a vertex into a neighbour, which stays where it is. */
  collapseEdge(from: number, to: number): boolean {
    return (
      this.tetWith(from, to) >= 0 &&
      this.tools.collapser.remove(from, FLAT, (target) => target === to) >= 0
    );
  }

  /** Splits a spade, a cap or a sliver so that it has a short edge, which smoothing can stretch. Returns that edge's ends, or none. */
  insertShortEdge(a: number, b: number, c: number, d: number): number[] {
    const t = this.tetWith(a, b, c, d);
    const { list } = this;
    return t >= 0 && insertShortEdge(this.opened.work, this.tools.splitter, t, list)
      ? [...list.data.subarray(0, list.length)]
      : [];
  }

  /** Moves a vertex so as to raise the worst angles at it. */
  smoothVertex(v: number): boolean {
    return this.tools.mover.smooth(this.checked(v), this.tools.fine, Infinity);
  }

  /** The mesh as it now is, renumbered without gaps, with its fields interpolated. */
  toMesh(): TetMesh {
    return close(this.opened);
  }

  private checked(v: number): number {
    if (Number.isInteger(v) && v >= 0 && v < this.opened.work.mesh.vertexCount) return v;
    throw new TetkitError('bad-option', `there is no vertex ${v}`);
  }

  /** A tet with all of some distinct vertices, or -1. */
  private tetWith(...vertices: number[]): number {
    const { mesh } = this.opened.work;
    for (const v of new Set(vertices.map((given) => this.checked(given))).size === vertices.length
      ? vertices
      : []) {
      const star = mesh.star(v, this.list);
      const face = star.data
        .subarray(0, star.length)
        .find(
          (h) =>
            mesh.isSolid(h >> 2) && vertices.every((other) => mesh.cornerOf(h >> 2, other) >= 0),
        );
      if (face !== undefined) return face >> 2;
    }
    return -1;
  }
}
