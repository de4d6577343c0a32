import { boxDiagonal, TetkitError, type Box, type TetMesh } from '@tetkit/core';
import {
  cbrt,
  requireWellFormed,
  seededRandom,
  sizeWithin,
  tooManyTets,
} from '@tetkit/core/internal';
import { toFunction, type FieldFunction } from '@tetkit/fields';
import { interpolate, locator } from '@tetkit/smoothing/internal';
import type { EnvelopeOptions } from '../options.js';

/** The target edge length, in the job's units. */
export interface Sizing {
  most: number;
  /** Absent if it is the same everywhere. */
  at?: FieldFunction;
}

/** Tets for each cubed target length of volume, and for each squared one of surface. */
const TETS_PER_VOLUME = 10;
const TETS_PER_AREA = 7;
const SAMPLES = 2000;

function fromBackground(mesh: TetMesh): FieldFunction {
  const field = requireWellFormed(mesh).pointData?.find(({ components }) => components === 1);
  if (!field || mesh.tets.length === 0) {
    throw new TetkitError(
      'bad-field',
      'a background mesh needs tets, and a point field of one component that holds the size',
    );
  }
  const sized = { ...mesh, pointData: [{ ...field, values: Float64Array.from(field.values) }] };
  const locate = locator(sized);
  const { values } = sized.pointData[0];
  const least = values.reduce((a, b) => Math.min(a, b));
  return (x, y, z) =>
    Math.max(least, interpolate(sized, locate(Float64Array.of(x, y, z)))[0].values[0]);
}

export function sizingOf({ sizing }: EnvelopeOptions, size: number, scale: number): Sizing {
  if (!sizing) return { most: size * scale };
  const given =
    typeof sizing !== 'function' && 'tets' in sizing ? fromBackground(sizing) : toFunction(sizing);
  return {
    most: size * scale,
    at(x, y, z) {
      const length = given(x / scale, y / scale, z / scale);
      if (length > 0) return scale * Math.min(size, length);
      throw new TetkitError(
        'bad-field',
        `the sizing is ${length} at (${[x, y, z].map((c) => Number((c / scale).toPrecision(6))).join(', ')}); it must be above 0 throughout the shape's box`,
      );
    },
  };
}

/** Throws `limit-exceeded`, with a size that would do, if there would be too many tets. */
export function checkSize(
  { most, at }: Sizing,
  { area, volume }: { area: number; volume: number },
  box: Box,
  maxTets: number,
  scale: number,
): void {
  const random = seededRandom(1);
  const within = (axis: number): number => box[axis] + random() * (box[axis + 3] - box[axis]);
  let density = 0;
  for (let n = 0; n < SAMPLES; n++) {
    const length = at ? at(within(0), within(1), within(2)) : most;
    density += 1 / (SAMPLES * length * length * length);
  }
  const countAt = (length: number): number =>
    (TETS_PER_VOLUME * volume) / (length * length * length) +
    (TETS_PER_AREA * area) / (length * length);
  const mean = Math.max(cbrt(1 / density), 1e-30);
  const diagonal = boxDiagonal(box);
  const enough = sizeWithin(maxTets, countAt, mean, diagonal);
  if (enough === mean) return;
  throw tooManyTets({
    maxTets,
    estimate: countAt(mean),
    enough: enough / scale,
    diagonal: diagonal / scale,
  });
}
