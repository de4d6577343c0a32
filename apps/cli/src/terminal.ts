import type { Progress } from '@tetkit/core';

const BAR_WIDTH = 30;
const REDRAW_MS = 80;
const CLEAR_LINE = '\r\u001b[K';

let lastDrawn = 0;
let drawn = false;

/** Draws the progress bar, if a person is watching. */
export function showProgress({ stage, fraction }: Progress): void {
  if (
    !process.stderr.isTTY ||
    process.env.TERM === 'dumb' ||
    performance.now() - lastDrawn < REDRAW_MS
  ) {
    return;
  }
  lastDrawn = performance.now();
  const bar = '█'.repeat(Math.round(BAR_WIDTH * fraction)).padEnd(BAR_WIDTH, '░');
  const line = `${stage.padEnd(13)}${bar} ${Math.floor(100 * fraction)}%`;
  process.stderr.write(CLEAR_LINE + line.slice(0, (process.stderr.columns || 80) - 1));
  drawn = true;
}

export function clearProgress(): void {
  if (drawn) process.stderr.write(CLEAR_LINE);
  drawn = false;
}

/** Text that may come from a file, without the characters that would steer a terminal. */
export function printable(text: string): string {
  return text.replace(/\p{Cc}+/gu, ' ');
}

/** Prints one line to stderr. */
export function printMessage(kind: 'error' | 'warning', message: string): void {
  clearProgress();
  process.stderr.write(`${kind}: ${printable(message)}\n`);
}
