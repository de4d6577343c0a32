import { readFileSync } from 'node:fs';
import { expect, test } from 'vitest';
import { example, words, workspace } from './cli.fixture.js';

const codes = ({ warnings }) => warnings.map(({ code }) => code);

test('what is left out is told with the flags that keep it, and with those nothing is', async () => {
  const { json } = workspace();
  const mesh = (flags) => json('mesh', example('rock.obj'), ...words(`--size 4 -o a.vtu${flags}`));
  const { warnings } = await mesh('');
  expect(warnings.map(({ message }) => message).join()).toMatch(
    /--keep curves.*--keep sheets.*--regions/,
  );
  const kept = await mesh(' --regions --keep sheets,curves');
  expect(codes(kept)).toEqual([]);
  expect(kept.cells.line).toBeGreaterThan(1);
});

test('a file of lines alone adds curves that are named after it', async () => {
  const { json, folder } = workspace({ 'cable.obj': 'v 1 8 1\nv 9 8 2\nl 1 2\n' });
  const flags = words('cable.obj --size 4 --keep curves --keep sheets -o a.msh');
  expect(codes(await json('mesh', example('rock.obj'), ...flags))).toEqual([]);
  expect(readFileSync(`${folder}/a.msh`, 'latin1')).toMatch(/1 \d+ "well"\n1 \d+ "cable"/);
});
