import type { WarningOptions } from '@tetkit/core';

/** The types that an OpenFOAM patch can be given. */
export const PATCH_TYPES = [
  'patch',
  'wall',
  'symmetry',
  'symmetryPlane',
  'empty',
  'wedge',
] as const;

/** One of {@link PATCH_TYPES}. */
export type PatchType = (typeof PATCH_TYPES)[number];

/** Options of {@link writeMesh}. A format ignores those that it has no use for. */
export interface WriteOptions extends WarningOptions {
  /**
   * How numbers are stored. `base64` is binary within well-formed XML, and differs from `binary`
   * only for VTU and VTP. Default: `ascii` for MSH, OpenFOAM and an STL file that binary would lose
   * names or precision of, and otherwise `binary`. Binary XDMF is HDF5, which only {@link encodeFiles}
   * writes, so elsewhere XDMF is `ascii`.
   */
  encoding?: 'ascii' | 'binary' | 'base64';
  /**
   * Write the cells and numbers that the mesh has, and no more. By default a solver's format also gets
   * every outer face, and a positive number for each group that has none. OpenFOAM always does.
   */
  asIs?: boolean;
  /**
   * OpenFOAM only: the types of some patches, by name. The inner faces of a patch that is given a type
   * become a baffle instead of a face zone. Default: every patch is of the type `patch`.
   */
  patchTypes?: Readonly<Record<string, PatchType>>;
  /** Nastran only: added to the number of each patch, to keep its property apart from those of materials. Default: 0. */
  patchOffset?: number;
  /** MSH only: the version. Default: 4.1. */
  version?: 2.2 | 4.1;
  /** VTU and VTP only: compression of binary data. Default: `none`, which is fastest. */
  compression?: 'none' | 'zlib' | 'lz4';
  /** VTU and VTP only: the width of the byte counts. Default: 64. */
  headerBits?: 32 | 64;
  /** VTU and VTP only: the byte order. Default: `little`. */
  byteOrder?: 'little' | 'big';
  /** VTU only: the number of pieces in the file; points on their borders are repeated. Default: 1. */
  pieces?: number;
}
