import type { WarningOptions } from '@tetkit/core';

/** Options of {@link readMesh}. */
export interface ReadOptions extends WarningOptions {
  /**
   * The name of the cell array that holds the materials, or a surface's patches. It stays a cell field too. Throws `bad-option`
   * if there is none of whole numbers. Default: in a VTK file, `material`, or else a usual name such as `MaterialIDs` or `CellEntityIds`.
   */
  materialArray?: string;
  /**
   * The most bytes that compressed data and repeated instances may expand to, which stops a small
   * file from taking all memory. Default: 200 times the file's size, and at least 256 MiB.
   */
  maxExpandedBytes?: number;
  /**
   * Returns a file that the one being read refers to, by its name relative to that one's folder, or
   * undefined if there is none. TetGen meshes, .pvtu files and Abaqus `*INCLUDE` need it. The name may come
   * from the file's contents, so do not trust it.
   */
  readCompanion?: (name: string) => Uint8Array | undefined;
  /** Turn round the solid cells of any type of which most are stored inverted. Default: true. */
  reorient?: boolean;
}

/** Options of {@link writeMesh}. A format ignores those that it has no use for. */
export interface WriteOptions extends WarningOptions {
  /**
   * How numbers are stored. `base64` is binary within well-formed XML, and differs from `binary`
   * only for VTU. Default: `ascii` for MSH and for an STL file that binary would lose
   * names or precision of, and otherwise `binary`.
   */
  encoding?: 'ascii' | 'binary' | 'base64';
  /** MSH only: the version. Default: 4.1. */
  version?: 2.2 | 4.1;
  /** VTU only: compression of binary data. Default: `none`, which is fastest. */
  compression?: 'none' | 'zlib' | 'lz4';
  /** VTU only: the width of the byte counts. Default: 64. */
  headerBits?: 32 | 64;
  /** VTU only: the byte order. Default: `little`. */
  byteOrder?: 'little' | 'big';
  /** VTU only: the number of pieces in the file; points on their borders are repeated. Default: 1. */
  pieces?: number;
}
