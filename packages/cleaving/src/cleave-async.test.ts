import { fromLabels, IndicatorSampler } from '@tetkit/fields';
import { imageOf } from '@tetkit/fields/fixtures';
import { afterEach, expect, test, vi } from 'vitest';
import { cleave, cleaveAsync } from '../dist/index.js';

const HALVES = fromLabels(imageOf([6, 6, 6], (i, j) => (i + j < 6 ? 1 : 2)));

afterEach(() => vi.restoreAllMocks());

test('the calling thread does none of the work, unless it is told to or the sizing is a closure', async () => {
  const wanted = cleave(HALVES, { size: 2 });
  const sampled = vi.spyOn(IndicatorSampler.prototype, 'load');
  expect(await cleaveAsync(HALVES, { size: 2 })).toEqual(wanted);
  expect(sampled).not.toHaveBeenCalled();
  for (const options of [{ inWorker: false }, { sizing: () => 2 }]) {
    sampled.mockClear();
    expect((await cleaveAsync(HALVES, { size: 2, ...options })).tets).toEqual(wanted.tets);
    expect(sampled).toHaveBeenCalled();
  }
});

test('an abort ends the call before any more progress is reported', async () => {
  const controller = new AbortController();
  const onProgress = vi.fn(() => controller.abort());
  const call = cleaveAsync(HALVES, { size: 2, signal: controller.signal, onProgress });
  await expect(call).rejects.toMatchObject({ code: 'aborted' });
  expect(onProgress.mock.calls.length).toBeLessThanOrEqual(1);
});
