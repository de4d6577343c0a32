import type { Box, Vec3 } from '@tetkit/core';
import { Growable, spacingOf } from '@tetkit/core/internal';
import type { Indicators } from '@tetkit/fields';
import { finestCounts, sizedCubes, walkerOf, withCubes, withGrading, type Grid } from './grid.js';
import { sizingInGrid, widestCube, type SizeOptions } from './sizes.js';

/** A BCC lattice, or an octree's grid, that fills the box of an image exactly. */
export interface Background {
  /** Whole coordinates, in halves of the finest cube. */
  lattice: Int32Array;
  /** Their greatest values. */
  extents: Vec3;
  /** The same points in voxel coordinates. */
  homes: Float64Array;
  tets: Int32Array;
}

/** How the box of an image is cut into cubes. */
export interface ImageGrid extends Grid {
  /** How often a root is halved to give cubes of the size. All interfaces lie in those, or in finer ones. */
  level: number;
}

/** A side has at least this many roots, so that fitting them to it stretches cubes by at most a sixteenth. */
const LEAST_ROOTS = 8;
/** Roots are at most 16 times the size wide. */
const MAX_LEVEL = 4;

/** i, j, k of the cubes that are in reach of the voxels beside another material, or of those that pass a test. */
export function cubesInReach(
  { shape, starts }: Indicators,
  counts: Vec3,
  isWanted?: (voxel: number) => boolean,
): Int32Array {
  const marked = new Uint8Array(counts[0] * counts[1] * counts[2]);
  // For each axis, the first and the last cube that each layer of voxels reaches into.
  const [lows, highs] = [0, 1 - 1e-9].map((side) =>
    shape.map((size, axis) =>
      new Int32Array(size).map((_, i) => ((i + side) * counts[axis]) / size),
    ),
  );
  for (let k = 0, v = 0; k < shape[2]; k++) {
    for (let j = 0; j < shape[1]; j++) {
      for (let i = 0; i < shape[0]; i++, v++) {
        if (starts[v] === starts[v + 1] || (isWanted && !isWanted(v))) continue;
        for (let c = lows[2][k]; c <= highs[2][k]; c++) {
          for (let b = lows[1][j]; b <= highs[1][j]; b++) {
            for (let a = lows[0][i]; a <= highs[0][i]; a++) {
              marked[a + counts[0] * (b + counts[1] * c)] = 1;
            }
          }
        }
      }
    }
  }
  const cubes = new Growable(Int32Array);
  for (let n = 0; n < marked.length; n++) {
    if (!marked[n]) continue;
    const row = Math.floor(n / counts[0]);
    cubes.push3(n % counts[0], row % counts[1], Math.floor(row / counts[1]));
  }
  return cubes.finish();
}

/** How many cubes of the size would fit along each side; not a whole number. */
function cubesAlong(indicators: Indicators, size: number): number[] {
  return spacingOf(indicators).map((spacing, axis) => (spacing * indicators.shape[axis]) / size);
}

/** How often the size is doubled for the roots of a graded grid. */
function rootLevelOf(wanted: number[], size: number, options: SizeOptions): number {
  const mostCubes = Math.min(
    1 << MAX_LEVEL,
    Math.min(...wanted) / LEAST_ROOTS,
    widestCube(options) / size,
  );
  let level = 0;
  while (options.graded && 2 << level <= mostCubes) level++;
  return level;
}

/** A grid of about the size; if it is graded, only at the interfaces. A sizing halves its cubes further. */
export function makeGrid(indicators: Indicators, size: number, options: SizeOptions): ImageGrid {
  const wanted = cubesAlong(indicators, size);
  const level = rootLevelOf(wanted, size, options);
  // Under a limit on volumes, cubes may not be stretched.
  const round = options.maxVolume === undefined ? Math.round : Math.ceil;
  const [x, y, z] = wanted.map((count) => Math.max(1, round(count / (1 << level))));
  const roots: Vec3 = [x, y, z];
  let grid: Grid = { roots, generations: Array.from({ length: level }, () => new Int32Array(0)) };
  if (level > 0) {
    grid.generations[level - 1] = cubesInReach(indicators, finestCounts(grid));
    grid = withGrading(grid, options.grading);
  }
  if (!options.sizing) return { ...grid, level };
  const sizeAt = sizingInGrid(
    indicators,
    options.sizing,
    (inRoots, axis) => (inRoots * indicators.shape[axis]) / roots[axis] - 0.5,
  );
  return { ...withCubes(grid, sizedCubes(roots, size * (1 << level), sizeAt, options)), level };
}

/** The tets of a whole grid, or of the roots in `region`, with the coordinates that they have in the whole. */
export function makeBackground({ shape }: Indicators, grid: Grid, region?: Box): Background {
  const counts = finestCounts(grid);
  const { walker, cubeCount } = walkerOf(grid, region);
  const tets = new Growable(Int32Array, 52 * cubeCount + 64);
  walker.walk((a, b, c, d) => {
    tets.push(a);
    tets.push3(b, c, d);
  });
  const lattice = walker.coordinates;
  const homes = new Float64Array(lattice.length);
  for (let at = 0; at < homes.length; at++) {
    homes[at] = (lattice[at] * shape[at % 3]) / (2 * counts[at % 3]) - 0.5;
  }
  return {
    lattice,
    extents: [2 * counts[0], 2 * counts[1], 2 * counts[2]],
    homes,
    tets: tets.data.subarray(0, tets.length),
  };
}
