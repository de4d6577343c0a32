import { breathe, coreCount, helpersThatFit, startWorker, whenIdle } from '#platform';
import { TetkitError, type TaskOptions } from '@tetkit/core';
import { checkpoint, messageOf } from '@tetkit/core/internal';
import { openLoop, startSteps, type Job, type Loop, type Program } from './job.js';
import {
  batchLength,
  claimBatch,
  JOINED,
  NEXT,
  type Failure,
  type WorkerHandle,
  type WorkerScript,
} from './protocol.js';

/** Options of operations that run on a pool. */
export interface PoolOptions extends TaskOptions {
  /**
   * The most threads to use, the calling one included. The result does not depend on it. Default:
   * one for each core. A browser page that is not cross-origin isolated always uses one.
   */
  threads?: number;
}

/** More than this is taken for a mistake. */
const MAX_THREADS = 256;
/** Starting a worker costs far more than this, so a job that ends sooner starts none. */
const START_AFTER_MS = 10;
/** The calling thread returns to its event loop this often. */
const SLICE_MS = 25;
/** Idle workers pin the memory of their last job, so they are stopped. */
const IDLE_MS = 5000;
/** Stored in JOINED when a loop is over; it stays negative however many workers come late. */
const CLOSED = -(1 << 30);

/** A job that is under way. */
interface Run {
  id: number;
  options: PoolOptions;
  /** How many workers it may use. */
  helpers: number;
  setup: unknown;
  /** When it began, in milliseconds. */
  started: number;
  /** When it last let the event loop run. */
  lastBreath: number;
  /** The stage of its last loop. */
  stage?: string;
  /** The workers that have been sent its setup. */
  workers: Set<WorkerHandle>;
  /** How many workers have left the current loop. */
  replies: number;
  /** The lowest item that has failed on a worker. */
  failure?: Failure;
  /** Why one of its workers was lost. */
  crash?: string;
  /** Ends the wait for a reply or a crash. */
  wake?: () => void;
}

function isSliceOver(run: Run): boolean {
  return performance.now() - run.lastBreath >= SLICE_MS;
}

/** Lets the event loop run, then throws if that brought an abort. */
async function endSlice(run: Run): Promise<void> {
  await breathe();
  run.lastBreath = performance.now();
  checkpoint({ signal: run.options.signal }, run.stage ?? 'starting', 0);
}

/** Whether to start workers for a loop that began at `since`, and has `done` items behind it. */
function paysForWorkers(run: Run, { count, leastMs }: Loop, since: number, done: number): boolean {
  if (leastMs === undefined) return performance.now() - run.started >= START_AFTER_MS;
  if (leastMs === 0) return true;
  // The first items run in cold code, so the pace is not trusted at once.
  const spent = performance.now() - since;
  return spent >= leastMs / 4 && spent * (count - done) >= leastMs * done;
}

/**
 * Runs the jobs of one program on several threads. The calling thread works too, so a job starts at
 * once and workers join as they come up. Workers are kept for the next job, never keep a process
 * alive, and stop by themselves when idle.
 */
export class WorkerPool<Setup, Context> {
  private readonly program: Program<Setup, Context>;
  private readonly script: WorkerScript;
  private workers: WorkerHandle[] = [];
  private readonly runs = new Map<number, Run>();
  private nextId = 0;
  private waiting = 0;
  private cancelIdle?: () => void;

  constructor(program: Program<Setup, Context>, script: WorkerScript) {
    this.program = program;
    this.script = script;
  }

  /** Runs a job, with the same result or error as {@link runJob}. */
  async run<Result>(job: Job<Setup, Context, Result>, options: PoolOptions = {}): Promise<Result> {
    const { threads = Math.min(coreCount(), MAX_THREADS) } = options;
    if (!Number.isInteger(threads) || threads < 1 || threads > MAX_THREADS) {
      throw new TetkitError(
        'bad-option',
        `threads must be a whole number from 1 to ${MAX_THREADS}, not ${threads}`,
      );
    }
    const helpers = typeof SharedArrayBuffer === 'undefined' ? 0 : threads - 1;
    const context = this.program.prepare(job.setup);
    const steps = startSteps(job, context, helpers > 0);
    const started = performance.now();
    const run: Run = {
      id: this.nextId++,
      options,
      helpers,
      setup: job.setup,
      started,
      lastBreath: started,
      workers: new Set(),
      replies: 0,
    };
    this.cancelIdle?.();
    this.runs.set(run.id, run);
    try {
      let step = steps.next();
      while (!step.done) {
        if (step.value) await this.runLoop(run, step.value, context);
        else if (isSliceOver(run)) await endSlice(run);
        step = steps.next();
      }
      return step.value;
    } finally {
      for (const worker of run.workers) worker.send({ type: 'close', job: run.id });
      this.runs.delete(run.id);
      if (this.runs.size === 0 && this.workers.length > 0) {
        this.cancelIdle = whenIdle(() => this.close(), IDLE_MS);
      }
    }
  }

  /** Stops the workers now; a job that depends on one fails. A later job starts new ones. */
  close(): void {
    for (const worker of this.workers) this.lose(worker, 'the pool was closed');
  }

  /** Works through a loop beside the workers, and returns when all its items are done. */
  private async runLoop(run: Run, loop: Loop, context: Context): Promise<void> {
    const { count, stage } = loop;
    const counters = new Int32Array(
      run.helpers > 0 ? new SharedArrayBuffer(8) : new ArrayBuffer(8),
    );
    const work = openLoop(this.program, context, loop);
    const length = batchLength(count);
    let invited = count < 2;
    let index = 0;
    const since = performance.now();
    run.replies = 0;
    run.stage = stage;
    try {
      checkpoint(run.options, stage, 0);
      index = claimBatch(counters, length);
      while (index < count) {
        invited ||= this.invite(run, loop, counters, paysForWorkers(run, loop, since, index));
        for (const end = Math.min(index + length, count); index < end; index++) {
          work(index);
          if (!isSliceOver(run)) continue;
          await endSlice(run);
          checkpoint(run.options, stage, index / count);
        }
        index = claimBatch(counters, length);
      }
    } catch (thrown) {
      Atomics.store(counters, NEXT, count);
      // An abort does not wait for the batches that workers are in.
      if (run.options.signal?.aborted) throw thrown;
      await this.awaitWorkers(run, counters);
      // Every earlier item was claimed and has ended, so the lowest failure is the serial one.
      if (!run.failure || run.failure.index > index) throw thrown;
    }
    await this.awaitWorkers(run, counters);
    if (run.failure) throw new TetkitError(run.failure.code, run.failure.message);
    checkpoint(run.options, stage, 1);
  }

  /** Offers a loop to the workers, and says whether that is settled. */
  private invite(run: Run, loop: Loop, counters: Int32Array, mayStart: boolean): boolean {
    if (this.workers.length < run.helpers && !mayStart) return false;
    if (this.workers.length < run.helpers) run.helpers = helpersThatFit(run.helpers, run.options);
    try {
      while (this.workers.length < run.helpers) this.startOne();
    } catch (thrown) {
      this.carryOnAlone(run, messageOf(thrown));
    }
    for (const worker of this.workers.slice(0, run.helpers)) {
      if (!run.workers.has(worker)) worker.send({ type: 'open', job: run.id, setup: run.setup });
      run.workers.add(worker);
      worker.send({ type: 'loop', job: run.id, loop, counters });
    }
    return true;
  }

  /** Closes a loop to latecomers, and waits for the workers that are in it. */
  private async awaitWorkers(run: Run, counters: Int32Array): Promise<void> {
    const joined = Atomics.exchange(counters, JOINED, CLOSED);
    this.hold(1);
    while (run.replies < joined && run.crash === undefined) {
      await new Promise<void>((resolve) => {
        run.wake = resolve;
      });
    }
    this.hold(-1);
    const { crash } = run;
    if (crash === undefined) return;
    if (run.replies < joined) {
      throw new TetkitError(
        'worker-failed',
        `a worker stopped in mid-task (${crash}); try one thread`,
      );
    }
    run.crash = undefined;
    this.carryOnAlone(run, crash);
  }

  private carryOnAlone(run: Run, reason: string): void {
    run.helpers = 0;
    run.options.onWarning?.({
      code: 'no-workers',
      message: `running on one thread, because a worker failed: ${reason}`,
    });
  }

  /** Counts the runs that wait. Only while there is one do the workers keep the process alive. */
  private hold(change: number): void {
    this.waiting += change;
    for (const worker of this.workers) worker.hold(this.waiting > 0);
  }

  private startOne(): void {
    const worker: WorkerHandle = startWorker(this.script, {
      onCrash: (message) => this.lose(worker, message),
      onReply: ({ job, failure }) => {
        const run = this.runs.get(job);
        if (!run) return;
        run.replies++;
        if (failure && failure.index < (run.failure?.index ?? Infinity)) run.failure = failure;
        run.wake?.();
      },
    });
    this.workers.push(worker);
  }

  /** Stops a worker, and tells the runs that used it. */
  private lose(worker: WorkerHandle, reason: string): void {
    this.workers = this.workers.filter((other) => other !== worker);
    worker.stop();
    for (const run of this.runs.values()) {
      if (!run.workers.delete(worker)) continue;
      run.crash = reason;
      run.wake?.();
    }
  }
}
