import { toTetMesh } from '@tetkit/core';
import { addLayers } from '@tetkit/layers';
import type { Command } from 'commander';
import { addExamples } from '../examples.js';
import { withReadFlags, type ReadFlags } from '../flags.js';
import { addLayerFlags, checkLayerFlags, type LayerFlags } from '../layer-flags.js';
import { describeLayers, fittedTo } from '../layer-summary.js';
import { readInput } from '../read-input.js';
import type { Run } from '../run.js';
import { describeCells } from '../summaries.js';
import { withWriteFlags, type WriteFlags } from '../write-flags.js';
import { checkOutput, writeOutput } from '../write-output.js';

type Flags = ReadFlags & WriteFlags & LayerFlags & { layers: number };

async function layers(path: string, flags: Flags, run: Run): Promise<void> {
  checkOutput(flags.output, run);
  checkLayerFlags(flags);
  const mesh = toTetMesh(await readInput(path, flags, run), run.task);
  const result = await run.stage('layers', () => addLayers(mesh, { ...flags, ...run.task }));
  const summary = await run.stage('quality', () => describeLayers(result));
  await writeOutput(fittedTo(flags.output, result), flags, run);
  run.finish(flags.json, describeCells(result, flags.output), summary);
}

export function addLayersCommand(program: Command, run: Run): void {
  const command = program
    .command('layers')
    .description('grow layers of prisms on the walls of a tet mesh')
    .argument('<input>', 'a tet mesh file');
  withReadFlags(addLayerFlags(withWriteFlags(command), { needsLayers: true })).action(
    (path: string, flags: Flags) => layers(path, flags, run),
  );
  addExamples(command, {
    'Grow two layers on all walls': 'layers tets.vtu --layers 2 --first-layer 0.5% -o layered.msh',
  });
}
