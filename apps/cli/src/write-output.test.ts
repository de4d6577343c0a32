import { existsSync, readdirSync } from 'node:fs';
import { join } from 'node:path';
import { hybridBlock } from '@tetkit/core';
import { writeMesh } from '@tetkit/io';
import { expect, test } from 'vitest';
import { words, workspace } from './cli.fixture.js';

const FILES = { 'in.vtu': writeMesh(hybridBlock(2, ['hexahedron']), 'vtu') };

test('an OpenFOAM case gets its folders and its patch types, and opens again', async () => {
  const { json, bytes, read } = workspace(FILES);
  const { warnings } = await json(
    ...words('convert in.vtu -o runs/a/case.foam --patch-type boundary=wall'),
  );
  expect(warnings).toEqual([]);
  expect(String(bytes('runs/a/constant/polyMesh/boundary'))).toMatch(
    /boundary\s+\{\s+type\s+wall;\s+nFaces\s+24;/,
  );
  await json(...words('convert runs/a/case.foam -o out.vtu'));
  expect(read('out.vtu').cellTypes).toHaveLength(8 + 24);
});

test('XDMF comes with an HDF5 file unless it is text, and opens again', async () => {
  const { json, folder, read } = workspace(FILES);
  await json(...words('convert in.vtu -o a.xdmf'));
  await json(...words('convert a.xdmf -o b.xdmf --encoding ascii'));
  expect(readdirSync(folder).sort()).toEqual(['a.h5', 'a.xdmf', 'b.xdmf', 'in.vtu']);
  expect(read('b.xdmf').patchNames).toEqual({ 1: 'boundary' });
});

test('--as-is adds no faces', async () => {
  const { json, read } = workspace(FILES);
  await json(...words('convert in.vtu -o a.msh --as-is'));
  expect(read('a.msh').cellTypes).toHaveLength(8);
});

test.each([
  ['-o a/case.foam --patch-type walls=wall', 'no patch "walls"'],
  ['-o a/case.foam --patch-type boundary=slip', 'NAME=TYPE'],
  ['-o a.msh --patch-type boundary=wall', 'for OpenFOAM'],
  ['-o a.msh --patch-offset 100', 'for Nastran'],
])('%s is bad usage, and leaves nothing behind', async (flags, message) => {
  const { run, folder } = workspace(FILES);
  const { status, stderr } = await run('convert', 'in.vtu', ...words(flags));
  expect([status, stderr]).toEqual([2, expect.stringContaining(message)]);
  expect(existsSync(join(folder, 'a')) || existsSync(join(folder, 'a.msh'))).toBe(false);
});
