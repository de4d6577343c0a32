import { TetkitError, type Box, type TaskOptions, type Vec3 } from '@tetkit/core';
import { checkpoint, Growable, holdsUnit } from '@tetkit/core/internal';
import { GridWalker, octreeAround, type Octree } from '@tetkit/octree';

/** A box of cubes, the roots, of which some are halved again and again. */
export interface Grid {
  /** How many roots there are along each side. */
  roots: Vec3;
  /** i, j, k of the cubes that it must have of half a root's width, then of a quarter, and so on. They may repeat. */
  generations: Int32Array[];
}

/** The size that is wanted at a point, which is given in root widths from the grid's corner. */
export type GridSizing = (u: number, v: number, w: number) => number;

/** About as many as a cube gives where there are many interfaces. */
export const TETS_PER_CUBE = 16;
/** A cube is halved if it is over this many times as wide as is wanted. Its edges are a little shorter than it is wide, so this centres them on the size. */
export const TOO_WIDE = 1.45;
/** The finest cubes along a side are at most this many, so that their coordinates fit in 31 bits. */
const MOST_ALONG = 2 ** 29;
/** Progress is reported after this many cubes, which is a few milliseconds of a cheap sizing. */
const CUBES_PER_REPORT = 4096;

/** How many of the finest cubes fit along each side. */
export function finestCounts({ roots: [x, y, z], generations: { length } }: Grid): Vec3 {
  return [x << length, y << length, z << length];
}

/** A grid that has some more cubes, listed as its own are. */
export function withCubes({ roots, generations }: Grid, more: Int32Array[]): Grid {
  const length = Math.max(generations.length, more.length);
  const joined = Array.from({ length }, (_, generation) => {
    const cubes = new Growable(Int32Array);
    cubes.append(generations.at(generation) ?? []);
    cubes.append(more.at(generation) ?? []);
    return cubes.finish();
  });
  return { roots, generations: joined };
}

/** The same grid with the cubes of a later generation as its roots. */
export function withRootsAt({ roots, generations }: Grid, halvings: number): Grid {
  return {
    roots: finestCounts({ roots, generations: generations.slice(0, halvings) }),
    generations: generations.slice(halvings),
  };
}

function cubesWithin(cubes: Int32Array, halvings: number, roots: Box): Int32Array {
  const within = new Growable(Int32Array);
  for (let at = 0; at < cubes.length; at += 3) {
    const [i, j, k] = [cubes[at], cubes[at + 1], cubes[at + 2]];
    if (holdsUnit(roots, i >> halvings, j >> halvings, k >> halvings)) within.push3(i, j, k);
  }
  return within.finish();
}

function octreeOf({ roots, generations }: Grid, region?: Box, grading?: number): Octree {
  const levels = generations
    .map((cubes, generation) => (region ? cubesWithin(cubes, generation + 1, region) : cubes))
    .reverse();
  return octreeAround(levels.at(0) ?? [], {
    coarser: levels.slice(1),
    rootLevel: levels.length,
    roots: region ?? [0, 0, 0, ...roots],
    maxOctants: Infinity,
    grading,
  });
}

/** A grid whose cubes grow no faster than `grading`, if one is given. */
export function withGrading(grid: Grid, grading: number | undefined): Grid {
  if (grading === undefined) return grid;
  const { levels } = octreeOf(grid, undefined, grading);
  return { roots: grid.roots, generations: levels.slice(0, -1).reverse() };
}

/** The walker over the tets of a whole grid, or of the roots in `region`, and the number of its cubes. */
export function walkerOf(grid: Grid, region?: Box): { walker: GridWalker; cubeCount: number } {
  const octree = octreeOf(grid, region);
  const cubeCount = octree.levels.reduce((sum, cubes) => sum + cubes.length / 3, 0);
  return { walker: new GridWalker(octree), cubeCount };
}

/**
 * The generations of cubes that a sizing asks for. It is asked at the centre of each child of a cube that exists,
 * which finds every dip whose slope is at most 0.75.
 */
export function sizedCubes(
  roots: Vec3,
  rootWidth: number,
  sizeAt: GridSizing,
  options: TaskOptions & { maxTets?: number },
): Int32Array[] {
  const { maxTets = 1e8 } = options;
  const generations: Int32Array[] = [];
  let room = maxTets / TETS_PER_CUBE;
  let [parents] = octreeOf({ roots, generations }).levels;
  for (let share = 1 / 2; ; share /= 2) {
    const wantedUnder = (2 * share * rootWidth) / TOO_WIDE;
    const children = new Growable(Int32Array);
    for (let at = 0; at < parents.length && children.length / 3 <= room; at += 3) {
      if (at % (3 * CUBES_PER_REPORT) === 0) checkpoint(options, 'sizing', at / parents.length);
      for (let child = 0; child < 8; child++) {
        const i = 2 * parents[at] + (child & 1);
        const j = 2 * parents[at + 1] + ((child >> 1) & 1);
        const k = 2 * parents[at + 2] + (child >> 2);
        const size = sizeAt(share * (i + 0.5), share * (j + 0.5), share * (k + 0.5));
        if (size < wantedUnder) children.push3(i, j, k);
      }
    }
    if (children.length === 0) return generations;
    room -= children.length / 3;
    if (room < 0 || Math.max(...roots) / share > MOST_ALONG) {
      throw new TetkitError(
        'limit-exceeded',
        `the local sizes need more than the limit of ${maxTets.toLocaleString('en-US')} tets, or tets under 1e-8 of the image; keep them at ${Number((2 * share * rootWidth).toPrecision(2))} or more, or raise the tet limit`,
      );
    }
    parents = children.finish();
    generations.push(parents);
  }
}
