import { IntList } from '@tetkit/core';
import { crossOf, dot3, enlarged, GHOST, normalize3 } from '@tetkit/core/internal';
import { VertexKind } from './constraints/constraints.js';
import { standsForWall } from './constraints/walls.js';
import type { Editor } from './editor.js';

/** Faces whose normals have a cosine above this to their mean are in one plane, but for rounding. */
const FLAT_COSINE = 1 - 1e-8;

/** The tets that a star has room for at first. Few have more, and V8 discards the code of all edits when an array first grows. */
export const USUAL_STAR = 256;

/**
 * Everything round one vertex, gathered once for many trial positions or collapses. Call {@link gather} first,
 * and again after any edit there. {@link measure} and {@link findFreedom} add what a move needs.
 *
 * @example
 * ```ts
 * import { Editor, openMesh, Star, TetShape } from '@tetkit/editing';
 *
 * // Four tets round vertex 4, which lies almost on a face.
 * const points = Float64Array.of(0, 0, 0, 1, 0, 0, 0, 1, 0, 0, 0, 1, 0.3, 0.3, 0.01);
 * const mesh = { points, tets: Int32Array.of(4, 1, 2, 3, 0, 4, 2, 3, 0, 1, 4, 3, 0, 1, 2, 4) };
 * const editor = new Editor({ ...openMesh(mesh), metric: new TetShape() });
 * console.log(new Star(editor).gather(4).neighbours().sort()); // [ 0, 1, 2, 3 ]
 * ```
 */
export class Star {
  /** The editor of the mesh. */
  readonly editor: Editor;
  /** The vertex that was gathered. */
  vertex = -1;
  /** Four numbers for each tet, ghosts too: the three vertices that make a positive tet after this one, then its slot. */
  readonly link = new IntList();
  /** Four numbers for each wall face: this vertex, the other two, and the tag. It faces away from the tet with the higher label. */
  readonly walls = new IntList();
  /** The vertices that are joined to this one by a crease in a wall, or by a curve. */
  readonly along = new IntList();
  /** Whether the vertex is on the boundary. */
  hasGhost = false;
  /** The lowest rating of the tets. */
  worst = Infinity;
  /** After {@link measure}: the number of tets that are no ghosts. */
  count = 0;
  /** After {@link measure}: for each of those tets, x, y, z of its other three corners, relative to the vertex. */
  corners = new Float64Array(9 * USUAL_STAR);
  /** After {@link measure}: what the rating of each of those tets is multiplied by. */
  lenience = new Float64Array(USUAL_STAR);
  /** After {@link findFreedom}: in how many directions the vertex may move. */
  freedom = 3;
  /** After {@link findFreedom}: the unit normal of the plane, or the unit tangent of the line, that it may move in. */
  readonly axis = new Float64Array(3);
  private readonly faces = new IntList();
  private readonly normal = new Float64Array(3);

  constructor(editor: Editor) {
    this.editor = editor;
    this.makeRoom(USUAL_STAR);
  }

  /** Lists the tets, walls and creases at a vertex. */
  gather(v: number): this {
    const kind = this.editor.constraints.kinds[v];
    this.vertex = v;
    this.hasGhost = false;
    this.walls.length = 0;
    this.along.length = 0;
    while (!this.gatherLink()) this.makeRoom(2 * this.faces.data.length);
    if (kind !== VertexKind.inner) this.gatherWalls();
    if (kind >= VertexKind.onCurve) this.gatherCreases();
    return this;
  }

  /** Sets {@link count}, {@link corners} and {@link lenience}. */
  measure(): this {
    const { editor, vertex } = this;
    const { points, labels } = editor.mesh;
    const { data: link, length } = this.link;
    if (4 * this.lenience.length < length) {
      this.lenience = enlarged(this.lenience, length);
      this.corners = enlarged(this.corners, 9 * length);
    }
    const { corners, lenience } = this;
    const x = points[3 * vertex];
    const y = points[3 * vertex + 1];
    const z = points[3 * vertex + 2];
    let count = 0;
    for (let at = 0; at < length; at += 4) {
      if ((link[at] | link[at + 1] | link[at + 2]) < 0) continue;
      for (let k = 0; k < 3; k++) {
        const from = 3 * link[at + k];
        const to = 9 * count + 3 * k;
        corners[to] = points[from] - x;
        corners[to + 1] = points[from + 1] - y;
        corners[to + 2] = points[from + 2] - z;
      }
      lenience[count] = labels[link[at + 3]] === editor.fillerLabel ? editor.lenience : 1;
      count++;
    }
    this.count = count;
    return this;
  }

  /** Sets {@link freedom} and {@link axis} by the vertex's kind, and returns the freedom. */
  findFreedom(): number {
    const { constraints, guard } = this.editor;
    const kind = constraints.kinds[this.vertex];
    this.axis.fill(0);
    if (kind === VertexKind.inner) this.freedom = 3;
    else if (kind > VertexKind.onCurve || guard.fixed) this.freedom = 0;
    else if (kind === VertexKind.onCurve) this.freedom = this.findTangent() ? 1 : 0;
    else this.freedom = this.findNormal() ? 2 : 0;
    return this.freedom;
  }

  /** Lets the vertex move in every direction, so that only the guard holds it to its wall. */
  release(): void {
    this.freedom = 3;
  }

  /** Lets the vertex move only along a direction. False if that has no length. */
  restrictToLine(direction: Float64Array): boolean {
    this.axis.set(direction);
    this.freedom = 1;
    return normalize3(this.axis) > 0;
  }

  /** Lets a wall vertex move only along its ridge: the edge at which its wall bends most. False if there is none. */
  restrictToRidge(): boolean {
    const { normal, axis, vertex } = this;
    const { data, length } = this.walls;
    const { points } = this.editor.mesh;
    let leastCosine = Infinity;
    let end = -1;
    for (let at = 0; at < length; at += 4) {
      for (let next = 0; next < length; next += 4) {
        const shareAnEdge = data[at + 2] === data[next + 1];
        if (!shareAnEdge) continue;
        const first = crossOf(points, vertex, data[at + 1], data[at + 2], normal);
        const second = crossOf(points, vertex, data[next + 1], data[next + 2], axis);
        const cosine = (1 / (first * second)) * dot3(normal, 0, axis, 0);
        if (cosine < leastCosine) {
          leastCosine = cosine;
          end = data[at + 2];
        }
      }
    }
    if (end < 0) return false;
    for (let k = 0; k < 3; k++) normal[k] = points[3 * end + k] - points[3 * vertex + k];
    return this.restrictToLine(normal);
  }

  /** Whether the walls at a vertex with two degrees of freedom are in one plane. */
  isFlat(): boolean {
    const { normal, axis, vertex } = this;
    const { data, length } = this.walls;
    for (let at = 0; at < length; at += 4) {
      const size = crossOf(this.editor.mesh.points, vertex, data[at + 1], data[at + 2], normal);
      if (size * FLAT_COSINE > Math.abs(dot3(normal, 0, axis, 0))) return false;
    }
    return true;
  }

  /** Takes from a step the part that the vertex may not make. */
  constrain(step: Float64Array): void {
    const { axis, freedom } = this;
    if (freedom === 3) return;
    const onAxis = dot3(step, 0, axis, 0);
    for (let k = 0; k < 3; k++) {
      if (freedom === 2) step[k] -= onAxis * axis[k];
      else step[k] = freedom * onAxis * axis[k];
    }
  }

  /** The root mean square of the edges at the vertex, after {@link measure}. */
  radius(): number {
    let sum = 0;
    for (let at = 0; at < 9 * this.count; at++) sum += this.corners[at] * this.corners[at];
    return Math.sqrt(sum / (3 * this.count));
  }

  /** The slots of the tets, ghosts too, in a new array. */
  tets(): Int32Array {
    const { data, length } = this.link;
    return new Int32Array(length / 4).map((_, n) => data[4 * n + 3]);
  }

  /** The vertices that have an edge to this one, each once, in a new array. */
  neighbours(): number[] {
    const { data, length } = this.link;
    const found = new Set<number>();
    for (let at = 0; at < length; at += 4) {
      for (let k = 0; k < 3; k++) found.add(data[at + k]);
    }
    found.delete(GHOST);
    return [...found];
  }

  /**
   * Walks from tet to tet through the faces at the vertex, and returns false if the lists are too short for that.
   * Every edit starts here, and arrays that cannot be replaced within the loop make it twice as fast.
   */
  private gatherLink(): boolean {
    const { vertex } = this;
    const { mesh, ratings } = this.editor;
    const { tets, opposite, marks } = mesh;
    const queue = this.faces.data;
    const link = this.link.data;
    const room = Math.min(queue.length - 3, link.length >> 2);
    let count = 0;
    if (mesh.vertexTets[vertex] >= 0) {
      queue[count++] = mesh.vertexTets[vertex];
      marks[queue[0]] = 1;
    }
    let done = 0;
    for (; done < count && count <= room; done++) {
      const t = queue[done];
      const h = t << 2;
      // A sum, since the processor cannot predict a search.
      const corner =
        +(tets[h + 1] === vertex) + 2 * +(tets[h + 2] === vertex) + 3 * +(tets[h + 3] === vertex);
      const face = h | corner;
      const first = opposite[face ^ 1] >> 2;
      const second = opposite[face ^ 2] >> 2;
      const third = opposite[face ^ 3] >> 2;
      queue[done] = face;
      link[4 * done] = tets[face ^ 1];
      link[4 * done + 1] = tets[face ^ 2];
      link[4 * done + 2] = tets[face ^ 3];
      link[4 * done + 3] = t;
      if (marks[first] === 0) queue[count++] = first;
      marks[first] = 1;
      if (marks[second] === 0) queue[count++] = second;
      marks[second] = 1;
      if (marks[third] === 0) queue[count++] = third;
      marks[third] = 1;
    }
    let worst = Infinity;
    for (let n = 0; n < count; n++) {
      const t = n < done ? queue[n] >> 2 : queue[n];
      marks[t] = 0;
      if (ratings[t] < worst) worst = ratings[t];
    }
    this.faces.length = count;
    this.link.length = 4 * count;
    this.worst = worst;
    return done === count;
  }

  private makeRoom(tetCount: number): void {
    this.faces.data = new Int32Array(tetCount);
    this.link.data = new Int32Array(4 * tetCount);
  }

  private gatherWalls(): void {
    const { walls, vertex: v } = this;
    const { mesh } = this.editor;
    const { tags } = mesh;
    const link = this.link.data;
    const { data: faces, length } = this.faces;
    let signs = 0;
    for (let n = 0; n < length; n++) {
      const face = faces[n];
      const a = link[4 * n];
      const b = link[4 * n + 1];
      const c = link[4 * n + 2];
      signs |= a | b | c;
      if ((tags[face ^ 1] | tags[face ^ 2] | tags[face ^ 3]) === 0) continue;
      // The half-faces i, j and k are opposite the tet's other vertices a, b and c, so all three have v.
      const i = face ^ 1;
      const j = face ^ 2;
      const k = face ^ 3;
      if (tags[i] !== 0 && standsForWall(mesh, i)) walls.push4(v, c, b, tags[i]);
      if (tags[j] !== 0 && standsForWall(mesh, j)) walls.push4(v, a, c, tags[j]);
      if (tags[k] !== 0 && standsForWall(mesh, k)) walls.push4(v, b, a, tags[k]);
    }
    this.hasGhost = signs < 0;
  }

  private gatherCreases(): void {
    const { along, vertex } = this;
    const { constraints } = this.editor;
    const { data, length } = constraints.hasCurves ? this.link : this.walls;
    for (let at = 0; at < length; at += 4) {
      for (let k = 0; k < 3; k++) {
        const other = data[at + k];
        if (other !== vertex && constraints.creaseOf(vertex, other) > 0) along.include(other);
      }
    }
  }

  /** The tangent of a curve is the chord between the two neighbours on it, or at its end the last edge. */
  private findTangent(): boolean {
    const { axis, along } = this;
    const { points } = this.editor.mesh;
    if (along.length === 0) return false;
    const to = along.data[0];
    const from = along.length > 1 ? along.data[1] : this.vertex;
    for (let k = 0; k < 3; k++) axis[k] = points[3 * to + k] - points[3 * from + k];
    return normalize3(axis) > 0;
  }

  /** The normal is weighted by area, because moving at right angles to that one keeps the volume. */
  private findNormal(): boolean {
    const { axis, normal, walls, vertex } = this;
    // A sheet within one material has no side of its own, so its faces are turned to agree.
    const isSheet = !this.hasGhost && this.hasOneLabel();
    for (let at = 0; at < walls.length; at += 4) {
      crossOf(this.editor.mesh.points, vertex, walls.data[at + 1], walls.data[at + 2], normal);
      const isTurned = isSheet && dot3(normal, 0, axis, 0) < 0;
      for (let k = 0; k < 3; k++) axis[k] += isTurned ? -normal[k] : normal[k];
    }
    return normalize3(axis) > 0;
  }

  private hasOneLabel(): boolean {
    const { labels } = this.editor.mesh;
    const { data, length } = this.link;
    for (let at = 4; at < length; at += 4) {
      if (labels[data[at + 3]] !== labels[data[3]]) return false;
    }
    return true;
  }
}
