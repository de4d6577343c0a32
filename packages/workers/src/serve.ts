import { listenToPool } from '#platform';
import { openLoop, type Program } from './job.js';
import { batchLength, claimBatch, describeFailure, JOINED, NEXT } from './protocol.js';

/** Makes the current worker run the kernels of `program`. It is all that a worker script does. */
export function serve<Setup, Context>(program: Program<Setup, Context>): void {
  const jobs = new Map<number, { setup: Setup; context?: Context }>();
  listenToPool((request) => {
    if (request.type === 'open') jobs.set(request.job, { setup: request.setup as Setup });
    if (request.type === 'close') jobs.delete(request.job);
    const job = jobs.get(request.job);
    if (request.type !== 'loop' || !job) return undefined;
    const { loop, counters } = request;
    if (Atomics.load(counters, NEXT) >= loop.count) return undefined;

    // The pool waits for whoever has joined, so a job is prepared first. A failure is met again below.
    try {
      job.context ??= program.prepare(job.setup);
    } catch {
      job.context = undefined;
    }

    // Joining comes before claiming: a pool that sees every item claimed then sees all who hold one.
    const joinedBefore = Atomics.add(counters, JOINED, 1);
    const isClosed = joinedBefore < 0;
    if (isClosed) return undefined;
    const length = batchLength(loop.count);
    let index = -1;
    try {
      job.context ??= program.prepare(job.setup);
      const work = openLoop(program, job.context, loop);
      index = claimBatch(counters, length);
      while (index < loop.count) {
        const end = Math.min(index + length, loop.count);
        for (; index < end; index++) work(index);
        index = claimBatch(counters, length);
      }
      return { job: request.job };
    } catch (thrown) {
      Atomics.store(counters, NEXT, loop.count);
      return { job: request.job, failure: describeFailure(index, thrown) };
    }
  });
}
