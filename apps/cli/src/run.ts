import type { TaskOptions, Warning } from '@tetkit/core';
import { clearProgress, printMessage, showProgress } from './terminal.js';

/** What a command has to say: figures for `--json`, and lines for people. */
export interface Summary {
  figures: Record<string, unknown>;
  lines: string[];
  /** Whether it tells of a target that was missed. */
  missed?: boolean;
}

export const EXIT_CODES = { done: 0, failed: 1, badUsage: 2, missedTarget: 3 };

/** Ends a command that has said all there is to say, with an exit code other than 0. */
export class ExitStatus extends Error {
  readonly code: number;

  constructor(reason: keyof typeof EXIT_CODES) {
    super(reason);
    this.code = EXIT_CODES[reason];
  }
}

/** The timings, warnings and progress of one command. */
export class Run {
  private readonly seconds: Record<string, number> = {};
  private readonly warnings: Warning[] = [];

  /** Every file that the result depends on. */
  readonly filesRead: string[] = [];

  /** Options that connect an operation to the terminal. Warnings wait for the end, so that a failure is one line. */
  readonly task: TaskOptions = {
    onProgress: showProgress,
    onWarning: (warning) => {
      if (!this.warnings.some(({ message }) => message === warning.message)) {
        this.warnings.push(warning);
      }
    },
  };

  /** Does some work, and counts its time under a name. */
  async stage<T>(name: string, work: () => T | Promise<T>): Promise<T> {
    const start = performance.now();
    const result = await work();
    this.seconds[name] = (this.seconds[name] ?? 0) + (performance.now() - start) / 1000;
    return result;
  }

  finish(json: boolean | undefined, ...parts: Summary[]): void {
    this.print(json, parts);
    if (parts.some(({ missed }) => missed)) throw new ExitStatus('missedTarget');
  }

  /** The object of `--json`. */
  figures(parts: Summary[]): Record<string, unknown> {
    const { seconds, warnings } = this;
    return { ...parts.reduce((all, part) => ({ ...all, ...part.figures }), {}), seconds, warnings };
  }

  private print(json: boolean | undefined, parts: Summary[]): void {
    clearProgress();
    for (const { message } of this.warnings) printMessage('warning', message);
    if (json) return console.log(JSON.stringify(this.figures(parts)));
    const times = Object.entries(this.seconds).map(([name, time]) => `${name} ${time.toFixed(2)}`);
    console.log(
      [...parts.flatMap(({ lines }) => lines), `seconds: ${times.join(', ')}`].join('\n'),
    );
  }
}
