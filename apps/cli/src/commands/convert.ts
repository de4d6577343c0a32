import type { Command } from 'commander';
import { withReadFlags, type ReadFlags } from '../flags.js';
import { withWriteFlags, type WriteFlags } from '../write-flags.js';
import { readInput } from '../read-input.js';
import type { Run } from '../run.js';
import { describeCells } from '../summaries.js';
import { checkOutput, writeOutput } from '../write-output.js';

type ConvertFlags = ReadFlags & WriteFlags;

async function convert(path: string, flags: ConvertFlags, run: Run): Promise<void> {
  checkOutput(flags.output, run);
  const mesh = await readInput(path, flags, run);
  await writeOutput(mesh, flags, run);
  run.finish(flags.json, describeCells(mesh, path));
}

export function addConvert(program: Command, run: Run): void {
  const command = program
    .command('convert')
    .description('write a mesh in another format')
    .argument('<input>', 'a mesh or surface file');
  withReadFlags(withWriteFlags(command)).action((path: string, flags: ConvertFlags) =>
    convert(path, flags, run),
  );
}
