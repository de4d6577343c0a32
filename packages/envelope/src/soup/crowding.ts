import type { Surface } from '@tetkit/core';
import { shellsOf } from './shells.js';

/** A crowded soup has at least this many shells. With fewer, the crevices between them are few enough to mend one by one. */
const LEAST_SHELLS = 150;
/** And at least this many triangles. With fewer, the full effort takes well under a minute. */
const LEAST_TRIANGLES = 100_000;

/**
 * Whether a soup is a large asset of many parts. Its parts are small beside the tolerance and meet in thousands of
 * crevices, so the last degrees of the worst angle and the volume of each part would take most of the time.
 */
export function isCrowded(soup: Surface): boolean {
  if (soup.triangles.length < 3 * LEAST_TRIANGLES) return false;
  return new Set(shellsOf(soup)).size >= LEAST_SHELLS;
}
