import { resolve } from 'node:path';
import type { TaskOptions, Warning } from '@tetkit/core';
import type { Host } from './host.js';
import { Terminal } from './terminal.js';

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

/** One command as it runs: its surroundings, and the timings and warnings that it has gathered. */
export class Run {
  readonly host: Host;
  readonly terminal: Terminal;
  /** Options that connect an operation to the terminal. */
  readonly task: TaskOptions;
  /** Every file that the result depends on. */
  readonly filesRead: string[] = [];

  private readonly seconds: Record<string, number> = {};
  private readonly warnings: Warning[] = [];

  constructor(host: Host, { showsProgress = true } = {}) {
    this.host = host;
    this.terminal = new Terminal(host);
    this.task = {
      onProgress: showsProgress ? (progress) => this.terminal.showProgress(progress) : undefined,
      onWarning: (warning) => this.warn(warning),
    };
  }

  /** What to give the file system for a path of the user's. Messages keep the user's spelling. */
  locate(path: string): string {
    const { folder } = this.host;
    return folder === undefined ? path : resolve(folder, path);
  }

  /** The absolute form of a path of the user's, by which two spellings can be compared. */
  absolute(path: string): string {
    return resolve(this.locate(path));
  }

  /** Keeps a warning for the end, so that a failure is one line. */
  warn(warning: Warning): void {
    const isNew = this.warnings.every(({ message }) => message !== warning.message);
    if (isNew) this.warnings.push(warning);
  }

  /** Whether a warning with this code has been given. */
  hasWarned(code: string): boolean {
    return this.warnings.some((warning) => warning.code === code);
  }

  /** Does some work, and counts its time under a name. */
  async stage<T>(name: string, work: () => T | Promise<T>): Promise<T> {
    const start = performance.now();
    const result = await work();
    this.seconds[name] = (this.seconds[name] ?? 0) + (performance.now() - start) / 1000;
    return result;
  }

  /** Counts some of a stage's time under a name of its own. */
  moveSeconds(from: string, to: string, seconds: number): void {
    this.seconds[from] -= seconds;
    this.seconds[to] = (this.seconds[to] ?? 0) + seconds;
  }

  /** Prints the warnings and the summary. Throws an `ExitStatus` if a target was missed. */
  finish(json: boolean | undefined, ...parts: Summary[]): void {
    this.terminal.clearProgress();
    for (const { code, message } of this.warnings) {
      this.terminal.printMessage('warning', `${message} [${code}]`);
    }
    this.terminal.print(json ? JSON.stringify(this.figures(parts)) : this.text(parts));
    if (parts.some(({ missed }) => missed)) throw new ExitStatus('missedTarget');
  }

  /** The object of `--json`. */
  figures(parts: Summary[]): Record<string, unknown> {
    const figures = {};
    for (const part of parts) Object.assign(figures, part.figures);
    return { ...figures, seconds: this.seconds, warnings: this.warnings };
  }

  private text(parts: Summary[]): string {
    const times = Object.entries(this.seconds).map(([name, time]) => `${name} ${time.toFixed(2)}`);
    return [...parts.flatMap(({ lines }) => lines), `seconds: ${times.join(', ')}`].join('\n');
  }
}
