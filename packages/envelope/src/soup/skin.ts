import { IntList } from '@tetkit/core';
import { crossOf, dot3, enlarged, squaredDistanceBetween } from '@tetkit/core/internal';
import { Constraints, VertexKind, type EnvelopeGuard } from '@tetkit/editing';
import type { Features } from '@tetkit/surface';
import type { Sheets } from './job.js';
import { SOUP_SIMPLIFYING } from './schedule.js';

/** A flip must also gain this much in absolute terms, for triangles that are flat. */
const LEAST_FLIP_GAIN = 1e-9;

/**
 * A triangle soup that can be edited, manifold or not, under the editing engine's constraints and guard.
 *
 * It has storage of its own because it comes before there are any tets: a soup that crosses itself has no half-face
 * mesh until it is inserted. Inserting the soup as it is given, and leaving all coarsening to the engine, made
 * `tetkit mesh` 1.14 to 1.36 times as slow on each of four common models: spot, fandisk, a hinge and a machined block.
 */
export class Skin {
  points: Float64Array;
  vertexCount: number;
  /** Three vertices and a sheet for each triangle; the first is -1 once it has gone. A face is known by its offset here. */
  readonly faces = new IntList();
  readonly constraints: Constraints;
  /** The faces at each vertex. */
  readonly fans: number[][];
  private readonly hasChanged: boolean[];
  private readonly guard: EnvelopeGuard;
  /** The faces that the present edit takes away, and those that it adds. */
  private readonly before = new IntList();
  private readonly after = new IntList();
  /** Room for the unit normals of four triangles. */
  private readonly normals = new Float64Array(12);

  constructor(soup: Sheets, features: Features, guard: EnvelopeGuard) {
    const { points, triangles, patches } = soup;
    this.points = points.slice();
    this.vertexCount = points.length / 3;
    this.guard = guard;
    this.fans = Array.from({ length: this.vertexCount }, () => []);
    this.hasChanged = this.fans.map(() => true);
    this.constraints = new Constraints(this.vertexCount);
    this.constraints.setFeatures(soup, features);
    for (let t = 0; t < patches.length; t++) {
      this.add(triangles[3 * t], triangles[3 * t + 1], triangles[3 * t + 2], patches[t]);
    }
  }

  /** The vertex that comes `steps` after `v` in a face. */
  next(face: number, v: number, steps: number): number {
    const { data } = this.faces;
    let corner = 2;
    if (data[face] === v) corner = 0;
    else if (data[face + 1] === v) corner = 1;
    return data[face + ((corner + steps) % 3)];
  }

  /** The vertex that follows `v` in each of its faces. At the rim of a sheet, also the one that follows it in none. */
  neighboursOf(v: number): number[] {
    const fan = this.fans[v];
    const neighbours = fan.map((face) => this.next(face, v, 1));
    if (this.constraints.kinds[v] === VertexKind.onWall) return neighbours;
    const before = fan.map((face) => this.next(face, v, 2));
    return [...neighbours, ...before.filter((other) => !neighbours.includes(other))];
  }

  /** The faces at an edge. */
  facesAt(a: number, b: number): number[] {
    return this.fans[a].length <= this.fans[b].length
      ? this.fans[a].filter((face) => this.has(face, b))
      : this.fans[b].filter((face) => this.has(face, a));
  }

  /** The vertices that have gained a face since the last call. */
  takeChanged(): number[] {
    const changed: number[] = [];
    for (let v = 0; v < this.vertexCount; v++) {
      if (this.hasChanged[v] && this.fans[v].length > 0) changed.push(v);
    }
    this.hasChanged.fill(false);
    return changed;
  }

  /** Whether the constraints let a vertex go along an edge. */
  maySlide(a: number, b: number): boolean {
    const { constraints } = this;
    return constraints.kinds[a] === VertexKind.onWall || constraints.creaseOf(a, b) > 0;
  }

  /** Merges `a` into `b`, unless that would change the topology, spoil a triangle, make an edge whose square is over `longest`, or leave the guard. */
  collapse(a: number, b: number, longest: number): boolean {
    const { points, constraints, guard } = this;
    if (constraints.kinds[a] >= VertexKind.corner || !this.maySlide(a, b)) return false;
    if (!this.planCollapse(a, b, longest) || !this.keepsLink(a, b)) return false;

    // On a curve, the crease that leads on from a will start at b.
    const onward = this.otherCreaseEnd(a, b);
    if (onward >= 0 && constraints.creaseOf(b, onward) > 0) return false;
    if (onward >= 0 && !guard.admitsCrease(points, b, onward)) return false;
    if (!guard.admitsFaces(points, this.before, this.after)) return false;
    if (onward >= 0) {
      constraints.setCrease(b, onward, constraints.creaseOf(a, onward));
      constraints.setCrease(a, onward, 0);
      constraints.setCrease(a, b, 0);
    }
    this.replace(this.fans[a].slice());
    return true;
  }

  /** Turns the edge from `a` to `b` of a face, if the worse of the two triangles at it gets better. */
  flip(face: number, a: number, b: number): boolean {
    const { before, after } = this;
    const pair = this.facesAt(a, b);
    if (pair.length !== 2 || this.constraints.creaseOf(a, b) > 0) return false;
    const twin = pair[0] + pair[1] - face;
    const runsTheOtherWay = this.next(twin, b, 1) === a;
    const c = this.next(face, a, 2);
    const d = this.next(twin, b, 2);
    if (!runsTheOtherWay || c === d || !this.gainsByFlip(a, b, c, d)) return false;
    if (this.facesAt(c, d).length > 0) return false;

    const sheet = this.faces.data[face + 3];
    this.startEdit();
    before.push4(a, b, c, sheet);
    before.push4(b, a, d, sheet);
    after.push4(a, d, c, sheet);
    after.push4(b, c, d, sheet);
    if (!this.guard.admitsFaces(this.points, before, after)) return false;
    this.replace(pair);
    return true;
  }

  /** Halves an edge, and returns the new vertex. */
  split(a: number, b: number): number {
    const { before, after, constraints } = this;
    const { data } = this.faces;
    const v = this.vertexCount++;
    if (3 * v === this.points.length) this.points = enlarged(this.points, 6 * v);
    for (let k = 0; k < 3; k++) {
      this.points[3 * v + k] = (this.points[3 * a + k] + this.points[3 * b + k]) / 2;
    }
    this.fans.push([]);

    const crease = constraints.creaseOf(a, b);
    constraints.setKind(v, crease > 0 ? VertexKind.onCurve : VertexKind.onWall);
    if (crease > 0) {
      constraints.setCrease(a, b, 0);
      constraints.setCrease(a, v, crease);
      constraints.setCrease(v, b, crease);
    }

    const around = this.facesAt(a, b);
    this.startEdit();
    for (const face of around) {
      const sheet = data[face + 3];
      before.push4(data[face], data[face + 1], data[face + 2], sheet);
      after.push4(v, this.next(face, a, 1), this.next(face, a, 2), sheet);
      after.push4(v, this.next(face, b, 1), this.next(face, b, 2), sheet);
    }
    this.replace(around);
    return v;
  }

  private has(face: number, v: number): boolean {
    const { data } = this.faces;
    return data[face] === v || data[face + 1] === v || data[face + 2] === v;
  }

  /** Rates a triangle by its area over its squared sides, and writes its unit normal at `normals[at]`. */
  private rate(a: number, b: number, c: number, at: number): number {
    const { points, normals } = this;
    const twiceArea = crossOf(points, a, b, c, normals, at);
    for (let k = at; k < at + 3; k++) normals[k] /= twiceArea;
    const squaredSides =
      squaredDistanceBetween(points, a, b) +
      squaredDistanceBetween(points, b, c) +
      squaredDistanceBetween(points, c, a);
    return (2 * Math.sqrt(3) * twiceArea) / squaredSides;
  }

  /** Whether two of the normals are near enough for one triangle to become the other. */
  private turnsLittle(from: number, to: number): boolean {
    return dot3(this.normals, from, this.normals, to) > SOUP_SIMPLIFYING.leastTurnCosine;
  }

  private startEdit(): void {
    this.before.length = 0;
    this.after.length = 0;
  }

  /** Lists the faces before and after a collapse. False if the new ones are too long, too poor or turned too far. */
  private planCollapse(a: number, b: number, longest: number): boolean {
    const { points, before, after } = this;
    let worstAllowed: number = SOUP_SIMPLIFYING.goodTriangle;
    let worstAfter = Infinity;
    this.startEdit();
    for (const face of this.fans[a]) {
      const p = this.next(face, a, 1);
      const q = this.next(face, a, 2);
      const sheet = this.faces.data[face + 3];
      const rating = this.rate(a, p, q, 0);
      worstAllowed = Math.min(worstAllowed, rating);
      before.push4(a, p, q, sheet);
      if (p === b || q === b) continue;

      const grown = SOUP_SIMPLIFYING.squaredCreep * squaredDistanceBetween(points, a, p);
      if (squaredDistanceBetween(points, b, p) > Math.max(longest, grown)) return false;
      worstAfter = Math.min(worstAfter, this.rate(b, p, q, 3));
      if (rating > SOUP_SIMPLIFYING.flatTriangle && !this.turnsLittle(0, 3)) return false;
      after.push4(b, p, q, sheet);
    }
    return after.length > 0 && !(worstAfter < worstAllowed);
  }

  /** The link condition: what is joined to both ends must be the apex of a face at the edge, and no two faces may become one. */
  private keepsLink(a: number, b: number): boolean {
    const { data, length } = this.before;
    const apexes = this.facesAt(a, b).map(
      (face) => this.next(face, a, 1) + this.next(face, a, 2) - b,
    );
    for (const face of this.fans[b]) {
      const p = this.next(face, b, 1);
      const q = this.next(face, b, 2);
      if (p === a || q === a) continue;
      for (let at = 0; at < length; at += 4) {
        const hasP = data[at + 1] === p || data[at + 2] === p;
        const hasQ = data[at + 1] === q || data[at + 2] === q;
        if (hasP && hasQ) return false;
        if ((hasP && !apexes.includes(p)) || (hasQ && !apexes.includes(q))) return false;
      }
    }
    return true;
  }

  /** The neighbour of `a` along its curve that is not `b`, or -1. The collapse must have been planned. */
  private otherCreaseEnd(a: number, b: number): number {
    const { data, length } = this.before;
    let found = -1;
    for (let at = 0; at < length; at += 4) {
      for (let k = 1; k < 3; k++) {
        const end = data[at + k];
        if (end !== b && this.constraints.creaseOf(a, end) > 0) found = end;
      }
    }
    return found;
  }

  /** Whether the triangles adc and bcd are better than abc and bad, and face about as the better of those does. */
  private gainsByFlip(a: number, b: number, c: number, d: number): boolean {
    const first = this.rate(a, b, c, 0);
    const second = this.rate(b, a, d, 3);
    const worstAfter = Math.min(this.rate(a, d, c, 6), this.rate(b, c, d, 9));
    const needed = SOUP_SIMPLIFYING.flipGain * Math.min(first, second) + LEAST_FLIP_GAIN;
    const better = first > second ? 0 : 3;
    return worstAfter > needed && this.turnsLittle(better, 6) && this.turnsLittle(better, 9);
  }

  private add(a: number, b: number, c: number, sheet: number): void {
    const face = this.faces.length;
    this.faces.push4(a, b, c, sheet);
    for (let k = 0; k < 3; k++) {
      const v = this.faces.data[face + k];
      this.fans[v].push(face);
      this.hasChanged[v] = true;
    }
  }

  /** Makes the present edit. `old` are the faces that it lists as `before`. */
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
