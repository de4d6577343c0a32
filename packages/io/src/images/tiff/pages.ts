import { TetkitError } from '@tetkit/core';
import { messageOf } from '@tetkit/core/internal';
import type { TiffIfd } from 'tiff';
import { ByteReader } from '../../bytes/byte-reader.js';
import { badFile } from '../../bytes/errors.js';
import { BIG_TIFF, isTiff } from '../slices.js';

const ENTRY_BYTES = 12;
/** The bytes of a value of each type of field, from type 1 on. */
const TYPE_BYTES = [1, 1, 2, 4, 8, 1, 1, 2, 4, 8, 4, 8];
/** The tags of the Exif and GPS directories, which the library follows. */
const NESTED_TAGS = [0x8769, 0x8825];
/** Pages may share their values, such as a palette, but not without end. */
const MAX_REREADS = 16;

/** The tags of one image of a file, with the file. */
export interface Page {
  tags: TiffIfd;
  bytes: Uint8Array;
  littleEndian: boolean;
}

/** The library believes every count and offset, so a loop of directories, or a count beyond the file, is refused first. */
function checkDirectories(reader: ByteReader): void {
  const size = reader.bytes.length;
  const pending = [{ start: reader.read('UInt32'), isPage: true }];
  const seen = new Set<number>();
  let cost = 0;
  for (const { start, isPage } of pending) {
    reader.at = start;
    if (seen.has(start)) reader.fail('the directories of its pages form a loop');
    seen.add(start);
    for (let left = reader.require(reader.read('UInt16'), ENTRY_BYTES, 'tags'); left > 0; left--) {
      const tag = reader.read('UInt16');
      const type = reader.read('UInt16');
      const length = reader.read('UInt32') * (TYPE_BYTES[type - 1] ?? 0);
      const value = reader.read('UInt32');
      cost += ENTRY_BYTES + length;
      if ((length > 4 && value + length > size) || cost > MAX_REREADS * size) {
        reader.fail(`the file is too short for the values of tag ${tag}; it may be truncated`);
      }
      if (!NESTED_TAGS.includes(tag) || type > TYPE_BYTES.length) continue;
      if (!isPage || type !== 4 || length !== 4) {
        reader.fail(`tag ${tag} is no offset of a directory`);
      }
      pending.push({ start: value, isPage: false });
    }
    const next = reader.read('UInt32');
    if (isPage && next !== 0) pending.push({ start: next, isPage });
  }
}

/** The pages of a file, without their pixels, and without thumbnails. */
export async function readPages(bytes: Uint8Array): Promise<Page[]> {
  if (!isTiff(bytes)) throw badFile('it does not begin as a TIFF file does');
  const littleEndian = bytes[0] === 0x49;
  const reader = new ByteReader(bytes, littleEndian, 2);
  if (reader.read('UInt16') === BIG_TIFF) {
    throw new TetkitError(
      'unsupported',
      'it is a BigTIFF file; save it as ordinary TIFF, or as NRRD',
    );
  }
  checkDirectories(reader);
  const { decode } = await import('tiff');
  let all: TiffIfd[];
  try {
    all = decode(bytes, { ignoreImageData: true });
  } catch (thrown) {
    throw badFile(`its tags are damaged: ${messageOf(thrown)}`);
  }
  const pages = all.filter(({ newSubfileType }) => !(newSubfileType & 1));
  if (pages.length === 0) throw badFile('it has no image');
  return pages.map((tags) => ({ tags, bytes, littleEndian }));
}

/** The numbers of a tag, which are none if the page lacks it. */
export function numbersOf({ tags }: Page, name: string): ArrayLike<number> {
  const value: unknown = tags.get(name);
  if (typeof value === 'number') return [value];
  return ArrayBuffer.isView(value) ? (value as Uint32Array) : [];
}

/** A tag that counts something. */
export function countOf(page: Page, name: string, fallback?: number): number {
  const value = numbersOf(page, name)[0] ?? fallback;
  if (Number.isInteger(value) && value > 0) return value;
  throw badFile(`the tag ${name} of a page is missing, or is no whole number from 1`);
}
