import type { WarningOptions } from '@tetkit/core';
import type { Reply, Request, WorkerEvents, WorkerHandle, WorkerScript } from './protocol.js';

export function coreCount(): number {
  return globalThis.navigator?.hardwareConcurrency ?? 1;
}

export function roomForThreads(): number {
  return Infinity;
}

export const helpersThatFit: (helpers: number, options: WarningOptions) => number = (helpers) =>
  helpers;

export function startWorker<Sent = Request, Received = Reply>(
  script: WorkerScript,
  events: WorkerEvents<Received>,
): WorkerHandle<Sent> {
  const worker = script.startInBrowser();
  worker.onmessage = (event: MessageEvent<Received>) => events.onReply(event.data);
  worker.onerror = (event) => events.onCrash(event.message ?? 'its script did not load');
  return {
    send: (request) => worker.postMessage(request),
    hold: () => undefined,
    stop: () => worker.terminate(),
  };
}

export function listenToPool(answer: (request: Request) => Reply | undefined): void {
  self.onmessage = (event: MessageEvent<Request>) => {
    const reply = answer(event.data);
    if (reply) self.postMessage(reply);
  };
}

/** Whether this thread is itself a worker. */
export function isWorker(): boolean {
  return typeof document === 'undefined';
}

export function listenToCaller(listener: (message: unknown) => void): void {
  self.onmessage = (event) => listener(event.data);
}

export function postToCaller(message: unknown, transfer: ArrayBuffer[] = []): void {
  self.postMessage(message, { transfer });
}

/** Lets the event loop run. A message is used because timers are clamped and throttled. */
export function breathe(): Promise<void> {
  return new Promise((resolve) => {
    const { port1, port2 } = new MessageChannel();
    port1.onmessage = () => resolve(port1.close());
    port2.postMessage(null);
  });
}

/** Calls `action` later, and returns the function that cancels that. */
export function whenIdle(action: () => void, milliseconds: number): () => void {
  const timer = setTimeout(action, milliseconds);
  return () => clearTimeout(timer);
}
