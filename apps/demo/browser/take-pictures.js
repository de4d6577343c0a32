// Renders the pictures of the manual with the demo: npm run pictures
import { fileURLToPath } from 'node:url';
import { settle, startDemo } from './harness.js';

const METHODS = {
  envelope: 'file?example=bracket',
  stuff: 'stuffing?size=0.07&graded=1&cut=50',
  cleave: 'file?example=cell&size=3&cut=50&colour=labels',
  particles: 'file?example=cell&size=5&cut=50&colour=labels&method=particles',
  'red-green': 'file?example=pawn&method=red-green&size=7&cut=55',
  meccano: 'file?example=pawn&method=meccano&cut=55',
  'lattice-refine': 'file?example=pawn&method=lattice-refine&size=6&cut=60',
  split: 'hybrid?iso=0&cut=100&cubes=2',
};

/** The time of a run would date a picture. */
const NO_TIME = '#outcome { display: none !important }';

const demo = await startDemo();

/** A picture of an error would be no use. */
async function open(hash, options) {
  const { page } = await demo.open(hash, options);
  if ((await settle(page)) === 'done') return page;
  const error = await page.textContent('#error');
  await demo.close();
  throw new Error(`#${hash} failed: ${error}`);
}

const file = (name) => ({
  path: fileURLToPath(new URL(`../../../docs/figures/${name}.jpg`, import.meta.url)),
  quality: 85,
});
for (const [name, hash] of Object.entries(METHODS)) {
  const page = await open(hash, {
    viewport: { width: 440, height: 700 },
    deviceScaleFactor: 1.25,
  });
  await page
    .locator('canvas')
    .screenshot({ ...file(name), style: '#legend, #captions, #compass, #pins { display: none }' });
  await page.close();
}
const page = await open('stuffing?shape=gyroid&size=0.075&cut=78', {
  deviceScaleFactor: 1.25,
});
await page.screenshot({ ...file('demo'), style: NO_TIME });

const rows = (list) => encodeURIComponent(JSON.stringify(list));
const patches = rows([
  { name: 'floor', where: 'nz<-0.9' },
  { name: 'hot', where: 'nz>0.9 and z>19 and x<20' },
]);
const heat = rows([
  { patch: 'hot', kind: 'temperature', value: '90', transfer: '' },
  { patch: 'floor', kind: 'convection', value: '20', transfer: '0.01' },
]);
const bench = await open(`file?step=heat&example=stand&size=3&patches=${patches}&heat=${heat}`, {
  deviceScaleFactor: 1.25,
});
await bench.screenshot({ ...file('workbench'), style: NO_TIME });
await demo.close();
