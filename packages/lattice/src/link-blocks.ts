import { TripleTable } from '@tetkit/core/internal';
import { OWN_BLOCK, type Frame, type LatticeBlocks } from './lattice.js';

/** Adds to `table` those of the blocks that touch its first `count` which `isWanted` picks. */
export function addBlocksAround(
  table: TripleTable,
  count: number,
  isWanted: (i: number, j: number, k: number) => boolean,
): void {
  const around = new TripleTable();
  for (let at = 0; at < 3 * count; at += 3) {
    for (let n = 0; n < 27; n++) {
      const i = table.keys[at] + (n % 3) - 1;
      const j = table.keys[at + 1] + (((n / 3) | 0) % 3) - 1;
      const k = table.keys[at + 2] + ((n / 9) | 0) - 1;
      if (table.find(i, j, k) < 0) around.add(i, j, k);
    }
  }
  for (let at = 0; at < 3 * around.size; at += 3) {
    const i = around.keys[at];
    const j = around.keys[at + 1];
    const k = around.keys[at + 2];
    if (isWanted(i, j, k)) table.add(i, j, k);
  }
}

/** The blocks of `table`, of which the first are to be sampled, with their neighbours. */
export function linkBlocks(
  table: TripleTable,
  sampledBlocks: number,
  { origin, size }: Frame,
): LatticeBlocks {
  const blocks = table.keys.slice(0, 3 * table.size);
  const neighbours = new Int32Array(27 * table.size).fill(-1);
  for (let block = 0; block < table.size; block++) {
    neighbours[27 * block + OWN_BLOCK] = block;
    // Neighbour 26 - n is opposite neighbour n, so each pair is looked up once.
    for (let n = 0; n < OWN_BLOCK; n++) {
      const other = table.find(
        blocks[3 * block] + (n % 3) - 1,
        blocks[3 * block + 1] + (((n / 3) | 0) % 3) - 1,
        blocks[3 * block + 2] + ((n / 9) | 0) - 1,
      );
      if (other < 0) continue;
      neighbours[27 * block + n] = other;
      neighbours[27 * other + 26 - n] = block;
    }
  }
  return { origin, size, blocks, sampledBlocks, neighbours };
}
