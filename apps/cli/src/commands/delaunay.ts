import { convexHull, delaunay } from '@tetkit/delaunay';
import { SURFACE_FORMATS, writeFormatOf } from '@tetkit/io';
import { qualityReport } from '@tetkit/quality';
import type { Command } from 'commander';
import {
  positiveInteger,
  withReadFlags,
  withWriteFlags,
  type ReadFlags,
  type WriteFlags,
} from '../flags.js';
import { readInput } from '../read-input.js';
import { Run } from '../run.js';
import { describeCells, describeQuality } from '../summaries.js';
import { checkOutput, writeOutput } from '../write-output.js';

async function triangulate(
  path: string,
  flags: ReadFlags & WriteFlags & { maxTets?: number },
): Promise<void> {
  const run = new Run();
  checkOutput(flags.output);
  const input = await readInput(path, flags, run);
  const options = { ...run.task, maxTets: flags.maxTets };
  if (SURFACE_FORMATS.some((format) => format === writeFormatOf(flags.output))) {
    const hull = await run.stage('mesh', () => convexHull(input.points, options));
    await writeOutput(hull, flags, run);
    return run.finish(flags.json, describeCells(hull, flags.output));
  }
  const mesh = await run.stage('mesh', () => delaunay(input, options));
  const report = await run.stage('quality', () =>
    qualityReport(mesh, { measures: ['dihedral'], ...run.task }),
  );
  await writeOutput(mesh, flags, run);
  run.finish(flags.json, describeCells(mesh, flags.output), describeQuality(report));
}

export function addDelaunay(program: Command): void {
  const command = program
    .command('delaunay')
    .description(
      'make the Delaunay tetrahedralization of some points; a surface format gets their convex hull',
    )
    .argument('<points>', 'a table of points, or any mesh');
  withReadFlags(withWriteFlags(command))
    .option('--max-tets <count>', 'refuse a larger mesh (default: 100000000)', positiveInteger)
    .action(triangulate);
}
