// The program of a batch's child process: it meshes each file that its parent sends.
import { statSync } from 'node:fs';
import { TetkitError } from '@tetkit/core';
import { processHost } from '../host.js';
import { meshToFile } from '../mesh-to-file.js';
import { Run } from '../run.js';
import type { Order, Outcome } from './batch-processes.js';
import { fingerprint } from './fingerprint.js';

async function mesh({ input, flags }: Order): Promise<Outcome> {
  const run = new Run(processHost(), { showsProgress: false });
  try {
    const figures = run.figures(await meshToFile([input], flags, run));
    const from = run.filesRead.map((path) => run.absolute(path));
    const made = {
      at: new Date().toISOString(),
      from,
      job: fingerprint(from, flags, run),
      bytes: statSync(flags.output).size,
    };
    return { status: 'done', ...figures, made };
  } catch (thrown) {
    return thrown instanceof TetkitError
      ? { status: 'failed', code: thrown.code, error: thrown.message }
      : { status: 'failed', code: 'worker-failed', error: String(thrown) };
  }
}

/** Resolves once the message has left, since meshing would then hold it up. */
function tell(message: Outcome | 'started'): Promise<unknown> {
  return new Promise((sent) => process.send?.(message, sent));
}

async function obey(order: Order): Promise<void> {
  await tell('started');
  await tell(await mesh(order));
}

process.on('message', (order: Order) => void obey(order));
