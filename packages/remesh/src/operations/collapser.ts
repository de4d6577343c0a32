import { enlarged, IntList } from '@tetkit/core/internal';
import {
  folds,
  FROZEN,
  INNER,
  ON_CURVE,
  Star,
  wallNormals,
  type Workpiece,
} from '@tetkit/smoothing/internal';
import { Edit } from './edit.js';

/** Whether one of the first three of four entries is a vertex. */
function has(data: Int32Array, at: number, v: number): boolean {
  return data[at] === v || data[at + 1] === v || data[at + 2] === v;
}

/** Whether some entry of a list has all of three vertices. */
function hasAll({ data, length }: IntList, c: number, d: number, third: number): boolean {
  for (let at = 0; at < length; at += 4) {
    if (has(data, at, c) && has(data, at, d) && has(data, at, third)) return true;
  }
  return false;
}

/** Half-edge collapses: one vertex is loaded, and then merged into a neighbour, which stays where it is. */
export class Collapser {
  readonly star: Star;
  /** The neighbours into which the loaded vertex may go without leaving its wall or curve. */
  readonly targets = new IntList();
  private readonly work: Workpiece;
  private readonly edit: Edit;
  private readonly other: Star;
  /** For each vertex plus one, a number from the last check that met it. */
  private marks = new Int32Array(0);
  private mark = 0;
  private normals: Float64Array = new Float64Array(64);

  constructor(work: Workpiece) {
    this.work = work;
    this.star = new Star(work);
    this.other = new Star(work);
    this.edit = new Edit(work);
  }

  /** False if the vertex must stay. */
  load(a: number): boolean {
    const { work, star, targets } = this;
    const kind = work.kinds[a];
    targets.length = 0;
    if (kind > ON_CURVE || work.mesh.vertexTets[a] < 0 || (kind > INNER && work.guard.fixed)) {
      return false;
    }
    const { link, walls, along } = star.gather(a);
    const { data, length } = kind === INNER ? link : walls;
    const marks = this.freshMarks();
    const { mark } = this;
    for (let at = 0; at < length; at++) {
      const b = data[at];
      if ((at & 3) === 3 || b === a || marks[b + 1] === mark) continue;
      marks[b + 1] = mark;
      if (work.kinds[b] !== FROZEN && (kind !== ON_CURVE || along.indexOf(b) >= 0)) targets.push(b);
    }
    return targets.length > 0;
  }

  /** The worst rating after a collapse into `b`, or any value not above `bound` if that is not above it. */
  rate(b: number, bound: number): number {
    const { work } = this;
    const { labels } = work.mesh;
    const { data, length } = this.star.link;
    let least = Infinity;
    for (let at = 0; at < length && least > bound; at += 4) {
      if (!has(data, at, b)) {
        least = Math.min(
          least,
          work.rate(b, data[at], data[at + 1], data[at + 2], labels[data[at + 3]]),
        );
      }
    }
    return least;
  }

  /** Collapses into one of the targets, if the topology stays and the guard agrees. Rating it is the caller's part. */
  collapse(b: number): boolean {
    const { work, edit, star } = this;
    const { vertex: a, link, walls, along } = star;
    const { points, labels } = work.mesh;
    edit.clear();
    for (let at = 0; at < walls.length; at += 4) {
      edit.before.push4(a, walls.data[at + 1], walls.data[at + 2], walls.data[at + 3]);
      if (!has(walls.data, at, b)) {
        edit.after.push4(b, walls.data[at + 1], walls.data[at + 2], walls.data[at + 3]);
      }
    }
    if (walls.length > 0 || work.tangled) this.other.gather(b);
    if (
      walls.length > 0 &&
      (edit.after.length === 0 || !this.keepsLink(walls, this.other.walls, b))
    ) {
      return false;
    }
    if ((star.hasGhost || work.tangled) && !this.keepsLink(link, this.other.link, b)) return false;
    if (star.hasGhost && !work.tangled && this.foldsBoundary(b)) return false;
    for (let n = 0; n < along.length; n++) {
      if (
        along.data[n] !== b &&
        (work.creaseOf(b, along.data[n]) > 0 || !work.guard.admitsCrease(points, b, along.data[n]))
      ) {
        return false;
      }
    }
    if (!edit.isAdmitted()) return false;

    for (let at = 0; at < link.length; at += 4) {
      edit.cavity.push(link.data[at + 3]);
      if (!has(link.data, at, b)) {
        edit.add(b, link.data[at], link.data[at + 1], link.data[at + 2], labels[link.data[at + 3]]);
      }
    }
    for (let n = 0; n < along.length; n++) {
      if (along.data[n] !== b) {
        work.creases.set(b, along.data[n], work.creases.get(a, along.data[n]));
      }
      work.creases.set(a, along.data[n], 0);
    }
    edit.apply();
    return true;
  }

  private freshMarks(): Int32Array {
    const { vertexTets } = this.work.mesh;
    if (this.marks.length <= vertexTets.length) {
      this.marks = enlarged(this.marks, vertexTets.length + 1);
    }
    this.mark += 2;
    return this.marks;
  }

  /**
   * The link condition, for tets or for wall faces: whatever is joined to both ends must be joined to
   * the edge. The ghost counts as a vertex, which covers the boundary.
   */
  private keepsLink(own: IntList, theirs: IntList, b: number): boolean {
    const a = this.star.vertex;
    const marks = this.freshMarks();
    const joined = this.mark;
    const inRing = joined + 1;
    const ofTets = own === this.star.link;
    for (let at = 0; at < own.length; at += 4) {
      for (let k = 0; k < 3; k++) {
        marks[own.data[at + k] + 1] = Math.max(
          marks[own.data[at + k] + 1],
          has(own.data, at, b) ? inRing : joined,
        );
      }
    }
    for (let at = 0; at < theirs.length; at += 4) {
      if (has(theirs.data, at, a)) continue;
      let shared = 0;
      for (let k = 0; k < 3; k++) {
        const c = theirs.data[at + k];
        const d = theirs.data[at + ((k + 1) % 3)];
        if (marks[c + 1] === joined) return false;
        if (marks[c + 1] !== inRing || c === b) continue;
        shared++;
        if (ofTets && marks[d + 1] === inRing && hasAll(own, c, d, d) && !hasAll(own, c, d, b)) {
          return false;
        }
      }
      if (
        ofTets
          ? shared === 3 && hasAll(own, theirs.data[at], theirs.data[at + 1], theirs.data[at + 2])
          : shared === 2 && hasAll(own, a, theirs.data[at + 1], theirs.data[at + 2])
      ) {
        return false;
      }
    }
    return true;
  }

  private foldsBoundary(b: number): boolean {
    const { points } = this.work.mesh;
    const { walls } = this.star;
    this.normals = wallNormals(points, walls, this.normals);
    for (let at = 0; at < walls.length; at += 4) {
      if (
        !has(walls.data, at, b) &&
        folds(points, b, walls.data[at + 1], walls.data[at + 2], this.normals, at)
      ) {
        return true;
      }
    }
    return false;
  }

  /** Collapses a vertex into the target that leaves the best tets, if those are rated above `bound`; by default, above the worst now or `floor`. */
  remove(a: number, bound?: number, suits?: (b: number) => boolean, floor = Infinity): number {
    if (!this.load(a)) return -1;
    const { targets } = this;
    const least = bound ?? Math.min(this.star.worst, floor);
    for (let tries = 0; tries < 3; tries++) {
      let best = -1;
      for (let n = 0, rating = least; n < targets.length; n++) {
        const found =
          !suits || suits(targets.data[n]) ? this.rate(targets.data[n], rating) : -Infinity;
        if (found > rating) {
          best = n;
          rating = found;
        }
      }
      if (best < 0) break;
      if (this.collapse(targets.data[best])) return targets.data[best];
      targets.data[best] = targets.data[--targets.length];
    }
    return -1;
  }
}
