import { CAD_FORMATS, isCadFile } from '@tetkit/cad';
import { TetkitError, type TaskOptions } from '@tetkit/core';
import { isImageFile, isSliceFile, READ_FORMATS, readImageAsync } from '@tetkit/io';
import type { Length } from '@tetkit/mesher';
import type { NamedBytes } from '../jobs/protocol.js';
import { openScans, openSlices } from './open-scans.js';
import { openShapes } from './open-shapes.js';
import { Reader, type Source } from './source.js';

function isShapeFile({ name }: NamedBytes): boolean {
  return isCadFile(name) || READ_FORMATS.some((end) => name.toLowerCase().endsWith(`.${end}`));
}

function unknownFormat({ name }: NamedBytes): TetkitError {
  const known = [...CAD_FORMATS, ...READ_FORMATS].join(', ');
  return new TetkitError(
    'unsupported',
    `${name}: its format is not known. Drop a scan (NIfTI, NRRD, MetaImage, TIFF or DICOM), or a file that ends in one of ${known}`,
  );
}

/** DICOM files are slices of one image, and so are TIFF files if the first has only one page. */
async function areSlices(files: NamedBytes[]): Promise<boolean> {
  if (files.length < 2) return false;
  if (!/\.tiff?$/i.test(files[0].name)) return true;
  return (await new Reader(files, {}).read(readImageAsync, files[0])).shape[2] === 1;
}

/** Reads some files as one input. Those of no known format are there for the others to name, or are passed over. */
export async function openFiles(
  files: NamedBytes[],
  epsilon: Length | undefined,
  task: TaskOptions,
): Promise<Source> {
  const reader = new Reader(files, task);
  const shapes = files.filter(isShapeFile);
  const scans = files.filter(({ name }) => isImageFile(name));
  const slices = files.filter(({ name }) => isSliceFile(name));
  const isStack = shapes.length === 0 && scans.every((scan) => slices.includes(scan));
  let source: Source;
  if (isStack && (await areSlices(slices))) source = await openSlices(slices, task);
  else if (scans.length > 0) source = await openScans(scans, reader);
  else if (shapes.length > 0) source = await openShapes(shapes, reader, epsilon);
  else throw unknownFormat(files[0]);

  const used = new Set([...source.paths, ...[...reader.companions].map(({ name }) => name)]);
  const unused = files.filter(({ name }) => !used.has(name));
  if (unused.length > 0) {
    task.onWarning?.({
      code: 'files-unused',
      message: `of the ${files.length} files, ${unused.length} did not belong with ${source.paths[0]} and went unread, such as ${unused[0].name}; drop those by themselves`,
    });
  }
  return source;
}
