import type { NumericArray } from '@tetkit/core';
import { badFile } from './errors.js';
import { arrayFor, bytesOf, SCALAR_BYTES, swapBytes, type Scalar } from './scalars.js';

/** Reads binary numbers, and fails by name where the bytes run out. */
export class ByteReader {
  readonly bytes: Uint8Array;
  at: number;
  private readonly littleEndian: boolean;
  private readonly view: DataView;

  constructor(bytes: Uint8Array, littleEndian: boolean, at = 0) {
    this.bytes = bytes;
    this.view = new DataView(bytes.buffer, bytes.byteOffset, bytes.length);
    this.littleEndian = littleEndian;
    this.at = at;
  }

  fail(message: string): never {
    throw badFile(`byte ${this.at}: ${message}`);
  }

  /** Returns `count`, or fails unless that many items of `size` bytes each can follow. */
  require(count: number, size: number, what: string): number {
    if (!(Number.isInteger(count) && count >= 0 && this.at + count * size <= this.bytes.length)) {
      this.fail(
        `the file is too short for the ${count} ${what} that it declares; it may be truncated`,
      );
    }
    return count;
  }

  take(length: number): Uint8Array {
    this.require(length, 1, 'bytes');
    const start = this.at;
    this.at += length;
    return this.bytes.subarray(start, this.at);
  }

  read(type: Scalar): number {
    const { view, at, littleEndian: little } = this;
    const width = SCALAR_BYTES[type];
    if (!(at >= 0 && at + width <= this.bytes.length)) {
      this.fail('the file ends in the middle of its data; it may be truncated');
    }
    this.at += width;
    switch (type) {
      case 'Float64':
        return view.getFloat64(at, little);
      case 'Float32':
        return view.getFloat32(at, little);
      case 'Int32':
        return view.getInt32(at, little);
      case 'UInt32':
        return view.getUint32(at, little);
      case 'UInt8':
        return view.getUint8(at);
      case 'Int8':
        return view.getInt8(at);
      case 'Int16':
        return view.getInt16(at, little);
      case 'UInt16':
        return view.getUint16(at, little);
      default: {
        const highAt = little ? at + 4 : at;
        const high =
          type === 'Int64' ? view.getInt32(highAt, little) : view.getUint32(highAt, little);
        return high * 0x100000000 + view.getUint32(little ? at : at + 4, little);
      }
    }
  }

  /** A coordinate. */
  finite(type: Scalar): number {
    const value = this.read(type);
    if (!Number.isFinite(value)) {
      this.fail(`the coordinate before it is ${value}, which is not finite`);
    }
    return value;
  }

  array(type: Scalar, count: number): NumericArray {
    const width = SCALAR_BYTES[type];
    const values = arrayFor(type, this.require(count, width, 'values'));
    if (type === 'Int64' || type === 'UInt64') {
      const bytes = this.take(8 * count);
      const little = this.littleEndian;
      const view = new DataView(bytes.buffer, bytes.byteOffset, bytes.length);
      const low = little ? 0 : 4;
      const signed = type === 'Int64';
      for (let i = 0; i < count; i++) {
        const high = view.getInt32(8 * i + 4 - low, little);
        values[i] =
          (signed ? high : high >>> 0) * 0x100000000 + view.getUint32(8 * i + low, little);
      }
    } else {
      const bytes = this.take(count * width);
      bytesOf(values).set(this.littleEndian ? bytes : swapBytes(bytes, width));
    }
    return values;
  }
}
