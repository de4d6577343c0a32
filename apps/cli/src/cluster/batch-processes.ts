import { fork, type ChildProcess } from 'node:child_process';
import { fileURLToPath } from 'node:url';
import type { MeshFlags } from '../mesh-input.js';

/** How the meshing of one file ended. One that is done also has the figures of `--json`. */
export interface Outcome {
  status: 'done' | 'failed' | 'timeout';
  code?: string;
  error?: string;
  missed?: string;
  /** What a rerun needs to tell whether the output still holds: the time, the files read, their digest with the flags, and the output's size. */
  made?: { at: string; from: string[]; job: string; bytes: number };
}

export interface Order {
  input: string;
  flags: MeshFlags;
}

const SIGNALS = ['SIGINT', 'SIGTERM', 'SIGHUP'] as const;
/** The longest wait that a timer can hold. */
const MAX_MILLISECONDS = 2 ** 31 - 1;

/**
 * Processes that mesh one file after another, and so stay warm. They are not threads, since a file that
 * runs out of time or memory must take nothing else with it.
 */
export class Meshers {
  private readonly seconds: number;
  private readonly all = new Set<ChildProcess>();
  private readonly idle: ChildProcess[] = [];

  constructor(seconds = Infinity) {
    this.seconds = seconds;
    for (const signal of SIGNALS) process.on(signal, this.interrupt);
  }

  mesh(input: string, flags: MeshFlags): Promise<Outcome> {
    const warm = this.idle.pop();
    const child = warm?.connected ? warm : this.start();
    return new Promise((resolve) => {
      let timer: NodeJS.Timeout | undefined;
      let isLate = false;
      const finish = (outcome: Outcome): void => {
        clearTimeout(timer);
        child.removeAllListeners('message').off('exit', died);
        resolve(outcome);
      };
      const died = (code: number | null, signal: string | null): void =>
        finish(
          isLate
            ? { status: 'timeout', error: `it took over the limit of ${this.seconds} seconds` }
            : {
                status: 'failed',
                code: 'worker-failed',
                error: `its process ended with ${signal ?? `code ${code}`}; it may have run out of memory`,
              },
        );
      child.on('exit', died).on('message', (message: Outcome | 'started') => {
        // The clock starts once the process has loaded.
        if (message === 'started') {
          timer = setTimeout(
            () => (isLate = child.kill('SIGKILL')),
            Math.min(1000 * this.seconds, MAX_MILLISECONDS),
          );
        } else if (!isLate) {
          this.idle.push(child);
          finish(message);
        }
      });
      child.send({ input, flags } satisfies Order, (error) => error && died(null, error.message));
    });
  }

  close(): void {
    for (const child of this.all) child.kill('SIGKILL');
    for (const signal of SIGNALS) process.off(signal, this.interrupt);
  }

  private readonly interrupt = (signal: NodeJS.Signals): void => {
    this.close();
    process.kill(process.pid, signal);
  };

  /** What a module prints goes to stderr, so that stdout stays one line of JSON a file. */
  private start(): ChildProcess {
    const child = fork(fileURLToPath(new URL('./batch-child.js', import.meta.url)), {
      serialization: 'advanced',
      stdio: ['ignore', 2, 'inherit', 'ipc'],
    });
    this.all.add(child);
    return child.on('exit', () => this.all.delete(child)).on('error', () => undefined);
  }
}
