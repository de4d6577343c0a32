import type { WarningOptions } from '@tetkit/core';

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
