import { IntList } from '@tetkit/core/internal';
import { FROZEN, INNER, ON_CURVE, ON_WALL, owns, type Workpiece } from '@tetkit/smoothing/internal';
import { Edit } from './edit.js';

/**
 * Adds a vertex on an edge, on a face or in a tet. Each method returns it, or -1 if a new tet would
 * not be rated above `bound`. The point must be on what is split: parts of a wall need no new test.
 */
export class Splitter {
  private readonly work: Workpiece;
  private readonly edit: Edit;
  /** The vertices of what is split. */
  private readonly corners = new IntList();
  private readonly faces = new IntList();
  private readonly apexes = new IntList();
  private readonly middle = new Float64Array(3);

  constructor(work: Workpiece) {
    this.work = work;
    this.edit = new Edit(work);
  }

  splitEdge(t: number, a: number, b: number, point?: Float64Array, bound = 0): number {
    const { work, faces } = this;
    const crease = work.creaseOf(a, b);
    if (work.kinds[a] === FROZEN && work.kinds[b] === FROZEN) return -1;
    this.start();
    this.corners.push(a);
    this.corners.push(b);
    work.mesh.ring(t, a, b, faces, this.apexes);
    for (let n = 0; n < faces.length; n++) this.include(faces.data[n]);
    const v = this.finish(point, crease > 0, bound);
    if (v < 0 || crease === 0) return v;
    work.creases.set(a, b, 0);
    work.creases.set(a, v, crease);
    work.creases.set(v, b, crease);
    return v;
  }

  splitFace(face: number, point?: Float64Array, bound = 0): number {
    const { mesh } = this.work;
    this.start();
    for (let k = 0; k < 3; k++) this.corners.push(mesh.faceVertex(face, k));
    this.include(face);
    this.edit.cavity.push(mesh.opposite[face] >> 2);
    return this.finish(point, false, bound);
  }

  splitTet(t: number, point?: Float64Array, bound = 0): number {
    this.start();
    for (let k = 0; k < 4; k++) this.corners.push(this.work.mesh.tets[4 * t + k]);
    this.edit.cavity.push(t);
    return this.finish(point, false, bound);
  }

  private start(): void {
    this.edit.clear();
    this.corners.length = 0;
  }

  /** Adds the tet of a half-face, which is split too, to the cavity. */
  private include(face: number): void {
    const { mesh } = this.work;
    const own = owns(mesh.labels, face, mesh.opposite[face]) ? face : mesh.opposite[face];
    this.edit.cavity.push(face >> 2);
    if (mesh.tags[face] !== 0) {
      this.edit.before.push4(
        mesh.faceVertex(own, 0),
        mesh.faceVertex(own, 1),
        mesh.faceVertex(own, 2),
        mesh.tags[face],
      );
    }
  }

  private finish(point: Float64Array | undefined, onCurve: boolean, bound: number): number {
    const { work, edit, corners, middle } = this;
    const { before, after, cavity } = edit;
    const { points } = work.mesh;
    if (before.length > 0 && work.guard.fixed) return -1;
    for (let k = 0; k < 3 && !point; k++) {
      let offset = 0;
      for (let n = 1; n < corners.length; n++) {
        offset += points[3 * corners.data[n] + k] - points[3 * corners.data[0] + k];
      }
      middle[k] = points[3 * corners.data[0] + k] + offset / corners.length;
    }
    const v = work.addVertex(
      point ?? middle,
      onCurve ? ON_CURVE : before.length > 0 ? ON_WALL : INNER,
    );
    for (let c = 0; c < corners.length; c++) {
      const corner = corners.data[c];
      for (let n = 0; n < cavity.length; n++) edit.addChanged(cavity.data[n], corner, v);
      for (let at = 0; at < before.length; at++) {
        after.push((at & 3) < 3 && before.data[at] === corner ? v : before.data[at]);
      }
    }
    if (!edit.passes(bound)) {
      work.mesh.vertexCount--;
      return -1;
    }
    edit.apply();
    return v;
  }
}
