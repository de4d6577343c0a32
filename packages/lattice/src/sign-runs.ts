/* Runs of 16 signs, which are a row of a block. In WebAssembly each of these is one or two SIMD instructions. */

export function copyRun(source: Int8Array, from: number, target: Int8Array, to: number): void {
  for (let n = 0; n < 16; n++) target[to + n] = source[from + n];
}

export function fillRun(target: Int8Array, to: number, sign: number): void {
  for (let n = 0; n < 16; n++) target[to + n] = sign;
}

/** A bit for each sign of a run that is 1. */
export function outsideBits(signs: Int8Array, from: number): number {
  let bits = 0;
  for (let n = 0; n < 16; n++) bits |= ((signs[from + n] + 1) >> 1) << n;
  return bits;
}
