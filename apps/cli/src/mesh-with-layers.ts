import type { TaskOptions } from '@tetkit/core';
import {
  tetrahedralizeWithLayersAsync,
  type LayeredMesherOptions,
  type MesherInput,
  type MesherOptions,
} from '@tetkit/mesher';
import { describeAudit } from './audit-summary.js';
import { describeLayers, fittedTo } from './layer-summary.js';
import type { MeshFlags } from './mesh-input.js';
import type { Run, Summary } from './run.js';
import { missedStrict } from './strict.js';
import { describeCells, describeMethod, describeMiss, missedAngle } from './summaries.js';
import { writeOutput } from './write-output.js';

/** Makes one mesh with layers, writes it, and says what it is. The audit and the layers have their time counted apart. */
export async function meshWithLayers(
  input: MesherInput,
  options: MesherOptions<1 | 2> & { layers: number },
  flags: MeshFlags,
  run: Run,
): Promise<Summary[]> {
  const starts = new Map<string, number>();
  const onProgress: TaskOptions['onProgress'] = (progress) => {
    if (!starts.has(progress.stage)) starts.set(progress.stage, performance.now());
    run.task.onProgress?.(progress);
  };
  // The library refuses a second order.
  const task = { ...options, onProgress } as LayeredMesherOptions;
  const result = await run.stage('mesh', () => tetrahedralizeWithLayersAsync(input, task));
  const end = performance.now();
  const layersStart = starts.get('preparing layers') ?? end;
  run.moveSeconds('mesh', 'audit', (layersStart - (starts.get('auditing') ?? layersStart)) / 1000);
  run.moveSeconds('mesh', 'layers', (end - layersStart) / 1000);

  const layers = await run.stage('quality', () => describeLayers(result));
  await writeOutput(fittedTo(flags.output, result), flags, run);
  const misses = [
    missedAngle(layers.minDihedral, flags.minDihedral),
    missedStrict(run, flags.strict),
  ];
  return [
    describeCells(result, flags.output),
    describeMethod(result, 'dihedral'),
    layers,
    describeAudit(result.audit),
    describeMiss(misses.filter(Boolean).join('; ')),
  ];
}
