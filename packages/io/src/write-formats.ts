import { formatOf, withExtension } from './formats.js';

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

/** A format that can be written. */
export type WriteFormat = (typeof WRITE_FORMATS)[number];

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
