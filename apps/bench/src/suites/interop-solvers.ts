import { spawnSync } from 'node:child_process';
import { writeFileSync } from 'node:fs';
import { basename, join, resolve } from 'node:path';
import type { Surface } from '@tetkit/core';
import { writeMesh } from '@tetkit/io';
import { CLI } from '../command.js';
import { surfacesIn } from '../inputs.js';
import type { Row, SuiteContext } from '../report.js';
import { openPipe, PIPE_FLAGS, PIPE_LENGTH } from './layers.js';

/** A mesh that one command makes, and what other programs must find in it. */
interface Job {
  output: string;
  input: string;
  flags: string[];
  /** Functions of run_solvers.py. */
  checks: string[];
  facts?: object;
}

/** Boxes, each given by two opposite corners, as one surface with no names. */
function boxes(...corners: number[][]): Surface {
  const faces = [
    0, 2, 1, 1, 2, 3, 4, 5, 6, 5, 7, 6, 0, 1, 4, 1, 5, 4, 2, 6, 3, 3, 6, 7, 0, 4, 2, 2, 4, 6, 1, 3,
    5, 3, 7, 5,
  ];
  const pointsOf = (box: number[]): number[] =>
    Array.from(
      { length: 24 },
      (_, at) => box[(at % 3) + 3 * ((Math.floor(at / 3) >> (at % 3)) & 1)],
    );
  return {
    points: Float64Array.from(corners.flatMap(pointsOf)),
    triangles: Int32Array.from(corners.flatMap((_, n) => faces.map((v) => v + 8 * n))),
  };
}

/** A tube that bends through a right angle and narrows, open at both ends as a scanned vessel is. */
function vessel(around = 32, along = 40): Surface {
  const points: number[] = [];
  const triangles: number[] = [];
  for (let ring = 0; ring <= along; ring++) {
    const bend = (Math.PI / 2) * (ring / along);
    const radius = 1 - (0.4 * ring) / along;
    for (let k = 0; k < around; k++) {
      const angle = (2 * Math.PI * k) / around;
      const reach = 4 + radius * Math.cos(angle);
      points.push(reach * Math.cos(bend), reach * Math.sin(bend), radius * Math.sin(angle));
      const [here, next] = [k, (k + 1) % around].map((own) => ring * around + own);
      if (ring < along) {
        triangles.push(here, here + around, next, next, here + around, next + around);
      }
    }
  }
  return { points: Float64Array.from(points), triangles: Int32Array.from(triangles) };
}

const repeated = (flag: string, ...values: string[]): string[] =>
  values.flatMap((value) => [flag, value]);

/** A 4 × 2 × 2 box around a unit cube, each a material, in every format that a reader is checked on. */
function insertJobs(): Job[] {
  const flags = [
    '--regions',
    '--size',
    '0.5',
    ...repeated('--patch', 'left=x<0.001', 'lid=z>1.999'),
  ];
  const facts = { volumes: [1, 15], areas: { left: 4, lid: 8 }, otherAreas: 28 + 6 };
  const job = (output: string, checks: string[], ...more: string[]): Job => ({
    output,
    input: 'insert.stl',
    flags: [...flags, ...more],
    checks,
    facts,
  });
  return [
    job('insert.msh', ['dolfinx_msh']),
    job('insert.xdmf', ['dolfinx_xdmf']),
    job('insert10.msh', ['dolfinx_msh'], '--order', '2'),
    job('insert10.xdmf', ['dolfinx_xdmf'], '--order', '2'),
    job('insert.bdf', ['meshio_bdf']),
    job('insert.exo', ['meshio_exodus', 'vtk_exodus']),
  ];
}

/** `vessels` are further surfaces for checkMesh. */
function jobs(vessels: string[]): Job[] {
  const beam = repeated('--patch', 'fixed=x<0.001', 'top=nz>0.9');
  const duct = [
    ...repeated('--patch', 'inlet=x<0.001', 'outlet=x>5.999'),
    '--patch-type',
    'boundary=wall',
  ];
  return [
    {
      output: 'beam.inp',
      input: 'beam.stl',
      flags: ['--order', '2', '--size', '0.5', ...beam],
      checks: ['calculix'],
      facts: { length: 20 },
    },
    {
      output: 'duct/case.foam',
      input: 'duct.stl',
      flags: ['--size', '0.12', ...duct],
      checks: ['check_mesh', 'simple_foam'],
      facts: { length: 6 },
    },
    {
      output: 'pipe/case.foam',
      input: 'pipe.stl',
      flags: PIPE_FLAGS,
      checks: ['check_mesh', 'simple_foam'],
      // Hagen and Poiseuille's law gives a Darcy friction factor of 64 / Re.
      facts: { length: PIPE_LENGTH, friction: 64, tolerance: 0.03 },
    },
    ...['vessel.stl', ...vessels].map((input) => ({
      output: `${basename(input)}.case/case.foam`,
      input,
      flags: ['--patch-type', 'boundary=wall'],
      checks: ['check_mesh'],
    })),
    ...insertJobs(),
  ];
}

/** Goes from STL files with no names to running solvers, by one `tetkit mesh` command for each. */
export function solverRows({ peers, folder, inputs }: SuiteContext): Row[] {
  const surfaces = {
    'beam.stl': boxes([0, 0, 0, 20, 1, 1]),
    'duct.stl': boxes([0, 0, 0, 6, 1, 1]),
    'insert.stl': boxes([0, 0, 0, 4, 2, 2], [1.5, 0.5, 0.5, 2.5, 1.5, 1.5]),
    'pipe.stl': openPipe(),
    'vessel.stl': vessel(),
  };
  for (const [name, surface] of Object.entries(surfaces)) {
    writeFileSync(join(folder, name), writeMesh(surface, name));
  }

  const rows: Row[] = [];
  const made: Job[] = [];
  for (const job of jobs(inputs ? surfacesIn(inputs).map((path) => resolve(path)) : [])) {
    const words = ['mesh', job.input, ...job.flags, '-o', job.output];
    const { status, stderr } = spawnSync(process.execPath, [CLI, ...words], {
      cwd: folder,
      encoding: 'utf8',
    });
    if (status === 0) made.push(job);
    else rows.push({ name: `tetkit ${words.join(' ')}`, failure: stderr.trim(), ratios: {} });
  }
  writeFileSync(join(folder, 'jobs.json'), JSON.stringify(made));
  const output = peers.python('run_solvers.py', [folder])?.trim().split('\n').at(-1);
  if (!output) {
    return [...rows, { name: 'solvers', failure: 'the peers are not installed', ratios: {} }];
  }
  return [...rows, ...(JSON.parse(output) as Row[])];
}
