import { escapeMarkup } from '@tetkit/core/internal';
import type { Histogram } from './summary.js';

/** Options of {@link drawHistogram}. */
export interface DrawingOptions {
  /** What is counted, for screen readers. Default: `Histogram`. */
  title?: string;
  /** Follows each number on the axis, as `°` does. Default: nothing. */
  unit?: string;
  /** Values to mark with a line, such as guaranteed bounds. Default: none. */
  marks?: readonly number[];
}

// The width of the drawing and the sides of the plot within it, in the units of its view box.
const WIDTH = 320;
const LEFT = 34;
const RIGHT = 304;
const TOP = 18;
const BOTTOM = 118;
/** The steps along the axis, which for angles are 30° each. */
const TICKS = 6;
/** The decades below a count of one, so that its bar has a height. */
const FOOT = 0.4;

const short = (value: number): number => Number(value.toPrecision(4));

/**
 * A histogram as an SVG element that takes the width and text colour of its parent. Counts are on a
 * logarithmic scale, since the rare cells are the ones that matter.
 *
 * @example
 * ```ts
 * import { hybridBlock } from '@tetkit/core';
 * import { drawHistogram, qualityReport } from '@tetkit/quality';
 * import { splitMesh } from '@tetkit/tetra-split';
 *
 * const { mesh } = splitMesh(hybridBlock(2, ['hexahedron'])); // The unit cube, as tets.
 * const { histogram } = qualityReport(mesh).measures.dihedral;
 * const svg = drawHistogram(histogram, { title: 'Dihedral angles', unit: '°' });
 * console.log(svg.startsWith('<svg')); // true
 * ```
 */
export function drawHistogram(
  { low, high, counts }: Histogram,
  { title = 'Histogram', unit = '', marks = [] }: DrawingOptions = {},
): string {
  const most = counts.reduce((a, b) => Math.max(a, b), 10);
  const decades = Math.ceil(Math.log10(most));
  const valueAt = (share: number): string => short(low + share * (high - low)) + escapeMarkup(unit);
  const x = (share: number): number => short(LEFT + share * (RIGHT - LEFT));
  const y = (count: number): number =>
    short(BOTTOM - ((BOTTOM - TOP) * (Math.log10(count) + FOOT)) / (decades + FOOT));
  const text = (at: number[], words: string, extra = ''): string =>
    `<text x="${at[0]}" y="${at[1]}" ${extra}>${words}</text>`;

  const grid = Array.from({ length: decades + 1 }, (_, power) => {
    const words = 10 ** (power % 3) + ['', 'k', 'M', 'G'][Math.floor(power / 3)];
    const level = y(10 ** power);
    return (
      `<path d="M${LEFT} ${level}H${RIGHT}" stroke="currentColor" opacity=".15"/>` +
      text([LEFT - 4, level + 3], words, 'text-anchor="end"')
    );
  });
  const bars = counts.map((count, bin) => {
    if (count === 0) return '';
    const [from, to] = [bin / counts.length, (bin + 1) / counts.length];
    return (
      `<rect x="${x(from)}" y="${y(count)}" width="${short(0.9 * (x(to) - x(from)))}" height="${short(BOTTOM - y(count))}" fill="#3d7fc4">` +
      `<title>${valueAt(from)} to ${valueAt(to)}: ${count.toLocaleString('en-US')}</title></rect>`
    );
  });
  const axis = Array.from({ length: TICKS + 1 }, (_, tick) =>
    text([x(tick / TICKS), BOTTOM + 13], valueAt(tick / TICKS)),
  );
  const lines = marks.map((value) => {
    const share = (value - low) / (high - low);
    return (
      `<path class="mark" d="M${x(share)} ${TOP - 5}V${BOTTOM}" stroke="#d4482a" stroke-dasharray="4 2"/>` +
      text([x(share), TOP - 8], valueAt(share), 'fill="#d4482a"')
    );
  });
  return (
    `<svg xmlns="http://www.w3.org/2000/svg" viewBox="0 0 ${WIDTH} ${BOTTOM + 18}" role="img" aria-label="${escapeMarkup(title)}" font-size="10" text-anchor="middle" fill="currentColor">` +
    `${[...grid, ...bars, ...axis, ...lines].join('')}</svg>`
  );
}
