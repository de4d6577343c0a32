import { statSync } from 'node:fs';
import { resolve } from 'node:path';
import { TetkitError } from '@tetkit/core';
import { meshToFile } from '../mesh-to-file.js';
import { Run } from '../run.js';
import type { Order, Outcome } from './batch-processes.js';
import { fingerprint } from './fingerprint.js';

async function mesh({ input, flags }: Order): Promise<Outcome> {
  const run = new Run();
  run.task.onProgress = undefined;
  try {
    const figures = run.figures(await meshToFile([input], flags, run));
    const from = run.filesRead.map((path) => resolve(path));
    const made = {
      at: new Date().toISOString(),
      from,
      job: fingerprint(from, flags),
      bytes: statSync(flags.output).size,
    };
    return { status: 'done', ...figures, made };
  } catch (thrown) {
    return thrown instanceof TetkitError
      ? { status: 'failed', code: thrown.code, error: thrown.message }
      : { status: 'failed', code: 'worker-failed', error: String(thrown) };
  }
}

const tell = (message: Outcome | 'started'): Promise<unknown> =>
  new Promise((sent) => process.send?.(message, sent));

process.on(
  'message',
  (order: Order) =>
    void tell('started')
      .then(() => mesh(order))
      .then(tell),
);
