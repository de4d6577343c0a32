import { TetkitError } from '@tetkit/core';
import { badFile } from '../../bytes/errors.js';
import { notGrey } from '../voxels.js';
import { numbersOf, type Page } from './pages.js';

const CENTIMETRE = 3;

/** What ImageJ, OME or tifffile say of a stack, in the description of its first page. */
interface Description {
  slices?: number;
  channels?: number;
  times?: number;
  /** The size of a voxel along each axis, or NaN. */
  spacing?: number[];
}

/** ImageJ has lines of `name=value`, and gives pixels for each unit as the resolution. It leaves out a spacing of 1. */
function fromImageJ(text: string, page: Page): Description {
  const value = (name: string): string | undefined =>
    new RegExp(`^${name}=(.*)`, 'm').exec(text)?.[1];
  const number = (name: string): number => Number(value(name) ?? 1);
  const isCalibrated = !/^(pixels?)?$/.test(value('unit') ?? '') || value('spacing') !== undefined;
  const across = ['XResolution', 'YResolution'].map((name) => 1 / numbersOf(page, name)[0]);
  const hasDepth = value('spacing') !== undefined || number('images') > 1;
  return {
    // A plain stack is often marked as frames or channels, and only that one count is then above 1.
    slices: number('images'),
    channels:
      number('channels') < number('images') || value('mode') === 'composite'
        ? number('channels')
        : 1,
    times: number('frames') < number('images') ? number('frames') : 1,
    spacing: isCalibrated ? [...across, hasDepth ? Math.abs(number('spacing')) : NaN] : undefined,
  };
}

/** OME has XML, whose sizes may each have a unit of their own. */
function fromOme(text: string): Description {
  const value = (name: string): string | undefined =>
    new RegExp(`\\s${name}="([^"]*)"`).exec(text)?.[1];
  const units = new Set(['X', 'Y', 'Z'].map((axis) => value(`PhysicalSize${axis}Unit`)));
  const hasDepth = Number(value('SizeZ')) > 1;
  return {
    channels: hasDepth ? Number(value('SizeC')) : 1,
    times: hasDepth ? Number(value('SizeT')) : 1,
    spacing:
      units.size > 1
        ? undefined
        : ['X', 'Y', 'Z'].map((axis) => Number(value(`PhysicalSize${axis}`))),
  };
}

/** tifffile gives the shape of the array that it saved, with rows and columns last. */
function fromTifffile(shape: string): Description {
  const outer = shape
    .split(',')
    .map(Number)
    .filter((size) => size > 1)
    .slice(0, -2);
  return { times: outer.length > 1 ? outer[0] : 1 };
}

/** VTK and ITK give pixels for each centimetre, and mean millimetres. Pixels for each inch are only for printing. */
function fromResolution(page: Page): number[] | undefined {
  if (numbersOf(page, 'ResolutionUnit')[0] !== CENTIMETRE) return undefined;
  return ['XResolution', 'YResolution'].map((name) => 10 / numbersOf(page, name)[0]);
}

function describe(page: Page): Description {
  const text: unknown = page.tags.imageDescription;
  if (typeof text !== 'string') return {};
  if (text.startsWith('ImageJ=')) return fromImageJ(text, page);
  if (/<(\w+:)?OME\b/.test(text)) return fromOme(text);
  const shape = /^\{"shape": ?\[([\d, ]*)\]/.exec(text)?.[1];
  return shape ? fromTifffile(shape) : {};
}

/**
 * The size of a voxel along each axis as a file gives it, or NaN. Fails unless the pages are all the slices of one volume.
 */
export function describedSpacing(pages: Page[]): number[] {
  const {
    slices = 0,
    channels = 1,
    times = 1,
    spacing = fromResolution(pages[0]),
  } = describe(pages[0]);
  if (channels > 1) throw notGrey(`${channels} colours or other channels`);
  if (times > 1) {
    throw new TetkitError(
      'unsupported',
      `the image is 4D, with ${times} volumes; save one 3D volume of it`,
    );
  }
  if (slices > pages.length) {
    throw badFile(
      `it describes ${slices} slices, but has ${pages.length} pages; it may be truncated`,
    );
  }
  return [0, 1, 2].map((axis) =>
    spacing && spacing[axis] > 0 && spacing[axis] < Infinity ? spacing[axis] : NaN,
  );
}
