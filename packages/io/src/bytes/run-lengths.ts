import { badFile } from './errors.js';

/** Expands PackBits data (TIFF 6.0, section 9), which DICOM calls RLE, until `out` is full. */
export function unpackRuns(data: Uint8Array, out: Uint8Array): void {
  let at = 0;
  let filled = 0;
  while (filled < out.length) {
    const code = data[at++];
    const length = code < 128 ? code + 1 : 257 - code;
    if (!(at + (code < 128 ? length : 1) <= data.length)) {
      throw badFile('the compressed data is damaged: it is shorter than declared');
    }
    if (code === 128) continue;
    if (code > 128) out.fill(data[at++], filled, filled + length);
    else for (let k = 0; k < length; k++) out[filled + k] = data[at++];
    filled += length;
  }
}
