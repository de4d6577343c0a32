import { TetkitError, type NumericArray, type VoxelImage, type Warning } from '@tetkit/core';
import { badFile, quote, withPlace } from '../../bytes/errors.js';
import { imageBudget, type Spend } from '../../bytes/inflate.js';
import { warnDropped } from '../../losses.js';
import type { ImageReadOptions } from '../../options.js';
import { totalBytes, type ImageFile } from '../slices.js';
import { widthOf } from '../voxels.js';
import { parseFile, type DicomParser } from './data-set.js';
import { framesOf, type DicomImage, type Frame } from './frames.js';
import { checkPixels, decodeFrame, formatOfImage, type PixelFormat } from './pixels.js';
import { stackFrames } from './stack-frames.js';

/** Does some work on a file or a frame; an error names it. */
type At = <T>(place: string, work: () => T) => T;

async function loadParser(): Promise<DicomParser> {
  // It is a CommonJS module, whose exports Node and some bundlers give only as the default.
  const loaded: DicomParser & { default?: DicomParser } = await import('dicom-parser');
  return loaded.default ?? loaded;
}

function describeSeries([{ attributes }, ...rest]: DicomImage[], byNumber: boolean): string {
  const key = attributes
    .text(byNumber ? 'SeriesNumber' : 'SeriesInstanceUID')
    .replace(/[^\d.-]/g, '?');
  return `${key} (${quote(attributes.text('SeriesDescription'))}, ${rest.length + 1} files)`;
}

/** The images of the only series, or of the one that was asked for. */
function chooseSeries(images: DicomImage[], wanted: string | undefined): DicomImage[] {
  const byUid = new Map<string, DicomImage[]>();
  for (const image of images) {
    const uid = image.attributes.text('SeriesInstanceUID');
    if (!byUid.get(uid)?.push(image)) byUid.set(uid, [image]);
  }
  const all = [...byUid.values()];
  const numberOf = ([{ attributes }]: DicomImage[]): number =>
    parseInt(attributes.text('SeriesNumber'));
  const chosen = all.filter(
    (series) =>
      wanted === undefined || series === byUid.get(wanted) || numberOf(series) === Number(wanted),
  );
  if (chosen.length === 1) return chosen[0];
  const numbers = new Set(all.map(numberOf));
  const byNumber = numbers.size === all.length && !numbers.has(NaN);
  const listed = all.map((series) => describeSeries(series, byNumber)).join(', ');
  throw new TetkitError(
    'bad-option',
    `the files hold the DICOM series ${listed}; choose one of them with --series`,
  );
}

/** The smallest kind of array that holds the rescaled values, so that a CT scan stays at two bytes a voxel. */
function arrayForValues(slices: NumericArray[], frames: Frame[], spend: Spend): NumericArray {
  let low = 0;
  let high = 0;
  frames.forEach(({ slope, intercept }, k) => {
    for (const stored of slices[k]) {
      low = Math.min(low, slope * stored + intercept);
      high = Math.max(high, slope * stored + intercept);
    }
  });
  const isWhole = frames.every(
    ({ slope, intercept }) => Number.isInteger(slope) && Number.isInteger(intercept),
  );
  const fits = (least: number, most: number): boolean => isWhole && low >= least && high <= most;
  let kind: { new (length: number): NumericArray; BYTES_PER_ELEMENT: number } = Float64Array;
  if (fits(0, 255)) kind = Uint8Array;
  else if (fits(-(2 ** 15), 2 ** 15 - 1)) kind = Int16Array;
  else if (fits(0, 2 ** 16 - 1)) kind = Uint16Array;
  else if (fits(-(2 ** 31), 2 ** 31 - 1)) kind = Int32Array;
  else if (!isWhole && slices[0].BYTES_PER_ELEMENT <= 2) kind = Float32Array;
  const count = slices.length * slices[0].length;
  spend(count * kind.BYTES_PER_ELEMENT);
  return new kind(count);
}

/** The values of all frames, each with its own slope and intercept applied. */
function rescaled(slices: NumericArray[], frames: Frame[], spend: Spend): NumericArray {
  const values = arrayForValues(slices, frames, spend);
  frames.forEach(({ slope, intercept }, k) => {
    const stored = slices[k];
    const start = k * stored.length;
    for (let n = 0; n < stored.length; n++) values[start + n] = slope * stored[n] + intercept;
  });
  return values;
}

function formatsOf(images: DicomImage[], at: At): Map<DicomImage, PixelFormat> {
  const formats = images.map((image) => at(image.name, () => formatOfImage(image)));
  const sizes = formats.map(({ columns, rows }) => `${columns}×${rows}`);
  const odd = sizes.findIndex((size) => size !== sizes[0]);
  if (odd >= 0) {
    throw badFile(
      `${images[odd].name} has ${sizes[odd]} pixels, but ${images[0].name} has ${sizes[0]}; leave one out`,
    );
  }
  return new Map(images.map((image, n) => [image, formats[n]]));
}

/** Stacks the slices of a series by their positions, in the patient's coordinates: millimetres to the left, back and head. */
export async function readDicom(
  files: ImageFile[],
  options: ImageReadOptions,
): Promise<VoxelImage> {
  const parser = await loadParser();
  const newBudget = (): Spend => imageBudget(totalBytes(files), options);
  const at: At = (place, work) => {
    try {
      return work();
    } catch (thrown) {
      throw files.length > 1 ? withPlace(place, thrown) : thrown;
    }
  };
  const inflated = newBudget();
  const all = files.map(({ name, bytes }) => ({
    name,
    ...at(name, () => parseFile(parser, bytes, inflated)),
  }));
  const hasPixels = ({ attributes }: DicomImage): boolean =>
    Boolean(attributes.element('PixelData'));
  if (!all.some(hasPixels)) {
    throw badFile('there is no DICOM image with whole numbers for pixels; a file may be truncated');
  }
  const images = chooseSeries(all.filter(hasPixels), options.series);

  // Reports and plans have series of their own, so these are slices that were cut short.
  const uid = images[0].attributes.text('SeriesInstanceUID');
  const bare = all.filter(
    (file) => !hasPixels(file) && ['', uid].includes(file.attributes.text('SeriesInstanceUID')),
  );
  if (bare.length > 0) {
    warnDropped(
      options,
      'the files',
      bare.map(({ name }) => name),
      'they have no pixels, and may be truncated',
    );
  }

  const formats = formatsOf(images, at);
  const formatOf = ({ image }: Frame): PixelFormat => formats.get(image) as PixelFormat;
  const { frames, affine } = stackFrames(
    images.flatMap((image) => at(image.name, () => framesOf(image))),
    options,
  );
  const { columns, rows } = formatOf(frames[0]);
  newBudget()(
    frames.reduce((sum, frame) => sum + columns * rows * widthOf(formatOf(frame).type), 0),
  );
  // The files of a series are padded alike, so one warning tells of all.
  const padded: Warning[] = [];
  const onWarning = (warning: Warning): unknown => padded.push(warning);
  for (const [image, format] of formats) {
    at(image.name, () => checkPixels(image, format, { onWarning }));
  }
  if (padded.length > 0) options.onWarning?.(padded[0]);
  const slices = frames.map((frame) => at(frame.place, () => decodeFrame(frame, formatOf(frame))));
  return {
    values: rescaled(slices, frames, newBudget()),
    shape: [columns, rows, frames.length],
    affine,
  };
}
