import type { Command } from 'commander';
import { withReadFlags, withWriteFlags, type ReadFlags, type WriteFlags } from '../flags.js';
import { readInput } from '../read-input.js';
import { Run } from '../run.js';
import { describeCells } from '../summaries.js';
import { checkOutput, writeOutput } from '../write-output.js';

async function convert(path: string, flags: ReadFlags & WriteFlags): Promise<void> {
  const run = new Run();
  checkOutput(flags.output);
  const mesh = await readInput(path, flags, run);
  await writeOutput(mesh, flags, run);
  run.finish(flags.json, describeCells(mesh, path));
}

export function addConvert(program: Command): void {
  const command = program
    .command('convert')
    .description('write a mesh in another format')
    .argument('<input>', 'a mesh or surface file');
  withReadFlags(withWriteFlags(command)).action(convert);
}
