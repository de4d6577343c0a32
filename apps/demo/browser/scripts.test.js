/* What the page shows under its picture is compiled and run. That starts many processes, so it is with the slow tests. */
import { hybridBlock } from '@tetkit/core';
import { inspectMesh } from '@tetkit/mesher';
import { expect, test } from 'vitest';
import {
  example,
  make,
  runCode,
  runCommand,
  typeErrors,
  withFiles,
} from '../src/scripts.fixture.js';
import { blockOfTets, boxSurface, greyBall, written } from '../src/workbench/inputs.fixture.js';

/** It would end a string or run a command, if it were not quoted. */
const ODD = `-it's "$(echo a)" \`b\` é*`;

const thinBar = (x) => boxSurface([x, 0, 0], [2, 0.4, 0.4]);
const condition = (patch, kind, value, transfer = '') => ({ patch, kind, value, transfer });

/** For each kind of input: its files, its settings, and the patches that it must end with. */
const JOBS = {
  'a surface with every step': [
    written(thinBar(0), `${ODD}.stl`),
    {
      size: 15,
      patches: [
        { name: ODD, where: '@0,0.2,0.2' },
        { name: '__proto__', where: 'x>1.99' },
      ],
      sizes: [{ patch: ODD, size: '14%' }],
      boxes: [{ from: '1.2,2,2', to: '0.8,-1,-1', size: '0.28' }],
      layers: 2,
      first: '1%',
      walls: [{ patch: ODD }],
      heat: [
        condition(ODD, 'temperature', '-5'),
        condition('__proto__', 'convection', '20', '3'),
        condition('boundary', 'flux', '1'),
      ],
      adapt: 1,
    },
    [ODD, '__proto__', 'boundary'],
  ],
  'a hybrid mesh': [
    written(hybridBlock(2), 'block.vtu'),
    { patches: [{ name: 'top', where: '@0.5,0.5,1' }], then: 'simplify', share: 70 },
    ['boundary', 'top'],
  ],
  'the files of one mesh': [written(blockOfTets(), 'a.node'), {}, ['boundary']],
  'two surfaces': [
    [...written(thinBar(0), 'left.stl'), ...written(thinBar(2), 'right.stl')],
    { size: 15 },
    ['left', 'right'],
  ],
  'a grey scan': [
    [greyBall('ball.nrrd')],
    { size: 12, iso: -3.5, patches: [{ name: 'north', where: 'z>4.5' }] },
    ['boundary', 'north'],
  ],
};

const scenes = new Map();

/** The last step of a job, made once for all tests. */
function sceneOf(kind) {
  const [files, settings] = JOBS[kind];
  if (!scenes.has(kind)) {
    scenes.set(kind, make('file', { ...settings, step: 'download', format: 'vtu' }, files));
  }
  return scenes.get(kind);
}

/** What a mesh holds, to a few digits. */
function summaryOf(mesh) {
  const { patches, materials, fields } = inspectMesh(mesh);
  const round = (x) => Number(x.toPrecision(9));
  return {
    patches: patches.map(({ name, count, area }) => [name, count, round(area)]),
    materials: materials.map(({ name, count }) => [name, count]).filter(([name]) => name),
    temperature: fields.find(({ name }) => name === 'u')?.range.map(round),
  };
}

test.each(Object.keys(JOBS))(
  'the commands and the code for %s make the mesh that is shown',
  async (kind) => {
    const [files, , names] = JOBS[kind];
    const { code, command, download } = await sceneOf(kind);
    const shown = summaryOf(download.mesh);
    expect(shown.patches.flatMap(([name]) => name ?? []).sort()).toEqual(names);
    for (const [run, script] of [
      [runCommand, command],
      [runCode, code],
    ]) {
      const folder = withFiles(files);
      await run(script, folder);
      expect(summaryOf(folder.read(`${download.name}.vtu`)), script).toEqual(shown);
    }
  },
);

test('the code of every tab compiles under strict TypeScript', async () => {
  const shown = [
    await make('stuffing', ''),
    await make('stuffing', 'shape=formula&size=0.3'),
    await make('stuffing', 'step=lattice&size=0.4'),
    await make('stuffing', 'step=cuts&size=0.4'),
    await make('stuffing', 'step=warp&graded=1&size=0.4'),
    await make('hybrid', 'numbering=3&cubes=1'),
    await make('pyramid', 'order=1&space=L2'),
    await make('file', 'step=file&format=foam', [
      example('stand.step'),
      example('bracket.obj'),
      ...written(thinBar(0), 'bar.stl'),
    ]),
  ];
  for (const kind of Object.keys(JOBS)) shown.push(await sceneOf(kind));
  const wrong = "export const wrong: number = 'on purpose';";
  expect(typeErrors([...shown.map(({ code }) => code), wrong])).toEqual([
    expect.stringContaining('on purpose'),
  ]);
});
