import { expect, test } from 'vitest';
import { measureTets } from '@tetkit/quality';
import { areaByPatch, meshed } from '../soups.fixture.js';

/**
 * A solid of revolution about the z axis, with a patch for each side of its outline.
 * @param outline - Rows of a radius, a height and the name of the side that starts there, counter-clockwise.
 * @param turn - The angle of the first corner, as a share of the step between corners.
 */
function revolved(outline, corners, turn) {
  const points = outline.flatMap(([radius, z]) =>
    Array.from({ length: corners }, (_, n) => {
      const angle = (2 * Math.PI * (n + turn)) / corners;
      return [radius * Math.cos(angle), radius * Math.sin(angle), z];
    }).flat(),
  );
  const at = (row, n) => (row % outline.length) * corners + (n % corners);
  const triangles = [];
  const patches = [];
  for (const row of outline.keys()) {
    for (let n = 0; n < corners; n++) {
      triangles.push(at(row, n), at(row, n + 1), at(row + 1, n + 1));
      triangles.push(at(row, n), at(row + 1, n + 1), at(row + 1, n));
      patches.push(row, row);
    }
  }
  return {
    points: Float64Array.from(points),
    triangles: Int32Array.from(triangles),
    patches: Int32Array.from(patches),
    patchNames: Object.fromEntries(outline.map(([, , name], row) => [row, name])),
  };
}

// prettier-ignore
const ring = (name, [inner, outer], [low, high], corners, turn) =>
  revolved(
    [[inner, low, `${name} bottom`], [outer, low, `${name} outside`], [outer, high, `${name} top`], [inner, high, `${name} bore`]],
    corners,
    turn,
  );

const options = { size: 1.5, epsilon: 0.03, maxVolumeError: 1 };
const leastAngle = (mesh) => measureTets(mesh, 'dihedral').reduce((a, b) => Math.min(a, b));
const annulus = (inner, outer) => Math.PI * (outer * outer - inner * inner);

/** Within 3%, which the tolerance allows. */
function expectAreas(mesh, expected) {
  const areas = areaByPatch(mesh);
  for (const [name, area] of Object.entries(expected)) {
    expect(Math.abs((areas[name] ?? 0) - area), name).toBeLessThanOrEqual(0.03 * area);
  }
}

test('a flat contact is one patch, with no ledge where two bores meet', () => {
  const mesh = meshed(
    [ring('plate', [1, 3], [0, 1], 40, 0), ring('nut', [1, 2], [1, 2], 36, 0.3)],
    options,
  );
  expectAreas(mesh, { 'nut bottom': annulus(1, 2), 'plate top': annulus(2, 3) });
  expect(leastAngle(mesh)).toBeGreaterThan(20);
});

test('a bolt, its nut and its hole meet with good tets', () => {
  const bolt = ring('bolt', [0.3, 1], [-1.2, 1.6], 41, 0.1);
  const nut = ring('nut', [1, 2], [-0.6, 0], 36, 0.3);
  const mesh = meshed([bolt, nut, ring('plate', [1, 2.5], [0, 1], 33, 0.7)], {
    ...options,
    epsilon: 0.06,
  });
  expectAreas(mesh, { 'nut bore': 1.2 * Math.PI, 'plate bore': 2 * Math.PI });
  expect(leastAngle(mesh)).toBeGreaterThan(15);
});

test('a sleeve is joined to its bore, though the two share some corners and not others', () => {
  const mesh = meshed(
    [ring('sleeve', [0.5, 1], [-1, 1], 40, 0), ring('hub', [1, 2], [0, 1], 36, 0)],
    options,
  );
  expectAreas(mesh, { 'hub bore': 2 * Math.PI, 'sleeve outside': 2 * Math.PI });
  expect(leastAngle(mesh)).toBeGreaterThan(15);
});

test('two shells of one input, whose rims have other corners, meet with good tets', () => {
  const lower = ring('lower', [1, 2], [0, 1], 40, 0);
  const upper = ring('upper', [1, 2], [1, 2], 37, 0.3);
  const soup = {
    points: Float64Array.of(...lower.points, ...upper.points),
    triangles: Int32Array.of(...lower.triangles, ...upper.triangles.map((v) => v + 160)),
    patches: Int32Array.of(...lower.patches, ...upper.patches.map((patch) => patch + 4)),
    patchNames: ['lower', 'upper'].flatMap((name) =>
      ['bottom', 'outside', 'top', 'bore'].map((side) => `${name} ${side}`),
    ),
  };
  const mesh = meshed(soup, options);
  expectAreas(mesh, { 'lower top': 0, 'upper bottom': 0, 'upper outside': 4 * Math.PI });
  expect(leastAngle(mesh)).toBeGreaterThan(20);
});
