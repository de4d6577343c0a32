import type { Box, TetMesh, Vec3 } from '@tetkit/core';
import { checkpoint, requireTets } from '@tetkit/core/internal';
import type { Sampler } from '@tetkit/fields';
import type { Lattice } from '@tetkit/lattice';
import { blockSigns, type Placement } from '@tetkit/lattice/internal';
import { octreeAround, type Octree } from '@tetkit/octree';
import { fillBand } from './band.js';
import type { Census } from './count-tets.js';
import { TETS_PER_CUBE } from './cube-tables.js';
import { fillBackground } from './fill-background.js';
import { Material } from './growing-mesh.js';
import type { StuffOptions } from './options.js';

type Settings = StuffOptions & { maxTets: number };

/** With both sides, the box is whole roots; this many across its shortest side keeps it near the bounds. */
const ROOTS_ACROSS = 8;

/** The box of cubes to tile: a cube beyond the band, and out to the bounds if the outside is filled. */
function cubeRange(
  leaves: Int32Array,
  { origin, size }: Lattice,
  outer: Box | undefined,
): [low: number[], high: number[]] {
  const toCubes = (k: number): number =>
    outer ? (outer[k] - origin[k % 3]) / size : k < 3 ? Infinity : -Infinity;
  const low = [0, 1, 2].map((k) => Math.floor(toCubes(k) + 1e-9));
  const high = [3, 4, 5].map((k) => Math.ceil(toCubes(k) - 1e-9));
  for (let axis = 0; axis < 3; axis++) {
    let least = leaves[axis];
    let most = least;
    for (let at = axis; at < leaves.length; at += 3) {
      if (leaves[at] < least) least = leaves[at];
      if (leaves[at] > most) most = leaves[at];
    }
    low[axis] = Math.min(low[axis], least - 1);
    high[axis] = Math.max(high[axis], most + 2);
  }
  return [low, high];
}

function octreeRound(
  leaves: Int32Array,
  lattice: Lattice,
  { graded, bothSides, bounds, maxTets }: Settings,
): Octree {
  const [low, high] = cubeRange(leaves, lattice, bothSides ? bounds : undefined);
  const sides = high.map((end, axis) => end - low[axis]);
  const widest = !graded ? 1 : bothSides ? Math.min(...sides) / ROOTS_ACROSS : Math.max(...sides);
  const level = 31 - Math.clz32(Math.max(1, widest));
  const first = low.map((cube) => cube >> level) as [...Vec3];
  const last = high.map((cube) => -(-cube >> level)) as [...Vec3];
  if (bothSides) {
    requireTets(
      last.reduce((count, end, axis) => count * (end - first[axis]), TETS_PER_CUBE),
      maxTets,
      lattice.size,
    );
  }
  const { origin, size } = lattice;
  const roots: Box = [...first, ...last];
  return octreeAround(leaves, { rootLevel: level, roots, origin, size, maxOctants: Infinity });
}

/** Stuffing on a background grid (section 3.5): stencils in the band, and the octree's tets elsewhere. */
export function fillByOctree(
  sampler: Sampler,
  census: Census,
  placement: Placement,
  settings: Settings,
): TetMesh {
  const { lattice } = census;
  const { bothSides = false, graded, maxTets } = settings;
  const { mesh, cubes } = fillBand(census, settings);
  requireTets(mesh.materials.length, maxTets, lattice.size, 2);
  checkpoint(settings, 'balancing', 0);
  const octree = octreeRound(cubes, lattice, settings);
  checkpoint(settings, 'grading', 0);
  // Parts that no seed reached count as outside, whatever the field says of them.
  fillBackground(
    mesh,
    octree,
    lattice,
    placement.seeds ? () => 1 : blockSigns(sampler, placement),
    bothSides,
  );
  requireTets(mesh.materials.length, maxTets, lattice.size, graded ? 2 : 3);
  checkpoint(settings, 'grading', 1);
  return {
    points: mesh.points.finishInPlace(),
    tets: mesh.tets.finishInPlace(),
    ...(bothSides && {
      materials: new Int32Array(mesh.materials.finish()),
      materialNames: { [Material.inside]: 'inside', [Material.outside]: 'outside' },
    }),
  };
}
