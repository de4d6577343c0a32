import { TetkitError } from '@tetkit/core';
import { messageOf } from '@tetkit/core/internal';
import { ByteReader } from '../bytes/byte-reader.js';
import { badFile, quote } from '../bytes/errors.js';
import { toUtf8 } from '../bytes/text.js';
import { BINARY_CHUNK, GLB_MAGIC, JSON_CHUNK } from './glb-layout.js';
import { Json } from './gltf-json.js';

/** A glTF file, text or binary, taken apart. */
export interface GltfFile {
  bytes: Uint8Array;
  document: Json;
  /** The buffer within a binary file. */
  binary?: Uint8Array;
}

export const DRACO = 'KHR_draco_mesh_compression';
/** Khronos took the extension over under a new name, with the same layout. */
export const MESHOPT = ['EXT_meshopt_compression', 'KHR_meshopt_compression'];
export const INSTANCING = 'EXT_mesh_gpu_instancing';

/** Extensions that change nothing about the geometry as it is read here. */
const HARMLESS =
  /^(KHR|EXT|MSFT)_(materials|texture|lights|xmp|animation|techniques|mesh_quantization)/;

function parseJson(bytes: Uint8Array | undefined): Json {
  let parsed: unknown;
  try {
    parsed = JSON.parse(new TextDecoder().decode(bytes?.slice()).replace(/\0/g, ''));
  } catch (thrown) {
    throw badFile(`the JSON of the file is damaged: ${messageOf(thrown)}`);
  }
  return new Json(parsed, 'glTF');
}

function readChunks(bytes: Uint8Array): GltfFile {
  const reader = new ByteReader(bytes, true);
  const [magic, version, length] = reader.array('UInt32', 3);
  if (magic !== GLB_MAGIC || version !== 2) {
    throw badFile('the file is neither JSON nor binary glTF of version 2');
  }
  if (length > bytes.length) {
    throw badFile(
      `the file has ${bytes.length} of the ${length} bytes that it declares; it may be truncated`,
    );
  }
  const chunks = new Map<number, Uint8Array>();
  while (reader.at < length) {
    const [size, type] = reader.array('UInt32', 2);
    chunks.set(type, reader.take(size));
  }
  return { bytes, document: parseJson(chunks.get(JSON_CHUNK)), binary: chunks.get(BINARY_CHUNK) };
}

function readText(bytes: Uint8Array): GltfFile {
  const document = parseJson(toUtf8(bytes));
  const version = document.object('asset').text('version');
  if (!version.startsWith('2')) {
    throw new TetkitError(
      'unsupported',
      `the file is glTF of version ${quote(version)}; export it as version 2`,
    );
  }
  return { bytes, document };
}

function refuseUnknownExtensions(document: Json): void {
  const unknown = document
    .list('extensionsRequired')
    .filter((name) => typeof name === 'string')
    .find((name) => !HARMLESS.test(name) && ![DRACO, INSTANCING, ...MESHOPT].includes(name));
  if (!unknown) return;
  throw new TetkitError(
    'unsupported',
    `the file needs the extension ${quote(unknown)}, which cannot be read; export it without that`,
  );
}

/** Parses a file by what it holds, since one with either extension is sometimes the other kind. */
export function parseGltf(bytes: Uint8Array): GltfFile {
  const startsAsJson = /^\s*\{/.test(new TextDecoder().decode(toUtf8(bytes.slice(0, 256))));
  const file = startsAsJson ? readText(bytes) : readChunks(bytes);
  refuseUnknownExtensions(file.document);
  return file;
}
