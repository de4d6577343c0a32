/** The index of the lowest bit that is set. With `bits &= bits - 1`, which clears it, a loop visits each set bit. */
export function lowestBit(bits: number): number {
  return 31 - Math.clz32(bits & -bits);
}
