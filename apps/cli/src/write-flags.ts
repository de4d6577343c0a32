import { TetkitError } from '@tetkit/core';
import { PATCH_TYPES, WRITE_FORMATS, type PatchType, type WriteOptions } from '@tetkit/io';
import { InvalidArgumentError, Option, type Command } from 'commander';

export interface WriteFlags extends Pick<
  WriteOptions,
  'encoding' | 'compression' | 'asIs' | 'patchOffset'
> {
  output: string;
  mshVersion?: string;
  patchType?: TypedPatch[];
}

type TypedPatch = [name: string, type: PatchType];

function addPatchType(text: string, earlier: TypedPatch[] = []): TypedPatch[] {
  const at = text.lastIndexOf('=');
  const type = PATCH_TYPES.find((choice) => choice === text.slice(at + 1).trim());
  if (at < 1 || !type) {
    throw new InvalidArgumentError(
      `It must be NAME=TYPE, with one of the types ${PATCH_TYPES.join(', ')}.`,
    );
  }
  return [...earlier, [text.slice(0, at).trim(), type]];
}

function parseOffset(text: string): number {
  if (!/^\d{1,8}$/.test(text)) {
    throw new InvalidArgumentError('It must be a whole number of at most 8 digits.');
  }
  return Number(text);
}

/** Refuses, before any work, a flag that would have no effect on the output. */
function requireFittingFormat(command: Command): void {
  const flags = command.opts<Partial<WriteFlags> & { format?: string }>();
  const extension = (flags.output ?? flags.format ?? '').toLowerCase().split('.').at(-1);
  if (flags.patchType && extension !== 'foam') {
    throw new TetkitError('bad-option', '--patch-type is for OpenFOAM; write CASE/case.foam');
  }
  if (flags.patchOffset !== undefined && extension !== 'bdf') {
    throw new TetkitError('bad-option', '--patch-offset is for Nastran; write a .bdf file');
  }
}

export function withWriteFlags(command: Command, { needsOutput = true } = {}): Command {
  return command
    .addOption(
      new Option(
        '-o, --output <file>',
        `the file to write; its extension picks the format (${WRITE_FORMATS.join(', ')})`,
      ).makeOptionMandatory(needsOutput),
    )
    .addOption(
      new Option(
        '--encoding <name>',
        'how numbers are stored, where the format has a choice',
      ).choices(['ascii', 'binary', 'base64']),
    )
    .addOption(
      new Option('--compression <name>', 'for VTU and VTP').choices(['none', 'zlib', 'lz4']),
    )
    .addOption(
      new Option('--msh-version <number>', 'for MSH (default: 4.1)').choices(['2.2', '4.1']),
    )
    .option('--as-is', "add no outer faces to a solver's format, and change no group's number")
    .option(
      '--patch-type <name=type>',
      `for OpenFOAM, repeated: ${PATCH_TYPES.join(', ')}; inner faces with a type are a baffle`,
      addPatchType,
    )
    .option(
      '--patch-offset <number>',
      'for Nastran: added to the number of each patch',
      parseOffset,
    )
    .hook('preAction', requireFittingFormat);
}
