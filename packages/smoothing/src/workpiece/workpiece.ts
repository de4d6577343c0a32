import { enlarged, IntList, type EditableMesh } from '@tetkit/core/internal';
import { FIXED_WALLS, type Guard } from '../guards/guard.js';
import { Creases } from './creases.js';
import { History } from './history.js';
import type { ShapeMeasure } from './measures.js';

/** How a vertex may move. A wall is any tagged face: the boundary, an interface or a patch. */
export const INNER = 0;
export const ON_WALL = 1;
export const ON_CURVE = 2;
/** A corner stays, unless its creases are given up; a pinned vertex stays in any case. */
export const CORNER = 3;
export const PINNED = 4;
/** Solids touch at this vertex, so that no walk from one tet finds all of its star. */
export const FROZEN = 5;

/** The label of ghosts. */
export const NOWHERE = -1;

/** A mesh that is being improved: its tets with their ratings, and what holds its walls in place. */
export class Workpiece {
  readonly mesh: EditableMesh;
  /** The rating of each tet; Infinity for ghosts and free slots, so that they never count as bad. */
  quality: Float64Array;
  kinds: Uint8Array;
  /** When a tet at each vertex last changed, by {@link clock}. Work is repeated only where something has. */
  changedAt: Int32Array;
  clock = 1;
  /** The number of tets, without ghosts and filler. */
  solids = 0;
  guard: Guard = FIXED_WALLS;
  creases = new Creases();
  /** Whether some tets may be inverted, so that positive tets no longer prove an operation sound. */
  tangled = false;
  /** The label of tets that only keep walls apart and will be dropped, and how many times better they are rated for that. */
  filler = -2;
  lenience = 1;
  measure: ShapeMeasure;
  readonly history: History;
  private readonly scratch = new IntList();

  constructor(mesh: EditableMesh, measure: ShapeMeasure) {
    this.mesh = mesh;
    this.measure = measure;
    this.quality = new Float64Array(mesh.marks.length);
    this.kinds = new Uint8Array(mesh.vertexTets.length);
    this.changedAt = new Int32Array(mesh.vertexTets.length);
    this.history = new History(this);
    this.rateAll(measure);
  }

  rate(a: number, b: number, c: number, d: number, label: number): number {
    if ((a | b | c | d) < 0) return Infinity;
    const rating = this.measure.of(this.mesh.points, a, b, c, d);
    return label === this.filler ? rating * this.lenience : rating;
  }

  rateTet(t: number): number {
    const { tets, labels } = this.mesh;
    return this.rate(tets[4 * t], tets[4 * t + 1], tets[4 * t + 2], tets[4 * t + 3], labels[t]);
  }

  /** Rates everything anew, and counts that as a change. */
  rateAll(measure = this.measure): void {
    this.measure = measure;
    this.solids = 0;
    this.tangled = false;
    for (let t = 0; t < this.mesh.slots; t++) {
      this.quality[t] = this.rateTet(t);
      if (this.isSolid(t)) this.solids++;
      if (this.quality[t] <= 0) this.tangled = true;
    }
    this.changedAt.fill(++this.clock);
  }

  isSolid(t: number): boolean {
    return this.mesh.isSolid(t) && this.mesh.labels[t] !== this.filler;
  }

  /** The lowest rating of any tet but filler. */
  worst(): number {
    let least = Infinity;
    for (let t = 0; t < this.mesh.slots; t++) {
      if (this.quality[t] < least && this.mesh.labels[t] !== this.filler) least = this.quality[t];
    }
    return least;
  }

  addVertex(point: Float64Array, kind: number): number {
    const v = this.mesh.addVertex(point[0], point[1], point[2]);
    if (v >= this.kinds.length) {
      this.kinds = enlarged(this.kinds, 2 * v);
      this.changedAt = enlarged(this.changedAt, 2 * v);
    }
    this.kinds[v] = kind;
    return v;
  }

  /** Notes that a vertex or its star is about to change. */
  touch(v: number): void {
    if (v < 0) return;
    if (this.history.active) this.history.saveVertex(v);
    this.changedAt[v] = this.clock;
  }

  /** When a tet or one at its vertices last changed. */
  lastChangeAt(t: number): number {
    const { changedAt } = this;
    const { tets } = this.mesh;
    return Math.max(
      changedAt[tets[4 * t]],
      changedAt[tets[4 * t + 1]],
      changedAt[tets[4 * t + 2]],
      changedAt[tets[4 * t + 3]],
    );
  }

  creaseOf(a: number, b: number): number {
    return this.kinds[a] >= ON_CURVE && this.kinds[b] >= ON_CURVE ? this.creases.get(a, b) : 0;
  }

  /** A tet that has both vertices, or -1. */
  findEdge(a: number, b: number): number {
    if (this.kinds[a] === FROZEN && this.kinds[b] !== FROZEN) return this.findEdge(b, a);
    const star = this.mesh.star(a, this.scratch);
    for (let n = 0; n < star.length; n++) {
      if (this.mesh.cornerOf(star.data[n] >> 2, b) >= 0) return star.data[n] >> 2;
    }
    return -1;
  }

  /** Whether two vertices have an edge, or may have one that cannot be found. */
  mayHaveEdge(a: number, b: number): boolean {
    return (this.kinds[a] === FROZEN && this.kinds[b] === FROZEN) || this.findEdge(a, b) >= 0;
  }

  /** Replaces a cavity by new tets, each with a label, and tags the `walls`: three vertices and a tag each. */
  replace(cavity: IntList, fresh: IntList, labels: IntList, walls?: IntList): void {
    const { mesh } = this;
    const { created } = mesh;
    mesh.reserve(labels.length);
    if (this.quality.length < mesh.marks.length) {
      this.quality = enlarged(this.quality, mesh.marks.length);
    }
    if (this.history.active) this.history.saveCavity(cavity, labels.length);
    this.clock++;
    for (let n = 0; n < cavity.length; n++) {
      const t = cavity.data[n];
      for (let k = 0; k < 4; k++) this.touch(mesh.tets[4 * t + k]);
      if (this.isSolid(t)) this.solids--;
      this.quality[t] = Infinity;
    }
    for (let at = 0; at < fresh.length; at++) this.touch(fresh.data[at]);
    mesh.replace(cavity, fresh);
    for (let n = 0; n < created.length; n++) {
      const t = created.data[n];
      mesh.labels[t] = labels.data[n];
      this.quality[t] = this.rateTet(t);
      if (this.isSolid(t)) this.solids++;
    }
    for (let at = 0; walls && at < walls.length; at += 4) {
      mesh.setTag(
        mesh.findFace(created, walls.data[at], walls.data[at + 1], walls.data[at + 2]),
        walls.data[at + 3],
      );
    }
  }

  /** Starts a trial: changes that {@link end} may take back. Trials do not nest. */
  begin(): void {
    this.history.begin();
    this.creases.begin();
    this.guard.begin();
  }

  end(keep: boolean): boolean {
    this.history.end(keep);
    this.creases.end(keep);
    this.guard.end(keep);
    return keep;
  }
}
