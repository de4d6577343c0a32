import { setFlagsFromString } from 'node:v8';
import { boundingBox, TetkitError } from '@tetkit/core';
import { randomNumbers } from '@tetkit/core/fixtures';
import { findMalformation } from '@tetkit/core/internal';
import { expect, test } from 'vitest';
import { looseBoxText } from './iges.fixture.js';
import { joinSolids, readCad } from './index.js';
import { standText, StepFile } from './step.fixture.js';

// Optimising Open CASCADE in the background would take several times as long as these small files do.
setFlagsFromString('--wasm-tiering-budget=2000000000');

const bytesOf = (text) => new TextEncoder().encode(text);

async function read(text, name = 'a.step', options = {}) {
  const warnings = [];
  const solids = await readCad(bytesOf(text), name, {
    ...options,
    onWarning: (warning) => warnings.push(warning),
  });
  return { solids, warnings, names: solids.map(({ materialName }) => materialName) };
}

function volumeOf({ points, triangles }) {
  let sum = 0;
  for (let at = 0; at < triangles.length; at += 3) {
    const [a, b, c] = [0, 1, 2].map((k) => points.subarray(3 * triangles[at + k]));
    for (let k = 0; k < 3; k++) {
      sum += a[k] * (b[(k + 1) % 3] * c[(k + 2) % 3] - b[(k + 2) % 3] * c[(k + 1) % 3]);
    }
  }
  return sum / 6;
}

const closeTo = (numbers, digits = 6) => numbers.map((x) => expect.closeTo(x, digits));

test('an assembly gives its solids, named and placed, in millimetres and within a tenth of epsilon', async () => {
  const epsilon = 0.5;
  const { solids, names, warnings } = await read(standText('inch'), 'A.STP', { epsilon });
  expect([names, warnings]).toEqual([['base', 'post_1', 'post_2'], []]);
  expect(boundingBox(solids[0].points)).toEqual(closeTo([0, 0, 0, 1016, 508, 127]));
  expect(volumeOf(solids[2]) / 25.4 ** 3 / (240 * Math.PI)).toBeCloseTo(1, 2);
  expect(solids[2].patchNames).toEqual({
    10: 'post_2_face_1',
    11: 'post_2_face_2',
    12: 'post_2_face_3',
  });
  expect(new Set(joinSolids(solids).patches).size).toBe(12);

  // The middle of each edge on the post's side is where the triangles are furthest from it.
  const { points, triangles, patches } = solids[2];
  const depths = Array.from(triangles, (v, side) => {
    const w = triangles[side % 3 === 2 ? side - 2 : side + 1];
    const [x, y] = [0, 1].map((k) => (points[3 * v + k] + points[3 * w + k]) / 2);
    return patches[Math.floor(side / 3)] === 10 ? 101.6 - Math.hypot(x - 762, y - 254) : 0;
  });
  expect(Math.max(...depths)).toBeLessThanOrEqual(epsilon / 10);
  expect(Math.max(...depths)).toBeGreaterThan(epsilon / 100);
});

test('the several solids of a part have their own names, however the file ties them to it', async () => {
  const file = new StepFile();
  const slab = (height, name) =>
    file.solid(file.boxFaces([2 * height, 0, 0], [2 * height + 1, 1, height]), name);
  const [late, early] = [slab(4, "it''s"), slab(3, 'K\\X2\\00F6\\X0\\rper')];
  const part = file.product('part', slab(1, 'one'), slab(2, 'NONE'));
  file.attach(part, early);
  file.attach(part, late);
  const top = file.product('top', slab(5, 'Body1'));
  file.place(top, part, [0, 0, 0]);
  const { solids, names, warnings } = await read(`\ufeff${file.text().replaceAll('\n', '\r\n')}`);
  const volumes = Object.fromEntries(
    names.map((name, n) => [name, Math.round(volumeOf(solids[n]))]),
  );
  expect([volumes, warnings]).toEqual([{ one: 1, part: 2, Körper: 3, "it's": 4, top: 5 }, []]);
});

test('loose IGES faces are one surface, in millimetres', async () => {
  const { solids, warnings } = await read(looseBoxText([0, 0, 0], [1, 2, 3]), 'igs');
  expect([solids.length, warnings]).toEqual([1, []]);
  expect(volumeOf(solids[0]) / 25.4 ** 3).toBeCloseTo(6, 6);
  expect(Object.values(solids[0].patchNames)).toEqual([1, 2, 3, 4, 5, 6].map((n) => `face_${n}`));
});

test('a solid that lacks a face, a solid that cannot be read, and a part in another file are told of', async () => {
  const file = new StepFile();
  const top = file.product('top');
  file.place(
    top,
    file.product('cup', file.solid(file.boxFaces([0, 0, 0], [1, 1, 1]).slice(1))),
    [0, 0, 0],
  );
  file.place(top, file.product('ghost', file.solid([file.origin])), [0, 0, 0]);
  file.add('MEASURE_WITH_UNIT(-1.#IND,$)');
  file.add("DOCUMENT_FILE('lid.stp','','',$,'',$)");
  const { names, warnings } = await read(file.text());
  expect(names).toEqual(['cup']);
  expect(warnings).toEqual([
    { code: 'solids-dropped', message: expect.stringMatching(/1 of the file's 2 .*"ghost"/) },
    { code: 'solids-dropped', message: expect.stringContaining('"lid.stp"') },
    { code: 'open-solid', message: expect.stringMatching(/"cup" do not meet along 4 mm .*\(0, /) },
    { code: 'entities-damaged', message: expect.stringMatching(/^1 entities .* line \d+/) },
  ]);
});

test('faces beside the solids come last, with a warning', async () => {
  const file = new StepFile();
  const sheet = file.sheet(file.boxFaces([5, 0, 0], [6, 1, 1]).slice(0, 2));
  file.product('part', sheet, file.solid(file.boxFaces([0, 0, 0], [1, 1, 1])));
  const { solids, warnings } = await read(file.text());
  expect(solids.map(({ triangles }) => triangles.length / 3)).toEqual([12, 4]);
  expect(warnings.map(({ code }) => code)).toEqual(['loose-faces']);
});

test.each([
  ['another format', 'solid a\nendsolid', 'a.step', /not STEP/],
  [
    'a letter in a number',
    standText().replace('(30.,10.', '(30.,1x.'),
    'a.step',
    /line \d+: .* a value/,
  ],
  [
    'a missing coordinate',
    standText().replace('(30.,10.', '(30.,$'),
    'a.step',
    /line \d+: .* a value/,
  ],
  ['an unknown unit', standText().replace('MILLI', 'MILLO'), 'a.step', /line 8: #1 .* unit/],
  [
    'a wrong placement',
    standText().replace('AXIS2', 'AXIS3'),
    'a.step',
    /is no AXIS2_PLACEMENT_3D/,
  ],
  ['another format', 'solid a\nendsolid', 'a.iges', /not IGES/],
  [
    'a missing entity',
    standText().replace(/#20=.*\n/, ''),
    'a.step',
    /line \d+: #\d+ refers to #20,/,
  ],
  [
    'a missing bracket',
    standText().replace(/(#20=.*)\);/, '$1;'),
    'a.step',
    /line 27: #20 is not well/,
  ],
  [
    'a missing line',
    looseBoxText([0, 0, 0], [1, 1, 1]).replace(/.*P {6}3\n/, ''),
    'a.igs',
    /section P/,
  ],
])('%s is refused with its cause', async (_, text, name, message) => {
  await expect(read(text, name)).rejects.toThrow(message);
});

test('assemblies that contain themselves, or double at every level, are refused at once', async () => {
  const file = new StepFile();
  const first = file.product('a', file.solid(file.cylinderFaces(1, 1)));
  let last = first;
  for (let level = 0; level < 40; level++) {
    const next = file.product('b');
    for (const x of [0, 1]) file.place(next, last, [x, 0, 0]);
    last = next;
  }
  await expect(read(file.text())).rejects.toThrow('maxExpandedBytes');
  file.place(first, last, [0, 0, 0]);
  await expect(read(file.text())).rejects.toThrow('contain itself');
});

test('a limit or a signal stops Open CASCADE', async () => {
  const codeWith = (options) => read(standText(), 'step', options).catch(({ code }) => code);
  expect(await codeWith({ timeLimit: 1e-3 })).toBe('limit-exceeded');
  expect(await codeWith({ signal: AbortSignal.timeout(1) })).toBe('aborted');
  expect(await codeWith({ epsilon: '0.0002%', maxExpandedBytes: 1e6 })).toBe('limit-exceeded');
  expect(await codeWith({ epsilon: '0%' })).toBe('bad-option');
});

test.each([
  ['step', standText()],
  ['iges', looseBoxText([0, 0, 0], [1, 2, 3])],
])(
  'a %s file that is cut short is refused, and a garbled one gives sound surfaces or a TetkitError',
  async (name, text) => {
    const random = randomNumbers(1);
    const below = (count) => Math.floor(random() * count);
    for (let run = 0; run < 50; run++) {
      const cut = text.slice(0, below(text.length - 10));
      await expect(read(cut, name)).rejects.toMatchObject({ code: 'bad-file' });
    }
    // Each file that reaches Open CASCADE costs a thread.
    for (let run = 0; run < Number(process.env.FUZZ_RUNS ?? 3); run++) {
      const bytes = bytesOf(text);
      const digits = [...text.matchAll(/\d/g)];
      bytes[digits[below(digits.length)].index] = run % 4 === 0 ? below(256) : 48 + below(10);
      const result = await readCad(bytes, name).catch((thrown) => thrown);
      if (result instanceof TetkitError) expect(result.code, result.message).toBe('bad-file');
      else expect(result.map(findMalformation).join('')).toBe('');
    }
  },
);
