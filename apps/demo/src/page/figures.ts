import { drawHistogram } from '@tetkit/quality';
import { css } from '../scenes/colours.js';
import type { Figure, Series } from '../scenes/scene.js';
import { make, makeSvg } from './dom.js';

const LINE_COLOURS = [0x2766a8, 0xb85c12, 0x1f7a52];

/** The least height between two labels at the ends of lines. */
const LABEL_GAP = 12;

/** The order of convergence between the two finest meshes. */
function lastRate(samples: Series['samples']): number {
  const [[coarseCubes, coarseError], [fineCubes, fineError]] = samples.slice(-2);
  return Math.log(coarseError / fineError) / Math.log(fineCubes / coarseCubes);
}

/** A log-log plot, with the last rate of each line at its end. */
function drawPlot(series: Series[], title: string): Element {
  const cubes = series[0].samples.map(([n]) => n);
  const powers = series.flatMap(({ samples }) => samples.map(([, error]) => Math.log10(error)));
  const low = Math.floor(Math.min(...powers));
  const high = Math.ceil(Math.max(...powers));
  const x = (n: number): number =>
    38 + (170 * Math.log(n / cubes[0])) / Math.log(Math.max(...cubes) / cubes[0]);
  const y = (power: number): number => 10 + (150 * (high - power)) / (high - low);
  const grid = Array.from({ length: high - low + 1 }, (_, n) => [
    makeSvg('path', { d: `M38 ${y(low + n)}h170`, stroke: 'currentColor', opacity: 0.15 }),
    makeSvg('text', { x: 33, y: y(low + n) + 3, 'text-anchor': 'end' }, `1e${low + n}`),
  ]);
  const lines: SVGElement[] = [];
  let labelY = -Infinity;
  for (const [n, { name, samples }] of series.entries()) {
    const colour = css(LINE_COLOURS[n]);
    const points = samples.map(([side, error]) => [x(side), y(Math.log10(error))]);
    const [, endY] = points[points.length - 1];
    labelY = Math.max(labelY + LABEL_GAP, endY + 3);
    const text = `${name}: rate ${lastRate(samples).toFixed(2)}`;
    lines.push(
      makeSvg('polyline', {
        points: points.join(' '),
        fill: 'none',
        stroke: colour,
        'stroke-width': 2,
      }),
      makeSvg('text', { x: 214, y: labelY, fill: colour }, text),
    );
  }
  return makeSvg(
    'svg',
    { viewBox: '0 0 320 178', 'font-size': 11, fill: 'currentColor', 'aria-label': title },
    ...grid.flat(),
    ...lines,
    ...cubes.map((n) => makeSvg('text', { x: x(n), y: 174, 'text-anchor': 'middle' }, `${n}`)),
  );
}

function draw(figure: Figure): Element {
  if (figure.kind === 'plot') return drawPlot(figure.series, figure.caption);
  if (figure.kind === 'histogram') {
    const svg = drawHistogram(figure.histogram, {
      title: figure.caption,
      unit: '°',
      marks: figure.marks,
    });
    return new DOMParser().parseFromString(svg, 'image/svg+xml').documentElement;
  }
  return make(
    'table',
    {},
    make('tr', {}, ...figure.head.map((text) => make('th', {}, text))),
    ...figure.rows.map((row) =>
      make(
        'tr',
        {},
        ...row.map(({ text, good }, n) =>
          make(n === 0 ? 'th' : 'td', { className: good ? 'good' : '' }, text),
        ),
      ),
    ),
  );
}

export function showFigure(figure: Figure): HTMLElement {
  return make(
    'figure',
    {},
    make('figcaption', {}, figure.caption),
    draw(figure),
    make('small', {}, figure.note ?? ''),
  );
}
