import type { NumericArray } from '@tetkit/core';
import { copyInSlices, type Engine, type Slices } from '@tetkit/core/internal';
import type { Lattice } from '@tetkit/lattice';
import { EARLIER_VERTICES, TET_COUNT, VERTEX_COUNT, type Chunk } from './portable/chunk.js';

/** About how many tets a graded mesh has for each cut. Reserving them saves most of the growing. */
const TETS_PER_CUT = 5;

/** A mesh has five or six tets for each vertex, and fewer if much of it is surface. */
const TETS_PER_VERTEX = 4;

/** A chunk is emptied once it has this many tets, so that it stays in the cache. */
const FULL_CHUNK = 8192;

/** Kernels are given this many cubes or octants at a time. */
const ITEMS_PER_CALL = 2048;

/** A cube has twelve lattice tets, each with up to three tets on each side; an octant has fewer. */
const MOST_TETS = FULL_CHUNK + 72 * ITEMS_PER_CALL;

/** A list like `Growable`, but its long copies are done in slices. */
class Column<T extends NumericArray> {
  length = 0;
  #data: T;
  readonly #make: new (length: number) => T;

  constructor(make: new (length: number) => T, capacity: number) {
    this.#make = make;
    this.#data = new make(capacity);
  }

  *append(source: NumericArray, count: number): Slices {
    if (this.length + count > this.#data.length) yield* this.#resize(2 * (this.length + count));
    this.#data.set(source.subarray(0, count), this.length);
    this.length += count;
  }

  /** The entries. They are a view if that wastes at most half: touching fresh memory can cost more than the work that filled it. */
  *finish(): Slices<T> {
    if (2 * this.length < this.#data.length) yield* this.#resize(this.length);
    return this.#data.subarray(0, this.length) as T;
  }

  *#resize(capacity: number): Slices {
    const entries = this.#data.subarray(0, this.length);
    this.#data = new this.#make(capacity);
    yield* copyInSlices(entries, this.#data);
  }
}

/** A mesh that grows by the chunks that kernels fill. */
export class GrowingMesh {
  readonly chunk: Chunk;
  readonly points: Column<Float64Array>;
  readonly tets: Column<Int32Array>;
  readonly materials?: Column<Int32Array>;
  readonly marks?: Column<Uint8Array>;

  constructor(
    { allocate }: Engine,
    lattice: Lattice,
    options: { bothSides?: boolean; markSurface?: boolean },
  ) {
    const cuts = lattice.cuts.inside.length;
    const expected = TETS_PER_CUT * cuts;
    this.points = new Column(Float64Array, 3 * Math.ceil(expected / TETS_PER_VERTEX));
    this.tets = new Column(Int32Array, 4 * expected);
    if (options.bothSides) this.materials = new Column(Int32Array, expected);
    if (options.markSurface) this.marks = new Column(Uint8Array, expected);
    this.chunk = {
      lattice,
      counts: allocate(Int32Array, 3),
      // A cube or an octant has under 72 vertices too, but tets that came before may each have brought four.
      points: allocate(Float64Array, 3 * (MOST_TETS + 3 * FULL_CHUNK)),
      tets: allocate(Int32Array, 4 * MOST_TETS),
      materials: allocate(Uint8Array, MOST_TETS),
      marks: allocate(Uint8Array, MOST_TETS),
      ofPoint: allocate(Int32Array, lattice.signs.length),
      ofCut: allocate(Int32Array, cuts),
    };
  }

  get tetCount(): number {
    return this.tets.length / 4;
  }

  /** Runs a kernel that fills the chunk over some cubes or octants, and reports the share that is done. */
  *fill(
    count: number,
    kernel: (from: number, to: number) => void,
    report: (fraction: number) => void,
  ): Slices {
    const { counts, points, tets, materials, marks } = this.chunk;
    for (let from = 0; from < count; from += ITEMS_PER_CALL) {
      const to = Math.min(count, from + ITEMS_PER_CALL);
      kernel(from, to);
      const added = counts[TET_COUNT];
      yield;
      if (added < FULL_CHUNK && to < count) continue;
      yield* this.points.append(points, 3 * counts[VERTEX_COUNT]);
      yield* this.tets.append(tets, 4 * added);
      if (this.materials) yield* this.materials.append(materials, added);
      if (this.marks) yield* this.marks.append(marks, added);
      counts[EARLIER_VERTICES] += counts[VERTEX_COUNT];
      counts[VERTEX_COUNT] = 0;
      counts[TET_COUNT] = 0;
      report(to / count);
    }
  }
}
