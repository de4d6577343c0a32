/*
 * Refusing a size that is too small, before the work starts. Each method estimates its own count of
 * tets; the search for a size that would do, and the words of the refusal, are the same for all.
 */
import { TetkitError } from './errors.js';

/** Rounding to two digits takes off less than 5%, so a size raised by this much is never rounded below itself. */
const ROUNDING_MARGIN = 1.05;

/** The step of the search for a size. A smaller one would be lost in a suggestion's two digits. */
const SEARCH_STEP = 1.05;

/** Room for an estimate of tets that is low, so that the suggested size is not refused in its turn. Chosen by trial. */
const TET_MARGIN = 1.1;

/** The same for memory, which is forecast earlier and so less well. */
const MEMORY_MARGIN = 1.2;

/** Two digits, no less than `size`, for a message to suggest. */
export function suggestSize(size: number): number {
  return Number((ROUNDING_MARGIN * size).toPrecision(2));
}

/** The first size, from `size` up, at which the estimate is within `maxTets`. The search ends at `largest`. */
export function sizeWithin(
  maxTets: number,
  tetsAt: (size: number) => number,
  size: number,
  largest: number,
): number {
  let enough = size;
  while (tetsAt(enough) > maxTets && enough < largest) enough *= SEARCH_STEP;
  return enough;
}

/** What a method knows about a size that it refuses. */
export interface Refusal {
  maxTets: number;
  /** A size that would do. */
  enough: number;
  /** The size that was asked for, if it is one number. */
  size?: number;
  /** About how many tets it gives, if that is known. */
  estimate?: number;
  /** Set if only an upper bound on the count passes the limit. */
  isUncertain?: boolean;
  /** The diagonal of the shape's box, to give the suggestion as a percentage too. */
  diagonal?: number;
}

function describeSize(size: number | undefined): string {
  return size === undefined ? 'the size' : `size ${Number(size.toPrecision(3))}`;
}

function describeExcess({ maxTets, estimate, isUncertain }: Refusal): string {
  const needs = isUncertain ? 'may need' : 'needs';
  const limit = maxTets.toLocaleString('en-US');
  if (estimate === undefined) return `${needs} more than the limit of ${limit} tets`;
  const count = estimate.toLocaleString('en-US', { maximumSignificantDigits: 3 });
  return `${needs} about ${count} tets, over the limit of ${limit}`;
}

/** The `limit-exceeded` error for a size that gives too many tets. */
export function tooManyTets(refusal: Refusal): TetkitError {
  const { size, enough, diagonal } = refusal;
  const share = diagonal === undefined ? '' : ` (${suggestSize((100 * enough) / diagonal)}%)`;
  return new TetkitError(
    'limit-exceeded',
    `${describeSize(size)} ${describeExcess(refusal)}; use size ${suggestSize(enough)}${share} or more, or raise the tet limit`,
  );
}

/** Throws if a count of tets, which grows as size to the power `-dimension`, passes the limit. */
export function requireTets(count: number, maxTets: number, size: number, dimension = 3): void {
  if (count <= maxTets) return;
  const enough = TET_MARGIN * size * (count / maxTets) ** (1 / dimension);
  throw tooManyTets({ maxTets, size, estimate: count, enough });
}

/** Throws if the bytes of a lattice, which grow as size to the power `-dimension`, pass the limit. */
export function requireMemory(
  bytes: number,
  maxBytes: number,
  size: number,
  dimension: number,
): void {
  if (bytes <= maxBytes) return;
  const gibibytes = (count: number): number => Number((count / 2 ** 30).toPrecision(2));
  const enough = MEMORY_MARGIN * size * (bytes / maxBytes) ** (1 / dimension);
  throw new TetkitError(
    'limit-exceeded',
    `${describeSize(size)} needs about ${gibibytes(bytes)} GiB for the lattice, over the limit of ${gibibytes(maxBytes)} GiB; use size ${suggestSize(enough)} or more, or raise the memory limit`,
  );
}
