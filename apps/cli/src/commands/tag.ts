import { TetkitError } from '@tetkit/core';
import { inspectMesh } from '@tetkit/mesher';
import type { Command } from 'commander';
import { addExamples } from '../examples.js';
import { withReadFlags, type ReadFlags } from '../flags.js';
import { describeNames } from '../inventory-summary.js';
import { asksForTags, tagged, withTagFlags, type TagFlags } from '../tag-flags.js';
import { readInput } from '../read-input.js';
import type { Run } from '../run.js';
import { describeCells } from '../summaries.js';
import { withWriteFlags, type WriteFlags } from '../write-flags.js';
import { checkOutput, writeOutput } from '../write-output.js';

type Flags = ReadFlags & WriteFlags & TagFlags;

async function tag(path: string, flags: Flags, run: Run): Promise<void> {
  if (!asksForTags(flags)) {
    throw new TetkitError('bad-option', 'give --patch, --split-patches or --material');
  }
  checkOutput(flags.output, run);
  const mesh = await tagged(await readInput(path, flags, run), flags, run);
  const inventory = await run.stage('inspect', () => inspectMesh(mesh));
  await writeOutput(mesh, flags, run);
  run.finish(flags.json, describeCells(mesh, flags.output), describeNames(inventory));
}

export function addTag(program: Command, run: Run): void {
  const command = program
    .command('tag')
    .description('name the faces and materials of a mesh that exists')
    .argument('<input>', 'a mesh or surface file');
  withReadFlags(withTagFlags(withWriteFlags(command))).action((path: string, flags: Flags) =>
    tag(path, flags, run),
  );
  addExamples(command, {
    'Name the top face, and the cells of the lower half':
      'tag block.vtu --patch "top=z==1" --material "clay=z<0.5" -o named.msh',
  });
}
