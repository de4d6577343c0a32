import { TetkitError, type Vec3 } from '@tetkit/core';
import { Growable, inSlices, TripleTable, type Engine, type Slices } from '@tetkit/core/internal';
import type { Sampler } from '@tetkit/fields';
import { SAMPLED_BLOCK_BYTES } from './find-blocks.js';
import type { LatticeBlocks } from './lattice.js';
import { linkBlocks, withBlocksAround } from './link-blocks.js';
import type { Placement } from './placement.js';
import {
  BLOCK_POINTS,
  BLOCK_SHIFT,
  BLOCK_SPAN,
  EDGE_DIRECTIONS,
  localIndex,
  pointCoordinate,
} from './portable/places.js';
import { sampleSigns } from './sample-signs.js';

/** Added to the sign of a point once the walk has come to it, which puts it above any plain sign. */
const REACHED = 4;

/** A seed further than this many half cubes from the origin would leave the walk no room in 32 bits. */
const MAX_COORDINATE = 2 ** 28;

/** Leaving this many points samples only a few new blocks. */
const POINTS_PER_SLICE = 256;

/** The signs of this many points are copied in about a millisecond. */
const SIGNS_PER_SLICE = 0x80000;

/** The blocks that a walk has met, and their signs. */
type Flooded = LatticeBlocks & { signs: Int8Array };

/** The centre and the corners of the cube that holds a place, nearest first. All are in half cubes. */
function nearestPoints(place: number[]): number[][] {
  const [x, y, z] = place.map((value) => 2 * Math.floor(value / 2));
  const points = [[x + 1, y + 1, z + 1]];
  for (let corner = 0; corner < 8; corner++) {
    points.push([x + 2 * (corner & 1), y + (corner & 2), z + (corner & 4) / 2]);
  }
  const distance = (point: number[]): number =>
    point.reduce((sum, value, axis) => sum + (value - place[axis]) * (value - place[axis]), 0);
  return points.sort((a, b) => distance(a) - distance(b));
}

/** A breadth-first walk through inside points, which samples each block when it is first met. */
class Flood {
  readonly #placement: Placement;
  readonly #blocks = new TripleTable();
  /** The signs of the blocks met so far, plus {@link REACHED}. */
  readonly #signs = new Growable(Int8Array);
  /** A lattice of one block, in which each new block is sampled. */
  readonly #scratch = { blocks: new Int32Array(3), signs: new Int8Array(BLOCK_POINTS) };
  readonly #sample: (block: number) => void;
  /** The inside points that have been reached, but not yet left. */
  #front = new Growable(Int32Array);
  #insidePoints = 0;

  constructor(sampler: Sampler, placement: Placement) {
    const { origin, size } = placement;
    this.#placement = placement;
    this.#sample = sampleSigns(sampler, { origin, size, ...this.#scratch });
  }

  /** The inside point nearest to a seed, among those of its cube. */
  startOf(seed: Vec3): number {
    const { origin, size } = this.#placement;
    const place = seed.map((value, axis) => (value - origin[axis]) / (size / 2));
    const candidates: number[] = [];
    if (place.every((value) => Math.abs(value) < MAX_COORDINATE)) {
      for (const [x, y, z] of nearestPoints(place)) candidates.push(this.#pointAt(x, y, z));
    }
    const start = candidates.find((point) => this.#signs.data[point] < 0);
    if (start !== undefined) return start;
    throw new TetkitError(
      'no-volume',
      `no lattice point next to the seed (${seed.join(', ')}) is inside the shape; move the seed inward, or use a smaller size`,
    );
  }

  /** Reaches every point that a path through inside points joins to a start. */
  *spreadFrom(starts: number[]): Slices {
    for (const start of starts) this.#reach(start);
    while (this.#front.length > 0) {
      const { data, length } = this.#front;
      this.#front = new Growable(Int32Array, length);
      this.#insidePoints += length;
      yield* inSlices(length, POINTS_PER_SLICE, (from, to) => {
        for (let n = from; n < to; n++) this.#reachNeighbours(data[n]);
      });
    }
  }

  /** The blocks and their signs. Points that were not reached count as outside. */
  *finish(engine: Engine): Slices<Flooded> {
    const { keys, size } = this.#blocks;
    const { data, length } = this.#signs;
    const met = yield* linkBlocks(engine, keys.subarray(0, 3 * size), size, this.#placement);
    // Tets near the surface may belong to cubes a little way outside it, so those need blocks too.
    const linked = yield* withBlocksAround(engine, met, () => true);
    const sampledBlocks = linked.blocks.length / 3;
    const signs = engine.allocate(Int8Array, sampledBlocks * BLOCK_POINTS);
    yield* inSlices(signs.length, SIGNS_PER_SLICE, (from, to) => {
      for (let point = from; point < to; point++) {
        signs[point] = point < length && data[point] > 1 ? data[point] - REACHED : 1;
      }
    });
    return { ...linked, sampledBlocks, signs };
  }

  #reach(point: number): void {
    const sign = this.#signs.data[point];
    if (sign > 0) return;
    this.#signs.data[point] += REACHED;
    if (sign < 0) this.#front.push(point);
  }

  #reachNeighbours(point: number): void {
    const met = { blocks: this.#blocks.keys };
    const firstOfBlock = point & -BLOCK_POINTS;
    const x = pointCoordinate(met, point, 0);
    const y = pointCoordinate(met, point, 1);
    const z = pointCoordinate(met, point, 2);
    for (let at = 0; at < EDGE_DIRECTIONS.length; at += 3) {
      const a = x + EDGE_DIRECTIONS[at];
      const b = y + EDGE_DIRECTIONS[at + 1];
      const c = z + EDGE_DIRECTIONS[at + 2];
      const isSameBlock = ((a ^ x) | (b ^ y) | (c ^ z)) >>> 0 < BLOCK_SPAN;
      this.#reach(isSameBlock ? firstOfBlock + localIndex(a, b, c) : this.#pointAt(a, b, c));
    }
  }

  /** The point at some coordinates. Its block is sampled if it is new. */
  #pointAt(x: number, y: number, z: number): number {
    const block = this.#blocks.add(x >> 4, y >> 4, z >> 4);
    if (block << BLOCK_SHIFT === this.#signs.length) this.#sampleBlock(block);
    return (block << BLOCK_SHIFT) + localIndex(x, y, z);
  }

  #sampleBlock(block: number): void {
    this.#placement.forecast?.({ insidePoints: this.#insidePoints });
    if (block * SAMPLED_BLOCK_BYTES > this.#placement.maxBytes) {
      throw new TetkitError(
        'limit-exceeded',
        'the part round the seeds passes the memory limit and may have no end; give bounds, or use a larger size',
      );
    }
    this.#scratch.blocks.set(this.#blocks.keys.subarray(3 * block, 3 * block + 3));
    this.#sample(0);
    this.#signs.append(this.#scratch.signs);
  }
}

/** Continuation (Labelle 2007, section 3.1.1): finds the parts of the shape that hold the seeds, by walking the lattice from them. */
export function* floodFromSeeds(
  sampler: Sampler,
  engine: Engine,
  placement: Placement,
  seeds: readonly Vec3[],
): Slices<Flooded> {
  const flood = new Flood(sampler, placement);
  const starts: number[] = [];
  for (const seed of seeds) starts.push(flood.startOf(seed));
  yield* flood.spreadFrom(starts);
  return yield* flood.finish(engine);
}
