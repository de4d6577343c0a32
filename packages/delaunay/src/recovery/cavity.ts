import { inSphere, IntList, orient, type EditableMesh } from '@tetkit/core';
import { EDGE_ENDS, EDGE_STARTS, enlarged } from '@tetkit/core/internal';
import { shapeOf } from './shape.js';

/** A walk to a point gives up after this many tets. In a mesh that is not Delaunay it may go round in circles. */
const MAX_WALK = 10_000;

/** A vertex that needs more tets than this to see its rim well enough has no room. With a floor of 0 there is no limit. */
const MAX_CORE = 64;

/** Growth stops at this many tets. Among slivers spheres are huge, and nearly all of a larger cavity would be given back. */
const MAX_GROWN = 160;

/** The mark of a tet that may be given back. */
const GROWN = 1;

/** The mark of a tet that must go in any case. */
const CORE = 2;

/** Says whether an edge must stay. */
export type EdgeTest = (a: number, b: number) => boolean;

/**
 * The cavity of Bowyer and Watson for a new vertex, in a mesh with walls. It grows through all faces but the walls,
 * and then shrinks until the vertex sees all of its rim, and no wall, vertex or kept edge is lost (George et al. 1991).
 */
export class Cavity {
  /** The tets that go. */
  readonly tets = new IntList();
  /** The new tets, each with the new vertex first. */
  readonly fresh = new IntList();
  private readonly mesh: EditableMesh;
  private readonly mustStay: EdgeTest | undefined;
  /** For each vertex, the last listing of the rim that met it. */
  private metIn = new Int32Array(0);
  private listings = 0;
  private readonly pending = new IntList();
  private steps = 0;
  /** So many of the first tets must go in any case. */
  private coreSize = 0;

  constructor(mesh: EditableMesh, mustStay?: EdgeTest) {
    this.mesh = mesh;
    this.mustStay = mustStay;
  }

  /** Walks from tet `from` to one that holds vertex `v`. Returns -1 if it leaves the mesh, or meets a wall that it may not pass. */
  locate(from: number, v: number, passesWalls: boolean): number {
    const { mesh } = this;
    let t = from;
    for (let length = 0; length < MAX_WALK && mesh.isSolid(t); length++) {
      let exit = -1;
      // The first face to be tried varies, which breaks circles.
      const first = Math.imul(this.steps++, 0x9e3779b1) >>> 30;
      for (let k = 0; k < 4 && exit < 0; k++) {
        const h = 4 * t + (first ^ k);
        const a = mesh.faceVertex(h, 0);
        if (orient(mesh.points, v, a, mesh.faceVertex(h, 1), mesh.faceVertex(h, 2)) < 0) exit = h;
      }
      if (exit < 0) return t;
      if (!passesWalls && mesh.tags[exit] !== 0) return -1;
      t = mesh.opposite[exit] >> 2;
    }
    return -1;
  }

  /** Plans to insert vertex `v`, which tet `seed` holds. False if no cavity gives tets with shapes above `floor`. */
  plan(seed: number, v: number, floor: number): boolean {
    const { tets, mesh } = this;
    const hasCore = this.findCore(seed, v, floor);
    this.coreSize = tets.length;
    let culprit = 0;
    if (hasCore) {
      this.grow(v);
      this.dropHidden(v, floor);
      culprit = this.findCulprit(v, floor);
    }
    while (culprit >= this.coreSize) {
      mesh.marks[tets.data[culprit]] = 0;
      this.dropHidden(v, floor);
      culprit = this.findCulprit(v, floor);
    }
    let kept = 0;
    for (let n = 0; n < tets.length; n++) {
      const t = tets.data[n];
      if (mesh.marks[t] !== 0) tets.data[kept++] = t;
      mesh.marks[t] = 0;
    }
    tets.length = kept;
    return culprit < 0;
  }

  /** Lists and marks the seed, and the tets beyond each face that the vertex sees too poorly. False if one of those is a wall. */
  private findCore(seed: number, v: number, floor: number): boolean {
    const { mesh, tets } = this;
    tets.length = 0;
    tets.push(seed);
    mesh.marks[seed] = CORE;
    for (let n = 0; n < tets.length; n++) {
      for (let h = 4 * tets.data[n], end = h + 4; h < end; h++) {
        const t = mesh.opposite[h] >> 2;
        if (mesh.marks[t] !== 0 && mesh.tags[h] === 0) continue;
        if (this.shapeOn(h, v) > floor) continue;
        if (mesh.tags[h] !== 0 || !mesh.isSolid(t) || (floor > 0 && tets.length === MAX_CORE)) {
          return false;
        }
        mesh.marks[t] = CORE;
        tets.push(t);
      }
    }
    return true;
  }

  /** Adds and marks the tets whose spheres hold the vertex. */
  private grow(v: number): void {
    const { mesh, tets: cavity } = this;
    const { marks, tets, points, opposite, tags } = mesh;
    for (let n = 0; n < cavity.length && cavity.length < MAX_GROWN; n++) {
      for (let h = 4 * cavity.data[n], end = h + 4; h < end; h++) {
        const t = opposite[h] >> 2;
        if (tags[h] !== 0 || marks[t] !== 0 || !mesh.isSolid(t)) continue;
        const at = 4 * t;
        if (inSphere(points, tets[at], tets[at + 1], tets[at + 2], tets[at + 3], v) <= 0) continue;
        marks[t] = GROWN;
        cavity.push(t);
      }
    }
  }

  /** Unmarks the tets with a face on the rim that the vertex sees too poorly. Each that goes lays its neighbours bare. */
  private dropHidden(v: number, floor: number): void {
    const { mesh, tets, pending } = this;
    const { marks, opposite, tags } = mesh;
    pending.length = 0;
    for (let n = 0; n < tets.length; n++) {
      for (let h = 4 * tets.data[n], end = h + 4; h < end; h++) {
        if (marks[opposite[h] >> 2] === 0 || tags[h] !== 0) pending.push(h);
      }
    }
    while (pending.length > 0) {
      const face = pending.data[--pending.length];
      if (marks[face >> 2] !== GROWN || this.shapeOn(face, v) > floor) continue;
      marks[face >> 2] = 0;
      for (let k = 0; k < 4; k++) pending.push(opposite[face ^ k]);
    }
  }

  private shapeOn(face: number, v: number): number {
    const { mesh } = this;
    const a = mesh.faceVertex(face, 0);
    return shapeOf(mesh.points, v, a, mesh.faceVertex(face, 1), mesh.faceVertex(face, 2));
  }

  /** Lists the new tets, and returns the place of a tet that must leave the cavity, or -1. The farthest come first. */
  private findCulprit(v: number, floor: number): number {
    const { mesh, tets, fresh } = this;
    const { marks, opposite, tags } = mesh;
    fresh.length = 0;
    for (let n = tets.length - 1; n >= 0; n--) {
      const t = tets.data[n];
      if (marks[t] === 0) continue;
      for (let h = 4 * t; h < 4 * t + 4; h++) {
        if (marks[opposite[h] >> 2] !== 0 && tags[h] === 0) continue;
        const a = mesh.faceVertex(h, 0);
        const b = mesh.faceVertex(h, 1);
        const c = mesh.faceVertex(h, 2);
        if (n < this.coreSize && !(this.shapeOn(h, v) > floor)) return n;
        fresh.push4(v, a, b, c);
      }
    }
    return this.findLoser();
  }

  /** The place of a tet with a vertex, or an edge that must stay, that is not on the rim. */
  private findLoser(): number {
    const { mesh, tets, fresh, mustStay } = this;
    const capacity = mesh.vertexTets.length;
    if (this.metIn.length < capacity) this.metIn = enlarged(this.metIn, capacity);
    const listing = ++this.listings;
    for (let at = 0; at < fresh.length; at++) this.metIn[fresh.data[at]] = listing;
    for (let n = tets.length - 1; n >= 0; n--) {
      const t = tets.data[n];
      if (mesh.marks[t] === 0) continue;
      for (let h = 4 * t; h < 4 * t + 4; h++) if (this.metIn[mesh.tets[h]] !== listing) return n;
      for (let e = 0; mustStay && e < 6; e++) {
        const a = mesh.tets[4 * t + EDGE_STARTS[e]];
        const b = mesh.tets[4 * t + EDGE_ENDS[e]];
        if (mustStay(a, b) && !this.isOnRim(a, b)) return n;
      }
    }
    return -1;
  }

  private isOnRim(a: number, b: number): boolean {
    const { data, length } = this.fresh;
    for (let at = 0; at < length; at += 4) {
      const hasFirst = data[at + 1] === a || data[at + 2] === a || data[at + 3] === a;
      if (hasFirst && (data[at + 1] === b || data[at + 2] === b || data[at + 3] === b)) return true;
    }
    return false;
  }
}
