import type { Progress } from '@tetkit/core';
import type { Host } from './host.js';

const BAR_WIDTH = 30;
/** The least time between two drawings of the bar: it looks smooth, and costs next to nothing. */
const REDRAW_MILLISECONDS = 80;
/** The width taken for a terminal that does not tell its own. */
const DEFAULT_COLUMNS = 80;
const CLEAR_LINE = '\r\u001b[K';

/** Text that may come from a file, without the characters that would steer a terminal. */
export function printable(text: string): string {
  return text.replace(/\p{Cc}+/gu, ' ');
}

/** Prints results to stdout, and messages and a progress bar to stderr. */
export class Terminal {
  private readonly host: Host;
  private drawnAt = 0;
  private showsBar = false;

  constructor(host: Host) {
    this.host = host;
  }

  /** Draws the progress bar, if a person is watching. */
  showProgress({ stage, fraction }: Progress): void {
    const { stderr, env } = this.host;
    if (!stderr.isTTY || env.TERM === 'dumb') return;
    if (performance.now() - this.drawnAt < REDRAW_MILLISECONDS) return;
    this.drawnAt = performance.now();
    const bar = '█'.repeat(Math.round(BAR_WIDTH * fraction)).padEnd(BAR_WIDTH, '░');
    const line = `${stage.padEnd(13)}${bar} ${Math.floor(100 * fraction)}%`;
    stderr.write(CLEAR_LINE + line.slice(0, (stderr.columns || DEFAULT_COLUMNS) - 1));
    this.showsBar = true;
  }

  clearProgress(): void {
    if (this.showsBar) this.host.stderr.write(CLEAR_LINE);
    this.showsBar = false;
  }

  /** Prints one line to stderr. */
  printMessage(kind: 'error' | 'warning', message: string): void {
    this.clearProgress();
    this.host.stderr.write(`${kind}: ${printable(message)}\n`);
  }

  /** Prints text and a line break to stdout. */
  print(text: string): void {
    this.host.stdout.write(`${text}\n`);
  }
}
