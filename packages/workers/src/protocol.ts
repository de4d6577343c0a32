import { TetkitError, type ErrorCode } from '@tetkit/core';
import { messageOf } from '@tetkit/core/internal';
import type { Loop } from './job.js';

/** How to start the module in which a program calls {@link serve}. */
export interface WorkerScript {
  /** `import.meta.url` of the module that describes the script. */
  base: string;
  /** The script's path from there. */
  path: string;
  /** A literal `new Worker(new URL(path, import.meta.url), { type: 'module' })`, which is the only form that bundlers follow. */
  startInBrowser: () => Worker;
}

/** The pool's end of a worker. */
export interface WorkerHandle {
  send: (request: Request) => void;
  /** Whether the worker keeps the process alive. */
  hold: (held: boolean) => void;
  stop: () => void;
}

export interface WorkerEvents {
  onReply: (reply: Reply) => void;
  onCrash: (message: string) => void;
}

export type Request =
  | { type: 'open'; job: number; setup: unknown }
  | { type: 'loop'; job: number; loop: Loop; counters: Int32Array }
  | { type: 'close'; job: number };

/** Sent when a worker leaves a loop of which it took any item. */
export interface Reply {
  job: number;
  failure?: Failure;
}

export interface Failure {
  index: number;
  code: ErrorCode;
  message: string;
}

/** The shared counters of a loop: the next free item, and the workers that have taken any. */
export const NEXT = 0;
export const JOINED = 1;

/** Threads claim runs of items, so that they seldom meet at the counter or on one page of memory. */
export function runLength(count: number): number {
  return Math.max(1, Math.min(64, count >> 7));
}

export function describeFailure(index: number, thrown: unknown): Failure {
  const code = thrown instanceof TetkitError ? thrown.code : 'worker-failed';
  return { index, code, message: messageOf(thrown) };
}
