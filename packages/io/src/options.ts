import type { WarningOptions } from '@tetkit/core';

/** Options of {@link readMesh}. */
export interface ReadOptions extends WarningOptions {
  /**
   * The most bytes that compressed data may expand to, which stops a small file from taking all
   * memory. Default: 200 times the file's size, and at least 256 MiB.
   */
  maxExpandedBytes?: number;
  /** Turn round the solid cells of any type of which most are stored inverted. Default: true. */
  reorient?: boolean;
}

/** Options of {@link writeMesh}. A format ignores those that it has no use for. */
export interface WriteOptions extends WarningOptions {
  /**
   * How numbers are stored. `base64` is binary within well-formed XML, and differs from `binary`
   * only for VTU. Default: `ascii` for MSH, and `binary` for the other formats that have both.
   */
  encoding?: 'ascii' | 'binary' | 'base64';
  /** VTU only: compression of binary data. Default: `none`, which is fastest. */
  compression?: 'none' | 'zlib' | 'lz4';
  /** VTU only: the width of the byte counts. Default: 64. */
  headerBits?: 32 | 64;
  /** VTU only: the byte order. Default: `little`. */
  byteOrder?: 'little' | 'big';
  /** VTU only: the number of pieces in the file; points on their borders are repeated. Default: 1. */
  pieces?: number;
}
