import { TetkitError } from '@tetkit/core';
import type { ImageReadOptions } from '../../options.js';
import { warnOfSpacing } from '../slices.js';
import { affineOf } from '../voxels.js';
import { normalOf, type Frame } from './frames.js';

/** Directions and pixel sizes are rounded text, so those of two slices may differ by this share. */
const ROUNDING = 1e-3;
/** A slice may be this share of a step from its place in an even stack. One that is missing moves another by a third. */
const MAX_DRIFT = 0.05;
const AXIAL = [1, 0, 0, 0, 1, 0];

const dot = (a: number[], b: number[]): number => a[0] * b[0] + a[1] * b[1] + a[2] * b[2];
const minus = (a: number[], b: number[]): number[] => a.map((x, axis) => x - b[axis]);
const lengthOf = (a: number[]): number => Math.sqrt(dot(a, a));
const short = (value: number): number => Number(value.toPrecision(5));

function refuse(message: string): never {
  throw new TetkitError('unsupported', message);
}

function requireAlike(frames: Frame[], key: 'orientation' | 'pixelSpacing', what: string): void {
  const first = frames[0][key] ?? [];
  const tolerance = ROUNDING * Math.max(...first.map(Math.abs));
  const odd = frames.find(
    ({ [key]: own = [] }) =>
      own.length !== first.length || own.some((x, k) => Math.abs(x - first[k]) > tolerance),
  );
  if (odd) {
    refuse(
      `${odd.place} and ${frames[0].place} differ in ${what}, so they are not slices of one volume; leave one out`,
    );
  }
}

/** The step from each slice to the next. A tilted gantry makes it oblique, and the transform keeps that. */
function evenStep(frames: Frame[], positions: number[][], normal: number[]): number[] {
  const last = frames.length - 1;
  const step = minus(positions[last], positions[0]).map((x) => x / last);
  const moves = positions.slice(1).map((position, k) => minus(position, positions[k]));
  const same = moves.findIndex(
    (move) => dot(move, normal) <= MAX_DRIFT * ROUNDING * lengthOf(step),
  );
  if (same >= 0) {
    refuse(
      `${frames[same].place} and ${frames[same + 1].place} lie in the same plane, so the series has several volumes or a copy of a slice; keep one volume`,
    );
  }
  const isEven = positions.every((position, k) => {
    const drift = minus(position, positions[0]).map((x, axis) => x - k * step[axis]);
    return lengthOf(drift) <= MAX_DRIFT * lengthOf(step);
  });
  if (isEven) return step;
  const usual = moves.toSorted((a, b) => lengthOf(a) - lengthOf(b))[(last - 1) >> 1];
  const errors = moves.map((move) => lengthOf(minus(move, usual)));
  const worst = errors.indexOf(errors.reduce((a, b) => Math.max(a, b)));
  return refuse(
    `the slice spacing is uneven: ${short(lengthOf(moves[worst]))} from ${frames[worst].place} to ${frames[worst + 1].place}, but ${short(lengthOf(usual))} elsewhere; add the slices that are missing, or resample the series`,
  );
}

function inInstanceOrder(frames: Frame[]): Frame[] {
  const numberOf = ({ image }: Frame): number =>
    Number(image.attributes.text('InstanceNumber')) || 0;
  return frames.toSorted((a, b) => numberOf(a) - numberOf(b));
}

/** Sorts frames along their normal, and finds the transform to the patient's coordinates (PS3.3, C.7.6.2.1.1). */
export function stackFrames(
  unsorted: Frame[],
  options: ImageReadOptions,
): { frames: Frame[]; affine: number[] } {
  requireAlike(unsorted, 'orientation', 'orientation');
  requireAlike(unsorted, 'pixelSpacing', 'the size of their pixels');
  const [{ orientation = AXIAL, pixelSpacing, depth }] = unsorted;
  const normal = normalOf(orientation);
  const unplaced = unsorted.filter(({ position }) => !position);
  if (unplaced.length > 0 && unplaced.length < unsorted.length) {
    refuse(`${unplaced[0].place} has no position, unlike other slices; leave it out`);
  }
  const heightOf = ({ position = [0, 0, 0] }: Frame): number => dot(position, normal);
  const frames = inInstanceOrder(unsorted).sort((a, b) => heightOf(a) - heightOf(b));
  const positions = frames.map(({ position = [0, 0, 0] }) => position);
  const isPlaced = unplaced.length === 0 && frames.length > 1;
  const step = isPlaced ? evenStep(frames, positions, normal) : normal.map((x) => x * (depth || 1));
  const [betweenRows, betweenColumns] = pixelSpacing ?? [1, 1];
  // The thickness of slices is only a guess at their distance.
  if (!pixelSpacing || (!isPlaced && (frames.length > 1 || !depth))) {
    warnOfSpacing([betweenColumns, betweenRows, short(lengthOf(step))], options);
  }
  const alongRow = orientation.slice(0, 3).map((x) => x * betweenColumns);
  const alongColumn = orientation.slice(3).map((x) => x * betweenRows);
  return { frames, affine: affineOf([alongRow, alongColumn, step], positions[0]) };
}
