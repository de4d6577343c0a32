import type { Box } from '@tetkit/core';
import { checkpoint, requireTets } from '@tetkit/core/internal';
import type { Sampler } from '@tetkit/fields';
import type { Lattice } from '@tetkit/lattice';
import { farSigns } from '@tetkit/lattice/internal';
import { octreeAround, type Octree } from '@tetkit/octree';
import { fillBand } from './band.js';
import type { Census } from './count-tets.js';
import { TETS_PER_CUBE } from './cube-tables.js';
import { fillBackground } from './fill-background.js';
import { Material, type GrowingMesh } from './growing-mesh.js';
import type { StuffOptions } from './options.js';
import type { MarkedMesh } from './write-block.js';

type Settings = StuffOptions & { maxTets: number };

/** With both sides, the box is whole roots; this many across its shortest side keeps it near the bounds. Fewer would give fewer tets in a looser box. */
const ROOTS_ACROSS = 8;

/** Bounds that are on a lattice plane but for rounding, by this share of a cube, get no further layer of cubes. */
const ROUNDING = 1e-9;

/** The box of cubes to tile: a cube beyond the band, and out to `bounds` if there are any. */
function cubeRange(band: Int32Array, { origin, size }: Lattice, bounds: Box | undefined): Box {
  const range: [...Box] = [0, 0, 0, 0, 0, 0];
  for (let axis = 0; axis < 3; axis++) {
    let least = band[axis];
    let most = least;
    for (let at = axis; at < band.length; at += 3) {
      if (band[at] < least) least = band[at];
      if (band[at] > most) most = band[at];
    }
    range[axis] = least - 1;
    range[axis + 3] = most + 2;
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
export function octreeOfBand(band: Int32Array, lattice: Lattice, settings: Settings): Octree {
  const { origin, size } = lattice;
  const { bothSides, bounds, maxTets, grading } = settings;
  const range = cubeRange(band, lattice, bothSides ? bounds : undefined);
  const rootLevel = rootLevelOf(range, size, settings);
  const roots = range.map((cube, k) =>
    k < 3 ? Math.floor(cube / 2 ** rootLevel) : Math.ceil(cube / 2 ** rootLevel),
  ) as [...Box];
  if (bothSides || settings.maxSize) {
    const [x, y, z] = sidesOf(roots);
    requireTets(TETS_PER_CUBE * x * y * z, maxTets, size);
  }
  return octreeAround(band, { rootLevel, roots, origin, size, grading, maxOctants: Infinity });
}

/** The corners of each tet that are on the surface. Only the band's tets, which come first, have any. */
function markCorners({ tets, signs, materials }: GrowingMesh, bandCount: number): Uint8Array {
  const marks = new Uint8Array(materials.length);
  for (let h = 0; h < 4 * bandCount; h++) {
    if (signs.data[tets.data[h]] === 0) marks[h >> 2] |= 1 << (h & 3);
  }
  return marks;
}

/** Stuffing on a background grid (section 3.5): stencils in the band, and the octree's tets elsewhere. */
export function fillByOctree(sampler: Sampler, census: Census, settings: Settings): MarkedMesh {
  const { lattice } = census;
  const { bothSides = false, graded, maxTets, seeds } = settings;
  const { mesh, cubes } = fillBand(census, settings);
  const bandCount = mesh.materials.length;
  requireTets(bandCount, maxTets, lattice.size, 2);

  checkpoint(settings, 'balancing', 0);
  const octree = octreeOfBand(cubes, lattice, settings);

  checkpoint(settings, 'grading', 0);
  // Parts that no seed reached count as outside, whatever the field says of them.
  const farSign = seeds ? () => 1 : farSigns(sampler, lattice);
  fillBackground(mesh, octree, lattice, farSign, bothSides);
  requireTets(mesh.materials.length, maxTets, lattice.size, graded ? 2 : 3);
  checkpoint(settings, 'grading', 1);

  const filled = {
    ...(settings.markSurface && { surfaceCorners: markCorners(mesh, bandCount) }),
    points: mesh.points.finishInPlace(),
    tets: mesh.tets.finishInPlace(),
  };
  if (!bothSides) return filled;
  return {
    ...filled,
    materials: new Int32Array(mesh.materials.finish()),
    materialNames: { [Material.inside]: 'inside', [Material.outside]: 'outside' },
  };
}
