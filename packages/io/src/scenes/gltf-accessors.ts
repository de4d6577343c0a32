import { TetkitError } from '@tetkit/core';
import { ByteReader } from '../bytes/byte-reader.js';
import { badFile } from '../bytes/errors.js';
import type { Spend } from '../bytes/inflate.js';
import { SCALAR_BYTES, type Scalar } from '../bytes/scalars.js';
import type { Json } from './gltf-json.js';

const COMPONENTS = new Map<number, Scalar>([
  [5120, 'Int8'],
  [5121, 'UInt8'],
  [5122, 'Int16'],
  [5123, 'UInt16'],
  [5125, 'UInt32'],
  [5126, 'Float32'],
]);

/** Small integers as shares of the largest that their type holds. */
function normalize(values: Float64Array, type: Scalar): Float64Array {
  const signBits = type.startsWith('U') ? 0 : 1;
  const largest = (1 << (8 * SCALAR_BYTES[type] - signBits)) - 1;
  return values.map((value) => Math.max(value / largest, -1));
}

/** Reads the arrays that a glTF document describes from its binary chunk. */
export class Accessors {
  private readonly document: Json;
  private readonly binary: Uint8Array;
  private readonly spend: Spend;

  constructor(document: Json, binary: Uint8Array, spend: Spend) {
    this.document = document;
    this.binary = binary;
    this.spend = spend;
  }

  /** The values of an accessor, which must have `width` numbers in each row. */
  read(index: number, width: 1 | 3): Float64Array {
    const accessor = this.document.item('accessors', index);
    const type = this.typeOf(accessor);
    const count = accessor.whole('count');
    if (accessor.text('type') !== (width === 1 ? 'SCALAR' : 'VEC3')) {
      throw badFile(`${accessor.path} has the wrong type for its use`);
    }
    const values = accessor.has('bufferView')
      ? this.readView(accessor, type, count, width)
      : this.zeros(width * count);
    if (accessor.has('sparse')) this.replaceRows(values, accessor.object('sparse'), type, width);
    return accessor.flag('normalized') && SCALAR_BYTES[type] < 4 ? normalize(values, type) : values;
  }

  private typeOf(owner: Json): Scalar {
    const type = COMPONENTS.get(owner.whole('componentType'));
    return (
      type ?? new ByteReader(this.binary, true).fail(`${owner.path} has an unknown component type`)
    );
  }

  private zeros(length: number): Float64Array {
    this.spend(8 * length);
    return new Float64Array(length);
  }

  private readView(owner: Json, type: Scalar, count: number, width: number): Float64Array {
    const { document, binary } = this;
    const view = document.item('bufferViews', owner.whole('bufferView'));
    if (document.item('buffers', view.whole('buffer')).has('uri')) {
      throw new TetkitError(
        'unsupported',
        'the geometry is not within the file; export one self-contained GLB',
      );
    }
    const offset = view.whole('byteOffset', 0);
    const reader = new ByteReader(binary.subarray(offset, offset + view.whole('byteLength')), true);
    const rowBytes = width * SCALAR_BYTES[type];
    const stride = view.whole('byteStride', 0) || rowBytes;
    reader.require(count, rowBytes, `entries of ${owner.path}`);
    const first = owner.whole('byteOffset', 0);
    const values = new Float64Array(width * count);
    for (let row = 0; row < count; row++) {
      reader.at = first + row * stride;
      for (let k = 0; k < width; k++) values[width * row + k] = reader.read(type);
    }
    return values;
  }

  /** A sparse accessor lists some rows, and other values for them. */
  private replaceRows(values: Float64Array, sparse: Json, type: Scalar, width: number): void {
    const changed = this.readView(sparse.object('values'), type, sparse.whole('count'), width);
    const indices = sparse.object('indices');
    const rows = this.readView(indices, this.typeOf(indices), sparse.whole('count'), 1);
    for (let n = 0; n < rows.length; n++) {
      for (let k = 0; k < width; k++) values[width * rows[n] + k] = changed[width * n + k];
    }
  }
}
