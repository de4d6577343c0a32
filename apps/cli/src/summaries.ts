import { cellShape, toHybridMesh, type Mesh, type TetMesh } from '@tetkit/core';
import type { Provenance } from '@tetkit/mesher';
import {
  qualityReport,
  type Histogram,
  type MeasureSummary,
  type QualityReport,
} from '@tetkit/quality';
import type { Run, Summary } from './run.js';
import { printable } from './terminal.js';

const BAR_WIDTH = 40;
/** A cell's type is one byte. */
const CELL_TYPE_COUNT = 256;

/** A whole number with commas. `toLocaleString` would spend 20 ms on loading its tables. */
export const count = (value: number): string => String(value).replace(/\B(?=(\d{3})+$)/g, ',');
export const figure = (value: number): string => String(Number(value.toPrecision(5)));

/** The number of cells of each kind that a mesh has, by the kind's name. */
function countCells(mesh: Mesh): Record<string, number> {
  const cells: Record<string, number> = {};
  if ('tets' in mesh) {
    cells.tet = mesh.tets.length / 4;
    if (mesh.boundary) cells.triangle = mesh.boundary.triangles.length / 3;
    if (mesh.curves) cells.line = mesh.curves.lines.length / 2;
    return cells;
  }
  const countOfType = new Int32Array(CELL_TYPE_COUNT);
  for (const type of toHybridMesh(mesh).cellTypes) countOfType[type]++;
  for (const [type, number] of countOfType.entries()) {
    if (number > 0) cells[cellShape(type).name] = number;
  }
  return cells;
}

/** The numbers of points and of each kind of cell. */
export function describeCells(mesh: Mesh, path: string): Summary {
  const cells = countCells(mesh);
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
    const range = `${edge(bin)}–${edge(bin + 1)}${unit}`;
    return `${range.padStart(11)} ${bar.padEnd(BAR_WIDTH)} ${count(number).padStart(count(most).length)}`;
  });
}

/** Measures what the summary of a new mesh shows. */
export function measureAngles(mesh: TetMesh, run: Run): Promise<QualityReport<'dihedral'>> {
  return run.stage('quality', () => qualityReport(mesh, { measures: ['dihedral'], ...run.task }));
}

export function volumeAndAngles(volume: number, min: number, max: number): string {
  return `volume ${figure(volume)}, dihedral angles ${min.toFixed(2)}°–${max.toFixed(2)}°`;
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
    lines: [volumeAndAngles(volume, min, max), ...drawHistogram(histogram, '°')],
  };
}

/** Words on a least dihedral angle that is under its target. */
export function missedAngle(least: number, target = 0): string | undefined {
  if (least >= target) return undefined;
  // Rounding to the nearest could show the target itself.
  const roundedDown = Math.floor(100 * least) / 100;
  return `the least dihedral angle is ${roundedDown.toFixed(2)}°, under the ${target}° asked for`;
}

export function describeMiss(missed: string | undefined): Summary {
  if (!missed) return { figures: {}, lines: [] };
  return {
    figures: { missed },
    lines: [`target missed: ${missed}; the best mesh was written`],
    missed: true,
  };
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
  const kind = angle === 'dihedral' ? 'dihedral' : 'plane';
  const parts = [`method ${method}`];
  if (size < Infinity) parts.push(`size ${figure(size)}`);
  if (range) parts.push(`${kind} angles guaranteed within ${range.join('°–')}°`);
  return { figures: { method, size, guarantee }, lines: [parts.join(', ')] };
}
