import { TetkitError, toTetMesh, validate } from '@tetkit/core';
import { qualityReport } from '@tetkit/quality';
import type { Command } from 'commander';
import { withReadFlags, type ReadFlags } from '../flags.js';
import { readInput } from '../read-input.js';
import { Run } from '../run.js';
import { describeCells, describeQuality, tabulateMeasures } from '../summaries.js';

async function quality(path: string, flags: ReadFlags): Promise<void> {
  const run = new Run();
  const mesh = await readInput(path, flags, run);
  const tets = toTetMesh(mesh);
  if (tets.tets.length === 0)
    throw new TetkitError('no-volume', `${path} has no solid cell to measure; mesh it first`);
  const report = await run.stage('quality', () => qualityReport(tets, run.task));
  const { valid, faults } = await run.stage('validate', () => validate(mesh));
  run.finish(flags.json, describeCells(mesh, path), describeQuality(report), {
    figures: { valid, faults },
    lines: [
      ...tabulateMeasures(report.measures),
      ...(valid ? ['the mesh is valid'] : faults.map(({ message }) => `fault: ${message}`)),
    ],
  });
}

export function addQuality(program: Command): void {
  withReadFlags(
    program
      .command('quality')
      .description('measure and validate a mesh')
      .argument('<input>', 'a mesh file'),
  ).action(quality);
}
