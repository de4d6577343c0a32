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
export interface WorkerHandle<Sent = Request> {
  send: (request: Sent) => void;
  /** Whether the worker keeps the process alive. */
  hold: (held: boolean) => void;
  stop: () => void;
}

export interface WorkerEvents<Received = Reply> {
  onReply: (reply: Received) => void;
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

/** The place among a loop's shared counters of the next free item. */
export const NEXT = 0;
/** The place of the number of workers that have joined the loop. */
export const JOINED = 1;

/** Threads claim items in batches, so that they seldom meet at the counter or on one page of memory. */
export function batchLength(count: number): number {
  // At least 128 batches, where there are so many items, share the work evenly.
  return Math.max(1, Math.min(64, count >> 7));
}

/** Takes the next batch for this thread, and returns its first item, which may be past the loop's end. */
export function claimBatch(counters: Int32Array, length: number): number {
  return Atomics.add(counters, NEXT, length);
}

export function describeFailure(index: number, thrown: unknown): Failure {
  const code = thrown instanceof TetkitError ? thrown.code : 'worker-failed';
  return { index, code, message: messageOf(thrown) };
}
