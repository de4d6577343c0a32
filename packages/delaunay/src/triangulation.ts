import { orient, TetkitError } from '@tetkit/core';
import { EditableMesh, FACE_CORNERS, GHOST, IntList } from '@tetkit/core/internal';
import { Coner } from './cone.js';
import { isInsideSphere } from './sphere-test.js';

/** Coordinates are scaled by a power of two to about 2^60, so that the predicates are exact at any scale. */
const TOP_BITS = 60;
/** Scaled coordinates are whole multiples of this, so that no product of five underflows. */
const LAST_BIT = 2 ** -200;
/** Scaled coordinates are at most this, so that no product of five overflows. */
const MAX_COORDINATE = 2 ** 190;
/** A finer grain than this decides no sphere test. */
const USEFUL_GRAIN = 2 ** 20;
/** The rough walk gives up after this many steps, since rounding could lead it in a circle. */
const ROUGH_STEPS = 2000;

/** The rough walk ends where no barycentric coordinate is below minus this. */
const ROUGH_TOLERANCE = 1e-9;

/** The mark of a tet whose sphere holds the new vertex. */
const INSIDE = 1;
/** The mark of a tet that has been tested, and stays. */
const OUTSIDE = 2;

/** The first power of two that is not below a positive number. */
export function powerOfTwoAbove(value: number): number {
  const guess = 2 ** Math.round(Math.log2(value));
  return guess >= value ? guess : 2 * guess;
}

function areMultiples(x: number, y: number, z: number, unit: number): boolean {
  return Number.isInteger(x / unit) && Number.isInteger(y / unit) && Number.isInteger(z / unit);
}

/**
 * Bowyer-Watson insertion into a mesh that is closed by ghosts. Ties are broken by a symbolic
 * perturbation in which each point is lifted infinitely more than those before it: a new point on a
 * sphere counts as outside. A face in its plane then never bounds a cavity, so no tet is flat.
 */
export class Triangulation {
  readonly mesh: EditableMesh;
  /** What a coordinate is multiplied by. */
  readonly scale: number;
  /** A tet near the last vertex that was inserted or visited. */
  recent = 0;
  private readonly coner = new Coner();
  /** The tets that the new vertex removes. */
  private readonly cavity = new IntList();
  /** The faces round them, in the form that {@link Coner.fill} takes. */
  private readonly rim = new IntList();
  /** A power of two that divides every coordinate, or 0. */
  private unit = 2 ** TOP_BITS;
  /** The fifth power of a number that divides every coordinate, or 0. */
  grain = 0;
  /** The exact walk tries faces in rotation, which keeps it from always leaving a tet the same way. */
  private turn = 0;

  /** @param reach - About the largest magnitude of a coordinate. */
  constructor(reach: number, vertexCapacity: number) {
    this.scale = Math.min(2 ** TOP_BITS / powerOfTwoAbove(Math.min(reach, 2 ** 1023)), 2 ** 1023);
    // Random points have 6.77 tets each, and memory that is never written costs nothing.
    this.mesh = new EditableMesh(vertexCapacity + 1, 7.2 * vertexCapacity + 1000);
  }

  /** A model's coordinate as one of the triangulation. */
  scaled(coordinate: number): number {
    const value = coordinate * this.scale;
    const size = Math.abs(value);
    if (size <= MAX_COORDINATE) {
      return size > 1 ? value : Math.round(value / LAST_BIT) * LAST_BIT + 0;
    }
    throw Number.isFinite(coordinate)
      ? new TetkitError(
          'limit-exceeded',
          `the coordinate ${coordinate} is over 2^130 times the first points'; triangulate all points at once`,
        )
      : new TetkitError('bad-option', `a coordinate must be finite, not ${coordinate}`);
  }

  /** Adds a vertex that has no tet yet, at scaled coordinates. */
  addVertex(x: number, y: number, z: number): number {
    while (this.unit > 0 && !areMultiples(x, y, z, this.unit)) {
      this.unit = this.unit > USEFUL_GRAIN ? this.unit / 2 : 0;
    }
    this.grain = this.unit * this.unit * this.unit * this.unit * this.unit;
    return this.mesh.addVertex(x, y, z);
  }

  /** Makes the first tet and its four ghosts. */
  start(a: number, b: number, c: number, d: number): void {
    const corners = orient(this.mesh.points, a, b, c, d) > 0 ? [a, b, c, d] : [b, a, c, d];
    const fresh = new IntList();
    fresh.push4(corners[0], corners[1], corners[2], corners[3]);
    for (let at = 0; at < 12; at += 3) {
      fresh.push4(
        GHOST,
        corners[FACE_CORNERS[at + 2]],
        corners[FACE_CORNERS[at + 1]],
        corners[FACE_CORNERS[at]],
      );
    }
    this.mesh.replace(new IntList(), fresh);
  }

  /** Whether a vertex is inside a tet's sphere, which for a ghost is the half-space beyond its face and the disc round that. */
  conflicts(t: number, v: number): boolean {
    const { tets, points } = this.mesh;
    const h = t << 2;
    const a = tets[h];
    const b = tets[h + 1];
    const c = tets[h + 2];
    const d = tets[h + 3];
    return (a | b | c | d) >= 0
      ? isInsideSphere(points, a, b, c, d, v, this.grain)
      : this.conflictsWithGhost(t, v);
  }

  private conflictsWithGhost(t: number, v: number): boolean {
    const { mesh } = this;
    const face = 4 * t + mesh.cornerOf(t, GHOST);
    const side = this.heightAbove(face, v);
    return side === 0 ? this.conflicts(mesh.opposite[face] >> 2, v) : side < 0;
  }

  /** Positive if a vertex is beyond a half-face, seen from its tet. The sign is exact. */
  private heightAbove(face: number, v: number): number {
    const { mesh } = this;
    const { points } = mesh;
    const a = mesh.faceVertex(face, 0);
    const b = mesh.faceVertex(face, 1);
    const c = mesh.faceVertex(face, 2);
    // The sides of a grid's hull are the common case of a zero, which is slow to prove otherwise.
    for (let k = 0; k < 3; k++) {
      if (
        points[3 * a + k] === points[3 * v + k] &&
        points[3 * b + k] === points[3 * v + k] &&
        points[3 * c + k] === points[3 * v + k]
      ) {
        return 0;
      }
    }
    return orient(points, a, b, c, v);
  }

  /** A tet itself, or for a ghost the solid tet on its face. */
  private solidNear(t: number): number {
    const corner = this.mesh.cornerOf(t, GHOST);
    return corner < 0 ? t : this.mesh.opposite[4 * t + corner] >> 2;
  }

  /** Walks towards a vertex in plain floating point, always through the face that it is farthest beyond. */
  private walkRoughly(from: number, v: number): number {
    const { tets, opposite, points } = this.mesh;
    const x = points[3 * v];
    const y = points[3 * v + 1];
    const z = points[3 * v + 2];
    let t = this.solidNear(from);
    for (let step = 0; step < ROUGH_STEPS; step++) {
      const h = t << 2;
      const a = 3 * tets[h];
      const b = 3 * tets[h + 1];
      const c = 3 * tets[h + 2];
      const d = 3 * tets[h + 3];
      if ((a | b | c | d) < 0) break;
      const ax = points[a] - x;
      const ay = points[a + 1] - y;
      const az = points[a + 2] - z;
      const bx = points[b] - x;
      const by = points[b + 1] - y;
      const bz = points[b + 2] - z;
      const cx = points[c] - x;
      const cy = points[c + 1] - y;
      const cz = points[c + 2] - z;
      const dx = points[d] - x;
      const dy = points[d + 1] - y;
      const dz = points[d + 2] - z;
      const px = cy * dz - cz * dy;
      const py = cz * dx - cx * dz;
      const pz = cx * dy - cy * dx;
      const qx = ay * bz - az * by;
      const qy = az * bx - ax * bz;
      const qz = ax * by - ay * bx;
      // The vertex's barycentric coordinates, times six times the tet's volume.
      const w0 = bx * px + by * py + bz * pz;
      const w1 = -(ax * px + ay * py + az * pz);
      const w2 = dx * qx + dy * qy + dz * qz;
      const w3 = -(cx * qx + cy * qy + cz * qz);
      const first = w0 < w1 ? w0 : w1;
      const second = w2 < w3 ? w2 : w3;
      const least = first < second ? first : second;
      if (least >= -ROUGH_TOLERANCE * (w0 + w1 + w2 + w3)) break;
      let exit: number;
      if (first < second) exit = w0 < w1 ? 0 : 1;
      else exit = w2 < w3 ? 2 : 3;
      t = opposite[h + exit] >> 2;
    }
    return t;
  }

  /** A tet that holds a vertex, or a ghost whose face it is strictly beyond. */
  private locate(from: number, v: number): number {
    const { mesh } = this;
    let t = this.solidNear(this.walkRoughly(from, v));
    let facesTried = 0;
    while (facesTried < 4 && mesh.isSolid(t)) {
      const face = 4 * t + (this.turn & 3);
      this.turn++;
      facesTried++;
      if (this.heightAbove(face, v) > 0) {
        t = mesh.opposite[face] >> 2;
        facesTried = 0;
      }
    }
    return t;
  }

  /** {@link locate} for a query, which is remembered since the next is likely to be near. */
  visit(from: number, v: number): number {
    this.recent = this.locate(from, v);
    return this.recent;
  }

  /** Gives a vertex its tets and returns it, or returns the vertex that is at its place already. */
  insert(v: number, near = this.recent): number {
    const rough = this.walkRoughly(near, v);
    if (this.conflicts(rough, v)) return this.insertInto(rough, v);
    // Either rounding misled the walk, or the vertex repeats one of its tet's.
    const t = this.locate(rough, v);
    const { tets, points } = this.mesh;
    for (let h = 4 * t; h < 4 * t + 4; h++) {
      const at = 3 * tets[h];
      if (
        at >= 0 &&
        points[at] === points[3 * v] &&
        points[at + 1] === points[3 * v + 1] &&
        points[at + 2] === points[3 * v + 2]
      ) {
        return tets[h];
      }
    }
    return this.insertInto(t, v);
  }

  /** Adds a point in model units that is in or near the sphere of tet `near`, unless it is outside the hull or at a vertex. */
  insertWithinHull(point: Float64Array, near: number): boolean {
    const { mesh } = this;
    const v = this.addVertex(this.scaled(point[0]), this.scaled(point[1]), this.scaled(point[2]));
    const holder = this.locate(near, v);
    if (mesh.isSolid(holder) && this.insert(v, holder) === v) return true;
    // The vertex has no tet, and is the last, so it can be taken back.
    mesh.vertexCount--;
    return false;
  }

  /** Gives a vertex its tets and returns it, given a tet that conflicts with it. */
  insertInto(first: number, v: number): number {
    const { mesh } = this;
    this.findCavity(first, v);
    this.coner.fill(mesh, v, this.cavity, this.rim);
    this.recent = mesh.vertexTets[v];
    return v;
  }

  /** Spreads from one tet that conflicts with a vertex to all that do, and lists them and the faces round them. */
  private findCavity(first: number, v: number): void {
    const { cavity, rim } = this;
    const { tets, opposite, marks } = this.mesh;
    cavity.length = 0;
    rim.length = 0;
    cavity.push(first);
    marks[first] = INSIDE;
    for (let n = 0; n < cavity.length; n++) {
      const h = cavity.data[n] << 2;
      for (let k = 0; k < 4; k++) {
        const twin = opposite[h + k];
        const t = twin >> 2;
        const mark = marks[t];
        if (mark === INSIDE) continue;
        if (mark === 0 && this.conflicts(t, v)) {
          marks[t] = INSIDE;
          cavity.push(t);
          continue;
        }
        marks[t] = OUTSIDE;
        rim.push4(
          twin,
          tets[h + FACE_CORNERS[3 * k]],
          tets[h + FACE_CORNERS[3 * k + 1]],
          tets[h + FACE_CORNERS[3 * k + 2]],
        );
      }
    }
    for (let at = 0; at < rim.length; at += 4) marks[rim.data[at] >> 2] = 0;
  }
}
