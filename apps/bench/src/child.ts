// The process of one measurement: it runs the job that its arguments name, and prints the figures as JSON.
import { JOBS } from './jobs.js';
import type { Measurement } from './measure.js';
import { peakBytes } from './peak-memory.js';

const [name, parameters] = process.argv.slice(2);
const work = await JOBS[name as keyof typeof JOBS](JSON.parse(parameters) as never);

// The second collection waits for the buffers that the first freed.
for (let pass = 0; pass < 2; pass++) globalThis.gc?.();
const idle = process.memoryUsage.rss();
const stages: Record<string, number> = {};
const start = performance.now();
let current = 'serial';
let since = start;

/** Books the time since the last call to the stage that was running. Time between stages is `serial`. */
function enter(stage: string): void {
  const now = performance.now();
  stages[current] = (stages[current] ?? 0) + (now - since) / 1000;
  current = stage;
  since = now;
}

const cells = await work({
  onProgress: ({ stage, fraction }) => enter(fraction < 1 ? stage : 'serial'),
});
enter('serial');
const result: Measurement = {
  cells,
  seconds: (since - start) / 1000,
  stages,
  peakBytes: peakBytes() - idle,
};
console.log(JSON.stringify(result));
