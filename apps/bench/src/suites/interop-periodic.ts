import { mkdirSync, writeFileSync } from 'node:fs';
import { dirname, join } from 'node:path';
import type { PeriodicSides } from '@tetkit/core';
import { solvePeriodicPoisson } from '@tetkit/fem';
import { filesOf, writeMesh, type WriteOptions } from '@tetkit/io';
import { tetrahedralize } from '@tetkit/mesher';
import type { Row, SuiteContext } from '../report.js';

/** Each file, how it is written, and the function of check_periodic.py that must accept it. */
const FILES: [string, WriteOptions, string][] = [
  ['cell/case.foam', {}, 'check_mesh'],
  ['cell-binary/case.foam', { encoding: 'binary' }, 'check_mesh'],
  ['cell.msh', {}, 'gmsh_pairs'],
  ['cell-binary.msh', { encoding: 'binary' }, 'gmsh_pairs'],
  ['cell-2.msh', { version: 2.2 }, 'gmsh_pairs'],
  ['cell-2-binary.msh', { version: 2.2, encoding: 'binary' }, 'gmsh_pairs'],
  ['cell.inp', {}, 'calculix_sets'],
];

const CELL = [0, 0, 0, 1, 1, 1] as const;
const RADIUS = 0.4;

/** The spheres conduct this many times better than the matrix. */
const CONTRAST = 10;

/** The conductivity must be within this share of Rayleigh's. */
const TOLERANCE = 0.01;

/** A cubic array of spheres, shifted so that the sides of the cell cut them off centre. */
function spheres(x: number, y: number, z: number): number {
  const offsets = [x - 0.1, y - 0.2, z - 0.85].map((offset) => offset - Math.round(offset));
  return Math.hypot(...offsets) - RADIUS;
}

/** Rayleigh's formula (1892) for a cubic array, with Runge's correction of its constant. */
function rayleigh(share: number, contrast: number): number {
  const dipole = (contrast + 2) / (contrast - 1);
  const octupole = (contrast - 1) / (contrast + 4 / 3);
  return 1 + (3 * share) / (dipole - share - 1.305 * octupole * share ** (10 / 3));
}

function conductivityRow(): Row {
  const options = { bounds: CELL, size: 0.15, outside: 'add', periodic: 'xyz', order: 2 } as const;
  const cell = tetrahedralize(spheres, options);
  const { conductivity } = solvePeriodicPoisson(cell, {
    order: 2,
    coefficient: { 1: CONTRAST, 2: 1 },
  });
  const theory = rayleigh((4 / 3) * Math.PI * RADIUS ** 3, CONTRAST);
  const ratios = conductivity.map((row, axis) => row[axis] / theory);
  const isNear = ratios.every((ratio) => Math.abs(ratio - 1) <= TOLERANCE);
  return {
    name: 'a cubic array of spheres conducts as Rayleigh found',
    ratios: Object.fromEntries(ratios.map((ratio, axis) => [`theory along ${'xyz'[axis]}`, ratio])),
    ...(!isNear && { failure: `the conductivities are ${ratios.join(', ')} times theory` }),
  };
}

/** Has OpenFOAM, Gmsh and CalculiX read the pairs of a periodic cell. */
export function periodicRows({ peers, folder }: SuiteContext): Row[] {
  const pores = (x: number, y: number, z: number): number => -spheres(x, y, z);
  const cell = tetrahedralize(pores, { bounds: CELL, size: 0.2, periodic: 'xyz' });
  for (const [output, options] of FILES) {
    for (const name of filesOf(output)) {
      mkdirSync(dirname(join(folder, name)), { recursive: true });
      writeFileSync(join(folder, name), writeMesh(cell, name, options));
    }
  }
  const counts = (cell.periodic as PeriodicSides[]).map(({ pairs }) => pairs.length / 2);
  const jobs = FILES.map(([output, , check]) => ({ output, check, counts }));
  writeFileSync(join(folder, 'periodic.json'), JSON.stringify(jobs));
  const output = peers.python('check_periodic.py', [folder])?.trim().split('\n').at(-1);
  const missing = { name: 'periodic cells', failure: 'the peers are not installed', ratios: {} };
  return [...(output ? (JSON.parse(output) as Row[]) : [missing]), conductivityRow()];
}
