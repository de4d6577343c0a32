import { convexHull, delaunay } from '@tetkit/delaunay';
import type { Command } from 'commander';
import { addExamples } from '../examples.js';
import { positiveInteger, withReadFlags, type ReadFlags } from '../flags.js';
import { withWriteFlags, type WriteFlags } from '../write-flags.js';
import { readInput } from '../read-input.js';
import type { Run } from '../run.js';
import { describeCells, describeQuality, measureAngles } from '../summaries.js';
import { checkOutput, holdsOnlySurfaces, writeOutput } from '../write-output.js';

interface DelaunayFlags extends ReadFlags, WriteFlags {
  maxTets?: number;
}

async function triangulate(path: string, flags: DelaunayFlags, run: Run): Promise<void> {
  checkOutput(flags.output, run);
  const input = await readInput(path, flags, run);
  const options = { ...run.task, maxTets: flags.maxTets };
  if (holdsOnlySurfaces(flags.output)) {
    const hull = await run.stage('mesh', () => convexHull(input.points, options));
    await writeOutput(hull, flags, run);
    return run.finish(flags.json, describeCells(hull, flags.output));
  }
  const mesh = await run.stage('mesh', () => delaunay(input, options));
  const report = await measureAngles(mesh, run);
  await writeOutput(mesh, flags, run);
  run.finish(flags.json, describeCells(mesh, flags.output), describeQuality(report));
}

export function addDelaunay(program: Command, run: Run): void {
  const command = program
    .command('delaunay')
    .description(
      'make the Delaunay tetrahedralization of some points; a surface format gets their convex hull',
    )
    .argument('<points>', 'a table of points, or any mesh');
  withReadFlags(withWriteFlags(command))
    .option('--max-tets <count>', 'refuse a larger mesh (default: 100000000)', positiveInteger)
    .action((path: string, flags: DelaunayFlags) => triangulate(path, flags, run));
  addExamples(command, {
    'Join the vertices of a file into tets': 'delaunay rock.obj -o points.vtu',
    'Make their convex hull': 'delaunay rock.obj -o hull.stl',
  });
}
