import { recycling } from '#arena';
import { TetkitError, type Box } from '@tetkit/core';
import { checkpoint, requireTets, type Engine, type Slices } from '@tetkit/core/internal';
import type { Lattice } from '@tetkit/lattice';
import { farSigns } from '@tetkit/lattice/internal';
import { balanceAround } from '@tetkit/octree/internal';
import { fillBand, type Band } from './band.js';
import type { Tree } from './blocks.js';
import { fillBackground } from './fill-background.js';
import type { StuffOptions } from './options.js';
import { INSIDE_MATERIAL, OUTSIDE_MATERIAL } from './portable/chunk.js';
import { TETS_PER_CUBE, type Census } from './portable/cube.js';
import type { Scope } from './scope.js';
import type { MarkedMesh } from './write-block.js';

type Settings = StuffOptions & { maxTets: number };

/** With both sides, the box is whole roots; this many across its shortest side keeps it near the bounds. Fewer would give fewer tets in a looser box. */
const ROOTS_ACROSS = 8;

/** Bounds that are on a lattice plane but for rounding, by this share of a cube, get no further layer of cubes. */
const ROUNDING = 1e-9;

/** An octree reaches this many cubes from its origin. */
const MOST_CUBES = 2 ** 29;

/** The box of cubes to tile: a cube beyond the band, and out to `bounds` if there are any. */
function cubeRange({ extent }: Band, { origin, size }: Lattice, bounds: Box | undefined): Box {
  const range: [...Box] = [0, 0, 0, 0, 0, 0];
  for (let axis = 0; axis < 3; axis++) {
    range[axis] = extent[axis] - 1;
    range[axis + 3] = extent[axis + 3] + 2;
    if (!bounds) continue;
    const low = Math.floor((bounds[axis] - origin[axis]) / size + ROUNDING);
    const high = Math.ceil((bounds[axis + 3] - origin[axis]) / size - ROUNDING);
    range[axis] = Math.min(range[axis], low);
    range[axis + 3] = Math.max(range[axis + 3], high);
  }
  return range;
}

function sidesOf(box: Box): number[] {
  return [0, 1, 2].map((axis) => box[axis + 3] - box[axis]);
}

/** The level of the widest octants that suit a box of cubes. */
function rootLevelOf(
  range: Box,
  size: number,
  { graded, bothSides, maxSize = Infinity }: Settings,
): number {
  if (!graded) return 0;
  const sides = sidesOf(range);
  const widest = bothSides ? Math.min(...sides) / ROOTS_ACROSS : Math.max(...sides);
  return 31 - Math.clz32(Math.max(1, Math.min(widest, maxSize / size)));
}

/** The balanced octree whose finest octants are the cubes of the band. */
export function octreeOfBand(
  engine: Engine,
  band: Band,
  lattice: Lattice,
  settings: Settings,
): Slices<Tree> {
  const { size } = lattice;
  const { bothSides, bounds, maxTets, grading } = settings;
  const range = cubeRange(band, lattice, bothSides ? bounds : undefined);
  const rootLevel = rootLevelOf(range, size, settings);
  const roots = range.map((cube, k) =>
    k < 3 ? Math.floor(cube / 2 ** rootLevel) : Math.ceil(cube / 2 ** rootLevel),
  ) as [...Box];
  if (roots.some((side) => Math.abs(side) * 2 ** rootLevel > MOST_CUBES)) {
    throw new TetkitError('bad-option', 'the bounds are too far from the shape; use a larger size');
  }
  if (bothSides || settings.maxSize) {
    const [x, y, z] = sidesOf(roots);
    requireTets(TETS_PER_CUBE * x * y * z, maxTets, size);
  }
  return balanceAround(engine, band.cubes, { rootLevel, roots, grading });
}

/** Stuffing on a background grid (section 3.5): stencils in the band, and the octree's tets elsewhere. */
export function* fillByOctree(
  { context, engine }: Scope,
  census: Census,
  settings: Settings,
): Slices<MarkedMesh> {
  const { lattice } = census;
  const { graded, maxTets, seeds } = settings;
  const band = yield* fillBand(engine, census, settings);
  const { mesh } = band;
  requireTets(mesh.tetCount, maxTets, lattice.size, 2);

  // What is left lies off the surface, and needs no cuts.
  const { inside, outside, fractions } = lattice.cuts;
  const thrifty = recycling(engine, [lattice.cutOf, inside, outside, fractions, mesh.chunk.ofCut]);

  checkpoint(settings, 'balancing', 0);
  const tree = yield* octreeOfBand(thrifty, band, lattice, settings);

  checkpoint(settings, 'grading', 0);
  // Parts that no seed reached count as outside, whatever the field says of them.
  const farSign = seeds ? () => 1 : farSigns(context, lattice);
  yield* fillBackground(thrifty, mesh, tree, farSign, settings);
  requireTets(mesh.tetCount, maxTets, lattice.size, graded ? 2 : 3);

  return {
    ...(mesh.marks && { surfaceCorners: yield* mesh.marks.finish() }),
    points: yield* mesh.points.finish(),
    tets: yield* mesh.tets.finish(),
    ...(mesh.materials && {
      materials: yield* mesh.materials.finish(),
      materialNames: { [INSIDE_MATERIAL]: 'inside', [OUTSIDE_MATERIAL]: 'outside' },
    }),
  };
}
