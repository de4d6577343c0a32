import { fork, type ChildProcess } from 'node:child_process';
import { CHILD_PROGRAM } from '../child-program.js';
import type { Host } from '../host.js';
import type { MeshFlags } from '../mesh-input.js';
import { cleanUpOnSignal } from '../signals.js';

/** How the meshing of one file ended. One that is done also has the figures of `--json`. */
export interface Outcome {
  status: 'done' | 'failed' | 'timeout';
  code?: string;
  error?: string;
  missed?: string;
  /** What a rerun needs to tell whether the output still holds. */
  made?: {
    /** The time, in ISO form. */
    at: string;
    /** The absolute paths of the files that were read. */
    from: string[];
    /** The fingerprint of those files and the flags. */
    job: string;
    /** The size of the output. */
    bytes: number;
  };
}

/** What a child is asked to do. */
export interface Order {
  input: string;
  flags: MeshFlags;
}

/** The longest wait that a timer can hold. */
const MAX_MILLISECONDS = 2 ** 31 - 1;

function timedOut(seconds: number): Outcome {
  return { status: 'timeout', error: `it took over the limit of ${seconds} seconds` };
}

function crashed(cause: string): Outcome {
  const error = `its process ended with ${cause}; it may have run out of memory`;
  return { status: 'failed', code: 'worker-failed', error };
}

/**
 * Processes that mesh one file after another, and so stay warm. They are not threads, since a file that
 * runs out of time or memory must take nothing else with it.
 */
export class Meshers {
  private readonly host: Host;
  /** The time limit for each file. */
  private readonly seconds: number;
  private readonly all = new Set<ChildProcess>();
  private readonly idle: ChildProcess[] = [];
  private readonly stopListening = cleanUpOnSignal(() => this.close());

  constructor(host: Host, seconds = Infinity) {
    this.host = host;
    this.seconds = seconds;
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
        finish(isLate ? timedOut(this.seconds) : crashed(signal ?? `code ${code}`));
      const giveUp = (): void => {
        isLate = child.kill('SIGKILL');
      };
      child.on('exit', died);
      child.on('message', (message: Outcome | 'started') => {
        // The clock starts once the process has loaded.
        if (message === 'started') {
          timer = setTimeout(giveUp, Math.min(1000 * this.seconds, MAX_MILLISECONDS));
        } else if (!isLate) {
          this.idle.push(child);
          finish(message);
        }
      });
      child.send({ input, flags } satisfies Order, (error) => {
        if (error) died(null, error.message);
      });
    });
  }

  close(): void {
    for (const child of this.all) child.kill('SIGKILL');
    this.stopListening();
  }

  /** What a module prints goes to this process's stderr, so that stdout stays one line of JSON a file. */
  private start(): ChildProcess {
    const child = fork(CHILD_PROGRAM, {
      cwd: this.host.folder,
      env: this.host.env,
      serialization: 'advanced',
      stdio: ['ignore', 2, 'inherit', 'ipc'],
    });
    this.all.add(child);
    child.on('exit', () => this.all.delete(child));
    // A failure shows as an exit or as a failed send.
    child.on('error', () => undefined);
    return child;
  }
}
