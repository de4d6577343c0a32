import { cpSync } from 'node:fs';
import { METHODS } from '@tetkit/mesher';
import { expect, test } from 'vitest';
import { example, KNOT, words, workspace } from './cli.fixture.js';

/** Every command. `split` makes the tet mesh that the examples of later ones read. */
const COMMANDS = [
  ...words('mesh delaunay split improve simplify adapt layers iso tag info quality convert prove'),
  'solve poisson',
  'solve maxwell-eigen',
];

const argumentsOf = (line) => line.match(/"[^"]*"|\S+/g).map((word) => word.replaceAll('"', ''));

test('the help of every command ends with examples, and they run without a warning', async () => {
  const { folder, run } = workspace();
  cpSync(example(''), folder, { recursive: true });
  const listed = (await run('--help')).stdout.split('Commands:')[1].match(/(?<=^ {2})\w+/gm);
  expect(new Set(listed)).toEqual(new Set([...COMMANDS.map((line) => words(line)[0]), 'help']));
  for (const command of COMMANDS) {
    const [, examples] = (await run(...words(command), '--help')).stdout.split('\nExamples:\n');
    expect(examples, command).toMatch(new RegExp(`^( {2}# .*\n {2}tetkit ${command} .*\n+)+$`));
    for (const line of examples.match(/(?<=^ {2}tetkit ).*/gm)) {
      expect.soft(await run(...argumentsOf(line)), line).toMatchObject({ status: 0, stderr: '' });
    }
  }
});

/** A value for each flag that only some methods take. Other such flags take none. */
const VALUES = {
  '--size-of': 'a=1',
  '--sizing': '1',
  '--sizing-mesh': 'tet.mesh',
  '--grading': '1',
  '--max-volume': '1',
  '--max-volume-error': '1%',
  '--crease-angle': '30',
  '--seed': '0,0,0',
  '--combine': 'union',
  '--outside': 'add',
  '--periodic': 'x',
  '--keep': 'sheets',
  '--keep-patch': 'a',
  '--vertices': 'tet.mesh',
  '--preset': 'max-dihedral',
  '--quadruple-zero': 'keep',
  '--fit': 'springs',
  '--levels': '1',
  '--cuboid': '0,0,0,1,1,1',
  '--time-limit': '10',
};

const TET = `MeshVersionFormatted 2 Dimension 3
Vertices 4  0 0 0 0  1 0 0 0  0 1 0 0  0 0 1 0
Tetrahedra 1  1 2 3 4 0
End`;

test("mesh's flags are under topics, and a method that a flag does not list refuses it", async () => {
  const { run } = workspace({ 'tet.mesh': TET });
  const { stdout } = await run('mesh', '--help');
  expect(stdout).not.toContain('\nOptions:');
  expect(stdout).toMatch(/\nBoundary layers:\n {2}--layers /);
  const entries = stdout.split(/\n(?= {2}-)|\n\n/).map((entry) => entry.replace(/\s+/g, ' '));
  const limited = entries.flatMap((entry) => {
    const [, flag, methods] = /^ (--\S+) .* \[(.*)\]$/.exec(entry) ?? [];
    return flag ? [[flag, methods.split(', ')]] : [];
  });
  expect(Object.fromEntries(limited)).toMatchObject({
    '--graded': ['stuff', 'cleave'],
    '--fit': ['red-green'],
    '--no-mend': ['cleave'],
  });
  expect(limited.map(([flag]) => flag)).toEqual(expect.arrayContaining(Object.keys(VALUES)));
  // A step that a method lacks can be turned off there too.
  for (const [flag, methods] of limited.filter(([flag]) => !flag.startsWith('--no-'))) {
    const other = METHODS.find((method) => !methods.includes(method));
    const given = flag in VALUES ? [flag, VALUES[flag]] : [flag];
    const { status, stderr } = await run('mesh', KNOT, '--method', other, ...given, '-o', 'x.vtu');
    expect(status, `${flag}: ${stderr}`).toBe(2);
  }
});
