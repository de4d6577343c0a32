import { boxDiagonal, TetkitError, type Box, type Surface, type TetMesh } from '@tetkit/core';
import {
  cbrt,
  crossOf,
  dot3,
  requireWellFormed,
  seededRandom,
  sizeWithin,
  tooManyTets,
} from '@tetkit/core/internal';
import { toFunction, type FieldFunction } from '@tetkit/fields';
import { interpolateFields, TetLocator } from '@tetkit/editing';
import type { EnvelopeOptions } from '../options.js';

/** The target edge length, in the job's units. */
export interface Sizing {
  /** The largest that it is anywhere. */
  most: number;
  /** Its value at a point. Absent if it is the same everywhere. */
  at?: FieldFunction;
}

/** A rough count of tets for each cubed target length of volume. Regular tets of just that length would give 8.5. */
const TETS_PER_VOLUME = 10;
/** A rough count of further tets for each squared target length of surface. It decides for thin shapes, which have little volume. */
const TETS_PER_AREA = 7;
/** The sizing is averaged over this many points. More would catch smaller regions of fine size, but delay the start. */
const SAMPLES = 2000;
/** A floor for the mean length, so that its cube is not rounded to 0. */
const LEAST_LENGTH = 1e-30;

/** The first point field of one component in a mesh, as a function. */
function fromBackground(mesh: TetMesh): FieldFunction {
  const field = requireWellFormed(mesh).pointData?.find(({ components }) => components === 1);
  if (!field || mesh.tets.length === 0) {
    throw new TetkitError(
      'bad-field',
      'a background mesh needs tets, and a point field of one component that holds the size',
    );
  }
  const values = Float64Array.from(field.values);
  const sized = { ...mesh, pointData: [{ ...field, values }] };
  const locator = new TetLocator(sized);
  const least = values.reduce((a, b) => Math.min(a, b));
  return (x, y, z) => {
    const [size] = interpolateFields(sized, locator.locate(Float64Array.of(x, y, z)));
    return Math.max(least, size.values[0]);
  };
}

/** The sizing that the options ask for, up to `size`, which is in model units. */
export function sizingOf({ sizing }: EnvelopeOptions, size: number, scale: number): Sizing {
  if (!sizing) return { most: size * scale };
  const isMesh = typeof sizing !== 'function' && 'tets' in sizing;
  const given = isMesh ? fromBackground(sizing) : toFunction(sizing);
  return {
    most: size * scale,
    at(x, y, z) {
      const length = given(x / scale, y / scale, z / scale);
      if (length > 0) return scale * Math.min(size, length);
      throw badSizing(length, [x / scale, y / scale, z / scale]);
    },
  };
}

function badSizing(length: number, point: number[]): TetkitError {
  const place = point.map((x) => Number(x.toPrecision(6))).join(', ');
  return new TetkitError(
    'bad-field',
    `the sizing is ${length} at (${place}); it must be above 0 throughout the shape's box`,
  );
}

function areaAndVolume({ points, triangles }: Surface): { area: number; volume: number } {
  const normal = new Float64Array(3);
  const fromFirstPoint = new Float64Array(3);
  let area = 0;
  let volume = 0;
  for (let at = 0; at < triangles.length; at += 3) {
    area += crossOf(points, triangles[at], triangles[at + 1], triangles[at + 2], normal) / 2;
    for (let k = 0; k < 3; k++) fromFirstPoint[k] = points[3 * triangles[at] + k] - points[k];
    volume += dot3(normal, 0, fromFirstPoint, 0) / 6;
  }
  return { area, volume: Math.abs(volume) };
}

/** The one length that would fill a box with as many tets as the sizing does. */
function meanLength({ most, at }: Sizing, box: Box): number {
  const random = seededRandom(1);
  const along = (axis: number): number => box[axis] + random() * (box[axis + 3] - box[axis]);
  let density = 0;
  for (let n = 0; n < SAMPLES; n++) {
    const length = at ? at(along(0), along(1), along(2)) : most;
    density += 1 / (SAMPLES * length * length * length);
  }
  return Math.max(cbrt(1 / density), LEAST_LENGTH);
}

/** Throws `limit-exceeded`, with a size that would do, if a closed soup would get too many tets. */
export function checkSize(
  sizing: Sizing,
  soup: Surface,
  box: Box,
  maxTets: number,
  scale: number,
): void {
  const { area, volume } = areaAndVolume(soup);
  const tetsAt = (length: number): number =>
    (TETS_PER_VOLUME * volume) / (length * length * length) +
    (TETS_PER_AREA * area) / (length * length);
  const mean = meanLength(sizing, box);
  const diagonal = boxDiagonal(box);
  const enough = sizeWithin(maxTets, tetsAt, mean, diagonal);
  if (enough === mean) return;
  throw tooManyTets({
    maxTets,
    estimate: tetsAt(mean),
    enough: enough / scale,
    diagonal: diagonal / scale,
  });
}
