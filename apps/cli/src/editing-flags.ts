import { parseLength } from '@tetkit/core';
import { Option, type Command } from 'commander';
import { asFlag, finiteNumber } from './flags.js';

/** Adds `--epsilon`, for a command that edits a mesh. */
export function withEpsilonFlag(command: Command, byDefault = '0.1%'): Command {
  return command.option(
    '--epsilon <length>',
    `how far the boundary may move, in model units or as a % of the diagonal (default: ${byDefault})`,
    asFlag(parseLength),
  );
}

/** Adds the other flags that say what editing must keep of the boundary. */
export function withBoundaryFlags(command: Command): Command {
  return command
    .addOption(
      new Option('--fixed-boundary', 'keep the boundary and the interfaces exactly').conflicts(
        'epsilon',
      ),
    )
    .option(
      '--crease-angle <degrees>',
      'edges that bend more are kept sharp (default: 40)',
      finiteNumber,
    );
}
