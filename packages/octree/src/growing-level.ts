import { inSlices, type Engine, type PortableKernel, type Slices } from '@tetkit/core/internal';
import { addAllAround, addListed, addNeeded, addParents, type Level } from './portable/level.js';

/** A slice adds at most this many octants, which takes about a millisecond. */
const ADDED_PER_SLICE = 16384;

/** One level of an octree that is being built. */
export class GrowingLevel {
  #level: Level;
  readonly #engine: Engine;
  readonly #requireRoom: (count: number) => void;

  /** `box` is that of the roots, in the level's widths. `requireRoom` is told the count of octants as it grows. */
  constructor(engine: Engine, box: Int32Array, requireRoom: (count: number) => void) {
    const none = new Int32Array(0);
    const count = engine.allocate(Int32Array, 1);
    this.#level = { keys: none, count, slots: none, mask: 0, box, source: none, needs: none };
    this.#engine = engine;
    this.#requireRoom = requireRoom;
  }

  get size(): number {
    return this.#level.count[0];
  }

  /** i, j, k of each octant. */
  get octants(): Int32Array {
    return this.#level.keys.subarray(0, 3 * this.size);
  }

  /** Adds the octants of a list that lie within the roots. */
  *add(source: Int32Array): Slices {
    yield* this.#run(addListed, { source }, source.length / 3, 1);
  }

  /** Adds the parents of some octants, and the neighbours of the parents that balance needs. */
  *surround(children: Int32Array): Slices {
    const needs = this.#engine.allocate(Int32Array, this.size + children.length / 3);
    // Round a surface, a level has about half as many octants as the one below.
    yield* this.#reserve(children.length / 6);
    yield* this.#run(addParents, { source: children, needs }, children.length / 3, 1);
    yield* this.#run(addNeeded, { needs }, this.size, 18);
  }

  /** Adds the octants that are within some steps of those that it has. */
  *widen(steps: number): Slices {
    for (let done = 0; steps > 0 && done < this.size; steps--) {
      const end = this.size;
      yield* this.#run(addAllAround, {}, end, 26, done);
      done = end;
    }
  }

  /** Runs a kernel on the items up to `end`, each of which adds at most `most` octants. */
  *#run(
    kernel: PortableKernel<Level>,
    input: Partial<Level>,
    end: number,
    most: number,
    start = 0,
  ): Slices {
    const length = Math.ceil(ADDED_PER_SLICE / most);
    let work: ((from: number, to: number) => number) | undefined;
    for (let from = start; from < end; from += length) {
      const to = Math.min(end, from + length);
      const hasGrown = yield* this.#reserve(most * (to - from));
      if (hasGrown || !work) work = this.#engine.bind(kernel, { ...this.#level, ...input });
      work(from, to);
      this.#requireRoom(this.size);
      yield;
    }
  }

  /** Makes room for more octants, and says whether that took new arrays. */
  *#reserve(extra: number): Slices<boolean> {
    const { size, octants } = this;
    const engine = this.#engine;
    if (3 * (size + extra) <= this.#level.keys.length) return false;
    const capacity = 2 << (31 - Math.clz32(size + extra));
    this.#level.count[0] = 0;
    this.#level = {
      ...this.#level,
      keys: engine.allocate(Int32Array, 3 * capacity),
      slots: engine.allocate(Int32Array, 2 * capacity),
      mask: 2 * capacity - 1,
    };
    yield* inSlices(
      size,
      ADDED_PER_SLICE,
      engine.bind(addListed, { ...this.#level, source: octants }),
    );
    return true;
  }
}
