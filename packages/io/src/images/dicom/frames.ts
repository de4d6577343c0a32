import { TetkitError } from '@tetkit/core';
import { badFile } from '../../bytes/errors.js';
import type { Attribute, Attributes } from './data-set.js';

/** A file that has pixels. */
export interface DicomImage {
  name: string;
  attributes: Attributes;
  syntax: string;
}

/** One slice: a file, or one frame of a file that has several. */
export interface Frame {
  image: DicomImage;
  /** Which frame of the file it is. */
  index: number;
  /** What to call it in a message. */
  place: string;
  /** The centre of its first pixel. */
  position?: number[];
  /** The direction of its rows, then that of its columns. */
  orientation?: number[];
  /** The distance between its rows, then that between its columns. */
  pixelSpacing?: number[];
  /** The distance to the next slice, as the file has it. Positions are more to be trusted. */
  depth?: number;
  slope: number;
  intercept: number;
}

/** The direction in which slices of an orientation follow one another. */
export function normalOf([a, b, c, d, e, f]: number[]): number[] {
  return [b * f - c * e, c * d - a * f, a * e - b * d];
}

/** An enhanced file has an attribute in a group of the frame's own, or in one that all share (PS3.3, C.7.6.16). */
function frameAt(image: DicomImage, index: number, place: string): Frame {
  const { attributes } = image;
  const groups = [
    attributes.item('PerFrameFunctionalGroupsSequence', index),
    attributes.item('SharedFunctionalGroupsSequence'),
  ];
  const find = (sequence: Attribute, name: Attribute, length: number): number[] | undefined =>
    [...groups.map((group) => group?.item(sequence)), attributes]
      .map((holder) => holder?.numbers(name, length))
      .find(Boolean);
  const measure = (name: Attribute): number | undefined =>
    find('PixelMeasuresSequence', name, 1)?.[0];
  const rescale = (name: Attribute): number | undefined =>
    find('PixelValueTransformationSequence', name, 1)?.[0];
  return {
    image,
    index,
    place,
    position: find('PlanePositionSequence', 'ImagePositionPatient', 3),
    orientation: find('PlaneOrientationSequence', 'ImageOrientationPatient', 6),
    pixelSpacing: find('PixelMeasuresSequence', 'PixelSpacing', 2),
    depth: measure('SpacingBetweenSlices') || measure('SliceThickness'),
    slope: rescale('RescaleSlope') || rescale('DoseGridScaling') || 1,
    intercept: rescale('RescaleIntercept') ?? 0,
  };
}

/** Frames without groups of their own have only the first one's position. The rest follow at their offsets, or evenly. */
function spreadFrames(frames: Frame[], attributes: Attributes): void {
  const offsets = attributes.numbers('GridFrameOffsetVector', frames.length);
  for (const frame of frames) {
    const { position, orientation, index, depth = NaN } = frame;
    const offset = offsets ? offsets[index] - offsets[0] : index * depth;
    const normal = orientation && Number.isFinite(offset) ? normalOf(orientation) : undefined;
    frame.position = normal && position?.map((x, axis) => x + offset * normal[axis]);
  }
}

/** More than any scanner puts into a file. */
const MAX_FRAMES = 2 ** 16;

export function framesOf(image: DicomImage): Frame[] {
  const { name, attributes } = image;
  if (attributes.text('ImageType').includes('MOSAIC')) {
    throw new TetkitError(
      'unsupported',
      'it is a mosaic of slices; convert it to NIfTI, as dcm2niix does',
    );
  }
  const [count] = attributes.numbers('NumberOfFrames', 1) ?? [1];
  if (!(Number.isInteger(count) && count > 0 && count <= MAX_FRAMES)) {
    throw badFile(`its NumberOfFrames, ${count}, must be a whole number from 1 to ${MAX_FRAMES}`);
  }
  if (count > attributes.bytes('PixelData').length) {
    throw badFile(`it is too short for the ${count} frames that it declares; it may be truncated`);
  }
  if (count === 1) return [frameAt(image, 0, name)];
  const frames = Array.from({ length: count }, (_, n) =>
    frameAt(image, n, `frame ${n + 1} of ${name}`),
  );
  if (!attributes.item('PerFrameFunctionalGroupsSequence')) spreadFrames(frames, attributes);
  return frames;
}
