import { ByteReader } from '../bytes/byte-reader.js';
import { badFile, withPlace } from '../bytes/errors.js';
import type { Spend } from '../bytes/inflate.js';
import { SCALAR_BYTES, type Scalar } from '../bytes/scalars.js';
import type { Buffers } from './gltf-buffers.js';
import { needsDecoder, type DecodedPrimitive, type GltfDecoders } from './gltf-decoders.js';
import { DRACO, MESHOPT } from './gltf-file.js';
import type { Json } from './gltf-json.js';

const COMPONENTS = new Map<number, Scalar>([
  [5120, 'Int8'],
  [5121, 'UInt8'],
  [5122, 'Int16'],
  [5123, 'UInt16'],
  [5125, 'UInt32'],
  [5126, 'Float32'],
]);

/** The types of accessor that hold geometry, by the numbers in each row. */
const TYPES = { 1: 'SCALAR', 3: 'VEC3', 4: 'VEC4', 16: 'MAT4' };

export type Width = keyof typeof TYPES;

function typeOf(owner: Json): Scalar {
  const type = COMPONENTS.get(owner.whole('componentType'));
  if (!type) throw badFile(`${owner.path} has an unknown component type`);
  return type;
}

/** If an accessor says so, small integers stand for shares of the largest that their type holds. */
function normalized(values: Float64Array, accessor: Json): Float64Array {
  const type = typeOf(accessor);
  if (!accessor.flag('normalized') || SCALAR_BYTES[type] >= 4) return values;
  const signBits = type.startsWith('U') ? 0 : 1;
  const largest = (1 << (8 * SCALAR_BYTES[type] - signBits)) - 1;
  return values.map((value) => Math.max(value / largest, -1));
}

/** Reads the arrays that a glTF document describes, however they are stored. */
export class Accessors {
  private readonly document: Json;
  private readonly buffers: Buffers;
  private readonly decoders: GltfDecoders;
  private readonly spend: Spend;
  private readonly decodedViews = new Map<number, Uint8Array>();

  constructor(document: Json, buffers: Buffers, decoders: GltfDecoders, spend: Spend) {
    this.document = document;
    this.buffers = buffers;
    this.decoders = decoders;
    this.spend = spend;
  }

  /** The values of an accessor, which must have `width` numbers in each row. */
  read(index: number, width: Width): Float64Array {
    const accessor = this.document.item('accessors', index);
    const type = typeOf(accessor);
    const count = accessor.whole('count');
    if (accessor.text('type') !== TYPES[width]) {
      throw badFile(`${accessor.path} has the wrong type for its use`);
    }
    const values = accessor.has('bufferView')
      ? this.readView(accessor, type, count, width)
      : this.allocate(width * count);
    if (accessor.has('sparse')) this.replaceRows(values, accessor.object('sparse'), type, width);
    return normalized(values, accessor);
  }

  /** The indices of a primitive, if it has any, and some of its attributes, each given by its name and width. */
  readPrimitive(
    primitive: Json,
    wanted: [name: string, width: Width][],
  ): Pick<DecodedPrimitive, 'attributes'> & { indices?: Float64Array; isDecoded: boolean } {
    const attributes = primitive.object('attributes');
    const plain = ([name, width]: [string, Width]): Float64Array =>
      this.read(attributes.whole(name), width);
    const draco = primitive.extension(DRACO);
    if (!draco || (!this.decoders.draco && this.hasFallback(attributes))) {
      const indices = primitive.has('indices')
        ? this.read(primitive.whole('indices'), 1)
        : undefined;
      return { indices, attributes: wanted.map(plain), isDecoded: false };
    }

    const ids = draco.object('attributes');
    const packed = wanted.filter(([name]) => ids.has(name));
    const decoded = this.decodeDraco(draco, packed);
    const unpacked = (entry: [string, Width]): Float64Array =>
      normalized(
        decoded.attributes[packed.indexOf(entry)],
        this.document.item('accessors', attributes.whole(entry[0])),
      );
    return {
      indices: decoded.indices,
      attributes: wanted.map((entry) => (packed.includes(entry) ? unpacked(entry) : plain(entry))),
      isDecoded: true,
    };
  }

  /** Whether the data of a Draco primitive is in the file uncompressed too. */
  private hasFallback(attributes: Json): boolean {
    if (this.document.list('extensionsRequired').includes(DRACO)) return false;
    return this.document.item('accessors', attributes.whole('POSITION')).has('bufferView');
  }

  private decodeDraco(draco: Json, wanted: [string, Width][]): DecodedPrimitive {
    if (!this.decoders.draco) throw needsDecoder(DRACO);
    const view = this.document.item('bufferViews', draco.whole('bufferView'));
    const data = this.buffers.slice(view);
    const ids = wanted.map(([name, width]) => ({
      id: draco.object('attributes').whole(name),
      width,
    }));
    try {
      return this.decoders.draco(data, ids, this.spend);
    } catch (thrown) {
      throw withPlace(view.path, thrown);
    }
  }

  private allocate(length: number): Float64Array {
    this.spend(8 * length);
    return new Float64Array(length);
  }

  private bytesOfView(index: number): Uint8Array {
    const view = this.document.item('bufferViews', index);
    const name = MESHOPT.find((each) => view.extension(each));
    const description = name && view.extension(name);
    if (!description) return this.buffers.slice(view);
    const { meshopt } = this.decoders;
    if (!meshopt) {
      if (this.document.list('extensionsRequired').includes(name)) throw needsDecoder(name);
      return this.buffers.slice(view);
    }
    const decoded =
      this.decodedViews.get(index) ??
      meshopt(this.buffers.slice(description), description, this.spend);
    this.decodedViews.set(index, decoded);
    return decoded;
  }

  private readView(owner: Json, type: Scalar, count: number, width: number): Float64Array {
    const index = owner.whole('bufferView');
    const reader = new ByteReader(this.bytesOfView(index), true);
    const rowBytes = width * SCALAR_BYTES[type];
    const stride = this.document.item('bufferViews', index).whole('byteStride', 0) || rowBytes;
    reader.require(count, rowBytes, `entries of ${owner.path}`);
    const first = owner.whole('byteOffset', 0);
    const values = this.allocate(width * count);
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
    const rows = this.readView(indices, typeOf(indices), sparse.whole('count'), 1);
    for (let n = 0; n < rows.length; n++) {
      for (let k = 0; k < width; k++) values[width * rows[n] + k] = changed[width * n + k];
    }
  }
}
