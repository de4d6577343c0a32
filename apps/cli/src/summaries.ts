import { cellShape, toHybridMesh, type Mesh } from '@tetkit/core';
import type { Provenance } from '@tetkit/mesher';
import type { Histogram, MeasureSummary, QualityReport } from '@tetkit/quality';
import type { Summary } from './run.js';
import { printable } from './terminal.js';

const BAR_WIDTH = 40;

export const count = (value: number): string => value.toLocaleString('en-US');
export const figure = (value: number): string => String(Number(value.toPrecision(5)));

/** The numbers of points and of each kind of cell. */
export function describeCells(mesh: Mesh, path: string): Summary {
  const cells: Record<string, number> = {};
  if ('tets' in mesh) {
    cells.tet = mesh.tets.length / 4;
    if (mesh.boundary) cells.triangle = mesh.boundary.triangles.length / 3;
  } else {
    const counts = new Int32Array(256);
    for (const type of toHybridMesh(mesh).cellTypes) counts[type]++;
    counts.forEach((number, type) => number > 0 && (cells[cellShape(type).name] = number));
  }
  const vertices = mesh.points.length / 3;
  const parts = [
    ...Object.entries(cells).map(([name, number]) => `${count(number)} ${name} cells`),
    `${count(vertices)} vertices`,
  ];
  return {
    figures: { tets: (cells.tet ?? 0) + (cells.tet10 ?? 0), vertices, cells },
    lines: [`${printable(path)}: ${parts.join(', ')}`],
  };
}

/** A bar for each bin. One that is not empty always shows, since the rare angles are the ones that matter. */
export function drawHistogram({ low, high, counts }: Histogram, unit: string): string[] {
  const most = Math.max(...counts);
  const edge = (bin: number): string =>
    String(Number((low + ((high - low) * bin) / counts.length).toFixed(2)));
  return counts.map((number, bin) => {
    const bar = '█'.repeat(Math.round((BAR_WIDTH * number) / most)) || (number > 0 ? '▏' : '');
    return `${`${edge(bin)}–${edge(bin + 1)}${unit}`.padStart(11)} ${bar.padEnd(BAR_WIDTH)} ${count(number).padStart(count(most).length)}`;
  });
}

export function describeQuality({
  volume,
  notPositive,
  measures,
}: QualityReport<'dihedral'>): Summary {
  const { min, max, mean, histogram } = measures.dihedral;
  return {
    figures: {
      quality: {
        volume,
        notPositive,
        minDihedral: min,
        maxDihedral: max,
        meanMinDihedral: mean,
        measures,
      },
    },
    lines: [
      `volume ${figure(volume)}, dihedral angles ${min.toFixed(2)}°–${max.toFixed(2)}°`,
      ...drawHistogram(histogram, '°'),
    ],
  };
}

/** Words on a least dihedral angle that is under its target. */
export function missedAngle(least: number, target = 0): string | undefined {
  return least >= target
    ? undefined
    : `the least dihedral angle is ${(Math.floor(100 * least) / 100).toFixed(2)}°, under the ${target}° asked for`;
}

export function describeMiss(missed: string | undefined): Summary {
  return missed
    ? {
        figures: { missed },
        lines: [`target missed: ${missed}; the best mesh was written`],
        missed: true,
      }
    : { figures: {}, lines: [] };
}

/** A row for each measure. */
export function tabulateMeasures(measures: Record<string, MeasureSummary>): string[] {
  const row = (name: string, ...columns: string[]): string =>
    name.padEnd(15) + columns.map((column) => column.padStart(12)).join('');
  return [
    row('measure', 'min', 'mean worst', 'max', 'worst cell'),
    ...Object.entries(measures).map(([name, { min, mean, max, worst }]) =>
      row(name, figure(min), figure(mean), figure(max), String(worst[0].cell)),
    ),
  ];
}

export function describeMethod(
  { method, size, guarantee }: Provenance,
  angle: 'dihedral' | 'exposedPlane',
): Summary {
  const range = guarantee[angle];
  const promise = range
    ? `, ${angle === 'dihedral' ? angle : 'plane'} angles guaranteed within ${range.join('°–')}°`
    : '';
  return {
    figures: { method, size, guarantee },
    lines: [`method ${method}${size < Infinity ? `, size ${figure(size)}` : ''}${promise}`],
  };
}
