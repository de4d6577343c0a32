import { mkdirSync, readFileSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { expect, test } from 'vitest';
import { example, words, workspace } from './cli.fixture.js';

const STAND = { 'stand.step': readFileSync(example('stand.step')) };
const VOLUME_OF_POST = 240 * Math.PI;

/** The area of the faces that tets of two materials share, seen from above. */
function sharedArea({ points, cells, cellTypes, cellOffsets, labels }) {
  const materialOfFace = new Map();
  let area = 0;
  for (const cell of cellTypes.keys()) {
    const nodes = [...cells.subarray(cellOffsets[cell], cellOffsets[cell + 1])].sort();
    for (const face of nodes.length === 4 ? nodes.map((_, k) => nodes.toSpliced(k, 1)) : []) {
      const other = materialOfFace.get(`${face}`) ?? labels[cell];
      materialOfFace.set(`${face}`, labels[cell]);
      const [[ax, ay], [bx, by], [cx, cy]] = face.map((v) => points.subarray(3 * v));
      if (other !== labels[cell]) {
        area += Math.abs((bx - ax) * (cy - ay) - (by - ay) * (cx - ax)) / 2;
      }
    }
  }
  return area;
}

test('the solids of a STEP file are named materials that share their contact faces', async () => {
  const { json, read } = workspace(STAND);
  const { warnings, quality } = await json(
    ...words('mesh stand.step --size 20% --epsilon 0.2 -o a.vtu'),
  );
  const mesh = read('a.vtu');
  expect([warnings, mesh.materialNames]).toEqual([[], { 1: 'base', 2: 'post_1', 3: 'post_2' }]);
  expect(quality.volume / (4000 + 2 * VOLUME_OF_POST)).toBeCloseTo(1, 1);
  expect(sharedArea(mesh) / (32 * Math.PI)).toBeCloseTo(1, 1);
});

test('a CAD file is one shape to stuffing, and to a difference of files', async () => {
  const { json, run } = workspace(STAND);
  const { warnings } = await json(...words('mesh stand.step --method stuff --size 6% -o a.vtu'));
  expect(warnings[0].message).toContain('3 solids of stand.step are meshed as one material');
  // The posts stand on the base, so taking them from it would leave all of the base.
  const far = 'v 99 0 0\nv 109 0 0\nv 99 10 0\nv 99 0 10\nf 1 3 2\nf 1 2 4\nf 2 3 4\nf 1 4 3\n';
  const both = workspace({ ...STAND, 'far.obj': far });
  const { quality } = await both.json(
    ...words('mesh stand.step far.obj --combine difference --size 20% --epsilon 0.3 -o a.vtu'),
  );
  expect(quality.volume / (4000 + 2 * VOLUME_OF_POST)).toBeCloseTo(1, 1);
  expect((await run(...words('convert a.sldprt -o b.stl'))).stderr).toMatch(
    /step, stp, iges.*gltf/,
  );
});

test('a .gltf reads its buffer from a folder below it', async () => {
  const glb = readFileSync(example('pawn-draco.glb'));
  const end = 20 + glb.readUInt32LE(12);
  const document = JSON.parse(String(glb.subarray(20, end)));
  document.buffers[0].uri = 'data/pawn.bin';
  const { folder, json, bytes } = workspace({ 'a.glb': glb, 'b.gltf': JSON.stringify(document) });
  mkdirSync(join(folder, 'data'));
  writeFileSync(join(folder, 'data/pawn.bin'), glb.subarray(end + 8));
  await json(...words('convert a.glb -o a.obj'));
  await json(...words('convert b.gltf -o b.obj'));
  expect(bytes('b.obj')).toEqual(bytes('a.obj'));
});
