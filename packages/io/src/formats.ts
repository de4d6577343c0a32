import { TetkitError } from '@tetkit/core';

/** The formats that can be read, by their usual extension. */
export const READ_FORMATS = [
  'vtu',
  'pvtu',
  'vtk',
  'msh',
  'mesh',
  'meshb',
  'node',
  'ele',
  'face',
  'inp',
  'su2',
  'stl',
  'obj',
  'ply',
  'off',
  'glb',
  '3mf',
  'xyz',
  'csv',
] as const;

/** The formats that hold only triangles; of a solid mesh they get the outer faces. */
export const SURFACE_FORMATS = ['stl', 'obj', 'ply', 'glb'] as const;

/** The formats that can be written. */
export const WRITE_FORMATS = [
  'vtu',
  'vtk',
  'msh',
  'mesh',
  'meshb',
  'node',
  'ele',
  'face',
  'inp',
  'su2',
  ...SURFACE_FORMATS,
] as const;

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

/** The names of all the files that make up a mesh written as `name`: three for TetGen, and otherwise one. */
export function filesOf(name: string): string[] {
  const parts = ['node', 'ele', 'face'];
  return parts.includes(writeFormatOf(name))
    ? parts.map((part) => withExtension(name, part))
    : [name];
}

/** The name with another extension, in upper case if its own is. */
export function withExtension(name: string, extension: string): string {
  const stem = name.slice(0, name.lastIndexOf('.') + 1);
  const own = name.slice(stem.length);
  return stem + (own === own.toUpperCase() ? extension.toUpperCase() : extension);
}
