import { TetkitError, type Box, type PiecePlan, type Vec3, type WithLengths } from '@tetkit/core';
import {
  boxOfImage,
  boxOfPiece,
  checkpoint,
  growWithin,
  requireIds,
  resolveLengths,
  TETS_PER_PIECE,
  type WorkMap,
} from '@tetkit/core/internal';
import type { Indicators, MaterialOptions } from '@tetkit/fields';
import { MaterialMesher, type Draft } from '@tetkit/fields/internal';
import { runJob } from '@tetkit/workers';
import { makeBackground, makeGrid } from './background.js';
import { cleaveBackground } from './cleave-background.js';
import type { CleaveOptions } from './cleave.js';
import { LEAST_ANGLE } from './cleaver.js';
import { IDS_PER_CUBE } from './global-ids.js';
import { TETS_PER_CUBE } from './grid.js';
import { sizeFor } from './sizes.js';
import { program } from './program.js';
import { SmallLabels } from './small-labels.js';

/** Snapping and warping look two cubes far, and easing, which has no bound, has not been seen to carry an effect past three even in noise. Joining checks it. */
const HALO = 5;
/** The map of the work has at most this many cells a side. More would balance pieces better, but every piece's process makes the map. */
const MAX_CELLS_A_SIDE = 48;
/** The work for a cube that is kept and has no interface, which is the unit. */
const KEPT_WORK = 1;
/** A cube that is left out is still sampled, but gives no tets. */
const SKIPPED_WORK = 0.5;
/** A cube at an interface is also cut, warped and measured. */
const CUT_WORK = 3;

function workAt({ voxels, starts }: Indicators, voxel: number, skipped: number): number {
  if (starts[voxel] < starts[voxel + 1]) return CUT_WORK;
  return voxels[voxel] === skipped ? SKIPPED_WORK : KEPT_WORK;
}

/** Estimates the work in each cell of a coarse grid, from the voxel in the middle of each of its octants. */
function mapWork(indicators: Indicators, skipped: number, counts: Vec3): WorkMap {
  const { shape } = indicators;
  const width = Math.ceil(Math.max(...counts) / MAX_CELLS_A_SIDE);
  const sides = counts.map((count) => Math.ceil(count / width));
  const work = new Float64Array(sides[0] * sides[1] * sides[2]);
  const cells = new Int32Array(4 * work.length).fill(width);
  for (let cell = 0; cell < work.length; cell++) {
    cells[4 * cell] = width * (cell % sides[0]);
    cells[4 * cell + 1] = width * (Math.floor(cell / sides[0]) % sides[1]);
    cells[4 * cell + 2] = width * Math.floor(cell / (sides[0] * sides[1]));
    for (let octant = 0; octant < 8; octant++) {
      let voxel = 0;
      for (let axis = 2; axis >= 0; axis--) {
        const offset = (octant >> axis) & 1 ? 0.75 : 0.25;
        const share = (cells[4 * cell + axis] + width * offset) / counts[axis];
        voxel = shape[axis] * voxel + Math.min(shape[axis] - 1, Math.floor(share * shape[axis]));
      }
      work[cell] += workAt(indicators, voxel, skipped);
    }
  }
  return { box: [0, 0, 0, counts[0], counts[1], counts[2]], cells, work };
}

/**
 * Uniform {@link cleave} in pieces, without its mending or its finer cubes round small labels; `maxTets` is the limit of each.
 * Correcting the volumes of a label map needs those of
 * the whole, so unless `keepVolumes` is false, making the first piece takes as long as meshing everything, in little memory.
 *
 * @example
 * ```ts
 * import { planCleaving } from '@tetkit/cleaving';
 * import { fromLabels } from '@tetkit/fields';
 *
 * // 4³ voxels: label 1 below, and label 2 above.
 * const values = new Uint8Array(64).fill(1).fill(2, 32);
 * const image = { values, shape: [4, 4, 4] as const, affine: [1, 0, 0, 0, 0, 1, 0, 0, 0, 0, 1, 0] };
 * const plan = planCleaving(fromLabels(image), { size: 1, keepVolumes: false });
 * const firstOfTwo = plan.piece(0, 2);
 * console.log(firstOfTwo.pointData?.[0].name); // globalId
 * ```
 */
export function planCleaving(
  indicators: Indicators,
  givenOptions: WithLengths<
    Omit<MaterialOptions, 'sizing'> & Pick<CleaveOptions, 'maxVolume'>
  > = {},
): PiecePlan {
  const options = resolveLengths(givenOptions, () => boxOfImage(indicators));
  const { graded, sizing, sharp, maxTets = 1e8 }: CleaveOptions = options;
  if (graded || sizing || sharp) {
    throw new TetkitError(
      'bad-option',
      'a mesh in pieces cannot be graded, sized locally or kept sharp, since that needs the whole',
    );
  }
  const size = sizeFor(indicators, options);
  const grid = makeGrid(indicators, size, options);
  const counts = grid.roots;
  requireIds(IDS_PER_CUBE * (counts[0] + 1) * (counts[1] + 1) * (counts[2] + 1));
  const materials = new MaterialMesher(indicators, size, options);
  const small = new SmallLabels(materials, grid, options);
  const map = mapWork(indicators, materials.skipped, counts);
  const tetsIn = (box: Box): number =>
    TETS_PER_CUBE * (box[3] - box[0]) * (box[4] - box[1]) * (box[5] - box[2]);
  const streamed = Math.ceil(tetsIn(map.box) / TETS_PER_PIECE);

  function draft(index: number, count: number): Draft & { holds: boolean } {
    const own = boxOfPiece(map, index, count);
    // A piece with no work cleaves one cube and keeps none of it, to get an empty mesh.
    const region: Box = own ? growWithin(own, HALO, map.box) : [0, 0, 0, 1, 1, 1];
    if (tetsIn(region) > maxTets) {
      throw new TetkitError(
        'limit-exceeded',
        `piece ${index} may need more than the limit of ${maxTets.toLocaleString('en-US')} tets; use more than ${count} pieces, or a larger size`,
      );
    }
    const background = makeBackground(indicators, grid, region);
    const { cleaver, holds } = runJob(
      program,
      {
        setup: indicators,
        steps: (scope) => cleaveBackground(background, materials.sampler, scope, options),
      },
      options,
    );
    return { ...cleaver.emit(materials.skipped, own ?? [0, 0, 0, 0, 0, 0]), holds };
  }

  function measureWhole(): Float64Array {
    const volumes = new Float64Array(indicators.labels.length);
    for (let index = 0; index < streamed; index++) {
      checkpoint(options, 'measuring', index / streamed);
      const own = materials.volumesOf(draft(index, streamed));
      for (let material = 0; material < own.length; material++) volumes[material] += own[material];
    }
    return volumes;
  }

  let isCorrected = !materials.keepsVolumes;
  return {
    size,
    dihedral: [LEAST_ANGLE, 180 - LEAST_ANGLE],
    count: streamed,
    piece(index, count) {
      while (!isCorrected) {
        small.fit();
        isCorrected = materials.accepts(measureWhole());
      }
      const made = draft(index, count);
      if (!made.holds) {
        options.onWarning?.({
          code: 'target-missed',
          message: `piece ${index} has dihedral angles under ${LEAST_ANGLE}°, since the image's box is too flat or skewed`,
        });
      }
      materials.closePinches(made);
      return materials.finish(made);
    },
  };
}
