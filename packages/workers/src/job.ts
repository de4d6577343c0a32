import type { TaskOptions } from '@tetkit/core';
import { checkpoint } from '@tetkit/core/internal';

/**
 * Prepares one thread for a loop, and returns the function that does item `index` of it. Items may
 * run in any order and at the same time, so each must write only to its own part of shared memory.
 */
export type Kernel<Context, Input = never> = (
  context: Context,
  input: Input,
) => (index: number) => void;

/** The code that the calling thread and the workers both load. */
export interface Program<Setup, Context> {
  /** Turns a job's plain data into what its kernels need. It runs once a job on each thread. */
  prepare: (setup: Setup) => Context;
  /** The kernels, by name. */
  kernels: Record<string, Kernel<Context>>;
}

/** A parallel loop. */
export interface Loop {
  /** The name of its kernel. */
  kernel: string;
  /** The number of items. */
  count: number;
  /** Plain data for the kernel. Arrays that it writes must come from {@link JobScope.allocate}. */
  input: unknown;
  /** The stage that progress reports name. */
  stage: string;
  /**
   * Workers are started for it only once its pace shows that the rest will take this many milliseconds; with 0, at
   * once. Those that are up already always help. Default: they are started when the job is 10 ms old.
   */
  leastMs?: number;
}

/** The constructor of a typed array. */
export interface ArrayType<T> {
  /** Makes a view of a buffer. */
  new (buffer: ArrayBufferLike): T;
  /** The size of one entry. */
  readonly BYTES_PER_ELEMENT: number;
}

/** What the serial part of a job is given. */
export interface JobScope<Context> {
  /** The calling thread's result of {@link Program.prepare}. */
  context: Context;
  /** Makes a zeroed array that every thread of the job can write. */
  allocate: <T>(type: ArrayType<T>, length: number) => T;
}

/**
 * Serial code that yields parallel loops; it resumes when every item of a loop is done. A bare `yield`
 * is a place where a pool may let the event loop run, and stop on an abort.
 */
export type Steps<Result> = Generator<Loop | undefined, Result, void>;

/** One computation, written once for both {@link runJob} and {@link WorkerPool.run}. */
export interface Job<Setup, Context, Result> {
  /** Plain data that is sent to each thread once. */
  setup: Setup;
  /** The serial part, which runs on the calling thread. */
  steps: (scope: JobScope<Context>) => Steps<Result>;
}

/** Starts the serial part of a job. */
export function startSteps<Setup, Context, Result>(
  job: Job<Setup, Context, Result>,
  context: Context,
  shared: boolean,
): Steps<Result> {
  const Memory = shared ? SharedArrayBuffer : ArrayBuffer;
  return job.steps({
    context,
    allocate: (type, length) => new type(new Memory(length * type.BYTES_PER_ELEMENT)),
  });
}

/** The function that does one item of `loop` on this thread. */
export function openLoop<Setup, Context>(
  program: Program<Setup, Context>,
  context: Context,
  loop: Loop,
): (index: number) => void {
  return program.kernels[loop.kernel](context, loop.input as never);
}

/** Enough for a smooth progress bar and a prompt stop, and too few to cost time. */
const REPORTS_PER_LOOP = 32;

/**
 * Runs a job to its end on the calling thread.
 *
 * @example
 * ```ts
 * import { type Program, runJob } from '@tetkit/workers';
 *
 * const program: Program<number, number> = {
 *   prepare: (power) => power,
 *   kernels: { raise: (power, out: Float64Array) => (n) => void (out[n] = n ** power) },
 * };
 * const squares = runJob(program, {
 *   setup: 2,
 *   *steps({ allocate }) {
 *     const out = allocate(Float64Array, 100);
 *     yield { kernel: 'raise', count: out.length, input: out, stage: 'raising' };
 *     return out;
 *   },
 * });
 * console.log(squares[12]); // 144
 * ```
 */
export function runJob<Setup, Context, Result>(
  program: Program<Setup, Context>,
  job: Job<Setup, Context, Result>,
  options: TaskOptions = {},
): Result {
  const context = program.prepare(job.setup);
  const steps = startSteps(job, context, false);
  let step = steps.next();
  for (; !step.done; step = steps.next()) {
    if (!step.value) continue;
    const { count, stage } = step.value;
    const work = openLoop(program, context, step.value);
    const stride = Math.ceil(count / REPORTS_PER_LOOP);
    for (let index = 0; index < count; index++) {
      if (index % stride === 0) checkpoint(options, stage, index / count);
      work(index);
    }
    checkpoint(options, stage, 1);
  }
  return step.value;
}
