import { expect, test } from 'vitest';
import { runCommandLine } from '../dist/program.js';
import { words, workspace } from './cli.fixture.js';

test.each([
  ['mesh missing.stl -o x.vtu', 1, 'file-system', /^cannot read missing\.stl/],
  ['mesh bad.off -o x.vtu', 1, 'bad-file', /^bad\.off: /],
  ['mesh --formula x+ -o x.vtu', 1, 'bad-formula', /./],
  ['mesh bad.off', 2, 'bad-option', /^give the file to write/],
  ['mesh bad.off --size 0 -o x.vtu', 2, 'bad-option', /a length must be above 0/],
  ['mesh bad.off --sise 1', 2, 'bad-option', /^unknown option '--sise' \(Did you mean --size\?\)$/],
  ['mesh bad.off --labels --iso 1', 2, 'bad-option', /cannot be used with/],
  ['mesh --out-dir out', 2, 'bad-option', /needs input files/],
  ['improve bad.off', 2, 'bad-option', /^required option/],
  ['quality', 2, 'bad-option', /^missing required argument/],
  ['solve poisson missing.vtu', 1, 'file-system', /^cannot read/],
  ['solve heat', 2, 'bad-option', /^unknown command 'heat'/],
  ['prove nothing', 2, 'bad-option', /'nothing' is invalid/],
  ['mash', 2, 'bad-option', /^unknown command 'mash' \(Did you mean mesh\?\)$/],
])('with --json, "%s" prints its error as one object', async (line, status, code, message) => {
  const { run } = workspace({ 'bad.off': 'OFF\n3 1 0\n0 0 zero\n' });
  const plain = await run(...words(line));
  expect(plain).toMatchObject({ status, stdout: '', stderr: expect.stringMatching(/^error: /) });
  const json = await run(...words(line), '--json');
  expect({ ...json, stdout: JSON.parse(json.stdout) }).toEqual({
    ...plain,
    stdout: { error: { code, message: expect.stringMatching(message) } },
  });
});

test('the help is no error, and --json after -- is a file', async () => {
  const { run } = workspace();
  expect((await run('info', '--json', '--help')).stdout).toMatch(/^Usage: [^{]*$/);
  expect(await run('info', '--', '--json')).toMatchObject({ status: 1, stdout: '' });
});

test('a bug is an object too, and is thrown on', async () => {
  const printed = [];
  const stdout = { write: (text) => printed.push(JSON.parse(text)) };
  const stderr = {
    write() {
      throw new TypeError('broken');
    },
  };
  await expect(runCommandLine(['info', '--json'], { env: {}, stdout, stderr })).rejects.toThrow();
  expect(printed).toEqual([{ error: { code: 'internal', message: 'TypeError: broken' } }]);
});
