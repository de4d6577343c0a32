import type { NumericArray } from '@tetkit/core';

/** How binary formats store one number. The names are those of VTU. */
export const SCALAR_BYTES = {
  Int8: 1,
  UInt8: 1,
  Int16: 2,
  UInt16: 2,
  Int32: 4,
  UInt32: 4,
  Int64: 8,
  UInt64: 8,
  Float32: 4,
  Float64: 8,
} as const;

export type Scalar = keyof typeof SCALAR_BYTES;

/** 64-bit integers are held as doubles, which are exact up to 2^53. */
const ARRAYS = {
  Int8: Int8Array,
  UInt8: Uint8Array,
  Int16: Int16Array,
  UInt16: Uint16Array,
  Int32: Int32Array,
  UInt32: Uint32Array,
  Float32: Float32Array,
  Float64: Float64Array,
  Int64: Float64Array,
  UInt64: Float64Array,
};

export function arrayFor(type: Scalar, length: number): NumericArray {
  return new ARRAYS[type](length);
}

export function scalarOf(values: NumericArray): Scalar {
  return (
    (Object.keys(ARRAYS) as Scalar[]).find((type) => values instanceof ARRAYS[type]) ?? 'Float64'
  );
}

/** A copy with the bytes of each number reversed. */
export function swapBytes(bytes: Uint8Array, width: number): Uint8Array<ArrayBuffer> {
  const swapped = new Uint8Array(bytes.length);
  for (let at = 0; at < bytes.length; at += width) {
    for (let k = 0; k < width; k++) swapped[at + k] = bytes[at + width - 1 - k];
  }
  return swapped;
}

export function bytesOf(values: NumericArray): Uint8Array {
  return new Uint8Array(values.buffer, values.byteOffset, values.byteLength);
}

/** Values that were stored in 64 bits as 32-bit integers if they all fit, and any others as they are. */
export function narrowed(values: NumericArray, type: Scalar): NumericArray {
  if (type !== 'Int64' && type !== 'UInt64') return values;
  return asInt32(values) ?? values;
}

/** The values as 32-bit integers, if they all are. */
export function asInt32(values: NumericArray): Int32Array | undefined {
  if (values instanceof Int32Array) return values;
  const narrow = new Int32Array(values);
  for (let i = 0; i < values.length; i++) if (narrow[i] !== values[i]) return undefined;
  return narrow;
}

/** The first `count` bits of some bytes, highest bit first, as a byte each. */
export function unpackBits(bytes: Uint8Array, count: number): Uint8Array {
  return new Uint8Array(count).map((_, n) => (bytes[n >>> 3] >> (7 - (n & 7))) & 1);
}
