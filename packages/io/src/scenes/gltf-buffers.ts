import { TetkitError } from '@tetkit/core';
import { Base64Reader } from '../bytes/base64.js';
import { badFile, quote, withPlace } from '../bytes/errors.js';
import type { ReadOptions } from '../options.js';
import type { GltfFile } from './gltf-file.js';
import type { Json } from './gltf-json.js';

/** A writer may escape a file's name as a URI should be, or leave a bare % in it. */
function unescapeUri(uri: string): string {
  try {
    return decodeURIComponent(uri);
  } catch {
    return uri;
  }
}

/** The path of the file that a URI names, from the model's folder. It may not leave that folder, nor be an address. */
function pathOf(uri: string): string {
  const path = unescapeUri(uri);
  const steps = path.split(/[\\/]/);
  if (/^[a-z][a-z\d+.-]*:/i.test(path) || steps[0] === '' || steps.includes('..')) {
    throw new TetkitError(
      'unsupported',
      `${quote(uri)} is not in the model's folder or below it, so it is not read; move it there and give its relative name, or export one GLB`,
    );
  }
  return steps.filter((step) => step !== '' && step !== '.').join('/');
}

function decodeDataUri(uri: string, length: number): Uint8Array {
  const start = uri.indexOf(',') + 1;
  if (!/;base64,$/i.test(uri.slice(0, start))) throw badFile('its data is not in base64');
  const text = new TextEncoder().encode(uri);
  return new Base64Reader(text, start, text.length).take(length);
}

/** The buffers of a glTF file: its binary chunk, data within its JSON, and files beside it. Each is fetched when it is first used. */
export class Buffers {
  private readonly file: GltfFile;
  private readonly options: ReadOptions;
  private readonly onFetch: (bytes: number) => void;
  private readonly byIndex = new Map<number, Uint8Array>();
  private readonly byPath = new Map<string, Uint8Array>();

  /** `onFetch` is told the size of each other file that is read. */
  constructor(file: GltfFile, options: ReadOptions, onFetch: (bytes: number) => void) {
    this.file = file;
    this.options = options;
    this.onFetch = onFetch;
  }

  /** The bytes that a buffer view, or an extension of one, points to. */
  slice(view: Json): Uint8Array {
    const bytes = this.buffer(view.whole('buffer'));
    const offset = view.whole('byteOffset', 0);
    return bytes.subarray(offset, offset + view.whole('byteLength'));
  }

  private buffer(index: number): Uint8Array {
    const buffer = this.file.document.item('buffers', index);
    try {
      const bytes = this.byIndex.get(index) ?? this.fetch(buffer);
      this.byIndex.set(index, bytes);
      return bytes;
    } catch (thrown) {
      throw withPlace(buffer.path, thrown);
    }
  }

  private fetch(buffer: Json): Uint8Array {
    const { binary } = this.file;
    const uri = buffer.text('uri');
    if (/^data:/i.test(uri)) return decodeDataUri(uri, buffer.whole('byteLength'));
    if (uri) return this.readFile(pathOf(uri));
    if (!binary) throw badFile('it has no data');
    return binary;
  }

  private readFile(path: string): Uint8Array {
    const known = this.byPath.get(path);
    if (known) return known;
    const bytes = this.options.readCompanion?.(path);
    if (!bytes) throw badFile(`the file ${quote(path)} is missing; it must come with the model`);
    this.byPath.set(path, bytes);
    this.onFetch(bytes.length);
    return bytes;
  }
}
