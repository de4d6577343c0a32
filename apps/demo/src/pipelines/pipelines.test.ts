import { expect, test } from 'vitest';
import { make, runCode, runCommand, withFiles } from '../scripts.fixture.js';
import { PIPELINES } from './catalogue.js';
import { readSettings, writeSettings } from './controls.js';

const CASES = [
  ...['blob', 'sphere', 'torus', 'cage', 'gyroid', 'formula'].map((shape) => [
    'stuffing',
    `shape=${shape}&size=0.2`,
  ]),
  ['stuffing', 'step=lattice&size=0.3'],
  ['stuffing', 'step=warp&graded=1&size=0.3'],
  ['hybrid', 'numbering=4'],
  ['pyramid', 'space=Hdiv&order=1'],
];

test.each(CASES)('the code that %s shows for %s makes the mesh that it shows', async (...which) => {
  const { code, download } = await make(...which);
  const { mesh } = await runCode(download ? `${code}\nexport { mesh };` : code, withFiles([]));
  expect(
    String([mesh?.tets, mesh?.points]) === String([download?.mesh.tets, download?.mesh.points]),
  ).toBe(true);
});

test('the command for a formula makes the mesh that is shown', async () => {
  const { command, download } = await make('stuffing', {
    shape: 'formula',
    formula: '-1+x^2+y^2+2*z^2',
    size: 0.3,
    graded: 1,
  });
  const folder = withFiles([]);
  runCommand(command, folder);
  expect(folder.read('formula.vtu').cells.subarray(0, download.mesh.tets.length)).toEqual(
    download.mesh.tets,
  );
});

test('the graded lattice has the tets that the graded mesh has inside', async () => {
  const deepCentres = async (step) => {
    const { centres } = (await make('stuffing', `shape=sphere&graded=1&step=${step}`)).panels[0]
      .solid;
    return Array.from({ length: centres.length / 3 }, (_, n) => [
      ...centres.subarray(3 * n, 3 * n + 3),
    ])
      .filter((centre) => Math.hypot(...centre) < 0.8)
      .map((centre) => centre.map((x) => Math.round(1e6 * x)).join())
      .sort();
  };
  const inMesh = await deepCentres('stencils');
  expect(inMesh.length).toBeGreaterThan(1000);
  expect(await deepCentres('lattice')).toEqual(inMesh);
});

test('an isosurface shares no panel with cells', async () => {
  const { panels } = await make('hybrid', '');
  expect(panels.map(({ solid, sheet }) => [!!solid, !!sheet].join())).toEqual([
    'true,false',
    'true,false',
    'false,true',
    'false,true',
  ]);
});

test('each quadrilateral has one bold diagonal', async () => {
  const { panels } = await make('hybrid', 'cells=hexahedron&cubes=1&numbering=5');
  const { boldSides, neighbours } = panels[1].solid;
  const outer = boldSides.filter((_, halfFace) => neighbours[halfFace] < 0);
  expect([...outer].map((bits) => [1, 2, 4].includes(bits))).toEqual(Array(12).fill(true));
});

test('settings pass through the URL, and impossible ones are dropped', () => {
  const { controls } = PIPELINES.stuffing;
  const settings = { ...readSettings(controls, ''), formula: 'x+y^2&?#', size: '0.3' };
  expect(readSettings(controls, writeSettings(controls, settings))).toEqual(settings);
  expect(
    writeSettings(controls, readSettings(controls, 'size=1e-9&shape=constructor&graded=yes')),
  ).toBe('');
});

test.each([
  'null',
  '{}',
  '[1]',
  '[null]',
  '[{"patch":"a"}]',
  '[{"patch":"a","kind":"x","value":"","transfer":""}]',
  '[',
])('a list in the URL that is %s is dropped', (heat) => {
  expect(readSettings(PIPELINES.file.controls, new URLSearchParams({ heat }).toString()).heat).toBe(
    '[]',
  );
});
