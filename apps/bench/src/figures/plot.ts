import { COLOURS, figure, label, line } from './svg.js';

/** Errors on meshes of so many cubes a side. */
export interface Series {
  order: number;
  cubes: number[];
  errors: number[];
}

/** The order of convergence between the two finest meshes. */
export function lastRate({ cubes, errors }: Series): number {
  const n = cubes.length - 1;
  return Math.log(errors[n - 1] / errors[n]) / Math.log(cubes[n] / cubes[n - 1]);
}

/** A log-log plot for each title, all on the same axes, with each line's last rate at its end. */
export function drawConvergence(
  plots: [title: string, series: Series[]][],
  columns: number,
): string {
  const all = plots.flatMap(([, series]) => series);
  const cubes = [...new Set(all.flatMap((series) => series.cubes))].sort((a, b) => a - b);
  const digits = all.flatMap(({ errors }) => errors.map(Math.log10));
  const [low, high] = [Math.floor(Math.min(...digits)), Math.ceil(Math.max(...digits))];
  const x = (n: number): number =>
    50 + (150 * Math.log(n / cubes[0])) / Math.log(cubes[cubes.length - 1] / cubes[0]);
  const y = (power: number): number => 30 + (190 * (high - power)) / (high - low);
  const powers = Array.from({ length: high - low + 1 }, (_, n) => low + n);
  const panels = plots.map(([title, series]) => [
    label([145, 14], title),
    label([125, 252], 'cubes a side'),
    ...powers.flatMap((power) => [
      line(
        [
          [50, y(power)],
          [200, y(power)],
        ],
        '#e4e4e4',
      ),
      label([25, y(power)], `1e${power}`),
    ]),
    ...cubes.map((n) => label([x(n), 234], n)),
    ...series.flatMap((one, n) => {
      const points = one.cubes.map((n, at) => [x(n), y(Math.log10(one.errors[at]))]);
      const colour = COLOURS[(one.order - 1) % COLOURS.length];
      const [endX] = points[points.length - 1];
      const endY = series
        .slice(0, n + 1)
        .reduce(
          (above, { errors }) => Math.max(above + 13, y(Math.log10(errors[errors.length - 1]))),
          0,
        );
      return [
        line(points, colour, 'stroke-width="2"'),
        label([endX + 42, endY], `k=${one.order}: ${lastRate(one).toFixed(2)}`, colour),
      ];
    }),
  ]);
  return figure(panels, columns, [290, 270]);
}
