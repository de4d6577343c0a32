import { box, sphere, union } from '@tetkit/fields';
import { tetrahedralize, triangulate } from '@tetkit/mesher';
import { ballTriangles, boxTriangles, signedVolume, toSoup } from '@tetkit/surface/fixtures';
import { expect, test } from 'vitest';

/** A mesh, its audit, and the messages of its warnings by their codes. */
function audited(input, options, make = tetrahedralize) {
  const said = {};
  const onWarning = ({ code, message }) => {
    said[code] = message;
  };
  const mesh = make(input, { ...options, onWarning });
  return { mesh, audit: mesh.audit, said };
}

/** One soup with a named patch for each list of triangles. */
function named(lists) {
  const entries = Object.entries(lists);
  return {
    ...toSoup(entries.flatMap(([, triangles]) => triangles)),
    patches: Int32Array.from(entries.flatMap(([, triangles], n) => triangles.map(() => n + 1))),
    patchNames: Object.fromEntries(entries.map(([name], n) => [n + 1, name])),
  };
}

const cube = (low, high) => boxTriangles([low, low, low], [high, high, high]);
const placeIn = (message) => /\((\S+), (\S+), (\S+)\)/.exec(message).slice(1).map(Number);

/** The volume of the tets of a material, or of all. */
function volumeOf({ points, tets, materials }, material) {
  const faces = [];
  for (let t = 0; t < tets.length / 4; t++) {
    const [a, b, c, d] = tets.subarray(4 * t);
    if (!material || materials[t] === material) faces.push(b, c, d, a, d, c, a, b, d, a, c, b);
  }
  return signedVolume({ points, triangles: Int32Array.from(faces) });
}

/** Two boxes that overlap, one with a named end that lies beyond x = 1. */
const BLOCK = named({ block: cube(0, 1) });
const BAR_SIDES = boxTriangles([0.5, 0.25, 0.25], [1.5, 0.75, 0.75]);
const BAR = named({ bar: BAR_SIDES.toSpliced(2, 2), tip: BAR_SIDES.slice(2, 4) });

test.each([
  [{}, [0.875, 0.25], 0.25 / 8.5, []],
  [{ combine: 'union' }, [1.125], 1.5 / 8.5, []],
  [{ combine: 'difference' }, [0.875], 1.5 / 8.5, ['tip']],
  [{ combine: 'intersection' }, [0.125], 7 / 8.5, ['tip']],
  [{ bounds: [-1, -1, -1, 1.25, 2, 2] }, [0.875, 0.1875], 1 / 8.5, ['tip']],
])('what %o cuts away is in the figures, and is no warning', (options, volumes, cut, whole) => {
  const { audit, said } = audited([BLOCK, BAR], { size: 1, ...options });
  expect(said).toEqual({});
  expect(audit).toMatchObject({
    failed: [],
    materials: volumes.map((v) => ({ inputVolume: expect.closeTo(v, 3) })),
    cutShare: expect.closeTo(cut, 1.3),
    cutPatches: whole,
    droppedShare: 0,
    meshToInput: expect.closeTo(0, 2),
    inputToMesh: expect.closeTo(0, 2),
  });
});

test('an input that a later one swallows is named', () => {
  const { said } = audited([named({ pip: cube(0.4, 0.45) }), BLOCK], { size: 1 });
  expect(said).toEqual({ 'surface-dropped': expect.stringContaining('all of "pip"') });
});

test.each([1, 1e-7])('buried shells are told of in a few words, at a scale of %d', (scale) => {
  const specks = Array.from({ length: 5 }, (_, n) => [
    `speck ${n}`,
    cube(scale * (0.3 + n / 10), scale * (0.31 + n / 10)),
  ]);
  const soup = named({ wall: cube(0, scale), ...Object.fromEntries(specks) });
  const { audit, said } = audited(soup, { size: '50%' });
  expect(audit.failed).toEqual(['surface-dropped']);
  expect(audit.droppedShare).toBeCloseTo(5e-4 / 1.0005, 6);
  expect(audit.inputToMesh / scale).toBeCloseTo(0.5, 2);
  expect(said['surface-dropped']).toMatch(/all of "speck \d", and 2 more; .*--regions/);
  expect(placeIn(said['surface-dropped'])[0] / scale).toBeCloseTo(0.5, 0);
});

test('a tiny second solid that is lost is found, though the whole is within 2%', () => {
  const soup = toSoup([...ballTriangles(6), ...cube(1.01, 1.03)]);
  const { mesh, audit, said } = audited(soup, { method: 'stuff', size: 0.15 });
  expect(audit.materials).toEqual([
    {
      material: 1,
      volume: expect.closeTo(volumeOf(mesh), 9),
      inputVolume: expect.closeTo(signedVolume(soup), 5),
    },
  ]);
  expect(said['volume-error']).toMatch(/^a separate solid near .* is lost.*--size/);
  expect(placeIn(said['volume-error'])).toEqual(Array(3).fill(expect.closeTo(1.02, 1)));
  // A seed asks for one solid only.
  expect(audited(soup, { size: 0.15, seeds: [[0, 0, 0]] }).said).toEqual({});
});

test('the volume of shells that cross is estimated, for a surface too', () => {
  const soup = toSoup([...cube(0, 1), ...cube(0.5, 1.5)]);
  const { mesh, audit } = audited(soup, { method: 'stuff', size: 0.31 }, triangulate);
  expect(audit.materials[0].volume).toBeCloseTo(signedVolume(mesh), 9);
  expect(audit.materials[0].inputVolume).toBeCloseTo(1.875, 1.3);
  expect(audit.failed).toEqual(['surface-dropped', 'volume-error']);
});

test('a coarse implicit shape is off, and its curved tets are not', () => {
  const flat = audited(sphere(1), { size: 0.4 });
  expect(flat.audit.materials[0].inputVolume).toBeCloseTo((4 / 3) * Math.PI, 1.3);
  expect(Object.keys(flat.said)).toEqual(['volume-error']);
  const curved = audited(sphere(1), { size: 0.4, order: 2 });
  expect(curved.audit.materials[0].volume).toBeCloseTo((4 / 3) * Math.PI, 1.7);
  expect(curved.said).toEqual({});
});

test('a part of an implicit shape that lies between the points of the lattice is found', () => {
  const plate = box([-1, -1, 1.73, 1, 1, 1.745]);
  const { said } = audited(union(sphere(1), plate), { size: 0.2, origin: [0, 0, 0] });
  expect(said['volume-error']).toContain('a separate solid');
});

test('labels are held to 5% of their voxels, and many that are lost make a short warning', () => {
  const values = new Int32Array(16 ** 3).fill(70);
  for (let n = 0; n < 40; n++) values[37 + 101 * n] = 100 + n;
  const affine = Float64Array.of(2, 0, 0, 5, 0, 1, 0, 0, 0, 0, 1, 0);
  const { mesh, audit, said } = audited({ values, shape: [16, 16, 16], affine }, { size: 6 });
  expect(audit.materials.length).toBe(41);
  expect(audit.materials[0]).toEqual({
    material: 70,
    volume: expect.closeTo(volumeOf(mesh, 70), 6),
    inputVolume: 2 * (16 ** 3 - 40),
  });
  expect(said['volume-error']).toMatch(/^label 1\d\d .*--size/);
  expect(Object.values(said).filter((message) => message.length > 350)).toEqual([]);
});
