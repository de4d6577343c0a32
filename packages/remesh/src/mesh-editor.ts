import {
  IntList,
  TetkitError,
  type TetMesh,
  type TetMeshLike,
  type Vec3,
  type WarningOptions,
  type WithLengths,
} from '@tetkit/core';
import { pickRows, sequence, standardArguments } from '@tetkit/core/internal';
import { closeMesh, Editor, openMesh, TetShape, type OpenMesh, type Rules } from '@tetkit/editing';
import { IMPROVING } from './improve/schedules.js';
import { insertShortEdge } from './improve/short-edge.js';
import { Toolbox } from './improve/toolbox.js';

/** A tet that is rated below this is flat but for rounding. */
const FLAT = 1e-7;

/**
 * Single operations on a copy of a mesh, for schedules of your own. Vertices keep the input's indices,
 * and new ones follow. An operation that would flatten or invert a tet, change the topology of a material or break
 * the rules changes nothing, and returns false or -1. For a metric or a guard of your own, use `@tetkit/editing`, which this is built on.
 *
 * @example
 * ```ts
 * import { MeshEditor } from '@tetkit/remesh';
 *
 * const points = Float64Array.of(0, 0, 0, 1, 0, 0, 0, 1, 0, 0, 0, 1);
 * const mesh = { points, tets: Int32Array.of(0, 1, 2, 3) };
 * const editor = new MeshEditor(mesh);
 * const middle = editor.splitEdge(0, 1);
 * console.log(editor.position(middle), editor.toMesh().tets.length / 4); // [ 0.5, 0, 0 ] 2
 * ```
 */
export class MeshEditor {
  private readonly open: OpenMesh;
  private readonly tools: Toolbox;
  private readonly list = new IntList();

  constructor(given: TetMeshLike, givenOptions: WithLengths<Rules & WarningOptions> = {}) {
    const [mesh, rules] = standardArguments(given, givenOptions);
    this.open = openMesh(mesh, { ...rules, weld: false, normalize: true });
    const metric = new TetShape({ needleWeight: IMPROVING.needleWeight });
    this.tools = new Toolbox(new Editor({ ...this.open, metric }));
  }

  /** The four vertices of each tet as they now are. */
  tets(): Int32Array {
    const { mesh } = this.open;
    const solid = sequence(mesh.slots).filter((t) => mesh.isSolid(t));
    return pickRows(mesh.tets, 4, solid);
  }

  /** Where a vertex is. */
  position(v: number): Vec3 {
    const { mesh, scale } = this.open;
    const { points } = mesh;
    const at = 3 * this.checked(v);
    return [points[at] / scale, points[at + 1] / scale, points[at + 2] / scale];
  }

  /** The 2-3 flip: replaces the two tets at a face by three round a new edge. */
  flipFace(a: number, b: number, c: number): boolean {
    const t = this.tetWith(a, b, c);
    if (t < 0) return false;
    const { mesh } = this.open;
    // The corners add up to 6, which gives the one that the face is opposite.
    const apex = 6 - mesh.cornerOf(t, a) - mesh.cornerOf(t, b) - mesh.cornerOf(t, c);
    return this.tools.flipper.removeFace(4 * t + apex, FLAT);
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
    if (this.tetWith(from, to) < 0) return false;
    return this.tools.collapser.propose(from, to)?.commit(FLAT) ?? false;
  }

  /** Splits a spade, a cap or a sliver so that it has a short edge, which smoothing can stretch. Returns that edge's ends, or none. */
  insertShortEdge(a: number, b: number, c: number, d: number): number[] {
    const t = this.tetWith(a, b, c, d);
    const { list } = this;
    const { editor, splitter } = this.tools;
    if (t < 0 || !insertShortEdge(editor, splitter, t, list)) return [];
    return [...list.data.subarray(0, list.length)];
  }

  /** Moves a vertex so as to raise the worst angles at it. */
  smoothVertex(v: number): boolean {
    return this.tools.mover.smooth(this.checked(v), this.tools.fine, Infinity);
  }

  /** The mesh as it now is, renumbered without gaps, with its fields interpolated. */
  toMesh(): TetMesh {
    return closeMesh(this.open);
  }

  private checked(v: number): number {
    if (Number.isInteger(v) && v >= 0 && v < this.open.mesh.vertexCount) return v;
    throw new TetkitError('bad-option', `there is no vertex ${v}`);
  }

  /** A tet with all of some distinct vertices, or -1. */
  private tetWith(...vertices: number[]): number {
    const { mesh } = this.open;
    const distinct = new Set(vertices.map((v) => this.checked(v)));
    if (distinct.size < vertices.length) return -1;
    const hasAll = (t: number): boolean =>
      mesh.isSolid(t) && vertices.every((v) => mesh.cornerOf(t, v) >= 0);
    // Where solids touch, a vertex's star is not whole, so each vertex is tried.
    for (const v of vertices) {
      const { data, length } = mesh.star(v, this.list);
      const face = data.subarray(0, length).find((h) => hasAll(h >> 2));
      if (face !== undefined) return face >> 2;
    }
    return -1;
  }
}
