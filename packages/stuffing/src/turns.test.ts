import { PLAIN_ENGINE } from '@tetkit/core/internal';
import { fromFunction } from '@tetkit/fields';
import { afterEach, expect, test, vi } from 'vitest';
import { stuffAsync, stuffSurfaceAsync } from '../dist/index.js';
import { limitArenas } from './engines.fixture.js';

/** The clock of these tests: so much work is a millisecond. */
const WORK_PER_MS = 100;

/** A call of the field is one unit of work, and a kernel does so many items of its range in that time. */
const ITEMS_PER_WORK = 16;

/** Runs a job on a clock that counts work, and returns the work of each turn of the event loop. */
async function turnsOf(job, onTurn = () => undefined) {
  let work = 0;
  const { bind } = PLAIN_ENGINE;
  limitArenas(0);
  vi.spyOn(PLAIN_ENGINE, 'bind').mockImplementation((kernel, state) => {
    const bound = bind(kernel, state);
    return (from, to = 0) => {
      work += Math.max(1, (to - from) / ITEMS_PER_WORK);
      return bound(from, to);
    };
  });
  const { now } = performance;
  performance.now = () => work / WORK_PER_MS;
  const ball = fromFunction(
    (x, y, z) => {
      work++;
      return Math.hypot(x, y, z) - 1;
    },
    { lipschitz: 1, bounds: [-1.1, -1.1, -1.1, 1.1, 1.1, 1.1] },
  );
  const ends = [0];
  let isOver = false;
  function turn() {
    if (isOver) return;
    ends.push(work);
    onTurn();
    setImmediate(turn);
  }
  setImmediate(turn);
  const outcome = await job(ball).catch((error) => error);
  isOver = true;
  performance.now = now;
  return { outcome, turns: [...ends.slice(1), work].map((end, n) => end - ends[n]) };
}

afterEach(() => vi.restoreAllMocks());

test.each([
  ['uniform', stuffAsync, {}],
  ['graded', stuffAsync, { graded: true }],
  ['two-sided', stuffAsync, { bothSides: true }],
  ['seeded', stuffAsync, { seeds: [[0, 0, 0]] }],
  ['surface', stuffSurfaceAsync, {}],
])('a %s job on a closure never holds the event loop for long', async (_, method, options) => {
  const { outcome, turns } = await turnsOf((ball) => method(ball, { size: 0.06, ...options }));
  expect(outcome.points.length).toBeGreaterThan(0);
  expect(turns.length).toBeGreaterThan(25);
  // A slice is 2,500 units, and the last item before it ends may be a block with all its cuts.
  expect(Math.max(...turns)).toBeLessThan(12_000);
});

test('an abort in the serial part of a job ends it with no more work', async () => {
  const controller = new AbortController();
  let stage;
  let turnsAfter = 0;
  const options = {
    size: 0.06,
    graded: true,
    signal: controller.signal,
    onProgress(progress) {
      stage = progress.stage;
    },
  };
  const { outcome, turns } = await turnsOf(
    (ball) => stuffAsync(ball, options),
    () => {
      if (stage === 'grading') controller.abort();
      if (controller.signal.aborted) turnsAfter++;
    },
  );
  expect(outcome.code).toBe('aborted');
  expect(turns.slice(-turnsAfter).reduce((a, b) => a + b)).toBe(0);
});
