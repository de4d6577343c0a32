import { TetkitError } from '@tetkit/core';

/** The formats that can be read, by their usual extension. */
export const READ_FORMATS = ['stl', 'obj', 'ply', 'off', 'vtu'] as const;

/** The formats that can be written. */
export const WRITE_FORMATS = ['vtu', 'msh'] as const;

/** A format that can be read. */
export type ReadFormat = (typeof READ_FORMATS)[number];

/** A format that can be written. */
export type WriteFormat = (typeof WRITE_FORMATS)[number];

function formatOf<T extends string>(name: string, formats: readonly T[], verb: string): T {
  const extension = name.slice(name.lastIndexOf('.') + 1).toLowerCase();
  const format = formats.find((candidate) => candidate === extension);
  if (format) return format;
  throw new TetkitError(
    'unsupported',
    `cannot ${verb} "${name}": the extension must be one of ${formats.join(', ')}`,
  );
}

/** The format in which a file name or an extension would be read. Throws `unsupported` if there is none. */
export function readFormatOf(name: string): ReadFormat {
  return formatOf(name, READ_FORMATS, 'read');
}

/** The format in which a file name or an extension would be written. Throws `unsupported` if there is none. */
export function writeFormatOf(name: string): WriteFormat {
  return formatOf(name, WRITE_FORMATS, 'write');
}
