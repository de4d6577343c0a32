import {
  crossOf,
  dot3,
  enlarged,
  FACE_CORNERS,
  GHOST,
  IntList,
  normalize3,
} from '@tetkit/core/internal';
import { ON_CURVE, ON_WALL, type Workpiece } from './workpiece.js';

/** Everything round one vertex, gathered once for many trial positions or collapses. */
export class Star {
  vertex = -1;
  /** For each tet, ghosts too: the three vertices that make a positive tet after this one, then its slot. */
  readonly link = new IntList();
  /** For each wall face: this vertex, the other two, and the tag. It faces away from the tet with the higher label. */
  readonly walls = new IntList();
  /** The vertices that are joined to this one by a crease. */
  readonly along = new IntList();
  hasGhost = false;
  /** The lowest rating. */
  worst = Infinity;
  /** After {@link measure}: the number of tets that are no ghosts, their other corners relative to the vertex, and their lenience. */
  count = 0;
  corners = new Float64Array(9 * 64);
  lenience = new Float64Array(64);
  /** After {@link findFreedom}: a wall's unit normal, or a curve's unit tangent. */
  readonly axis = new Float64Array(3);
  /** In how many directions the vertex may move. */
  freedom = 3;
  private readonly faces = new IntList();
  private readonly normal = new Float64Array(3);
  readonly work: Workpiece;

  constructor(work: Workpiece) {
    this.work = work;
  }

  gather(v: number): this {
    const { work, link, walls, faces, along } = this;
    const { mesh, quality } = work;
    const { tets, tags, opposite, labels } = mesh;
    const kind = work.kinds[v];
    mesh.star(v, faces);
    this.vertex = v;
    link.length = walls.length = along.length = 0;
    this.hasGhost = false;
    let worst = Infinity;
    for (let n = 0; n < faces.length; n++) {
      const face = faces.data[n];
      const t = face >> 2;
      const h = face & ~3;
      const row = 3 * (face & 3);
      const i = h + FACE_CORNERS[row];
      const j = h + FACE_CORNERS[row + 1];
      const k = h + FACE_CORNERS[row + 2];
      const a = tets[i];
      const b = tets[j];
      const c = tets[k];
      link.push4(a, b, c, t);
      if (quality[t] < worst) worst = quality[t];
      if (kind < ON_WALL) continue;
      if (a === GHOST || b === GHOST || c === GHOST) this.hasGhost = true;
      if (tags[i] !== 0 && owns(labels, i, opposite[i])) walls.push4(v, c, b, tags[i]);
      if (tags[j] !== 0 && owns(labels, j, opposite[j])) walls.push4(v, a, c, tags[j]);
      if (tags[k] !== 0 && owns(labels, k, opposite[k])) walls.push4(v, b, a, tags[k]);
    }
    this.worst = worst;
    for (let at = 0; at < walls.length && kind >= ON_CURVE; at += 4) {
      for (let k = 1; k < 3; k++) {
        if (work.creaseOf(v, walls.data[at + k]) > 0) along.include(walls.data[at + k]);
      }
    }
    return this;
  }

  measure(): this {
    const { work, vertex } = this;
    const { points, labels } = work.mesh;
    const link = this.link.data;
    if (4 * this.lenience.length < this.link.length) {
      this.lenience = enlarged(this.lenience, this.link.length);
      this.corners = enlarged(this.corners, 9 * this.link.length);
    }
    const { corners } = this;
    const x = points[3 * vertex];
    const y = points[3 * vertex + 1];
    const z = points[3 * vertex + 2];
    let count = 0;
    for (let at = 0; at < this.link.length; at += 4) {
      if ((link[at] | link[at + 1] | link[at + 2]) < 0) continue;
      for (let k = 0, out = 9 * count; k < 3; k++, out += 3) {
        const p = 3 * link[at + k];
        corners[out] = points[p] - x;
        corners[out + 1] = points[p + 1] - y;
        corners[out + 2] = points[p + 2] - z;
      }
      this.lenience[count++] = labels[link[at + 3]] === work.filler ? work.lenience : 1;
    }
    this.count = count;
    return this;
  }

  /** Sets {@link freedom} and {@link axis}. The area-weighted normal is the one across which volume is kept. */
  findFreedom(): number {
    const { axis, normal, walls, along, vertex, work } = this;
    const { points } = work.mesh;
    const kind = work.kinds[vertex];
    axis.fill(0);
    if (kind < ON_WALL) return (this.freedom = 3);
    if (kind > ON_CURVE || work.guard.fixed) return (this.freedom = 0);
    if (kind === ON_CURVE) {
      for (let k = 0; k < 3 && along.length > 0; k++) {
        axis[k] =
          points[3 * along.data[0] + k] -
          points[3 * (along.length > 1 ? along.data[1] : vertex) + k];
      }
      return (this.freedom = normalize3(axis) > 0 ? 1 : 0);
    }
    for (let at = 0; at < walls.length; at += 4) {
      crossOf(points, vertex, walls.data[at + 1], walls.data[at + 2], normal);
      // A patch within one material has no side of its own.
      const turned =
        !this.hasGhost &&
        this.isBaffle() &&
        normal[0] * axis[0] + normal[1] * axis[1] + normal[2] * axis[2] < 0;
      for (let k = 0; k < 3; k++) axis[k] += turned ? -normal[k] : normal[k];
    }
    return (this.freedom = normalize3(axis) > 0 ? 2 : 0);
  }

  /** Leaves a wall vertex only the direction of the edge at which its wall bends most. */
  followRidge(): boolean {
    const {
      walls: { data, length },
      normal,
      axis,
      vertex,
    } = this;
    const { points } = this.work.mesh;
    let least = Infinity;
    let end = -1;
    for (let at = 0; at < length; at += 4) {
      for (let next = 0; next < length; next += 4) {
        if (data[at + 2] !== data[next + 1]) continue;
        const cosine =
          (1 /
            (crossOf(points, vertex, data[at + 1], data[at + 2], normal) *
              crossOf(points, vertex, data[next + 1], data[next + 2], axis))) *
          dot3(normal, 0, axis, 0);
        if (cosine < least) {
          least = cosine;
          end = data[at + 2];
        }
      }
    }
    for (let k = 0; k < 3; k++) axis[k] = points[3 * end + k] - points[3 * vertex + k];
    this.freedom = 1;
    return normalize3(axis) > 0;
  }

  /** Whether the walls at a vertex with two degrees of freedom are in one plane. */
  isFlat(): boolean {
    const { walls, normal, axis } = this;
    for (let at = 0; at < walls.length; at += 4) {
      if (
        crossOf(
          this.work.mesh.points,
          this.vertex,
          walls.data[at + 1],
          walls.data[at + 2],
          normal,
        ) *
          (1 - 1e-8) >
        Math.abs(dot3(normal, 0, axis, 0))
      ) {
        return false;
      }
    }
    return true;
  }

  private isBaffle(): boolean {
    const { labels } = this.work.mesh;
    const { data, length } = this.link;
    for (let at = 7; at < length; at += 4) if (labels[data[at]] !== labels[data[3]]) return false;
    return true;
  }

  /** Takes from a step the part that the vertex may not make. */
  constrain(step: Float64Array): void {
    const { axis, freedom } = this;
    const along = step[0] * axis[0] + step[1] * axis[1] + step[2] * axis[2];
    for (let k = 0; k < 3 && freedom < 3; k++) {
      step[k] = freedom === 2 ? step[k] - along * axis[k] : freedom * along * axis[k];
    }
  }

  /** The root mean square of the edges at the vertex, after {@link measure}. */
  radius(): number {
    let sum = 0;
    for (let at = 0; at < 9 * this.count; at++) sum += this.corners[at] * this.corners[at];
    return Math.sqrt(sum / (3 * this.count));
  }
}

/** Whether a half-face, and not its twin, stands for their wall. */
export function owns(labels: Int32Array, face: number, twin: number): boolean {
  return labels[face >> 2] === labels[twin >> 2]
    ? face < twin
    : labels[face >> 2] > labels[twin >> 2];
}
