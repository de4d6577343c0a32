import { orient } from '@tetkit/core';
import { Cavity } from './cavity.js';
import { FlipSearch } from './flip-search.js';
import type { Scaffold } from './scaffold.js';
import { shapeOf } from './shape.js';
import { Target } from './target.js';

/** The shapes that the tets at a new vertex must be above, tried in turn. Flat ones leave little room to move it off the surface. */
const FLOORS = [1e-3, 1e-6, 0];

/** How many of the crossings are tried as the place of a vertex. */
const PLACES = 6;

/** How deep flips search between two splits. */
const DEPTH = 2;

/** No edge or triangle is split more often. Each split takes away a crossing, so only rounding can lead this far. */
const MAX_SPLITS = 10_000;

/**
 * Recovers what flips alone cannot, in parts: it puts vertices where the mesh crosses a missing edge or triangle. Each
 * takes away a crossing and adds none, so that ends. A vertex is rounded, and lies only near the surface, which does no
 * harm since it is taken off again.
 */
export class Conformer {
  /** The vertices that were put on the surface, in order. */
  readonly vertices: number[] = [];
  private readonly scaffold: Scaffold;
  private readonly cavity: Cavity;
  private readonly search: FlipSearch;
  /** The vertices within each edge of the input that was split, by its number. */
  private readonly chains = new Map<number, number[]>();

  constructor(scaffold: Scaffold) {
    this.scaffold = scaffold;
    this.cavity = new Cavity(scaffold.mesh, (a, b) => scaffold.isWantedEdge(a, b));
    this.search = new FlipSearch(scaffold, shapeOf);
  }

  /** Makes an edge of the input a chain of edges in the mesh. False if there is no room for a vertex. */
  conformEdge(first: number, last: number): boolean {
    const { scaffold } = this;
    if (!scaffold.isWantedEdge(first, last)) return true;
    const chain: number[] = [];
    const pending = [[first, last]];
    for (let part = pending.pop(); part; part = pending.pop()) {
      const [a, b] = part;
      const target = new Target(scaffold, a, b);
      if (scaffold.findEdge(a, b) < 0) this.search.clear(target, DEPTH);
      if (scaffold.findEdge(a, b) >= 0) continue;
      const v = chain.length < MAX_SPLITS ? this.split(part, target.obstacles()) : -1;
      if (v < 0) return false;
      scaffold.splitEdge(a, b, v);
      chain.push(v);
      pending.push([a, v], [v, b]);
      this.chains.set(scaffold.edgeNumber(first, last), chain);
    }
    return true;
  }

  /** Covers a triangle, whose edges have been conformed, with faces of the mesh. False if rounding prevents that. */
  conformTriangle(triangle: number): boolean {
    const { scaffold } = this;
    const [a, b, c] = scaffold.cornersOf(triangle);
    const members = new Set([a, b, c]);
    for (const v of [this.chainOf(a, b), this.chainOf(b, c), this.chainOf(c, a)].flat()) {
      members.add(v);
    }
    const target = new Target(scaffold, a, b, c, members);
    const onBorder = members.size;
    while (members.size < MAX_SPLITS) {
      this.search.clear(target, DEPTH);
      const obstacles = target.obstacles();
      if (obstacles.length === 0) break;
      const v = this.split([a, b, c], obstacles);
      if (v < 0) return false;
      members.add(v);
    }
    // Euler's formula gives the number of faces that cover it once.
    const faces = this.facesAmong(members);
    if (faces.size !== 2 * (2 * members.size - onBorder - 2)) return false;
    for (const h of faces) scaffold.cover(triangle, h);
    return true;
  }

  private chainOf(a: number, b: number): number[] {
    return this.chains.get(this.scaffold.edgeNumber(a, b)) ?? [];
  }

  /** The half-faces whose vertices are all among some. */
  private facesAmong(members: Set<number>): Set<number> {
    const { mesh, star } = this.scaffold;
    const faces = new Set<number>();
    for (const v of members) {
      const { data, length } = mesh.star(v, star);
      for (let n = 0; n < length; n++) {
        for (let k = 1; k < 4; k++) {
          const h = data[n] ^ k;
          if (this.scaffold.cornersAt(h).every((corner) => members.has(corner))) faces.add(h);
        }
      }
    }
    return faces;
  }

  /** Inserts a vertex at a crossing, as near the middle of an edge or triangle as can be. Returns it, or -1. */
  private split(within: number[], obstacles: number[][]): number {
    const { scaffold, cavity } = this;
    const { mesh } = scaffold;
    const places = obstacles
      .map((obstacle) => ({ near: obstacle[0], weights: this.weightsAt(within, obstacle) }))
      .sort((p, q) => Math.min(...q.weights) - Math.min(...p.weights))
      .slice(0, PLACES);
    for (const floor of FLOORS) {
      for (const { near, weights } of places) {
        // Offsets from one corner keep a coordinate exact if all corners share it.
        const [x, y, z] = [0, 1, 2].map((k) => {
          const first = mesh.points[3 * within[0] + k];
          const offsets = within.map((v, n) => weights[n] * (mesh.points[3 * v + k] - first));
          return first + offsets.reduce((sum, offset) => sum + offset);
        });
        const v = mesh.stageVertex(x, y, z);
        const seed = cavity.locate(mesh.vertexTets[near], v, true);
        if (seed < 0 || !cavity.plan(seed, v, floor)) continue;
        mesh.vertexCount++;
        scaffold.replace(cavity.tets, cavity.fresh);
        this.vertices.push(v);
        return v;
      }
    }
    return -1;
  }

  /** The weights of the corners of an edge or triangle at the point where an obstacle crosses it. */
  private weightsAt(within: number[], obstacle: number[]): number[] {
    const { mesh, contacts } = this.scaffold;
    const [a, b, c] = within;
    const [p, q, r = contacts.pointOff(a, b, p)] = obstacle;
    const volume = (...others: [number, number]): number =>
      Math.abs(orient(mesh.points, p, q, ...others));
    const weights =
      within.length === 3
        ? [volume(b, c), volume(c, a), volume(a, b)]
        : [volume(r, b), volume(r, a)];
    const total = weights.reduce((sum, weight) => sum + weight);
    return weights.map((weight) => weight / total);
  }
}
