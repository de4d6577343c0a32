import { WRITE_FORMATS, type WriteOptions } from '@tetkit/io';
import { Option, type Command } from 'commander';

export interface WriteFlags extends Pick<WriteOptions, 'encoding' | 'compression'> {
  output: string;
  mshVersion?: string;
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
    .addOption(new Option('--compression <name>', 'for VTU').choices(['none', 'zlib', 'lz4']))
    .addOption(
      new Option('--msh-version <number>', 'for MSH (default: 4.1)').choices(['2.2', '4.1']),
    );
}
