import { readFileSync } from 'node:fs';
import { availableParallelism } from 'node:os';
import { setImmediate } from 'node:timers/promises';
import { isMainThread, parentPort, Worker } from 'node:worker_threads';
import type { WarningOptions } from '@tetkit/core';
import type { Reply, Request, WorkerEvents, WorkerHandle, WorkerScript } from './protocol.js';

export function coreCount(): number {
  return availableParallelism();
}

/**
 * The address space that a thread may reserve, though it uses little of it: about 1 GiB for V8, and 10 GiB
 * for each of up to three WebAssembly memories.
 */
const ADDRESSES_PER_THREAD = 32 * 2 ** 30;

/** How many threads fit under `ulimit -v`, the calling one included. One too many is no error that can be caught: V8 aborts. */
export function roomForThreads(): number {
  try {
    const limit = /^Max address space +(\d+)/m.exec(readFileSync('/proc/self/limits', 'utf8'));
    return limit ? Math.max(1, Math.floor(Number(limit[1]) / ADDRESSES_PER_THREAD)) : Infinity;
  } catch {
    // Only Linux has this file.
    return Infinity;
  }
}

/** Lowers a number of workers to what the limit on the address space allows, with a warning. */
export function helpersThatFit(helpers: number, options: WarningOptions): number {
  const room = roomForThreads();
  if (helpers < room) return helpers;
  options.onWarning?.({
    code: 'no-workers',
    message: `running on ${room} of ${helpers + 1} threads, because ulimit -v leaves no address space for more; lift it, or give --threads ${room}`,
  });
  return room - 1;
}

export function startWorker<Sent = Request, Received = Reply>(
  script: WorkerScript,
  events: WorkerEvents<Received>,
): WorkerHandle<Sent> {
  // Flags such as --eval or --inspect would be inherited, and do not suit a worker.
  const worker = new Worker(new URL(script.path, script.base), { execArgv: [] });
  worker.on('message', events.onReply);
  worker.on('error', (error) => events.onCrash(error.message));
  worker.on('exit', (code) => events.onCrash(`it exited with code ${code}`));
  worker.unref();
  return {
    send: (request) => worker.postMessage(request),
    hold: (held) => (held ? worker.ref() : worker.unref()),
    stop: () => void worker.terminate(),
  };
}

export function listenToPool(answer: (request: Request) => Reply | undefined): void {
  parentPort?.on('message', (request: Request) => {
    const reply = answer(request);
    if (reply) parentPort?.postMessage(reply);
  });
}

/** Whether this thread is itself a worker. */
export function isWorker(): boolean {
  return !isMainThread;
}

export function listenToCaller(listener: (message: unknown) => void): void {
  parentPort?.on('message', listener);
}

export function postToCaller(message: unknown, transfer: ArrayBuffer[] = []): void {
  parentPort?.postMessage(message, transfer);
}

/** Lets the event loop run. */
export function breathe(): Promise<void> {
  return setImmediate();
}

/** Calls `action` later without keeping the process alive, and returns the function that cancels that. */
export function whenIdle(action: () => void, milliseconds: number): () => void {
  const timer = setTimeout(action, milliseconds).unref();
  return () => clearTimeout(timer);
}
