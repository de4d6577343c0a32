import {
  isWorker,
  listenToCaller,
  postToCaller,
  roomForThreads,
  startWorker,
  whenIdle,
} from '#platform';
import { TetkitError, type Progress, type TaskOptions, type Warning } from '@tetkit/core';
import { checkpoint } from '@tetkit/core/internal';
import { describeFailure, type Failure, type WorkerHandle, type WorkerScript } from './protocol.js';

/** An idle worker is kept this long, since the next call runs much faster in code that is compiled already. */
const IDLE_MS = 5000;
/** A result's arrays are handed over, not copied, from this many bytes on. Smaller ones may be constants that the worker still needs. */
const LEAST_TRANSFERRED = 1 << 20;

/** A long function of plain data. */
export type Task<Input, Result> = (input: Input, options: TaskOptions) => Result | Promise<Result>;

type Report<Result> =
  | { type: 'started' }
  | { type: 'progress'; progress: Progress }
  | { type: 'warning'; warning: Warning }
  | { type: 'done'; result: Result }
  | { type: 'failed'; failure: Failure };

/** A worker, and whoever now listens to it. */
interface Line<Input, Result> {
  worker: WorkerHandle<Input>;
  onReport: (report: Report<Result>) => void;
  onCrash: (message: string) => void;
  cancelIdle?: () => void;
}

/** Why a call was never begun in a worker. Without a reason, that was to be expected. */
class NotStarted extends Error {}

/**
 * Runs a whole task in a worker, so that the calling thread stays free and an abort stops it at once. Input that holds a
 * function cannot be sent, and is worked on by the calling thread; so is a call from a worker.
 */
export class BackgroundTask<Input, Result> {
  private readonly task: Task<Input, Result>;
  private readonly script: WorkerScript;
  private idle: Line<Input, Result>[] = [];

  /** @param script - A module that calls {@link serveTask} with the same task. */
  constructor(task: Task<Input, Result>, script: WorkerScript) {
    this.task = task;
    this.script = script;
  }

  /** The task's result or error. Its progress and warnings arrive on the calling thread. */
  async run(input: Input, options: TaskOptions = {}): Promise<Result> {
    if (options.signal?.aborted) checkpoint(options, 'starting', 0);
    if (isWorker() || roomForThreads() < 2) return this.task(input, options);
    try {
      return await this.callWorker(input, options);
    } catch (thrown) {
      if (!(thrown instanceof NotStarted)) throw thrown;
      const message = `running on the calling thread, because a worker failed: ${thrown.message}`;
      if (thrown.message) options.onWarning?.({ code: 'no-workers', message });
      return this.task(input, options);
    }
  }

  private takeLine(): Line<Input, Result> {
    const waiting = this.idle.pop();
    waiting?.cancelIdle?.();
    if (waiting) return waiting;
    const line: Line<Input, Result> = {
      worker: startWorker<Input, Report<Result>>(this.script, {
        onReply: (report) => line.onReport(report),
        onCrash: (message) => line.onCrash(message),
      }),
      onReport: () => undefined,
      onCrash: () => undefined,
    };
    return line;
  }

  private putBack(line: Line<Input, Result>): void {
    const drop = (): void => {
      this.idle = this.idle.filter((other) => other !== line);
      line.worker.stop();
    };
    line.worker.hold(false);
    line.onCrash = drop;
    line.cancelIdle = whenIdle(drop, IDLE_MS);
    this.idle.push(line);
  }

  private async callWorker(input: Input, options: TaskOptions): Promise<Result> {
    let line: Line<Input, Result>;
    try {
      line = this.takeLine();
    } catch (thrown) {
      throw new NotStarted(describeFailure(0, thrown).message);
    }
    try {
      line.worker.send(input);
    } catch {
      this.putBack(line);
      throw new NotStarted();
    }
    line.worker.hold(true);
    try {
      const last = await lastReport(line, options);
      this.putBack(line);
      if (last.type === 'done') return last.result;
      throw new TetkitError(last.failure.code, last.failure.message);
    } finally {
      if (!this.idle.includes(line)) line.worker.stop();
    }
  }
}

/** Passes on a worker's progress and warnings until its task ends. Rejects on an abort, a crash, or an error of a callback. */
async function lastReport<Input, Result>(
  line: Line<Input, Result>,
  { signal, onProgress, onWarning }: TaskOptions,
): Promise<Extract<Report<Result>, { type: 'done' | 'failed' }>> {
  let stage: string | undefined;
  let onAbort = (): void => undefined;
  try {
    return await new Promise((resolve, reject) => {
      onAbort = () => {
        const message = `stopped during "${stage ?? 'starting'}"`;
        reject(new TetkitError('aborted', message, { cause: signal?.reason }));
      };
      signal?.addEventListener('abort', onAbort);
      line.onCrash = (message) => {
        const failure = new TetkitError(
          'worker-failed',
          `a worker stopped in mid-task (${message})`,
        );
        reject(stage === undefined ? new NotStarted(message) : failure);
      };
      line.onReport = (report) => {
        stage = report.type === 'progress' ? report.progress.stage : (stage ?? 'starting');
        try {
          if (report.type === 'progress') onProgress?.(report.progress);
          else if (report.type === 'warning') onWarning?.(report.warning);
          else if (report.type !== 'started') resolve(report);
        } catch (thrown) {
          reject(thrown instanceof Error ? thrown : new Error(String(thrown)));
        }
      };
    });
  } finally {
    signal?.removeEventListener('abort', onAbort);
    line.onReport = () => undefined;
  }
}

/** The large buffers among the properties of a result. */
function largeBuffersOf(result: unknown): ArrayBuffer[] {
  const buffers = Object.values(result ?? {})
    .filter((value) => ArrayBuffer.isView(value) && value.byteLength >= LEAST_TRANSFERRED)
    .map((view: ArrayBufferView) => view.buffer)
    .filter((buffer) => buffer instanceof ArrayBuffer);
  return [...new Set(buffers)];
}

/** Makes this module the worker of a {@link BackgroundTask}. */
export function serveTask<Input, Result>(task: Task<Input, Result>): void {
  const send = (report: Report<Result>, transfer?: ArrayBuffer[]): void =>
    postToCaller(report, transfer);
  async function answer(input: Input): Promise<void> {
    send({ type: 'started' });
    try {
      const result = await task(input, {
        onProgress: (progress) => send({ type: 'progress', progress }),
        onWarning: (warning) => send({ type: 'warning', warning }),
      });
      send({ type: 'done', result }, largeBuffersOf(result));
    } catch (thrown) {
      send({ type: 'failed', failure: describeFailure(0, thrown) });
    }
  }
  listenToCaller((input) => void answer(input as Input));
}
