import { ByteReader } from './byte-reader.js';
import { crc32 } from './crc32.js';
import { damaged, LzmaDecoder } from './lzma.js';

const MAGIC = '\xfd7zXZ\0';
const STREAM_HEADER_BYTES = 12;
const CRC32_CHECK = 1;

// The first byte of a chunk of LZMA2. From LZMA_CHUNK on, two of its bits say what is reset first.
const END = 0;
const STORED_AND_RESET = 1;
const STORED = 2;
const LZMA_CHUNK = 0x80;
const RESET_STATE = 0xa0;
const NEW_PROPERTIES = 0xc0;
const RESET_DICTIONARY = 0xe0;

/** Expands the chunks of LZMA2, which must fill `out` exactly. */
function expandChunks(reader: ByteReader, out: Uint8Array): void {
  let decoder: LzmaDecoder | undefined;
  let properties = 0;
  let dictionaryStart = 0;
  let filled = 0;
  for (let control = reader.read('UInt8'); control !== END; control = reader.read('UInt8')) {
    if (control > STORED && control < LZMA_CHUNK) throw damaged('a chunk is of no known kind');
    if (control === STORED_AND_RESET || control >= RESET_DICTIONARY) dictionaryStart = filled;
    const high = control < LZMA_CHUNK ? 0 : control & 31;
    const end = filled + 2 ** 16 * high + reader.read('UInt16') + 1;
    if (end > out.length) throw damaged('it is longer than declared');
    if (control < LZMA_CHUNK) out.set(reader.take(end - filled), filled);
    else {
      const length = reader.read('UInt16') + 1;
      if (control >= NEW_PROPERTIES) properties = reader.read('UInt8');
      if (!decoder || control >= RESET_STATE) decoder = new LzmaDecoder(properties);
      decoder.decode(
        reader.take(length),
        out.subarray(dictionaryStart, end),
        filled - dictionaryStart,
      );
    }
    filled = end;
  }
  if (filled < out.length) throw damaged('it is shorter than declared');
}

/** Expands what VTK calls LZMA data: an .xz stream of one block with no other filter, which must fill `out` exactly. */
export function expandXz(data: Uint8Array, out: Uint8Array): void {
  if (String.fromCharCode(...data.subarray(0, MAGIC.length)) !== MAGIC) {
    throw damaged('it has no xz header');
  }
  // The header of a block begins with its own length, in words, less one.
  const start = STREAM_HEADER_BYTES + 4 * (data[STREAM_HEADER_BYTES] + 1);
  const reader = new ByteReader(data, false, start);
  expandChunks(reader, out);
  if (data[MAGIC.length + 1] !== CRC32_CHECK) return;
  const declared = new ByteReader(data, true, 4 * Math.ceil(reader.at / 4)).read('UInt32');
  if (declared !== crc32(out)) throw damaged('its checksum is wrong');
}
