import type { Answer, Notice, Request } from './protocol.js';

/** A run that is older than this when new settings come is stopped; a younger one may finish, so that sliders feel live. */
const PATIENCE_MILLISECONDS = 500;

export interface Listener {
  onStart: () => void;
  onNotice: (notice: Notice) => void;
  /** `isLatest` is false if a newer request is about to start. */
  onAnswer: (answer: Answer, isLatest: boolean) => void;
}

/** Runs one request at a time in a worker, always ending with the newest. */
export class Runner {
  private readonly listener: Listener;
  private worker?: Worker;
  private running?: Request;
  private waiting?: Request;
  private startedAt = 0;
  private timer?: ReturnType<typeof setTimeout>;

  constructor(listener: Listener) {
    this.listener = listener;
  }

  /** With `buildsOnLast` the request needs all that the last one makes, so that one is left to finish. */
  run(request: Request, buildsOnLast = false): void {
    if (!this.running) return this.start(request);
    this.waiting = request;
    if (buildsOnLast) return;
    clearTimeout(this.timer);
    const patienceLeft = this.startedAt + PATIENCE_MILLISECONDS - performance.now();
    this.timer = setTimeout(() => {
      const newest = this.waiting ?? request;
      this.cancel();
      this.start(newest);
    }, patienceLeft);
  }

  /** Meshing does not yield, so the way to stop it at once is to end its worker. */
  cancel(): void {
    clearTimeout(this.timer);
    if (this.running) {
      this.worker?.terminate();
      this.worker = undefined;
    }
    this.running = undefined;
    this.waiting = undefined;
  }

  private start(request: Request): void {
    this.running = request;
    this.startedAt = performance.now();
    this.listener.onStart();
    this.worker ??= new Worker(new URL('./worker.ts', import.meta.url), { type: 'module' });
    const { worker } = this;
    worker.onmessage = ({ data }: MessageEvent<Notice | Answer>) => {
      if (worker !== this.worker) return;
      if ('warnings' in data) this.finish(data);
      else this.listener.onNotice(data);
    };
    worker.onerror = ({ message }) => {
      worker.terminate();
      this.worker = undefined;
      this.finish({ error: `the worker failed: ${message || 'it did not load'}`, warnings: [] });
    };
    worker.postMessage(request);
  }

  private finish(answer: Answer): void {
    const next = this.waiting;
    clearTimeout(this.timer);
    this.running = undefined;
    this.waiting = undefined;
    this.listener.onAnswer(answer, !next);
    if (next) this.start(next);
  }
}
