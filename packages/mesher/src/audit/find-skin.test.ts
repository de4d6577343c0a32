import { randomNumbers } from '@tetkit/core/fixtures';
import { formula, fromLabels, toFunction, torus } from '@tetkit/fields';
import { imageOf, OBLIQUE } from '@tetkit/fields/fixtures';
import { tetrahedralize } from '@tetkit/mesher';
import { stuff, stuffSurface } from '@tetkit/stuffing';
import { buildBvh } from '@tetkit/surface';
import { boxTriangles, toSoup } from '@tetkit/surface/fixtures';
import { expect, test } from 'vitest';
import { examine, shortcutOfImage, shortcutOfStuffing } from './examine.js';
import { findSkin } from './find-skin.js';
import { poorAngles } from './messages.js';
import { findPoorAngles } from './poor-angles.js';
import { windingsAt } from './skin-windings.js';
import { skinOfInside } from './skin.js';

const ROUGH = formula('sin(9*x+y)*cos(8*y-z)+sin(10*z+x)*cos(7*x)');
const BOUNDS = [0, 0, 0, 2, 2, 2];

/** The facets of some cells, each with the cells that have it. */
function incidence(cells) {
  const found = new Map();
  for (const [n, corners] of cells.entries()) {
    for (const left of corners) {
      const key = corners
        .filter((v) => v !== left)
        .sort((a, b) => a - b)
        .join();
      found.set(key, [...(found.get(key) ?? []), n]);
    }
  }
  return [...found];
}

const rows = (flat, width) =>
  Array.from({ length: flat.length / width }, (_, n) => [
    ...flat.subarray(width * n, width * (n + 1)),
  ]);

test('the skin and its non-manifold edges are those that counting finds', () => {
  const mesh = tetrahedralize(ROUGH, { bounds: BOUNDS, size: 0.27 });
  const faces = incidence(rows(mesh.tets, 4));
  const outer = faces.filter(([, tets]) => tets.length === 1).map(([key]) => key.split(','));
  const pinched = incidence(outer).filter(([, triangles]) => triangles.length > 2);
  expect(pinched.length).toBeGreaterThan(0);
  expect(mesh.audit.nonManifoldEdges).toBe(pinched.length);
  expect(mesh.audit.failed).toContain('non-manifold');

  const materials = new Int32Array(mesh.tets.length / 4).map((_, t) => (t >> 6) % 3);
  const walls = faces.filter(([, [a, b]]) => materials[a] !== materials[b]).map(([key]) => key);
  const { triangles } = findSkin({ ...mesh, materials });
  const keys = rows(triangles, 3).map((corners) => corners.sort((a, b) => a - b).join());
  expect(keys.sort()).toEqual(walls.sort());
});

test.each([{ preset: 'max-exposed' }, { graded: true }, { bothSides: true }])(
  'the marks of stuffing give the skin and all poor tets, with %o',
  (options) => {
    const { surfaceCorners, ...mesh } = stuff(ROUGH, {
      ...options,
      bounds: BOUNDS,
      size: 0.2,
      markSurface: true,
    });
    const { skin, doubtful } = shortcutOfStuffing(mesh, surfaceCorners, options).examine();
    expect(skinOfInside(skin)).toEqual(skinOfInside(findSkin(mesh)));
    expect(findPoorAngles(doubtful)).toEqual(findPoorAngles(mesh));
    if (options.preset) expect(findPoorAngles(mesh).count).toBeGreaterThan(0);
  },
);

test('the patches of a scan are its whole skin, also where pinches were closed', () => {
  const random = randomNumbers(1);
  const image = imageOf([12, 12, 12], () => Math.floor(3 * random()), OBLIQUE);
  const mesh = tetrahedralize(image, { size: 2, keepVolumes: false, labels: true, mend: false });
  const reference = { kind: 'image', indicators: fromLabels(image) };
  const facesOf = ({ skin: { triangles, inner, outer } }) =>
    rows(triangles, 3)
      .map((corners, n) => [corners, inner[n], outer[n]].join())
      .sort();
  expect(facesOf(shortcutOfImage(mesh).examine())).toEqual(facesOf(examine(mesh, { reference })));
});

test('the windings of a skin say which points are in it', () => {
  const skin = stuffSurface(torus(1, 0.4), { size: 0.1 });
  const probes = new Float64Array(3000).map(randomNumbers(1)).map((share) => 3 * share - 1.5);
  const windings = windingsAt(skin, probes, [-1.5, -1.5, -1.5, 1.5, 1.5, 1.5]);
  const depthAt = toFunction(torus(1, 0.4));
  const clear = rows(probes, 3)
    .map((point, n) => ({ depth: depthAt(...point), winding: windings[n] }))
    .filter(({ depth }) => Math.abs(depth) > 0.02);
  expect(clear.filter(({ depth, winding }) => winding !== Number(depth < 0))).toEqual([]);
});

test.each([
  [9.99, 1],
  [10.01, undefined],
])('a tet with an angle of %d° at any edge is counted as %s', (degrees, count) => {
  const half = (degrees * Math.PI) / 360;
  const [c, s] = [Math.cos(half), Math.sin(half)];
  const points = Float64Array.of(0, 0, -1, 0, 0, 1, c, -s, 0, c, s, 0);
  for (const order of ['0123', '0231', '0312', '2013', '2130', '2301']) {
    const tets = Int32Array.from(order, Number);
    expect(findPoorAngles({ points, tets })?.count, order).toBe(count);
  }
});

test('a wedge of the shape is named as the cause of a poor angle, and a thin plate is not', () => {
  const rise = Math.tan((4 * Math.PI) / 180);
  const mesh = {
    points: Float64Array.of(0, 0, 0, 1, 0.5, 0, 0, 1, 0, 1, 0.5, rise),
    tets: Int32Array.of(0, 1, 2, 3),
  };
  const wordsIn = (heightAt) => {
    const squeeze = (corners) => corners.map(([x, y, z]) => [x, y, z * heightAt(x)]);
    const surface = toSoup(boxTriangles().map(squeeze));
    const poor = findPoorAngles(mesh, { surface, bvh: buildBvh(surface) });
    return poorAngles(poor, { method: 'envelope', kind: 'surface', size: 1 });
  };
  expect(wordsIn((x) => x * rise)).toMatch(/^1 tet .* at \(0.5, 0.5, .*a wedge of 4° in the shape/);
  expect(wordsIn(() => rise)).toMatch(/\); try --min-dihedral 15$/);
});
