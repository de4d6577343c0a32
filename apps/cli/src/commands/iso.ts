import { TetkitError } from '@tetkit/core';
import { writeFormatOf } from '@tetkit/io';
import { extractIsosurface } from '@tetkit/isosurface';
import type { Command } from 'commander';
import {
  finiteNumber,
  withReadFlags,
  withWriteFlags,
  type ReadFlags,
  type WriteFlags,
} from '../flags.js';
import { readInput } from '../read-input.js';
import { Run } from '../run.js';
import { describeCells, figure } from '../summaries.js';
import { checkOutput, writeOutput } from '../write-output.js';

interface IsoFlags extends ReadFlags, WriteFlags {
  field: string;
  value: number;
  normals: boolean;
  check: boolean;
}

async function iso(path: string, flags: IsoFlags): Promise<void> {
  const run = new Run();
  checkOutput(flags.output);
  const mesh = await readInput(path, flags, run);
  const { field, value } = flags;
  const normals = flags.normals && writeFormatOf(flags.output) !== 'stl';
  const { surface } = await run.stage('iso', () =>
    extractIsosurface(mesh, { ...run.task, field, value, normals, checkConformity: flags.check }),
  );
  if (surface.triangles.length === 0) {
    const values = Float64Array.from(
      mesh.pointData?.find(({ name }) => name === field)?.values ?? [],
    ).sort();
    throw new TetkitError(
      'bad-field',
      `no solid cell crosses the value ${value}; "${field}" runs from ${figure(values[0])} to ${figure(values[values.length - 1])}`,
    );
  }
  await writeOutput(surface, flags, run);
  run.finish(flags.json, describeCells(surface, flags.output), {
    figures: { triangles: surface.triangles.length / 3 },
    lines: [],
  });
}

export function addIso(program: Command): void {
  const command = program
    .command('iso')
    .description('extract an isosurface of a point field from a tet or hybrid mesh')
    .argument('<input>', 'a mesh file');
  withWriteFlags(command)
    .requiredOption('--field <name>', 'a point field of one component')
    .requiredOption('--value <number>', 'the level', finiteNumber)
    .option('--no-normals', 'leave out the point field "normal"')
    .option('--no-check', 'accept faces that do not match, where the surface has cracks');
  withReadFlags(command).action(iso);
}
