import { crossOf, dot3, enlarged, IntList, squaredDistanceBetween } from '@tetkit/core/internal';
import { CORNER, Creases, ON_CURVE, ON_WALL, type Guard } from '@tetkit/smoothing/internal';
import type { Features } from '@tetkit/surface';
import type { Sheets } from './job.js';

/** A collapse may make triangles worse, down to this rating; 1 is equilateral. */
const GOOD_TRIANGLE = 0.45;
/** No triangle turns by more than 60° at once. */
const LEAST_TURN_COSINE = 0.5;

/** A triangle soup that can be edited within a guard, manifold or not. */
export class Skin {
  points: Float64Array;
  vertexCount: number;
  /** Three vertices and a sheet for each triangle; the first is -1 once it has gone. */
  readonly faces = new IntList();
  readonly creases = new Creases();
  readonly kinds: number[];
  /** The triangles at each vertex, by their offsets in `faces`. */
  readonly fans: number[][];
  /** For each vertex, whether a triangle at it has changed since this was last cleared. */
  readonly changed: boolean[];
  private readonly guard: Guard;
  private readonly before = new IntList();
  private readonly after = new IntList();
  private readonly normals = new Float64Array(12);

  constructor(
    { points, triangles, patches }: Sheets,
    { creases, strengths, corners }: Features,
    guard: Guard,
  ) {
    this.points = points.slice();
    this.vertexCount = points.length / 3;
    this.guard = guard;
    this.fans = Array.from(corners, () => []);
    this.changed = Array.from(corners, () => true);
    this.kinds = Array.from(corners, (corner) => (corner ? CORNER : ON_WALL));
    for (const v of creases) this.kinds[v] = Math.max(this.kinds[v], ON_CURVE);
    strengths.forEach((strength, n) =>
      this.creases.set(creases[2 * n], creases[2 * n + 1], strength),
    );
    patches.forEach((sheet, t) =>
      this.add(triangles[3 * t], triangles[3 * t + 1], triangles[3 * t + 2], sheet),
    );
  }

  /** The vertex that comes `steps` after `v` in a triangle. */
  next(face: number, v: number, steps: number): number {
    const { data } = this.faces;
    return data[face + (((data[face] === v ? 0 : data[face + 1] === v ? 1 : 2) + steps) % 3)];
  }

  creaseOf(a: number, b: number): number {
    return this.kinds[a] >= ON_CURVE && this.kinds[b] >= ON_CURVE ? this.creases.get(a, b) : 0;
  }

  private has(face: number, v: number): boolean {
    const { data } = this.faces;
    return data[face] === v || data[face + 1] === v || data[face + 2] === v;
  }

  facesAt(a: number, b: number): number[] {
    return this.fans[a].length <= this.fans[b].length
      ? this.fans[a].filter((face) => this.has(face, b))
      : this.fans[b].filter((face) => this.has(face, a));
  }

  /** Rates a triangle, and writes its unit normal. */
  private rate(a: number, b: number, c: number, at: number): number {
    const { points, normals } = this;
    const length = crossOf(points, a, b, c, normals, at);
    for (let k = at; k < at + 3; k++) normals[k] /= length;
    return (
      (2 * Math.sqrt(3) * length) /
      (squaredDistanceBetween(points, a, b) +
        squaredDistanceBetween(points, b, c) +
        squaredDistanceBetween(points, c, a))
    );
  }

  /** Merges `a` into `b`, unless that would change the topology, spoil a triangle, make an edge whose square is over `longest`, or leave the guard. */
  collapse(a: number, b: number, longest: number): boolean {
    const { points, before, after, normals, guard } = this;
    const fan = this.fans[a];
    const { data } = this.faces;
    if (this.kinds[a] === CORNER || (this.kinds[a] === ON_CURVE && this.creaseOf(a, b) === 0)) {
      return false;
    }
    let worst = GOOD_TRIANGLE;
    let newWorst = Infinity;
    let other = -1;
    before.length = after.length = 0;
    for (const face of fan) {
      const p = this.next(face, a, 1);
      const q = this.next(face, a, 2);
      const rating = this.rate(a, p, q, 0);
      worst = Math.min(worst, rating);
      before.push4(a, p, q, data[face + 3]);
      if (p !== b && this.creaseOf(a, p) > 0) other = p;
      if (q !== b && this.creaseOf(a, q) > 0) other = q;
      if (p === b || q === b) continue;
      if (
        squaredDistanceBetween(points, b, p) >
        Math.max(longest, 1.1 * squaredDistanceBetween(points, a, p))
      ) {
        return false;
      }
      newWorst = Math.min(newWorst, this.rate(b, p, q, 3));
      if (rating > 1e-4 && !(dot3(normals, 0, normals, 3) > LEAST_TURN_COSINE)) return false;
      after.push4(b, p, q, data[face + 3]);
    }
    if (newWorst < worst || after.length === 0 || !this.keepsLink(a, b)) return false;
    if (
      (other >= 0 && (this.creaseOf(b, other) > 0 || !guard.admitsCrease(points, b, other))) ||
      !guard.admits(points, before, after)
    ) {
      return false;
    }
    if (other >= 0) {
      this.creases.set(b, other, this.creases.get(a, other));
      this.creases.set(a, other, 0);
      this.creases.set(a, b, 0);
    }
    this.replace(fan.slice());
    return true;
  }

  private keepsLink(a: number, b: number): boolean {
    const {
      before: { data, length },
    } = this;
    const apexes = this.facesAt(a, b).map(
      (face) => this.next(face, a, 1) + this.next(face, a, 2) - b,
    );
    return this.fans[b].every((face) => {
      const p = this.next(face, b, 1);
      const q = this.next(face, b, 2);
      if (p === a || q === a) return true;
      for (let at = 0; at < length; at += 4) {
        const hasP = data[at + 1] === p || data[at + 2] === p;
        const hasQ = data[at + 1] === q || data[at + 2] === q;
        if ((hasP && hasQ) || (hasP && !apexes.includes(p)) || (hasQ && !apexes.includes(q))) {
          return false;
        }
      }
      return true;
    });
  }

  /** Turns the edge from `a` to `b` of a triangle, if the worse of the two triangles at it gets better. */
  flip(face: number, a: number, b: number): boolean {
    const { before, after, normals } = this;
    const pair = this.facesAt(a, b);
    const twin = pair[0] + pair[1] - face;
    const sheet = this.faces.data[face + 3];
    if (pair.length !== 2 || this.creaseOf(a, b) > 0 || this.next(twin, b, 1) !== a) return false;
    const c = this.next(face, a, 2);
    const d = this.next(twin, b, 2);
    const first = this.rate(a, b, c, 0);
    const second = this.rate(b, a, d, 3);
    const better = first > second ? 0 : 3;
    if (
      c === d ||
      !(
        Math.min(this.rate(a, d, c, 6), this.rate(b, c, d, 9)) >
        1.02 * Math.min(first, second) + 1e-9
      )
    ) {
      return false;
    }
    if (
      !(
        dot3(normals, better, normals, 6) > LEAST_TURN_COSINE &&
        dot3(normals, better, normals, 9) > LEAST_TURN_COSINE
      ) ||
      this.facesAt(c, d).length > 0
    ) {
      return false;
    }
    before.length = after.length = 0;
    before.push4(a, b, c, sheet);
    before.push4(b, a, d, sheet);
    after.push4(a, d, c, sheet);
    after.push4(b, c, d, sheet);
    if (!this.guard.admits(this.points, before, after)) return false;
    this.replace(pair);
    return true;
  }

  /** Halves an edge, and returns the new vertex. */
  split(a: number, b: number): number {
    const { before, after } = this;
    const v = this.vertexCount++;
    const around = this.facesAt(a, b);
    const crease = this.creaseOf(a, b);
    const { data } = this.faces;
    if (3 * v === this.points.length) this.points = enlarged(this.points, 6 * v);
    for (let k = 0; k < 3; k++) {
      this.points[3 * v + k] = (this.points[3 * a + k] + this.points[3 * b + k]) / 2;
    }
    this.fans.push([]);
    this.kinds.push(crease > 0 ? ON_CURVE : ON_WALL);
    if (crease > 0) {
      for (const [p, q, strength] of [
        [a, b, 0],
        [a, v, crease],
        [v, b, crease],
      ]) {
        this.creases.set(p, q, strength);
      }
    }
    before.length = after.length = 0;
    for (const face of around) {
      before.push4(data[face], data[face + 1], data[face + 2], data[face + 3]);
      for (const end of [a, b]) {
        after.push4(v, this.next(face, end, 1), this.next(face, end, 2), data[face + 3]);
      }
    }
    this.replace(around);
    return v;
  }

  private add(a: number, b: number, c: number, sheet: number): void {
    const face = this.faces.length;
    this.faces.push4(a, b, c, sheet);
    for (let k = 0; k < 3; k++) {
      this.fans[this.faces.data[face + k]].push(face);
      this.changed[this.faces.data[face + k]] = true;
    }
  }

  private replace(old: number[]): void {
    const { after } = this;
    const { data } = this.faces;
    for (const face of old) {
      for (let k = 0; k < 3; k++) {
        const fan = this.fans[data[face + k]];
        fan[fan.indexOf(face)] = fan[fan.length - 1];
        fan.pop();
      }
      data[face] = -1;
    }
    for (let at = 0; at < after.length; at += 4) {
      this.add(after.data[at], after.data[at + 1], after.data[at + 2], after.data[at + 3]);
    }
    this.guard.commit(this.points, this.before, after);
  }
}
