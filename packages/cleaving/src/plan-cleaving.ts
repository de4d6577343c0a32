import { TetkitError, type Box, type PiecePlan } from '@tetkit/core';
import {
  boxOfPiece,
  checkpoint,
  growWithin,
  requireIds,
  TETS_PER_PIECE,
  type WorkMap,
} from '@tetkit/core/internal';
import type { Indicators, MaterialOptions } from '@tetkit/fields';
import { MaterialMesher, type Draft } from '@tetkit/fields/internal';
import { runJob } from '@tetkit/workers';
import { cubesAlong, makeBackground } from './background.js';
import { cleaveBackground, sizeFor, TETS_PER_CUBE } from './cleave-background.js';
import type { CleaveOptions } from './cleave.js';
import { LEAST_ANGLE } from './cleaver.js';
import { IDS_PER_CUBE } from './global-ids.js';
import { program } from './program.js';

/** Snapping and warping look two cubes far, and easing, which has no bound, has not been seen to carry an effect past three even in noise. Joining checks it. */
const HALO = 5;
const MAX_CELLS_A_SIDE = 48;
/** The work for a cube that is left out, one that is kept, and one at an interface, in that order. */
const [SKIPPED_WORK, KEPT_WORK, CUT_WORK] = [0.5, 1, 3];

function mapWork({ sampler: { indicators }, skipped }: MaterialMesher, counts: number[]): WorkMap {
  const { shape, voxels, starts } = indicators;
  const width = Math.ceil(Math.max(...counts) / MAX_CELLS_A_SIDE);
  const sides = counts.map((count) => Math.ceil(count / width));
  const work = new Float64Array(sides[0] * sides[1] * sides[2]);
  const cells = new Int32Array(4 * work.length).fill(width);
  for (let cell = 0; cell < work.length; cell++) {
    for (let axis = 0, rest = cell; axis < 3; rest = (rest / sides[axis++]) | 0) {
      cells[4 * cell + axis] = width * (rest % sides[axis]);
    }
    for (let probe = 0; probe < 8; probe++) {
      let voxel = 0;
      for (let axis = 2; axis >= 0; axis--) {
        const share =
          (cells[4 * cell + axis] + width * (0.25 + ((probe >> axis) & 1) / 2)) / counts[axis];
        voxel = shape[axis] * voxel + Math.min(shape[axis] - 1, Math.floor(share * shape[axis]));
      }
      work[cell] +=
        starts[voxel] < starts[voxel + 1]
          ? CUT_WORK
          : voxels[voxel] === skipped
            ? SKIPPED_WORK
            : KEPT_WORK;
    }
  }
  return { box: [0, 0, 0, counts[0], counts[1], counts[2]], cells, work };
}

/**
 * Uniform {@link cleave} in pieces; `maxTets` is the limit of each. Correcting the volumes of a label map needs those of
 * the whole, so unless `keepVolumes` is false, making the first piece takes as long as meshing everything, in little memory.
 */
export function planCleaving(indicators: Indicators, options: MaterialOptions = {}): PiecePlan {
  const { graded, maxTets = 1e8 }: CleaveOptions = options;
  if (graded) {
    throw new TetkitError(
      'bad-option',
      'a mesh in pieces cannot be graded, since that needs the whole',
    );
  }
  const size = sizeFor(indicators, options);
  const counts = cubesAlong(indicators, size).map((cubes) => Math.max(1, Math.round(cubes)));
  requireIds(IDS_PER_CUBE * (counts[0] + 1) * (counts[1] + 1) * (counts[2] + 1));
  const materials = new MaterialMesher(indicators, size, options);
  const map = mapWork(materials, counts);
  const tetsIn = (box: Box): number =>
    TETS_PER_CUBE * (box[3] - box[0]) * (box[4] - box[1]) * (box[5] - box[2]);
  const streamed = Math.ceil(tetsIn(map.box) / TETS_PER_PIECE);

  function draft(index: number, count: number): Draft & { holds: boolean } {
    const own = boxOfPiece(map, index, count);
    const region: Box = own ? growWithin(own, HALO, map.box) : [0, 0, 0, 1, 1, 1];
    if (tetsIn(region) > maxTets) {
      throw new TetkitError(
        'limit-exceeded',
        `piece ${index} may need more than the limit of ${maxTets.toLocaleString('en-US')} tets; use more than ${count} pieces, or a larger size`,
      );
    }
    const background = makeBackground(indicators, size, false, region);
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
      materials
        .volumesOf(draft(index, streamed))
        .forEach((volume, material) => (volumes[material] += volume));
    }
    return volumes;
  }

  let isCorrected = !materials.keepsVolumes;
  return {
    size,
    dihedral: [LEAST_ANGLE, 180 - LEAST_ANGLE],
    count: streamed,
    piece(index, count) {
      while (!isCorrected) isCorrected = materials.accepts(measureWhole());
      const made = draft(index, count);
      if (!made.holds) {
        options.onWarning?.({
          code: 'target-missed',
          message: `piece ${index} has dihedral angles under ${LEAST_ANGLE}°, since the image's box is too flat or skewed`,
        });
      }
      return materials.finish(made);
    },
  };
}
