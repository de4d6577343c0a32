import { TetkitError } from '@tetkit/core';
import type { Spend } from '../bytes/inflate.js';
import type { Json } from './gltf-json.js';

/** The triangles of a compressed primitive, and some of its attributes. */
export interface DecodedPrimitive {
  indices: Float64Array;
  /** For each attribute that was asked for, its rows one after another. */
  attributes: Float64Array[];
}

/** An attribute in Draco data: its number there, and the numbers in each of its rows. */
export interface DracoAttribute {
  id: number;
  width: number;
}

/** The decoders that a file needs, once they have been loaded. */
export interface GltfDecoders {
  draco?: (data: Uint8Array, attributes: DracoAttribute[], spend: Spend) => DecodedPrimitive;
  /** Decodes a buffer view, given the extension's object on it. */
  meshopt?: (data: Uint8Array, description: Json, spend: Spend) => Uint8Array;
}

/** The error for compressed data that is met without its decoder. */
export function needsDecoder(extension: string): TetkitError {
  return new TetkitError(
    'unsupported',
    `the file is compressed with "${extension}"; read it with readMeshAsync or readSurfaceAsync, which load the decoder`,
  );
}
