import { COLOURS, figure, label, line } from './svg.js';

/** A mesh's number of tets, and the error on it. */
export type Sample = [tets: number, error: number];

/** The whole powers of ten from below the least of some values to above the greatest. */
function powersRound(values: number[]): number[] {
  const low = Math.floor(Math.log10(Math.min(...values)));
  const high = Math.ceil(Math.log10(Math.max(...values)));
  return Array.from({ length: high - low + 1 }, (_, n) => low + n);
}

/** A log-log plot of errors against tets, with a line for each name. */
export function drawErrors(title: string, series: Record<string, Sample[]>): string {
  const all = Object.values(series).flat();
  const across = powersRound(all.map(([tets]) => tets));
  const up = powersRound(all.map(([, error]) => error));
  const x = (power: number): number => 60 + (380 * (power - across[0])) / (across.length - 1);
  const y = (power: number): number => 270 - (240 * (power - up[0])) / (up.length - 1);
  const parts = [label([250, 14], title), label([250, 304], 'tets')];
  for (const power of up) {
    const ends = [60, 440].map((side) => [side, y(power)]);
    parts.push(line(ends, '#e4e4e4'), label([32, y(power)], `1e${power}`));
  }
  for (const power of across) {
    const ends = [30, 270].map((side) => [x(power), side]);
    parts.push(line(ends, '#e4e4e4'), label([x(power), 284], `1e${power}`));
  }
  Object.entries(series).forEach(([name, samples], n) => {
    const points = samples.map(([tets, error]) => [x(Math.log10(tets)), y(Math.log10(error))]);
    const [endX, endY] = points[points.length - 1];
    parts.push(line(points, COLOURS[n], 'stroke-width="2"'));
    parts.push(label([endX + 30, endY], name, COLOURS[n]));
  });
  return figure([parts], 1, [490, 320]);
}
