// Writes slices/: a disc in four TIFF files of 8 × 8 pixels, one byte each.
import { mkdirSync, writeFileSync } from 'node:fs';

const WIDTH = 8;
const HEADER_BYTES = 8;
const SHORT = 3;

/** An uncompressed little-endian TIFF file: the header, the pixels, and then their description. */
function tiffOf(pixels) {
  const tags = [
    [256, WIDTH], // ImageWidth
    [257, WIDTH], // ImageLength
    [258, 8], // BitsPerSample
    [259, 1], // Compression: none
    [262, 1], // PhotometricInterpretation: 0 is black
    [273, HEADER_BYTES], // StripOffsets
    [278, WIDTH], // RowsPerStrip
    [279, pixels.length], // StripByteCounts
  ];
  const header = [0x4949, 42, HEADER_BYTES + pixels.length, 0];
  const directory = [tags.length, ...tags.flatMap(([tag, value]) => [tag, SHORT, 1, 0, value, 0])];
  const bytesOf = (shorts) => shorts.flatMap((short) => [short & 255, short >> 8]);
  return Uint8Array.from([...bytesOf(header), ...pixels, ...bytesOf([...directory, 0, 0])]);
}

const disc = Array.from({ length: WIDTH * WIDTH }, (_, n) =>
  Math.hypot((n % WIDTH) - 3.5, Math.floor(n / WIDTH) - 3.5) < 3 ? 1 : 0,
);
const folder = new URL('slices/', import.meta.url);
mkdirSync(folder, { recursive: true });
for (const n of [1, 2, 3, 4]) writeFileSync(new URL(`${n}.tif`, folder), tiffOf(disc));
