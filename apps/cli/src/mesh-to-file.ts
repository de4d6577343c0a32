import { toTetMesh } from '@tetkit/core';
import { tetrahedralizeAsync, triangulateAsync } from '@tetkit/mesher';
import { loadJob, type MeshFlags } from './mesh-input.js';
import type { Run, Summary } from './run.js';
import {
  describeCells,
  describeMethod,
  describeMiss,
  describeQuality,
  measureAngles,
  missedAngle,
} from './summaries.js';
import { checkOutput, holdsOnlySurfaces, writeOutput } from './write-output.js';

/** Makes one mesh, writes it, and says what it is. */
export async function meshToFile(paths: string[], flags: MeshFlags, run: Run): Promise<Summary[]> {
  checkOutput(flags.output, run);
  const { input, options } = await loadJob(paths, flags, run);
  if (flags.surfaceOnly || holdsOnlySurfaces(flags.output)) {
    const surface = await run.stage('mesh', () => triangulateAsync(input, options));
    await writeOutput(surface, flags, run);
    return [describeCells(surface, flags.output), describeMethod(surface, 'exposedPlane')];
  }
  const result = await run.stage('mesh', () => tetrahedralizeAsync(input, options));
  const report = await measureAngles(toTetMesh(result), run);
  await writeOutput(result, flags, run);
  return [
    describeCells(result, flags.output),
    describeMethod(result, 'dihedral'),
    describeQuality(report),
    describeMiss(missedAngle(report.measures.dihedral.min, flags.minDihedral)),
  ];
}
