import { isMainThread, threadId } from 'node:worker_threads';
import { TetkitError } from '@tetkit/core';
import { serve } from '@tetkit/workers';

const pause = (milliseconds) =>
  Atomics.wait(new Int32Array(new SharedArrayBuffer(4)), 0, 0, milliseconds);

export const program = {
  prepare: (setup) => setup,
  kernels: {
    /** Dawdles on the calling thread until a worker has come, if the job asks for that. */
    scale:
      ({ factor, failFrom, exit, awaitWorker, caller }, { values, threads, seen }) =>
      (index) => {
        if (threadId !== caller) {
          Atomics.store(seen, 0, 1);
          if (exit) process.exit(3);
        } else if (awaitWorker && !Atomics.load(seen, 0)) pause(10);
        if (index >= failFrom) throw new TetkitError('bad-field', `item ${index}`);
        values[index] = (values[index] || index) * factor;
        threads[index] = threadId;
      },
  },
};

export const job = (setup, count = 3000) => ({
  setup: { caller: threadId, ...setup },
  *steps({ allocate }) {
    const input = {
      values: allocate(Float64Array, count),
      threads: allocate(Int32Array, count),
      seen: allocate(Int32Array, 1),
    };
    yield { kernel: 'scale', count, input, stage: 'first' };
    yield { kernel: 'scale', count, input, stage: 'second' };
    return input;
  },
});

if (!isMainThread) serve(program);
