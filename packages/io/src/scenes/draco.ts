import { TetkitError } from '@tetkit/core';
import startDraco, { type Draco } from 'draco3d/draco_decoder_nodejs.js';
import { badFile } from '../bytes/errors.js';
import type { Spend } from '../bytes/inflate.js';
import type { DecodedPrimitive, DracoAttribute, GltfDecoders } from './gltf-decoders.js';

function damaged(): TetkitError {
  return badFile('the Draco data is damaged');
}

/** Has the decoder write `count` four-byte numbers into its own memory, and copies them out. */
function copyOut(
  draco: Draco,
  type: typeof Float32Array | typeof Uint32Array,
  count: number,
  write: (bytes: number, address: number) => boolean,
): Float64Array {
  const address = draco._malloc(4 * count);
  if (address === 0 || !write(4 * count, address)) throw damaged();
  const values = new Float64Array(new type(draco.HEAPU8.buffer as ArrayBuffer, address, count));
  draco._free(address);
  return values;
}

function decode(
  draco: Draco,
  data: Uint8Array,
  wanted: DracoAttribute[],
  spend: Spend,
): DecodedPrimitive {
  const decoder = new draco.Decoder();
  const mesh = new draco.Mesh();
  const signed = new Int8Array(data.buffer, data.byteOffset, data.length);
  if (!decoder.DecodeArrayToMesh(signed, data.length, mesh).ok()) throw damaged();

  const corners = 3 * mesh.num_faces();
  spend(8 * corners);
  const indices = copyOut(draco, Uint32Array, corners, (bytes, address) =>
    decoder.GetTrianglesUInt32Array(mesh, bytes, address),
  );
  const attributes = wanted.map(({ id, width }) => {
    const attribute = decoder.GetAttributeByUniqueId(mesh, id);
    if (attribute.ptr === 0 || attribute.num_components() !== width) throw damaged();
    const count = width * mesh.num_points();
    spend(8 * count);
    return copyOut(draco, Float32Array, count, (bytes, address) =>
      decoder.GetAttributeDataArrayForAllPoints(mesh, attribute, draco.DT_FLOAT32, bytes, address),
    );
  });
  draco.destroy(mesh);
  draco.destroy(decoder);
  return { indices, attributes };
}

/**
 * Node finds the WebAssembly beside its script. For a browser, a bundler puts its address here. With `?inline` Vite
 * makes it a part of this module; as a file of its own it would be copied even into bundles that never read Draco.
 */
function locateFile(name: string, folder: string): string {
  const isOnDisk = import.meta.url.startsWith('file:');
  return isOnDisk
    ? folder + name
    : new URL('draco3d/draco_decoder.wasm?inline', import.meta.url).href;
}

/** Starts a decoder for one file, so that neither its memory nor the wreck of a failure outlives that file. */
export async function loadDraco(): Promise<GltfDecoders['draco']> {
  const draco = await startDraco({ locateFile, printErr: () => undefined });
  return (data, wanted, spend) => {
    try {
      return decode(draco, data, wanted, spend);
    } catch (thrown) {
      throw thrown instanceof TetkitError ? thrown : damaged();
    }
  };
}
