import { orient, TetkitError, type Box, type TetMesh } from '@tetkit/core';
import { IntList, requireBox, requirePositive, TripleTable } from '@tetkit/core/internal';

/** A conforming mesh of a {@link RedGreenHierarchy}. Its points keep their numbers as the hierarchy grows. */
export interface RedGreenMesh extends TetMesh {
  /** For each tet, 0 if it is red, and else the number of midpoints of its parent: 1, 2 or 3. */
  greens: Uint8Array;
}

/** Says whether to refine a red tet, given its twelve coordinates and how often it has been refined already. */
export type RefinementIndicator = (corners: Float64Array, level: number) => boolean;

/** Coordinates are whole, with this many to a cube of the first lattice. */
const MAX_LEVEL = 11;
const UNIT = 2 << MAX_LEVEL;
/** Edge `e` is opposite edge `5 - e`. */
const STARTS = [0, 0, 0, 1, 1, 2];
const ENDS = [1, 2, 3, 2, 3, 3];
/** The edges of the face opposite each corner, as bits. */
const FACES = [0b111000, 0b100110, 0b010101, 0b001011];

/**
 * Red-green refinement of the BCC lattice (Bridson et al., section 4). Only red tets are stored. Green ones are made
 * afresh for each mesh, so refining again never splits one.
 */
export class RedGreenHierarchy {
  private readonly vertices = new TripleTable();
  /** The four vertices of each red leaf, and its level. */
  private readonly reds = new IntList();
  private readonly levels = new IntList();
  private readonly origin: number[];
  private readonly size: number;
  private readonly maxTets: number;
  private readonly middles = new Int32Array(6);

  /** Covers a box with a BCC lattice of cubes of width `size`. More than `maxTets` red tets are refused. */
  constructor(bounds: Box, size: number, maxTets = 2e7) {
    const counts = [0, 1, 2].map(
      (k) =>
        Math.ceil(
          (requireBox('bounds', bounds)[k + 3] - bounds[k]) / requirePositive('size', size),
        ) + 2,
    );
    this.origin = counts.map((count, k) => (bounds[k] + bounds[k + 3] - count * size) / 2);
    this.size = size;
    this.maxTets = maxTets;
    this.requireRoom(
      Math.max(...counts) < 2 ** 17 ? 12 * counts[0] * counts[1] * counts[2] : Infinity,
    );
    for (let n = 0; n < counts[0] * counts[1] * counts[2]; n++) {
      const cube = [
        n % counts[0],
        Math.floor(n / counts[0]) % counts[1],
        Math.floor(n / (counts[0] * counts[1])),
      ];
      for (let axis = 0; axis < 3; axis++) {
        const at = (...offsets: number[]): number => {
          const [x, y, z] = cube.map((index, k) => UNIT * (index + offsets[(k - axis + 3) % 3]));
          return this.vertices.add(x, y, z);
        };
        if (cube[axis] + 1 === counts[axis]) continue;
        const ring = [at(1, 0, 0), at(1, 1, 0), at(1, 1, 1), at(1, 0, 1)];
        for (let k = 0; k < 4; k++) {
          this.addRed(at(0.5, 0.5, 0.5), at(1.5, 0.5, 0.5), ring[k], ring[(k + 1) & 3], 0);
        }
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

  private middleOf(a: number, b: number, add: boolean): number {
    const { keys } = this.vertices;
    const x = (keys[3 * a] + keys[3 * b]) / 2;
    const y = (keys[3 * a + 1] + keys[3 * b + 1]) / 2;
    const z = (keys[3 * a + 2] + keys[3 * b + 2]) / 2;
    if (!Number.isInteger(x) || !Number.isInteger(y) || !Number.isInteger(z)) return -1;
    return add ? this.vertices.add(x, y, z) : this.vertices.find(x, y, z);
  }

  /** Finds the midpoints of a red tet, making those in `wanted`, and returns those that it has, as bits. */
  private findMiddles(t: number, wanted = 0): number {
    const { data } = this.reds;
    let mask = 0;
    for (let e = 0; e < 6; e++) {
      if (
        (this.middles[e] = this.middleOf(
          data[4 * t + STARTS[e]],
          data[4 * t + ENDS[e]],
          (wanted & (1 << e)) !== 0,
        )) >= 0
      ) {
        mask |= 1 << e;
      }
    }
    return mask;
  }

  /** The shortest diagonal of the inner octahedron makes all eight children BCC tets. */
  private splitRed(t: number): void {
    this.requireRoom(this.levels.length + 7);
    this.findMiddles(t, 63);
    const { middles: m, reds } = this;
    const { keys } = this.vertices;
    const [a, b, c, d] = reds.data.subarray(4 * t, 4 * t + 4);
    const level = ++this.levels.data[t];
    const lengthOf = (e: number): number =>
      [0, 1, 2].reduce((sum, k) => sum + Math.abs(keys[3 * m[e] + k] - keys[3 * m[5 - e] + k]), 0);
    const e = [1, 2].reduce((best, other) => (lengthOf(other) < lengthOf(best) ? other : best), 0);
    const ring = [(e + 1) % 3, (e + 2) % 3, 5 - ((e + 1) % 3), 5 - ((e + 2) % 3)];
    reds.data.set([a, m[0], m[1], m[2]], 4 * t);
    this.addRed(b, m[0], m[3], m[4], level);
    this.addRed(c, m[1], m[3], m[5], level);
    this.addRed(d, m[2], m[4], m[5], level);
    for (let k = 0; k < 4; k++) {
      this.addRed(m[e], m[5 - e], m[ring[k]], m[ring[(k + 1) & 3]], level);
    }
  }

  /** Lists the green tets of a red one whose midpoints were just found, or the red one itself. False if they fit none of the three patterns. */
  private listGreens(t: number, mask: number, out: IntList): boolean {
    const { middles: m } = this;
    const corners = this.reds.data;
    const h = 4 * t;
    const e = 31 - Math.clz32(mask & -mask);
    const apex = FACES.indexOf(mask);
    out.length = 0;
    if (mask === 0) out.push4(corners[h], corners[h + 1], corners[h + 2], corners[h + 3]);
    else if (mask === 1 << e) {
      for (const end of [STARTS[e], ENDS[e]]) {
        out.push4(corners[h + end], m[e], corners[h + STARTS[5 - e]], corners[h + ENDS[5 - e]]);
      }
    } else if (mask === ((1 << e) | (32 >> e))) {
      for (const end of [STARTS[e], ENDS[e]]) {
        for (const other of [STARTS[5 - e], ENDS[5 - e]]) {
          out.push4(corners[h + end], m[e], corners[h + other], m[5 - e]);
        }
      }
    } else if (apex >= 0) {
      const edges = [0, 1, 2, 3, 4, 5].filter((edge) => mask & (1 << edge));
      out.push4(corners[h + apex], m[edges[0]], m[edges[1]], m[edges[2]]);
      for (let k = 1; k < 4; k++) {
        const [p, q] = edges.filter(
          (edge) => STARTS[edge] === (apex ^ k) || ENDS[edge] === (apex ^ k),
        );
        out.push4(corners[h + apex], corners[h + (apex ^ k)], m[p], m[q]);
      }
    }
    return out.length > 0;
  }

  /** Adds midpoints and red tets until every red tet has a pattern whose own edges are whole. */
  private close(): void {
    const greens = new IntList();
    for (let before = -1; before < this.vertices.size + this.levels.length;) {
      before = this.vertices.size + this.levels.length;
      for (let t = 0; t < this.levels.length; t++) {
        let mask = this.findMiddles(t);
        if (mask === 0) continue;
        const face =
          (mask & (mask - 1)) === 0 ? undefined : FACES.find((edges) => (edges & mask) === mask);
        if (face !== undefined) mask = this.findMiddles(t, face);
        let fits = this.listGreens(t, mask, greens);
        for (let at = 0; at < greens.length && fits; at += 4) {
          for (let e = 0; e < 6; e++) {
            fits &&=
              this.middleOf(greens.data[at + STARTS[e]], greens.data[at + ENDS[e]], false) < 0;
          }
        }
        if (!fits) this.splitRed(t--);
      }
    }
  }

  /** Refines the red tets that an indicator picks, and their children in turn, to at most 11 levels. */
  refine(indicator: RefinementIndicator): void {
    const corners = new Float64Array(12);
    for (let t = 0; t < this.levels.length; t++) {
      for (let k = 0; k < 12; k++) {
        corners[k] =
          this.origin[k % 3] +
          (this.size * this.vertices.keys[3 * this.reds.data[4 * t + ((k / 3) | 0)] + (k % 3)]) /
            UNIT;
      }
      if (this.levels.data[t] < MAX_LEVEL - 1 && indicator(corners, this.levels.data[t])) {
        this.splitRed(t--);
      }
    }
    this.close();
  }

  /** Makes sure that none of some edges, given as two points each, is in the next mesh. */
  bisect(ends: ArrayLike<number>): void {
    for (let at = 0; at < ends.length; at += 2) this.middleOf(ends[at], ends[at + 1], true);
    this.close();
  }

  /** The mesh as it now is. */
  toMesh(): RedGreenMesh {
    const { keys, size } = this.vertices;
    const whole = Float64Array.from(keys.subarray(0, 3 * size));
    const tets = new IntList();
    const kinds = new IntList();
    const greens = new IntList();
    for (let t = 0; t < this.levels.length; t++) {
      const mask = this.findMiddles(t);
      this.listGreens(t, mask, greens);
      for (let at = 0, { data } = greens; at < greens.length; at += 4) {
        const turned =
          orient(whole, data[at], data[at + 1], data[at + 2], data[at + 3]) < 0 ? 1 : 0;
        tets.push4(data[at + turned], data[at + 1 - turned], data[at + 2], data[at + 3]);
        kinds.push(mask === 0 ? 0 : greens.length === 8 ? 1 : FACES.includes(mask) ? 3 : 2);
      }
    }
    return {
      points: whole.map((x, at) => this.origin[at % 3] + (this.size * x) / UNIT),
      tets: tets.data.slice(0, tets.length),
      greens: Uint8Array.from(kinds.data.subarray(0, kinds.length)),
    };
  }
}
