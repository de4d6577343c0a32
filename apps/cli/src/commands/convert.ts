import { CAD_DEFAULTS } from '@tetkit/cad';
import { parseLength } from '@tetkit/core';
import type { Command } from 'commander';
import { addExamples } from '../examples.js';
import { asFlag, finiteNumber, withReadFlags, type ReadFlags } from '../flags.js';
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
    .argument('<input>', 'a mesh, surface or CAD file')
    .option(
      '--epsilon <length>',
      `the triangles of a CAD file follow its faces to a tenth of this (default: ${CAD_DEFAULTS.epsilon})`,
      asFlag(parseLength),
    )
    .option(
      '--time-limit <seconds>',
      'how long a CAD file may take, if over two minutes',
      finiteNumber,
    );
  withReadFlags(withWriteFlags(command)).action((path: string, flags: ConvertFlags) =>
    convert(path, flags, run),
  );
  addExamples(command, {
    'Write a mesh for Gmsh 2': 'convert block.vtu --msh-version 2.2 -o block.msh',
  });
}
