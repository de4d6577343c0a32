import { Growable, inSlices, TripleTable, type Engine, type Slices } from '@tetkit/core/internal';
import type { Frame, LatticeBlocks } from './lattice.js';
import { enterBlocks, findNeighbours, type BlockTable } from './portable/block-table.js';

/** The neighbours of this many blocks are found in about a millisecond. */
const BLOCKS_PER_SLICE = 1024;

/** Fewer for `isWanted`, which may ask the field. */
const QUESTIONS_PER_SLICE = 64;

/** Enters some blocks in a new table. */
export function* indexBlocks(engine: Engine, lattice: BlockTable['lattice']): Slices<BlockTable> {
  const count = lattice.blocks.length / 3;
  const slots = engine.allocate(Int32Array, 4 << (31 - Math.clz32(count + 1)));
  const table = { lattice, slots, mask: slots.length - 1 };
  yield* inSlices(count, BLOCKS_PER_SLICE, engine.bind(enterBlocks, table));
  return table;
}

/** The blocks with the given i, j, k, of which the first are to be sampled, and their neighbours. */
export function* linkBlocks(
  engine: Engine,
  listed: Int32Array,
  sampledBlocks: number,
  { origin, size }: Frame,
): Slices<LatticeBlocks> {
  const blocks = engine.allocate(Int32Array, listed.length);
  blocks.set(listed);
  const linked = {
    origin,
    size,
    blocks,
    sampledBlocks,
    neighbours: engine.allocate(Int32Array, 9 * blocks.length),
  };
  const table = yield* indexBlocks(engine, linked);
  yield* inSlices(blocks.length / 3, BLOCKS_PER_SLICE, engine.bind(findNeighbours, table));
  return linked;
}

/** The same with more blocks: those that touch a sampled one, and that `isWanted` picks. */
export function* withBlocksAround(
  engine: Engine,
  linked: LatticeBlocks,
  isWanted: (i: number, j: number, k: number) => boolean,
): Slices<LatticeBlocks> {
  const { blocks, neighbours, sampledBlocks } = linked;
  const around = new TripleTable(2 * sampledBlocks);
  yield* inSlices(sampledBlocks, BLOCKS_PER_SLICE, (from, to) => {
    for (let at = 27 * from; at < 27 * to; at++) {
      if (neighbours[at] >= 0) continue;
      const n = at % 27;
      const own = (at - n) / 9;
      around.add(
        blocks[own] + (n % 3) - 1,
        blocks[own + 1] + (((n / 3) | 0) % 3) - 1,
        blocks[own + 2] + ((n / 9) | 0) - 1,
      );
    }
  });
  const listed = new Growable(Int32Array);
  listed.append(blocks);
  const { keys } = around;
  yield* inSlices(around.size, QUESTIONS_PER_SLICE, (from, to) => {
    for (let at = 3 * from; at < 3 * to; at += 3) {
      if (isWanted(keys[at], keys[at + 1], keys[at + 2])) {
        listed.push3(keys[at], keys[at + 1], keys[at + 2]);
      }
    }
  });
  return yield* linkBlocks(engine, listed.finish(), sampledBlocks, linked);
}
