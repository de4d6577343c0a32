import { crossOf, dot3, IntList, squaredDistanceBetween } from '@tetkit/core/internal';
import { FROZEN, owns, type Workpiece } from '@tetkit/smoothing/internal';
import { EDGE_ENDS, EDGE_STARTS, Edit } from './edit.js';

/** Larger rings almost never have a better triangulation. */
const MAX_RING = 12;
/** A flip must gain this share, so that rounding cannot make two flips undo each other for ever. */
const LEAST_GAIN = 1e-6;

/** Flips: changes of connectivity that keep all vertices. */
export class Flipper {
  /** No flip makes an edge whose square is above this. */
  maxSquaredLength = Infinity;
  /** Whether edges in walls may be flipped. */
  turnsWalls = true;
  private readonly work: Workpiece;
  private readonly edit: Edit;
  private readonly faces = new IntList();
  private readonly apexes = new IntList();
  private readonly otherFaces = new IntList();
  private readonly otherApexes = new IntList();
  /** Klincsek's tables: for each chord of the ring, the best worst rating on its one side, and the apex that gives it. */
  private readonly best = new Float64Array(4 * MAX_RING * MAX_RING);
  private readonly choice = new Int32Array(4 * MAX_RING * MAX_RING);
  private readonly normals = new Float64Array(9);

  constructor(work: Workpiece) {
    this.work = work;
    this.edit = new Edit(work);
  }

  /** Makes the first flip at a tet that raises the worst rating among the tets that it replaces. */
  improve(t: number): boolean {
    const { tets } = this.work.mesh;
    for (let e = 0; e < 6; e++) {
      if (this.removeEdge(t, tets[4 * t + EDGE_STARTS[e]], tets[4 * t + EDGE_ENDS[e]])) return true;
    }
    for (let h = 4 * t; h < 4 * t + 4; h++) if (this.removeFace(h)) return true;
    return false;
  }

  /** The 2-3 flip. New tets must be rated above `bound`, which by default is the worst of the old. */
  removeFace(face: number, bound?: number): boolean {
    const { work, edit } = this;
    const { mesh, quality } = work;
    const twin = mesh.opposite[face];
    const label = mesh.labels[face >> 2];
    const top = mesh.tets[face];
    const bottom = mesh.tets[twin];
    const a = mesh.faceVertex(face, 0);
    const b = mesh.faceVertex(face, 1);
    const c = mesh.faceVertex(face, 2);
    if (mesh.tags[face] !== 0 || (top | bottom | a | b | c) < 0 || top === bottom) return false;
    const least = bound ?? raised(Math.min(quality[face >> 2], quality[twin >> 2]));
    if (!(
      work.rate(top, bottom, a, b, label) > least &&
      work.rate(top, bottom, b, c, label) > least &&
      work.rate(top, bottom, c, a, label) > least
    )) {
      return false;
    }
    if (this.isTooLong(top, bottom, label) || (work.tangled && work.mayHaveEdge(top, bottom))) {
      return false;
    }
    edit.clear();
    edit.cavity.push(face >> 2);
    edit.cavity.push(twin >> 2);
    edit.add(top, bottom, a, b, label);
    edit.add(top, bottom, b, c, label);
    edit.add(top, bottom, c, a, label);
    edit.apply();
    return true;
  }

  /**
   * Removes the edge from `a` to `b` of tet `t` by the best triangulation of its ring, which includes the
   * 3-2 and 4-4 flips. An edge in a wall gives way to the other diagonal of its two faces, as in the 2-2 flip.
   */
  removeEdge(t: number, a: number, b: number, bound?: number): boolean {
    const { work, faces, apexes, edit } = this;
    const { mesh, quality, kinds } = work;
    const { tags, labels } = mesh;
    if ((a | b) < 0 || work.creaseOf(a, b) > 0 || (kinds[a] === FROZEN && kinds[b] === FROZEN)) {
      return false;
    }
    mesh.ring(t, a, b, faces, apexes);
    const count = faces.length;
    if (count > MAX_RING || count < 3) return false;
    let worst = Infinity;
    let first = -1;
    let second = -1;
    for (let n = 0; n < count; n++) {
      worst = Math.min(worst, quality[faces.data[n] >> 2]);
      if (tags[faces.data[n]] === 0) continue;
      if (second >= 0) return false;
      if (first < 0) first = n;
      else second = n;
    }
    const least = bound ?? raised(worst);
    for (let n = 0; n < count; n++) apexes.push(apexes.data[n]);
    edit.clear();
    if (first < 0) {
      if (!this.triangulate(a, b, 0, count - 1, labels[t], least)) return false;
    } else {
      if (
        second < 0 ||
        !this.turnsWalls ||
        work.guard.fixed ||
        tags[faces.data[first]] !== tags[faces.data[second]]
      ) {
        return false;
      }
      if (
        !this.triangulate(a, b, first, second, labels[faces.data[first] >> 2], least) ||
        !this.triangulate(a, b, second, first + count, labels[faces.data[second] >> 2], least) ||
        !this.turnWall(a, b, first, second)
      ) {
        return false;
      }
    }
    if (work.tangled && this.repeatsSomething(count)) return false;
    if (!edit.isAdmitted()) return false;
    for (let n = 0; n < count; n++) edit.cavity.push(faces.data[n] >> 2);
    edit.apply();
    return true;
  }

  private isTooLong(a: number, b: number, label: number): boolean {
    return (
      this.maxSquaredLength < Infinity &&
      (a | b) >= 0 &&
      label !== this.work.filler &&
      squaredDistanceBetween(this.work.mesh.points, a, b) > this.maxSquaredLength
    );
  }

  /** Adds the best tets over the apexes from `from` to `to`, if all are rated above `bound`. */
  private triangulate(
    a: number,
    b: number,
    from: number,
    to: number,
    label: number,
    bound: number,
  ): boolean {
    const { best, choice, work } = this;
    const apexes = this.apexes.data;
    const width = 2 * MAX_RING;
    for (let i = to - 2; i >= from; i--) {
      for (let j = i + 2; j <= to; j++) {
        let found = bound;
        for (let k = i + 1; k < j; k++) {
          let least = Math.min(
            k > i + 1 ? best[width * i + k] : Infinity,
            j > k + 1 ? best[width * k + j] : Infinity,
          );
          if (least > found) {
            least = Math.min(least, work.rate(a, apexes[i], apexes[k], apexes[j], label));
          }
          if (least > found) {
            least = Math.min(least, work.rate(b, apexes[i], apexes[j], apexes[k], label));
          }
          if (!(least > found)) continue;
          found = least;
          choice[width * i + j] = k;
        }
        best[width * i + j] =
          found > bound &&
          (j - i === this.faces.length - 1 || !this.isTooLong(apexes[i], apexes[j], label))
            ? found
            : -Infinity;
      }
    }
    if (to > from + 1 && !(best[width * from + to] > bound)) return false;
    this.emit(a, b, from, to, label);
    return true;
  }

  private emit(a: number, b: number, i: number, j: number, label: number): void {
    if (j === i + 1) return;
    const k = this.choice[2 * MAX_RING * i + j];
    const apexes = this.apexes.data;
    this.edit.add(a, apexes[i], apexes[k], apexes[j], label);
    this.edit.add(b, apexes[i], apexes[j], apexes[k], label);
    this.emit(a, b, i, k, label);
    this.emit(a, b, k, j, label);
  }

  /** Notes the change of a wall's two faces, unless the new diagonal is in a wall already or the faces would fold. */
  private turnWall(a: number, b: number, first: number, second: number): boolean {
    const { work, faces, otherFaces, edit, normals } = this;
    const { mesh } = work;
    const c = this.apexes.data[first];
    const d = this.apexes.data[second];
    const lone = second === first + 1 ? first : second === first + faces.length - 1 ? second : -1;
    if (lone < 0 && work.mayHaveEdge(c, d)) return false;
    if (lone >= 0) {
      if (work.kinds[c] === FROZEN && work.kinds[d] === FROZEN) return false;
      mesh.ring(faces.data[lone] >> 2, c, d, otherFaces, this.otherApexes);
      for (let n = 0; n < otherFaces.length; n++) {
        if (mesh.tags[otherFaces.data[n]] !== 0) return false;
      }
    }
    const face = faces.data[first];
    const tag = mesh.tags[face];
    const outward = owns(mesh.labels, face, mesh.opposite[face]);
    const p = outward ? b : a;
    const q = outward ? a : b;
    edit.before.push4(p, q, c, tag);
    edit.before.push4(q, p, d, tag);
    edit.after.push4(p, d, c, tag);
    edit.after.push4(q, c, d, tag);
    const spread =
      crossOf(mesh.points, p, d, c, normals) * crossOf(mesh.points, q, c, d, normals, 3);
    return work.tangled || dot3(normals, 0, normals, 3) > -0.5 * spread;
  }

  /** Whether a new edge, or the one new face of a 3-2 flip, is elsewhere in the mesh. Only inverted tets allow that. */
  private repeatsSomething(count: number): boolean {
    const { work, otherApexes } = this;
    const { fresh } = this.edit;
    const apexes = this.apexes.data;
    for (let at = 0; at < fresh.length; at += 8) {
      const i = fresh.data[at + 1];
      const j = fresh.data[at + 3];
      const gap = Math.abs(this.apexes.indexOf(i) - this.apexes.indexOf(j));
      if ((i | j) >= 0 && gap !== 1 && gap !== count - 1 && work.mayHaveEdge(i, j)) return true;
    }
    if (count > 3 || (apexes[0] | apexes[1] | apexes[2]) < 0) return false;
    work.mesh.ring(this.faces.data[0] >> 2, apexes[0], apexes[1], this.otherFaces, otherApexes);
    return otherApexes.indexOf(apexes[2]) >= 0;
  }
}

function raised(rating: number): number {
  return rating + LEAST_GAIN * Math.abs(rating);
}
