import { listenToPool } from '#platform';
import { openLoop, type Program } from './job.js';
import { describeFailure, JOINED, NEXT, runLength } from './protocol.js';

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

    // Joining comes before claiming: a pool that sees every item claimed then sees all who hold one.
    if (Atomics.add(counters, JOINED, 1) < 0) return undefined;
    const run = runLength(loop.count);
    let index = -1;
    try {
      const work = openLoop(program, (job.context ??= program.prepare(job.setup)), loop);
      while ((index = Atomics.add(counters, NEXT, run)) < loop.count) {
        for (const end = Math.min(index + run, loop.count); index < end; index++) work(index);
      }
      return { job: request.job };
    } catch (thrown) {
      Atomics.store(counters, NEXT, loop.count);
      return { job: request.job, failure: describeFailure(index, thrown) };
    }
  });
}
