import { toTetMesh, type TaskOptions } from '@tetkit/core';
import { tetrahedralizeAsync, triangulateAsync } from '@tetkit/mesher';
import { describeAudit } from './audit-summary.js';
import { meshWithLayers } from './mesh-with-layers.js';
import { loadJob, type MeshFlags } from './mesh-input.js';
import type { Run, Summary } from './run.js';
import { missedStrict } from './strict.js';
import {
  describeCells,
  describeMethod,
  describeMiss,
  describeQuality,
  measureAngles,
  missedAngle,
} from './summaries.js';
import { checkOutput, holdsOnlySurfaces, writeOutput } from './write-output.js';

/** Runs the stage `mesh`. The library ends it with the audit, whose time is counted apart. */
async function meshAndAudit<T>(run: Run, make: (task: TaskOptions) => Promise<T>): Promise<T> {
  let auditStart: number | undefined;
  const onProgress: TaskOptions['onProgress'] = (progress) => {
    if (progress.stage === 'auditing') auditStart ??= performance.now();
    run.task.onProgress?.(progress);
  };
  let auditTime = 0;
  const result = await run.stage('mesh', async () => {
    const made = await make({ onProgress });
    if (auditStart !== undefined) auditTime = performance.now() - auditStart;
    return made;
  });
  run.moveSeconds('mesh', 'audit', auditTime / 1000);
  return result;
}

/** Makes one mesh, writes it, and says what it is. */
export async function meshToFile(paths: string[], flags: MeshFlags, run: Run): Promise<Summary[]> {
  checkOutput(flags.output, run);
  const { input, options } = await loadJob(paths, flags, run);
  const { layers } = flags;
  if (layers) return meshWithLayers(input, { ...options, layers }, flags, run);
  if (flags.surfaceOnly || holdsOnlySurfaces(flags.output)) {
    const surface = await meshAndAudit(run, (task) =>
      triangulateAsync(input, { ...options, ...task }),
    );
    await writeOutput(surface, flags, run);
    return [
      describeCells(surface, flags.output),
      describeMethod(surface, 'exposedPlane'),
      describeAudit(surface.audit),
      describeMiss(missedStrict(run, flags.strict)),
    ];
  }
  const result = await meshAndAudit(run, (task) =>
    tetrahedralizeAsync(input, { ...options, ...task }),
  );
  const report = await measureAngles(toTetMesh(result), run);
  await writeOutput(result, flags, run);
  const misses = [
    missedAngle(report.measures.dihedral.min, flags.minDihedral),
    missedStrict(run, flags.strict),
  ];
  return [
    describeCells(result, flags.output),
    describeMethod(result, 'dihedral'),
    describeQuality(report),
    describeAudit(result.audit),
    describeMiss(misses.filter(Boolean).join('; ')),
  ];
}
