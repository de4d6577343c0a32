import { TripleTable } from '@tetkit/core/internal';

/** A brick of 4×4×4 cubes has 2^7 lattice points. */
const BRICK_SHIFT = 7;

/** Bricks that a surface crosses are partly empty, so room is made for four times as many as full ones would need. */
const VERTICES_PER_BRICK = 32;

/** No brick has this coordinate, so a slot that holds it matches none. */
const NO_BRICK = 0x7fffffff;

/** Whether a point is a corner of the second level. Those of coarse octants all are, and lie too far apart for bricks. */
function isCoarse(x: number, y: number, z: number): boolean {
  return ((x | y | z) & 3) === 0;
}

/**
 * Numbers the points of a BCC lattice, given in half cubes, in the order they are added. Most
 * vertices of an octree are those of its finest level, and are asked for next to one another; they
 * are kept in dense bricks of 4×4×4 cubes, since hashing each would miss the cache every time.
 */
export class VertexMap {
  /** The coordinates of each vertex. It is replaced when the map grows. */
  keys: Int32Array;
  size = 0;
  private readonly bricks = new TripleTable();
  private readonly coarse = new TripleTable();
  /** One more than the vertex at each place of each brick. */
  private inBricks: Int32Array;
  /** One more than the vertex at each coarse point. */
  private atCoarse: Int32Array = new Int32Array(1);
  /** i, j, k and number of the bricks last used, placed so that bricks near each other never displace one another. */
  private readonly recent = new Int32Array(4 * 64).fill(NO_BRICK);

  constructor(expected: number) {
    this.keys = new Int32Array(3 * Math.ceil(expected));
    this.inBricks = new Int32Array(Math.ceil(expected / VERTICES_PER_BRICK) << BRICK_SHIFT);
  }

  /** The number of a point, or -1. */
  find(x: number, y: number, z: number): number {
    if (isCoarse(x, y, z)) {
      const at = this.coarse.find(x, y, z);
      return at < 0 ? -1 : this.atCoarse[at] - 1;
    }
    const at = this.place(x, y, z, false);
    return at < 0 ? -1 : this.inBricks[at] - 1;
  }

  /** The number of a point, which is added if it is new. */
  add(x: number, y: number, z: number): number {
    if (isCoarse(x, y, z)) {
      const at = this.coarse.add(x, y, z);
      if (at === this.atCoarse.length) this.atCoarse = doubled(this.atCoarse);
      if (this.atCoarse[at] === 0) this.atCoarse[at] = this.append(x, y, z);
      return this.atCoarse[at] - 1;
    }
    const at = this.place(x, y, z, true);
    if (this.inBricks[at] === 0) this.inBricks[at] = this.append(x, y, z);
    return this.inBricks[at] - 1;
  }

  /** Stores a new vertex, and returns one more than its number. */
  private append(x: number, y: number, z: number): number {
    if (3 * this.size === this.keys.length) this.keys = doubled(this.keys);
    this.keys[3 * this.size] = x;
    this.keys[3 * this.size + 1] = y;
    this.keys[3 * this.size + 2] = z;
    this.size++;
    return this.size;
  }

  /** Where a point is in `inBricks`; -1 if its brick is missing and is not to be created. */
  private place(x: number, y: number, z: number, create: boolean): number {
    const { recent } = this;
    const i = x >> 3;
    const j = y >> 3;
    const k = z >> 3;
    const slot = ((i & 3) << 2) | ((j & 3) << 4) | ((k & 3) << 6);
    const isRecent = recent[slot] === i && recent[slot + 1] === j && recent[slot + 2] === k;
    if (!isRecent || (create && recent[slot + 3] < 0)) this.recall(slot, i, j, k, create);
    const brick = recent[slot + 3];
    if (brick < 0) return -1;
    return (brick << BRICK_SHIFT) + (x & 7) + ((y & 6) << 2) + ((z & 6) << 4);
  }

  /** Looks a brick up, and keeps the answer in a slot of `recent`. */
  private recall(slot: number, i: number, j: number, k: number, create: boolean): void {
    const brick = create ? this.bricks.add(i, j, k) : this.bricks.find(i, j, k);
    if (brick << BRICK_SHIFT === this.inBricks.length) this.inBricks = doubled(this.inBricks);
    this.recent[slot] = i;
    this.recent[slot + 1] = j;
    this.recent[slot + 2] = k;
    this.recent[slot + 3] = brick;
  }
}

function doubled(array: Int32Array): Int32Array {
  const larger = new Int32Array(2 * array.length);
  larger.set(array);
  return larger;
}
