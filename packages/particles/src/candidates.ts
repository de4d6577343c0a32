import { IntList } from '@tetkit/core/internal';
import type { Indicators } from '@tetkit/fields';
import type { Junction } from './space.js';

/** The places where junctions may be. Each is a voxel's corner, between up to eight voxels. */
export interface Candidates {
  junctions: Junction[];
  /** For each dimension: i, j, k of each corner, and the number of its junction. */
  corners: IntList[];
}

/** The distinct materials of the voxels round a corner. */
function materialsRound({ shape, voxels }: Indicators, i: number, j: number, k: number): number[] {
  const materials: number[] = [];
  for (let octant = 0; octant < 8; octant++) {
    const a = Math.max(0, Math.min(shape[0] - 1, i - (octant & 1)));
    const b = Math.max(0, Math.min(shape[1] - 1, j - ((octant >> 1) & 1)));
    const c = Math.max(0, Math.min(shape[2] - 1, k - (octant >> 2)));
    const material = voxels[a + shape[0] * (b + shape[1] * c)];
    if (!materials.includes(material)) materials.push(material);
  }
  return materials;
}

/** -1 or 1 for a corner on the low or the high side of an axis with `count` voxels, and else 0. */
function sideOf(index: number, count: number): number {
  if (index === 0) return -1;
  return index === count ? 1 : 0;
}

/** Finds the corners at which materials meet each other or the box. The skipped material makes no junction with the box alone. */
export function findCandidates(indicators: Indicators, skipped: number): Candidates {
  const { starts } = indicators;
  const [nx, ny, nz] = indicators.shape;
  const junctions: Junction[] = [];
  const corners = [new IntList(), new IntList(), new IntList()];
  const numbers = new Map<string, number>();

  function offer(i: number, j: number, k: number, materials: number[]): void {
    const sides = [sideOf(i, nx), sideOf(j, ny), sideOf(k, nz)];
    // Each side, and each material after the first, takes away one dimension.
    const dimension = 4 - materials.length - sides.filter(Boolean).length;
    if (dimension < 0) return;
    materials.sort((a, b) => a - b);
    const key = `${materials.join()};${sides.join()}`;
    let number = numbers.get(key);
    if (number === undefined) {
      number = junctions.length;
      numbers.set(key, number);
      junctions.push({ materials, sides, dimension });
    }
    corners[dimension].push4(i, j, k, number);
  }

  for (let k = 0; k <= nz; k++) {
    for (let j = 0; j <= ny; j++) {
      for (let i = 0; i <= nx; i++) {
        const isInner = i > 0 && j > 0 && k > 0 && i < nx && j < ny && k < nz;
        const v = i + nx * (j + ny * k);
        if (isInner && starts[v] === starts[v + 1]) continue;
        const materials = materialsRound(indicators, i, j, k);
        if (materials.length === 1 && (isInner || materials[0] === skipped)) continue;
        offer(i, j, k, materials);
      }
    }
  }
  return { junctions, corners };
}
