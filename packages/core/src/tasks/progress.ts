import { TetkitError } from './errors.js';

/** How far an operation has come. */
export interface Progress {
  /** What it is doing, in a word or two. */
  stage: string;
  /** The share of that stage that is done, from 0 to 1. */
  fraction: number;
}

/** Something the caller should know about a result that is otherwise good. */
export interface Warning {
  /** The stable reason, for programs. */
  code: string;
  /** What happened and what to do about it. */
  message: string;
}

/** Options of operations that may lose or change something. */
export interface WarningOptions {
  /** Called once for each warning. Default: warnings are not reported. */
  onWarning?: (warning: Warning) => void;
}

/** Options of long operations. */
export interface TaskOptions extends WarningOptions {
  /** Called on the calling thread as the work advances. */
  onProgress?: (progress: Progress) => void;
  /** Stops the work with the error code `aborted`. A synchronous form sees it only when it is aborted beforehand or from a callback. */
  signal?: AbortSignal;
}

/** Reports progress, then throws `aborted` if the caller has asked to stop. */
export function checkpoint(options: TaskOptions, stage: string, fraction: number): void {
  options.onProgress?.({ stage, fraction });
  if (options.signal?.aborted) {
    throw new TetkitError('aborted', `stopped during "${stage}"`, { cause: options.signal.reason });
  }
}
