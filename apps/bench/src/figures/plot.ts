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

/** The least height between two labels at the ends of lines. */
const LABEL_GAP = 13;

/** Logarithmic axes: their ticks, and where a value falls in a panel. */
interface Axes {
  cubes: number[];
  powers: number[];
  x: (cubes: number) => number;
  y: (power: number) => number;
}

function axesFor(all: Series[]): Axes {
  const cubes = [...new Set(all.flatMap((series) => series.cubes))].sort((a, b) => a - b);
  const digits = all.flatMap(({ errors }) => errors.map(Math.log10));
  const low = Math.floor(Math.min(...digits));
  const high = Math.ceil(Math.max(...digits));
  return {
    cubes,
    powers: Array.from({ length: high - low + 1 }, (_, n) => low + n),
    x: (n) => 50 + (150 * Math.log(n / cubes[0])) / Math.log(cubes[cubes.length - 1] / cubes[0]),
    y: (power) => 30 + (190 * (high - power)) / (high - low),
  };
}

function drawPlot(title: string, series: Series[], { cubes, powers, x, y }: Axes): string[] {
  const parts = [label([145, 14], title), label([125, 252], 'cubes a side')];
  for (const power of powers) {
    const ends = [50, 200].map((side) => [side, y(power)]);
    parts.push(line(ends, '#e4e4e4'), label([25, y(power)], `1e${power}`));
  }
  for (const n of cubes) parts.push(label([x(n), 234], n));
  let labelY = 0;
  for (const one of series) {
    const points = one.cubes.map((n, at) => [x(n), y(Math.log10(one.errors[at]))]);
    const colour = COLOURS[(one.order - 1) % COLOURS.length];
    const [endX, endY] = points[points.length - 1];
    labelY = Math.max(labelY + LABEL_GAP, endY);
    parts.push(line(points, colour, 'stroke-width="2"'));
    parts.push(label([endX + 42, labelY], `k=${one.order}: ${lastRate(one).toFixed(2)}`, colour));
  }
  return parts;
}

/** A log-log plot for each title, all on the same axes, with each line's last rate at its end. */
export function drawConvergence(
  plots: [title: string, series: Series[]][],
  columns: number,
): string {
  const axes = axesFor(plots.flatMap(([, series]) => series));
  const panels = plots.map(([title, series]) => drawPlot(title, series, axes));
  return figure(panels, columns, [290, 270]);
}
