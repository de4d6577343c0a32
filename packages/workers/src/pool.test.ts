import { runJob, WorkerPool } from '@tetkit/workers';
import { afterEach, expect, test, vi } from 'vitest';
import { job, program } from './program.fixture.js';

let pool;
function open(path = './program.fixture.js') {
  pool = new WorkerPool(program, { base: import.meta.url, path });
  return pool;
}
afterEach(() => {
  pool?.close();
  vi.unstubAllGlobals();
});

test('workers share the loops and give the serial result', async () => {
  const result = await open().run(job({ factor: 3, awaitWorker: true }), { threads: 3 });
  expect([...result.values]).toEqual([...runJob(program, job({ factor: 3 })).values]);
  expect(result.values[7]).toBe(63);
});

test('work really leaves the calling thread', async () => {
  const { seen } = await open().run(job({ factor: 1, awaitWorker: true }), { threads: 2 });
  expect(seen[0]).toBe(1);
});

test('jobs at the same time do not mix', async () => {
  open();
  const results = await Promise.all(
    [2, 3, 4].map((factor) => pool.run(job({ factor, awaitWorker: true }), { threads: 2 })),
  );
  results.forEach(({ values }, i) =>
    expect(values.every((value, index) => value === index * (i + 2) ** 2)).toBe(true),
  );
});

test('the first failing item gives the error, on any thread, and the pool lives on', async () => {
  await open().run(job({ factor: 1, awaitWorker: true }), { threads: 3 });
  for (let round = 0; round < 10; round++) {
    await expect(
      pool.run(job({ factor: 1, failFrom: 150_000 }, 200_000), { threads: 3 }),
    ).rejects.toMatchObject({
      code: 'bad-field',
      message: 'item 150000',
    });
  }
});

test('a worker that dies with an item fails the job', async () => {
  await expect(
    open().run(job({ factor: 1, exit: true, awaitWorker: true }), { threads: 2 }),
  ).rejects.toMatchObject({ code: 'worker-failed' });
});

test('a script that does not load leaves the job to the calling thread, with a warning', async () => {
  const onWarning = vi.fn();
  const { values } = await open('./missing.js').run(job({ factor: 2, awaitWorker: true }, 200), {
    threads: 2,
    onWarning,
  });
  expect(values[199]).toBe(796);
  expect(onWarning.mock.calls).toEqual([[expect.objectContaining({ code: 'no-workers' })]]);
});

test('without shared memory it uses one thread', async () => {
  vi.stubGlobal('SharedArrayBuffer', undefined);
  const { values } = await open().run(job({ factor: 2 }), { threads: 4 });
  expect([values.buffer instanceof ArrayBuffer, values[5]]).toEqual([true, 20]);
});

test('a signal stops both forms', async () => {
  const controller = new AbortController();
  setTimeout(() => controller.abort(), 30);
  const options = { threads: 1, signal: controller.signal };
  await expect(
    open().run(job({ factor: 1, awaitWorker: true }, 1000), options),
  ).rejects.toMatchObject({ code: 'aborted' });
  expect(() => runJob(program, job({ factor: 1 }), options)).toThrow(/stopped during "first"/);
});

test('progress rises through each stage', () => {
  const reports = [];
  runJob(program, job({ factor: 1 }), { onProgress: (report) => reports.push(report) });
  const fractions = reports
    .filter(({ stage }) => stage === 'second')
    .map(({ fraction }) => fraction);
  expect(fractions).toEqual(fractions.toSorted((a, b) => a - b));
  expect([fractions[0], fractions.at(-1)]).toEqual([0, 1]);
});

test.each([0, 1.5, NaN, 1e6])('refuses %s threads', async (threads) => {
  await expect(open().run(job({}), { threads })).rejects.toMatchObject({ code: 'bad-option' });
});
