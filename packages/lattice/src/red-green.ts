import { orient, TetkitError, type Box, type TetMesh } from '@tetkit/core';
import {
  EDGE_ENDS,
  EDGE_STARTS,
  IntList,
  requireBox,
  requirePositive,
  TripleTable,
} from '@tetkit/core/internal';
import { ALL_EDGES, faceHolding, listGreens, patternOf } from './green-patterns.js';

/** A conforming mesh of a {@link RedGreenHierarchy}. Its points keep their numbers as the hierarchy grows. */
export interface RedGreenMesh extends TetMesh {
  /** For each tet, 0 if it is red, and else the number of midpoints of its parent: 1, 2 or 3. */
  greens: Uint8Array;
}

/** Says whether to refine a red tet, given its twelve coordinates and how often it has been refined already. */
export type RefinementIndicator = (corners: Float64Array, level: number) => boolean;

/** The number of levels. Coordinates are whole and fit 31 bits, so each further level would halve {@link MAX_CUBES}. */
const MAX_LEVEL = 11;

/** The width of a cube of the first lattice, in those coordinates. */
const UNIT = 2 << MAX_LEVEL;

/** Along one side of the first lattice there must be fewer cubes than this. */
const MAX_CUBES = 2 ** 17;

const TETS_PER_CUBE = 12;

/**
 * Red-green refinement of the BCC lattice (Bridson et al., section 4). Only red tets are stored. Green ones are made
 * afresh for each mesh, so refining again never splits one.
 *
 * @example
 * ```ts
 * import { validate } from '@tetkit/core';
 * import { RedGreenHierarchy } from '@tetkit/lattice';
 *
 * const hierarchy = new RedGreenHierarchy([0, 0, 0, 1, 1, 1], 0.5);
 * const before = hierarchy.toMesh().tets.length;
 * // Refine once where a tet's first corner has x < 0.3.
 * hierarchy.refine((corners, level) => level < 1 && corners[0] < 0.3);
 * const mesh = hierarchy.toMesh();
 * console.log(mesh.tets.length > before, validate(mesh).valid); // true true
 * ```
 */
export class RedGreenHierarchy {
  private readonly vertices = new TripleTable();
  /** The four vertices of each red leaf, and its level. */
  private readonly reds = new IntList();
  private readonly levels = new IntList();
  private readonly origin: number[];
  private readonly size: number;
  private readonly maxTets: number;
  /** The vertices of the red tet that was last looked at. */
  private readonly corners = new Int32Array(4);
  /** The midpoint of each of its edges, or -1. */
  private readonly midpoints = new Int32Array(6);

  /** Covers a box with a BCC lattice of cubes of width `size`. More than `maxTets` red tets are refused. */
  constructor(bounds: Box, size: number, maxTets = 2e7) {
    requireBox('bounds', bounds);
    requirePositive('size', size);
    // Tets lie between the centres of cubes, so there is one more cube at each end.
    const counts = [0, 1, 2].map((k) => Math.ceil((bounds[k + 3] - bounds[k]) / size) + 2);
    this.origin = counts.map((count, k) => (bounds[k] + bounds[k + 3] - count * size) / 2);
    this.size = size;
    this.maxTets = maxTets;
    const [nx, ny, nz] = counts;
    this.requireRoom(Math.max(...counts) < MAX_CUBES ? TETS_PER_CUBE * nx * ny * nz : Infinity);
    for (let n = 0; n < nx * ny * nz; n++) {
      const cube = [n % nx, Math.floor(n / nx) % ny, Math.floor(n / (nx * ny))];
      for (let axis = 0; axis < 3; axis++) {
        if (cube[axis] + 1 < counts[axis]) this.joinToNextCube(cube, axis);
      }
    }
  }

  /** Refines the red tets that an indicator picks, and their children in turn, to at most 11 levels. */
  refine(indicator: RefinementIndicator): void {
    const positions = new Float64Array(12);
    let t = 0;
    while (t < this.levels.length) {
      const level = this.levels.data[t];
      this.writePositions(t, positions);
      // A split leaves the first child in its parent's place, to be looked at next.
      if (level < MAX_LEVEL - 1 && indicator(positions, level)) this.splitRed(t);
      else t++;
    }
    this.close();
  }

  /** Makes sure that none of some edges, given as two points each, is in the next mesh. */
  bisect(ends: ArrayLike<number>): void {
    for (let at = 0; at < ends.length; at += 2) this.midpointOf(ends[at], ends[at + 1], true);
    this.close();
  }

  /** The mesh as it now is. */
  toMesh(): RedGreenMesh {
    const { keys, size } = this.vertices;
    const whole = Float64Array.from(keys.subarray(0, 3 * size));
    const tets = new IntList();
    const patterns = new IntList();
    const greens = new IntList();
    for (let t = 0; t < this.levels.length; t++) {
      const split = this.findMidpoints(t);
      listGreens(this.corners, this.midpoints, split, greens);
      const { data } = greens;
      for (let at = 0; at < greens.length; at += 4) {
        const a = data[at];
        const b = data[at + 1];
        const c = data[at + 2];
        const d = data[at + 3];
        if (orient(whole, a, b, c, d) < 0) tets.push4(b, a, c, d);
        else tets.push4(a, b, c, d);
        patterns.push(patternOf(split));
      }
    }
    return {
      points: whole.map((x, at) => this.toPosition(x, at % 3)),
      tets: tets.data.slice(0, tets.length),
      greens: Uint8Array.from(patterns.data.subarray(0, patterns.length)),
    };
  }

  private toPosition(coordinate: number, axis: number): number {
    return this.origin[axis] + (this.size * coordinate) / UNIT;
  }

  private writePositions(t: number, out: Float64Array): void {
    const { keys } = this.vertices;
    for (let corner = 0; corner < 4; corner++) {
      const vertex = this.reds.data[4 * t + corner];
      for (let axis = 0; axis < 3; axis++) {
        out[3 * corner + axis] = this.toPosition(keys[3 * vertex + axis], axis);
      }
    }
  }

  private requireRoom(count: number): void {
    if (count > this.maxTets) {
      throw new TetkitError(
        'limit-exceeded',
        `the hierarchy would pass the limit of ${this.maxTets.toLocaleString('en-US')} tets; use a larger size`,
      );
    }
  }

  private addRed(a: number, b: number, c: number, d: number, level: number): void {
    this.reds.push4(a, b, c, d);
    this.levels.push(level);
  }

  /** Adds the four tets round the edge from a cube's centre to that of the next along an axis. */
  private joinToNextCube(cube: number[], axis: number): void {
    // The first offset is along the axis, and the others across it.
    const addVertex = (...offsets: number[]): number => {
      const [x, y, z] = cube.map((index, k) => UNIT * (index + offsets[(k - axis + 3) % 3]));
      return this.vertices.add(x, y, z);
    };
    const ring = [addVertex(1, 0, 0), addVertex(1, 1, 0), addVertex(1, 1, 1), addVertex(1, 0, 1)];
    const centre = addVertex(0.5, 0.5, 0.5);
    const next = addVertex(1.5, 0.5, 0.5);
    for (let k = 0; k < 4; k++) this.addRed(centre, next, ring[k], ring[(k + 1) & 3], 0);
  }

  /** The vertex half way between two, or -1. */
  private midpointOf(a: number, b: number, create: boolean): number {
    const { keys } = this.vertices;
    const x = (keys[3 * a] + keys[3 * b]) / 2;
    const y = (keys[3 * a + 1] + keys[3 * b + 1]) / 2;
    const z = (keys[3 * a + 2] + keys[3 * b + 2]) / 2;
    if (!Number.isInteger(x) || !Number.isInteger(y) || !Number.isInteger(z)) return -1;
    return create ? this.vertices.add(x, y, z) : this.vertices.find(x, y, z);
  }

  /** Loads a red tet into `corners` and `midpoints`, splitting the edges in `wanted`. Returns all its split edges, as bits. */
  private findMidpoints(t: number, wanted = 0): number {
    const { corners, midpoints } = this;
    for (let corner = 0; corner < 4; corner++) corners[corner] = this.reds.data[4 * t + corner];
    let split = 0;
    for (let edge = 0; edge < 6; edge++) {
      const create = (wanted & (1 << edge)) !== 0;
      midpoints[edge] = this.midpointOf(
        corners[EDGE_STARTS[edge]],
        corners[EDGE_ENDS[edge]],
        create,
      );
      if (midpoints[edge] >= 0) split |= 1 << edge;
    }
    return split;
  }

  /** The edge, from 0 to 2, whose midpoint is nearest to that of the opposite edge. */
  private shortestDiagonal(midpoints: Int32Array): number {
    const { keys } = this.vertices;
    let shortest = 0;
    let least = Infinity;
    for (let edge = 0; edge < 3; edge++) {
      let length = 0;
      for (let k = 0; k < 3; k++) {
        length += Math.abs(keys[3 * midpoints[edge] + k] - keys[3 * midpoints[5 - edge] + k]);
      }
      if (length >= least) continue;
      shortest = edge;
      least = length;
    }
    return shortest;
  }

  /** Replaces a red tet with eight, the first of which takes its place. */
  private splitRed(t: number): void {
    this.requireRoom(this.levels.length + 7);
    this.findMidpoints(t, ALL_EDGES);
    const { midpoints } = this;
    const [a, b, c, d] = this.corners;
    const [ab, ac, ad, bc, bd, cd] = midpoints;
    const level = this.levels.data[t] + 1;

    // One child at each corner.
    this.reds.data.set([a, ab, ac, ad], 4 * t);
    this.levels.data[t] = level;
    this.addRed(b, ab, bc, bd, level);
    this.addRed(c, ac, bc, cd, level);
    this.addRed(d, ad, bd, cd, level);

    // Four round a diagonal of the inner octahedron. The shortest makes all eight children BCC tets.
    const edge = this.shortestDiagonal(midpoints);
    const second = (edge + 1) % 3;
    const third = (edge + 2) % 3;
    const ring = [second, third, 5 - second, 5 - third].map((other) => midpoints[other]);
    for (let k = 0; k < 4; k++) {
      this.addRed(midpoints[edge], midpoints[5 - edge], ring[k], ring[(k + 1) & 3], level);
    }
  }

  private hasSplitEdge({ data, length }: IntList): boolean {
    for (let at = 0; at < length; at += 4) {
      for (let edge = 0; edge < 6; edge++) {
        const start = data[at + EDGE_STARTS[edge]];
        if (this.midpointOf(start, data[at + EDGE_ENDS[edge]], false) >= 0) return true;
      }
    }
    return false;
  }

  /** Gives a red tet a green pattern, by splitting the third edge of a face if need be. False if it needs a red split instead. */
  private fitGreens(t: number, greens: IntList): boolean {
    let split = this.findMidpoints(t);
    if (split === 0) return true;
    const face = faceHolding(split);
    if (face !== 0) split = this.findMidpoints(t, face);
    listGreens(this.corners, this.midpoints, split, greens);
    return greens.length > 0 && !this.hasSplitEdge(greens);
  }

  /** Adds midpoints and red tets until every red tet has a pattern whose own edges are whole. */
  private close(): void {
    const greens = new IntList();
    const total = (): number => this.vertices.size + this.levels.length;
    let before: number;
    do {
      before = total();
      let t = 0;
      while (t < this.levels.length) {
        const fits = this.fitGreens(t, greens);
        if (fits) t++;
        else this.splitRed(t);
      }
    } while (total() > before);
  }
}
