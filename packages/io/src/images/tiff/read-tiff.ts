import { TetkitError, type VoxelImage } from '@tetkit/core';
import { badFile, quote, withPlace } from '../../bytes/errors.js';
import { imageBudget } from '../../bytes/inflate.js';
import type { ImageReadOptions } from '../../options.js';
import { totalBytes, warnOfSpacing, type ImageFile } from '../slices.js';
import { affineOf, asVoxels, stepAlong, widthOf } from '../voxels.js';
import { describedSpacing } from './description.js';
import { readPages, type Page } from './pages.js';
import { decodePage, formatOfPage, type PageFormat } from './pixels.js';

/** A page, and what to call it in a message. */
interface Slice {
  page: Page;
  place: string;
}

async function slicesOf(files: ImageFile[]): Promise<Slice[]> {
  if (files.length === 1) {
    return (await readPages(files[0].bytes)).map((page, n) => ({ page, place: `page ${n + 1}` }));
  }
  const slices: Slice[] = [];
  for (const { name, bytes } of files) {
    const pages = await readPages(bytes).catch((thrown: unknown) => {
      throw withPlace(name, thrown);
    });
    if (pages.length > 1) {
      throw new TetkitError(
        'unsupported',
        `${name} has ${pages.length} pages, so it is a stack of its own, and no slice; read it alone`,
      );
    }
    slices.push({ page: pages[0], place: name });
  }
  return slices;
}

/** Slices have no positions, so only their names can show that one is missing or does not belong. */
function warnOfGaps(files: ImageFile[], options: ImageReadOptions): void {
  const numbersIn = (name: string): number[] => (name.match(/\d+/g) ?? []).map(Number);
  /** What changes from the name before to that of file `n`. */
  const stepTo = (n: number): string => {
    const [before, own] = [files[n - 1].name, files[n].name];
    const isAlike = before.replace(/\d+/g, '0') === own.replace(/\d+/g, '0');
    const earlier = numbersIn(before);
    return isAlike
      ? numbersIn(own)
          .map((number, k) => number - earlier[k])
          .join()
      : 'text';
  };
  const odd = files.findIndex((_, n) => n > 1 && stepTo(n) !== stepTo(1));
  if (odd < 0) return;
  const names = files.slice(odd - 2, odd + 1).map(({ name }) => quote(name.replace(/.*[\\/]/, '')));
  options.onWarning?.({
    code: 'uneven-slices',
    message: `the files are not numbered evenly at ${names.join(', ')}, but were stacked evenly; a slice may be missing, or may not belong`,
  });
}

const describeFormat = ({ width, height, type }: PageFormat): string =>
  `${width}×${height} pixels of ${8 * widthOf(type)} bits${{ i: ', signed', f: ', floating' }[type[0]] ?? ''}`;

/**
 * Stacks the pages of one file, or files of one page each. As in ImageJ and ITK, i runs to the right, j down and k through
 * the pages. Values are the stored ones, so a palette's are its indices.
 */
export async function readTiff(files: ImageFile[], options: ImageReadOptions): Promise<VoxelImage> {
  const slices = await slicesOf(files);
  const pages = slices.map(({ page }) => page);
  const format = formatOfPage(pages[0]);
  const described = describedSpacing(pages);
  const { width, height, type } = format;
  const sliceBytes = width * height * widthOf(type);
  imageBudget(totalBytes(files), options)(sliceBytes * slices.length);
  const bytes = new Uint8Array(sliceBytes * slices.length);
  // Tiles may reach beyond their page, so they are counted too.
  const spend = imageBudget(totalBytes(files), options);
  slices.forEach(({ page, place }, k) => {
    try {
      const own = describeFormat(formatOfPage(page));
      if (own !== describeFormat(format)) {
        throw badFile(`it has ${own}, but ${slices[0].place} has ${describeFormat(format)}`);
      }
      decodePage(page, format, bytes.subarray(k * sliceBytes, (k + 1) * sliceBytes), spend);
    } catch (thrown) {
      throw withPlace(place, thrown);
    }
  });
  warnOfGaps(files, options);
  const spacing = described.map((length) => length || described[0] || 1);
  if (described.some(Number.isNaN)) warnOfSpacing(spacing, options);
  return {
    values: asVoxels(bytes, type, true),
    shape: [width, height, slices.length],
    affine: affineOf(
      spacing.map((length, axis) => stepAlong(axis, length)),
      [],
    ),
  };
}
