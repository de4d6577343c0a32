import { MeshoptDecoder } from 'meshoptimizer/decoder';
import { badFile } from '../bytes/errors.js';
import type { Spend } from '../bytes/inflate.js';
import type { GltfDecoders } from './gltf-decoders.js';
import type { Json } from './gltf-json.js';

const MAX_STRIDE = 256;

/** Whether the extension allows a filter on rows of some size. The decoder does not check, and would write out of bounds. */
function fitsFilter(filter: string, stride: number): boolean {
  if (filter === 'OCTAHEDRAL' || filter === 'COLOR') return stride === 4 || stride === 8;
  if (filter === 'QUATERNION') return stride === 8;
  return filter === 'NONE' || filter === 'EXPONENTIAL';
}

function isAllowed(mode: string, filter: string, count: number, stride: number): boolean {
  if (mode === 'ATTRIBUTES') {
    return stride > 0 && stride <= MAX_STRIDE && stride % 4 === 0 && fitsFilter(filter, stride);
  }
  const holdsIndices = (stride === 2 || stride === 4) && filter === 'NONE';
  return holdsIndices && (mode === 'INDICES' || (mode === 'TRIANGLES' && count % 3 === 0));
}

function decode(data: Uint8Array, description: Json, spend: Spend): Uint8Array {
  const count = description.whole('count');
  const stride = description.whole('byteStride');
  const mode = description.text('mode');
  const filter = description.text('filter') || 'NONE';
  if (!isAllowed(mode, filter, count, stride)) {
    throw badFile(`${description.path} has a mode, filter and stride that do not go together`);
  }
  spend(count * stride);
  try {
    const decoded = new Uint8Array(count * stride);
    MeshoptDecoder.decodeGltfBuffer(decoded, count, stride, data, mode, filter);
    return decoded;
  } catch {
    throw badFile(`the compressed data of ${description.path} is damaged`);
  }
}

export async function loadMeshopt(): Promise<GltfDecoders['meshopt']> {
  if (!MeshoptDecoder.supported) throw new Error('there is no WebAssembly');
  await MeshoptDecoder.ready;
  return decode;
}
