import type { Scalar } from '../bytes/scalars.js';

/** The name of each type in a legacy VTK file. */
export const LEGACY_TYPES: Record<Scalar, string> = {
  Int8: 'char',
  UInt8: 'unsigned_char',
  Int16: 'short',
  UInt16: 'unsigned_short',
  Int32: 'int',
  UInt32: 'unsigned_int',
  Int64: 'vtktypeint64',
  UInt64: 'vtktypeuint64',
  Float32: 'float',
  Float64: 'double',
};
