/*
 * The least and greatest of integers that differ by under 2³¹. `Math.min` compiles to a branch, which for the
 * corners of a face goes the wrong way every other time, and that costs more than all else in a pass over a skin.
 */

export function lesser(a: number, b: number): number {
  const gap = (a - b) | 0;
  return (b + (gap & (gap >> 31))) | 0;
}

export function greater(a: number, b: number): number {
  const gap = (a - b) | 0;
  return (a - (gap & (gap >> 31))) | 0;
}
