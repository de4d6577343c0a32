import { TetkitError, type Vec3 } from '@tetkit/core';
import { Growable, TripleTable } from '@tetkit/core/internal';
import type { Sampler } from '@tetkit/fields';
import { DIRECTIONS } from './bcc.js';
import { blocksAround, linkBlocks, SAMPLED_BLOCK_BYTES, type Placement } from './find-blocks.js';
import {
  BLOCK_POINTS,
  BLOCK_SHIFT,
  BLOCK_SPAN,
  coordinate,
  localIndex,
  type LatticeBlocks,
} from './lattice.js';
import { sampleSigns } from './sample-signs.js';

/** Added to the sign of a point once the walk has come to it. */
const REACHED = 4;

/**
 * Continuation (Labelle 2007, section 3.1.1): walks the lattice from the seeds through inside
 * points, sampling each block when it is first met. Points that it never reaches count as outside.
 */
export function floodFromSeeds(
  sampler: Sampler,
  placement: Placement,
  seeds: readonly Vec3[],
): LatticeBlocks & { signs: Int8Array } {
  const { origin, size, maxBytes } = placement;
  const table = new TripleTable();
  const signs = new Growable(Int8Array);
  const one = { origin, size, blocks: new Int32Array(3), signs: new Int8Array(BLOCK_POINTS) };
  const sample = sampleSigns(sampler, one);
  let insidePoints = 0;

  function pointAt(x: number, y: number, z: number): number {
    const block = table.add(x >> 4, y >> 4, z >> 4);
    if (block << BLOCK_SHIFT === signs.length) {
      placement.forecast?.({ insidePoints });
      if (block * SAMPLED_BLOCK_BYTES > maxBytes) {
        throw new TetkitError(
          'limit-exceeded',
          'the part round the seeds passes the memory limit and may have no end; give bounds, or use a larger size',
        );
      }
      one.blocks.set([x >> 4, y >> 4, z >> 4]);
      sample(0);
      signs.append(one.signs);
    }
    return (block << BLOCK_SHIFT) + localIndex(x, y, z);
  }

  let front = new Growable(Int32Array);
  function reach(point: number): void {
    const sign = signs.data[point];
    if (sign > 0) return;
    signs.data[point] += REACHED;
    if (sign < 0) front.push(point);
  }

  for (const seed of seeds) {
    const exact = seed.map((value, axis) => (value - origin[axis]) / (size / 2));
    const [x, y, z] = exact.map((value) => 2 * Math.floor(value / 2));
    const probes = [
      [x + 1, y + 1, z + 1],
      ...Array.from({ length: 8 }, (_, n) => [x + 2 * (n & 1), y + (n & 2), z + (n & 4) / 2]),
    ];
    const distance = (probe: number[]): number =>
      probe.reduce((sum, value, axis) => sum + (value - exact[axis]) * (value - exact[axis]), 0);
    const points = exact.every((value) => Math.abs(value) < 2 ** 28)
      ? probes.sort((a, b) => distance(a) - distance(b)).map(([a, b, c]) => pointAt(a, b, c))
      : [];
    const start = points.find((point) => signs.data[point] < 0);
    if (start === undefined) {
      throw new TetkitError(
        'no-volume',
        `no lattice point next to the seed (${seed.join(', ')}) is inside the shape; move the seed inward, or use a smaller size`,
      );
    }
    front.push(start);
  }
  const starts = front.finish();
  front = new Growable(Int32Array);
  starts.forEach(reach);

  while (front.length > 0) {
    const { data, length } = front;
    front = new Growable(Int32Array, length);
    insidePoints += length;
    for (let n = 0; n < length; n++) {
      const point = data[n];
      const first = point & -BLOCK_POINTS;
      const x = coordinate(table.keys, point, 0);
      const y = coordinate(table.keys, point, 1);
      const z = coordinate(table.keys, point, 2);
      for (let d = 0; d < DIRECTIONS.length; d += 3) {
        const a = x + DIRECTIONS[d];
        const b = y + DIRECTIONS[d + 1];
        const c = z + DIRECTIONS[d + 2];
        const sameBlock = ((a ^ x) | (b ^ y) | (c ^ z)) >>> 0 < BLOCK_SPAN;
        reach(sameBlock ? first + localIndex(a, b, c) : pointAt(a, b, c));
      }
    }
  }

  // Tets near the surface may belong to cubes a little way outside it, so those need blocks too.
  const around = blocksAround(table, table.size);
  for (let at = 0; at < around.length; at += 3) {
    table.add(around[at], around[at + 1], around[at + 2]);
  }
  const all = new Int8Array(table.size * BLOCK_POINTS).fill(1);
  for (let point = 0; point < signs.length; point++) {
    if (signs.data[point] > 1) all[point] = signs.data[point] - REACHED;
  }
  return { ...linkBlocks(table, table.size, placement), signs: all };
}
