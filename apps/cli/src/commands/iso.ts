import { TetkitError, type HybridMesh } from '@tetkit/core';
import { writeFormatOf } from '@tetkit/io';
import { extractIsosurface } from '@tetkit/isosurface';
import type { Command } from 'commander';
import { addExamples } from '../examples.js';
import { finiteNumber, withReadFlags, type ReadFlags } from '../flags.js';
import { withWriteFlags, type WriteFlags } from '../write-flags.js';
import { readInput } from '../read-input.js';
import type { Run } from '../run.js';
import { describeCells, figure } from '../summaries.js';
import { checkOutput, writeOutput } from '../write-output.js';

interface IsoFlags extends ReadFlags, WriteFlags {
  field: string;
  value: number;
  normals: boolean;
  check: boolean;
}

function levelNotReached(mesh: HybridMesh, { field, value }: IsoFlags): TetkitError {
  const values = mesh.pointData?.find(({ name }) => name === field)?.values ?? [];
  const sorted = Float64Array.from(values).sort();
  const range = `from ${figure(sorted[0])} to ${figure(sorted[sorted.length - 1])}`;
  return new TetkitError(
    'bad-field',
    `no solid cell crosses the value ${value}; "${field}" runs ${range}`,
  );
}

async function iso(path: string, flags: IsoFlags, run: Run): Promise<void> {
  checkOutput(flags.output, run);
  const mesh = await readInput(path, flags, run);
  const { field, value } = flags;
  const normals = flags.normals && writeFormatOf(flags.output) !== 'stl';
  const { surface } = await run.stage('iso', () =>
    extractIsosurface(mesh, { ...run.task, field, value, normals, checkConformity: flags.check }),
  );
  if (surface.triangles.length === 0) throw levelNotReached(mesh, flags);
  await writeOutput(surface, flags, run);
  run.finish(flags.json, describeCells(surface, flags.output), {
    figures: { triangles: surface.triangles.length / 3 },
    lines: [],
  });
}

export function addIso(program: Command, run: Run): void {
  const command = program
    .command('iso')
    .description('extract an isosurface of a point field from a tet or hybrid mesh')
    .argument('<input>', 'a mesh file');
  withWriteFlags(command)
    .requiredOption('--field <name>', 'a point field of one component')
    .requiredOption('--value <number>', 'the level', finiteNumber)
    .option('--no-normals', 'leave out the point field "normal"')
    .option('--no-check', 'accept faces that do not match, where the surface has cracks');
  withReadFlags(command).action((path: string, flags: IsoFlags) => iso(path, flags, run));
  addExamples(command, {
    'Write the surface on which the pressure is 0.5':
      'iso block.vtu --field pressure --value 0.5 -o level.ply',
  });
}
