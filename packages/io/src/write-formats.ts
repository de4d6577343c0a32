import { formatOf, withExtension } from './formats.js';
import type { WriteOptions } from './write-options.js';

/** The formats that hold no solid cells; of a solid mesh they get the outer faces. */
export const SURFACE_FORMATS = ['stl', 'obj', 'ply', 'glb', 'vtp'] as const;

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
  'foam',
  'xdmf',
  'bdf',
  'exo',
  ...SURFACE_FORMATS,
] as const;

/** A format that can be written. */
export type WriteFormat = (typeof WRITE_FORMATS)[number];

/** The extensions of the three files of a TetGen mesh. */
export const TETGEN_PARTS = ['node', 'ele', 'face'] as const;

/** Where an OpenFOAM case keeps its mesh. */
export const FOAM_FOLDER = 'constant/polyMesh/';
/** The files there. */
export const FOAM_PARTS = [
  'points',
  'faces',
  'owner',
  'neighbour',
  'boundary',
  'cellZones',
  'faceZones',
  'pointZones',
] as const;

/** One of {@link FOAM_PARTS}. */
export type FoamPart = (typeof FOAM_PARTS)[number];

/** Which file of an OpenFOAM mesh a name stands for, if any. */
export function foamPartOf(name: string): FoamPart | undefined {
  return FOAM_PARTS.find((part) => name.endsWith(FOAM_FOLDER + part));
}

/** A name up to and with its last separator. */
export function folderOf(name: string): string {
  return name.slice(0, Math.max(name.lastIndexOf('/'), name.lastIndexOf('\\')) + 1);
}

/** The HDF5 file of an XDMF file, as DOLFINx expects it to be called. */
export function hdf5NameOf(name: string): string {
  return `${name.includes('.') ? name.slice(0, name.lastIndexOf('.')) : 'mesh'}.h5`;
}

/**
 * The format in which a file name or an extension would be written. Throws `unsupported` if there is none.
 *
 * @example
 * ```ts
 * import { writeFormatOf } from '@tetkit/io';
 *
 * console.log(writeFormatOf('part.inp')); // inp
 * ```
 */
export function writeFormatOf(name: string): WriteFormat {
  return formatOf(name, WRITE_FORMATS, 'write');
}

/**
 * The names of all the files that make up a mesh written as `name`: three for TetGen, those of
 * `constant/polyMesh` too for OpenFOAM, an HDF5 file too for XDMF with a binary `encoding`, and otherwise one.
 *
 * @example
 * ```ts
 * import { filesOf } from '@tetkit/io';
 *
 * console.log(filesOf('part.node')); // [ 'part.node', 'part.ele', 'part.face' ]
 * ```
 */
export function filesOf(
  name: string,
  { encoding = 'ascii' }: Pick<WriteOptions, 'encoding'> = {},
): string[] {
  const format = writeFormatOf(name);
  if (format === 'foam') {
    return [name, ...FOAM_PARTS.map((part) => folderOf(name) + FOAM_FOLDER + part)];
  }
  if (format === 'xdmf' && encoding !== 'ascii') return [name, hdf5NameOf(name)];
  const isTetgen = TETGEN_PARTS.some((part) => part === format);
  return isTetgen ? TETGEN_PARTS.map((part) => withExtension(name, part)) : [name];
}
