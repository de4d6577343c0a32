import { toTetMesh } from '@tetkit/core';
import { SURFACE_FORMATS, writeFormatOf } from '@tetkit/io';
import { tetrahedralizeAsync, triangulateAsync } from '@tetkit/mesher';
import { qualityReport } from '@tetkit/quality';
import { loadJob, type MeshFlags } from './mesh-input.js';
import type { Run, Summary } from './run.js';
import {
  describeCells,
  describeMethod,
  describeMiss,
  describeQuality,
  missedAngle,
} from './summaries.js';
import { checkOutput, writeOutput } from './write-output.js';

/** Makes one mesh, writes it, and says what it is. */
export async function meshToFile(paths: string[], flags: MeshFlags, run: Run): Promise<Summary[]> {
  checkOutput(flags.output);
  const { input, options } = await loadJob(paths, flags, run);
  if (
    flags.surfaceOnly ||
    SURFACE_FORMATS.some((format) => format === writeFormatOf(flags.output))
  ) {
    const surface = await run.stage('mesh', () => triangulateAsync(input, options));
    await writeOutput(surface, flags, run);
    return [describeCells(surface, flags.output), describeMethod(surface, 'exposedPlane')];
  }
  const result = await run.stage('mesh', () => tetrahedralizeAsync(input, options));
  const report = await run.stage('quality', () =>
    qualityReport(toTetMesh(result), { measures: ['dihedral'], ...run.task }),
  );
  await writeOutput(result, flags, run);
  return [
    describeCells(result, flags.output),
    describeMethod(result, 'dihedral'),
    describeQuality(report),
    describeMiss(missedAngle(report.measures.dihedral.min, flags.minDihedral)),
  ];
}
