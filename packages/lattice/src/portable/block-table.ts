import { slotOfTriple } from '@tetkit/core/internal';
import type { Lattice } from '../lattice.js';

/** A hash table of the blocks of a lattice, by their i, j, k. */
export interface BlockTable {
  lattice: Pick<Lattice, 'blocks' | 'neighbours'>;
  /** Open addressing; an entry is a block plus one. */
  slots: Int32Array;
  /** One less than the count of slots, which is a power of two. */
  mask: number;
}

function slotOf(table: BlockTable, i: number, j: number, k: number): number {
  return slotOfTriple(table.lattice.blocks, table.slots, table.mask, i, j, k);
}

/** The number of a block, or -1. */
export function findBlock(table: BlockTable, i: number, j: number, k: number): number {
  return table.slots[slotOf(table, i, j, k)] - 1;
}

export function enterBlocks(table: BlockTable, from: number, to: number): number {
  const { blocks } = table.lattice;
  for (let block = from; block < to; block++) {
    const at = 3 * block;
    table.slots[slotOf(table, blocks[at], blocks[at + 1], blocks[at + 2])] = block + 1;
  }
  return 0;
}

export function findNeighbours(table: BlockTable, from: number, to: number): number {
  const { blocks, neighbours } = table.lattice;
  for (let block = from; block < to; block++) {
    for (let n = 0; n < 27; n++) {
      const i = blocks[3 * block] + (n % 3) - 1;
      const j = blocks[3 * block + 1] + (((n / 3) | 0) % 3) - 1;
      const k = blocks[3 * block + 2] + ((n / 9) | 0) - 1;
      neighbours[27 * block + n] = findBlock(table, i, j, k);
    }
  }
  return 0;
}
