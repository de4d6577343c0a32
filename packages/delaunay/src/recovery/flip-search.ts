import { IntList } from '@tetkit/core';
import { MAX_RING, RingPlan, type Costs } from './ring-plan.js';
import type { Ring, Scaffold } from './scaffold.js';
import type { Shape } from './shape.js';
import type { Goal } from './target.js';

/** What a crossing of the target costs. A face at an edge that is being removed costs 1, and all those together less than this. */
const CROSSING = 1024;

/** The most rings that are looked at for one obstacle, times the depth. It bounds a search that is exponential. */
const RINGS_PER_LEVEL = 60;

/** A target is given up after this many obstacles that stay, times the depth. It needs all of them to go. */
const FAILURES_PER_LEVEL = 2;

/**
 * Clears a target of what crosses it, by flips that keep all wanted edges and faces. An edge that no flip removes
 * has its ring made smaller first, by removing the edges beside it in the same way (Si 2015, section 3.1).
 * Flips are kept only if they leave fewer crossings, so the search ends, and a failure leaves the mesh as it was.
 */
export class FlipSearch implements Costs {
  readonly shapeOf: Shape;
  private readonly scaffold: Scaffold;
  private readonly plan = new RingPlan();
  private readonly cavity = new IntList();
  private readonly fresh = new IntList();
  /** The ends of the edges whose removal is under way. */
  private readonly pending: number[] = [];
  /** The edges that have been tried in this sweep over the obstacles. */
  private readonly stuck = new Set<number>();
  private target!: Goal;
  /** How many crossings the flips for the present obstacle have taken away. */
  private gain = 0;
  private ringsLeft = 0;

  constructor(scaffold: Scaffold, shapeOf: Shape) {
    this.shapeOf = shapeOf;
    this.scaffold = scaffold;
  }

  /** Removes as many crossings as it can. `depth` is how many removals may wait for each other. */
  clear(target: Goal, depth: number): void {
    this.target = target;
    let failuresLeft = FAILURES_PER_LEVEL * (depth + 1);
    let hasGained = true;
    while (hasGained && failuresLeft > 0) {
      const obstacles = target.obstacles();
      if (obstacles.length === 0) return;
      hasGained = false;
      this.stuck.clear();
      while (obstacles.length > 0 && failuresLeft > 0) {
        if (this.remove(obstacles[obstacles.length - 1], depth)) hasGained = true;
        else failuresLeft--;
        obstacles.pop();
        // Flips succeed most often at the ends, so a failure at one turns to the other.
        if (!hasGained) obstacles.reverse();
      }
    }
  }

  edgeCost(p: number, q: number): number {
    return this.target.isCrossedByEdge(p, q) ? CROSSING : 0;
  }

  faceCost(p: number, q: number, r: number): number {
    const { pending } = this;
    let cost = this.target.isCrossedByFace(p, q, r) ? CROSSING : 0;
    for (let at = 0; at < pending.length; at += 2) {
      const u = pending[at];
      const v = pending[at + 1];
      if ((u === p || u === q || u === r) && (v === p || v === q || v === r)) cost++;
    }
    return cost;
  }

  /** A face goes by a flip of its own, or with one of its edges. False if the obstacle is still there. */
  private remove(obstacle: number[], depth: number): boolean {
    const [p, q, r] = obstacle;
    if (obstacle.length === 2) return this.scaffold.findEdge(p, q) < 0 || this.attempt(p, q, depth);
    const ring = this.scaffold.ringOf(p, q);
    const place = ring?.apexes.indexOf(r) ?? -1;
    if (!ring || place < 0) return true;
    if (this.removeFace(ring.faces[place])) {
      this.scaffold.keep();
      return true;
    }
    return this.attempt(p, q, depth) || this.attempt(q, r, depth) || this.attempt(r, p, depth);
  }

  private attempt(u: number, v: number, depth: number): boolean {
    const edge = Math.min(u, v) * this.scaffold.mesh.vertexCount + Math.max(u, v);
    if (this.stuck.has(edge) || this.scaffold.isWantedEdge(u, v)) return false;
    this.stuck.add(edge);
    this.gain = 0;
    this.ringsLeft = RINGS_PER_LEVEL * (depth + 1);
    this.removeEdge(u, v, depth);
    if (this.gain > 0) this.scaffold.keep();
    else this.scaffold.takeBack();
    return this.gain > 0;
  }

  /** Returns whether the edge has gone, or a crossing has. */
  private removeEdge(u: number, v: number, depth: number): boolean {
    if (this.scaffold.isWantedEdge(u, v)) return false;
    while (this.gain <= 0) {
      const ring = this.scaffold.ringOf(u, v);
      if (!ring) return true;
      if (this.ringsLeft-- <= 0 || ring.apexes.some((apex) => apex < 0)) return false;
      if (this.replaceRing(u, v, ring)) return true;
      this.pending.push(u, v);
      const isSmaller =
        ring.faces.some((face) => this.removeFace(face)) ||
        (depth > 0 && this.removeBlockingEdge(u, v, ring, depth - 1));
      this.pending.length -= 2;
      if (!isSmaller) return false;
    }
    return true;
  }

  /** The face `u v p` cannot be flipped where its two tets meet at 180° or more, along `u p` or `v p`. */
  private removeBlockingEdge(u: number, v: number, { apexes }: Ring, depth: number): boolean {
    const { contacts } = this.scaffold;
    return apexes.some((p, n) => {
      const before = apexes[(n + apexes.length - 1) % apexes.length];
      const after = apexes[(n + 1) % apexes.length];
      if (contacts.side(u, before, p, after) <= 0 && this.removeBeside(u, p, depth)) return true;
      return contacts.side(v, before, after, p) <= 0 && this.removeBeside(v, p, depth);
    });
  }

  private removeBeside(u: number, v: number, depth: number): boolean {
    const { pending } = this;
    for (let at = 0; at < pending.length; at += 2) {
      if (pending[at] + pending[at + 1] === u + v && (pending[at] === u || pending[at] === v)) {
        return false;
      }
    }
    return this.removeEdge(u, v, depth);
  }

  private replaceRing(u: number, v: number, { faces, apexes }: Ring): boolean {
    if (apexes.length > MAX_RING) return false;
    const { cavity, fresh, scaffold } = this;
    const after = this.plan.find(scaffold.mesh.points, [u, v], apexes, this, fresh);
    if (after === Infinity) return false;
    const before = apexes.reduce((sum, p) => sum + this.faceCost(u, v, p), this.edgeCost(u, v));
    cavity.length = 0;
    for (const face of faces) cavity.push(face >> 2);
    return this.flipIfCheaper(before - after);
  }

  /** The 2-3 flip. */
  private removeFace(face: number): boolean {
    const { cavity, fresh } = this;
    const { mesh } = this.scaffold;
    const top = mesh.tets[face];
    const bottom = mesh.tets[mesh.opposite[face]];
    if (mesh.tags[face] !== 0 || (top | bottom) < 0) return false;
    fresh.length = 0;
    for (let k = 0; k < 3; k++) {
      const p = mesh.faceVertex(face, k);
      const q = mesh.faceVertex(face, (k + 1) % 3);
      if (!(this.shapeOf(mesh.points, top, bottom, p, q) > 0)) return false;
      fresh.push4(top, bottom, p, q);
    }
    const { data } = fresh;
    let saving = this.faceCost(data[2], data[6], data[10]) - this.edgeCost(top, bottom);
    for (let k = 0; k < 3; k++) saving -= this.faceCost(top, bottom, data[4 * k + 2]);
    cavity.length = 0;
    cavity.push(face >> 2);
    cavity.push(mesh.opposite[face] >> 2);
    return this.flipIfCheaper(saving);
  }

  private flipIfCheaper(saving: number): boolean {
    if (saving <= 0) return false;
    this.scaffold.flip(this.cavity, this.fresh);
    this.gain += Math.round(saving / CROSSING);
    return true;
  }
}
